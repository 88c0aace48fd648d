#include "bus/ethercat/synchronisation.hpp"

#include <algorithm>
#include <utility>

#include "bus/ethercat/findings.hpp"

namespace drivetwin::ethercat {
namespace {

/// How long frames may come in OP without a pulse. Masters start SYNC0 about 100 ms ahead.
constexpr Duration kPulsePatience = std::chrono::seconds(1);

/// ETG.1020: a cycle without its frame counts 3, a good one takes 1 off, and the usual limit is 4.
constexpr std::uint32_t kPenaltyPerSlip = 3;
constexpr std::uint32_t kPenaltyLimit = 4;

/// The master's rate is wrong if it is 5 % off over this many pulses.
constexpr std::uint32_t kWindowPulses = 500;
constexpr std::uint32_t kWindowTolerance = kWindowPulses / 20;
/// So many frames a master may still make good.
constexpr std::uint32_t kMostLost = 10'000;
/// In cycles without a frame.
constexpr std::uint32_t kShortestHoldUp = 2;

enum SyncType : std::uint8_t { kFreeRun = 0, kOnOutputs = 1, kOnSync0 = 2, kInputsOnOutputs = 0x22 };

}  // namespace

bool Synchronisation::sync0_is_on() const {
  const std::uint32_t activation = context_.controller.get(reg::kSyncActivation, 1);
  return has_bit(activation, kSyncUnitOn) && has_bit(activation, kSync0On);
}

Duration Synchronisation::cycle() const {
  const Policy& policy = context_.policy;
  if (!sync0_is_on()) return policy.nominal_cycle;
  return std::clamp(Duration(context_.controller.get(reg::kSync0Cycle, 4)), policy.shortest_cycle,
                    policy.longest_cycle);
}

Check Synchronisation::start() {
  const std::uint32_t activation = context_.controller.get(reg::kSyncActivation, 1);
  on_sync0_ = sync0_is_on();
  cycle_ = cycle();
  last_pulse_.reset();
  failed_ = false;
  if (!on_sync0_) {
    // SOEM leaves the unit on, with no pulse, where it is told to use none.
    if (!has_bit(activation, kSync0On) && !has_bit(activation, kSync1On)) return std::nullopt;
    return Failure{AlCode::kInvalidSyncSetup, Finding(finding::kSyncActivation, activation)};
  }
  const Duration wanted(context_.controller.get(reg::kSync0Cycle, 4));
  if (wanted == cycle_) return std::nullopt;
  return Failure{AlCode::kInvalidSyncCycle, Finding(finding::kSyncCycleTime, wanted, context_.policy.shortest_cycle,
                                                    context_.policy.longest_cycle)};
}

Check Synchronisation::confirm() {
  const bool needed = context_.policy.needs_sync0;
  if (!on_sync0_ && sync0_is_on()) context_.findings.report(finding::kSync0Late);
  if (needed || on_sync0_) {
    if (const Check failure = start()) return failure;
  }
  if (needed && !on_sync0_) return Failure{AlCode::kNoFreeRun, Finding(finding::kFreeRunRefused)};
  expected_since_ = context_.now;
  frames_ = empty_cycles_ = penalty_ = window_pulses_ = window_frames_ = lost_frames_ = 0;
  too_fast_ = false;
  return std::nullopt;
}

Check Synchronisation::on_frame() {
  ++frames_;
  if (context_.state != State::kOperational) return std::nullopt;
  if (context_.now - last_pulse_.value_or(expected_since_) > kPulsePatience) {
    failed_ = true;
    return Failure{last_pulse_ ? AlCode::kFatalSyncError : AlCode::kNoSync,
                   Finding(finding::kNoSyncPulse, kPulsePatience)};
  }
  // One long gap is a hold-up, which says nothing of the master's rate. One after another is its rate.
  if (!std::exchange(held_up_, empty_cycles_ >= kShortestHoldUp) && held_up_) {
    window_pulses_ -= std::min(window_pulses_, empty_cycles_);
    note_lost(empty_cycles_);
  }
  // A gap is judged when it ends. One that does not end is the watchdog's business.
  return empty_cycles_ > 0 ? judge_slip(std::exchange(empty_cycles_, 0)) : std::nullopt;
}

Check Synchronisation::on_pulse() {
  const bool first = !std::exchange(last_pulse_, context_.now);
  const std::uint32_t frames = std::exchange(frames_, 0);
  const Duration stall = context_.supervision.stalled - std::exchange(stalled_, context_.supervision.stalled);
  if (stall > Duration{}) {
    excused_until_ = context_.now + stall + 2 * cycle_;
    note_lost(stall / cycle_);
  }
  if (first || context_.state != State::kOperational || context_.now <= excused_until_) return std::nullopt;

  compare_rates(frames);
  if (frames == 0) {
    ++empty_cycles_;
    missed_ = static_cast<std::uint16_t>(std::min(missed_ + 1, 0xFFFF));
  }
  if (frames == 1 && penalty_ > 0) --penalty_;
  return frames > 1 ? judge_slip(frames - 1) : std::nullopt;
}

Check Synchronisation::judge_slip(std::uint32_t cycles) {
  if (!context_.supervision.strict) {
    context_.findings.report(finding::kCycleSlipped, cycle_);
    return std::nullopt;
  }
  penalty_ += kPenaltyPerSlip * std::min(cycles, kPenaltyLimit);
  failed_ = penalty_ > kPenaltyLimit;
  if (!failed_) return std::nullopt;
  return Failure{AlCode::kSynchronisationError, Finding(finding::kCyclesSlipping, cycle_)};
}

void Synchronisation::note_lost(std::int64_t frames) {
  lost_frames_ = static_cast<std::uint32_t>(std::min<std::int64_t>(lost_frames_ + frames, kMostLost));
}

void Synchronisation::compare_rates(std::uint32_t frames) {
  const std::uint32_t made_good = frames > 1 ? std::min(frames - 1, lost_frames_) : 0;
  lost_frames_ -= made_good;
  window_frames_ += frames - made_good;
  // The window ends on a frame, so that a master that has stopped is not taken for a slow one.
  if (++window_pulses_ < kWindowPulses || frames == 0) return;
  too_fast_ = window_frames_ > window_pulses_ + kWindowTolerance;
  const bool too_slow = window_pulses_ > window_frames_ + kWindowTolerance;
  const Finding mismatch(finding::kCycleMismatch, cycle_ * window_pulses_ / window_frames_, cycle_);
  if (too_slow && context_.supervision.forgives_stalls()) {
    // A busy machine may slow a master down for seconds, after which it catches up.
    note_lost(window_pulses_ - window_frames_);
    context_.findings.add(mismatch.as(Weight::kProvisional));
  } else if (too_slow || too_fast_) {
    context_.findings.add(mismatch);
  } else {
    context_.findings.conclude(mismatch.id, true);
  }
  window_pulses_ = window_frames_ = 0;
}

void Synchronisation::on_read(Address address, std::int64_t& held) const {
  const Policy& policy = context_.policy;
  const bool running = context_.state >= State::kSafeOperational;
  const SyncType on_frames = index_of(address) == kSynchronisation + kOutputs ? kOnOutputs : kInputsOnOutputs;
  switch (sub_of(address)) {
    case kSyncType:
      if (running) held = on_sync0_ ? kOnSync0 : policy.needs_sync0 ? kFreeRun : on_frames;
      break;
    case kCycleTime: held = running ? cycle_.count() : held; break;
    case kSupportedSyncTypes: held = bit_if(!policy.needs_sync0, 1) | bit_if(true, 2); break;
    case kShortestCycleTime: held = policy.shortest_cycle.count(); break;
    case kSync0CycleTime: held = sync0_is_on() ? context_.controller.get(reg::kSync0Cycle, 4) : held; break;
    case kMissedCycles: held = missed_; break;
    case kSyncError: held = failed_ ? 1 : 0; break;
    default: break;
  }
}

}  // namespace drivetwin::ethercat
