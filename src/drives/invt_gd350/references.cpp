#include "drives/invt_gd350/references.hpp"

#include "drives/invt_gd350/findings.hpp"
#include "motion/trace.hpp"

namespace drivetwin::invt {
namespace {

// Appendix B. A letter for each value of a source code: K the keypad, 1 to 3 the analog inputs, A and B the pulse
// inputs, P the PID controller, F a card, and a dash for what the twin lacks, which gives 0.
constexpr std::string_view kFrequencySources = "K123A--P-F-B----";
constexpr std::string_view kTorqueSources = "KK123A--F-B--";
constexpr std::string_view kFrequencyLimitSources = "K123A--F-B---";
constexpr std::string_view kTorqueLimitSources = "K123A-F-B---";
constexpr std::string_view kVoltageSources = "K123A-P-F-B---";
constexpr std::string_view kPidReferenceSources = "K123A--F-B---";
constexpr std::string_view kPidFeedbackSources = "123A-F-B---";

/// Stands for whichever of those is the bus that the twin is on.
constexpr char kOwnBus = '*';

constexpr double kFullScaleV = 10;
constexpr double kFullScaleHz = 50'000;

}  // namespace

char References::letter_of(Address source, std::string_view letters) const {
  const std::int64_t value = context_.dictionary.cell(source);
  const bool is_bus = value == context_.source_for(static_cast<std::int64_t>(letters.find('F')));
  return is_bus ? kOwnBus : letters[static_cast<std::size_t>(value)];
}

double References::pick(const Choice& choice) const {
  const char letter = letter_of(choice.source, choice.letters);
  double share = 0;
  switch (letter) {
    case kOwnBus: return setpoints_[choice.setpoint];
    case 'K': return context_.value(choice.keypad);
    case 'P': share = pid_output_; break;
    case 'A':
    case 'B': share = context_.pulses_hz(letter == 'B') / kFullScaleHz; break;
    case 'F':
    case '-': break;
    default:
      share = context_.inverter.sensors().terminals.analog_v[static_cast<std::size_t>(letter - '1')] / kFullScaleV;
  }
  return std::clamp(share, -1.0, 1.0) * choice.full_scale;
}

void References::tick(bool running) {
  if (!running) {
    pid_.reset();
    pid_output_ = 0;
    return;
  }
  pid_.configure(context_.value(kPidGain) / 100, context_.value(kPidIntegralTime) / 100, motion::kTickS);
  pid_output_ = pid_.update((pid_reference() - pid_feedback()) / 1000, 0, 1);
}

References::Choice References::frequency_channel(Address source) const {
  return {source, kFrequencySources, kKeypadFrequency, Setpoint::kFrequency, context_.value(kMaxFrequency)};
}

double References::unlimited_frequency() const {
  const double a = pick(frequency_channel(kFrequencySourceA));
  const double b = pick(frequency_channel(kFrequencySourceB));
  const std::array combined{a, b, a + b, a - b, std::max(a, b), std::min(a, b)};
  return combined[static_cast<std::size_t>(context_.dictionary.cell(kSourceCombination))];
}

double References::frequency() const {
  return std::min(std::max(unlimited_frequency(), context_.value(kLowerLimit)), context_.value(kUpperLimit));
}

double References::torque() const {
  return pick({kTorqueSource, kTorqueSources, kKeypadTorque, Setpoint::kTorque, 3000});
}

double References::frequency_limit(bool reverse) const {
  const double max = context_.value(kMaxFrequency);
  return std::abs(
      reverse ? pick({kReverseLimitSource, kFrequencyLimitSources, kKeypadReverseLimit, Setpoint::kReverseLimit, max})
              : pick({kForwardLimitSource, kFrequencyLimitSources, kKeypadForwardLimit, Setpoint::kForwardLimit, max}));
}

double References::torque_limit(bool braking) const {
  return std::abs(
      braking
          ? pick({kBrakingLimitSource, kTorqueLimitSources, kKeypadBrakingLimit, Setpoint::kBrakingLimit, 3000})
          : pick({kMotoringLimitSource, kTorqueLimitSources, kKeypadMotoringLimit, Setpoint::kMotoringLimit, 3000}));
}

double References::voltage() const {
  return std::abs(pick({kVoltageSource, kVoltageSources, kKeypadVoltage, Setpoint::kVoltage, 1000}));
}

double References::pid_reference() const {
  return pick({kPidReferenceSource, kPidReferenceSources, kKeypadPidReference, Setpoint::kPidReference, 1000});
}

double References::pid_feedback() const {
  return pick({kPidFeedbackSource, kPidFeedbackSources, 0, Setpoint::kPidFeedback, 1000});
}

Address References::frequency_limit_origin(bool reverse) const {
  return origin(reverse ? kReverseLimitSource : kForwardLimitSource, kFrequencyLimitSources,
                reverse ? kKeypadReverseLimit : kKeypadForwardLimit);
}

Address References::torque_limit_origin() const {
  return origin(kMotoringLimitSource, kTorqueLimitSources, kKeypadMotoringLimit);
}

/// The reference that `source` chooses is 0.
void References::trace_zero(Inquiry& inquiry, Address source, std::string_view letters, Address keypad) const {
  if (letter_of(source, letters) == '-')
    return inquiry.blame(Stage::kReference, Effect::kBlocks, finding::kInvtSourceNotSimulated, source);
  motion::trace_no_setpoint(inquiry, origin(source, letters, keypad));
}

Address References::trace_frequency(Inquiry& inquiry) const {
  constexpr std::int64_t kOnlyB = 1;
  const Address source = context_.dictionary.cell(kSourceCombination) == kOnlyB ? kFrequencySourceB : kFrequencySourceA;
  const auto is_bus = [this](Address channel) { return letter_of(channel, kFrequencySources) == kOwnBus; };
  const double sent = setpoints_[Setpoint::kFrequency];
  const double wanted = unlimited_frequency();
  const bool is_lost = wanted < sent / 2;
  if (is_lost && (is_bus(kFrequencySourceA) || is_bus(kFrequencySourceB))) {
    // A less B may be meant to leave little.
    inquiry.blame(Stage::kReference, wanted <= 0 ? Effect::kBlocks : Effect::kCuts, finding::kInvtCombination,
                  kSourceCombination);
  } else if (wanted <= 0 && frequency() == 0) {
    trace_no_frequency(inquiry, source);
  }
  motion::trace_speed_limit(inquiry, kUpperLimit, wanted / context_.per_rps(),
                            context_.value(kUpperLimit) / context_.per_rps());
  return origin(source, kFrequencySources, kKeypadFrequency);
}

void References::trace_no_frequency(Inquiry& inquiry, Address source) const {
  constexpr std::uint16_t kModbusFrequency = 0x2001;
  if (setpoints_[Setpoint::kTorque] != 0 && letter_of(kTorqueSource, kTorqueSources) == kOwnBus)
    return inquiry.note(Stage::kMode, Effect::kBars, Finding(finding::kInvtSpeedControl));
  if (letter_of(source, kFrequencySources) != kOwnBus)
    return trace_zero(inquiry, source, kFrequencySources, kKeypadFrequency);
  if (!context_.on_modbus() && !setpoints_.is_mapped(Setpoint::kFrequency))
    return inquiry.blame(Stage::kMapping, Effect::kBlocks, finding::kInvtNoFrequencyWord, kFirstSetpointSelector);
  inquiry.note(Stage::kReference, Effect::kAwaits, Finding(finding::kInvtNoFrequency, kModbusFrequency));
}

Address References::trace_torque(Inquiry& inquiry) const {
  if (torque() == 0) trace_zero(inquiry, kTorqueSource, kTorqueSources, kKeypadTorque);
  const Address limit = torque() < 0 ? kReverseLimitSource : kForwardLimitSource;
  if (letter_of(limit, kFrequencyLimitSources) == '-') trace_zero(inquiry, limit, kFrequencyLimitSources, 0);
  return origin(kTorqueSource, kTorqueSources, kKeypadTorque);
}

void References::trace_voltage(Inquiry& inquiry) const {
  // In tenths of a percent.
  constexpr double kLeastUseful = 10;
  if (letter_of(kVoltageSource, kVoltageSources) == '-') trace_zero(inquiry, kVoltageSource, kVoltageSources, 0);
  if (voltage() < kLeastUseful)
    inquiry.blame(Stage::kSupply, Effect::kAwaits, finding::kInvtNoVoltage,
                  origin(kVoltageSource, kVoltageSources, kKeypadVoltage));
}

void References::trace_torque_limit(Inquiry& inquiry) const {
  if (letter_of(kMotoringLimitSource, kTorqueLimitSources) == '-')
    trace_zero(inquiry, kMotoringLimitSource, kTorqueLimitSources, 0);
}

}  // namespace drivetwin::invt
