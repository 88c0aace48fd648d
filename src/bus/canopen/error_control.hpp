#pragma once

#include "bus/canopen/context.hpp"

namespace drivetwin::canopen {

/// Boot-up, heartbeat producer, node guarding and life guarding.
class ErrorControl {
 public:
  explicit ErrorControl(Context& context);

  /// Sends the boot-up message, which counts as the first heartbeat.
  void boot();
  void on_guard_request();
  void on_written(Address address);

  void advance();
  Time deadline() const;

 private:
  void send(std::uint8_t state);
  void schedule_heartbeat();
  Duration life_time() const { return std::chrono::milliseconds(guard_time_ms_ * life_time_factor_); }

  Context& context_;
  const std::int64_t& heartbeat_ms_;
  const std::int64_t& guard_time_ms_;
  const std::int64_t& life_time_factor_;
  Time next_heartbeat_ = kNever;
  Watchdog life_guard_;
  bool toggle_ = false;
};

}  // namespace drivetwin::canopen
