#pragma once

#include <cmath>
#include <ostream>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "core/finding.hpp"

namespace drivetwin {

inline void PrintTo(const Finding& finding, std::ostream* out) {
  *out << "finding " << static_cast<int>(finding.id) << " with " << testing::PrintToString(finding.values);
}

}  // namespace drivetwin

namespace drivetwin::test {

/// Matches findings among which is one of this kind with these numbers. Addresses and whole numbers must be the same.
/// A measurement or a time may be 5 % off, and a measurement 0.01 too.
template <typename... Arguments, typename... Values>
testing::Matcher<const std::vector<Finding>&> Told(const finding::Kind<Arguments...>& kind, Values... values) {
  const Finding wanted(kind, values...);
  const std::array<bool, 4> is_real{std::is_same_v<Arguments, finding::Real>...};
  const std::array<bool, 4> is_time{std::is_same_v<Arguments, finding::Interval>...};
  std::vector<testing::Matcher<std::int64_t>> numbers;
  for (std::size_t i = 0; i < wanted.values.size(); ++i) {
    const std::int64_t value = wanted.values[i];
    const std::int64_t slack = is_real[i] || is_time[i] ? std::abs(value) / 20 + 10 : 0;
    numbers.emplace_back(testing::AllOf(testing::Ge(value - slack), testing::Le(value + slack)));
  }
  return testing::Contains(testing::AllOf(testing::Field(std::string(kind.wording.id), &Finding::id, wanted.id),
                                          testing::Field(&Finding::values, testing::ElementsAreArray(numbers))));
}

}  // namespace drivetwin::test
