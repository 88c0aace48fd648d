// Sigma-V twins turn at a 4 ms cycle. The jitter of their frames stands beside that of a bare timer loop.

#include <map>
#include <utility>

#include "echo.hpp"
#include "masters.hpp"
#include "support/profinet_frames.hpp"

namespace drivetwin::bench {
namespace {

using namespace test::pnio;

constexpr Clock::duration kCycle = 4ms;
constexpr std::uint16_t kSetpoint = 0x1000;

Data next_datagram(const host::Descriptor& socket) {
  Data frame(1518);
  do {
    if (::recv(socket.get(), frame.data(), frame.size(), 0) < 0)
      throw host::Error("no answer: {}", host::describe_errno());
  } while (number(frame, 12) != 0x0800);
  return frame;
}

/// By how much the time between two frames of one sender, as the kernel stamps them, differs from the cycle.
class Jitter {
 public:
  explicit Jitter(const host::Descriptor& socket) : socket_(socket.get()) {
    const int on = 1;
    ::setsockopt(socket_, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on);
  }

  void collect() {
    std::array<char, CMSG_SPACE(sizeof(timespec))> control{};
    iovec room{frame_.data(), frame_.size()};
    msghdr message{.msg_iov = &room, .msg_iovlen = 1, .msg_control = control.data(), .msg_controllen = control.size()};
    while (::recvmsg(socket_, &message, MSG_DONTWAIT) > 0) {
      if (number(frame_, 12, 4) != 0x8892'8000) continue;
      timespec stamp{};
      std::copy_n(CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof stamp, reinterpret_cast<unsigned char*>(&stamp));
      const Clock::duration time = std::chrono::seconds(stamp.tv_sec) + std::chrono::nanoseconds(stamp.tv_nsec);
      const std::uint32_t sender = number(frame_, 10);
      times.push_back(std::chrono::abs(time - std::exchange(last_[sender], time) - kCycle));
      speeds[sender] = number(frame_, 16 + Project::kOffset + 2);
    }
  }

  Times times;
  std::map<std::uint32_t, std::uint32_t> speeds;

 private:
  int socket_;
  Data frame_ = Data(64);
  std::map<std::uint32_t, Clock::duration> last_;
};

}  // namespace

void time_profinet(const Job& job) {
  using host::EthernetPort;
  const host::Descriptor twin = open_with_timeout(job.link, EthernetPort::kEveryType);
  EthernetPort timer_end({host::EthernetLinkSpec::Kind::kVeth, "timer0"}, EthernetPort::kEveryType);
  const host::Descriptor timer = open_with_timeout("timer0", EthernetPort::kEveryType);
  const Peer timer_loop([socket = timer_end.open(), frame = Controller().outputs({0, 0})] {
    for (Clock::time_point next = Clock::now();; std::this_thread::sleep_until(next += kCycle)) send_all(socket, frame);
  });

  std::vector<Controller> controllers(job.drives);
  for (std::uint32_t i = 0; i < job.drives; ++i) {
    Controller& controller = controllers[i];
    controller.device_mac[5] = static_cast<std::uint8_t>(i + 1);
    controller.device_ip += i;
    send_all(twin, controller.call(kConnect, controller.connect_blocks()));
    next_datagram(twin);
    send_all(twin, controller.call(kControl, controller.control_block(0x0110, 1)));
    next_datagram(twin);
    send_all(twin, controller.confirmation(next_datagram(twin)));
  }

  std::array jitters{Jitter(twin), Jitter(timer)};
  // A controller's cycle has no fixed phase to a device's, so this one drifts through it.
  const Clock::duration own_cycle = kCycle + kCycle / (job.duration / kCycle);
  Clock::time_point next = Clock::now();
  const auto run = [&](std::uint16_t controlword, Clock::duration duration) {
    for (Jitter& jitter : jitters) jitter.times.clear();
    for (auto cycles = duration / kCycle; cycles > 0; --cycles, std::this_thread::sleep_until(next += own_cycle)) {
      for (Controller& controller : controllers) send_all(twin, controller.outputs({controlword, kSetpoint}));
      for (Jitter& jitter : jitters) jitter.collect();
    }
  };
  run(0x047E, 40ms);
  run(0x047F, 1s);
  const Load load(job.twin);
  run(0x047F, job.duration);
  print_figure("share", load.share());
  const auto turns = [](const auto& entry) { return entry.second == kSetpoint; };
  if (std::cmp_not_equal(std::ranges::count_if(jitters[0].speeds, turns), job.drives))
    throw host::Error("the drives did not follow");
  print_percentiles("twin", jitters[0].times);
  print_percentiles("echo", jitters[1].times);
}

}  // namespace drivetwin::bench
