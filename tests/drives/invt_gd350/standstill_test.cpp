#include "drives/invt_gd350/findings.hpp"
#include "gd350_bench.hpp"
#include "motion/findings.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// What the drive has to say within two seconds of this control word and these setpoints.
std::vector<Finding> goodrive_tells(const InvtSettings& settings, std::uint16_t word,
                                    const std::vector<int>& data = {2000}) {
  GoodriveBench drive(settings);
  drive.control(word, data, 2s);
  return drive.findings();
}

TEST(StandingGoodrive, WhatTheControlWordDoesInsteadIsNamed) {
  EXPECT_THAT(goodrive_tells({}, 0x0100), Told(finding::kInvtNoRun, 0x0100));
  EXPECT_THAT(goodrive_tells({}, 0x4001), Told(finding::kInvtDcBrake, 0x4001));
  EXPECT_THAT(goodrive_tells({}, 0x0003), Told(finding::kInvtJogging, code(806), 500, 3));
  EXPECT_THAT(goodrive_tells({{0, 1}, {1503, 4}, {311, 8}}, 0x0001, {0, 200}), Told(finding::kInvtSpeedControl));
}

TEST(StandingGoodrive, WhatLosesTheFrequencyIsNamed) {
  EXPECT_THAT(goodrive_tells({}, 1, {0}), Told(finding::kInvtNoFrequency, 0x2001));
  EXPECT_THAT(goodrive_tells({{1502, 0}}, 1), Told(finding::kInvtNoFrequencyWord, code(1502), 0));
  EXPECT_THAT(goodrive_tells({{6, 0}}, 1), Told(finding::kInvtOtherSource, 1, code(6), 0, 9));
  EXPECT_THAT(goodrive_tells({{6, 5}}, 1), Told(finding::kInvtSourceNotSimulated, code(6), 5));
  EXPECT_THAT(goodrive_tells({{7, 1}, {9, 1}}, 1), Told(finding::kInvtCombination, code(9), 1));
}

TEST(StandingGoodrive, AVoltageSourceThatGivesNothingIsNamed) {
  EXPECT_THAT(goodrive_tells({{400, 5}, {428, 0}}, 1), Told(finding::kInvtNoVoltage, code(428), 0));
}

TEST(StandingGoodrive, MotorDataThatAreFarOffArePointedOut) {
  EXPECT_THAT(goodrive_tells({{0, 1}, {205, 8}}, 1), Told(finding::kOtherMotorData, code(205), 8));
}

TEST(StandingGoodrive, ATerminalThatLetsTheMotorCoastIsNamed) {
  GoodriveBench drive(InvtSettings{{504, 6}});
  drive.set_input("s4", true);
  drive.poll(100ms);
  drive.control(1, {2000}, 100ms);
  EXPECT_THAT(drive.findings(), Told(finding::kInvtCoastInput, code(504), 6));
}

TEST(StandingGoodrive, AResetCommandThatStaysIsNamed) {
  GoodriveBench drive;
  drive.control(7);
  drive.set_input("safe_torque", false);
  drive.poll(100ms);
  drive.set_input("safe_torque", true);
  drive.poll(1s);
  EXPECT_THAT(drive.findings(), Told(finding::kInvtResetHeld));
}

TEST(StandingGoodrive, AMissingCardIsNamed) {
  GoodriveBench drive;
  drive.set_input("card_fitted", false);
  drive.run(2s);
  EXPECT_THAT(drive.findings(), Told(finding::kInvtNoCard));
}

TEST(StandingGoodrive, VirtualOutputsThatNoTerminalFollowsAreNamed) {
  EXPECT_THAT(goodrive_tells({{1502, 10}}, 0, {1}), Told(finding::kInvtOutputsUnused, 24));
}

}  // namespace
}  // namespace drivetwin::test
