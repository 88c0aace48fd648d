#pragma once

#include <cstdint>

#include "core/time.hpp"

namespace drivetwin::sim {

/// Turns wall time, counted from the start of the rig, into simulated time.
class Clock {
 public:
  enum class Mode : std::uint8_t {
    kReal,
    kBus,     ///< One cycle for each cyclic frame. Without such traffic it runs like `kReal`.
    kManual,  ///< Stands until it is advanced.
  };

  /// Cyclic traffic counts as stopped after this much wall time without a cycle.
  static constexpr Duration kCycleTimeout = std::chrono::milliseconds(500);

  explicit Clock(Mode mode) : mode_(mode) {}

  Mode mode() const { return mode_; }
  Time now(Duration wall) const { return stands(wall) ? anchor_ : anchor_ + (wall - anchor_wall_); }
  /// The wall time at which the clock will show `time` if left alone; `kNever` if it will not.
  Duration wall_at(Time time) const;

  /// A cyclic frame came on the link `source`. While it stands, the clock follows only the link that stopped it.
  void on_cycle(Duration wall, Duration period, std::size_t source);
  /// The twin itself was stalled, so the master's silence for that long does not end the cyclic traffic.
  void on_stall(Duration wall, Duration lost);
  void advance(Duration duration) { anchor_ += duration; }

 private:
  bool stands(Duration wall) const {
    return mode_ == Mode::kManual || (cycling_ && wall < anchor_wall_ + kCycleTimeout);
  }

  Mode mode_;
  Time anchor_{};
  Duration anchor_wall_{};
  bool cycling_ = false;
  std::size_t source_ = 0;
};

}  // namespace drivetwin::sim
