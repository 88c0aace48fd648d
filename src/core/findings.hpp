#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
// Parameters.
inline constexpr Kind<Object> kNoObject{"parameter.no-object", kError,
    "{0:object} does not exist on this drive.",
    "Check the index, and that the master's description file is this drive's."};
inline constexpr Kind<Object, Object> kNoSubindex{"parameter.no-subindex", kError,
    "{0:object} does not exist.",
    "The sub-indices of {1:object} are {1:subindices}."};
inline constexpr Kind<Object> kReadOnly{"parameter.read-only", kError,
    "{0:object} is read-only.",
    "Do not write it."};
inline constexpr Kind<Object> kWriteOnly{"parameter.write-only", kError,
    "{0:object} is write-only.",
    "Do not read it."};
inline constexpr Kind<Object, Whole, Whole> kWrongLength{"parameter.wrong-length", kError,
    "{0:object} was sent {1} bytes, but holds {2}.",
    "Write it as {0:type}."};
inline constexpr Kind<Object> kNotANumber{"parameter.not-a-number", kError,
    "{0:object} is {0:type}, not a number.",
    "Write it over the bus, or as text through the API."};
inline constexpr Kind<Object, Whole, Whole, Whole> kOutOfRange{"parameter.out-of-range", kError,
    "{1:value} is out of range for {0:object}.",
    "Write {2:value} to {3:value}."};
inline constexpr Kind<Object, Whole, Whole> kNotAChoice{"parameter.not-a-choice", kError,
    "{0:object} does not take {1}.",
    "Write {0:choices}."};
inline constexpr Kind<Object, Whole> kOverflow{"parameter.overflow", kError,
    "{1} for {0:object} overflows the drive's own units.",
    "Check the value and the factor group (0x6093, 0x6094, 0x6097)."};
inline constexpr Kind<Object, Object> kMaxBelowMin{"parameter.max-below-min", kError,
    "The value for {0:object} would put the maximum below the minimum.",
    "Move {1:object} first."};
inline constexpr Kind<Object, Whole, Whole, Object> kAboveRating{"parameter.above-rating", kError,
    "{1} for {0:object} is more than {3:object} allows.",
    "Write at most {2}."};
inline constexpr Kind<Object, Whole> kNeedsRestart{"parameter.needs-restart", kInfo,
    "{0:object} was changed, but the old value stays in effect.",
    "{1:restart}"};
inline constexpr Kind<Object> kOnlyStored{"parameter.only-stored", kInfo,
    "The twin only stores this value of {0:object}: its effect, if it has one, is not simulated.",
    "Try what depends on it on the real drive."};
inline constexpr Kind<> kStoreFailed{"store.failed", kError,
    "The parameters could not be saved, and the earlier saved set stands.",
    "Make the state folder writable and give it room, then save again."};
inline constexpr Kind<Object, Whole> kStoredValueDropped{"store.value-dropped", kWarning,
    "The stored value {1} of {0:object} does not fit this drive and was not loaded.",
    "Set the parameter again and save."};

// Alarms.
inline constexpr Kind<Object> kRequestFailed{"inject.request-failed", kInfo,
    "The request for {0:object} failed, as was asked for.",
    "A master should try again, or report it."};

// CAN and network management.
inline constexpr Kind<Interval> kWatchdogForgiven{"timing.watchdog-forgiven", kWarning,
    "A watchdog of {0:time} ran out. The real drive would trip; the twin takes it for this machine's jitter.",
    "Allow 50 ms or more, or run with --strict-timing to trip."};

// Inverters.
inline constexpr Kind<Object> kNoSuchParameter{"parameter.no-such-number", kError,
    "There is no parameter {0:object}.",
    "Look it up on the drive's reference page."};
// clang-format on

inline constexpr auto kOfParameters =
    wordings(kNoObject, kNoSubindex, kReadOnly, kWriteOnly, kWrongLength, kNotANumber, kOutOfRange, kNotAChoice,
             kOverflow, kMaxBelowMin, kAboveRating, kNeedsRestart, kOnlyStored, kStoreFailed, kStoredValueDropped,
             kRequestFailed, kWatchdogForgiven, kNoSuchParameter);

}  // namespace drivetwin::finding
