#pragma once

#include <algorithm>

#include "motion/hardware.hpp"

namespace drivetwin::motion {

/// Tells whether a condition has held for some time, like a window with its window time.
class Dwell {
 public:
  bool tick(bool condition, Duration time) {
    met_ = condition && held_ >= time;
    held_ = condition ? std::min(held_, time) + kTick : Duration{};
    return met_;
  }
  void reset() { *this = {}; }

  bool met() const { return met_; }
  /// The condition holds, but not yet for long enough.
  bool waiting() const { return !met_ && held_ > Duration{}; }

 private:
  Duration held_{};
  bool met_ = false;
};

}  // namespace drivetwin::motion
