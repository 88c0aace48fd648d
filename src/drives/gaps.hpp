#pragma once

#include <cstdint>

#include "core/finding.hpp"
#include "core/parameter.hpp"

namespace drivetwin {

struct Model;

/// What the real drive has, or may have, and its twin lacks. A master that asks for it is refused, but not blamed.
struct Gaps {
  /// Says whether the real drive may have a parameter at an address that the table lacks. Null if the table is whole.
  bool (*parameter)(Address address) = nullptr;
  /// Says whether the real drive may take a value that the table refuses.
  bool (*value)(Address address, std::int64_t value) = nullptr;
  /// Modes of CiA 402, as 0x6502 has them: the upper half stands for the vendor's, which have negative numbers.
  std::uint32_t modes = 0;
  /// The homing methods that CiA 402 leaves to the vendor, and that with a touch probe.
  bool homing_methods = false;
  /// A bit for each type of EtherCAT mailbox protocol.
  std::uint16_t mailbox_protocols = 0;
  bool bootstrap = false;
  /// The Modbus functions for files, queues and identification, and the diagnostics of a serial line.
  bool modbus_services = false;
};

/// What was meant by a master that sends a manual's hexadecimal number as a decimal one: 0x2000 for 2000.
constexpr std::int64_t digits_as_hexadecimal(std::int64_t number) {
  std::int64_t meant = 0;
  for (std::int64_t place = 1; number > 0; number /= 10, place *= 16) meant += number % 10 * place;
  return meant;
}

/// Says whether the model's table lacks `address` though the real drive may have it.
bool is_gap(const Model& model, Address address);

/// A bus or a profile knows only that the twin lacks something. Where that is one of the model's gaps, this returns the
/// finding that says so in place of the one that blames the master. Any other comes back as it is.
Finding own_up(const Model& model, const Finding& finding);

}  // namespace drivetwin
