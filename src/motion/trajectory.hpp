#pragma once

#include <array>
#include <cstddef>

namespace drivetwin::motion {

struct Setpoint {
  double position_rev = 0;
  double speed_rps = 0;
};

/// A point-to-point move. Speed, acceleration and deceleration are above zero.
struct Move {
  double target_rev = 0;
  double speed_rps = 0;
  double acceleration_rps2 = 0;
  double deceleration_rps2 = 0;
  double end_speed_rps = 0;  ///< The speed at which to pass the target, if the distance allows.
  bool smooth = false;       ///< Acceleration rises and falls along a parabola instead of stepping.
};

/// Plans the quickest move from any state in closed form, and plays it back.
class Trajectory {
 public:
  /// Stands at `position_rev`.
  void hold(double position_rev) { begin({position_rev, 0}, false); }
  void plan(Setpoint from, const Move& move);
  /// Brakes to a standstill, wherever that is.
  void plan_stop(Setpoint from, double deceleration_rps2);

  /// Plays `period_s` of the plan. Returns the part of it that was left when the plan ended.
  double advance(double period_s);

  const Setpoint& setpoint() const { return now_; }
  /// Where the plan ends.
  const Setpoint& end() const { return end_; }
  bool done() const { return next_ == count_; }

 private:
  /// A change of speed, or a stretch at constant speed.
  struct Segment {
    Setpoint from;
    double to_speed_rps = 0;
    double duration_s = 0;
  };

  void begin(Setpoint from, bool smooth);
  void append(double to_speed_rps, double duration_s);
  void change_speed(double to_speed_rps, double rate_rps2);

  std::array<Segment, 4> segments_{};  ///< At most: brake, speed up, cruise, slow down.
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  double elapsed_s_ = 0;
  bool smooth_ = false;
  Setpoint now_;
  Setpoint end_;
};

}  // namespace drivetwin::motion
