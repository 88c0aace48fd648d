#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "bus/canopen/can.hpp"

namespace drivetwin::host {

/// One client's side of a protocol that carries CAN frames as text. It does no I/O.
class CanDialect : public Interface {
 public:
  /// What a client's bytes lead to.
  struct Events {
    std::function<void(const can::Frame&)> on_frame;
    std::function<void(std::string_view)> reply;
    /// The message made no sense, for this reason.
    std::function<void(std::string_view message, std::string_view reason)> on_error;
  };

  /// No valid message is longer. The excess is dropped as it comes.
  static constexpr std::size_t kLongestMessage = 128;

  virtual std::string_view greeting() const { return {}; }
  virtual void feed(std::string_view bytes, const Events& events) = 0;
  /// Whether the client has asked for the bus's frames.
  virtual bool listening() const = 0;
  /// How long frames have to wait after the client begins to listen, unless it sends one first.
  virtual Duration settling_time() const { return {}; }
  virtual void encode(const can::Frame& frame, Duration unix_time, std::string& out) const = 0;
};

/// The identifier in 3 or 8 hexadecimal digits, and the data in two for each byte.
void append_id(const can::Frame& frame, std::string& out);
void append_data(const can::Frame& frame, std::string& out);

}  // namespace drivetwin::host
