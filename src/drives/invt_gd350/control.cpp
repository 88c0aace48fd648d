#include "drives/invt_gd350/control.hpp"

#include <utility>

#include "drives/findings.hpp"
#include "drives/invt_gd350/findings.hpp"
#include "motion/trace.hpp"

namespace drivetwin::invt {
namespace {

enum Channel : std::uint8_t { kKeypad, kTerminals, kBus };
enum WordBit : std::uint8_t { kMotorBit = 9, kTorqueControlBit = 11, kPreExciteBit = 13, kDcBrakeBit };

constexpr std::int64_t kThisBus = 1;
constexpr std::int64_t kSeparatedCurve = 5;
/// The low digit of P08.31, and the bit of its high one.
constexpr std::int64_t kChosenByTerminals = 0;
constexpr std::int64_t kChosenByBus = 2;
constexpr unsigned kChangesWhileRunningBit = 4;
/// Separated V/f takes 5 s from none to the rated voltage.
constexpr double kVoltageStep = 1000 * motion::kTickS / 5;
constexpr double kFieldSpeedMargin = 1.2;

}  // namespace

Control::Control(Context& context, const FaultLog& faults, const Setpoints& setpoints, const References& references)
    : context_(context),
      faults_(faults),
      setpoints_(setpoints),
      references_(references),
      channel_(context.dictionary.cell(kCommandChannel)),
      bus_(context.dictionary.cell(kCommandBus)),
      changeover_(context.dictionary.cell(kMotorChangeover)) {
  for (std::uint32_t i = 0; i < kInputFunctions; ++i) functions_[i] = &context.dictionary.cell(kFirstInputFunction + i);
}

bool Control::bus_in_charge() const { return channel_ == kBus && bus_ == context_.source_for(kThisBus); }

std::uint32_t Control::inputs() const {
  const auto terminals =
      static_cast<std::uint32_t>(context_.inverter.sensors().terminals.digital) & ((1U << kInputFunctions) - 1);
  return terminals | static_cast<std::uint32_t>(setpoints_[Setpoint::kVirtualInputs]);
}

Address Control::input_with(Function function) const {
  for (std::uint32_t i = 0, rest = inputs(); i < kInputFunctions && rest != 0; ++i, rest >>= 1) {
    if (has_bit(rest, 0) && *functions_[i] == function) return kFirstInputFunction + i;
  }
  return 0;
}

bool Control::receive(std::uint16_t word) {
  const std::uint16_t previous = std::exchange(word_, word);
  const auto order = static_cast<Order>(word & 0xFF);
  const bool is_new = order != static_cast<Order>(previous & 0xFF);
  if (is_new) explain(order);
  if (has_bit(word ^ previous, kMotorBit) && wanted_motor() != (has_bit(word, kMotorBit) ? 1U : 0U)) {
    context_.findings.report(finding::kInvtMotorChoice, has_bit(word, kMotorBit) ? 2 : 1);
  }
  if (!bus_in_charge()) return false;
  if (order >= Order::kForward && order <= Order::kCoast) from_bus_ = order;
  if (order == Order::kEndJog && (from_bus_ == Order::kJogForward || from_bus_ == Order::kJogReverse))
    from_bus_ = Order::kStop;
  if (order != Order::kResetFault || !is_new) return false;
  if (faults_.alarm() != nullptr) from_bus_ = Order::kStop;
  return true;
}

void Control::explain(Order order) const {
  FindingSink& findings = context_.findings;
  if (order > Order::kEndJog) return findings.report(finding::kInvtUnknownCommand, word_);
  if (order == Order::kNone) return;
  if (!bus_in_charge()) return findings.add(command_source(order));
  if (order > Order::kJogReverse) return;
  if (faults_.alarm() != nullptr)
    return findings.report(finding::kInverterFaultStands, faults_.number() - 1, Recovery::kCommand7);
  if (!context_.has_dc_link()) findings.report(finding::kInverterNoMains);
}

Finding Control::command_source(Order order) const {
  return Finding(finding::kInvtCommandSource, order, channel_, bus_, context_.source_for(kThisBus));
}

Address Control::trace(Inquiry& inquiry) const {
  const auto sent = static_cast<Order>(word_ & 0xFF);
  const bool bus_asks = sent >= Order::kForward && sent <= Order::kJogReverse;
  const Order now = order();
  if (setpoints_[Setpoint::kFrequency] != 0 || setpoints_[Setpoint::kTorque] != 0) inquiry.prepares();
  if (bus_asks || now < Order::kStop) inquiry.asks(static_cast<double>(bus_asks ? sent : now));

  if (faults_.alarm() != nullptr && sent == Order::kResetFault && bus_in_charge()) {
    inquiry.asks(0);
    inquiry.note(Stage::kHandshake, Effect::kAwaits, Finding(finding::kInvtResetHeld));
  } else if (faults_.alarm() != nullptr) {
    inquiry.note(Stage::kStateMachine, Effect::kStands,
                 Finding(finding::kInverterFaultStands, faults_.number() - 1, Recovery::kCommand7));
  } else if (!context_.has_dc_link()) {
    inquiry.note(Stage::kSupply, Effect::kStands, Finding(finding::kInverterNoMains));
  } else if (const Address coast = input_with(kCoast)) {
    inquiry.blame(Stage::kTerminals, Effect::kBars, finding::kInvtCoastInput, coast);
  } else if (now >= Order::kStop && bus_asks && !bus_in_charge()) {
    inquiry.note(Stage::kCommandSource, Effect::kStands, command_source(sent), kCommandChannel);
  } else if (now >= Order::kStop) {
    inquiry.note(Stage::kStateMachine, Effect::kRests, Finding(finding::kInvtNoRun, word_));
  }
  if (now >= Order::kStop) return 0;

  if (bus_in_charge() && has_bit(word_, kDcBrakeBit))
    inquiry.note(Stage::kStateMachine, Effect::kBars, Finding(finding::kInvtDcBrake, word_));
  if (context_.dictionary.cell(kCurve) == kSeparatedCurve) references_.trace_voltage(inquiry);
  references_.trace_torque_limit(inquiry);
  if (now >= Order::kJogForward) {
    if (context_.value(kJogFrequency) == 0) motion::trace_no_setpoint(inquiry, kJogFrequency);
    const bool wants_more = setpoints_[Setpoint::kFrequency] > 2 * context_.value(kJogFrequency);
    if (bus_asks && (wants_more || has_bit(word_, kTorqueControlBit)))
      inquiry.blame(Stage::kReference, Effect::kCuts, finding::kInvtJogging, kJogFrequency, word_);
    return kJogFrequency;
  }
  return bus_in_charge() && has_bit(word_, kTorqueControlBit) ? references_.trace_torque(inquiry)
                                                              : references_.trace_frequency(inquiry);
}

Control::Order Control::order() const {
  if (faults_.alarm() != nullptr || !context_.has_dc_link() || is_on(kCoast)) return Order::kCoast;
  if (channel_ == kKeypad) return context_.input(kKeypadRun) ? Order::kForward : Order::kStop;
  if (channel_ == kBus) return from_bus_;
  if (is_on(kJogForward) != is_on(kJogReverse)) return is_on(kJogForward) ? Order::kJogForward : Order::kJogReverse;
  if (is_on(kRunForward) != is_on(kRunReverse)) return is_on(kRunForward) ? Order::kForward : Order::kReverse;
  return Order::kStop;
}

std::size_t Control::wanted_motor() const {
  if (running_ && !has_bit(changeover_, kChangesWhileRunningBit)) return context_.motor;
  const std::int64_t chooser = changeover_ & 0x0F;
  return (chooser == context_.source_for(kChosenByBus) && has_bit(word_, kMotorBit)) ||
                 (chooser == kChosenByTerminals && is_on(kSecondMotor))
             ? 1
             : 0;
}

motion::Inverter::Command Control::tick() {
  using Action = motion::Inverter::Action;
  if (!bus_in_charge() || faults_.alarm() != nullptr) from_bus_ = Order::kStop;
  context_.motor = wanted_motor();
  const Order now = order();
  const bool may_power = faults_.alarm() == nullptr && context_.has_dc_link() && bus_in_charge();
  const bool brakes = may_power && has_bit(word_, kDcBrakeBit);
  running_ = now < Order::kStop || (now == Order::kStop && running_ && !brakes && !context_.inverter.stopped());
  magnetising_ = may_power && !running_ && !brakes && now != Order::kCoast && has_bit(word_, kPreExciteBit);
  if (!running_) voltage_ = 0;
  if (brakes) return {.action = Action::kDirectCurrent, .torque = 1};
  return running_ || magnetising_ ? drive(now) : motion::Inverter::Command{};
}

motion::Inverter::Command Control::drive(Order order) {
  using Action = motion::Inverter::Action;
  const bool moves = order < Order::kStop;
  if (moves) jogging_ = order >= Order::kJogForward;
  const double direction = order == Order::kReverse || order == Order::kJogReverse ? -1 : 1;
  const double max_rps = context_.value(kMaxFrequency) / context_.per_rps();
  // A time is that from zero to the maximum frequency.
  const auto rate = [&](Address time) {
    return context_.value(time) > 0 ? 10 * max_rps / context_.value(time) : motion::kUnlimited;
  };
  const double up = rate(jogging_ ? kJogAccelerationTime : kAccelerationTime);
  const double down = rate(jogging_ ? kJogDecelerationTime : kDecelerationTime);
  motion::Inverter::Command command{.action = Action::kSpeed,
                                    .rates = {up, down, up, down},
                                    .motoring_limit = references_.torque_limit(false) / 1000,
                                    .braking_limit = references_.torque_limit(true) / 1000,
                                    .max_speed_rps = kFieldSpeedMargin * max_rps};
  if (moves)
    command.speed_rps =
        direction * (jogging_ ? context_.value(kJogFrequency) : references_.frequency()) / context_.per_rps();

  if (moves && !jogging_ && bus_in_charge() && has_bit(word_, kTorqueControlBit)) {
    const double torque = direction * references_.torque() / 1000;
    command.action = Action::kTorque;
    command.torque = std::abs(torque);
    command.speed_rps = std::copysign(references_.frequency_limit(torque < 0), torque) / context_.per_rps();
  }
  if (running_ && context_.dictionary.cell(kCurve) == kSeparatedCurve) {
    voltage_ = motion::approach(voltage_, moves ? references_.voltage() : 0, kVoltageStep);
    command.voltage_v = voltage_ / 1000 * context_.rating(kRatedVoltage);
  }
  const double ramp_rps = context_.inverter.readings().ramp_rps;
  if (moves || ramp_rps != 0) reverse_ = (ramp_rps != 0 ? ramp_rps : direction) < 0;
  return command;
}

Control::State Control::state() const {
  if (faults_.alarm() != nullptr) return State::kFault;
  if (!context_.has_dc_link()) return State::kPowerOff;
  if (running_) return reverse_ ? State::kReverse : State::kForward;
  return magnetising_ ? State::kMagnetising : State::kStopped;
}

}  // namespace drivetwin::invt
