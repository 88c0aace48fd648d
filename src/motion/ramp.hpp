#pragma once

#include <limits>

namespace drivetwin::motion {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The slopes of a speed ramp, away from zero and towards it, in each direction of travel.
struct RampRates {
  double accelerate_positive = 0;
  double decelerate_positive = 0;
  double accelerate_negative = 0;
  double decelerate_negative = 0;

  static constexpr RampRates all(double rate) { return {rate, rate, rate, rate}; }
};

/// `value` moved towards `target` by no more than `step`.
double approach(double value, double target, double step);

/// The value of a ramp `period_s` later. A ramp through zero changes its slope there.
double ramp(double value, double target, const RampRates& rates, double period_s);

constexpr int sign_of(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

}  // namespace drivetwin::motion
