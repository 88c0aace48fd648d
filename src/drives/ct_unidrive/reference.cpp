#include "drives/ct_unidrive/reference.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/ct_unidrive/findings.hpp"
#include "motion/findings.hpp"
#include "motion/trace.hpp"

namespace drivetwin::ct {
namespace {

constexpr double kFullScaleV = 10;
/// 3000.0 Hz, 400.0 Hz and 3200.0 s.
constexpr std::int64_t kFastestOpenLoop = 30'000;
constexpr std::int64_t kFastestOpenLoopJog = 4'000;
constexpr std::int64_t kSlowestOpenLoopRamp = 32'000;
constexpr std::int64_t kLastClosedLoopStopMode = 2;

}  // namespace

Reference::Reference(const Context& context)
    : context_(context),
      selector_(context.dictionary.cell(kReferenceSelector)),
      preset_selector_(context.dictionary.cell(kPresetSelector)),
      presets_selected_(context.dictionary.cell(kPresetsSelected)),
      jog_(context.dictionary.cell(kJogReference)),
      max_(context.dictionary.cell(kMaxClamp)),
      min_(context.dictionary.cell(kMinClamp)),
      negative_min_(context.dictionary.cell(kNegativeMinClamp)),
      bipolar_(context.dictionary.cell(kBipolar)) {
  for (Address preset = kFirstPreset; preset <= kLastPreset; ++preset)
    presets_[preset - kFirstPreset] = &context.dictionary.cell(preset);
  context.dictionary.add_hooks(*this);
}

Reference::Source Reference::source() const {
  if (selector_ != 0) return static_cast<Source>(selector_);
  return presets_selected_ != 0 ? kPreset : kAnalog1;
}

std::int64_t Reference::analog(std::size_t channel) const {
  const double share = std::clamp(context_.inverter.sensors().terminals.analog_v[channel] / kFullScaleV, -1.0, 1.0);
  return std::llround(share * static_cast<double>(ceiling()));
}

std::int64_t Reference::selected() const {
  switch (source()) {
    case kPreset: return *presets_[preset()];
    case kKeypad: return context_.dictionary.cell(kKeypadReference);
    case kPrecision: return context_.dictionary.cell(kPrecisionReference);
    default: return analog(source() == kAnalog1 ? 0 : 1);
  }
}

std::int64_t Reference::tick(const Sequencer::Request& request) {
  if (!request.enabled || request.direction == 0) return pre_ramp_ = 0;

  std::int64_t value = request.jog ? jog_ : selected();
  if (!request.jog && bipolar_ == 0) value = std::max({value, negative_min_ == 0 ? min_ : 0, std::int64_t{0}});
  const std::int64_t lowest = negative_min_ != 0 ? std::min<std::int64_t>(min_, 0) : -max_;
  return pre_ramp_ = std::clamp(value * request.direction, lowest, max_);
}

Address Reference::origin(const Sequencer::Request& request) const {
  if (request.jog) return kJogReference;
  switch (source()) {
    case kPreset: return kFirstPreset + static_cast<Address>(preset());
    case kKeypad: return kKeypadReference;
    case kPrecision: return kPrecisionReference;
    default: return kReferenceInUse;
  }
}

void Reference::trace(Inquiry& inquiry, const Sequencer::Request& request) const {
  const auto blocks = [&](const Finding& cause) { inquiry.note(Stage::kReference, Effect::kBlocks, cause); };
  if (ceiling() == 0) return motion::blame_zero_limit(inquiry, kMaxClamp);
  if (request.jog && jog_ == 0) return blocks(Finding(finding::kCtZeroJog));
  const std::int64_t wanted = request.jog ? jog_ : selected();
  if (wanted == 0 && is_given())
    return blocks(source() != kPreset ? Finding(finding::kCtOtherReference, source())
                                      : Finding(finding::kCtOtherPreset, preset_selector_, origin(request)));
  if (wanted < 0 && bipolar_ == 0) return blocks(Finding(finding::kCtUnipolar));
  if (wanted == 0 && pre_ramp_ == 0) return motion::trace_no_setpoint(inquiry, origin(request));
  const bool by_min = negative_min_ != 0 && wanted * request.direction < 0;
  // The cyclic data is clamped as it comes, and may then be too slow to see.
  const double per_rps = context_.per_rps();
  if (static_cast<double>(ceiling()) / per_rps < motion::Axis::kStandstillRps)
    inquiry.blame(Stage::kLimits, Effect::kStrains, finding::kCrawling, kMaxClamp,
                  motion::rps_to_rpm(static_cast<double>(ceiling()) / per_rps));
  // A value that is meant in tenths of a hertz asks for a thirtieth of that speed.
  if (!context_.open_loop() && !request.jog && source() == kPreset && wanted != 0 && 30 * std::abs(wanted) < ceiling())
    inquiry.blame(Stage::kReference, Effect::kCuts, finding::kCtReferenceInRpm, origin(request),
                  motion::rps_to_rpm(static_cast<double>(wanted) / per_rps));
  motion::trace_speed_limit(inquiry, by_min ? kMinClamp : kMaxClamp, static_cast<double>(wanted) / per_rps,
                            static_cast<double>(by_min ? -std::min<std::int64_t>(min_, 0) : max_) / per_rps);
}

void Reference::on_read(const Parameter& row, std::int64_t& held) const {
  switch (row.address) {
    case kSelectedReference: held = selected(); break;
    case kPreRampReference: held = pre_ramp_; break;
    case kAnalogReference1: held = analog(0); break;
    case kAnalogReference2: held = analog(1); break;
    case kReferenceInUse: held = source(); break;
    default: break;
  }
}

Verdict Reference::check_write(const Parameter& row, std::int64_t held) const {
  std::int64_t high = row.max;
  if (row.address >= kKeypadReference && row.address <= kLastPreset) high = ceiling();
  if (context_.open_loop()) {
    if (row.address == kMaxClamp || row.address == kMinClamp) high = kFastestOpenLoop;
    if (row.address == kJogReference) high = kFastestOpenLoopJog;
    if (row.address >= kAcceleration && row.address <= kJogDeceleration) high = kSlowestOpenLoopRamp;
  } else if (row.address == kStopMode) {
    high = kLastClosedLoopStopMode;
  }
  const std::int64_t low = high == row.max ? row.min : std::max(row.min, -high);
  if (held >= low && held <= high) return {};
  return refuse(held > high ? Outcome::kTooHigh : Outcome::kTooLow, finding::kOutOfRange, row.address, held, low, high);
}

}  // namespace drivetwin::ct
