#pragma once

#include <cstdint>

#include "core/dictionary.hpp"
#include "drives/festo_cmmp/wiring.hpp"
#include "motion/hardware.hpp"
#include "motion/homing.hpp"

namespace drivetwin::festo {

/// Sections 5.8, 5.12 and 5.14: what the digital and analog inputs mean.
class Inputs {
 public:
  Inputs(const Dictionary& dictionary, const motion::Sensors& sensors);

  /// The levels of all digital inputs, with the machine's switches on DIN6, DIN7 and DIN9.
  std::uint64_t levels() const;
  bool level(unsigned bit) const { return has_bit(levels(), bit); }
  /// The number that `count` inputs from `first` on spell in binary.
  std::uint32_t number(unsigned first, unsigned count) const {
    return static_cast<std::uint32_t>(levels() >> first) & ((1U << count) - 1);
  }

  motion::Switches switches() const;
  /// Object 0x60FD.
  std::uint32_t image() const;
  /// Less its offset.
  double analog_mv(std::size_t channel) const;

  /// The limit that one of the objects 0x2415 and 0x2416 sets, in its own unit; infinite for none.
  double limitation(std::int64_t source, std::int64_t value) const;

 private:
  const Dictionary& dictionary_;
  const motion::Sensors& sensors_;
  const std::int64_t& limit_polarity_;
  const std::int64_t& limits_swapped_;
  const std::int64_t& home_polarity_;
  const std::int64_t& home_on_din8_;
};

}  // namespace drivetwin::festo
