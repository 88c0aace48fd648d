#include "profile/cia402/profile_bench.hpp"

namespace drivetwin::test {
namespace {

/// Starts with the shaft clamped.
struct TorqueModeTest : ProfileTest {
  TorqueModeTest() {
    machine(&Mechanics::jam, true);
    enable(4);
  }
};

TEST_F(TorqueModeTest, TheTargetIsInThousandthsOfTheRatedTorque) {
  set(0x6071, -500);
  run(20ms);
  EXPECT_NEAR(twin().plant().torque_nm(), -0.148, 1e-4);
  for (const std::int64_t shown : {get(0x6074), get(0x6077), get(0x6078)}) EXPECT_EQ(shown, -500);
  EXPECT_EQ(get(0x6079), 560'000);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(TorqueModeTest, TheSlopeAppliesToTheTargetToHaltAndToItsRelease) {
  set(0x6087, 1000);
  set(0x6071, 1000);
  for (const auto& [word, demand] : {std::pair{0x00F, 200}, {0x00F, 400}, {0x10F, 200}, {0x10F, 0}, {0x00F, 200}}) {
    control(word);
    run(200ms);
    EXPECT_EQ(get(0x6074), demand);
  }
}

TEST_F(TorqueModeTest, TheMaximumTorqueLimitsTheTarget) {
  set(0x6072, 1500);
  set(0x6071, 3000);
  run(20ms);
  EXPECT_EQ(get(0x6074), 1500);
  EXPECT_TRUE(saw(FindingId::kTorqueLimited));
}

TEST_F(TorqueModeTest, ASlopeOfZeroIsExplained) {
  set(0x6087, 0);
  set(0x6071, 100);
  run(20ms);
  EXPECT_EQ(get(0x6077), 0);
  EXPECT_TRUE(saw(FindingId::kRampZero));
}

TEST_F(TorqueModeTest, AFreeShaftAcceleratesUpToTheSpeedLimitAndCoastsUnderHalt) {
  machine(&Mechanics::jam, false);
  write(at(0x2416, 1), 4);
  write(at(0x2416, 2), 1000);
  set(0x6071, 120);
  run(50ms);
  // Friction leaves a tenth of 0.296 Nm for 4e-5 kgm2, which is 7070 rpm/s.
  EXPECT_NEAR(shaft_rpm(), 353, 10);
  run(200ms);
  EXPECT_NEAR(shaft_rpm(), 1000, 1);
  control(kHalt);
  run(100ms);
  EXPECT_NEAR(shaft_rpm(), 800, 20);
}

TEST_F(TorqueModeTest, ALimitSwitchBrakesTheShaftAndBlocksTorqueInItsDirection) {
  machine(&Mechanics::jam, false);
  machine(&Mechanics::positive_limit_rev, 0.5);
  set(0x6071, 120);
  run(300ms);
  EXPECT_NEAR(shaft_rev(), 0.54, 0.04);
  EXPECT_EQ(get(0x6077), 0);
  set(0x6071, -120);
  run(50ms);
  EXPECT_NEAR(shaft_rpm(), -353, 10);
}

}  // namespace
}  // namespace drivetwin::test
