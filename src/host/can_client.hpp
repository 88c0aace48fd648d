#pragma once

#include <memory>
#include <string>

#include "host/can_dialect.hpp"
#include "host/can_hub.hpp"

namespace drivetwin::host {

/// One client of a CAN bus on a byte stream. If it does not read, it loses frames and holds nobody up.
class CanClient final : public CanTap {
 public:
  /// The most text that waits for a slow client, beside what the kernel holds.
  static constexpr std::size_t kBacklogBytes = std::size_t{1} << 20;

  /// `on_closed` may not destroy the client at once. `label` names it in the log.
  CanClient(EventLoop& loop, CanHub& hub, Descriptor descriptor, std::unique_ptr<CanDialect> dialect, std::string label,
            Task on_closed);
  ~CanClient() override { hub_.detach(*this); }

  void deliver(const can::Frame& frame, Duration unix_time) override;
  void flush() override;

 private:
  void on_data(std::string_view bytes);
  void on_frame(const can::Frame& frame);
  void on_reply(std::string_view text);
  void on_error(std::string_view message, std::string_view reason);
  void release_held();

  EventLoop& loop_;
  CanHub& hub_;
  std::unique_ptr<CanDialect> dialect_;
  std::string label_;
  CanDialect::Events events_;
  std::string output_;
  std::string held_;  ///< Frames that wait for the client to settle.
  bool settled_;
  bool blocked_ = false;
  bool told_of_loss_ = false;
  int errors_told_ = 0;
  std::unique_ptr<Timer> settling_timer_;
  std::unique_ptr<Channel> channel_;
};

}  // namespace drivetwin::host
