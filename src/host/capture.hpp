#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "host/can_hub.hpp"

namespace drivetwin::host {

/// Records a CAN bus in a pcap file. The disk's thread does the writing.
class CanCapture final : public CanTap {
 public:
  CanCapture(EventLoop& loop, CanHub& hub, const std::filesystem::path& path);
  ~CanCapture() override;

  void deliver(const can::Frame& frame, Duration unix_time) override;

 private:
  struct Record {
    can::Frame frame;
    Duration unix_time;
  };
  class File;

  void hand_over();

  EventLoop& loop_;
  CanHub& hub_;
  std::shared_ptr<File> file_;
  std::vector<Record> batch_;
  std::unique_ptr<Timer> timer_;
};

}  // namespace drivetwin::host
