#include "drives/ct_unidrive/reference.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/ct_unidrive/findings.hpp"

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
    case kPreset:
      return *presets_[static_cast<std::size_t>(std::max<std::int64_t>(preset_selector_ - 1, 0)) % presets_.size()];
    case kKeypad: return context_.dictionary.cell(kKeypadReference);
    case kPrecision: return context_.dictionary.cell(kPrecisionReference);
    default: return analog(source() == kAnalog1 ? 0 : 1);
  }
}

std::int64_t Reference::tick(const Sequencer::Request& request) {
  const bool moves = request.enabled && request.direction != 0;
  const Finding why = moves ? remark(request) : Finding();
  if (std::exchange(told_, why.id) != why.id && why.id != FindingId::kNone) context_.findings.add(why);
  if (!moves) return pre_ramp_ = 0;

  std::int64_t value = request.jog ? jog_ : selected();
  if (!request.jog && bipolar_ == 0) value = std::max({value, negative_min_ == 0 ? min_ : 0, std::int64_t{0}});
  const std::int64_t lowest = negative_min_ != 0 ? std::min<std::int64_t>(min_, 0) : -max_;
  return pre_ramp_ = std::clamp(value * request.direction, lowest, max_);
}

Finding Reference::remark(const Sequencer::Request& request) const {
  if (request.jog) return jog_ == 0 ? Finding(finding::kCtZeroJog) : Finding();
  if (source() != kPreset && selected() == 0 && *presets_[0] != 0) return Finding(finding::kCtOtherReference, source());
  return bipolar_ == 0 && selected() < 0 ? Finding(finding::kCtUnipolar) : Finding();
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
