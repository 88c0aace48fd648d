#include "profile/cia402/inverter_mode.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "motion/findings.hpp"
#include "profile/cia402/findings.hpp"

namespace drivetwin::cia402 {
namespace {

enum RampBit : std::uint8_t { kEnableRamp = 4, kUnlockRamp = 5, kReferenceRamp = 6 };
constexpr std::uint16_t kRampBits = 0x70;

}  // namespace

InverterMode::InverterMode(Context& context)
    : context_(context),
      target_(context.dictionary.cell(kVlTarget)),
      limits_(pair_at(kVlLimits)),
      set_point_(pair_at(kVlSetPointFactor)),
      dimension_(pair_at(kVlDimensionFactor)) {}

InverterMode::Pair InverterMode::pair_at(std::uint16_t index) const {
  return {context_.dictionary.cell(at(index, 1)), context_.dictionary.cell(at(index, 2))};
}

void InverterMode::enter() { uses_ramp_bits_ = false; }

void InverterMode::on_controlword(Controlword /*previous*/) {
  uses_ramp_bits_ = uses_ramp_bits_ || (context_.controlword.bits & kRampBits) != 0;
}

double InverterMode::slope_rps2(std::uint16_t index) const {
  const Pair ramp = pair_at(index);
  return ramp.second != 0 ? std::abs(unit_rps()) * static_cast<double>(ramp.first) / static_cast<double>(ramp.second)
                          : motion::kUnlimited;
}

double InverterMode::allowed_rps() const {
  const double wanted = wanted_rps();
  const int direction = motion::sign_of(wanted);
  const auto limit = [this](std::int64_t held) { return std::abs(static_cast<double>(held) * unit_rps()); };
  const double size = std::min(
      {std::max(std::abs(wanted), limit(limits_.first)), limit(limits_.second), context_.axis.max_speed_rps()});
  return context_.settings.switches.limit(direction) ? 0 : direction * size;
}

void InverterMode::tick() {
  motion::Axis& axis = context_.axis;
  const double allowed = allowed_rps();
  const double present = axis.demand().speed_rps;
  if (!is_set(kEnableRamp)) return axis.follow_speed(0);
  if (!is_set(kUnlockRamp) && !context_.controlword.halt()) return axis.follow_speed(present);
  const double up = slope_rps2(kVlAcceleration);
  const double down = slope_rps2(kVlDeceleration);
  const double input = is_set(kReferenceRamp) && !context_.controlword.halt() ? allowed : 0;
  axis.follow_speed(motion::ramp(present, input, {up, down, up, down}, motion::kTickS));
}

std::int64_t InverterMode::shown(double speed_rps) const {
  return std::llround(std::clamp(speed_rps / (unit_rps() * set_point_.factor()), -0x1p53, 0x1p53));
}

std::uint32_t InverterMode::status_bits() const {
  const motion::Axis& axis = context_.axis;
  const double target = context_.controlword.halt() ? 0 : allowed_rps();
  const bool reached =
      axis.demand().speed_rps == target && std::abs(axis.speed_rps() - target) < motion::Axis::kStandstillRps;
  return bit_if(reached, kTargetReached) | bit_if(allowed_rps() != wanted_rps(), kInternalLimit);
}

}  // namespace drivetwin::cia402
