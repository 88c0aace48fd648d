#include "drives/invt_gd350/setpoints.hpp"

#include <utility>

#include "drives/invt_gd350/findings.hpp"

namespace drivetwin::invt {
namespace {

struct Rule {
  std::int32_t min;
  std::int32_t max;
  /// The code that must hold `bus` for the setpoint to act.
  Address source = 0;
  std::int64_t bus = 0;
};

constexpr std::int32_t kUpToMaxFrequency = -1;

/// In the order of `Setpoint`, from the frequency on.
constexpr std::array kRules{
    Rule{0, kUpToMaxFrequency, kFrequencySourceA, 9},
    Rule{0, 1000, kPidReferenceSource, 7},
    Rule{0, 1000, kPidFeedbackSource, 5},
    Rule{-3000, 3000, kTorqueSource, 8},
    Rule{0, kUpToMaxFrequency, kForwardLimitSource, 7},
    Rule{0, kUpToMaxFrequency, kReverseLimitSource, 7},
    Rule{0, 3000, kMotoringLimitSource, 6},
    Rule{0, 3000, kBrakingLimitSource, 6},
    Rule{0, 0x3FF},
    Rule{0, 0xF},
    Rule{0, 1000, kVoltageSource, 8},
    Rule{-1000, 1000},
    Rule{-1000, 1000},
    Rule{-0x8000, 0x7FFF},
    Rule{0, 0xFFFF},
    Rule{-0x8000, 0x7FFF},
    Rule{0, 0xFFFF},
    Rule{0, 1},
};

}  // namespace

void Setpoints::receive(std::uint32_t word, std::uint16_t bits) {
  const Dictionary& dictionary = context_.dictionary;
  FindingSink& findings = context_.findings;
  const auto selector = static_cast<std::uint32_t>(dictionary.cell(kFirstSetpointSelector + word));
  const std::uint32_t sent = (selector << 16) | bits;
  const bool changed = std::exchange(last_[word], sent) != sent;
  const auto which = static_cast<Setpoint>(selector);
  if (which == Setpoint::kUnused || which > Setpoint::kFunctionCode) {
    if (changed && bits != 0) findings.report(finding::kInvtUnusedWord, word + 2, kFirstSetpointSelector + word);
    return;
  }
  if (which == Setpoint::kFunctionCode) {
    // An address of 0 is an entry that was never filled in.
    const auto address = static_cast<std::uint16_t>(dictionary.cell(kFirstReceivedCode + word));
    const Dictionary::CyclicWrites cyclic(context_.dictionary);
    const Verdict verdict = address != 0 ? codes_.write(address, bits) : Verdict{};
    if (changed && verdict.refused()) findings.add(verdict.why.through(Via::kCyclicData));
    return;
  }

  const auto [low, high] = limits(which);
  const std::int64_t value = wrap_to(low < 0 ? Type::kI16 : Type::kU16, bits);
  if (value >= low && value <= high) return take(which, bits, changed);
  if (changed) findings.report(finding::kInvtSetpointRange, word + 2, low, high);
}

std::array<std::int64_t, 2> Setpoints::limits(Setpoint which) const {
  const Rule& rule = kRules[static_cast<std::size_t>(which) - 1];
  return {rule.min, rule.max == kUpToMaxFrequency ? context_.dictionary.cell(kMaxFrequency) : rule.max};
}

void Setpoints::take(Setpoint which, std::uint16_t bits, bool is_new) {
  const Dictionary& dictionary = context_.dictionary;
  const auto selector = static_cast<std::size_t>(which);
  const Rule& rule = kRules[selector - 1];
  const std::int64_t value = wrap_to(rule.min < 0 ? Type::kI16 : Type::kU16, bits);
  const std::int64_t bus = context_.source_for(rule.bus);
  const std::int32_t previous = std::exchange(values_[selector], static_cast<std::int32_t>(value));
  if (which == Setpoint::kFeedbackFlag && previous == 1 && value == 0) {
    feedback_offset_ =
        std::int64_t{(*this)[Setpoint::kFeedbackHigh]} * 0x10000 + (*this)[Setpoint::kFeedbackLow] - counts();
  }
  if (which == Setpoint::kVirtualOutputs && is_new && value != 0) explain_virtual_outputs();
  if (!is_new || value == 0 || rule.source == 0 || dictionary.cell(rule.source) == bus) return;
  const bool by_channel_b = which == Setpoint::kFrequency && dictionary.cell(kFrequencySourceB) == bus;
  if (!by_channel_b)
    context_.findings.report(finding::kInvtOtherSource, selector, rule.source, dictionary.cell(rule.source), bus);
}

bool Setpoints::is_mapped(Setpoint which) const {
  for (std::uint32_t word = 0; word < kDataWords; ++word) {
    if (context_.dictionary.cell(kFirstSetpointSelector + word) == static_cast<std::int64_t>(which)) return true;
  }
  return false;
}

void Setpoints::explain_virtual_outputs() const {
  constexpr std::int64_t kVirtualOutputOfCards = 24;
  const std::int64_t function = context_.source_for(kVirtualOutputOfCards);
  for (std::uint32_t terminal = 0; terminal < kOutputFunctions; ++terminal) {
    if (context_.dictionary.cell(kFirstOutputFunction + terminal) == function) return;
  }
  context_.findings.report(finding::kInvtOutputsUnused, function);
}

}  // namespace drivetwin::invt
