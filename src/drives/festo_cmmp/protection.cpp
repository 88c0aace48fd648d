#include "drives/festo_cmmp/protection.hpp"

#include <cmath>

#include "drives/festo_cmmp/findings.hpp"
#include "drives/festo_cmmp/objects.hpp"
#include "drives/findings.hpp"

namespace drivetwin::festo {
namespace {

/// Appendix B: message 18-0 comes this far below the motor's temperature limit.
constexpr std::int64_t kTemperatureWarningK = 5;

}  // namespace

using cia402::Inhibit;

Protection::Protection(const Dictionary& dictionary, const motion::Sensors& sensors, const Inputs& inputs,
                       ErrorManagement& errors)
    : sensors_(sensors),
      inputs_(inputs),
      errors_(errors),
      enable_logic_(dictionary.cell(kEnableLogic)),
      min_dc_link_mv_(dictionary.cell(kDcLinkMin)),
      max_dc_link_mv_(dictionary.cell(kDcLinkMax)),
      max_motor_temperature_(dictionary.cell(kMaxMotorTemperature)),
      max_stage_temperature_(dictionary.cell(kMaxStageTemperature)),
      thermostat_polarity_(dictionary.cell(kThermostatPolarity)),
      switch_off_limit_(dictionary.cell(kSwitchOffLimit)),
      overspeed_rpm_(dictionary.cell(kOverspeedLimit)) {}

void Protection::check(const cia402::Profile& profile, double speed_rps) {
  const cia402::Context& context = profile.context();
  const motion::Axis& axis = context.axis;
  const auto above = [](double value, std::int64_t limit) { return value > static_cast<double>(limit); };

  errors_.watch(AlarmId::of("02-0"), undervoltage());
  const bool motor_hot = above(sensors_.motor_temperature_c, max_motor_temperature_);
  const bool motor_warm = above(sensors_.motor_temperature_c, max_motor_temperature_ - kTemperatureWarningK);
  errors_.watch(AlarmId::of("03-0"), motor_hot);
  errors_.watch(AlarmId::of("18-0"), motor_warm && !motor_hot);
  // Polarity 0 is a contact that opens when the motor is hot.
  errors_.watch(AlarmId::of("03-1"), sensors_.motor_thermostat_closed == (thermostat_polarity_ != 0));
  errors_.watch(AlarmId::of("04-0"), above(sensors_.stage_temperature_c, max_stage_temperature_));
  errors_.watch(AlarmId::of("07-0"), above(sensors_.dc_link_v * 1000, max_dc_link_mv_));
  errors_.watch(axis.motor().absolute_encoder ? AlarmId::of("08-6") : AlarmId::of("08-0"),
                !has_bit(sensors_.terminals.digital, kEncoderPlugged));
  errors_.watch(AlarmId::of("10-0"), above(motion::rps_to_rpm(std::abs(speed_rps)), overspeed_rpm_));
  errors_.watch(AlarmId::of("17-0"), switch_off_limit_ > 0 && !profile.interpolated_mode().catching_up() &&
                                         std::abs(axis.following_error_rev()) > context.rev(switch_off_limit_));
  errors_.watch(AlarmId::of("27-0"), profile.following_error());
  errors_.watch(AlarmId::of("31-0"), axis.overload().limiting());
  errors_.signal(AlarmId::of("32-8"), !sensors_.terminals.mains && axis.powered());

  const bool homing = profile.homing_mode().running();
  errors_.signal(AlarmId::of("43-0"), context.settings.switches.negative_limit && !homing);
  errors_.signal(AlarmId::of("43-1"), context.settings.switches.positive_limit && !homing);

  const bool waiting = profile.state() == cia402::State::kSwitchOnDisabled &&
                       context.controlword.command() >= cia402::Command::kShutdown;
  errors_.signal(AlarmId::of("84-0"), waiting && inhibit(profile).has_value());
}

std::optional<Inhibit> Protection::inhibit(const cia402::Profile& profile) const {
  const bool torque_mode = profile.mode_number() == cia402::kProfileTorque;
  const std::uint64_t levels = inputs_.levels();
  if (has_bit(levels, kSafeTorqueOff)) return Inhibit{true, Finding(finding::kSafeTorqueOff)};
  if (!has_bit(levels, kPowerStageEnable)) return Inhibit{true, Finding(finding::kEnableInputLow, kPowerStageEnable)};
  if (!has_bit(levels, kControllerEnable))
    return Inhibit{torque_mode, Finding(finding::kEnableInputLow, kControllerEnable)};
  if (enable_logic_ != kEnableLogicWithBus)
    return Inhibit{torque_mode, Finding(finding::kFestoEnableLogic, enable_logic_)};
  // With the power stage on, losing the mains is a fault instead.
  if (!sensors_.terminals.mains && !profile.context().axis.powered()) return Inhibit{false, Finding(finding::kNoMains)};
  return std::nullopt;
}

}  // namespace drivetwin::festo
