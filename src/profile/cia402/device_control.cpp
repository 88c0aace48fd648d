#include "profile/cia402/device_control.hpp"

namespace drivetwin::cia402 {

using motion::kTick;

void DeviceControl::on_controlword(Controlword previous) {
  const Controlword word = context_.controlword;
  const bool reset = word.fault_reset() && !previous.fault_reset();
  if (state_ == State::kFault && reset) {
    context_.host.acknowledge_faults();
    if (!stops_drive(context_.host.fault_reaction())) enter(State::kSwitchOnDisabled);
  }
  evaluate();

  const Command command = word.command();
  if (command < Command::kShutdown) {
    if (state_ == State::kFault && word.fault_reset() && !reset) context_.findings.report(FindingId::kFaultResetNoEdge);
  } else if (is_faulted(state_)) {
    if (!reset) context_.findings.report(FindingId::kCommandInFault, word.bits, state_);
  } else if (state_ == State::kQuickStopActive) {
    context_.findings.report(FindingId::kCommandInQuickStop, word.bits);
  } else if (state_ == State::kSwitchOnDisabled) {
    const std::optional<Inhibit> inhibit = context_.host.inhibit();
    context_.findings.add(inhibit ? inhibit->why : Finding(FindingId::kShutdownFirst, word.bits));
  }
}

void DeviceControl::evaluate() {
  const Reaction reaction = context_.host.fault_reaction();
  const std::optional<Inhibit> inhibit = context_.host.inhibit();
  if (stops_drive(reaction)) return react_to_fault(inhibit && inhibit->coast ? Reaction::kPowerOff : reaction);

  const std::optional<State> next = transition(state_, context_.controlword.command());
  const bool leaving = stop_ && stop_->then == State::kSwitchOnDisabled;
  if (inhibit && state_ != State::kSwitchOnDisabled && (inhibit->coast || !leaving)) {
    context_.findings.add(inhibit->why);
    if (inhibit->coast || !is_powered(state_)) return enter(State::kSwitchOnDisabled);
    begin_stop(quick_stop_deceleration(), State::kSwitchOnDisabled);
  } else if (next && (!inhibit || next == State::kSwitchOnDisabled)) {
    obey(*next);
  }
}

void DeviceControl::react_to_fault(Reaction reaction) {
  if (reaction == Reaction::kPowerOff || !is_powered(state_)) return enter(State::kFault);
  if (state_ != State::kFaultReactionActive) begin_stop(quick_stop_deceleration(), State::kFault);
  if (stop_ && reaction == Reaction::kCurrentStop) stop_->deceleration_rps2 = motion::kUnlimited;
  state_ = State::kFaultReactionActive;
}

void DeviceControl::obey(State next) {
  if (next == State::kQuickStopActive) {
    begin_stop(quick_stop_deceleration(), State::kSwitchOnDisabled);
    state_ = next;
  } else if (state_ == State::kOperationEnabled && next == State::kSwitchedOn) {
    if (!stop_) begin_stop(quick_stop_deceleration(), next);
    if (stop_ && stop_->then == next && context_.axis.at_standstill()) enter(next);
  } else {
    if (is_powered(state_) && !is_powered(next) && !context_.axis.at_standstill()) {
      context_.findings.report(FindingId::kCoasting, context_.controlword.bits,
                               motion::rps_to_rpm(context_.axis.speed_rps()));
    }
    enter(next);
  }
}

void DeviceControl::begin_stop(double deceleration_rps2, State then) {
  if (deceleration_rps2 == 0 && !context_.axis.at_standstill()) {
    context_.findings.report(FindingId::kStopRampZero, kQuickStopDeceleration);
  }
  context_.axis.drop_following_error();
  stop_ = Stop{.deceleration_rps2 = deceleration_rps2, .then = then};
}

bool DeviceControl::tick() {
  if (!is_powered(state_)) return false;
  const bool brake_is_open = release_delay_ <= Duration{};
  if (!brake_is_open) release_delay_ -= kTick;

  if (stop_) {
    continue_stop(*stop_);
    return false;
  }
  if (operating() && brake_is_open) return true;
  context_.axis.stop(quick_stop_deceleration());
  return false;
}

void DeviceControl::continue_stop(Stop& stop) {
  stop.elapsed += kTick;
  const bool stopped = context_.axis.stop(stop.deceleration_rps2);
  if (!stopped && context_.axis.demand().speed_rps == 0) stop.overdue += kTick;
  // A load that the motor cannot hold is left to the brake.
  constexpr Duration kPatience = std::chrono::seconds(2);
  if (!stopped && stop.overdue < kPatience && stop.at_rest == Duration{}) return;

  // The motor goes on holding the load until the brake has closed.
  if (!is_powered(stop.then)) {
    context_.axis.apply_brake(true);
    stop.at_rest += kTick;
    if (stop.at_rest <= context_.settings.brake_delay) return;
  }
  if (state_ == State::kQuickStopActive) context_.findings.report(FindingId::kQuickStopEnded, stop.elapsed);
  enter(stop.then);
}

void DeviceControl::enter(State state) {
  motion::Axis& axis = context_.axis;
  if (!is_powered(state)) {
    axis.switch_off();
    release_delay_ = {};
  } else if (!axis.powered()) {
    axis.stop(quick_stop_deceleration());
    release_delay_ = context_.settings.brake_delay;
  }
  axis.apply_brake(false);
  stop_.reset();
  state_ = state;
}

}  // namespace drivetwin::cia402
