#include "motion/ramp.hpp"

#include <algorithm>
#include <cmath>

namespace drivetwin::motion {

double approach(double value, double target, double step) { return std::clamp(target, value - step, value + step); }

double ramp(double value, double target, const RampRates& rates, double period_s) {
  if (value * (target - value) < 0) {
    const double rate = value > 0 ? rates.decelerate_positive : rates.decelerate_negative;
    if (value * target >= 0 || std::abs(value) >= rate * period_s) return approach(value, target, rate * period_s);
    period_s -= std::abs(value) / rate;
    value = 0;
  }
  return approach(value, target, (target > 0 ? rates.accelerate_positive : rates.accelerate_negative) * period_s);
}

}  // namespace drivetwin::motion
