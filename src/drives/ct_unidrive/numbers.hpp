#pragma once

#include <cstdint>

#include "core/parameter.hpp"

namespace drivetwin::ct {

enum class Variant : std::uint8_t { kSp, kSk, kSx };
/// The values of 11.31.
enum class Mode : std::uint8_t { kOpenLoop = 1, kClosedLoop, kServo };

// Parameter m.pp lies at `at(m, pp)`. The table has the module in menu 15, whichever slot it is in.
inline constexpr std::uint16_t kModuleMenu = 15;
inline constexpr std::uint16_t kLocalMenu = 60;
inline constexpr std::uint16_t kVirtualMenu = 61;
/// The lowest SM-Applications module has the menus from here on. In the table, those of a second are this much higher.
inline constexpr std::uint16_t kFirstRegisterMenu = 70;
inline constexpr std::uint16_t kSecondModuleOffset = 90;
inline constexpr std::uint16_t kRegisterMenus = 6;
inline constexpr std::uint16_t kLastMenu = 199;

/// The module's guide lists its own menus whole, but none of the drive's. As far as known, those end before these.
inline constexpr std::uint16_t kDriveMenus = 23;
inline constexpr std::uint8_t kNumbersInMenu = 90;

constexpr bool may_be_of_drive(Address address) {
  return index_of(address) < kDriveMenus && index_of(address) != kModuleMenu && sub_of(address) < kNumbersInMenu;
}

inline constexpr Address kFunctionCode = at(0, 0);
inline constexpr Address kSelectedReference = at(1, 1);
inline constexpr Address kPreRampReference = at(1, 3);
inline constexpr Address kJogReference = at(1, 5);
inline constexpr Address kMaxClamp = at(1, 6);
inline constexpr Address kMinClamp = at(1, 7);
inline constexpr Address kNegativeMinClamp = at(1, 8);
inline constexpr Address kBipolar = at(1, 10);
inline constexpr Address kReferenceSelector = at(1, 14);
inline constexpr Address kPresetSelector = at(1, 15);
inline constexpr Address kKeypadReference = at(1, 17);
inline constexpr Address kPrecisionReference = at(1, 18);
inline constexpr Address kFirstPreset = at(1, 21);
inline constexpr Address kLastPreset = at(1, 28);
inline constexpr Address kAnalogReference1 = at(1, 36);
inline constexpr Address kAnalogReference2 = at(1, 37);
inline constexpr Address kPresetsSelected = at(1, 42);
inline constexpr Address kReferenceInUse = at(1, 49);
inline constexpr Address kPostRampReference = at(2, 1);
inline constexpr Address kRampEnable = at(2, 2);
inline constexpr Address kRampHold = at(2, 3);
inline constexpr Address kAcceleration = at(2, 11);
inline constexpr Address kJogAcceleration = at(2, 19);
inline constexpr Address kDeceleration = at(2, 21);
inline constexpr Address kJogDeceleration = at(2, 29);
inline constexpr Address kSpeedFeedback = at(3, 2);
inline constexpr Address kZeroSpeedThreshold = at(3, 5);
inline constexpr Address kAtSpeedLower = at(3, 6);
inline constexpr Address kAtSpeedUpper = at(3, 7);
inline constexpr Address kAtSpeedAbsolute = at(3, 9);
inline constexpr Address kCurrentMagnitude = at(4, 1);
inline constexpr Address kActiveCurrent = at(4, 2);
inline constexpr Address kCurrentLimit = at(4, 7);
inline constexpr Address kOverloadAccumulator = at(4, 19);
inline constexpr Address kPercentageLoad = at(4, 20);
inline constexpr Address kOutputFrequency = at(5, 1);
inline constexpr Address kOutputVoltage = at(5, 2);
inline constexpr Address kOutputPower = at(5, 3);
inline constexpr Address kDcLinkVoltage = at(5, 5);
inline constexpr Address kRatedFrequency = at(5, 6);
inline constexpr Address kRatedCurrent = at(5, 7);
inline constexpr Address kRatedVoltage = at(5, 9);
inline constexpr Address kStopMode = at(6, 1);
inline constexpr Address kMainsLossMode = at(6, 3);
inline constexpr Address kStartStopLogic = at(6, 4);
inline constexpr Address kInjectionLevel = at(6, 6);
inline constexpr Address kInjectionTime = at(6, 7);
inline constexpr Address kHoldZeroSpeed = at(6, 8);
inline constexpr Address kDriveEnable = at(6, 15);
inline constexpr Address kControlWord = at(6, 42);
inline constexpr Address kControlWordEnable = at(6, 43);
inline constexpr Address kFirstStatusBit = at(10, 1);
inline constexpr Address kLastStatusBit = at(10, 15);
inline constexpr Address kOverloadAlarm = at(10, 17);
inline constexpr Address kDriveWarning = at(10, 19);
inline constexpr Address kNewestTrip = at(10, 20);
inline constexpr Address kOldestTrip = at(10, 29);
inline constexpr Address kBrakingTime = at(10, 30);
inline constexpr Address kBrakingPeriod = at(10, 31);
inline constexpr Address kUserTrip = at(10, 38);
inline constexpr Address kBrakingAccumulator = at(10, 39);
inline constexpr Address kStatusWord = at(10, 40);
inline constexpr Address kDriveMode = at(11, 31);
inline constexpr Address kPidOutput = at(14, 1);
inline constexpr Address kPidEnable = at(14, 8);
inline constexpr Address kPidGain = at(14, 10);
inline constexpr Address kPidIntegralGain = at(14, 11);
inline constexpr Address kPidMainReference = at(14, 20);
inline constexpr Address kPidReference = at(14, 21);
inline constexpr Address kPidFeedback = at(14, 22);

inline constexpr Address kNodeAddress = at(15, 3);
inline constexpr Address kBaudRate = at(15, 4);
inline constexpr Address kDataFormat = at(15, 5);
inline constexpr Address kOperatingStatus = at(15, 6);
inline constexpr Address kLossTimeout = at(15, 7);
inline constexpr Address kLittleEndian = at(15, 8);
inline constexpr Address kDirectMapping = at(15, 9);
inline constexpr Address kFirstInEntry = at(15, 10);
inline constexpr Address kFirstOutEntry = at(15, 20);
inline constexpr std::uint32_t kEntries = 10;
inline constexpr Address kDefaultFlash = at(15, 30);
inline constexpr Address kSaveToFlash = at(15, 31);
inline constexpr Address kReinitialise = at(15, 32);
inline constexpr Address kRestoreFromFlash = at(15, 33);
inline constexpr Address kCompression = at(15, 34);
inline constexpr Address kSerialNumber = at(15, 35);
inline constexpr Address kPpoType = at(15, 38);
inline constexpr Address kInWords = at(15, 39);
inline constexpr Address kOutWords = at(15, 40);
inline constexpr Address kCompatibility = at(15, 41);
inline constexpr Address kMappingStatus = at(15, 49);
inline constexpr Address kModuleError = at(15, 50);

inline constexpr Address kCoarsePosition = at(61, 20);
inline constexpr Address kFinePosition = at(61, 21);
inline constexpr Address kVirtualSerialNumber = at(61, 35);
/// For the lowest slot. Those for slots 1 to 3 follow.
inline constexpr Address kEventTrigger = at(61, 40);
inline constexpr Address kFirstEventReason = at(90, 12);

// What is no parameter of the real drive.
inline constexpr Address kSlot = at(0xF000, 1);
/// Those for slots 2 and 3 follow.
inline constexpr Address kApplicationsInSlot1 = at(0xF000, 2);
/// Those for the two values of 15.41 follow.
inline constexpr Address kIdentNumber = at(0xF000, 5);
inline constexpr Address kAnyUserData = at(0xF000, 8);
inline constexpr Address kSavedSlot = at(0xF002, 1);
inline constexpr Address kGivenAddress = at(0xF002, 2);
/// The module's flash has a cell for each parameter of its menu. Cell 0 says whether they are valid.
inline constexpr std::uint16_t kFlashIndex = 0xF015;

/// The bits of 6.42, after section 9.2.
enum ControlBit : std::uint8_t {
  kEnable,
  kRunForward,
  kJogForward,
  kRunReverse,
  kReverse,
  kRun,
  kNotStop,
  kAuto,
  kRemote,
  kJogReverse,
  kTripBit = 12,
  kResetBit,
  kWatchdogBit,
};

/// The parameter that `address` stands for, in any slot.
constexpr Address resolve_alias(Variant variant, Address address) {
  if (address == at(kVirtualMenu, 1) || (sub_of(address) == 0 && index_of(address) < kFirstRegisterMenu))
    return kFunctionCode;
  if (variant == Variant::kSp && address == at(0, 48)) return kDriveMode;
  if (variant == Variant::kSk && address == at(0, 52)) return kNodeAddress;
  if (variant == Variant::kSk && address == at(0, 53)) return kBaudRate;
  return variant == Variant::kSk && address == at(0, 54) ? kOperatingStatus : address;
}

}  // namespace drivetwin::ct
