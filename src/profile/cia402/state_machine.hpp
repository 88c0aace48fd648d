#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/bytes.hpp"

/// The drive profile CiA 402, on a dictionary and an axis. It knows no bus.
namespace drivetwin::cia402 {

enum class State : std::uint8_t {
  kSwitchOnDisabled,
  kReadyToSwitchOn,
  kSwitchedOn,
  kOperationEnabled,
  kQuickStopActive,
  kFaultReactionActive,
  kFault,
};

/// Switch on is also Disable operation.
enum class Command : std::uint8_t { kDisableVoltage, kQuickStop, kShutdown, kSwitchOn, kEnableOperation };

struct Controlword {
  std::uint16_t bits = 0;

  constexpr Command command() const {
    if (!has_bit(bits, 1)) return Command::kDisableVoltage;
    if (!has_bit(bits, 2)) return Command::kQuickStop;
    if (!has_bit(bits, 0)) return Command::kShutdown;
    return has_bit(bits, 3) ? Command::kEnableOperation : Command::kSwitchOn;
  }
  /// New set-point, start homing or enable interpolation.
  constexpr bool start() const { return has_bit(bits, 4); }
  constexpr bool change_at_once() const { return has_bit(bits, 5); }
  constexpr bool relative() const { return has_bit(bits, 6); }
  constexpr bool fault_reset() const { return has_bit(bits, 7); }
  constexpr bool halt() const { return has_bit(bits, 8); }
};

enum StatusBit : std::uint8_t {
  kVoltageEnabled = 4,
  kWarning = 7,
  kRemote = 9,
  kTargetReached = 10,
  kInternalLimit = 11,
  kAcknowledge = 12,  ///< Also speed zero, homing attained and interpolation active.
  kModeError = 13,    ///< Following error or homing error.
};

constexpr bool is_powered(State state) { return state >= State::kSwitchedOn && state <= State::kFaultReactionActive; }
constexpr bool is_faulted(State state) { return state >= State::kFaultReactionActive; }

constexpr std::string_view name_of(State state) {
  constexpr std::array<std::string_view, 7> kNames{
      "Switch on disabled", "Ready to switch on",    "Switched on", "Operation enabled",
      "Quick stop active",  "Fault reaction active", "Fault"};
  return kNames[static_cast<std::size_t>(state)];
}

/// Bits 0 to 3, 5 and 6 of the statusword.
constexpr std::uint16_t status_pattern(State state) {
  switch (state) {
    case State::kSwitchOnDisabled: return 0x40;
    case State::kReadyToSwitchOn: return 0x21;
    case State::kSwitchedOn: return 0x23;
    case State::kOperationEnabled: return 0x27;
    case State::kQuickStopActive: return 0x07;
    case State::kFaultReactionActive: return 0x0F;
    case State::kFault: return 0x08;
  }
  return 0;
}

/// Where a command leads, with the standard's transition numbers. Empty if it leads nowhere.
constexpr std::optional<State> transition(State from, Command command) {
  using enum State;
  using enum Command;
  struct Row {
    State from;
    Command command;
    State to;
  };
  constexpr std::array<Row, 14> kRows{{
      {kSwitchOnDisabled, kShutdown, kReadyToSwitchOn},         // 2
      {kReadyToSwitchOn, kSwitchOn, kSwitchedOn},               // 3
      {kReadyToSwitchOn, kEnableOperation, kOperationEnabled},  // 3 and 4
      {kSwitchedOn, kEnableOperation, kOperationEnabled},       // 4
      {kOperationEnabled, kSwitchOn, kSwitchedOn},              // 5
      {kSwitchedOn, kShutdown, kReadyToSwitchOn},               // 6
      {kReadyToSwitchOn, kQuickStop, kSwitchOnDisabled},        // 7
      {kReadyToSwitchOn, kDisableVoltage, kSwitchOnDisabled},   // 7
      {kOperationEnabled, kShutdown, kReadyToSwitchOn},         // 8
      {kOperationEnabled, kDisableVoltage, kSwitchOnDisabled},  // 9
      {kSwitchedOn, kQuickStop, kSwitchOnDisabled},             // 10
      {kSwitchedOn, kDisableVoltage, kSwitchOnDisabled},        // 10
      {kOperationEnabled, kQuickStop, kQuickStopActive},        // 11
      {kQuickStopActive, kDisableVoltage, kSwitchOnDisabled},   // 12
  }};
  for (const Row& row : kRows) {
    if (row.from == from && row.command == command) return row.to;
  }
  return std::nullopt;
}

}  // namespace drivetwin::cia402
