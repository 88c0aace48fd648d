#pragma once

#include <span>

#include "app/finding_catalog.hpp"

/// What the headers in `app/wording` had in version 0.1. Each of those is installed as an include of this one.
namespace drivetwin::app::wording {

using enum FindingId;
using enum Severity;

inline std::span<const Wording> between(FindingId first, FindingId last) {
  return {&wording_of(first), &wording_of(last) + 1};
}

inline const auto kOfParameters = between(kNoObject, kRequestFailed);
inline const auto kOfCanopen = between(kNoSuchNode, kTooManyPdos);
inline const auto kOfMotion = between(kShutdownFirst, kLimitIsZero);
inline const auto kOfEthercat = between(kFrameInvalid, kNeedsPreOperational);
inline const auto kOfDrives = between(kFestoCanSwitchedOff, kVmmoreLimitIgnored);
inline const auto kOfProfibus = between(kDpNoise, kDpOutputsCleared);
inline const auto kOfProfidrive = between(kProfidriveNoControl, kProfidriveHomingAborted);
inline const auto kOfInverters = between(kInverterAtLimit, kInvtFixedTpdo);
inline const auto kOfProfinet = between(kPnIpFragment, kPnAlarmNotAcknowledged);
inline const auto kOfYaskawa = between(kYaskawaOnlyInS1, kYaskawaRunsOut);
inline const auto kOfDescribedDevices = between(kStandIn, kStoredSetDamaged);
inline const auto kOfModbus = between(kModbusNoise, kModbusHalfValue);
inline const auto kOfVmmoreModes = between(kVmmoreNoStation, kPlcModbusRefused);

}  // namespace drivetwin::app::wording
