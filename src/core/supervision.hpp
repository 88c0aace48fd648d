#pragma once

#include <chrono>
#include <cstdint>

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
  /// A silence of this length is no stall, so it trips even such a timeout.
  static constexpr Duration kLongestStall = std::chrono::milliseconds(500);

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

/// A watchdog that forgives a short timeout for as long as a stall may be the cause, and trips after that.
class ForgivingWatchdog {
 public:
  enum class Expiry : std::uint8_t { kNone, kForgiven, kTripped };

  explicit ForgivingWatchdog(const Supervision& supervision) : watchdog_(supervision) {}

  void feed(Time now) {
    watchdog_.feed(now);
    forgiven_ = false;
  }
  void stop() { watchdog_.stop(); }

  Time deadline(Duration timeout) const { return watchdog_.deadline(forgiven_ ? Watchdog::kLongestStall : timeout); }
  /// Gives each expiry once.
  Expiry check(Time now, Duration timeout) {
    if (now < deadline(timeout)) return Expiry::kNone;
    if (!watchdog_.trips(timeout) && !watchdog_.expired(now, Watchdog::kLongestStall)) {
      forgiven_ = true;
      return Expiry::kForgiven;
    }
    stop();
    return Expiry::kTripped;
  }

 private:
  Watchdog watchdog_;
  bool forgiven_ = false;
};

}  // namespace drivetwin
