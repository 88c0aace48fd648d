#include <array>

#include "profile/cia402/findings.hpp"
#include "profile/cia402/profile_bench.hpp"
#include "profile/cia402/state_machine.hpp"
#include "support/complaints.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct DeviceControlTest : ProfileTest {
  /// An RPDO that is too short is a fault of group 12.
  void trip_at_1410_rpm(std::int64_t reaction) {
    set_reaction(12, reaction);
    map_rpdo(0, {0x6040'0010});
    write(at(0x6510, 0xF0), 0x80);
    nmt(0x01);
    spin(1410);
    send(0x201, {});
  }
};

TEST_F(DeviceControlTest, TheManualsEnablingSequenceSwitchesThePowerStageOnInItsSecondStep) {
  EXPECT_EQ(status() & 0x5F, 0x40);
  for (const auto& [word, pattern] : {std::pair{0x06, 0x21}, {0x07, 0x33}, {0x0F, 0x37}}) {
    control(word);
    EXPECT_EQ(status() & 0x7F, pattern);
  }
  EXPECT_THAT(complaints(), testing::IsEmpty());
  EXPECT_EQ(test::complaints(*this), "");
}

TEST(DeviceControl, EachCommandLeadsWhereTheStateDiagramSays) {
  constexpr std::array kCommands{0x00, 0x02, 0x06, 0x07, 0x0F};
  const std::vector<std::pair<std::vector<int>, std::array<int, 5>>> rows{
      {{}, {0x40, 0x40, 0x21, 0x40, 0x40}},
      {{0x06}, {0x40, 0x40, 0x21, 0x23, 0x27}},
      {{0x06, 0x07}, {0x40, 0x40, 0x21, 0x23, 0x27}},
      {{0x06, 0x0F}, {0x40, 0x40, 0x21, 0x23, 0x27}},
  };
  ProfileBench bench;
  for (const auto& [way_there, patterns] : rows) {
    for (std::size_t i = 0; i < kCommands.size(); ++i) {
      bench.control(0x00);
      for (const int word : way_there) bench.control(word);
      bench.control(kCommands[i]);
      bench.run(3ms);
      EXPECT_EQ(bench.state(), patterns[i]) << kCommands[i] << " after " << testing::PrintToString(way_there);
    }
  }
  EXPECT_EQ(bench.count(FindingId::kShutdownFirst), 2U);
  EXPECT_THAT(bench.findings(), Told(finding::kShutdownFirst, 0x07));
  EXPECT_THAT(bench.findings(), Told(finding::kShutdownFirst, 0x0F));
}

TEST(DeviceControl, ShutdownAndDisableVoltageLetTheMotorCoast) {
  for (const int word : {0x06, 0x00}) {
    ProfileBench bench;
    bench.spin(1000);
    bench.control(word);
    EXPECT_FALSE(bench.powered());
    bench.run(100ms);
    // Friction of 3 % of 0.296 Nm on 4e-5 kgm2 takes about 2000 rpm/s.
    EXPECT_NEAR(bench.shaft_rpm(), 800, 20);
    EXPECT_TRUE(bench.saw(FindingId::kCoasting));
  }
}

TEST(DeviceControl, QuickStopAndDisableOperationBrakeAtTheQuickStopRamp) {
  for (const auto& [word, during, after] : {std::array{0x02, 0x07, 0x40}, {0x07, 0x27, 0x23}}) {
    ProfileBench bench;
    bench.spin(1410);
    bench.control(word);
    EXPECT_EQ(bench.state(), during);
    EXPECT_NEAR(bench.seconds_until_state(after), 0.1, 0.005);
    bench.run(20ms);
    EXPECT_NEAR(bench.shaft_rpm(), 0, 1);
    EXPECT_EQ(bench.saw(FindingId::kQuickStopEnded), word == 0x02);
    if (word == 0x02) EXPECT_THAT(bench.findings(), Told(finding::kQuickStopEnded, 100ms));
    EXPECT_THAT(bench.complaints(), testing::IsEmpty());
  }
}

TEST_F(DeviceControlTest, OnlyDisableVoltageCutsAQuickStopShort) {
  spin(1410);
  control(0x02);
  control(0x0F);
  run(10ms);
  EXPECT_EQ(state(), 0x07);
  EXPECT_THAT(findings(), Told(finding::kCommandInQuickStop, 0x0F));
  control(0x00);
  EXPECT_EQ(state(), 0x40);
}

TEST_F(DeviceControlTest, AQuickStopWithoutARampBrakesAtTheCurrentLimit) {
  set(0x6085, 0);
  spin(1410);
  control(0x02);
  EXPECT_LT(seconds_until_state(0x40), 0.03);
  EXPECT_THAT(findings(), Told(finding::kStopRampZero, at(0x6085)));
}

TEST_F(DeviceControlTest, EnablingACoastingMotorPicksUpItsSpeed) {
  spin(1000);
  control(0x06);
  run(100ms);
  control(0x0F);
  for (int tick = 0; tick < 50; ++tick) {
    run(1ms);
    ASSERT_GT(shaft_rpm(), 780);
  }
  EXPECT_NEAR(shaft_rpm(), 1000, 4);
}

TEST(DeviceControl, AMissingEnableKeepsTheDriveDisabledAndIsNamed) {
  for (const auto& [input, level, why] : {std::tuple{"din4", false, FindingId::kEnableInputLow},
                                          {"din5", false, FindingId::kEnableInputLow},
                                          {"sto", true, FindingId::kSafeTorqueOff}}) {
    ProfileBench bench;
    bench.spin(1410);
    bench.set_input(input, level);
    EXPECT_NEAR(bench.seconds_until_state(0x40), std::string_view(input) == "din5" ? 0.1 : 0, 0.006) << input;
    bench.forget_findings();
    bench.control(0x06);
    EXPECT_EQ(bench.state(), 0x40);
    EXPECT_TRUE(bench.saw(why));
    bench.control(0x0F);
    bench.set_input(input, !level);
    bench.run(5ms);
    EXPECT_EQ(bench.state(), 0x40) << "it must not restart by itself";
  }
}

TEST_F(DeviceControlTest, CannotBeEnabledWithoutMains) {
  change([](sim::PlantConfig& config) { config.terminals.mains = false; });
  control(0x06);
  EXPECT_EQ(state(), 0x40);
  EXPECT_TRUE(saw(FindingId::kNoMains));
}

TEST_F(DeviceControlTest, AMildFaultBrakesInFaultReactionActive) {
  trip_at_1410_rpm(5);
  EXPECT_EQ(state(), 0x0F);
  EXPECT_NEAR(seconds_until_state(0x08), 0.1, 0.005);
  EXPECT_NEAR(shaft_rpm(), 0, 10);
}

TEST_F(DeviceControlTest, AHarsherFaultBrakesAtTheCurrentLimit) {
  trip_at_1410_rpm(7);
  EXPECT_LT(seconds_until_state(0x08), 0.03);
}

TEST_F(DeviceControlTest, ACriticalFaultSwitchesOffAtOnce) {
  trip_at_1410_rpm(8);
  EXPECT_EQ(state(), 0x08);
  EXPECT_FALSE(powered());
}

TEST_F(DeviceControlTest, SafeTorqueOffCutsAFaultReactionShort) {
  trip_at_1410_rpm(5);
  set_input("sto", true);
  run(1ms);
  EXPECT_FALSE(powered());
  EXPECT_EQ(state(), 0x08);
}

TEST_F(DeviceControlTest, AFaultResetNeedsARisingEdgeAfterTheCauseHasGone) {
  write(at(0x6510, 0x2F), 20);
  run(2ms);
  control(0x06);
  EXPECT_THAT(findings(), Told(finding::kCommandInFault, 0x06, cia402::State::kFault));
  reset_fault();
  write(at(0x6510, 0x2F), 100);
  run(2ms);
  control(0x80);
  EXPECT_EQ(fault(), "03-0");
  EXPECT_THAT(findings(), Told(finding::kFaultResetNoEdge));
  reset_fault();
  EXPECT_EQ(state(), 0x40);
}

TEST_F(DeviceControlTest, OptionCodesTakeOnlyTheirDefault) {
  for (const auto& [index, code] : {std::pair<std::uint16_t, int>{0x605A, 2}, {0x605B, 0}, {0x605C, -1}, {0x605E, 0}}) {
    EXPECT_EQ(try_write(at(index), code), 0U);
    EXPECT_NE(try_write(at(index), 1), 0U);
  }
}

TEST_F(DeviceControlTest, OnlyTheFiveModesCanBeSelected) {
  EXPECT_EQ(get(0x6061), 3);
  for (const int mode : {-1, 0, 2, 5, 8}) EXPECT_NE(try_write(at(0x6060), mode), 0U) << mode;
  for (const int mode : {1, 3, 4, 6, 7}) {
    set(0x6060, mode);
    EXPECT_EQ(get(0x6061), mode == 7 ? -1 : mode);
  }
}

TEST(DeviceControl, AModeThatTakesOverARunningAxisBrakesAtItsOwnRamp) {
  for (const auto& [mode, ramp] : {std::pair<int, std::uint16_t>{1, 0x6084}, {6, 0x609A}, {7, 0x6084}}) {
    ProfileBench bench;
    bench.set(ramp, 5000);
    bench.spin(1000);
    bench.set(0x6060, mode);
    bench.run(100ms);
    EXPECT_NEAR(bench.shaft_rpm(), 500, 10) << mode;
  }
}

TEST_F(DeviceControlTest, CommandsThatCannotActAreExplained) {
  set(0x6060, 1);
  control(0x16);
  EXPECT_THAT(findings(), Told(finding::kStartNotEnabled, cia402::State::kReadyToSwitchOn));
  control(kHalt);
  set(0x60FF, 100);
  EXPECT_THAT(findings(), Told(finding::kTargetOfOtherMode, at(0x60FF), 3, 1));
  set(0x6060, 3);
  EXPECT_THAT(findings(), Told(finding::kModeChangeWhileHalted, 3));
  control(kHalt | 0x10);
  EXPECT_THAT(findings(), Told(finding::kStartInWrongMode, 3));
  run(50ms);
  EXPECT_TRUE(saw(FindingId::kTargetWhileHalted));
  EXPECT_EQ(shaft_rev(), 0);
}

}  // namespace
}  // namespace drivetwin::test
