#include "drives/invt_gd350/readings.hpp"

#include "core/findings.hpp"

namespace drivetwin::invt {
namespace {

/// The values of P15.13 to P15.23. Where a high and a low word belong together, this is the high one.
enum Actual : std::uint8_t {
  kOutputFrequency = 1,
  kSetFrequency,
  kDcLink,
  kOutputVoltage,
  kOutputCurrent,
  kOutputTorque,
  kOutputPower,
  kSpeed,
  kLinearSpeed,
  kRampFrequency,
  kFaultNumber,
  kAi1,
  kAi2,
  kAi3,
  kHdia,
  kInputTerminals,
  kOutputTerminals,
  kPidReferenceValue,
  kPidFeedbackValue,
  kRatedTorque,
  kPositionReference,
  kPositionFeedback = 23,
  kSecondStatusWord = 25,
  kHdib,
  kEncoderPulses,
  kReferencePulses = 29,
  kMappedCode = 31,
};

/// What each code of group P17 shows.
constexpr std::array<std::uint8_t, 22> kMonitors{kSetFrequency,
                                                 kOutputFrequency,
                                                 kRampFrequency,
                                                 kOutputVoltage,
                                                 kOutputCurrent,
                                                 kSpeed,
                                                 0,
                                                 0,
                                                 kOutputPower,
                                                 kOutputTorque,
                                                 0,
                                                 kDcLink,
                                                 kInputTerminals,
                                                 kOutputTerminals,
                                                 0,
                                                 0,
                                                 0,
                                                 0,
                                                 0,
                                                 kAi1,
                                                 kAi2,
                                                 kAi3};

constexpr unsigned kClearEnergyBit = 12;
constexpr unsigned kHeartbeatBit = 15;
constexpr double kJoulesPerCount = 3.6e5;
constexpr double kAnalogFullScaleMv = 10'000;
constexpr double kPulseFullScaleHz = 50'000;

}  // namespace

Readings::Readings(const Context& context, const FaultLog& faults, const CodeAccess& codes, const Setpoints& setpoints,
                   const References& references, const Control& control, const Protection& protection)
    : context_(context),
      faults_(faults),
      codes_(codes),
      setpoints_(setpoints),
      references_(references),
      control_(control),
      protection_(protection) {
  context.dictionary.add_hooks(*this);
}

void Readings::tick() {
  energy_j_ = has_bit(control_.word(), kClearEnergyBit)
                  ? 0
                  : energy_j_ + std::max(context_.inverter.readings().power_w, 0.0) * motion::kTickS;
}

std::uint16_t Readings::status_word() const {
  const auto channel = static_cast<std::uint32_t>(context_.dictionary.cell(kCommandChannel));
  return static_cast<std::uint16_t>(static_cast<std::uint32_t>(control_.state()) | bit_if(context_.has_dc_link(), 8) |
                                    bit_if(context_.motor != 0, 9) | bit_if(context_.rating(kMotorType) != 0, 11) |
                                    bit_if(protection_.pre_alarm(), 12) | (channel << 13) |
                                    bit_if(has_bit(control_.word(), kHeartbeatBit), kHeartbeatBit));
}

/// Bits 8 to 14 of the first, from bit 0 on.
std::uint32_t Readings::second_status_word() const { return (status_word() >> 8) & 0x7FU; }

std::uint16_t Readings::sent_word(std::uint32_t word) const {
  const std::int64_t selector = context_.dictionary.cell(kFirstActualSelector + word);
  if (selector != kMappedCode) return selector != 0 ? static_cast<std::uint16_t>(actual(selector)) : 0;
  // An address of 0 is an entry that was never filled in.
  const auto address = static_cast<std::uint16_t>(context_.dictionary.cell(kFirstSentCode + word));
  std::uint16_t value = 0;
  return address == 0 || codes_.read(address, value).refused() ? 0 : value;
}

std::int64_t Readings::actual(std::int64_t selector) const {
  switch (selector) {
    case kFaultNumber: return faults_.number();
    case kInputTerminals: return control_.inputs();
    case kOutputTerminals: return output_terminals();
    case kPositionReference: return setpoints_[Setpoint::kPositionHigh];
    case kPositionReference + 1: return setpoints_[Setpoint::kPositionLow];
    case kPositionFeedback: return setpoints_.position_feedback() >> 16;
    case kPositionFeedback + 1: return setpoints_.position_feedback();
    case kSecondStatusWord: return second_status_word();
    case kEncoderPulses: return setpoints_.counts() >> 16;
    case kEncoderPulses + 1: return setpoints_.counts();
    case kReferencePulses: return context_.inverter.sensors().pulse_count >> 16;
    case kReferencePulses + 1: return context_.inverter.sensors().pulse_count;
    default: return std::llround(std::clamp(measurement(selector), -32'768.0, 65'535.0));
  }
}

double Readings::measurement(std::int64_t selector) const {
  const motion::Inverter& inverter = context_.inverter;
  const motion::Inverter::Readings& readings = inverter.readings();
  const double rpm = std::abs(motion::rps_to_rpm(inverter.speed_rps()));
  switch (selector) {
    case kOutputFrequency: return 100 * std::abs(readings.frequency_hz);
    case kSetFrequency: return references_.frequency();
    case kDcLink: return 10 * inverter.sensors().dc_link_v;
    case kOutputVoltage: return readings.voltage_v;
    case kOutputCurrent: return 10 * readings.current_a;
    case kOutputTorque: return 1000 * readings.torque;
    case kOutputPower: return 10 * readings.power_w / context_.rating(kRatedPower);
    case kSpeed: return rpm;
    case kLinearSpeed: return rpm * context_.value(kLinearSpeedFactor) / 1000;
    case kRampFrequency: return std::abs(readings.ramp_rps) * context_.per_rps();
    case kAi1:
    case kAi2:
    case kAi3: return 100 * inverter.sensors().terminals.analog_v[static_cast<std::size_t>(selector - kAi1)];
    case kHdia:
    case kHdib: return context_.pulses_hz(selector == kHdib) / 10;
    case kPidReferenceValue: return 10 * references_.pid_reference();
    case kPidFeedbackValue: return 10 * references_.pid_feedback();
    case kRatedTorque:
      return 1000 * context_.rating(kRatedPower) /
             (motion::kRadPerRev * motion::rpm_to_rps(context_.rating(kRatedSpeed)));
    default: return 0;
  }
}

std::optional<bool> Readings::digital(std::int64_t function, std::uint32_t terminal) const {
  using State = Control::State;
  const State state = control_.state();
  const bool running = state == State::kForward || state == State::kReverse;
  const double ramp = std::round(measurement(kRampFrequency));
  switch (function) {
    case 0: return false;
    case 1: return running;
    case 2: return state == State::kForward;
    case 3: return state == State::kReverse;
    case 4: return running && control_.jogging();
    case 5: return state == State::kFault;
    case 8: return running && ramp == std::round(references_.frequency());
    case 9: return running && ramp == 0;
    case 10: return running && ramp >= context_.value(kUpperLimit);
    case 11: return running && ramp <= context_.value(kLowerLimit);
    case 12: return state != State::kFault && state != State::kPowerOff;
    case 13: return state == State::kMagnetising;
    case 14: return protection_.pre_alarm();
    case 20: return faults_.number() == kExternalFault;
    case 23:
    case 24: return function == context_.source_for(24) && has_bit(setpoints_[Setpoint::kVirtualOutputs], terminal);
    case 26: return context_.has_dc_link();
    case 29: return !context_.input(kSafeTorque);
    default: return std::nullopt;
  }
}

std::optional<double> Readings::analog(std::int64_t function) const {
  const double max_frequency = context_.value(kMaxFrequency);
  const double sign = control_.state() == Control::State::kReverse ? -1 : 1;
  const double speed = measurement(kSpeed) / (2 * context_.rating(kRatedSpeed));
  switch (function) {
    case 0: return measurement(kOutputFrequency) / max_frequency;
    case 1: return measurement(kSetFrequency) / max_frequency;
    case 2: return measurement(kRampFrequency) / max_frequency;
    case 3: return speed;
    case 4: return measurement(kOutputCurrent) / (20 * context_.inverter.motor().rated_current_a);
    case 5: return measurement(kOutputCurrent) / (2 * context_.rating(kRatedCurrent));
    case 6: return measurement(kOutputVoltage) / (1.5 * context_.inverter.motor().rated_voltage_v);
    case 7: return std::abs(measurement(kOutputPower)) / 2000;
    case 8: return std::abs(references_.torque()) / 2000;
    case 9:
    case 31: return std::abs(measurement(kOutputTorque)) / 2000;
    case 10:
    case 11:
    case 12: return measurement(kAi1 + function - 10) / 1000;
    case 13: return measurement(kHdia) / 5000;
    case 14:
    case 15:
    case 16:
    case 17:
      if ((function < 16) != context_.on_modbus()) return 0;
      return setpoints_[function % 2 == 0 ? Setpoint::kAnalogOutput1 : Setpoint::kAnalogOutput2] / 1000.0;
    case 20: return measurement(kHdib) / 5000;
    case 24: return sign * measurement(kSetFrequency) / max_frequency;
    case 25: return sign * measurement(kRampFrequency) / max_frequency;
    case 26: return sign * speed;
    case 30:
      return std::abs(context_.inverter.speed_rps()) * context_.per_rps() / (2 * context_.rating(kRatedFrequency));
    default: return std::nullopt;
  }
}

std::uint32_t Readings::output_terminals() const {
  std::uint32_t bits = 0;
  for (std::uint32_t terminal = 0; terminal < kOutputFunctions; ++terminal) {
    bits |=
        bit_if(digital(context_.dictionary.cell(kFirstOutputFunction + terminal), terminal).value_or(false), terminal);
  }
  return bits;
}

std::int64_t Readings::output(std::size_t number) const {
  if (number < kOutputFunctions) return has_bit(output_terminals(), static_cast<unsigned>(number)) ? 1 : 0;
  const bool pulses = number > kOutputFunctions;
  const double share =
      analog(context_.dictionary.cell(pulses ? kPulseOutputFunction : kAnalogOutputFunction)).value_or(0);
  return std::llround(std::clamp(share, pulses ? 0.0 : -1.0, 1.0) * (pulses ? kPulseFullScaleHz : kAnalogFullScaleMv));
}

void Readings::on_read(const Parameter& row, std::int64_t& held) const {
  const auto energy = static_cast<std::int64_t>(energy_j_ / kJoulesPerCount);
  if (index_of(row.address) == kMonitorGroup) held = actual(kMonitors[sub_of(row.address)]);
  if (row.address == kEnergyHigh) held = energy / 10'000;
  if (row.address == kEnergyLow) held = energy % 10'000;
}

void Readings::on_written(const Parameter& row, std::int64_t held, std::int64_t /*previous*/) {
  const bool is_digital = row.address >= kFirstOutputFunction && row.address < kFirstOutputFunction + kOutputFunctions;
  const bool is_analog = row.address == kAnalogOutputFunction || row.address == kPulseOutputFunction;
  if ((is_digital && !digital(held, 0).has_value()) || (is_analog && !analog(held).has_value()))
    context_.findings.report(finding::kOnlyStored, row.address);
}

}  // namespace drivetwin::invt
