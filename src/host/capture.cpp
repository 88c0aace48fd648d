#include "host/capture.hpp"

#include <atomic>
#include <utility>

#include <pcap/pcap.h>

#include "host/error.hpp"
#include "host/log.hpp"
#include "host/socketcan.hpp"
#include "host/text.hpp"

namespace drivetwin::host {
namespace {

constexpr Duration kBatchTime = std::chrono::milliseconds(100);
constexpr std::size_t kBatchRecords = 4096;
/// A disk that falls further behind than this loses frames, so that memory stays bounded.
constexpr int kMaxWaitingBatches = 256;

}  // namespace

class CanCapture::File {
 public:
  explicit File(const std::filesystem::path& path)
      : name_(printable(path.string())),
        pcap_(::pcap_open_dead(DLT_CAN_SOCKETCAN, 16), ::pcap_close),
        dumper_(::pcap_dump_open(pcap_.get(), path.c_str()), ::pcap_dump_close) {
    if (!dumper_ || ::pcap_dump_flush(dumper_.get()) != 0) throw Error("cannot write {}: {}", name_, describe_errno());
  }

  /// Says whether another batch may be queued.
  bool reserve() {
    if (waiting_ < kMaxWaitingBatches) return ++waiting_ > 0;
    complain("the disk is too slow");
    return false;
  }

  void write(const std::vector<Record>& records) {
    for (const auto& [frame, unix_time] : records) {
      const auto bytes = to_socketcan(frame, std::endian::big);
      const auto microseconds = std::chrono::duration_cast<std::chrono::microseconds>(unix_time).count();
      const pcap_pkthdr header{{microseconds / 1'000'000, microseconds % 1'000'000}, 16, 16};
      ::pcap_dump(reinterpret_cast<u_char*>(dumper_.get()), &header, bytes.data());
    }
    if (::pcap_dump_flush(dumper_.get()) != 0 || std::ferror(::pcap_dump_file(dumper_.get())) != 0)
      complain(describe_errno());
    --waiting_;
  }

 private:
  void complain(std::string_view reason) {
    if (!complained_.exchange(true)) log(fmt::format("the capture {} is incomplete: {}", name_, reason));
  }

  std::string name_;
  std::unique_ptr<pcap_t, decltype(&::pcap_close)> pcap_;
  std::unique_ptr<pcap_dumper_t, decltype(&::pcap_dump_close)> dumper_;
  std::atomic<int> waiting_ = 0;
  std::atomic<bool> complained_ = false;
};

CanCapture::CanCapture(EventLoop& loop, CanHub& hub, const std::filesystem::path& path)
    : loop_(loop), hub_(hub), file_(std::make_shared<File>(path)), timer_(loop.make_timer([this] { hand_over(); })) {
  hub_.attach(*this);
}

CanCapture::~CanCapture() {
  hub_.detach(*this);
  hand_over();
}

void CanCapture::deliver(const can::Frame& frame, Duration unix_time) {
  if (batch_.empty()) timer_->arm(loop_.wall() + kBatchTime);
  batch_.push_back({frame, unix_time});
  if (batch_.size() >= kBatchRecords) hand_over();
}

void CanCapture::hand_over() {
  std::vector<Record> records = std::exchange(batch_, {});
  if (records.empty() || !file_->reserve()) return;
  loop_.post_to_disk([file = file_, records = std::move(records)] { file->write(records); });
}

}  // namespace drivetwin::host
