#pragma once

#include <algorithm>

#include "support/twin_bench.hpp"

namespace drivetwin::test {

/// The number by which a finding names the alarm that the manual calls `code`.
inline std::ptrdiff_t alarm_row(const TwinBench& bench, std::string_view code) {
  const auto alarms = bench.twin().model().alarms;
  return std::ranges::find(alarms, code, &Alarm::code) - alarms.begin();
}

}  // namespace drivetwin::test
