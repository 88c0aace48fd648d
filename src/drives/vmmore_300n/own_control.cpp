#include "drives/vmmore_300n/own_control.hpp"

#include <utility>

#include "drives/findings.hpp"
#include "drives/vmmore_300n/findings.hpp"

namespace drivetwin::vmmore {
namespace {

constexpr Duration kClearPulse = std::chrono::milliseconds(10);

}  // namespace

void OwnControl::power_up() {
  control_mode_ = context_[0];
  sign_ = context_[412] != 0 ? -1 : 1;
  ramps_at_limit_ = context_[604] != 0 && control_mode_ != kMotionControlMode;
  averaging_filter_ = context_[206] != 0;
  needs_plc_ = context_[18] == 0;
  positioner_.power_up();
  table_.power_up();
  positioner_.set_counts_per_rev(counts_per_rev());
  positioner_.permit(why_no_positioning());
  if (control_mode_ == kEthercatControlMode) return;
  // The first mode of a pair says where LOP is.
  for (int pass = 0; pass < 2; ++pass) {
    other_mode_ = pass > 0 && context_.terminals.is_on(InputSignal::kOtherMode);
    mode_ = wanted_mode();
    context_.terminals.route_for(loop());
  }
}

OwnControl::Mode OwnControl::wanted_mode() const {
  using enum Mode;
  if (control_mode_ == kMotionControlMode)
    return std::array{
        kPositioning, kSpeed, kTorque, kCam, kCam, kCam, kSynchronous}[static_cast<std::size_t>(context_[800])];
  // P, P/S, S, S/T, T and T/P go round in a ring.
  return static_cast<Mode>((control_mode_ / 2 + (other_mode_ ? control_mode_ % 2 : 0)) % 3);
}

void OwnControl::choose_mode(bool zero_speed) {
  const Terminals& terminals = context_.terminals;
  constexpr std::int64_t kSpeedOrTorque = 3;
  const bool input = terminals.is_on(InputSignal::kOtherMode);
  if (control_mode_ % 2 == 1 && input != other_mode_ &&
      (terminals.rises(InputSignal::kOtherMode) || terminals.falls(InputSignal::kOtherMode))) {
    zero_speed || control_mode_ == kSpeedOrTorque ? void(other_mode_ = input)
                                                  : context_.findings.report(finding::kVmmoreModeKept);
  }
  const Loop before = loop();
  if (std::exchange(mode_, wanted_mode()) != mode_ && mode_ == Mode::kCam)
    context_.findings.report(finding::kVmmoreNoCam, context_[800]);
  if (loop() == before) return;
  context_.terminals.route_for(loop());
  take_axis();
}

OwnControl::State OwnControl::next_state(const Conditions& conditions) const {
  const Terminals& terminals = context_.terminals;
  if (context_.alarms.fault() != nullptr) return State::kAlarm;
  if (!conditions.ready) return State::kStarting;
  if (terminals.emergency_stop()) return State::kEmergencyStop;
  // With the power stage on, losing the mains is an alarm instead.
  if (!conditions.has_mains && !context_.axis.powered()) return State::kServoOff;
  if ((terminals.is_on(InputSignal::kReset) && context_[605] == 0) || (conditions.plc_is_stopped && needs_plc_))
    return State::kServoOff;
  if (terminals.servo_on()) return State::kServoOn;
  const motion::Switches switches = terminals.switches();
  const bool jogs = conditions.jog != 0 || (state_ == State::kTestJog && !jog_ended_);
  return jogs && !switches.negative_limit && !switches.positive_limit ? State::kTestJog : State::kServoOff;
}

std::optional<Finding> OwnControl::why_no_positioning() const {
  if (control_mode_ != kMotionControlMode || (mode_ != Mode::kPositioning && mode_ != Mode::kSynchronous))
    return Finding(finding::kVmmoreNotPositioning, control_mode_, context_[800]);
  if (state_ != State::kServoOn) return Finding(finding::kVmmoreServoOff);
  return std::nullopt;
}

void OwnControl::commit(const Conditions& conditions) {
  if (control_mode_ != kEthercatControlMode) {
    choose_mode(conditions.zero_speed);
    const State before = std::exchange(state_, next_state(conditions));
    if (state_ != before && (state_ == State::kServoOn || state_ == State::kTestJog)) take_axis();
    // Only a motor at rest is held until the brake has closed.
    if (state_ == State::kServoOff && before == State::kServoOn && conditions.zero_speed)
      power_until_ = context_.now + std::chrono::milliseconds(context_[6]);
    if (state_ != State::kServoOn && state_ != State::kTestJog) release_axis();
  }
  positioner_.set_counts_per_rev(counts_per_rev());
  positioner_.permit(why_no_positioning());
  positioner_.commit();
}

void OwnControl::take_axis() {
  power_until_.reset();
  speed_.enter();
  context_.axis.drop_following_error();
  filter_.reset(command_rev_ = context_.axis.position_rev());
  slip_at_start_rev_ = slip_rev();
}

void OwnControl::release_axis() {
  motion::Axis& axis = context_.axis;
  if (state_ == State::kAlarm || std::abs(axis.speed_rps()) < context_.rps(448)) axis.force_brake(false);
  if (state_ == State::kServoOff && power_until_ > context_.now) return void(axis.stop(motion::kUnlimited));
  power_until_.reset();
  axis.switch_off();
}

void OwnControl::tick(const Conditions& conditions) {
  commit(conditions);
  explain_refusals(conditions);
  command_count_ += pulses_.step();
  pulse_direction_ = 0;
  motion::Axis& axis = context_.axis;
  const bool watches_slip = state_ == State::kServoOn && load_weight_rev() != 0 && context_[446] != 0;
  context_.alarms.watch(
      kLoadDeviation,
      watches_slip && std::abs(slip_rev() - slip_at_start_rev_) * axis.motor().counts_per_rev > context_.value(446));
  if (state_ != State::kServoOn && state_ != State::kTestJog) return table_.stop();

  axis.force_brake(true);
  axis.limit_speed(context_.ratings.top_speed_rps);
  limit_torque();
  if (state_ == State::kTestJog) {
    jog_ended_ = speed_.run_jog(conditions.jog);
  } else if (mode_ == Mode::kSpeed) {
    speed_.run_speed(ramps_at_limit_);
  } else if (mode_ == Mode::kTorque) {
    speed_.run_torque();
  } else {
    run_position();
  }
  table_.tick(has_arrived());
}

void OwnControl::explain_refusals(const Conditions& conditions) {
  const bool refuses_jog = conditions.jog != 0 && (state_ == State::kServoOn || state_ == State::kServoOff);
  if (!std::exchange(jog_refused_, refuses_jog) && refuses_jog) context_.findings.report(finding::kVmmoreNoJog);
  if (context_.terminals.rises(InputSignal::kServoOn)) {
    if (state_ == State::kAlarm || state_ == State::kEmergencyStop) context_.findings.report(finding::kVmmoreServoOff);
    if (state_ == State::kServoOff && !conditions.has_mains) context_.findings.report(finding::kNoMains);
  }
}

Limit OwnControl::torque_limit(int direction) const {
  const Terminals& terminals = context_.terminals;
  const bool by_analog =
      loop() != Loop::kTorque && (context_[602] != 0 || terminals.is_on(InputSignal::kAnalogTorqueLimit));
  const bool by_second = terminals.is_on(InputSignal::kSecondTorqueLimit);
  const std::uint32_t own = direction < 0 ? 402 : 401;
  const Limit analog =
      by_analog ? Limit{std::abs(analog_.share(AnalogInputs::kTorqueCap)) * 100 * kPeakTorqueShare, pn(602)} : Limit{};
  const Limit second = by_second ? Limit{context_.value(403), pn(403)} : Limit{};
  const Limit first = by_analog && by_second ? Limit{} : Limit{context_.value(own), pn(own)};
  return std::ranges::min({first, second, analog}, {}, &Limit::value);
}

void OwnControl::limit_torque() {
  context_.axis.limit_current(context_.amperes(torque_limit(-1).value), context_.amperes(torque_limit(1).value));
}

void OwnControl::run_position() {
  motion::Axis& axis = context_.axis;
  const Terminals& terminals = context_.terminals;
  const motion::Switches switches = terminals.switches();
  if (mode_ == Mode::kPulses || mode_ == Mode::kSynchronous) {
    const double rev_per_pulse = sign_ * pulses_.rev_per_pulse(counts_per_rev());
    pulse_direction_ = motion::sign_of(pulses_.rate_hz() * rev_per_pulse);
    if (!switches.limit(pulse_direction_)) command_rev_ += static_cast<double>(pulses_.step()) * rev_per_pulse;
  }
  command_rev_ += positioner_.tick(command_rev_ - axis.position_rev());
  if (mode_ == Mode::kPositioning) home_offset_rev_ = positioner_.motor_rev() - command_rev_;

  const bool hits_limit =
      !std::exchange(at_limit_, switches.limit(demand().direction)) && at_limit_ && !ramps_at_limit_;
  const bool was_held = clear_input_.met();
  const bool clears = clear_input_.tick(terminals.is_on(InputSignal::kClear), kClearPulse - motion::kTick) &&
                      (!was_held || context_[606] != 0);
  if (hits_limit || clears) drop_deviation();
  const double next_rev = filter_.tick(command_rev_, {std::chrono::milliseconds(context_[207]), averaging_filter_});
  axis.follow_position({next_rev, (next_rev - axis.demand().position_rev) / motion::kTickS});
}

void OwnControl::drop_deviation() {
  motion::Axis& axis = context_.axis;
  if (control_mode_ == kMotionControlMode && !positioner_.busy())
    positioner_.forget(command_rev_ - axis.position_rev());
  axis.drop_following_error();
  filter_.reset(command_rev_ = axis.position_rev());
}

Protection::Demand OwnControl::demand() const {
  const bool is_on = state_ == State::kServoOn;
  const int by_position = pulse_direction_ != 0 ? pulse_direction_ : positioner_.direction();
  return {context_.terminals.servo_on(), !is_on ? 0 : (mode_ == Mode::kSpeed ? speed_.direction() : by_position)};
}

double OwnControl::load_weight_rev() const {
  if (context_.variant != Variant::kIsd || context_[443] == 0 || control_mode_ == kEthercatControlMode) return 0;
  return (context_[443] == 1 ? 1 : -1) / context_.value(444);
}

bool OwnControl::has_arrived() const {
  if (state_ != State::kServoOn || mode_ == Mode::kTorque) return false;
  if (mode_ == Mode::kSpeed) return speed_.at_speed();
  return std::abs(command_rev_ - context_.axis.position_rev()) * counts_per_rev() <= context_.value(417);
}

void OwnControl::on_read(const Parameter& row, std::int64_t& held) const {
  positioner_.on_read(row, held);
  table_.on_read(row, held);
  if (control_mode_ == kEthercatControlMode) return;
  if (row.address == pn(1006)) held = rolled_over(command_count_);
  if (row.address == pn(1008)) held = std::llround(pulses_.rate_hz());
  if (row.address == pn(1024)) held = static_cast<std::int64_t>(loop());
}

void OwnControl::on_written(const Parameter& row, std::int64_t held) {
  if (row.address == pn(755) && held != 0 && state_ == State::kServoOn) drop_deviation();
  if (row.address == pn(756) && held != 0) command_count_ = 0;
  if (row.address == pn(443)) slip_at_start_rev_ = slip_rev();
}

}  // namespace drivetwin::vmmore
