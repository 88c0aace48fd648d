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
inline constexpr Kind<Whole> kInvtNoRun{"invt.no-run-command", kInfo,
    "The control word is {0:word}, whose low byte is no command to run.",
    "Put 1 there to run forward, or 2 for reverse."};
inline constexpr Kind<> kInvtResetHeld{"invt.reset-needs-change", kWarning,
    "The fault stands, and the command stays at 7. It resets only when it changes to 7.",
    "Send 5, and then 7 again."};
inline constexpr Kind<Object, Whole> kInvtCoastInput{"invt.coast-input", kWarning,
    "{0:object} is {1}, coast to stop, and its terminal is on, so the drive does not run.",
    "Switch that terminal off, or give it another function."};
inline constexpr Kind<Object, Whole> kInvtCombination{"invt.combination", kWarning,
    "{0:object} is {1}, and the way in which that combines the sources A and B (P00.06 and P00.07) loses the bus's frequency.",
    "Write 0 for A alone, or 1 for B alone."};
inline constexpr Kind<Object, Whole> kInvtNoFrequencyWord{"invt.no-frequency-word", kWarning,
    "The frequency is to come from the bus, but none of P15.02 to P15.12 is 1, which gives a word that meaning. {0:object} is {1}.",
    "Write 1 there."};
inline constexpr Kind<Whole> kInvtNoFrequency{"invt.no-frequency", kWarning,
    "The drive is told to run, but the frequency from the bus is 0.",
    "Send one in hundredths of a hertz: in the word that P15.02 to P15.12 choose, or on Modbus to {0:word}."};
inline constexpr Kind<> kInvtSpeedControl{"invt.speed-control", kWarning,
    "A torque comes from the bus, but bit 11 of the control word is clear, so the drive controls the speed, which is 0.",
    "Set bit 11 for torque control."};
inline constexpr Kind<Object, Whole> kInvtSourceNotSimulated{"invt.source-not-simulated", kInfo,
    "{0:object} is {1}. That source is not simulated, and gives 0.",
    "To move the twin, choose the keypad, an analog or pulse input, or the bus."};
inline constexpr Kind<Whole> kInvtOutputsUnused{"invt.outputs-unused", kWarning,
    "The virtual outputs have no effect, because no terminal follows them.",
    "Write {0} to one of P06.01 to P06.04."};
inline constexpr Kind<Object, Whole> kInvtNoVoltage{"invt.no-voltage", kWarning,
    "P04.00 is 5, so the voltage has a source of its own, and with {0:object} at {1} that gives next to none.",
    "Give it a voltage, or choose another curve."};
inline constexpr Kind<Whole> kInvtNoCode{"invt.no-such-address", kError,
    "There is nothing at address {0} ({0:word}).",
    "The manual's addresses are hexadecimal: its 2000H is 0x2000, or 8192. Function code Pgg.nn is at gg * 256 + nn."};
inline constexpr Kind<Whole> kInvtDcBrake{"invt.dc-brake", kWarning,
    "The control word is {0:word}, whose bit 14 asks for DC braking, so the motor does not run.",
    "Clear it."};
inline constexpr Kind<Object, Whole, Whole> kInvtJogging{"invt.jogging", kInfo,
    "The low byte of the control word {2:word} is a jog, which runs at {0:object}, now {1}, whatever set-point the bus sends.",
    "Send 1 or 2 to run."};
inline constexpr Kind<> kInvtNoCard{"invt.no-card", kInfo,
    "The bus card is not fitted, or was not at power-up, so the drive hears no master.",
    "Set the input card_fitted, and cycle the power."};
// clang-format on

inline constexpr auto kOfGoodrive = wordings(
    kInvtCommandSource, kInvtUnknownCommand, kInvtOtherSource, kInvtUnusedWord, kInvtSetpointRange, kInvtUnknownTask,
    kInvtWriteNotEnabled, kInvtLocked, kInvtWrongPassword, kInvtFunctionTaken, kInvtLostAtRestart, kInvtBusTimeout,
    kInvtMotorChoice, kInvtFixedTpdo, kModbusValueRange, kInvtNoRun, kInvtResetHeld, kInvtCoastInput, kInvtCombination,
    kInvtNoFrequencyWord, kInvtNoFrequency, kInvtSpeedControl, kInvtSourceNotSimulated, kInvtOutputsUnused,
    kInvtNoVoltage, kInvtNoCode, kInvtDcBrake, kInvtJogging, kInvtNoCard);

}  // namespace drivetwin::finding
