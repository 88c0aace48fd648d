#include "host/socketcan.hpp"

#include <algorithm>
#include <utility>

#include <linux/can.h>
#include <net/if.h>
#include <sys/socket.h>

#include "host/error.hpp"
#include "host/log.hpp"
#include "host/text.hpp"

namespace drivetwin::host {
namespace {

constexpr std::size_t kBacklogFrames = 4096;

/// A controller's queue holds about ten frames, and the kernel does not say when it has room again.
constexpr Duration kRetryTime = std::chrono::milliseconds(1);
constexpr Duration kReconnectTime = std::chrono::milliseconds(250);

Descriptor open_can_socket(const std::string& interface) {
  Descriptor socket(::socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW));
  if (!socket) {
    throw Error("cannot use socketcan:{}: this kernel has no CAN ({}); socketcand and slcan need none",
                printable(interface), describe_errno());
  }
  sockaddr_can address{};
  address.can_family = AF_CAN;
  address.can_ifindex = static_cast<int>(::if_nametoindex(interface.c_str()));
  if (address.can_ifindex == 0 || ::bind(socket.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0) {
    throw Error(
        "cannot use socketcan:{0}: there is no such CAN interface; make one with \"ip link add {0} up type vcan\"",
        printable(interface));
  }
  // Binding to an interface that is down succeeds, and leaves the error on the socket.
  int error = 0;
  socklen_t size = sizeof error;
  if (::getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size) == 0 && error != 0) {
    throw Error("cannot use socketcan:{0}: it is down; run \"ip link set {0} up\"", printable(interface));
  }
  return socket;
}

}  // namespace

std::array<std::uint8_t, 16> to_socketcan(const can::Frame& frame, std::endian order) {
  std::array<std::uint8_t, CAN_MTU> bytes{};
  const std::uint32_t id = frame.id | (frame.extended ? CAN_EFF_FLAG : 0) | (frame.remote ? CAN_RTR_FLAG : 0);
  ByteWriter(bytes).u32(id).u32(frame.size).bytes(frame.payload());
  if (order == std::endian::big) std::reverse(bytes.begin(), bytes.begin() + sizeof id);
  return bytes;
}

SocketCan::SocketCan(EventLoop& loop, CanHub& hub, std::string interface)
    : loop_(loop),
      hub_(hub),
      interface_(std::move(interface)),
      retry_timer_(loop.make_timer([this] { flush(); })),
      reconnect_timer_(loop.make_timer([this] { reconnect(); })) {
  connect();
  hub_.attach(*this);
}

void SocketCan::connect() {
  const auto on_closed = [this](int error_number) {
    log(fmt::format("socketcan:{}: {}; waiting for it to come back", printable(interface_),
                    describe_errno(error_number)));
    reconnect_timer_->arm({});
  };
  channel_ =
      loop_.open(open_can_socket(interface_), {[this](std::string_view bytes) { on_data(bytes); }, on_closed, {}});
}

void SocketCan::reconnect() {
  channel_.reset();
  backlog_.clear();
  try {
    connect();
    log(fmt::format("socketcan:{}: up again", printable(interface_)));
  } catch (const Error&) {
    reconnect_timer_->arm(loop_.wall() + kReconnectTime);
  }
}

void SocketCan::on_data(std::string_view bytes) {
  can_frame raw{};
  if (bytes.size() != sizeof raw) return;
  std::ranges::copy(bytes, reinterpret_cast<char*>(&raw));
  can::Frame frame =
      can::Frame::of(raw.can_id & CAN_EFF_MASK, Bytes(raw.data).first(std::min<std::size_t>(raw.len, CAN_MAX_DLEN)));
  frame.extended = (raw.can_id & CAN_EFF_FLAG) != 0;
  frame.remote = (raw.can_id & CAN_RTR_FLAG) != 0;
  hub_.receive([&] { hub_.from_client(frame, *this); });
}

void SocketCan::deliver(const can::Frame& frame, Duration /*unix_time*/) {
  if (!channel_) return;
  if (backlog_.size() < kBacklogFrames) return backlog_.push_back(frame);
  if (!std::exchange(told_of_loss_, true)) {
    log(fmt::format("socketcan:{}: frames are lost; the bus is too slow, or nobody acknowledges them",
                    printable(interface_)));
  }
}

void SocketCan::flush() {
  for (; channel_ && !backlog_.empty(); backlog_.pop_front()) {
    const auto bytes = to_socketcan(backlog_.front(), std::endian::native);
    if (channel_->write({reinterpret_cast<const char*>(bytes.data()), bytes.size()}) == 0) {
      return retry_timer_->arm(loop_.wall() + kRetryTime);
    }
  }
}

}  // namespace drivetwin::host
