#include "motion/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "sim/findings.hpp"
#include "support/bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

class StandingFesto : public testing::Test, public Bench {
 protected:
  void turn(std::int64_t rpm, Duration duration = 1s) {
    enable(3);
    write(at(0x60FF), rpm);
    run(duration);
  }
  void go(std::int64_t target, Duration duration = 1s) {
    enable(1);
    move_to(target);
    run(duration);
  }
};

TEST_F(StandingFesto, ARampOfZeroIsNamedAsTheObjectThatWasWritten) {
  write(at(0x2090, 2), 0);
  turn(100);
  EXPECT_THAT(findings(), Told(finding::kRampZero, at(0x60FF), at(0x2090, 2)));
}

TEST_F(StandingFesto, APositionGainOfZeroIsNamed) {
  write(at(0x60FB, 1), 0);
  go(kRev);
  EXPECT_THAT(findings(), Told(finding::kFollowingErrorNoGain, 0.0, at(0x60FB, 1)));
}

TEST_F(StandingFesto, ACurrentGainOfZeroIsNamed) {
  write(at(0x60F6, 1), 0);
  turn(600);
  EXPECT_THAT(findings(), Told(finding::kLoopsLag, at(0x60F6, 1), 0));
}

TEST_F(StandingFesto, AGainThatMakesTheLoopsSwingIsNamed) {
  write(at(0x60F9, 1), 16384);
  turn(600);
  EXPECT_THAT(findings(), Told(finding::kUnstable, at(0x60F9, 1), 16384));
}

TEST_F(StandingFesto, APoleNumberThatDoesNotFitTheMotorIsNamed) {
  write(at(0x604D), 2);
  turn(600);
  EXPECT_THAT(findings(), Told(finding::kWrongMotorData, at(0x604D), 2));
}

TEST_F(StandingFesto, AnOverloadNamesARatedCurrentThatIsTooLow) {
  write(at(0x6075), 50);
  change([](sim::PlantConfig& plant) { plant.mechanics.friction_nm = 0.28; });
  turn(60, 10s);
  EXPECT_THAT(findings(), Told(finding::kRatedTooLow, at(0x6075), 50));
}

TEST_F(StandingFesto, ALimitFromAnAnalogInputAtZeroIsNamed) {
  write(at(0x2415, 1), 1);
  turn(600);
  EXPECT_THAT(findings(), Told(finding::kLimitFromSource, at(0x2415, 1), 1));
}

TEST_F(StandingFesto, ASpeedLimitInTorqueModeIsARemark) {
  write({{at(0x2416, 1), 4}, {at(0x2416, 2), 100}});
  enable(4);
  write(at(0x6071), 300);
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kHeldAtSpeed, at(0x2416, 2), 100, 100.0));
}

TEST_F(StandingFesto, ALimitSwitchOfTheWrongPolarityIsNamed) {
  write(at(0x6510, 0x11), 0);
  run(10ms);
  turn(600);
  EXPECT_THAT(findings(), Told(finding::kLimitMisread, at(0x6510, 0x11), 0, 1));
}

TEST_F(StandingFesto, HomingOnASwitchThatIsNotThereIsPointedOut) {
  set_input("din6", true);
  run(10ms);
  enable(6);
  write(at(0x6098), 17);
  control(0x001F);
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kLimitSeen, -1));
}

TEST_F(StandingFesto, ALongWaitForTheBrakeIsNamed) {
  write(at(0x6510, 0x18), 5000);
  write({{at(0x6060), 3}, {at(0x6040), 6}, {at(0x6040), 7}, {at(0x6040), 15}, {at(0x60FF), 600}});
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kBrakeOpening, at(0x6510, 0x18), 5000));
}

TEST_F(StandingFesto, APositionWindowThatCannotBeHeldIsNamed) {
  // Within its dead band the position loop leaves the axis where it is.
  write({{at(0x6067), 1}, {at(0x60FB, 5), 300}});
  go(kRev, 2s);
  EXPECT_THAT(findings(), Told(finding::kNeverInWindow, at(0x6067), 1, 0.0));
}

TEST_F(StandingFesto, AVelocityWindowThatCannotBeHeldIsNamed) {
  write({{at(0x606D), 0}, {at(0x606E), 100}});
  turn(601, 2s);
  EXPECT_THAT(findings(), Told(finding::kNeverAtSpeed, at(0x606D), 0));
}

}  // namespace
}  // namespace drivetwin::test
