#pragma once

#include <array>

#include "motion/dwell.hpp"
#include "profile/cia402/cyclic_mode.hpp"

namespace drivetwin::cia402 {

/// Cyclic synchronous position mode. It follows whatever it is sent: a step is left to the loops and their limits.
class CyclicPositionMode final : public CyclicMode {
 public:
  CyclicPositionMode(Context& context, const FactorGroup& factors);

  void observe() override;
  void trace(Inquiry& inquiry, const motion::Sources& sources) const override;
  /// What it has not yet travelled is dropped.
  bool release() override { return true; }

  /// The way that the target last moved, or lies from where a limit holds the axis.
  int direction() const { return direction_; }

 private:
  void take_over() override;
  void take_set_point() override;
  void follow() override;
  bool reached() const override { return in_window_.met(); }

  void watch_step(double step_rev, Duration period);
  void watch_for_echo();

  const FactorGroup& factors_;
  const std::int64_t& target_;
  const std::int64_t& offset_;
  const std::int64_t& window_;
  const std::int64_t& window_time_ms_;
  motion::CyclicSetpoint line_;
  motion::CommandFilter filter_;
  motion::Dwell in_window_;
  bool first_ = true;
  int direction_ = 0;
  double recent_speed_rps_ = 0;
  Time last_step_{};

  std::array<std::int64_t, 4> reported_{};  ///< The actual position in the last cycles.
  std::int64_t last_target_ = 0;
  int echoes_ = 0;
};

}  // namespace drivetwin::cia402
