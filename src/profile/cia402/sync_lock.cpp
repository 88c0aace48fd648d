#include "profile/cia402/sync_lock.hpp"

#include <algorithm>

#include "profile/cia402/context.hpp"
#include "profile/cia402/findings.hpp"

namespace drivetwin::cia402 {
namespace {

using Change = motion::SyncMonitor::Change;

/// How long the drive looks for the SYNC grid before it gives up.
constexpr Duration kSearchTime = std::chrono::seconds(2);

/// The axis stands while the twin stalls, and then needs some times as long to catch up with the path.
constexpr int kCatchUpPerStall = 10;
constexpr Duration kLongestCatchUp = std::chrono::seconds(5);

}  // namespace

void SyncLock::reset() {
  unlock();
  search_.stop();
}

void SyncLock::on_cycle(const Context& context, bool running) {
  const Change change = monitor_.on_cycle(context.now, context.settings.interpolation_period);
  if (running) report(context, change);
}

void SyncLock::tick(const Context& context, bool needed, bool running) {
  const Duration stall = context.supervision.stalled - stalled_;
  stalled_ += stall;
  catch_up_ = running && locked()
                  ? std::clamp(catch_up_ + kCatchUpPerStall * stall - motion::kTick, Duration{}, kLongestCatchUp)
                  : Duration{};

  const Duration period = context.settings.interpolation_period;
  const Change change = monitor_.tick(context.now, period);
  if (running) report(context, change);
  if (!needed || locked()) search_.stop();
  if (!search_.expired(context.now, kSearchTime)) return;
  search_.stop();
  context.raise(Event::kSyncNotFound, monitor_.heard_since(search_.fed()) && monitor_.interval() > Duration{}
                                          ? Finding(finding::kSyncWrongPeriod, period, monitor_.interval())
                                          : Finding(finding::kSyncMissing, period, kSearchTime));
}

void SyncLock::report(const Context& context, Change change) const {
  const Duration period = context.settings.interpolation_period;
  if (change == Change::kJitter) context.findings.report(finding::kSyncJitter, period, monitor_.interval());
  if (change == Change::kLost)
    context.raise(Event::kSyncLost, Finding(finding::kSyncLost, period, monitor_.interval()));
}

}  // namespace drivetwin::cia402
