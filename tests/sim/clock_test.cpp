#include "sim/clock.hpp"

#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

using sim::Clock;

TEST(Clock, RealFollowsTheWallAndIgnoresCycles) {
  Clock clock(Clock::Mode::kReal);
  clock.on_cycle(1s, 10ms, 0);
  EXPECT_EQ(clock.now(1234ms), 1234ms);
  EXPECT_EQ(clock.wall_at(2s), 2s);
}

TEST(Clock, ManualStandsUntilAdvanced) {
  Clock clock(Clock::Mode::kManual);
  EXPECT_EQ(clock.now(5s), 0s);
  clock.advance(1500ms);
  EXPECT_EQ(clock.now(6s), 1500ms);
  EXPECT_EQ(clock.wall_at(2s), kNever);
}

TEST(Clock, BusRunsLikeRealThenOneCycleForEachFrameFromATick) {
  Clock clock(Clock::Mode::kBus);
  EXPECT_EQ(clock.now(700us), 700us);
  clock.on_cycle(2300us, 10ms, 0);
  EXPECT_EQ(clock.now(100ms), 3ms);
  clock.on_cycle(100ms, 10ms, 0);
  clock.on_cycle(100ms, 10ms, 0);
  EXPECT_EQ(clock.now(101ms), 23ms);
}

TEST(Clock, BusCatchesUpWhenTheCyclesStop) {
  Clock clock(Clock::Mode::kBus);
  clock.on_cycle(0ms, 10ms, 0);
  EXPECT_EQ(clock.now(499ms), 1ms);
  EXPECT_EQ(clock.wall_at(2ms), 500ms);
  EXPECT_EQ(clock.now(600ms), 601ms);
}

TEST(Clock, BusFollowsOnlyTheFirstOfTwoCyclingLinks) {
  Clock clock(Clock::Mode::kBus);
  clock.on_cycle(0ms, 10ms, 1);
  clock.on_cycle(1ms, 10ms, 0);
  clock.on_cycle(2ms, 10ms, 1);
  EXPECT_EQ(clock.now(3ms), 11ms);
}

TEST(Clock, AStallOfTheTwinDoesNotEndTheCycles) {
  Clock clock(Clock::Mode::kBus);
  clock.on_cycle(0ms, 10ms, 0);
  clock.on_stall(2s, 1520ms);
  EXPECT_EQ(clock.now(2s), 1ms);
}

}  // namespace
}  // namespace drivetwin::test
