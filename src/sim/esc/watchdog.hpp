#pragma once

#include <algorithm>

#include "core/finding.hpp"
#include "core/findings.hpp"
#include "core/supervision.hpp"
#include "sim/esc/memory.hpp"

namespace drivetwin::sim::esc {

/// The process data watchdog, which each complete write of the outputs feeds.
class ProcessWatchdog {
 public:
  ProcessWatchdog(Memory& memory, Events& events, FindingSink& findings, const Supervision& supervision)
      : memory_(memory), events_(events), findings_(findings), timer_(supervision) {}

  /// Both of the chip's watchdogs start at 100 ms.
  void reset() {
    memory_.set(reg::kWatchdogDivider, 2, 2498);
    memory_.set(reg::kPdiWatchdogTime, 2, 1000);
    memory_.set(reg::kWatchdogTime, 2, 1000);
    timer_.stop();
    configure();
  }
  void configure() {
    timeout_ = ethercat::watchdog_time(memory_.get(reg::kWatchdogDivider, 2), memory_.get(reg::kWatchdogTime, 2));
  }

  void feed(Time now) {
    timer_.feed(now);
    forgiven_ = false;
  }
  /// Running, or switched off.
  bool healthy() const { return timer_.running() || timeout_ == Duration{}; }

  Time deadline() const {
    return timeout_ == Duration{} ? kNever : timer_.deadline(forgiven_ ? kLongestJitter : timeout_);
  }
  void advance(Time now) {
    if (now < deadline()) return;
    if (!timer_.trips(timeout_) && !forgiven_) {
      forgiven_ = true;
      return findings_.report(finding::kWatchdogForgiven, timeout_);
    }
    timer_.stop();
    memory_.count(reg::kWatchdogCounter);
    events_.raise(ethercat::kWatchdogEvent);
  }

 private:
  /// A longer silence is no jitter, so it trips even a watchdog that is too short to be taken at its word.
  static constexpr Duration kLongestJitter = std::chrono::milliseconds(100);

  Memory& memory_;
  Events& events_;
  FindingSink& findings_;
  Watchdog timer_;
  Duration timeout_{};
  bool forgiven_ = false;
};

}  // namespace drivetwin::sim::esc
