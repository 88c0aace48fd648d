#pragma once

#include <algorithm>
#include <cmath>

#include "motion/hardware.hpp"

namespace drivetwin::motion {

/// I2t protection: the maximum current may flow for `time_s`, then the limit drops to the rated current.
class Overload {
 public:
  struct Config {
    double rated_a = 0;
    double max_a = 0;
    double time_s = 0;
  };

  void configure(const Config& config) { config_ = config; }

  void tick(double current_a) {
    const double rated_squared = config_.rated_a * config_.rated_a;
    const double headroom = config_.max_a * config_.max_a - rated_squared;
    const double heat = (current_a * current_a - rated_squared) * kTickS;
    load_ = headroom > 0 ? std::clamp(load_ + heat / (headroom * std::max(config_.time_s, kTickS)), 0.0, 1.0) : 0;
    limiting_ = load_ >= (limiting_ ? kReleaseLoad : 1);
    constexpr double kNegligibleA = 1e-6;
    changing_ = headroom > 0 && (std::abs(current_a) - config_.rated_a) * (limiting_ ? -1 : 1) > kNegligibleA;
  }

  /// From 0 to 1.
  double load() const { return load_; }
  bool limiting() const { return limiting_; }
  /// Whether the limiting will begin or end if the current stays as it is.
  bool changing() const { return changing_; }
  double current_limit_a() const { return limiting_ ? config_.rated_a : config_.max_a; }

 private:
  static constexpr double kReleaseLoad = 0.9;

  Config config_;
  double load_ = 0;
  bool limiting_ = false;
  bool changing_ = false;
};

}  // namespace drivetwin::motion
