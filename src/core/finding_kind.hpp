#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "core/finding_id.hpp"
#include "core/time.hpp"

namespace drivetwin {

enum class Severity : std::uint8_t {
  kInfo,     ///< Nothing went wrong, or it came right, or the twin does not simulate it.
  kWarning,  ///< The drive ignored something, or did something else.
  kError,    ///< It refused, or tripped.
};

constexpr std::string_view name_of(Severity severity) {
  if (severity == Severity::kInfo) return "info";
  return severity == Severity::kWarning ? "warning" : "error";
}

/// In the texts, `{N}` is a finding's number N, and `{N:FORM}` shows it in one of the forms of `app/finding_text.cpp`.
struct Wording {
  FindingId finding;
  std::string_view id;  ///< Stable: users' scripts match it.
  Severity severity;    ///< The worst that it can have.
  std::string_view what;
  std::string_view cure;
};

/// How findings are defined, and all of them. A part has its own in its `findings.hpp`.
namespace finding {

using enum Severity;

// The types of a finding's arguments. Each says which values it takes, and in which forms a wording can show it.

/// The address of a parameter.
struct Object {
  template <typename Value>
  static constexpr bool kTakes = std::is_convertible_v<Value, std::uint32_t> && !std::floating_point<Value> &&
                                 sizeof(Value) == sizeof(std::uint32_t);
  static constexpr bool shows_as(std::string_view form) {
    return form == "object" || form == "type" || form == "choices" || form == "subindices";
  }
};

/// A measurement. Repeats of a finding may differ in it, and in an `Interval`.
struct Real {
  template <typename Value>
  static constexpr bool kTakes = std::floating_point<Value>;
  static constexpr bool shows_as(std::string_view form) { return form == "real"; }
};

struct Interval {
  template <typename Value>
  static constexpr bool kTakes = std::is_convertible_v<Value, Duration>;
  static constexpr bool shows_as(std::string_view form) { return form == "time"; }
};

/// An integer or an enumerator.
struct Whole {
  template <typename Value>
  static constexpr bool kTakes = std::integral<Value> || std::is_enum_v<Value>;
  static constexpr bool shows_as(std::string_view form) {
    return !Object::shows_as(form) && !Real::shows_as(form) && !Interval::shows_as(form);
  }
};

/// All that the code which raises a finding needs. Only its id is read, so that the wording is not linked.
template <typename... Arguments>
struct Tag {
  FindingId id = FindingId::kNone;
};

/// One finding: its id, the types of its arguments, and its words. It does not compile if they do not fit each other.
template <typename... Arguments>
struct Kind : Tag<Arguments...> {
  consteval Kind(std::string_view name, Severity severity, std::string_view what, std::string_view cure)
      : Tag<Arguments...>{number_of(name)}, wording{this->id, name, severity, what, cure} {
    if (!fits(what) || !fits(cure)) a_field_of_the_wording_does_not_fit_its_argument();
  }

  Wording wording;

 private:
  static void a_field_of_the_wording_does_not_fit_its_argument() {}

  static consteval bool fits(std::string_view text) {
    for (auto open = text.find('{'); open != std::string_view::npos; open = text.find('{', open + 1)) {
      const std::string_view field = text.substr(open + 1, text.find('}', open) - open - 1);
      const std::array<bool, sizeof...(Arguments)> shown{
          Arguments::shows_as(field.substr(field.size() > 1 ? 2 : 1))...};
      const auto number = static_cast<std::size_t>(field[0] - '0');
      if (number >= shown.size() || !shown[number]) return false;
    }
    return true;
  }
};

/// The list that a part hands to the application, or a drive to its `Model`.
template <typename... Kinds>
constexpr std::array<Wording, sizeof...(Kinds)> wordings(const Kinds&... kinds) {
  return {kinds.wording...};
}

}  // namespace finding
}  // namespace drivetwin
