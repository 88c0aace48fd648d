#pragma once

#include <array>
#include <bit>
#include <deque>
#include <memory>
#include <string>

#include "host/can_hub.hpp"

namespace drivetwin::host {

/// A frame as the kernel lays it out, with the identifier in the byte order given. Captures use the layout too.
std::array<std::uint8_t, 16> to_socketcan(const can::Frame& frame, std::endian order);

/// A Linux CAN interface, real or virtual.
class SocketCan final : public CanTap {
 public:
  SocketCan(EventLoop& loop, CanHub& hub, std::string interface);
  ~SocketCan() override { hub_.detach(*this); }

  void deliver(const can::Frame& frame, Duration unix_time) override;
  void flush() override;

 private:
  void connect();
  void on_data(std::string_view bytes);
  void reconnect();

  EventLoop& loop_;
  CanHub& hub_;
  std::string interface_;
  std::deque<can::Frame> backlog_;
  bool told_of_loss_ = false;
  std::unique_ptr<Timer> retry_timer_;
  std::unique_ptr<Timer> reconnect_timer_;
  std::unique_ptr<Channel> channel_;
};

}  // namespace drivetwin::host
