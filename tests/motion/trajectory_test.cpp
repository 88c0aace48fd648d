#include "motion/trajectory.hpp"

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace drivetwin::test {
namespace {

using motion::Move;
using motion::Setpoint;
using motion::Trajectory;

constexpr double kPlanStepS = 0.004;

/// Coarse steps, so that zeros and ties come up too.
double pick_between(double low, double high) {
  return low + (high - low) * *rc::gen::resize(100, rc::gen::inRange(0, 41)) / 40;
}

Move pick_move() {
  return {.target_rev = pick_between(-2, 2),
          .speed_rps = pick_between(5, 25),
          .acceleration_rps2 = pick_between(100, 900),
          .deceleration_rps2 = pick_between(100, 900),
          .end_speed_rps = std::max(0.0, pick_between(-30, 30)),
          .smooth = pick_between(-1, 1) > 0};
}

void play_within_limits(Trajectory& trajectory, const Move& move, int steps) {
  constexpr double kSlack = 1e-6;
  const double steepest = std::max(move.acceleration_rps2, move.deceleration_rps2);
  for (; steps > 0 && !trajectory.done(); --steps) {
    const Setpoint before = trajectory.setpoint();
    const double time = kPlanStepS - trajectory.advance(kPlanStepS);
    const Setpoint after = trajectory.setpoint();
    const double gained = std::abs(after.speed_rps) - std::abs(before.speed_rps);
    const double covered = (before.speed_rps + after.speed_rps) / 2 * time;
    const bool within = std::abs(after.speed_rps - before.speed_rps) <= steepest * time + kSlack &&
                        gained <= move.acceleration_rps2 * time + kSlack &&
                        -gained <= move.deceleration_rps2 * time + kSlack &&
                        std::abs(after.speed_rps) <= std::max(move.speed_rps, std::abs(before.speed_rps)) + kSlack;
    const bool continuous =
        std::abs(after.position_rev - before.position_rev - covered) <= steepest * time * time / 4 + kSlack;
    if (!within || !continuous) RC_FAIL(within ? "the position jumps" : "a limit is broken");
  }
}

double duration_of(const Move& move) {
  Trajectory trajectory;
  trajectory.plan({}, move);
  return 100 - trajectory.advance(100);
}

TEST(Trajectory, RandomMovesAndReplansKeepTheirLimitsAndArrive) {
  EXPECT_TRUE(rc::check([] {
    for (int round = 0; round < 5; ++round) {
      Trajectory trajectory;
      Move move = pick_move();
      trajectory.plan({pick_between(-2, 2), pick_between(-30, 30)}, move);
      for (int replan = 0; replan < round; ++replan) {
        play_within_limits(trajectory, move, static_cast<int>(pick_between(0, 80)));
        move = pick_move();
        trajectory.plan(trajectory.setpoint(), move);
      }
      play_within_limits(trajectory, move, 2500);
      trajectory.advance(0);
      RC_ASSERT(trajectory.done());
      RC_ASSERT(trajectory.setpoint().position_rev == move.target_rev);
      RC_ASSERT(std::abs(trajectory.setpoint().speed_rps) <= move.end_speed_rps);
    }
  }));
}

TEST(Trajectory, TakesTheShortestTimeThatItsLimitsAllow) {
  // A trapezoid takes s/v + v/2a + v/2d, and a triangle 2 sqrt(s/a).
  EXPECT_NEAR(duration_of({10, 5, 10, 20}), 2 + 0.25 + 0.125, 1e-9);
  EXPECT_NEAR(duration_of({-1, 50, 4, 4}), 1, 1e-9);
  EXPECT_NEAR(duration_of({10, 5, 10, 20, 5}), 2 + 0.25, 1e-9);
  EXPECT_NEAR(duration_of({10, 5, 10, 20, 0, true}), 2 + 1.5 * (0.25 + 0.125), 1e-9);
}

TEST(Trajectory, PassesTheTargetAsNearToTheEndSpeedAsTheDistanceAllows) {
  Trajectory trajectory;
  trajectory.plan({}, {-10, 5, 10, 10, 3});
  EXPECT_DOUBLE_EQ(trajectory.end().speed_rps, -3);
  trajectory.plan({}, {0.2, 5, 10, 10, 3});
  EXPECT_DOUBLE_EQ(trajectory.end().speed_rps, std::sqrt(2 * 10 * 0.2));
}

TEST(Trajectory, RepeatingTheTargetUnderWayNeverOvershoots) {
  for (const bool smooth : {false, true}) {
    const Move move{2, 10, 100, 100, 0, smooth};
    for (int step = 1; step < 35; ++step) {
      Trajectory trajectory;
      trajectory.plan({}, move);
      trajectory.advance(step * 0.01);
      trajectory.plan(trajectory.setpoint(), move);
      while (trajectory.advance(kPlanStepS) == 0) ASSERT_LE(trajectory.setpoint().position_rev, 2 + 1e-8) << step;
    }
  }
}

TEST(Trajectory, AStopCoversTheBrakingDistance) {
  Trajectory trajectory;
  trajectory.plan_stop({1, -10}, 20);
  EXPECT_NEAR(trajectory.advance(1), 0.5, 1e-12);
  EXPECT_DOUBLE_EQ(trajectory.setpoint().position_rev, 1 - 2.5);
}

}  // namespace
}  // namespace drivetwin::test
