#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
inline constexpr Kind<Object, Object> kRampZero{"motion.ramp-zero", kWarning,
    "{0:object} moves nothing, because {1:object} is 0.",
    "Give it a value."};
inline constexpr Kind<Real, Real, Object> kSpeedLimited{"motion.speed-limited", kWarning,
    "{0:real} rpm was asked for, and is limited to {1:real} rpm.",
    "Check the units of the speed, and {2:object}."};
inline constexpr Kind<Real, Real, Real, Real> kFollowingError{"motion.following-error", kWarning,
    "The axis is {0:real} rev from its demand, with a window of {1:real} rev, and draws {2:real} of {3:real} A.",
    "At the current limit, look for a jam or soften the ramps; below it, check the speed and the gains."};
inline constexpr Kind<Real, Real, Real, Real> kFollowingErrorNoGain{"motion.no-gain", kWarning,
    "The axis is {0:real} rev from its demand and does not follow, because the position gain is 0.",
    "Give the position loop a gain."};
inline constexpr Kind<Whole, Real> kLimitSwitchStop{"limit.switch", kWarning,
    "The axis met the {0:direction} limit switch at {1:real} rev, and was stopped.",
    "Move the other way. A rig file places the switches, under [drive.mechanics]."};
inline constexpr Kind<Whole> kDirectionBlocked{"limit.direction-blocked", kWarning,
    "Motion in the {0:direction} direction is blocked by the limit switch.",
    "Move the other way, or check the switch's polarity."};
inline constexpr Kind<Object> kLimitIsZero{"motion.limit-is-zero", kWarning,
    "{0:object} is 0, which holds the axis.",
    "Give it a value. If it is in the assigned PDO, send that value in every cycle."};
inline constexpr Kind<Real, Real> kInverterAtLimit{"inverter.current-limit", kWarning,
    "The motor cannot follow its ramp: it is held at {0:real} A and {1:real} rpm by the current limit.",
    "Lighten the load, lengthen the ramp, or raise the limit."};
inline constexpr Kind<Real> kRampHeldByDcLink{"inverter.ramp-held", kInfo,
    "Braking has charged the DC link to {0:real} V, so the ramp waits and the stop takes longer.",
    "Lengthen the ramp, or set the input braking_resistor."};
// clang-format on

inline constexpr auto kOfMotion =
    wordings(kRampZero, kSpeedLimited, kFollowingError, kFollowingErrorNoGain, kLimitSwitchStop, kDirectionBlocked,
             kLimitIsZero, kInverterAtLimit, kRampHeldByDcLink);

}  // namespace drivetwin::finding
