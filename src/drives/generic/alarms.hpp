#pragma once

#include "bus/cia301/error_log.hpp"
#include "core/alarm.hpp"

namespace drivetwin::generic {

enum AlarmRow : std::uint8_t {
  kOvercurrent,
  kOvervoltage,
  kUndervoltage,
  kMotorOverheated,
  kDriveOverheated,
  kEncoderFault,
  kConnectionLost,
  kHeartbeatFailed,
  kFollowingError,
  kSyncFailed,
};

/// With the error codes of CiA 301 and CiA 402.
// clang-format off
inline constexpr auto kAlarms = std::to_array<Alarm>({
    {"0x2310", 0x2310, Reaction::kPowerOff, "Overcurrent", "Check the motor's wiring."},
    {"0x3210", 0x3210, Reaction::kPowerOff, "DC link overvoltage", "Brake more gently, or set the input braking_resistor."},
    {"0x3220", 0x3220, Reaction::kPowerOff, "DC link undervoltage", "Set the input mains."},
    {"0x4210", 0x4210, Reaction::kRampStop, "Motor overtemperature", "Lower the load, and let the motor cool."},
    {"0x4310", 0x4310, Reaction::kRampStop, "Drive overtemperature", "Lower the load or the ambient temperature."},
    {"0x7300", 0x7300, Reaction::kPowerOff, "Encoder fault", "Check the encoder's cable."},
    {"0x8100", 0x8100, Reaction::kRampStop, "Connection lost", "Disable the drive before you stop the bus, or choose another reaction in 0x6007."},
    {"0x8130", 0x8130, Reaction::kRampStop, "Life guard or heartbeat error", "Keep the heartbeat or the guarding going, or choose another reaction in 0x6007."},
    {"0x8611", 0x8611, Reaction::kRampStop, "Following error", "Look for a jam, soften the motion, check the units, or widen 0x6065."},
    {"0x8700", 0x8700, Reaction::kRampStop, "Synchronisation lost", "Keep the SYNC going, on its grid, while a cyclic mode is enabled."},
});
// clang-format on

/// The bits of the error register that go with an error code.
constexpr std::uint8_t error_classes_of(std::uint16_t error_code) {
  const auto group = static_cast<unsigned>(error_code >> 12);
  const std::uint32_t own =
      group >= 2 && group <= 4 ? 1U << (group - 1) : bit_if(error_code >= 0x8100 && error_code < 0x8300, 4);
  return static_cast<std::uint8_t>(cia301::kGenericError | own);
}

}  // namespace drivetwin::generic
