#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/finding_id.hpp"

namespace drivetwin::app {

enum class Severity : std::uint8_t {
  kInfo,     ///< The drive did what was asked, in a way that surprises people.
  kWarning,  ///< It ignored something, or did something else.
  kError,    ///< It refused, or tripped.
};

/// In the texts, `{N}` is a finding's number N, and `{N:KIND}` shows it as one of the kinds in `finding_text.cpp`.
struct Wording {
  FindingId finding;
  std::string_view id;  ///< Stable: users' scripts match it.
  Severity severity;
  std::string_view what;
  std::string_view cure;
};

std::span<const Wording> finding_catalog();
const Wording& wording_of(FindingId id);

constexpr std::string_view name_of(Severity severity) {
  if (severity == Severity::kInfo) return "info";
  return severity == Severity::kWarning ? "warning" : "error";
}

}  // namespace drivetwin::app
