// What holds a drive of CiA 402 back, stage by stage.

#include "drives/generic/findings.hpp"
#include "drives/generic/settings.hpp"
#include "motion/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "sim/findings.hpp"
#include "support/standard_servo.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// A drive of 1.27 Nm and 2.8 A from a file, with 65536 units to the revolution.
class StandingServo : public testing::Test, public described::Node {
 protected:
  StandingServo() : Node(described::standard_servo_eds()) {}

  void turn(std::int64_t rps, Duration duration = 1s) {
    enable(3);
    write(at(0x60FF), rps * kRev);
    run(duration);
  }
  void push(std::int64_t per_mille) {
    enable(4);
    write(at(0x6071), per_mille);
    run(1s);
  }
};

TEST_F(StandingServo, ATargetWithoutEnableOperationNamesTheMissingBit) {
  write({{at(0x6060), 3}, {at(0x6040), 6}, {at(0x6040), 7}, {at(0x60FF), kRev}});
  run(400ms);
  EXPECT_THAT(findings(), testing::IsEmpty());
  run(200ms);
  EXPECT_THAT(findings(), Told(finding::kNotEnabled, 7, 8, cia402::State::kSwitchedOn));
}

TEST(StandingFileDrive, ModeZeroIsNamedWithTheModesThatThereAre) {
  described::Node node(described::standard_servo_eds());
  node.enable(0);
  node.write(at(0x60FF), kRev);
  node.run(1s);
  EXPECT_THAT(node.findings(), Told(finding::kNoMode, 0, 0x3EF));
}

TEST_F(StandingServo, ATargetPositionWithoutAnEdgeIsNamed) {
  enable(1);
  write(at(0x607A), kRev);
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kNotStarted, 1, at(0x607A)));
}

TEST_F(StandingServo, HaltBeforeTheFirstTargetIsNamed) {
  enable(3);
  write({{at(0x6040), 0x010F}, {at(0x60FF), kRev}});
  run(20ms);
  EXPECT_THAT(findings(), Told(finding::kTargetWhileHalted, at(0x60FF)));
}

TEST_F(StandingServo, HaltInMotionIsAStopThatIsMeant) {
  turn(5);
  control(0x010F);
  run(3s);
  EXPECT_THAT(findings(), testing::IsEmpty());
  EXPECT_EQ(twin().why(0).obstacle.value_or(Obstacle{}).cause.id, finding::kTargetWhileHalted.id);
}

TEST_F(StandingServo, ARampBitThatIsMissingIsNamed) {
  enable(2);
  write({{at(0x6040), 0x005F}, {at(0x6042), 600}});
  run(20ms);
  EXPECT_THAT(findings(), Told(finding::kRampHeld, 0x005F, 0x20));
}

TEST_F(StandingServo, ACyclicTargetWithoutSyncIsNamed) {
  enable(9);
  write(at(0x60FF), kRev);
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kNoCycle, at(0x60FF), 10ms));
}

TEST_F(StandingServo, EachLimitOfZeroIsNamed) {
  write({{at(0x6072), 0}});
  turn(5, 20ms);
  EXPECT_THAT(findings(), Told(finding::kLimitIsZero, at(0x6072)));
  write({{at(0x6072), 1000}, {at(0x6073), 0}});
  run(20ms);
  EXPECT_THAT(findings(), Told(finding::kLimitIsZero, at(0x6073)));
}

TEST(StandingFileDrive, ALimitOfZeroCountsOnceTheMasterHasWrittenIt) {
  described::Node node(described::servo() + described::variable("6072", described::kU16));
  node.enable(3);
  node.write(at(0x60FF), kRev);
  node.run(500ms);
  EXPECT_NEAR(node.shaft_rpm(), 60, 1);
  node.write(at(0x6072), 0);
  node.run(500ms);
  EXPECT_EQ(node.shaft_rpm(), 0);
  EXPECT_THAT(node.findings(), Told(finding::kLimitIsZero, at(0x6072)));
}

TEST_F(StandingServo, ASpeedLimitIsNamedWithBothSpeeds) {
  write(at(0x6080), 100);
  turn(10);
  EXPECT_THAT(findings(), Told(finding::kSpeedLimited, 600.0, 100.0, at(0x6080)));
}

TEST_F(StandingServo, ATorqueLimitIsNamedWithBothTorques) {
  write(at(0x6072), 50);
  push(100);
  EXPECT_THAT(findings(), Told(finding::kTorqueLimited, 100, 50));
}

TEST_F(StandingServo, ACurrentLimitBelowTheFrictionIsNamed) {
  write(at(0x6073), 10);
  turn(5);
  EXPECT_THAT(findings(), Told(finding::kCurrentLimited, at(0x6073), 10, 0.028, 0.0));
}

TEST_F(StandingServo, ATorqueBelowTheFrictionIsOnlyARemark) {
  push(15);
  EXPECT_THAT(findings(), Told(finding::kTorqueMeetsLoad, 0.015 * 1.27));
  EXPECT_EQ(findings().at(0).weight, Weight::kRemark);
}

TEST_F(StandingServo, ASlowTorqueSlopeIsNamed) {
  write(at(0x6087), 1);
  push(100);
  EXPECT_THAT(findings(), Told(finding::kSlowTorqueSlope, at(0x6087), 1));
}

TEST_F(StandingServo, ASlowRampIsNamedWithTheTimeThatItNeeds) {
  write(at(0x6083), kRev / 4);
  turn(10);
  EXPECT_THAT(findings(), Told(finding::kSlowRamp, at(0x6083), kRev / 4, 39500ms, 600.0));
}

TEST_F(StandingServo, ASpeedInTheWrongUnitIsNamed) {
  enable(3);
  write(at(0x60FF), 600);
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kCrawling, at(0x60FF), 600, 600.0 * 60 / kRev));
}

TEST_F(StandingServo, ATargetInTheWrongUnitIsNamed) {
  enable(1);
  move_to(10);
  run(2s);
  EXPECT_THAT(findings(), Told(finding::kTinyMove, at(0x607A), 10));
}

TEST_F(StandingServo, AnEnabledDriveThatIsAskedNothingSaysSoOnce) {
  turn(0, 5s);
  EXPECT_THAT(findings(), Told(finding::kModeAtRest, at(0x60FF), 0, 3));
  EXPECT_THAT(findings(), testing::SizeIs(1));
  write(at(0x6060), 1);
  run(2s);
  EXPECT_THAT(findings(), Told(finding::kNoMoveRuns, 1, at(0x607A)));
}

TEST_F(StandingServo, HomingOnTheSpotSaysThatItHasEnded) {
  enable(6);
  control(0x001F);
  run(2s);
  EXPECT_THAT(findings(), Told(finding::kHomed, at(0x6098), 35));
}

TEST_F(StandingServo, ALongWindowTimeIsNamed) {
  write(at(0x6068), 60000);
  enable(1);
  move_to(kRev);
  run(2s);
  EXPECT_THAT(findings(), Told(finding::kLongWindowTime, at(0x6068), 60000));
}

TEST_F(StandingServo, ALimitSwitchIsNamedWithItsDirection) {
  change([](sim::PlantConfig& plant) { plant.mechanics.negative_limit_pressed = true; });
  run(10ms);
  turn(-5);
  EXPECT_THAT(findings(), Told(finding::kDirectionBlocked, -1));
}

TEST_F(StandingServo, AJamIsNamedAndNotTheCurrentLimitThatItCauses) {
  change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
  turn(5);
  EXPECT_THAT(findings(), Told(finding::kJammed));
  EXPECT_FALSE(saw(finding::kCurrentLimited.id));
}

TEST_F(StandingServo, AFollowingErrorNamesTheLoadBehindIt) {
  change([](sim::PlantConfig& plant) { plant.mechanics.friction_nm = 5; });
  enable(1);
  move_to(10 * kRev);
  run(400ms);
  EXPECT_EQ(fault(), "0x8611");
  EXPECT_THAT(findings(), Told(finding::kHeavyLoad, 5.0, 1.27));
}

TEST_F(StandingServo, APathThatIsTooRoughIsNamed) {
  nmt(0x01);
  write(at(0x6065), 10 * kRev);
  for (int i = 0; i < 10; ++i, run(10ms)) sync();
  enable(8);
  for (int i = 0; i < 100; ++i, run(10ms)) {
    write(at(0x607A), i % 2 * kRev / 2);
    sync();
  }
  EXPECT_THAT(findings(), Told(finding::kRoughDemand, 3 * 2.8));
}

TEST_F(StandingServo, WhereADriveNamesNoneOfItsLimitsTheShortfallIsToldAsItIs) {
  change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
  write(at(0x6073), 1000);
  turn(5);
  Inquiry inquiry(twin().drive().dictionary(), {});
  twin().drive().Drive::trace(inquiry, 0);
  EXPECT_THAT(std::vector{inquiry.strain().value_or(Obstacle{}).cause}, Told(finding::kFallsShort, 2.8, 2.8, 0.0));
}

TEST(StandingMachine, ABrakeThatIsNotReleasedIsNamed) {
  sim::PlantConfig config = festo().plant;
  config.mechanics.brake_torque_nm = 2;
  const Dictionary none({}, {}, {});
  Inquiry inquiry(none, {});
  inquiry.note(Stage::kLoad, Effect::kStrains, Finding(finding::kFallsShort, 1.0, 1.0, 0.0));
  sim::Plant(config).trace(inquiry);
  EXPECT_THAT(std::vector{inquiry.strain().value_or(Obstacle{}).cause}, Told(finding::kBrakeClosed, 2.0));
}

TEST_F(StandingServo, AHardStopIsNamedWithItsPlace) {
  change([](sim::PlantConfig& plant) { plant.mechanics.positive_stop_rev = 1.5; });
  turn(5, 2s);
  EXPECT_THAT(findings(), Told(finding::kAtHardStop, 1, 1.5));
}

TEST_F(StandingServo, AFollowingErrorNamesAWindowThatIsTooNarrow) {
  write(at(0x6065), 1);
  enable(1);
  move_to(10 * kRev);
  run(400ms);
  EXPECT_THAT(findings(), Told(finding::kWindowTooNarrow, at(0x6065), 1, 0.0));
}

TEST(StandingFileDrive, TheVoltageCeilingIsNamedWithTheSpeedThatItAllows) {
  const described::File file(described::standard_servo_eds());
  sim::TwinSpec spec = file.spec();
  spec.plant.motor.rated_torque_nm *= 5;
  Bench bench(spec);
  bench.enable(3);
  bench.write(at(0x60FF), 50 * kRev);
  bench.run(2s);
  // The motor has 6.35 Nm for 2.8 A, and the link gives its voltage times the root of 1.5.
  EXPECT_NEAR(bench.shaft_rpm(), spec.plant.dc_link_v * 1.2247 / (6.35 / 2.8) * 9.549, 20);
  EXPECT_THAT(bench.findings(), Told(finding::kVoltageCeiling, spec.plant.dc_link_v, bench.shaft_rpm()));
}

TEST(StandingFileDrive, AUnitThatIsSetForSpeedsAloneIsPointedOut) {
  described::Node node(described::standard_servo_eds(), {{generic::kVelocityUnitsPerRps, 1000}});
  node.enable(1);
  node.move_to(kRev);
  node.run(100ms);
  EXPECT_THAT(node.findings(), Told(finding::kUnitLeftToFile, 65536.0));
}

}  // namespace
}  // namespace drivetwin::test
