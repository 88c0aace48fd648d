#include "drives/ct_unidrive/findings.hpp"
#include "motion/findings.hpp"
#include "support/told.hpp"
#include "unidrive_bench.hpp"

namespace drivetwin::test {
namespace {

/// What the drive has to say within two seconds of this control word and reference.
std::vector<Finding> unidrive_tells(const CtSettings& settings, std::uint16_t word, std::int32_t reference = 100) {
  UnidriveBench drive(settings);
  drive.control(word, reference, 2s);
  return drive.findings();
}

TEST(StandingUnidrive, WhatTheControlWordLacksIsNamed) {
  EXPECT_THAT(unidrive_tells({{643, 0}}, 0x0183), Told(finding::kCtWordDisabled, 0x0183));
  EXPECT_THAT(unidrive_tells({}, 0x0103), Told(finding::kCtNotAuto, 0x0103, 0x0183));
  EXPECT_THAT(unidrive_tells({}, 0x0182), Told(finding::kCtNotEnabled, 0x0182, 0x0183));
  EXPECT_THAT(unidrive_tells({}, 0x0181), Told(finding::kCtNoRunBit, 0x0181));
  EXPECT_THAT(unidrive_tells({}, 0x018B), Told(finding::kCtBothDirections));
  EXPECT_THAT(unidrive_tells({{604, 1}}, 0x0183), Told(finding::kCtNotStop));
  EXPECT_THAT(unidrive_tells({{615, 0}}, 0x0183), Told(finding::kCtNoHardwareEnable));
}

TEST(StandingUnidrive, WhatLosesTheReferenceIsNamed) {
  EXPECT_THAT(unidrive_tells({}, 0x0083), Told(finding::kCtOtherReference, 1));
  EXPECT_THAT(unidrive_tells({{115, 2}}, 0x0183), Told(finding::kCtOtherPreset, 2, pr(122)));
  EXPECT_THAT(unidrive_tells({}, 0x0183, -100), Told(finding::kCtUnipolar));
  EXPECT_THAT(unidrive_tells({}, 0x0185), Told(finding::kCtZeroJog));
  EXPECT_THAT(unidrive_tells({{203, 1}}, 0x0183), Told(finding::kCtRampHeld));
  EXPECT_THAT(unidrive_tells({{1131, 2}}, 0x0183, 200), Told(finding::kCtReferenceInRpm, pr(121), 200, 20.0));
}

TEST(StandingUnidrive, AValueInTheWrongHalfOfItsDoubleWordIsNamed) {
  EXPECT_THAT(unidrive_tells({}, 0x0183, 100 << 16), Told(finding::kCtWordOrder, pr(121), 100 << 16, 100));
  UnidriveBench drive;
  drive.outputs = {0x0183, 100, 0, 0};
  drive.poll(100ms);
  EXPECT_THAT(drive.findings(), Told(finding::kCtWrongHalf, 0x0183, 100));
}

TEST(StandingUnidrive, AResetBitThatStaysSetIsNamed) {
  UnidriveBench drive;
  drive.control(0x2181, 0);
  drive.set_input("external_trip", true);
  drive.poll(100ms);
  drive.set_input("external_trip", false);
  drive.poll(1s);
  EXPECT_THAT(drive.findings(), Told(finding::kCtResetHeld, 0x2181));
}

TEST(StandingUnidrive, APpoWithoutASetpointSaysSo) {
  UnidriveBench drive({{1505, 0}, {1534, 1}, {1538, 3}});
  drive.outputs = {0x047E, 0};
  drive.poll(50ms);
  drive.outputs = {0x047F, 0};
  drive.poll(2s);
  EXPECT_THAT(drive.findings(), Told(finding::kCtNoSetpoint));
}

TEST(StandingUnidrive, ACurrentLimitThatHoldsTheRampIsNamed) {
  UnidriveBench drive({{407, 10}});
  drive.change([](sim::PlantConfig& plant) { plant.mechanics.friction_nm = plant.motor.rated_torque_nm / 2; });
  drive.control(0x0183, 500, 2s);
  const auto current_a = static_cast<double>(drive.value(401)) / 100;
  EXPECT_THAT(drive.findings(), Told(finding::kInverterAtLimit, current_a, 0.0, pr(407), 10));
}

}  // namespace
}  // namespace drivetwin::test
