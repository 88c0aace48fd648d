#include "drives/generic/servo_axis.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "drives/findings.hpp"
#include "drives/generic/configuration.hpp"
#include "drives/generic/findings.hpp"
#include "drives/generic/settings.hpp"
#include "drives/generic/sources.hpp"
#include "drives/servo_status.hpp"

namespace drivetwin::generic {
namespace {

/// Modes 1 to 4 and 6 to 10.
constexpr std::uint32_t kKnownModes = 0x3EF;

constexpr double kLowestLinkShare = 0.6;
constexpr double kHighestLinkShare = 1.4;
constexpr double kHottestStageC = 90;

}  // namespace

ServoAxis::ServoAxis(const Environment& environment, const Dictionary& dictionary, std::size_t number, AxisOwner& owner)
    : environment_(environment),
      dictionary_(dictionary),
      number_(number),
      owner_(owner),
      hardware_(number == 0 ? environment.hardware : *environment.more_axes[number - 1]),
      sensors_(hardware_.sensors()),
      binding_(dictionary, number),
      axis_(hardware_),
      profile_({binding_.standard(), axis_, *this, environment.supervision, *this, {1, 1, 1}, kStandardProfile}),
      probes_(binding_.standard()) {}

void ServoAxis::reset() {
  binding_.forget_writes();
  Dictionary& standard = binding_.standard();
  cia402::Policy& policy = profile_.policy();
  kProfileQuirks.apply(dictionary_, policy);
  policy.modes = static_cast<std::uint32_t>(binding_.given(cia402::kSupportedModes).value_or(0)) & kKnownModes;
  if (policy.modes == 0) policy.modes = modes_by_objects(dictionary_.table(), number_, dictionary_.bus());
  standard.set(cia402::kMotorRatedCurrent, std::llround(axis_.motor().rated_current_a * 1000));
  standard.set(cia402::kMotorRatedTorque, std::llround(axis_.motor().rated_torque_nm * 1000));
  standard.set(cia402::kControlword, 0);
  standard.set(cia402::kModesOfOperation,
               binding_.given(cia402::kModesOfOperation).value_or(std::countr_zero(policy.modes) + 1));
  profile_.settings().rated_torque_nm = axis_.motor().rated_torque_nm;
  fault_.reset();
  configure();
  profile_.reset();
  configure();
  read_switches();
}

void ServoAxis::configure() {
  needs_configuring_ = false;
  needs_explaining_ = true;
  configured_mode_ = profile_.mode_number();
  const motion::Nameplate& motor = axis_.motor();
  units_ = units_of(dictionary_, number_, motor.counts_per_rev,
                    motor.counts_per_rev != environment_.model->motor.counts_per_rev);
  profile_.set_units(units_.user);
  binding_.refresh(units_.user, comfortable_rps2(dictionary_, motor));
  // The axis can be told to stand no closer than its encoder counts.
  const std::int64_t one_count = std::llround(std::ceil(1 / motor.counts_per_rev / units_.user.position_rev));
  binding_.standard().set(cia402::kPositionWindow,
                          std::max(binding_.standard().cell(cia402::kPositionWindow), one_count));
  configure_profile(dictionary_, binding_, profile_, axis_);
}

void ServoAxis::commit() {
  if (needs_configuring_) configure();
  read_switches();
  profile_.commit();
  if (profile_.mode_number() != configured_mode_) configure();
}

void ServoAxis::read_switches() {
  profile_.settings().switches = {sensors_.negative_limit, sensors_.positive_limit, sensors_.home};
}

void ServoAxis::tick() {
  read_switches();
  profile_.tick();
  if (profile_.mode_number() != configured_mode_) configure();
  const std::uint64_t inputs = sensors_.terminals.digital;
  probes_.tick(axis_, profile_.context().coordinates, units_.user.position_rev,
               {has_bit(inputs, kFirstProbe), has_bit(inputs, kSecondProbe)});
  for (const AlarmRow alarm :
       {kOvervoltage, kUndervoltage, kMotorOverheated, kDriveOverheated, kEncoderFault, kFollowingError}) {
    if (has_cause(alarm)) raise(alarm);
  }
  if (std::exchange(sync_failed_, false)) raise(kSyncFailed);
  if (needs_explaining_ && profile_.operating() && !axis_.at_standstill()) explain_stand_ins();
}

bool ServoAxis::has_cause(AlarmRow alarm) const {
  const double link_share = sensors_.dc_link_v / environment_.model->dc_link_v;
  switch (alarm) {
    case kOvervoltage: return link_share > kHighestLinkShare;
    case kUndervoltage: return link_share < kLowestLinkShare && (axis_.powered() || fault_ == alarm);
    case kMotorOverheated: return !sensors_.motor_thermostat_closed;
    case kDriveOverheated: return sensors_.stage_temperature_c > kHottestStageC;
    case kEncoderFault: return !has_bit(sensors_.terminals.digital, kEncoderPlugged);
    case kFollowingError:
      return profile_.following_error() && profile_.operating() && dictionary_.cell(kFollowingErrorTrips) != 0;
    default: return false;
  }
}

void ServoAxis::raise(AlarmRow alarm) {
  // The first fault stands, unless a later one calls for a harsher reaction.
  if (kAlarms[alarm].mildest <= fault_reaction()) return;
  fault_ = alarm;
  report(finding::kAlarmFault, alarm, kAlarms[alarm].mildest, kAlarms[alarm].error_code, Recovery::kBit7);
  owner_.on_fault(kAlarms[alarm]);
  profile_.evaluate();
}

/// The standard ties no fault to any of these. Most real drives trip when their cycle is gone, but a file does not say
/// so.
void ServoAxis::on_event(cia402::Event event) {
  const bool of_sync = event == cia402::Event::kSyncLost || event == cia402::Event::kSyncNotFound;
  if (of_sync && environment_.supervision.strict && profile_.operating()) sync_failed_ = true;
}

void ServoAxis::acknowledge_faults() {
  if (!fault_) return;
  if (has_cause(*fault_)) return report(finding::kFaultResetFailed, *fault_, Recovery::kBit7);
  fault_.reset();
  owner_.on_fault_cleared();
}

void ServoAxis::on_connection_lost(AlarmRow alarm) {
  enum Option : std::uint8_t { kNoAction = 0, kDisableVoltage = 2, kQuickStop = 3 };
  Dictionary& standard = binding_.standard();
  const std::int64_t option = standard.cell(kAbortConnectionOption);
  if (profile_.state() != cia402::State::kOperationEnabled) return;
  if (option == kNoAction) return report(finding::kRunsOnWithoutMaster, kAbortConnectionOption);
  if (option != kDisableVoltage && option != kQuickStop) return raise(alarm);
  const std::int64_t controlword = option == kQuickStop ? 0x0002 : 0x0000;
  report(finding::kStopsWithoutMaster, kAbortConnectionOption, controlword);
  static_cast<void>(standard.write(*standard.find(cia402::kControlword), controlword));
  commit();
}

std::optional<cia402::Inhibit> ServoAxis::inhibit() const {
  if (has_bit(sensors_.terminals.digital, kSto)) return cia402::Inhibit{true, Finding(finding::kSafeTorqueOff)};
  if (!sensors_.terminals.mains && !axis_.powered()) return cia402::Inhibit{true, Finding(finding::kNoMains)};
  return owner_.inhibit();
}

void ServoAxis::add(const Finding& finding) {
  Finding own = finding;
  if (environment_.model->axes > 1) own.axis = static_cast<std::uint8_t>(number_ + 1);
  environment_.findings.add(own);
}

void ServoAxis::explain_stand_ins() {
  using namespace cia402;
  needs_explaining_ = false;
  const auto explain = [this](std::initializer_list<Address> rates) {
    for (const Address rate : rates) {
      if (binding_.given(rate) && binding_.is_blank(rate))
        report(finding::kStandIn, rate, binding_.standard().cell(rate));
    }
  };
  if (configured_mode_ == kProfilePosition) explain({kProfileVelocityValue, kProfileAcceleration});
  if (configured_mode_ == kProfileVelocity) explain({kProfileAcceleration});
  if (configured_mode_ == kInverterVelocity) explain({at(kVlAcceleration, 1)});
  if (configured_mode_ == kProfileTorque) explain({kTorqueSlope});
  if (configured_mode_ == kHoming) explain({kHomingSearchSpeed, kHomingCreepSpeed, kHomingAcceleration});
}

void ServoAxis::on_written(const Parameter& row, bool changed) {
  const Parameter* standard = binding_.counterpart(row);
  binding_.standard().mark_undone(dictionary_.undone() - on_axis(0, number_));
  if (standard != nullptr && is_command(*standard)) return binding_.forward(*standard);
  const bool now_counts = standard != nullptr && binding_.note_written(standard->address);
  needs_configuring_ = needs_configuring_ || changed || now_counts;
}

void ServoAxis::on_read(const Parameter& row, std::int64_t& held) const {
  const Parameter* standard = row.is_live ? binding_.counterpart(row) : nullptr;
  if (const auto value = standard != nullptr ? measure(*standard) : std::nullopt)
    held = binding_.shown(row, *standard, *value);
}

std::optional<std::int64_t> ServoAxis::measure(const Parameter& standard) const {
  using namespace cia402;
  const Context& context = profile_.context();
  const auto increments = [this](double rev) {
    return wrap_to(Type::kI32, static_cast<std::uint64_t>(std::llround(rev * units_.counts_per_rev)));
  };
  const motion::Switches& switches = context.settings.switches;
  switch (standard.address) {
    case kErrorCode: return fault_ ? kAlarms[*fault_].error_code : 0;
    case kStatusword:
      return context.dictionary.read(standard) | bit_if(sensors_.terminals.mains, kVoltageEnabled) |
             bit_if(true, kRemote) |
             bit_if(switches.negative_limit || switches.positive_limit || axis_.overload().limiting(), kInternalLimit);
    case kModesOfOperationDisplay:
      // Until a mode that the twin has is chosen, the file's default shows.
      return profile_.mode_number() != 0 ? std::optional<std::int64_t>(profile_.mode_number()) : std::nullopt;
    case kPositionActualIncrements: return increments(profile_.position_rev());
    case kPositionDemandIncrements: return increments(context.coordinates.to_machine(axis_.demand().position_rev));
    case kVelocitySensorActual: return increments(axis_.speed_rps());
    case kDcLinkVoltage: return std::llround(sensors_.dc_link_v * 1000);
    case kDigitalInputStates:
      return bit_if(switches.negative_limit, 0) | bit_if(switches.positive_limit, 1) | bit_if(switches.home, 2);
    default: return context.dictionary.read(standard);
  }
}

std::optional<Duration> ServoAxis::interpolation_period() const {
  const Dictionary& standard = profile_.context().dictionary;
  const double seconds = static_cast<double>(standard.cell(cia402::kInterpolationUnits)) *
                         std::pow(10.0, static_cast<double>(standard.cell(cia402::kInterpolationIndex)));
  return seconds >= 100e-6 && seconds < 0.3 ? std::optional(Duration(std::llround(seconds * 1e9))) : std::nullopt;
}

Drive::Status ServoAxis::status() const {
  Drive::Status status = servo_status(profile_, fault());
  status.statusword = static_cast<std::uint16_t>(
      measure(*table::find(profile_.context().dictionary.table(), cia402::kStatusword)).value_or(0));
  return status;
}

void ServoAxis::trace(Inquiry& inquiry) const {
  inquiry.shift_objects(on_axis(0, number_));
  profile_.trace(inquiry, Sources(profile_.context(), binding_));
  if (inquiry.value_of(kVelocityUnitsPerRps) != 0 && inquiry.value_of(kPositionUnitsPerRev) == 0)
    inquiry.note(Stage::kReference, Effect::kCuts, Finding(finding::kUnitLeftToFile, 1 / profile_.context().rev(1)));
}

}  // namespace drivetwin::generic
