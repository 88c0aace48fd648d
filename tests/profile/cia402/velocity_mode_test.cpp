#include "profile/cia402/profile_bench.hpp"

namespace drivetwin::test {
namespace {

using VelocityModeTest = ProfileTest;

TEST_F(VelocityModeTest, RampsToTheTargetAndShowsTheSpeed) {
  enable(3);
  set(0x60FF, 1410);
  EXPECT_NEAR(seconds_until(kReached), 0.1, 0.003);
  run(200ms);
  EXPECT_NEAR(shaft_rpm(), 1410, 0.1);
  EXPECT_EQ(get(0x606B), 1410);
  EXPECT_EQ(get(0x606C), 1410);
  EXPECT_EQ(get(0x2074), 1410);
  EXPECT_NEAR(real(0x6069) / 4096, 1410, 0.1);
  set(0x60FF, 1415);
  EXPECT_FALSE(shows(kReached));
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(VelocityModeTest, TheDisplayedSpeedLagsARampByTheFilterTime) {
  set(0x6083, 5000);
  enable(3);
  set(0x60FF, 2000);
  run(200ms);
  EXPECT_NEAR(real(0x606C) - real(0x2074), 5000 * 0.02, 5);
}

TEST_F(VelocityModeTest, EachQuadrantHasItsOwnRamp) {
  for (std::uint8_t sub = 2; sub <= 5; ++sub) write(at(0x2090, sub), 1000L * sub);
  enable(3);
  for (const auto& [rpm, seconds] : {std::pair{600, 0.3}, {0, 0.2}, {-600, 0.15}, {0, 0.12}}) {
    set(0x60FF, rpm);
    EXPECT_NEAR(seconds_until(kReached), seconds, 0.004);
    run(20ms);
  }
}

TEST_F(VelocityModeTest, TheProfileRampsSetBothDirections) {
  set(0x6083, 111);
  set(0x6084, 222);
  for (std::uint8_t sub = 2; sub <= 5; ++sub) EXPECT_EQ(read(at(0x2090, sub)), sub % 2 == 0 ? 111 : 222);
}

TEST_F(VelocityModeTest, WithoutTheRampTheMotorAcceleratesAtTheCurrentLimit) {
  enable(3);
  write(at(0x2090, 1), 0);
  EXPECT_EQ(get(0x6061), -13);
  set(0x60FF, 3000);
  run(10ms);
  // 2.023 times 0.296 Nm on 4e-5 kgm2 is 143000 rpm/s.
  EXPECT_NEAR(shaft_rpm(), 1430, 70);
}

TEST_F(VelocityModeTest, HaltRampsToZeroAndItsReleaseResumes) {
  spin(1000);
  control(kHalt);
  EXPECT_NEAR(seconds_until(kReached | kBit12), 0.1, 0.004);
  run(50ms);
  control(0x0F);
  EXPECT_NEAR(seconds_until(kReached), 1000.0 / 14100, 0.004);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(VelocityModeTest, TheStatusBitsWaitForTheirTimes) {
  set(0x6070, 50);
  set(0x606E, 100);
  enable(3);
  set(0x60FF, 1410);
  EXPECT_NEAR(to_seconds(run_until([&] { return !shows(kBit12); })), 0.052, 0.003);
  EXPECT_NEAR(seconds_until(kReached), 0.2 - 0.052, 0.01);
}

TEST_F(VelocityModeTest, TheMaximumMotorSpeedLimitsTheTarget) {
  set(0x6080, 500);
  enable(3);
  set(0x60FF, -1000);
  run(100ms);
  EXPECT_NEAR(shaft_rpm(), -500, 1);
  EXPECT_FALSE(shows(kReached));
  EXPECT_TRUE(saw(FindingId::kSpeedLimited));
}

TEST_F(VelocityModeTest, ARampOfZeroMovesNothingAndIsExplained) {
  set(0x6083, 0);
  enable(3);
  set(0x60FF, 1000);
  run(50ms);
  EXPECT_EQ(shaft_rev(), 0);
  EXPECT_TRUE(saw(FindingId::kRampZero));
}

TEST_F(VelocityModeTest, ALimitSwitchBrakesAtItsOwnRampAndBlocksOnlyItsDirection) {
  machine(&Mechanics::negative_limit_rev, -1);
  write(at(0x6510, 0x15), 6000);
  spin(-600);
  run(300ms);
  EXPECT_NEAR(shaft_rev(), -1.5, 0.02);
  EXPECT_EQ(warning(), 43 << 4);
  set(0x60FF, -700);
  run(50ms);
  EXPECT_NEAR(shaft_rev(), -1.5, 0.02);
  EXPECT_TRUE(saw(FindingId::kDirectionBlocked));
  set(0x60FF, 600);
  run(200ms);
  EXPECT_NEAR(shaft_rpm(), 600, 1);
  EXPECT_EQ(warning(), 0);
}

}  // namespace
}  // namespace drivetwin::test
