#pragma once

#include <cstdint>

#include "core/supervision.hpp"

namespace drivetwin::motion {

/// Tells whether a master's cycles keep to their grid.
class SyncMonitor {
 public:
  enum class Change : std::uint8_t {
    kNone,
    kJitter,  ///< One cycle was off the grid, and is forgiven.
    kLost,
  };

  explicit SyncMonitor(const Supervision& supervision)
      : supervision_(supervision), last_cycle_(supervision), last_good_cycle_(supervision) {}

  Change on_cycle(Time now, Duration period);
  Change tick(Time now, Duration period);
  /// Drops the lock, which then has to be won again.
  void unlock() { good_cycles_ = 0; }

  bool locked() const { return good_cycles_ >= kCyclesToLock; }
  /// The time between the last two cycles; zero if there were none.
  Duration interval() const { return interval_; }
  bool heard_since(Time time) const { return last_cycle_.running() && last_cycle_.fed() > time; }

 private:
  static constexpr int kCyclesToLock = 3;

  const Supervision& supervision_;
  Watchdog last_cycle_;
  Watchdog last_good_cycle_;
  Duration interval_{};
  Duration backlog_{};  ///< How much earlier cycles may come because they queued up while the twin stalled.
  int good_cycles_ = 0;
};

}  // namespace drivetwin::motion
