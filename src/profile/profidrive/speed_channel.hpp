#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/parameter.hpp"
#include "profile/profidrive/findings.hpp"
#include "profile/profidrive/state_machine.hpp"

namespace drivetwin::profidrive {

/// What bits 4 to 6 of the control word make of the ramp generator in speed control. The lowest clear bit decides.
enum class Generator : std::uint8_t { kOutputZeroed, kFrozen, kInputZeroed, kFollowing };

constexpr Generator generator_of(Controlword word) {
  if (!has_bit(word.bits, 4)) return Generator::kOutputZeroed;
  if (!has_bit(word.bits, 5)) return Generator::kFrozen;
  return has_bit(word.bits, 6) ? Generator::kFollowing : Generator::kInputZeroed;
}

/// 1 for jog 1, -1 for jog 2, and 0 for neither or both.
constexpr int jog_of(Controlword word) {
  return static_cast<int>(has_bit(word.bits, 8)) - static_cast<int>(has_bit(word.bits, 9));
}

/// A normalised value, N2 in 16 bits or N4 in 32, spans twice its reference in each direction.
constexpr double hundred_percent(Type type) { return (static_cast<double>(highest(type)) + 1) / 2; }

inline std::int64_t denormalise(std::int64_t value, Type type, double reference) {
  return std::llround(static_cast<double>(value) * reference / hundred_percent(type));
}

inline std::int64_t normalise(double value, Type type, double reference) {
  const double scaled = reference != 0 ? value * hundred_percent(type) / reference : 0;
  return std::llround(std::clamp(scaled, static_cast<double>(lowest(type)), static_cast<double>(highest(type))));
}

inline Finding blocked_setpoint(Controlword word) {
  constexpr std::uint32_t kGeneratorBits = 0x70;
  return Finding(finding::kProfidriveSetpointBlocked, word.bits, word.bits | kGeneratorBits,
                 ~std::uint32_t{word.bits} & kGeneratorBits);
}

inline void trace_generator(Inquiry& inquiry, Controlword word) {
  if (generator_of(word) != Generator::kFollowing) inquiry.note(Stage::kRamp, Effect::kBars, blocked_setpoint(word));
}

/// The same for a drive that answers no inquiry: reports a setpoint that the control word keeps from the motor, once
/// for each such word.
class SetpointWatch {
 public:
  void check(const StateMachine& machine, bool has_setpoint, FindingSink& findings) {
    const Controlword word = machine.controlword();
    const bool operating = machine.state() == State::kOperation;
    // Once the setpoint has been let through, clearing a bit is a halt that is meant.
    has_followed_ = operating && (has_followed_ || generator_of(word) == Generator::kFollowing);
    if (!operating || !has_setpoint || has_followed_ || word.bits == told_) return;
    told_ = word.bits;
    findings.add(blocked_setpoint(word).as(Weight::kRemark));
  }

 private:
  std::uint16_t told_ = 0;
  bool has_followed_ = false;
};

}  // namespace drivetwin::profidrive
