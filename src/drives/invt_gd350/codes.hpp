#pragma once

#include <cstdint>

#include "core/parameter.hpp"

namespace drivetwin::invt {

// Function code Pgg.nn lies at `at(gg, nn)`, which is also its address on the buses.
inline constexpr std::uint16_t kLastGroup = 99;

constexpr bool is_function_code(Address address) { return index_of(address) <= kLastGroup && sub_of(address) < 100; }

/// The cards' manual lists few of the drive's codes. Its groups end in the twenties, and those of special versions
/// begin at P90. P99 is the factory's, which the drive's manual says that no master can read or write.
constexpr bool may_be_function_code(Address address) {
  const std::uint16_t group = index_of(address);
  return is_function_code(address) && (group < 30 || (group >= 90 && group < kLastGroup));
}

inline constexpr Address kControlMode = at(0, 0);
inline constexpr Address kCommandChannel = at(0, 1);
inline constexpr Address kCommandBus = at(0, 2);
inline constexpr Address kMaxFrequency = at(0, 3);
inline constexpr Address kUpperLimit = at(0, 4);
inline constexpr Address kLowerLimit = at(0, 5);
inline constexpr Address kFrequencySourceA = at(0, 6);
inline constexpr Address kFrequencySourceB = at(0, 7);
inline constexpr Address kSourceCombination = at(0, 9);
inline constexpr Address kKeypadFrequency = at(0, 10);
inline constexpr Address kAccelerationTime = at(0, 11);
inline constexpr Address kDecelerationTime = at(0, 12);
inline constexpr Address kRestore = at(0, 18);
inline constexpr Address kTorqueSource = at(3, 11);
inline constexpr Address kKeypadTorque = at(3, 12);
inline constexpr Address kForwardLimitSource = at(3, 14);
inline constexpr Address kReverseLimitSource = at(3, 15);
inline constexpr Address kKeypadForwardLimit = at(3, 16);
inline constexpr Address kKeypadReverseLimit = at(3, 17);
inline constexpr Address kMotoringLimitSource = at(3, 18);
inline constexpr Address kBrakingLimitSource = at(3, 19);
inline constexpr Address kKeypadMotoringLimit = at(3, 20);
inline constexpr Address kKeypadBrakingLimit = at(3, 21);
inline constexpr Address kCurve = at(4, 0);
inline constexpr Address kVoltageSource = at(4, 27);
inline constexpr Address kKeypadVoltage = at(4, 28);
inline constexpr Address kFirstInputFunction = at(5, 1);
inline constexpr std::uint32_t kInputFunctions = 6;
inline constexpr Address kFirstOutputFunction = at(6, 1);
inline constexpr std::uint32_t kOutputFunctions = 4;
inline constexpr Address kAnalogOutputFunction = at(6, 14);
inline constexpr Address kPulseOutputFunction = at(6, 16);
inline constexpr Address kPassword = at(7, 0);
inline constexpr Address kLinearSpeedFactor = at(7, 10);
inline constexpr Address kEnergyHigh = at(7, 15);
inline constexpr Address kEnergyLow = at(7, 16);
inline constexpr Address kPresentFault = at(7, 27);
inline constexpr Address kOldestFault = at(7, 32);
inline constexpr Address kJogFrequency = at(8, 6);
inline constexpr Address kJogAccelerationTime = at(8, 7);
inline constexpr Address kJogDecelerationTime = at(8, 8);
inline constexpr Address kMotorChangeover = at(8, 31);
inline constexpr Address kPidReferenceSource = at(9, 0);
inline constexpr Address kKeypadPidReference = at(9, 1);
inline constexpr Address kPidFeedbackSource = at(9, 2);
inline constexpr Address kPidGain = at(9, 4);
inline constexpr Address kPidIntegralTime = at(9, 5);
inline constexpr Address kPreAlarmLevel = at(11, 9);
inline constexpr Address kPreAlarmTime = at(11, 10);
inline constexpr Address kModbusStation = at(14, 0);
inline constexpr Address kModbusBaudRate = at(14, 1);
inline constexpr Address kModbusFormat = at(14, 2);
inline constexpr Address kModbusReplyDelay = at(14, 3);
inline constexpr Address kModbusTimeout = at(14, 4);
inline constexpr Address kModbusTimeoutReaction = at(14, 5);
inline constexpr Address kFirstReceivedCode = at(14, 49);
inline constexpr Address kFirstSentCode = at(14, 60);
inline constexpr Address kModuleAddress = at(15, 1);
inline constexpr Address kFirstSetpointSelector = at(15, 2);
inline constexpr Address kFirstActualSelector = at(15, 13);
inline constexpr Address kDpTimeout = at(15, 25);
inline constexpr Address kCanTimeout = at(15, 26);
inline constexpr Address kCanBitrate = at(15, 27);
inline constexpr Address kFirstIdentificationTime = at(16, 24);
inline constexpr Address kFirstSlotTimeout = at(16, 27);
inline constexpr std::uint16_t kMonitorGroup = 17;
inline constexpr Address kFirstCardType = at(19, 0);
inline constexpr std::uint32_t kSlots = 3;

/// The groups of the two motors' data, and the codes in each.
inline constexpr std::array<std::uint16_t, 2> kMotorGroups{2, 12};
enum MotorCode : std::uint8_t { kMotorType, kRatedPower, kRatedFrequency, kRatedSpeed, kRatedVoltage, kRatedCurrent };

/// PZD2 to PZD12.
inline constexpr std::uint32_t kDataWords = 11;

// Appendix A. The first three words each way are the parameter channel's.
inline constexpr std::uint16_t kSentWords = 0x2000;
inline constexpr Address kStatusWordObject = at(0x2001);
inline constexpr std::uint16_t kReceivedWords = 0x2100;
inline constexpr Address kControlWordObject = at(0x2101);
inline constexpr std::uint32_t kChannelWords = 3;

// What is no function code of the real drive.
inline constexpr Address kCardSlot = at(0xF000, 1);
inline constexpr Address kIdentNumber = at(0xF000, 2);
inline constexpr Address kAnyUserData = at(0xF000, 3);
inline constexpr Address kGivenAddress = at(0xF002, 2);
inline constexpr Address kGivenStation = at(0xF003, 1);

}  // namespace drivetwin::invt
