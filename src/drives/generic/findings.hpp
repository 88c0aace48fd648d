#pragma once

#include "core/finding_kind.hpp"

namespace drivetwin::finding {

// clang-format off
inline constexpr Kind<Object, Whole> kStandIn{"generic.stand-in", kInfo,
    "{0:object} is 0, as in the file, so the twin takes {1}. The real drive may have another default, or not move.",
    "Write a value."};
inline constexpr Kind<Object> kRunsOnWithoutMaster{"generic.runs-on", kWarning,
    "The master is gone, but {0:object} is 0, so the motor runs on.",
    "Write 1, 2 or 3 there to have it stop."};
inline constexpr Kind<Object, Whole> kStopsWithoutMaster{"generic.stops", kWarning,
    "The master is gone, so by {0:object} the drive obeys {1:command}.",
    "Enable it again when the bus is back."};
inline constexpr Kind<Object> kStoreRunning{"store.running", kError,
    "{0:object} cannot be written while the last save or restore is running.",
    "Wait for its answer."};
inline constexpr Kind<> kStoredSetDamaged{"store.damaged", kWarning,
    "The saved set is damaged, so the device starts with the file's defaults.",
    "Set the parameters again and save."};
inline constexpr Kind<Real> kUnitLeftToFile{"file.unit-left-to-file", kInfo,
    "velocity_units_per_rps is set and position_units_per_rev is not, so a revolution has {0:real} position units.",
    "If the master counts otherwise, set that too."};
// clang-format on

inline constexpr auto kOfDescribedDevices =
    wordings(kStandIn, kRunsOnWithoutMaster, kStopsWithoutMaster, kStoreRunning, kStoredSetDamaged, kUnitLeftToFile);

}  // namespace drivetwin::finding
