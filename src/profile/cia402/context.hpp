#pragma once

#include <cmath>
#include <optional>

#include "core/alarm.hpp"
#include "core/dictionary.hpp"
#include "core/supervision.hpp"
#include "motion/axis.hpp"
#include "motion/coordinates.hpp"
#include "motion/homing.hpp"
#include "profile/cia402/factor_group.hpp"
#include "profile/cia402/objects.hpp"
#include "profile/cia402/state_machine.hpp"

namespace drivetwin::cia402 {

/// What the profile tells the drive, which has its own alarm and reaction for each.
enum class Event : std::uint8_t {
  kHomingNotEnabled,
  kHomingInterrupted,
  kHomingNoIndex,
  kHomingTimedOut,
  kHomingWrongLimit,
  kHomingBlocked,
  kHomingTooFar,
  kNegativeSoftwareLimit,
  kPositiveSoftwareLimit,
  kTargetBelowLimit,
  kTargetAboveLimit,
  kMoveIntoLimitSwitch,
  kImpossibleMove,
  kNoFollowUpMove,
  kSyncNotFound,
  kSyncLost,
};

/// Something that keeps the drive from being enabled, without being a fault.
struct Inhibit {
  bool coast = false;  ///< A running motor is let go rather than braked.
  Finding why;
};

/// The drive around the profile. None of these calls back into the profile.
class Host : public Interface {
 public:
  virtual void on_event(Event event) = 0;
  /// The harshest reaction among the faults that stand.
  virtual Reaction fault_reaction() const = 0;
  /// Clears the faults if their causes are gone.
  virtual void acknowledge_faults() = 0;
  virtual std::optional<Inhibit> inhibit() const = 0;
};

/// What the standard leaves to a vendor's own objects and inputs. The drive keeps it up to date.
struct Settings {
  motion::Switches switches;
  double limit_switch_deceleration_rps2 = 0;
  /// Between power and brake changing over, in both directions.
  Duration brake_delay{};
  motion::Rotation rotation = motion::Rotation::kLinear;
  motion::RampRates velocity_ramps;
  double torque_mode_speed_limit_rps = motion::kUnlimited;
  Duration interpolation_period = motion::kTick;
  bool interpolation_relative = false;
  /// What the number in 0x6098 stands for.
  motion::HomingMethod homing_method;
  Duration homing_timeout{};
  /// Homing ends with a move to the zero position.
  bool home_to_zero = false;
};

/// What all parts of the profile share.
struct Context {
  Dictionary& dictionary;
  motion::Axis& axis;
  FindingSink& findings;
  const Supervision& supervision;
  Host& host;
  HeldUnits units;

  Settings settings{};
  motion::Coordinates coordinates{};
  Controlword controlword{};
  bool referenced = false;
  Time now{};

  double rev(std::int64_t held) const { return static_cast<double>(held) * units.position_rev; }
  double rps(std::int64_t held) const { return static_cast<double>(held) * units.velocity_rps; }
  double rps2(std::int64_t held) const { return static_cast<double>(held) * units.acceleration_rps2; }
  std::int64_t held_position(double position_rev) const { return std::llround(position_rev / units.position_rev); }
  std::int64_t held_velocity(double speed_rps) const { return std::llround(speed_rps / units.velocity_rps); }
  double rps2_at(Address address) const { return rps2(dictionary.cell(address)); }

  /// Reports a finding and lets the drive react.
  void raise(Event event, const Finding& why) const {
    findings.add(why);
    host.on_event(event);
  }
};

}  // namespace drivetwin::cia402
