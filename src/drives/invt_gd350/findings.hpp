#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
// INVT Goodrive350.
inline constexpr Kind<Whole, Whole, Whole, Whole> kInvtCommandSource{"invt.command-source", kWarning,
    "Command {0} was ignored, because P00.01 is {1} and P00.02 is {2}.",
    "Write P00.01 = 2 and P00.02 = {3}."};
inline constexpr Kind<Whole> kInvtUnknownCommand{"invt.unknown-command", kWarning,
    "Control word {0:word} holds no command: this drive has neither CiA 402 nor PROFIdrive.",
    "Put a number from 1 to 8 in the low byte: 1 runs forward and 5 stops."};
inline constexpr Kind<Whole, Object, Whole, Whole> kInvtOtherSource{"invt.other-source", kWarning,
    "Setpoint {0} has no effect, because {1:object} is {2}.",
    "Write {3} there."};
inline constexpr Kind<Whole, Object> kInvtUnusedWord{"invt.unused-word", kWarning,
    "PZD{0} holds a value, but {1:object} gives it no meaning.",
    "Choose a setpoint there, such as 1 for the frequency."};
inline constexpr Kind<Whole, Whole, Whole> kInvtSetpointRange{"invt.setpoint-range", kWarning,
    "PZD{0} is out of range, so the last value stays.",
    "Send {1} to {2}."};
inline constexpr Kind<Whole, Whole> kInvtUnknownTask{"invt.unknown-task", kError,
    "There is no task {0} on this bus.",
    "Use 1 to read and {1} to write."};
inline constexpr Kind<Object> kInvtWriteNotEnabled{"invt.write-not-enabled", kError,
    "{0:object} was not written, because bit 8 of the control word is clear.",
    "Set it together with the request."};
inline constexpr Kind<Object> kInvtLocked{"invt.locked", kError,
    "{0:object} is behind a password.",
    "Write the password to P07.00 first."};
inline constexpr Kind<> kInvtWrongPassword{"invt.wrong-password", kError,
    "That is not the password.",
    "Write the value that P07.00 was given."};
inline constexpr Kind<Object, Whole, Object> kInvtFunctionTaken{"invt.function-taken", kError,
    "{0:object} cannot have function {1}, which {2:object} has.",
    "Clear that one first."};
inline constexpr Kind<Object, Whole> kInvtLostAtRestart{"invt.lost-at-restart", kWarning,
    "{0:object} acts only after a restart, which this write to RAM will not survive.",
    "Set it with --set or through the API."};
inline constexpr Kind<Interval, Object> kInvtBusTimeout{"invt.bus-timeout", kError,
    "The master has sent this drive nothing for {0:time}.",
    "Keep sending, even unchanged values, or lengthen {1:object}. 0 switches it off."};
inline constexpr Kind<Whole> kInvtMotorChoice{"invt.motor-choice", kWarning,
    "The control word's choice of motor {0} was ignored.",
    "Write 0x02 to P08.31, or 0x12 to change while running."};
inline constexpr Kind<Object, Whole> kInvtFixedTpdo{"invt.fixed-tpdo", kError,
    "{0:object} does not take {1}.",
    "TPDO1 works only as type 255 without an event timer, and no TPDO has type 0."};

// Modbus.
inline constexpr Kind<Whole, Whole, Whole, Whole> kModbusValueRange{"modbus.out-of-range", kError,
    "{1} is out of range for address {0:word}.",
    "Write {2} to {3}."};
// clang-format on

inline constexpr auto kOfGoodrive =
    wordings(kInvtCommandSource, kInvtUnknownCommand, kInvtOtherSource, kInvtUnusedWord, kInvtSetpointRange,
             kInvtUnknownTask, kInvtWriteNotEnabled, kInvtLocked, kInvtWrongPassword, kInvtFunctionTaken,
             kInvtLostAtRestart, kInvtBusTimeout, kInvtMotorChoice, kInvtFixedTpdo, kModbusValueRange);

}  // namespace drivetwin::finding
