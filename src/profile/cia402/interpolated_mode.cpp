#include "profile/cia402/interpolated_mode.hpp"

#include <algorithm>
#include <cmath>

namespace drivetwin::cia402 {
namespace {

using Change = motion::SyncMonitor::Change;

/// How long the drive looks for the SYNC grid before it gives up.
constexpr Duration kSearchTime = std::chrono::seconds(2);

/// The axis stands while the twin stalls, and then needs some times as long to catch up with the path.
constexpr int kCatchUpPerStall = 10;
constexpr Duration kLongestCatchUp = std::chrono::seconds(5);

/// A master's 32-bit position rolls over after this many units.
constexpr double kCounterRange = 0x1p32;

}  // namespace

void InterpolatedMode::reset() {
  sync_.unlock();
  search_.stop();
  point_.reset();
}

void InterpolatedMode::enter() {
  running_ = true;
  stopped_ = false;
  search_.feed(context_.now);
  update();
}

void InterpolatedMode::interrupt() {
  if (active_ && stops_drive(context_.host.fault_reaction())) sync_.unlock();
  running_ = active_ = false;
}

void InterpolatedMode::on_controlword(Controlword previous) {
  const Controlword word = context_.controlword;
  if (word.start() && !previous.start()) {
    if (word.halt()) context_.findings.report(FindingId::kStartWhileHalted, word.bits);
    if (!sync_.locked())
      context_.findings.report(FindingId::kInterpolationWithoutSync, context_.settings.interpolation_period);
  }
  stopped_ = word.start() && (stopped_ || word.halt());
  // After a limit the mode is not entered anew, so it is running again from here.
  running_ = running_ || !word.start();
  update();
}

void InterpolatedMode::update() {
  const bool active = running_ && !stopped_ && context_.controlword.start() && sync_.locked();
  if (active && !active_) interpolator_.hold(context_.axis.demand().position_rev);
  active_ = active;
}

void InterpolatedMode::on_point(std::int64_t held) {
  const bool relative = context_.settings.interpolation_relative;
  if (relative && point_) {
    point_->position_rev += context_.rev(held);
  } else {
    point_ = Point{context_.rev(held), relative};
  }
}

void InterpolatedMode::on_sync(bool selected) {
  on_sync_change(sync_.on_cycle(context_.now, context_.settings.interpolation_period), selected);
  if (active_ && point_) aim(*point_);
  point_.reset();
}

void InterpolatedMode::aim(const Point& point) {
  const double from = interpolator_.target_rev();
  double step = point.position_rev;
  if (!point.relative) {
    const double range = kCounterRange * factors_.held_per_user(Quantity::kPosition) * context_.units.position_rev;
    step = std::remainder(context_.coordinates.nearest(point.position_rev, from) - from, range);
  }
  const Duration period = context_.settings.interpolation_period;
  const double speed = step / to_seconds(period);
  // No motor changes its speed by 3000 rpm within a cycle, so this is a step and not a path.
  constexpr double kJumpRps = 50;
  if (!catching_up() && std::abs(speed) > std::abs(context_.axis.speed_rps()) + kJumpRps) {
    context_.findings.report(FindingId::kInterpolationJump, step, period, motion::rps_to_rpm(speed));
  }
  interpolator_.aim(from + step, period);
}

void InterpolatedMode::supervise(bool selected) {
  const Duration stall = context_.supervision.stalled - stalled_;
  stalled_ += stall;
  catch_up_ = active_ ? std::clamp(catch_up_ + kCatchUpPerStall * stall - motion::kTick, Duration{}, kLongestCatchUp)
                      : Duration{};

  const Duration period = context_.settings.interpolation_period;
  on_sync_change(sync_.tick(context_.now, period), selected);
  if (!selected || sync_.locked()) search_.stop();
  if (search_.expired(context_.now, kSearchTime)) {
    search_.stop();
    context_.raise(Event::kSyncNotFound, sync_.heard_since(search_.fed()) && sync_.interval() > Duration{}
                                             ? Finding(FindingId::kSyncWrongPeriod, period, sync_.interval())
                                             : Finding(FindingId::kSyncMissing, period, kSearchTime));
  }
}

void InterpolatedMode::on_sync_change(Change change, bool selected) {
  update();
  if (!selected || !running_) return;
  const Duration period = context_.settings.interpolation_period;
  if (change == Change::kJitter) context_.findings.report(FindingId::kSyncJitter, period, sync_.interval());
  if (change == Change::kLost)
    context_.raise(Event::kSyncLost, Finding(FindingId::kSyncLost, period, sync_.interval()));
}

void InterpolatedMode::tick() {
  if (active_) return context_.axis.follow_position(interpolator_.tick());
  context_.axis.stop(context_.rps2_at(kProfileDeceleration));
}

std::uint32_t InterpolatedMode::status_bits() const {
  const bool arrived = !active_ || interpolator_.target_rev() == context_.axis.demand().position_rev;
  return bit_if(arrived && context_.axis.at_standstill(), kTargetReached) | bit_if(active_, kAcknowledge);
}

}  // namespace drivetwin::cia402
