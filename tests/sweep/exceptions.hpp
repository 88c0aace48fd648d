#pragma once

#include <array>

namespace drivetwin::test::sweep {

/// Runs that have a finding, though none that names what was changed. They count against the rate all the same.
struct Exception {
  const char* runs;  ///< A regular expression for "Move: mistake".
  const char* reason;
};

// clang-format off
inline constexpr auto kExceptions = std::to_array<Exception>({
    {"", ""},
});
// clang-format on

}  // namespace drivetwin::test::sweep
