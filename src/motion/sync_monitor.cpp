#include "motion/sync_monitor.hpp"

#include <algorithm>

namespace drivetwin::motion {
namespace {

constexpr Duration tolerance(Duration period) { return period / 4; }

/// Without strict timing, the lock holds until no cycle has been on the grid for this long.
constexpr Duration kPatience = std::chrono::milliseconds(200);

}  // namespace

SyncMonitor::Change SyncMonitor::on_cycle(Time now, Duration period) {
  const bool first = !last_cycle_.running();
  const Duration stalled = last_cycle_.stalled_since_fed();
  interval_ = first ? Duration{} : now - last_cycle_.fed();
  last_cycle_.feed(now);
  if (first) return Change::kNone;

  const Duration late = interval_ - period;
  const Duration excuse = late > Duration{} ? stalled : backlog_;
  const bool on_grid = std::chrono::abs(late) <= tolerance(period) + excuse;
  backlog_ = std::max(Duration{}, backlog_ + std::min(late, stalled));

  if (on_grid) {
    good_cycles_ = std::min(good_cycles_ + 1, kCyclesToLock);
    last_good_cycle_.feed(now);
    return Change::kNone;
  }
  if (locked() && !supervision_.strict) return Change::kJitter;
  const bool was_locked = locked();
  unlock();
  return was_locked ? Change::kLost : Change::kNone;
}

SyncMonitor::Change SyncMonitor::tick(Time now, Duration period) {
  const Duration patience = supervision_.strict ? period + tolerance(period) : kPatience;
  if (!locked() || !last_good_cycle_.expired(now, patience)) return Change::kNone;
  unlock();
  return Change::kLost;
}

}  // namespace drivetwin::motion
