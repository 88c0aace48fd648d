// The states and the axis. What each state lets a controller write is in device_control_writes.cpp.

#include "drives/yaskawa_sgdv/device_control.hpp"

#include <algorithm>
#include <utility>

#include "drives/findings.hpp"
#include "drives/yaskawa_sgdv/findings.hpp"
#include "drives/yaskawa_sgdv/gains.hpp"
#include "profile/cia402/findings.hpp"
#include "profile/profidrive/findings.hpp"

namespace drivetwin::yaskawa {
namespace {

using profidrive::State;

enum ControlBit : std::uint8_t { kReverseTorqueLimit = 12, kForwardTorqueLimit };

}  // namespace

DeviceControl::DeviceControl(Context& context, const profidrive::Telegram& telegram)
    : context_(context),
      telegram_(telegram),
      machine_(context.findings),
      modes_(context),
      stage_(context),
      overtravel_(context, modes_, stage_),
      protection_(context) {
  context.dictionary.add_hooks(*this);
}

void DeviceControl::power_up() {
  running_ = true;
  overtravel_.power_up();
  group_2_brakes_ = context_.servo_digit(0x00B, 1) == 0;
  ip_control_ = context_.servo_digit(0x10B, 1) == 1;
  derating_ = context_.servo_value(0x52C) / 100;
  context_.terminals.power_up(context_.dictionary);
  context_.axis.restart();
  protection_.power_up();
  stage_.power_up();
  modes_.power_up();
  commit();
}

void DeviceControl::configure() {
  if (std::exchange(servo_changed_, false)) {
    context_.axis.configure(axis_config(context_, ip_control_, derating_));
    protection_.configure();
    const bool linear = context_.motor.is_linear();
    limits_a_ = {context_.servo_amperes(linear ? 0x484 : 0x403), context_.servo_amperes(linear ? 0x483 : 0x402)};
    external_limits_a_ = {context_.servo_amperes(0x405), context_.servo_amperes(0x404)};
  }
  modes_.configure();
}

void DeviceControl::commit() {
  if (!std::exchange(changed_, false)) return evaluate();
  configure();
  const profidrive::Controlword word{static_cast<std::uint16_t>(context_.get(kControlword))};
  if (state() == State::kOperation && !word.is_valid()) {
    context_.findings.report(finding::kYaskawaControlLost);
    context_.alarms.raise(0x2009);
  }
  // A fault is acknowledged only once its stop is over.
  const bool acknowledges = machine_.receive(word);
  if (acknowledges && stop_ && state() == State::kFault) {
    context_.findings.report(finding::kProfidriveFaultStands, word.bits);
  } else if (acknowledges) {
    protection_.check();
    context_.alarms.acknowledge();
  }
  evaluate();
  machine_.explain();
  modes_.command(machine_);
  if (state() == State::kSwitchedOn && machine_.controlword().enables())
    context_.findings.report(finding::kYaskawaRunsOut);
  evaluate();
}

void DeviceControl::on_controller_lost() {
  if (servo_on()) context_.alarms.raise(0x3009);
  evaluate();
}

void DeviceControl::evaluate() {
  const bool has_fault = context_.alarms.fault() != nullptr;
  if (!context_.may_have_power() && (state() == State::kSwitchedOn || servo_on())) {
    context_.findings.report(context_.has_mains ? finding::kYaskawaHwbb : finding::kNoMains);
    context_.alarms.raise(0x2009);
  } else if (!has_fault && modes_.pole_detection().running()) {
    return;
  }
  for (State previous = state();; previous = state()) {
    if (!machine_.step(
            {.fault = context_.alarms.fault() != nullptr, .standstill = !stop_, .may_operate = !stage_.running_out()}))
      break;
    on_entered(previous);
  }
  if (state() == State::kFault && stop_) react_to_fault();
}

void DeviceControl::on_entered(State previous) {
  const bool was_on = previous == State::kOperation || stop_.has_value();
  if (previous == State::kOperation) {
    modes_.end();
    modes_.command(machine_);
  }
  stop_.reset();
  overtravel_.reset();
  if (state() == State::kOperation) {
    explain_telegram();
    modes_.begin();
  } else if (state() == State::kRampStop) {
    begin_stop(kProfileDeceleration);
  } else if (const std::int64_t option = context_.get(kQuickStopOption); state() == State::kQuickStop && option != 0) {
    option == 3 ? static_cast<void>(stop_.emplace(cia402::StopRule{}, context_.axis))
                : begin_stop(option == 1 ? kProfileDeceleration : kQuickStopDeceleration);
  } else if (state() == State::kFault && was_on && context_.axis.powered()) {
    begin_stop(kQuickStopDeceleration);
  }
}

void DeviceControl::begin_stop(Address deceleration) {
  if (context_.get(deceleration) == 0 && !context_.axis.at_standstill())
    context_.findings.report(finding::kStopRampZero, deceleration);
  stop_.emplace(cia402::StopRule{.rate = context_.braking_rps2(deceleration)}, context_.axis);
}

/// A harsher fault may come while the axis brakes for a milder one.
void DeviceControl::react_to_fault() {
  const Kind kind = context_.alarms.fault()->kind;
  const bool brakes =
      kind == Kind::kProfile || (kind == Kind::kGroup2 && group_2_brakes_ && modes_.mode() != kTorqueMode);
  if (!brakes || !context_.may_have_power()) return stop_.reset();
  if (kind == Kind::kGroup2) stop_->harden();
}

void DeviceControl::explain_telegram() const {
  const std::uint16_t number = telegram_.layout() != nullptr ? telegram_.layout()->number : 0;
  const Mode mode = modes_.mode();
  const Mode meant = number <= 2 ? kVelocityMode : kPositionMode;
  if (number != 0 && number <= 9 && mode != meant && mode != kNoMode && mode != kPoleDetectionMode) {
    context_.findings.report(finding::kYaskawaTelegramMode, number, mode, meant);
  }
}

void DeviceControl::tick() {
  context_.terminals.sample();
  evaluate();
  if (state() == State::kOperation) {
    stage_.tick_on();
    if (!overtravel_.tick()) modes_.tick();
  } else if (stop_) {
    stage_.tick_on();
    if (stop_->tick(context_.axis)) stop_.reset();
  } else {
    stage_.tick_off(state() == State::kFault);
  }
  limit_torque();
  context_.axis.tick();
  modes_.watch();
  protection_.tick();
  evaluate();
}

DeviceControl::Limit DeviceControl::torque_limit(int direction) const {
  const unsigned forward = direction < 0 ? 0 : 1;
  const std::uint32_t own = context_.motor.is_linear() ? 0x484 : 0x403;
  Limit lowest{limits_a_[forward], pn(own - forward)};
  const auto also = [&](double current_a, Address source) {
    if (current_a < lowest.current_a) lowest = {current_a, source};
  };
  if (has_bit(machine_.controlword().bits, kReverseTorqueLimit + forward) ||
      context_.terminals.torque_limit(direction < 0 ? -1 : 1))
    also(external_limits_a_[forward], pn(0x405 - forward));
  if (modes_.mode() == kTorqueMode) also(context_.units.amperes(context_.get(kMaxTorque)), kMaxTorque);
  if (overtravel_.acts()) also(context_.servo_amperes(0x406), pn(0x406));
  return lowest;
}

void DeviceControl::limit_torque() {
  context_.axis.limit_current(torque_limit(-1).current_a, torque_limit(1).current_a);
}

void DeviceControl::trace(Inquiry& inquiry, const motion::Sources& sources) const {
  if (!context_.may_have_power()) {
    const Finding cause(context_.has_mains ? finding::kYaskawaHwbb : finding::kNoMains);
    inquiry.note(Stage::kTerminals, Effect::kStands, cause);
  }
  machine_.trace(inquiry);
  // A controller that has yet to set ON may well have its setpoint ready.
  const bool plans_homing = inquiry.least_usual(std::array<Address, 1>{kHomingMethod}) != 0;
  if (machine_.is_told_to_run() || modes_.has_setpoint() || plans_homing) inquiry.prepares();
  if (!machine_.is_told_to_run()) return;
  modes_.trace(inquiry, sources);
  if (state() != State::kOperation) return;
  if (context_.motor.is_simulated()) inquiry.note(Stage::kLoad, Effect::kCuts, Finding(finding::kYaskawaWithoutMotor));
  if (modes_.positioning().homing()) motion::trace_homing_switches(inquiry, sources, context_.terminals.switches());
  if (!modes_.watches_limits())
    motion::trace_limit_switches(inquiry, sources, context_.terminals.switches(), modes_.direction());
  if (std::abs(context_.axis.following_error_rev()) > motion::kOnDemandRev) inquiry.asks(0);
  context_.axis.trace(inquiry, sources);
}

bool DeviceControl::at_internal_limit() const {
  const motion::Switches& switches = context_.terminals.switches();
  return switches.limit(1) || switches.limit(-1) || modes_.positioning().at_software_limit() != 0 ||
         (context_.axis.powered() && context_.axis.at_current_limit());
}

std::uint32_t DeviceControl::statusword() const {
  return machine_.statusword() | modes_.status_bits() | bit_if(context_.alarms.has_warning(), 7) | bit_if(true, 9) |
         bit_if(context_.terminals.base_blocked(), 14) |
         bit_if(at_internal_limit(), modes_.mode() == kPositionMode ? 15 : 11);
}

}  // namespace drivetwin::yaskawa
