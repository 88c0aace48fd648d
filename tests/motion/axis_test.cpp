#include <gtest/gtest.h>

#include "motion/test_axis.hpp"

namespace drivetwin::test {
namespace {

/// The following error after half a second at 5 rev/s.
double lag_with(double gain_per_s, double feedforward) {
  motion::Axis::Config config = plain_tuning();
  config.tuning.position_gain_per_s = gain_per_s;
  config.tuning.speed_feedforward = feedforward;
  TestAxis machine(plain_plant(), config);
  for (int tick = 1; tick <= 500; ++tick) {
    machine.axis.follow_position({5 * tick * motion::kTickS, 5});
    machine.axis.tick();
  }
  return machine.axis.following_error_rev();
}

TEST(Axis, WithoutFeedForwardTheLagIsSpeedOverGain) {
  EXPECT_NEAR(lag_with(50, 0), 5.0 / 50, 1e-4);
  EXPECT_NEAR(lag_with(20, 0), 5.0 / 20, 1e-4);
}

TEST(Axis, FeedForwardRemovesTheLag) { EXPECT_NEAR(lag_with(50, 1), 0, 1e-4); }

TEST(Axis, APositionGainOfZeroDoesNotFollow) { EXPECT_DOUBLE_EQ(lag_with(0, 1), 2.5); }

TEST(Axis, HoldsAHangingLoadWithTheCurrentThatItsTorqueNeeds) {
  sim::PlantConfig world = plain_plant();
  world.mechanics.load_torque_nm = 0.4;
  TestAxis machine(world);
  machine.axis.follow_position({});
  machine.run(500);
  EXPECT_NEAR(machine.axis.current_a(), 0.4, 0.005);
  EXPECT_NEAR(machine.plant.shaft_rev(), 0, 1e-4);
}

TEST(Axis, AStopIsNotOverWhileTheMotorStillTurns) {
  TestAxis machine;
  machine.axis.follow_speed(40);
  machine.run(100);
  machine.axis.follow_position({machine.axis.position_rev(), 0});
  machine.run(1);
  EXPECT_FALSE(machine.axis.stop(100));
}

TEST(Overload, LimitsWhenTheSquareOfTheCurrentHasUsedUpTheReserve) {
  // The reserve is (3^2 - 1^2) A^2 for 2 s.
  for (const auto& [current, seconds] : {std::pair{3.0, 2.0}, {-3.0, 2.0}, {2.0, 16.0 / 3}}) {
    motion::Overload overload;
    overload.configure({.rated_a = 1, .max_a = 3, .time_s = 2});
    int ticks = 0;
    for (; overload.current_limit_a() == 3 && ticks < 10000; ++ticks) overload.tick(current);
    EXPECT_NEAR(ticks * motion::kTickS, seconds, 0.002);
    EXPECT_EQ(overload.current_limit_a(), 1);
  }
}

TEST(Overload, OnlyLessThanTheRatedCurrentEndsTheLimiting) {
  motion::Overload overload;
  overload.configure({.rated_a = 1, .max_a = 2, .time_s = 0.1});
  const auto limits_after = [&](double current_a) {
    for (int tick = 0; tick < 1000; ++tick) overload.tick(current_a);
    return overload.limiting();
  };
  EXPECT_FALSE(limits_after(1));
  EXPECT_TRUE(limits_after(2));
  EXPECT_TRUE(limits_after(1));
  EXPECT_FALSE(limits_after(0));
  EXPECT_EQ(overload.load(), 0);
}

}  // namespace
}  // namespace drivetwin::test
