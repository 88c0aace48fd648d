#pragma once

#include <cstdint>

#include "host/can_dialect.hpp"

namespace drivetwin::host {

/// The serial-line protocol of Lawicel adapters.
class Slcan final : public CanDialect {
 public:
  void feed(std::string_view bytes, const Events& events) override;
  bool listening() const override { return open_; }
  void encode(const can::Frame& frame, Duration unix_time, std::string& out) const override;

 private:
  /// These return why the line is wrong, or nothing.
  std::string_view handle(const Events& events);
  std::string_view transmit(const Events& events) const;

  std::string line_;
  bool open_ = false;
  bool listen_only_ = false;
  std::uint16_t bitrate_kbit_ = 0;
};

}  // namespace drivetwin::host
