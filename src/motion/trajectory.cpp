#include "motion/trajectory.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace drivetwin::motion {
namespace {

/// Speed along `3x^2 - 2x^3` covers the distance of a straight ramp, with 1.5 times its slope in the middle.
constexpr double kSmoothPeak = 1.5;

/// Rounding must not turn a stop exactly on the target into an overshoot.
constexpr double kDistanceToleranceRev = 1e-9;

}  // namespace

void Trajectory::plan(Setpoint from, const Move& move) {
  double last = std::min(move.end_speed_rps, move.speed_rps);
  const double ahead = (move.target_rev - from.position_rev) * (from.speed_rps < 0 ? -1 : 1);
  const auto can_brake_at = [&](double rate) {
    return std::max(0.0, (from.speed_rps * from.speed_rps - last * last) / (2 * rate)) <= ahead + kDistanceToleranceRev;
  };
  // A smooth ramp is longer than a straight one, and is not worth an overshoot.
  const bool only_straight =
      can_brake_at(move.deceleration_rps2) && !can_brake_at(move.deceleration_rps2 / kSmoothPeak);
  begin(from, move.smooth && !only_straight);
  const double up = move.acceleration_rps2 / (smooth_ ? kSmoothPeak : 1);
  const double down = move.deceleration_rps2 / (smooth_ ? kSmoothPeak : 1);

  // Heading away from the target, or too fast to make it: come to rest first.
  if (!can_brake_at(down)) change_speed(0, down);

  const double distance = std::abs(move.target_rev - end_.position_rev);
  const double direction =
      std::copysign(1.0, end_.speed_rps != 0 ? end_.speed_rps : move.target_rev - end_.position_rev);
  const double first = std::abs(end_.speed_rps);
  last = std::min(last, std::sqrt(first * first + 2 * up * distance));
  // Where speeding up from `first` meets slowing down to `last`.
  const double apex = std::sqrt((2 * up * down * distance + down * first * first + up * last * last) / (up + down));
  const double peak = std::clamp(apex, last, move.speed_rps);

  change_speed(direction * peak, peak > first ? up : down);
  const double cruise = (move.target_rev - end_.position_rev) * direction - (peak * peak - last * last) / (2 * down);
  if (peak > 0) append(direction * peak, cruise / peak);
  change_speed(direction * last, down);
  end_.position_rev = move.target_rev;
}

void Trajectory::plan_stop(Setpoint from, double deceleration_rps2) {
  begin(from, false);
  change_speed(0, deceleration_rps2);
}

double Trajectory::advance(double period_s) {
  elapsed_s_ += period_s;
  while (!done() && elapsed_s_ >= segments_[next_].duration_s) elapsed_s_ -= segments_[next_++].duration_s;
  if (done()) {
    now_ = end_;
    return std::exchange(elapsed_s_, 0);
  }

  const Segment& segment = segments_[next_];
  const double x = elapsed_s_ / segment.duration_s;
  const double change = segment.to_speed_rps - segment.from.speed_rps;
  const double shape = smooth_ ? x * x * (3 - 2 * x) : x;
  const double mean_shape = smooth_ ? x * x * (1 - x / 2) : x / 2;
  now_ = {segment.from.position_rev + (segment.from.speed_rps + change * mean_shape) * elapsed_s_,
          segment.from.speed_rps + change * shape};
  return 0;
}

void Trajectory::begin(Setpoint from, bool smooth) {
  count_ = next_ = 0;
  elapsed_s_ = 0;
  smooth_ = smooth;
  now_ = end_ = from;
}

void Trajectory::append(double to_speed_rps, double duration_s) {
  if (duration_s > 0) {
    segments_[count_++] = {end_, to_speed_rps, duration_s};
    end_.position_rev += (end_.speed_rps + to_speed_rps) / 2 * duration_s;
  }
  end_.speed_rps = to_speed_rps;
}

void Trajectory::change_speed(double to_speed_rps, double rate_rps2) {
  append(to_speed_rps, std::abs(to_speed_rps - end_.speed_rps) / rate_rps2);
}

}  // namespace drivetwin::motion
