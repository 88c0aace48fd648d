#include "bus/modbus/deframer.hpp"

namespace drivetwin::modbus {
namespace {

/// No function that a drive has is the code of a digit.
bool is_ascii(Bytes start) { return start.size() > 1 && start[0] == ':' && hex_digit(start[1]); }

/// Of the request that starts so: more than there is while that cannot be told yet, and 0 if it never can.
std::size_t request_size(Bytes start) {
  if (is_ascii(start)) return static_cast<std::size_t>(std::ranges::find(start, '\n') - start.begin()) + 1;
  const auto counted_at = [&](std::size_t place) { return place + 3 + (place < start.size() ? start[place] : 0); };
  if (start.size() < 2) return 2;
  if (start[1] == kWriteCoils || start[1] == kWriteRegisters) return counted_at(6);
  if (start[1] == kReadWriteRegisters) return counted_at(10);
  return (start[1] >= kReadCoils && start[1] <= kWriteRegister) || start[1] == kDiagnostics ? 8 : 0;
}

}  // namespace

void Deframer::receive(Bytes bytes, bool needs_gaps) {
  const std::size_t together = bytes.size();
  while (!bytes.empty()) {
    if (size_ > sizeof(FrameBuffer)) {
      listener_.on_noise(pending().first(size_ - sizeof(FrameBuffer)));
      drop(size_ - sizeof(FrameBuffer));
    }
    const Bytes part = bytes.first(std::min(bytes.size(), buffer_.size() - size_));
    std::ranges::copy(part, std::span(buffer_).subspan(size_).begin());
    size_ += part.size();
    bytes = bytes.subspan(part.size());
    if (needs_gaps && runs_on()) {
      listener_.on_no_gap(pending());
      size_ = 0;
      return;
    }
    while (size_ > 0 && take(0, request_size(pending()))) {
    }
  }
  // A master waits for its answer, so a request that follows noise is the last thing to have come.
  for (std::size_t start = 1; start < size_; ++start) {
    const Bytes last = pending().subspan(start);
    const bool may_start = !needs_gaps || last.size() >= together || is_ascii(last);
    if (may_start && request_size(last) == last.size()) take(start, last.size());
  }
}

Duration Deframer::patience(std::uint32_t baud) const {
  using std::chrono::milliseconds;
  if (size_ == 0) return kNever;
  // The standard allows ASCII a second between characters. A request in RTU that is not whole may be in an adapter.
  if (request_size(pending()) > size_) return milliseconds(is_ascii(pending()) ? 1000 : 50);
  constexpr int kSilenceBits = 39;
  return std::max<Duration>(Duration(std::chrono::seconds(kSilenceBits)) / std::max<std::uint32_t>(baud, 300),
                            milliseconds(2));
}

void Deframer::on_pause() {
  if (size_ == 0 || take(0, size_)) return;
  listener_.on_noise(pending());
  size_ = 0;
}

bool Deframer::take(std::size_t start, std::size_t size) {
  if (start + size > size_) return false;
  const Bytes frame = pending().subspan(start, size);
  const std::optional<Message> message = read_frame(is_ascii(frame) ? Framing::kAscii : Framing::kRtu, frame, scratch_);
  if (!message) return false;
  if (start > 0) listener_.on_noise(pending().first(start));
  listener_.on_message(*message, frame);
  drop(start + size);
  return true;
}

bool Deframer::runs_on() {
  const std::size_t size = request_size(pending());
  return !is_ascii(pending()) && size > 0 && size < size_ && read_frame(Framing::kRtu, pending().first(size), scratch_);
}

void Deframer::drop(std::size_t count) {
  std::ranges::copy(pending().subspan(count), buffer_.begin());
  size_ -= count;
}

}  // namespace drivetwin::modbus
