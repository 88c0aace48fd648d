// Cyclic position mode at 1 kHz. The frames of each cycle go to a bare echo on a second veth pair too.

#include <algorithm>

#include "ethercat_chain.hpp"
#include "masters.hpp"

namespace drivetwin::bench {
namespace {

using Frames = std::vector<EthercatChain::Frame>;

/// A frame that does not come back is left as it was sent.
Clock::duration exchange(const host::Descriptor& socket, Frames& frames) {
  const Clock::time_point start = Clock::now();
  for (const auto& frame : frames) send_all(socket, frame);
  for (auto& frame : frames) ::recv(socket.get(), frame.data(), frame.size(), 0);
  return Clock::now() - start;
}

}  // namespace

void time_ethercat(const Job& job) {
  constexpr int kRampStart = 250;
  constexpr int kRampCycles = 500;
  constexpr int kWarmUpCycles = 1000;
  constexpr std::uint32_t kCountsPerCycle = 6553;  // 3000 rpm
  const host::Descriptor twin = open_with_timeout(job.link, sim::esc::kEtherType);
  host::EthernetPort echo_end({host::EthernetLinkSpec::Kind::kVeth, "echo0"}, sim::esc::kEtherType);
  const host::Descriptor mirror = open_with_timeout("echo0", sim::esc::kEtherType);
  const Peer echoing([socket = echo_end.open()] { echo(socket); });
  take_real_time_priority();

  EthercatChain chain(twin, job.drives);
  Frames frames;
  Times twin_times;
  Times echo_times;
  std::uint32_t position = 0;
  std::size_t lost = 0;
  Clock::time_point pulse = chain.last_pulse();
  // Both exchanges keep clear of SYNC0, on which the drives have their work.
  const auto cycle = [&](std::uint16_t controlword) {
    pulse += 1ms;
    chain.write_cycle(frames, controlword, position);
    std::this_thread::sleep_until(pulse + 350us);
    echo_times.push_back(exchange(mirror, frames));
    std::this_thread::sleep_until(pulse + 700us);
    twin_times.push_back(exchange(twin, frames));
    for (std::size_t i = 0; i < frames.size(); ++i) lost += chain.is_whole(frames[i], i) ? 0U : 1U;
  };

  for (int i = 0; i < kWarmUpCycles; ++i) {
    if (i == 100) chain.request(8);
    cycle(i < 200 ? 0x06 : 0x0F);
    position += kCountsPerCycle * static_cast<std::uint32_t>(std::clamp(i - kRampStart, 0, kRampCycles)) / kRampCycles;
  }
  twin_times = echo_times = {};
  lost = 0;
  const Load load(job.twin);
  for (auto i = job.duration / 1ms; i > 0; --i, position += kCountsPerCycle) cycle(0x0F);
  print_figure("share", load.share());
  if (!chain.all_enabled_beyond(frames, position - 200 * kCountsPerCycle)) throw host::Error("a drive did not turn");
  print_figure("frames", twin_times.size() * frames.size());
  print_figure("lost", lost);
  print_figure("twin_late", std::ranges::count_if(twin_times, [](Clock::duration time) { return time > 1ms; }));
  print_figure("echo_late", std::ranges::count_if(echo_times, [](Clock::duration time) { return time > 1ms; }));
  print_percentiles("twin", twin_times);
  print_percentiles("echo", echo_times);
}

}  // namespace drivetwin::bench
