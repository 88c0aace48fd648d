#include "profile/cia402/pacer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "motion/hardware.hpp"

namespace drivetwin::cia402 {
namespace {

using motion::kTick;

/// So many set-points in a row show that a master keeps the period, or that it has another.
constexpr int kPunctualToTrust = 3;
constexpr int kTardyToDoubt = 500;
/// A frame that was under way when the hold-up began comes before the one with the long step.
constexpr int kChancesToLeap = 3;
/// Stalls that follow each other add up, and a master may work all of that off later.
constexpr Duration kLongestBacklog = std::chrono::seconds(10);

}  // namespace

bool Pacer::admits_tick(Time now, bool following) {
  if (silence_.expired(now, longest_wait_)) punctual_ = 0;
  pacing_ = pacing_ && following && punctual_ >= kPunctualToTrust;

  if (pacing_ && axis_time_ + kTick > covered_) {
    owed_ = std::min(owed_ + kTick, kLongestBacklog);
    return false;
  }
  // The axis's time goes on from where it is, with or without pacing.
  axis_time_ = was_paced_ ? axis_time_ + kTick : time(now);
  was_paced_ = pacing_;
  lag_ = now - axis_time_;
  return true;
}

bool Pacer::hurries() {
  if (!pacing_ || axis_time_ + kTick > covered_) return false;
  // No stall brings more set-points than there was time for.
  pacing_ = owed_ > -longest_wait_;
  if (pacing_) owed_ -= kTick;
  return pacing_;
}

void Pacer::on_set_point(Time now, Duration period, bool following) {
  if (!supervision_.forgives_stalls()) return;
  if (silence_.running()) judge_interval(now - silence_.fed(), period);
  silence_.feed(now);
  if (!pacing_) covered_ = std::clamp(time(now), axis_time_, axis_time_ + kTick - Duration(1));
  pacing_ = following && punctual_ >= kPunctualToTrust && owed_ > -longest_wait_;
  if (!pacing_) return;
  was_paced_ = true;
  lag_ = now - covered_;
  covered_ += period;
}

void Pacer::judge_interval(Duration interval, Duration period) {
  const Duration late = interval - period;
  const bool is_punctual = std::chrono::abs(late) <= period / 4;
  if (punctual_ < kPunctualToTrust) punctual_ = is_punctual ? punctual_ + 1 : 0;
  tardy_ = late > period / 4 ? tardy_ + 1 : 0;
  if (tardy_ >= kTardyToDoubt) punctual_ = tardy_ = 0;
  // A master that was ahead earns its credit back by keeping the period.
  if (!pacing_ && is_punctual && owed_ < Duration{}) owed_ += period / 100;

  if (chances_ > 0 && --chances_ == 0) lost_ = {};
  if (late < period / 2) return;
  lost_ = std::min(lost_ + late, longest_wait_ + silence_.stalled_since_fed());
  chances_ = kChancesToLeap;
}

Duration Pacer::time_for(double step_rev, Duration period) {
  const double most = pacing_ ? 1 + std::round(to_seconds(lost_) / to_seconds(period)) : 1;
  const double usual_rev = std::max(std::abs(last_step_rev_), 1e-9);
  const auto cycles = static_cast<Duration::rep>(std::clamp(std::round(std::abs(step_rev) / usual_rev), 1.0, most));
  last_step_rev_ = step_rev / static_cast<double>(cycles);
  lost_ = std::max(lost_ - (cycles - 1) * period, Duration{});
  covered_ += (cycles - 1) * period;
  return cycles * period;
}

}  // namespace drivetwin::cia402
