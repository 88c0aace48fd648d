#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "bus/canopen/can.hpp"
#include "core/alarm.hpp"
#include "core/dictionary.hpp"
#include "core/parameter_sets.hpp"
#include "core/supervision.hpp"
#include "motion/hardware.hpp"

namespace drivetwin {

/// All that a drive is connected to. It outlives the drive.
struct Environment {
  motion::Hardware& hardware;
  NonVolatileMemory& memory;
  FindingSink& findings;
  const Supervision& supervision;
  can::Port& can_port;
  std::uint8_t address = 1;
  Commissioning commissioning;
};

/// A drive's firmware. It is passive: it is handed frames and the time, and hands back frames and a deadline.
class Drive : public Interface {
 public:
  struct Status {
    std::string_view state;
    bool enabled = false;
    double position_rev = 0;  ///< As the drive counts it.
    const Alarm* fault = nullptr;
  };

  /// Call it once, first. Returns the first commissioning value that the drive refused.
  virtual std::optional<Rejection> power_up(Time now) = 0;
  /// Does all that is due up to and including `now`.
  virtual void advance(Time now) = 0;
  /// When `advance` must next be called for frames to leave on time. A change of the inputs is seen in the next tick.
  virtual Time deadline() const = 0;

  virtual Dictionary& dictionary() = 0;
  /// Acts on what was written to the dictionary from outside a bus.
  virtual void commit() = 0;

  virtual Status status() const = 0;
  /// The value of one of the model's outputs.
  virtual std::int64_t output(std::size_t number) const = 0;
  virtual can::Device& can_device() = 0;
};

/// A named bit of `Terminals::digital`.
struct DigitalInput {
  std::string_view name;
  unsigned bit = 0;
  bool healthy = false;  ///< Its level on a drive that is wired to run.
  std::string_view purpose;
};

/// A product: what is the same for all its drives.
struct Model {
  std::string_view name;
  std::string_view vendor;
  std::string_view product;
  std::span<const Parameter> parameters;
  std::span<const Alarm> alarms;
  /// What an installer keys in before a master can work with the drive.
  std::span<const Assignment> preset;
  std::span<const std::int16_t> can_bitrates_kbit;

  std::span<const DigitalInput> digital_inputs;
  std::span<const std::string_view> analog_inputs;
  std::span<const std::string_view> outputs;
  /// The motor and the supply that suit the factory settings.
  motion::Nameplate motor;
  double dc_link_v = 0;

  /// The one allocation that a drive makes.
  std::unique_ptr<Drive> (*create)(const Environment& environment) = nullptr;
};

}  // namespace drivetwin
