#include "motion/control_loops.hpp"

#include <cmath>

namespace drivetwin::motion {

void LowPass::configure(double time_constant_s, double period_s) {
  weight_ = time_constant_s > 0 ? -std::expm1(-period_s / time_constant_s) : 1;
}

void PiController::configure(double gain, double reset_time_s, double period_s) {
  gain_ = gain;
  integral_gain_ = reset_time_s > 0 ? gain * period_s / reset_time_s : 0;
  if (integral_gain_ == 0) reset();
}

void ControlLoops::configure(const Tuning& tuning, const Nameplate& motor) {
  tuning_ = tuning;
  emf_v_per_rps_ = motor.torque_constant() * kRadPerRev;
  speed_filter_.configure(tuning.speed_filter_s, 2 * kCycleS);
  speed_.configure(tuning.speed_gain_a_per_rps, tuning.speed_reset_time_s, 2 * kCycleS);
  current_.configure(tuning.current_gain_v_per_a, tuning.current_reset_time_s, kCycleS);
}

void ControlLoops::reset(double speed_rps) {
  speed_filter_.reset(speed_rps);
  speed_.reset();
  current_.reset();
  state_ = {};
}

void ControlLoops::run_position(double error_rev, double feedforward_rps) {
  const double error = std::abs(error_rev) > tuning_.dead_band_rev ? error_rev : 0;
  const double correction =
      std::clamp(tuning_.position_gain_per_s * error, -tuning_.max_correction_rps, tuning_.max_correction_rps);
  // A loop without gain is off. Feed-forward alone would move the axis with nothing watching where it goes.
  const double feedforward = tuning_.position_gain_per_s > 0 ? tuning_.speed_feedforward * feedforward_rps : 0;
  demand_speed(feedforward + correction);
  state_.correction_rps = correction;
}

void ControlLoops::demand_speed(double speed_rps) {
  state_.correction_rps = 0;
  state_.speed_demand_rps = std::clamp(speed_rps, -tuning_.max_speed_rps, tuning_.max_speed_rps);
}

}  // namespace drivetwin::motion
