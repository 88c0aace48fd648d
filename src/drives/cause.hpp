#pragma once

#include <array>
#include <span>
#include <string_view>

#include "core/alarm.hpp"
#include "core/inquiry.hpp"

namespace drivetwin {

// NOLINTBEGIN(google-explicit-constructor): a table of causes reads best without the types.
/// What a drive shows: an alarm, by its code, or a finding.
struct Symptom {
  std::string_view alarm{};
  FindingId finding = FindingId::kNone;

  constexpr Symptom() = default;
  constexpr Symptom(const char* code) : alarm(code) {}
  template <typename... Arguments>
  constexpr Symptom(finding::Tag<Arguments...> kind) : finding(kind.id) {}
};

/// What can bring a symptom about.
struct Suspect {
  std::string_view input{};  ///< A digital one. It is named while it is not at its healthy level.
  Address parameter = 0;     ///< It is named while it is not at its default.
  bool always = false;

  constexpr Suspect() = default;
  constexpr Suspect(const char* name) : input(name) {}
  constexpr Suspect(Address address) : parameter(address) {}
};

// NOLINTEND(google-explicit-constructor)

/// A parameter whose default may be what is wrong, such as a station's address.
constexpr Suspect always(Address parameter) {
  Suspect suspect(parameter);
  suspect.always = true;
  return suspect;
}

/// Tells where to look when one of these symptoms comes up.
struct Cause {
  std::array<Symptom, 6> symptoms;
  std::array<Suspect, 8> suspects{};
  /// If they come of a motor that cannot follow, an `Inquiry` looks for the reason as well.
  Inquiry::Trip trip = Inquiry::Trip::kNone;

  /// Whether the finding is one of its symptoms. `alarms` are those of the model.
  bool fits(const Finding& finding, std::span<const Alarm> alarms) const;
};

}  // namespace drivetwin
