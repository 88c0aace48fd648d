#pragma once

#include <cmath>

#include "profile/cia402/cyclic_mode.hpp"

namespace drivetwin::cia402 {

/// Cyclic synchronous torque mode. At the speed limit the speed loop takes torque away.
class CyclicTorqueMode final : public CyclicMode {
 public:
  explicit CyclicTorqueMode(Context& context) : CyclicMode(context), target_(context.dictionary.cell(kTargetTorque)) {}

  void trace(Inquiry& inquiry, const motion::Sources& sources) const override {
    trace_set_point(inquiry, sources, kTargetTorque, wanted_a());
  }

 private:
  double wanted_a() const {
    return context().settings.polarity.torque * static_cast<double>(target_) * context().amperes_per_mille() +
           torque_offset_a();
  }

  void take_over() override { line_.hold(context().axis.loops().state().current_demand_a); }
  void take_set_point() override { aim(line_, is_blocked(wanted_a()) ? 0 : wanted_a()); }
  void follow() override {
    context().axis.follow_current(line_.at(axis_time()), context().settings.torque_mode_speed_limit_rps);
  }
  /// Within 1 % of the rated torque.
  bool reached() const override {
    return std::abs(context().axis.current_a() - wanted_a()) <= 10 * context().amperes_per_mille();
  }

  const std::int64_t& target_;
  motion::CyclicSetpoint line_;
};

}  // namespace drivetwin::cia402
