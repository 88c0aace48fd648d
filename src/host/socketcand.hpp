#pragma once

#include <cstdint>

#include "host/can_dialect.hpp"

namespace drivetwin::host {

/// The raw mode of socketcand. Any bus name opens the one bus behind the port.
class Socketcand final : public CanDialect {
 public:
  std::string_view greeting() const override { return "< hi >"; }
  void feed(std::string_view bytes, const Events& events) override;
  bool listening() const override { return raw_; }
  /// python-can compares the last answer of the handshake with one whole read, so nothing may follow it closely.
  Duration settling_time() const override { return std::chrono::milliseconds(100); }
  void encode(const can::Frame& frame, Duration unix_time, std::string& out) const override;

 private:
  /// Returns why the message is wrong, or nothing.
  std::string_view handle(const Events& events);

  std::string message_;
  bool inside_ = false;
  bool open_ = false;
  bool raw_ = false;
};

}  // namespace drivetwin::host
