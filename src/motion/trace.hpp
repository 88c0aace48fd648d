#pragma once

#include "core/inquiry.hpp"
#include "motion/filters.hpp"
#include "motion/homing.hpp"
#include "motion/ramp.hpp"

/// The stages of an `Inquiry` that all drives share.
namespace drivetwin::motion {

/// What can hold an axis back, whichever parameter sets it.
enum class Knob : std::uint8_t {
  kLimitSwitch,  ///< How the drive reads it.
  kBrakeDelay,
  kScale,  ///< The units or the gear of the set-point.
  kAcceleration,
  kDeceleration,
  kCommandFilter,
  kSpeedLimit,
  kTorqueModeSpeedLimit,
  kCurrentLimit,
  kRatedCurrent,
  kPositionGain,
  kGains,
  kMotorData,
  kFollowingWindow,
};

/// Tells which of a drive's parameters is behind a knob.
class Sources : public Interface {
 public:
  /// 0 if none is. Where several are, the one that counts now, or else the `Inquiry::least_usual`.
  virtual Address source_of(Knob knob, int direction, const Inquiry& inquiry) const = 0;
};

/// A gain is suspect once it is so many times its default, or so small a part of it.
inline constexpr double kSuspectGain = 3;
/// The same for a unit or a gear.
inline constexpr double kSuspectScale = 20;
/// A smaller distance is no move to a user who looks at the shaft.
inline constexpr double kLeastMoveRev = 0.005;
/// An axis that is further than this from its demand is still asked to get there.
inline constexpr double kOnDemandRev = 2 * kLeastMoveRev;
/// A path at the very limit of speed is a count over it in some of its steps, so only this multiple is too fast.
inline constexpr double kSpeedMargin = 1.01;
/// A torque that needs longer to reach its target has a slope that is hardly meant.
inline constexpr double kLongestTorqueRampS = 5;

/// Whether a drive that is set to this rating can work with a motor that has the other.
constexpr bool fits_rating(double set, double of_motor) { return set > of_motor / 2 && set < 2 * of_motor; }

/// `direction` is the one that is asked for, or 0.
void trace_limit_switches(Inquiry& inquiry, const Sources& sources, const Switches& switches, int direction);
/// Homing does not stop at a limit switch that it sees, but goes astray if the machine is not there.
void trace_homing_switches(Inquiry& inquiry, const Sources& sources, const Switches& switches);
/// The speed that is asked for meets the limit that the parameter `limit` sets.
void trace_speed_limit(Inquiry& inquiry, Address limit, double wanted_rps, double limit_rps);
/// The drive is told to run, and `source` is 0 or chooses an input that is.
void trace_no_setpoint(Inquiry& inquiry, Address source);
/// A speed that is not 0 may still be too low to see.
void trace_crawl(Inquiry& inquiry, const Sources& sources, Address setpoint, double speed_rps);
/// The same for the distance of a move.
void trace_distance(Inquiry& inquiry, const Sources& sources, Address setpoint, double distance_rev);
/// The parameter `ramp` gives the rate at which the speed goes on to `wanted_rps`.
void trace_ramp(Inquiry& inquiry, Address setpoint, Address ramp, double speed_rps, double wanted_rps,
                double rate_rps2);
/// The same with the rate and the parameter for the present direction.
void trace_ramps(Inquiry& inquiry, const Sources& sources, Address setpoint, double speed_rps, double wanted_rps,
                 const RampRates& rates);
/// A filter that takes seconds holds most of a move back.
void trace_command_filter(Inquiry& inquiry, const Sources& sources, const CommandFilter::Config& filter);
/// A limit leaves nothing, because `source` is 0 or chooses an input that is.
void blame_zero_limit(Inquiry& inquiry, Address source);

}  // namespace drivetwin::motion
