#pragma once

#include <algorithm>
#include <cmath>

#include "motion/dwell.hpp"
#include "motion/trace.hpp"
#include "profile/cia402/cyclic_mode.hpp"

namespace drivetwin::cia402 {

/// Cyclic synchronous velocity mode. It has no ramp: that is the master's job.
class CyclicVelocityMode final : public CyclicMode {
 public:
  explicit CyclicVelocityMode(Context& context)
      : CyclicMode(context),
        target_(context.dictionary.cell(kTargetVelocity)),
        window_(context.dictionary.cell(kVelocityWindow)),
        window_time_ms_(context.dictionary.cell(kVelocityWindowTime)) {}

  void observe() override { in_window_.tick(within_window(), std::chrono::milliseconds(window_time_ms_)); }

  void trace(Inquiry& inquiry, const motion::Sources& sources) const override {
    trace_set_point(inquiry, sources, kTargetVelocity, wanted_rps());
    if (wanted_rps() == 0) return;
    // A limit of 0 is for the axis to name, together with any others.
    if (context().axis.max_speed_rps() > 0)
      motion::trace_speed_limit(inquiry, context().settings.speed_limit_source, wanted_rps(),
                                context().axis.max_speed_rps());
    motion::trace_crawl(inquiry, sources, kTargetVelocity, wanted_rps());
  }

 private:
  double wanted_rps() const {
    return context().settings.polarity.velocity * context().rps(target_) + speed_offset_rps();
  }
  bool within_window() const {
    const double unit_rps = context().units.velocity_window_rps.value_or(context().units.velocity_rps);
    return std::abs(context().axis.speed_rps() - wanted_rps()) <= static_cast<double>(window_) * unit_rps;
  }

  void take_over() override { line_.hold(context().axis.demand().speed_rps); }
  void take_set_point() override {
    const double wanted = wanted_rps();
    const double limit = context().axis.max_speed_rps();

    aim(line_, is_blocked(wanted) ? 0 : std::clamp(wanted, -limit, limit));
  }
  void follow() override {
    context().axis.follow_speed(line_.at(axis_time()));
    context().axis.feed_forward(0, torque_offset_a());
  }
  bool reached() const override { return in_window_.met() && within_window(); }

  const std::int64_t& target_;
  const std::int64_t& window_;
  const std::int64_t& window_time_ms_;
  motion::CyclicSetpoint line_;
  motion::Dwell in_window_;
};

}  // namespace drivetwin::cia402
