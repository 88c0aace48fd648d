#include "motion/sync_monitor.hpp"

#include <gtest/gtest.h>

namespace drivetwin::test {
namespace {

using namespace std::chrono_literals;

/// Starts locked to a grid of 4 ms.
struct SyncMonitorTest : testing::Test {
  using Change = motion::SyncMonitor::Change;

  SyncMonitorTest() { cycles(4ms); }
  Change cycle_after(Duration interval) { return monitor.on_cycle(now += interval, 4ms); }
  void cycles(Duration interval) {
    for (int cycle = 0; cycle < 5; ++cycle) cycle_after(interval);
  }

  Supervision supervision;
  motion::SyncMonitor monitor{supervision};
  Time now{};
};

TEST_F(SyncMonitorTest, LocksOnlyToItsOwnPeriod) {
  monitor.unlock();
  cycles(8ms);
  cycles(2ms);
  EXPECT_FALSE(monitor.locked());
  cycles(4ms);
  EXPECT_TRUE(monitor.locked());
}

TEST_F(SyncMonitorTest, JitterCostsTheLockOnlyUnderStrictTiming) {
  EXPECT_EQ(cycle_after(7ms), Change::kJitter);
  EXPECT_TRUE(monitor.locked());
  supervision.strict = true;
  EXPECT_EQ(cycle_after(4500us), Change::kNone);
  EXPECT_EQ(cycle_after(1ms), Change::kLost);
  EXPECT_FALSE(monitor.locked());
}

TEST_F(SyncMonitorTest, SilenceCostsTheLockOnce) {
  EXPECT_EQ(monitor.tick(now + 50ms, 4ms), Change::kNone);
  EXPECT_EQ(monitor.tick(now + 1s, 4ms), Change::kLost);
  EXPECT_EQ(monitor.tick(now + 2s, 4ms), Change::kNone);
}

TEST_F(SyncMonitorTest, AStallExcusesTheCyclesThatQueuedUpAndNoMore) {
  supervision = {.strict = true, .stalled = 20ms};
  EXPECT_EQ(monitor.tick(now + 22ms, 4ms), Change::kNone);
  EXPECT_EQ(cycle_after(22ms), Change::kNone);
  for (int queued = 0; queued < 4; ++queued) EXPECT_EQ(cycle_after(0ms), Change::kNone);
  EXPECT_EQ(cycle_after(2ms), Change::kNone);
  EXPECT_EQ(cycle_after(2ms), Change::kLost);
}

}  // namespace
}  // namespace drivetwin::test
