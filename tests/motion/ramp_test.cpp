#include "motion/ramp.hpp"

#include <gtest/gtest.h>

namespace drivetwin::test {
namespace {

TEST(Ramp, EachQuadrantHasItsOwnSlope) {
  constexpr motion::RampRates kRates{1, 2, 3, 4};
  EXPECT_DOUBLE_EQ(motion::ramp(10, 100, kRates, 1), 11);
  EXPECT_DOUBLE_EQ(motion::ramp(10, -100, kRates, 1), 8);
  EXPECT_DOUBLE_EQ(motion::ramp(-10, -100, kRates, 1), -13);
  EXPECT_DOUBLE_EQ(motion::ramp(-10, 0, kRates, 1), -6);
}

TEST(Ramp, ChangesItsSlopeAtZero) { EXPECT_DOUBLE_EQ(motion::ramp(1, -100, {1, 2, 3, 4}, 1), -1.5); }

TEST(Ramp, EndsOnTheTarget) {
  EXPECT_EQ(motion::ramp(10, 9.5, motion::RampRates::all(1), 1), 9.5);
  EXPECT_EQ(motion::ramp(10, -7, motion::RampRates::all(motion::kUnlimited), 1), -7);
}

TEST(Ramp, ASlopeOfZeroHoldsTheValue) { EXPECT_EQ(motion::ramp(10, -7, motion::RampRates::all(0), 1), 10); }

}  // namespace
}  // namespace drivetwin::test
