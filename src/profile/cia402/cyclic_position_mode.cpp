#include "profile/cia402/cyclic_position_mode.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "profile/cia402/findings.hpp"

namespace drivetwin::cia402 {

CyclicPositionMode::CyclicPositionMode(Context& context, const FactorGroup& factors)
    : CyclicMode(context),
      factors_(factors),
      target_(context.dictionary.cell(kTargetPosition)),
      offset_(context.dictionary.cell(kPositionOffset)),
      window_(context.dictionary.cell(kPositionWindow)),
      window_time_ms_(context.dictionary.cell(kPositionWindowTime)) {}

void CyclicPositionMode::take_over() {
  const double position = context().axis.demand().position_rev;
  line_.hold(position);
  filter_.reset(position);
  first_ = true;
  recent_speed_rps_ = std::abs(context().axis.speed_rps());
  last_step_ = axis_time();
  echoes_ = direction_ = 0;
}

void CyclicPositionMode::take_set_point() {
  context().untaken_rev = 0;
  const double from = line_.target();
  const double step = context().step_to(context().settings.polarity.position * context().rev(target_ + offset_), from,
                                        factors_.held_per_user(Quantity::kPosition));
  if (std::abs(step) >= context().units.position_rev / 2) direction_ = motion::sign_of(step);
  if (is_blocked(step)) return;
  const Duration time = context().pacer.time_for(step, context().cycle());
  watch_step(step, time);
  watch_for_echo();
  line_.aim(from + step, axis_time(), time);
}

void CyclicPositionMode::watch_step(double step_rev, Duration period) {
  // A master that was held up makes good the cycles that it lost, for up to this long.
  constexpr Duration kLongestHoldUp = std::chrono::milliseconds(100);
  const Context& shared = context();

  const bool first = std::exchange(first_, false);
  if (std::abs(step_rev) < shared.units.position_rev / 2) return;

  const Duration since = axis_time() - std::exchange(last_step_, axis_time());
  const double speed = std::abs(step_rev) / to_seconds(period);
  const double explained_rev =
      since < kLongestHoldUp + period ? recent_speed_rps_ * to_seconds(kLongestHoldUp + period) : 0;
  if (std::abs(step_rev) > explained_rev + kJumpRps * to_seconds(period) && !shared.sync.catching_up()) {
    shared.findings.report(first ? finding::kCyclicJumpAtEnable : finding::kCyclicJump, step_rev, period,
                           motion::rps_to_rpm(speed));
  } else if (!first) {
    // One long step may be such a hold-up; the speed limit is judged on two in a row.
    watch_speed(std::min(speed, recent_speed_rps_));
  }
  recent_speed_rps_ = speed;
}

/// A path leads the axis. A target that keeps changing to where the axis just was is the master's copy of its inputs.
void CyclicPositionMode::watch_for_echo() {
  constexpr int kEchoesToTell = 20;
  const Context& shared = context();
  const double slack = factors_.held_per_user(Quantity::kPosition) / 2;
  const auto matches = [&](std::int64_t reported) {
    return std::abs(static_cast<double>(reported - target_)) <= slack;
  };
  if (std::exchange(last_target_, target_) != target_) {
    echoes_ = std::ranges::any_of(reported_, matches) ? std::min(echoes_, kEchoesToTell) + 1 : 0;
    if (echoes_ == kEchoesToTell) shared.findings.report(finding::kTargetFollowsActual);
  }
  std::shift_right(reported_.begin(), reported_.end(), 1);
  reported_[0] = shared.held_position(shared.coordinates.to_machine(shared.axis.position_rev()));
}

void CyclicPositionMode::follow() {
  motion::Axis& axis = context().axis;
  const double position = filter_.tick(line_.at(axis_time()), context().settings.command_filter);
  axis.follow_position({position, (position - axis.demand().position_rev) / motion::kTickS});
  axis.feed_forward(speed_offset_rps(), torque_offset_a());
}

void CyclicPositionMode::observe() {
  const double left = line_.target() - context().axis.position_rev() + context().axis.superimposed_rev();
  in_window_.tick(std::abs(left) <= context().rev(window_), std::chrono::milliseconds(window_time_ms_));
}

}  // namespace drivetwin::cia402
