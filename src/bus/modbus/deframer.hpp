#pragma once

#include "bus/modbus/frame.hpp"
#include "core/interface.hpp"
#include "core/time.hpp"

namespace drivetwin::modbus {

/// Cuts the bytes of a serial line into requests, RTU or ASCII. A pty and a USB adapter keep no gaps, so a request ends
/// where its function says. A pause only ends what cannot be ended so.
class Deframer {
 public:
  class Listener : public Interface {
   public:
    virtual void on_message(const Message& message, Bytes frame) = 0;
    virtual void on_noise(Bytes bytes) = 0;
    /// A sound request in RTU, and the bytes that came with it.
    virtual void on_no_gap(Bytes bytes) { on_noise(bytes); }
  };

  explicit Deframer(Listener& listener) : listener_(listener) {}

  /// With `needs_gaps`, bytes that come together had no gap between them, and so are one frame of RTU.
  void receive(Bytes bytes, bool needs_gaps = false);
  /// How long the line must be silent for `on_pause`, or `kNever` if nothing waits for that.
  Duration patience(std::uint32_t baud) const;
  void on_pause();

 private:
  Bytes pending() const { return Bytes(buffer_).first(size_); }
  /// Passes on the frame that lies there, with what is before it as noise. Says whether there is one.
  bool take(std::size_t start, std::size_t size);
  /// Whether more follows the request in RTU that is pending.
  bool runs_on();
  void drop(std::size_t count);

  Listener& listener_;
  std::array<std::uint8_t, 2 * sizeof(FrameBuffer)> buffer_{};
  std::size_t size_ = 0;
  FrameBuffer scratch_{};
};

}  // namespace drivetwin::modbus
