#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
// Frames and states.
inline constexpr Kind<Whole, Whole> kStateSkipped{"ethercat.state-skipped", kError,
    "{1:esm} was requested in {0:esm}.",
    "Go up one state at a time: INIT, PRE-OP, SAFE-OP, OP."};
inline constexpr Kind<Whole> kStateUnknown{"ethercat.state-unknown", kError,
    "{0} is no state.",
    "Request 1 (INIT), 2 (PRE-OP), 4 (SAFE-OP) or 8 (OP)."};
inline constexpr Kind<> kNoBootstrap{"ethercat.no-bootstrap", kError,
    "BOOT was requested, which this drive does not have.",
    "Acknowledge the error, and request PRE-OP."};
inline constexpr Kind<> kBootstrapNotSimulated{"ethercat.bootstrap-not-simulated", kInfo,
    "BOOT, which the device's file declares, is not simulated.",
    "Acknowledge the error and request PRE-OP. Try a firmware update on the real device."};
inline constexpr Kind<> kBootstrapNeedsInit{"ethercat.bootstrap-needs-init", kError,
    "BOOT was requested in another state than INIT.",
    "Acknowledge the error, and go to INIT first."};
inline constexpr Kind<Whole, Whole> kErrorNotAcknowledged{"ethercat.error-not-acknowledged", kWarning,
    "The request for {0:esm} was ignored, because AL status code {1:word} stands.",
    "Acknowledge it: write the present state plus 0x10 to the AL control."};
inline constexpr Kind<Whole, Whole, Whole, Whole> kMailboxSetup{"ethercat.mailbox-setup", kError,
    "Sync manager {0}, at {1:word} with {2} bytes, is not the mailbox that the drive has.",
    "Enable it as the SII says: {3:area}, and with the control byte for a mailbox of that direction, usually 0x26 for requests and 0x22 for answers."};
inline constexpr Kind<Whole, Whole, Whole, Object> kProcessDataLength{"ethercat.process-data-length", kError,
    "Sync manager {0} has {1} bytes, but the PDOs in {3:object} have {2}.",
    "Finish assigning and mapping before the master works out the sizes."};
inline constexpr Kind<Whole, Whole, Whole, Whole> kProcessDataSetup{"ethercat.process-data-setup", kError,
    "Sync manager {0}, at {1:word} with control byte {2:byte}, has the wrong mode or direction, or no room for three buffers.",
    "Set it up as the SII says: at {3:word}, and with the control byte that it gives, usually 0x64 for outputs and 0x20 for inputs."};
inline constexpr Kind<Whole> kUnknownSyncManager{"ethercat.unknown-sync-manager", kError,
    "Sync manager {0} is enabled, and the drive does not use it.",
    "Disable it."};
inline constexpr Kind<> kNothingAssigned{"ethercat.nothing-assigned", kWarning,
    "No PDO is assigned, so the drive has no process data.",
    "In PRE-OP, map 0x1600 and 0x1A00 and assign them in 0x1C12 and 0x1C13."};
inline constexpr Kind<> kWaitingForOutputs{"ethercat.waiting-for-outputs", kInfo,
    "OP was requested while no outputs were flowing, so the drive waits for them in SAFE-OP.",
    "Start the cyclic exchange first, and keep it going."};
inline constexpr Kind<Interval> kNoOutputs{"ethercat.no-outputs", kError,
    "No outputs came in the {0:time} after OP was requested.",
    "Exchange process data while you wait for OP."};
inline constexpr Kind<Interval> kProcessDataWatchdog{"ethercat.watchdog", kError,
    "No outputs came for {0:time}, which is the watchdog time, so the drive left OP.",
    "Keep the cyclic exchange going, and leave OP before you stop it. To recover, acknowledge the error and request OP."};
inline constexpr Kind<Interval> kWatchdogDuringSdo{"ethercat.watchdog-during-sdo", kError,
    "No outputs came for {0:time} while the master was busy with SDOs, so the drive left OP.",
    "Exchange process data in a task of its own, or do SDO work in PRE-OP."};
inline constexpr Kind<> kWatchdogOff{"ethercat.watchdog-off", kWarning,
    "The process data watchdog is off, so the drive will run on if its master stops.",
    "Give register 0x0420 a time, and set bit 6 of sync manager 2's control byte."};
inline constexpr Kind<> kOutputsIgnored{"ethercat.outputs-ignored", kWarning,
    "Outputs keep coming in SAFE-OP, where the drive ignores them.",
    "Request OP."};
inline constexpr Kind<Whole> kInputsNotRead{"ethercat.inputs-not-read", kWarning,
    "The outputs were written {0} times, and the inputs not read once.",
    "Map the inputs with an FMMU, and read all of their bytes in each cycle."};
inline constexpr Kind<Whole> kNotOperational{"ethercat.not-operational", kWarning,
    "The drive is in {0:esm}, so it goes to Switch on disabled and stays there.",
    "Bring it to OP, then enable it."};

// Distributed clocks.
inline constexpr Kind<> kFreeRunRefused{"dc.free-run-refused", kError,
    "SYNC0 is not active, and this drive runs on nothing else.",
    "Configure distributed clocks, and activate SYNC0 (AssignActivate 0x0300) with your cycle time."};
inline constexpr Kind<> kSync0Late{"dc.started-late", kInfo,
    "SYNC0 was activated after SAFE-OP, which is when a drive chooses what to run on.",
    "Activate it in PRE-OP: many drives do not look again."};
inline constexpr Kind<Whole> kSyncActivation{"dc.wrong-activation", kError,
    "Register 0x0981 is {0:byte}, which gives no SYNC0.",
    "Write 0x03 (AssignActivate 0x0300)."};
inline constexpr Kind<Interval, Interval, Interval> kSyncCycleTime{"dc.wrong-cycle-time", kError,
    "The drive cannot run with a SYNC0 cycle of {0:time}.",
    "Write {1:time} to {2:time} to register 0x09A0, in nanoseconds."};
inline constexpr Kind<Interval> kNoSyncPulse{"dc.no-pulse", kError,
    "Process data came for {0:time} in OP with no SYNC0.",
    "Leave SYNC0 active, and check its start time against the drive's system time."};
inline constexpr Kind<Interval> kCycleSlipped{"timing.cycle-slipped", kInfo,
    "A SYNC0 cycle of {0:time} got no outputs, or got them twice. A real drive trips if that repeats. The twin forgives it, since a busy machine can be the cause; if the rate is wrong, dc.cycle-mismatch says so.",
    "Send one frame in each cycle, half a cycle from the pulse. --strict-timing trips on it, and on the real clock --clock bus takes the jitter away."};
inline constexpr Kind<Interval> kCyclesSlipping{"dc.cycles-slipping", kError,
    "SYNC0 cycles of {0:time} got no outputs, or got them twice, several times in a row.",
    "Send one frame in each cycle, half a cycle from the pulse."};
inline constexpr Kind<Interval, Interval> kCycleMismatch{"dc.cycle-mismatch", kWarning,
    "Outputs come every {0:time} on average, and SYNC0 every {1:time}, so set-points are lost or late.",
    "Give SYNC0 the master's cycle, and wait for deadlines rather than for delays."};

// Mailbox.
inline constexpr Kind<Whole> kMailboxProtocol{"mailbox.wrong-protocol", kError,
    "Mailbox protocol {0} got an error reply.",
    "Use CoE (3) if the device has it: it serves nothing else."};
inline constexpr Kind<Whole> kMailboxNotSimulated{"mailbox.not-simulated", kInfo,
    "Mailbox protocol {0}, which the device's file declares, is not simulated and got an error reply.",
    "Try AoE (1), EoE (2), FoE (4), SoE (5) and VoE (15) on the real device."};
inline constexpr Kind<Whole, Whole> kMailboxLength{"mailbox.wrong-length", kError,
    "A mailbox message of {0} bytes got an error reply.",
    "An SDO request has 10 to {1} bytes after the mailbox header."};
inline constexpr Kind<> kMailboxDuplicate{"mailbox.duplicate", kInfo,
    "A request had the same counter as the one before, and was dropped as a repetition.",
    "Count 1 to 7, or always send 0."};
inline constexpr Kind<Whole> kCoeService{"mailbox.unknown-service", kError,
    "CoE service {0} got an error reply.",
    "Send SDO requests (2), and PDOs as process data."};
inline constexpr Kind<Object> kNoCompleteAccess{"sdo.no-complete-access", kError,
    "This drive has no complete access, which {0:object} was to use.",
    "Access one sub-index at a time."};
inline constexpr Kind<Object> kCompleteAccessShape{"sdo.complete-access-shape", kError,
    "Complete access cannot start at {0:object}.",
    "Start at sub-index 0 or 1 of an array or record."};
inline constexpr Kind<> kNoSdoInformation{"sdo.no-information", kInfo,
    "This drive has no SDO Information, so the request got an error reply.",
    "Take the dictionary from its ESI file."};
inline constexpr Kind<Object, Whole> kPdoNeedsPreOperational{"pdo.needs-pre-op", kError,
    "{0:object} cannot change in {1:esm}.",
    "Assign and map PDOs in PRE-OP."};
inline constexpr Kind<Object, Whole> kNoSuchPdo{"pdo.no-such-pdo", kError,
    "{0:object} assigns {1:word}, which is none of the drive's PDOs for this direction.",
    "Write the indices of its mapping objects before their count."};
inline constexpr Kind<Whole, Whole> kPdosExcluded{"pdo.excluded", kError,
    "The PDOs {0:word} and {1:word} exclude each other.",
    "Assign only one of them."};
inline constexpr Kind<Object, Whole> kNeedsPreOperational{"parameter.needs-pre-op", kError,
    "{0:object} cannot be written in {1:esm}.",
    "Write it in PRE-OP."};
inline constexpr Kind<Object, Whole, Whole> kTransferTooLong{"sdo.transfer-too-long", kError,
    "{1} bytes were announced for {0:object}, which is more than the {2} that this drive takes at once.",
    "Send no more than the object holds."};
// clang-format on

inline constexpr auto kOfEthercat =
    wordings(kStateSkipped, kStateUnknown, kNoBootstrap, kErrorNotAcknowledged, kMailboxSetup, kProcessDataLength,
             kProcessDataSetup, kUnknownSyncManager, kNothingAssigned, kWaitingForOutputs, kNoOutputs,
             kProcessDataWatchdog, kWatchdogDuringSdo, kWatchdogOff, kOutputsIgnored, kInputsNotRead, kNotOperational,
             kFreeRunRefused, kSync0Late, kSyncActivation, kSyncCycleTime, kNoSyncPulse, kCycleSlipped, kCyclesSlipping,
             kCycleMismatch, kMailboxProtocol, kMailboxLength, kMailboxDuplicate, kCoeService, kNoCompleteAccess,
             kCompleteAccessShape, kNoSdoInformation, kPdoNeedsPreOperational, kNoSuchPdo, kPdosExcluded,
             kNeedsPreOperational, kBootstrapNotSimulated, kBootstrapNeedsInit, kMailboxNotSimulated, kTransferTooLong);

}  // namespace drivetwin::finding
