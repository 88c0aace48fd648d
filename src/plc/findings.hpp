#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
inline constexpr Kind<Whole, Whole> kPlcWatchdog{"plc.watchdog", kError,
    "A scan took over {0} ms, or an interrupt over 10 ms, and had got to line {1}, so the PLC has stopped with error 6105.",
    "Look for an endless loop, or put WDT in a long one of the main program. Then cycle the power."};
inline constexpr Kind<Whole, Whole> kPlcOperationError{"plc.operation-error", kError,
    "The instruction in line {0} was left out, with error {1}.",
    "6706 is a value or a device out of range, 6702 and 6704 calls and loops too deep, 6708 a missing module, and 6730 a setting of PID."};
inline constexpr Kind<Whole, Whole> kPlcAxisError{"plc.axis-error", kError,
    "The instruction in line {0} was left out, since its axis is not there or has refused it.",
    "If it has refused, the finding before this one says why. Axis n is the drive with Pn011 = n that follows the master in the rig. D8071 shows those that are there."};
// clang-format on

inline constexpr auto kOfPlc = wordings(kPlcWatchdog, kPlcOperationError, kPlcAxisError);

}  // namespace drivetwin::finding
