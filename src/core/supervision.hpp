#pragma once

#include <chrono>

#include "core/time.hpp"

namespace drivetwin {

/// How hard a drive is on its master's timing. The host keeps it up to date.
struct Supervision {
  /// Trips on jitter as the hardware does. Otherwise jitter only yields a finding.
  bool strict = false;
  /// All the time that the twin's own process has lost so far. No master is blamed for it.
  Duration stalled{};
  /// Time follows the wall clock, so a cycle may be late because this machine is busy.
  bool on_wall_clock = false;

  bool forgives_stalls() const { return on_wall_clock && !strict; }
};

/// A timeout that does not count the time during which the twin itself stalled.
class Watchdog {
 public:
  /// Shorter timeouts are within the jitter of a shared machine.
  static constexpr Duration kJitterClass = std::chrono::milliseconds(50);

  explicit Watchdog(const Supervision& supervision) : supervision_(supervision) {}

  void feed(Time now) {
    fed_ = now;
    stalled_when_fed_ = supervision_.stalled;
    running_ = true;
  }
  void stop() { running_ = false; }
  bool running() const { return running_; }

  Time fed() const { return fed_; }
  Duration stalled_since_fed() const { return supervision_.stalled - stalled_when_fed_; }

  /// The first instant at which more than `timeout` has passed.
  Time deadline(Duration timeout) const {
    return running_ ? fed_ + stalled_since_fed() + timeout + Duration(1) : kNever;
  }
  bool expired(Time now, Duration timeout) const { return now >= deadline(timeout); }
  /// Whether the expiry of such a timeout is a fault, rather than only a finding.
  bool trips(Duration timeout) const { return supervision_.strict || timeout >= kJitterClass; }

 private:
  const Supervision& supervision_;
  Time fed_{};
  Duration stalled_when_fed_{};
  bool running_ = false;
};

}  // namespace drivetwin
