#include "drives/generic/configuration.hpp"

#include <algorithm>

#include "drives/generic/settings.hpp"

namespace drivetwin::generic {
namespace {

using cia402::StopRule;

double percent(const Dictionary& settings, Setting setting) {
  return static_cast<double>(settings.cell(setting)) / 100;
}

double amperes_per_rps2(const Dictionary& settings, const motion::Nameplate& motor) {
  return motor.inertia_kgm2 * (1 + percent(settings, kLoadInertiaPercent)) * motion::kRadPerRev /
         motor.torque_constant();
}

/// The option codes 0x605A and 0x605D. A vendor's own code counts as the quick stop ramp.
StopRule stop_rule(std::int64_t option, double own_rps2, double quick_rps2) {
  constexpr std::int64_t kHoldingOptions = 4;
  const bool holds = option > kHoldingOptions && option <= 2 * kHoldingOptions;
  switch (holds ? option - kHoldingOptions : option) {
    case 0: return {StopRule::Kind::kCoast, motion::kUnlimited, false};
    case 1: return {.rate = own_rps2, .holds = holds};
    case 3:
    case 4: return {.holds = holds};
    default: return {.rate = quick_rps2, .holds = holds};
  }
}

void configure_stops(cia402::Profile& profile) {
  const cia402::Context& context = profile.context();
  cia402::Settings& settings = profile.settings();
  const bool inverter = profile.mode_number() == cia402::kInverterVelocity;
  const double own = inverter ? profile.inverter_mode().slope_rps2(cia402::kVlDeceleration)
                              : context.rps2_at(cia402::kProfileDeceleration);
  const double quick = inverter ? profile.inverter_mode().slope_rps2(cia402::kVlQuickStop)
                                : context.rps2_at(cia402::kQuickStopDeceleration);
  settings.quick_stop_deceleration_rps2 = settings.limit_switch_deceleration_rps2 = quick;
  settings.quick_stop = stop_rule(context.dictionary.cell(cia402::kQuickStopOption), own, quick);
  settings.halt = StopRule{
      .rate = stop_rule(std::max<std::int64_t>(context.dictionary.cell(cia402::kHaltOption), 1), own, quick).rate};
  settings.ramp_stop = {.rate = own};
}

}  // namespace

double comfortable_rps2(const Dictionary& settings, const motion::Nameplate& motor) {
  return motor.rated_current_a / amperes_per_rps2(settings, motor);
}

motion::Axis::Config axis_config(const Dictionary& settings, const motion::Nameplate& motor, double max_speed_rps) {
  constexpr double kCurrentLoopPerS = 5000;
  constexpr double kSpeedLoopPerS = 1200;
  const motion::Tuning tuning{
      .position_gain_per_s = 100,
      .max_correction_rps = motion::kUnlimited,
      .max_speed_rps = max_speed_rps,
      .speed_gain_a_per_rps = kSpeedLoopPerS * amperes_per_rps2(settings, motor),
      .speed_reset_time_s = 0.008,
      .current_gain_v_per_a = kCurrentLoopPerS * motor.inductance_h(),
      .current_reset_time_s = motor.inductance_h() / motor.resistance_ohm(),
      .voltage_per_dc_volt = std::numbers::sqrt3 / std::numbers::sqrt2,
  };
  return {.tuning = tuning,
          .overload = {motor.rated_current_a, motor.rated_current_a * percent(settings, kPeakCurrentPercent), 3},
          .commutation = motor.commutation,
          .switching_hz = 8000};
}

void configure_profile(const Dictionary& settings, const Binding& binding, cia402::Profile& profile,
                       motion::Axis& axis) {
  using namespace cia402;
  const Context& context = profile.context();
  const auto value = [&](Address address) { return context.dictionary.cell(address); };
  Settings& own = profile.settings();

  const double by_profile = context.rps(value(kMaxProfileVelocity));
  const double by_motor = motion::rpm_to_rps(static_cast<double>(value(kMaxMotorSpeed)));
  const double top = motion::rpm_to_rps(static_cast<double>(settings.cell(kTopSpeedRpm)));
  own.speed_limit_source = by_profile < by_motor ? kMaxProfileVelocity : kMaxMotorSpeed;
  if (top < std::min(by_profile, by_motor)) own.speed_limit_source = kTopSpeedRpm;
  axis.configure(axis_config(settings, axis.motor(), std::min({by_profile, by_motor, top})));
  const auto limit_a = [&](Address direction) {
    return static_cast<double>(std::min({value(direction), value(kMaxTorque), value(kMaxCurrent)})) *
           context.amperes_per_mille();
  };
  axis.limit_current(limit_a(kNegativeTorqueLimit), limit_a(kPositiveTorqueLimit));

  const double up = context.rps2_at(kProfileAcceleration);
  const double down = context.rps2_at(kProfileDeceleration);
  own.velocity_ramps = {up, down, up, down};
  configure_stops(profile);
  if (!axis.powered()) profile.policy().holds_when_switched_on = value(kDisableOperationOption) != 0;

  // The file's window was made for the real motor and encoder, so it is not held against a guess of them.
  constexpr double kLeastDefaultWindowRev = 0.25;
  const double window = context.rev(value(kFollowingErrorWindow));
  const bool off = binding.is_blank(kFollowingErrorWindow) || value(kFollowingErrorWindow) >= highest(Type::kU32);
  own.following_error_window_rev =
      binding.is_default(kFollowingErrorWindow) ? std::max(window, kLeastDefaultWindowRev) : window;
  if (off) own.following_error_window_rev = motion::kUnlimited;

  const auto method = motion::HomingMethod::standard(static_cast<int>(value(kHomingMethod)));
  own.reverses_positions = has_bit(binding.given(kPolarity).value_or(0), 7);
  own.has_homing_method = method.has_value();
  own.homing_method = method.value_or(motion::HomingMethod{});
  own.home_offset = settings.cell(kHomeOffsetIsPosition) != 0 ? HomeOffset::kAtReference : HomeOffset::kToZero;
}

}  // namespace drivetwin::generic
