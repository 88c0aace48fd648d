// How the profile serves and guards its objects.

#include <cmath>

#include "profile/cia402/findings.hpp"
#include "profile/cia402/profile.hpp"

namespace drivetwin::cia402 {

std::uint32_t Profile::mode_bits() const {
  const bool follows_position = mode_ == &position_ || interpolates() || mode_number_ == kCyclicPosition;
  return (mode_ != nullptr ? mode_->status_bits() : 0) | bit_if(follows_position && following_error(), kModeError);
}

void Profile::on_read(const Parameter& row, std::int64_t& held) const {
  if (row.address == kSupportedModes) held = context_.policy.modes;
  if (!row.is_live) return;
  const motion::Axis& axis = context_.axis;
  const motion::ControlLoops::State& loops = axis.loops().state();
  switch (row.address) {
    case kStatusword: held = status_pattern(state()) | mode_bits(); break;
    case kModesOfOperationDisplay: held = mode_number_; break;
    case kPositionDemand:
      held =
          context_.held_position(context_.coordinates.to_machine(axis.demand().position_rev + axis.superimposed_rev()));
      break;
    case kPositionActual: held = context_.held_position(position_rev()); break;
    case kPositionActualIncrements:
      held = wrap_to(row.type, static_cast<std::uint64_t>(context_.held_position(position_rev())));
      break;
    case kFollowingErrorActual: held = context_.held_position(axis.following_error_rev()); break;
    case kControlEffort: held = context_.held_velocity(loops.correction_rps); break;
    case kVelocityDemand: held = context_.held_velocity(axis.speed_demand_rps()); break;
    case kVelocitySensorActual:
    case kVelocityActual: held = context_.held_velocity(axis.speed_rps()); break;
    case kVlDemand: held = inverter_ && axis.powered() ? inverter_->shown(axis.demand().speed_rps) : 0; break;
    case kVlActual: held = inverter_ ? inverter_->shown(axis.speed_rps()) : 0; break;
    case kTorqueDemand: held = std::llround(context_.per_mille(loops.current_demand_a)); break;
    case kTorqueActual: held = std::llround(context_.per_mille(axis.current_a())); break;
    case kCurrentActual: {
      const auto rated_ma = static_cast<double>(context_.dictionary.cell(kMotorRatedCurrent));
      held = rated_ma > 0 ? std::llround(axis.current_a() * 1e6 / rated_ma) : 0;
      break;
    }
    default: break;
  }
}

Verdict Profile::check_write(const Parameter& row, std::int64_t held) const {
  if (row.address == kHomingMethod && homing_ && homing_->running() &&
      held != context_.dictionary.cell(kHomingMethod)) {
    return refuse(Outcome::kWrongState, finding::kHomingMethodLocked);
  }
  constexpr static std::int64_t kOpen = 1;
  if (index_of(row.address) == index_of(kInterpolationPoint) &&
      context_.dictionary.cell(kInterpolationBufferClear, kOpen) == 0) {
    return refuse(Outcome::kWrongState, finding::kInterpolationBufferLocked, row.address);
  }
  return limits_.check_write(row, held);
}

void Profile::on_new_target(std::int64_t held) {
  position_.on_target_changed();
  // While another mode moves the axis, a master copies the actual position here, a cycle late.
  const bool is_followed = cyclic_ != nullptr && mode_number_ == kCyclicPosition && operating_;
  const bool may_be_a_wish = !is_followed && (position_.moving() || context_.axis.at_standstill());
  context_.untaken_rev = may_be_a_wish ? context_.settings.polarity.position * context_.rev(held) - position_rev() : 0;
}

void Profile::on_written(const Parameter& row, std::int64_t held, std::int64_t previous) {
  const auto offers = [this](std::int64_t mode) { return (context_.policy.modes & mode_bit(mode)) != 0; };
  const auto expect_mode = [&](std::int8_t profile_mode, std::int8_t cyclic_mode) {
    // The mode may be changing in the same frame, or just after it; a zero is what an unused field carries.
    if (operating_ && held != previous && held != 0 && wanted_mode_ != profile_mode && wanted_mode_ != cyclic_mode) {
      context_.findings.add(Finding(finding::kTargetOfOtherMode, row.address,
                                    offers(profile_mode) ? profile_mode : cyclic_mode, wanted_mode_)
                                .as(Weight::kRemark));
    }
  };
  switch (row.address) {
    case kControlword: controlword_written_ = true; break;
    case kTargetPosition:
      position_written_ = true;
      if (held != previous) on_new_target(held);
      // A master keeps this target on the actual position in other modes, to be ready for cyclic position mode.
      if (!offers(kCyclicPosition)) expect_mode(kProfilePosition, kCyclicPosition);
      break;
    case kTargetVelocity: expect_mode(kProfileVelocity, kCyclicVelocity); break;
    case kVlTarget: expect_mode(kInverterVelocity, kInverterVelocity); break;
    case kTargetTorque: expect_mode(kProfileTorque, kCyclicTorque); break;
    case kModesOfOperation:
      if (held != previous && held != 0 && !offers(held))
        context_.findings.report(finding::kModeNotSupported, held, mode_number_, context_.policy.modes);
      break;
    case kInterpolationPoint:
      position_written_ = true;
      if (interpolated_) interpolated_->on_point(held);
      break;
    case kPolarity:
      if (has_bit(held ^ previous, 7)) limits_.on_polarity_reversed();
      break;
    default: break;
  }
}

}  // namespace drivetwin::cia402
