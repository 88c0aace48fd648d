#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "core/bytes.hpp"
#include "core/interface.hpp"
#include "core/time.hpp"

namespace drivetwin::can {

inline constexpr std::uint32_t kMaxStandardId = 0x7FF;
inline constexpr std::uint32_t kMaxExtendedId = 0x1FFF'FFFF;
inline constexpr std::size_t kMaxData = 8;

struct Frame {
  std::uint32_t id = 0;
  std::uint8_t size = 0;  ///< For a remote frame, the size asked for.
  std::array<std::uint8_t, kMaxData> data{};
  bool remote = false;
  bool extended = false;
  std::uint16_t bitrate_kbit = 0;  ///< What the sender's adapter is set to; 0 if the link cannot tell.

  /// A data frame with no more than the first 8 of `bytes`.
  static constexpr Frame of(std::uint32_t id, Bytes bytes) {
    Frame frame{.id = id};
    frame.size = static_cast<std::uint8_t>(ByteWriter(frame.data).bytes(bytes).size());
    return frame;
  }

  constexpr Bytes payload() const { return Bytes(data).first(remote ? 0 : std::min<std::size_t>(size, kMaxData)); }
  constexpr bool operator==(const Frame&) const = default;
};

/// Where a device sends its frames. They reach others later, never from within the call.
class Port : public Interface {
 public:
  virtual void send(const Frame& frame) = 0;
};

/// The CAN side of a drive.
class Device : public Interface {
 public:
  /// The drive has been advanced to the time of the frame.
  virtual void receive(const Frame& frame) = 0;
  /// The length of the cycle that `frame` starts, if it is this device's SYNC.
  virtual std::optional<Duration> cycle_started_by(const Frame& frame) const = 0;
  virtual std::uint8_t node_id() const = 0;
};

}  // namespace drivetwin::can
