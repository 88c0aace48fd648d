#include "profile/cia402/torque_mode.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "motion/findings.hpp"
#include "profile/cia402/findings.hpp"

namespace drivetwin::cia402 {

TorqueMode::TorqueMode(Context& context)
    : context_(context),
      target_(context.dictionary.cell(kTargetTorque)),
      max_torque_(context.dictionary.cell(kMaxTorque)),
      slope_(context.dictionary.cell(kTorqueSlope)) {}

void TorqueMode::enter() { demand_ = per_mille(context_.axis.loops().state().current_demand_a); }

void TorqueMode::tick() {
  demand_ = motion::approach(demand_, target(), static_cast<double>(slope_) * motion::kTickS);
  context_.axis.follow_current(demand_ * context_.amperes_per_mille(), context_.settings.torque_mode_speed_limit_rps);
}

double TorqueMode::target() const {
  const auto wanted = static_cast<double>(std::clamp(target_, -max_torque_, max_torque_));
  return context_.controlword.halt() || context_.settings.switches.limit(motion::sign_of(wanted)) ? 0 : wanted;
}

double TorqueMode::per_mille(double current_a) const { return context_.per_mille(current_a); }

std::uint32_t TorqueMode::status_bits() const {
  const bool reached =
      context_.controlword.halt() ? context_.axis.at_standstill() : demand_ == static_cast<double>(target_);
  return bit_if(reached, kTargetReached);
}

}  // namespace drivetwin::cia402
