#pragma once

#include <algorithm>

#include "motion/hardware.hpp"
#include "motion/trajectory.hpp"

namespace drivetwin::motion {

/// Joins cyclic position set-points by straight lines. It stands still when the next one is late.
class Interpolator {
 public:
  void hold(double position_rev) {
    now_ = {position_rev, 0};
    target_rev_ = position_rev;
    ticks_left_ = 0;
  }

  /// Heads for `target_rev`, to be there one `period` from now.
  void aim(double target_rev, Duration period) {
    target_rev_ = target_rev;
    ticks_left_ = std::max<Duration::rep>(1, period / kTick);
  }

  const Setpoint& tick() {
    const double step = ticks_left_ > 0 ? (target_rev_ - now_.position_rev) / static_cast<double>(ticks_left_--) : 0;
    now_ = {ticks_left_ > 0 ? now_.position_rev + step : target_rev_, step / kTickS};
    return now_;
  }

  double target_rev() const { return target_rev_; }

 private:
  Setpoint now_;
  double target_rev_ = 0;
  Duration::rep ticks_left_ = 0;
};

}  // namespace drivetwin::motion
