#pragma once

#include <algorithm>
#include <cstdint>

#include "core/supervision.hpp"

namespace drivetwin::cia402 {

/// On a busy machine, set-points come late and then in a bunch, which would jerk the motor until it trips. So the axis
/// has a time of its own, which moves on by one period with each set-point: it waits for one that is late, and works
/// off those that come together. The rest of the drive, and its bus, keep the rig's time.
///
/// It does so only where stalls are forgiven, and for a master that has shown that it keeps the period.
class Pacer {
 public:
  explicit Pacer(const Supervision& supervision) : supervision_(supervision), silence_(supervision) {}

  /// The axis waits as long as the bus's watchdog does, if that is longer than it would by itself.
  void allow_for(Duration watchdog) { longest_wait_ = std::max(watchdog, kUsualWait); }

  bool pacing() const { return pacing_; }
  /// The axis's own time.
  Time time(Time now) const { return now - lag_; }

  /// Whether the axis runs in the drive's tick at `now`. It is `following` while it depends on set-points.
  bool admits_tick(Time now, bool following);
  /// A set-point has come before the last was worked off. If this says so, one tick is to run at once.
  bool hurries();
  /// A set-point is about to be taken.
  void on_set_point(Time now, Duration period, bool following);
  /// The time in which to make that step. A master that skips the cycles it has lost sends them all as one.
  Duration time_for(double step_rev, Duration period);

 private:
  static constexpr Duration kUsualWait = std::chrono::milliseconds(200);

  void judge_interval(Duration interval, Duration period);

  const Supervision& supervision_;
  Watchdog silence_;
  Duration longest_wait_ = kUsualWait;  ///< A master that is silent for longer is gone, and not held up.
  bool pacing_ = false;
  bool was_paced_ = false;  ///< Since the last tick that ran.
  Duration lag_{};
  Time axis_time_{};  ///< Of the last tick that ran.
  Time covered_{};    ///< How far the set-points reach, in the axis's time.
  Duration owed_{};   ///< What the axis has waited, less what it has worked off.
  int punctual_ = 0;
  int tardy_ = 0;
  /// The last hold-up, and for how many set-points it may still explain a long step.
  Duration lost_{};
  int chances_ = 0;
  double last_step_rev_ = 0;
};

}  // namespace drivetwin::cia402
