#pragma once

#include <cstdint>
#include <string_view>

namespace drivetwin {

/// What a drive does about an alarm, from the mildest to the harshest.
enum class Reaction : std::uint8_t {
  kNone,
  kLog,
  kWarn,
  kRampStop,     ///< Brakes along the quick-stop ramp, then switches off.
  kCurrentStop,  ///< Brakes at the current limit, then switches off.
  kPowerOff,     ///< Switches off at once: the motor coasts.
};

constexpr bool stops_drive(Reaction reaction) { return reaction >= Reaction::kRampStop; }

/// How a master gets a drive out of a fault.
enum class Recovery : std::uint8_t { kBit7, kPowerCycle, kBit13, kCommand7, kResetSignal };

/// One row of a drive's alarm table.
struct Alarm {
  std::string_view code;     ///< As the manual spells it.
  std::uint16_t error_code;  ///< CiA 301 emergency code; 0 where the manual gives none.
  Reaction mildest;          ///< No setting gives a milder reaction.
  std::string_view text;
  std::string_view remedy;
};

}  // namespace drivetwin
