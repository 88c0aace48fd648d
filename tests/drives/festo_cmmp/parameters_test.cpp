#include "drives/festo_cmmp/parameters.hpp"

#include <numbers>
#include <set>

#include "core/table.hpp"
#include "drives/festo_cmmp/error_management.hpp"
#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

/// The shaft's speed after `time` in profile velocity mode, or with `torque` in profile torque mode.
double speed_reached(const std::vector<Assignment>& values, Duration time, bool torque = false,
                     sim::TwinSpec spec = festo()) {
  Bench bench(std::move(spec));
  bench.write(values);
  bench.enable(torque ? 4 : 3);
  bench.run(time);
  return bench.shaft_rpm();
}

struct FactorExample {
  std::int64_t numerator;
  std::int64_t divisor;
  std::int64_t value;
  double at_motor;  ///< Worked out from the example's units, gear and feed constant.
};

TEST(FestoFactors, ThePositionExamplesTurnTheShaftAsTheirUnitsSay) {
  for (const FactorExample& example : {FactorExample{1, 1, 65536, 1},
                                       {4096, 225, 3600, 1},
                                       {16384, 25, 100, 1},
                                       {32768, 75, 150, 1.5 * 2 / 3},
                                       {524288, 6315, 1263, 1263 / 631.5 * 4 / 5}}) {
    Bench bench;
    bench.write({{at(0x6093, 1), example.numerator}, {at(0x6093, 2), example.divisor}});
    bench.enable(1);
    bench.move_to(example.value);
    bench.run(600ms);
    EXPECT_NEAR(bench.shaft_rev(), example.at_motor, 1e-4);
    EXPECT_EQ(bench.read(at(0x607A)), example.value);
    EXPECT_NEAR(static_cast<double>(bench.read(at(0x6063))), example.at_motor * kRev, 3);
  }
}

TEST(FestoFactors, TheVelocityAndAccelerationExamplesGiveTheirSpeeds) {
  for (const FactorExample& example : {FactorExample{4096, 1, 100, 100},
                                       {2048, 75, 15000, 150.0 * 2 / 3},
                                       {1024, 15, 3600, 60},
                                       {131072, 421, 1263, 1263 / 631.5 * 60 * 4 / 5}}) {
    EXPECT_NEAR(
        speed_reached(
            {{at(0x6094, 1), example.numerator}, {at(0x6094, 2), example.divisor}, {at(0x60FF), example.value}}, 200ms),
        example.at_motor, 0.1);
  }
  for (const FactorExample& example : {FactorExample{256, 1, 100, 100},
                                       {64, 15, 3600, 60},
                                       {32, 1125, 900'000, 9000.0 / 60 * 2 / 3},
                                       {8192, 421, 1263, 1263 / 631.5 * 60 * 4 / 5}}) {
    EXPECT_NEAR(speed_reached({{at(0x6097, 1), example.numerator},
                               {at(0x6097, 2), example.divisor},
                               {at(0x6083), example.value},
                               {at(0x60FF), 1000}},
                              1s),
                example.at_motor, 0.5);
  }
}

TEST(FestoFactors, ANewFactorOrPolarityChangesOnlyWhatReadsBack) {
  Bench bench;
  bench.write({{at(0x607A), kRev}, {at(0x60FF), 10}, {at(0x6093, 1), 16384}, {at(0x6093, 2), 45}, {at(0x607E), 0x80}});
  EXPECT_EQ(bench.read(at(0x6065)), 25);  // Units of 2 degrees: the windows are 50 and 10 degrees.
  EXPECT_EQ(bench.read(at(0x6067)), 5);
  EXPECT_EQ(bench.read(at(0x607A)), -180);
  EXPECT_EQ(bench.read(at(0x60FF)), 10);
  EXPECT_NEAR(speed_reached({{at(0x607E), 0x40}, {at(0x60FF), 100}}, 200ms), -100, 0.1);
}

TEST(FestoPowerStage, TheControllerEnableBrakesAndThePowerStageEnableCoasts) {
  for (const auto& [input, mode, brakes] :
       {std::tuple{"din5", 3, true}, {"din5", 4, false}, {"din4", 3, false}, {"sto", 3, false}}) {
    Bench bench;
    bench.write({{at(0x60FF), 1000}, {at(0x6071), 200}});
    bench.enable(mode);
    bench.run(100ms);
    bench.set_input(input, input == std::string_view("sto"));
    bench.run(100ms);
    EXPECT_EQ(bench.status() & 0x5F, 0x40) << input;
    EXPECT_EQ(std::abs(bench.shaft_rpm()) < 10, brakes) << input;
    bench.control(0x06);
    bench.run(1ms);
    EXPECT_EQ(bench.read(at(0x200F)), 0x8000 | (84 << 4));
  }
}

TEST(FestoPowerStage, AnotherEnableLogicLocksTheBusOutUntilAReset) {
  Bench bench;
  bench.write(at(0x6510, 0x10), 0);
  bench.control(0x06);
  EXPECT_EQ(bench.status() & 0x24F, 0x040);
  bench.nmt(0x81);
  EXPECT_EQ(bench.read(at(0x6510, 0x10)), 2);
}

TEST(FestoPowerStage, UndervoltageWarnsOrTripsAndCannotBeResetWhileItLasts) {
  Bench bench;
  bench.write(at(0x6510, 0x36), 600'000);
  bench.run(1ms);
  EXPECT_EQ(bench.read(at(0x200F)), 0x8020);
  bench.write(at(0x6510, 0x37), 1);
  bench.run(1ms);
  bench.control(0x80);
  EXPECT_EQ(bench.take_data(0x81), (std::vector<Data>{{0x20, 0x32, 0x05, 0, 0, 0, 0, 0}}));
  EXPECT_TRUE(bench.saw(FindingId::kFaultResetFailed));
  bench.write(at(0x6510, 0x36), 0);
  bench.run(1ms);
  bench.write({{at(0x6040), 0}, {at(0x6040), 0x80}});
  EXPECT_EQ(bench.fault(), "");
}

TEST(FestoPowerStage, EnhancedModulationGives14PercentMoreSpeedAfterARestart) {
  const std::vector<Assignment> flat_out{{at(0x6510, 0x3A), 1}, {at(0x6071), 2000}};
  sim::TwinSpec restarted = festo();
  restarted.overrides = {flat_out[0]};
  EXPECT_NEAR(speed_reached(flat_out, 300ms, true, restarted) / speed_reached(flat_out, 300ms, true), 1.14, 0.005);
}

TEST(FestoPowerStage, HalfTheSwitchingFrequencyHalvesTheIdleWarming) {
  std::vector<double> rise_k;
  for (const int halved : {0, 1}) {
    Bench bench;
    bench.write(at(0x6510, 0x30), halved);
    bench.enable(3);
    bench.run(10s);
    rise_k.push_back(bench.twin().plant().sensors().stage_temperature_c - 25);
    EXPECT_EQ(bench.read(at(0x6510, 0x31)), std::llround(25 + rise_k.back()));
  }
  EXPECT_NEAR(rise_k[0] / rise_k[1], 2, 0.01);
}

TEST(FestoPowerStage, AnOverhaulingLoadGivesOvervoltageOrOverspeed) {
  for (const auto& [load_nm, fault] : {std::pair{-0.25, "07-0"}, {-5.0, "10-0"}}) {
    sim::TwinSpec spec = festo();
    spec.plant.terminals.braking_resistor = false;
    spec.plant.mechanics.load_torque_nm = load_nm;
    spec.overrides = {{at(0xF000, 6), 4000}, {at(0x60FF), 3000}};
    Bench bench(spec);
    bench.enable(3);
    bench.run_until([&] { return !bench.fault().empty(); }, 2s);
    EXPECT_EQ(bench.fault(), fault);
  }
}

TEST(FestoMotor, EachProtectionTripsItsOwnFault) {
  const std::vector<std::pair<std::vector<Assignment>, std::string_view>> cases{
      {{{at(0x6510, 0x2F), 20}}, "03-0"},
      {{{at(0x6410, 0x14), 1}}, "03-1"},
      {{{at(0x6510, 0x22), kRev}}, "17-0"},
      {{{at(0x6510, 0x38), 1}, {at(0x6410, 3), 200}}, "31-0"},
      {{{at(0x2100, 1), 27}, {at(0x2100, 2), 7}}, "27-0"}};
  for (const auto& [values, fault] : cases) {
    Bench bench;
    bench.change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
    bench.enable(1);
    bench.move_to(5 * kRev);
    bench.write(values);
    bench.run(400ms);
    EXPECT_EQ(bench.fault(), fault);
  }
}

TEST(FestoMotor, CurrentsAreCoupledAndBoundedByTheRatings) {
  Bench bench;
  bench.write(at(0x6073), 4000);
  EXPECT_EQ(bench.read(at(0x6072)), 4000);
  bench.write(at(0x6072), 2000);
  bench.write(at(0x6075), 592);
  EXPECT_EQ(bench.read(at(0x6073)), 1000);
  EXPECT_EQ(bench.try_write(at(0x6075), 5001), 0x0609'0031U);
  bench.write(at(0x6075), 5000);
  EXPECT_EQ(bench.try_write(at(0x6073), 3001), 0x0609'0031U);
}

TEST(FestoMotor, AWrongOffsetAngleCostsTorqueByItsCosine) {
  for (const auto& [degrees, share] : {std::pair{-45, 1.0}, {15, 0.5}, {135, -1.0}}) {
    Bench bench;
    bench.change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
    bench.write({{at(0x6410, 0x11), degrees * 32767 / 180}, {at(0x6071), 1000}});
    bench.enable(4);
    bench.run(50ms);
    EXPECT_NEAR(bench.twin().plant().torque_nm(), 0.296 * share, 1e-3);
  }
  for (const Assignment& wrong : {Assignment{at(0x604D), 6}, {at(0x6410, 0x10), 1}}) {
    EXPECT_LT(std::abs(speed_reached({wrong, {at(0x60FF), 1000}}, 300ms)), 900);
  }
}

TEST(FestoMotor, AGainOf384IsOneAndAHalf) {
  Bench bench;
  bench.change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
  bench.write(
      {{at(0x60F6, 1), 384}, {at(0x60F6, 2), 600}, {at(0x60F9, 1), 384}, {at(0x60F9, 2), 2000}, {at(0x60FB, 1), 384}});
  EXPECT_EQ(bench.try_write(at(0x60FB, 2), 4000), 0x0601'0002U);
  bench.enable(1);
  bench.move_to(kRev / 64);
  bench.run(100ms);
  EXPECT_NEAR(static_cast<double>(bench.read(at(0x60FA))), 150.0 / 64 * 60, 1);
  EXPECT_EQ(speed_reached({{at(0x60F6, 1), 0}, {at(0x60FF), 100}}, 100ms), 0);
}

TEST(FestoInputs, LimitationsComeFromTheBusOrFromAnAnalogInputLessItsOffset) {
  sim::TwinSpec spec = festo();
  spec.plant.terminals.analog_v[1] = 6;
  EXPECT_NEAR(speed_reached({{at(0x2401, 2), 1000}, {at(0x2416, 1), 2}, {at(0x2416, 2), 800}, {at(0x6071), 500}}, 200ms,
                            true, spec),
              400, 0.5);
  // 26 mA are 26 mNm, of which dry friction takes 5.92, on 4e-5 kg m2.
  EXPECT_NEAR(speed_reached({{at(0x2415, 1), 4}, {at(0x2415, 2), 26}, {at(0x60FF), 3000}}, 50ms),
              0.02008 / 4e-5 * 0.05 * 30 / std::numbers::pi, 10);
}

TEST(FestoStatus, Bit14FollowsTheManualsThreeExamples) {
  for (const auto& [invert, mask, before, after] :
       {std::tuple{0, 1, false, true}, {2, 2, false, false}, {4, 5, false, true}}) {
    Bench bench;
    bench.write({{at(0x200A, 1), invert}, {at(0x2005, 1), mask}, {at(0x6098), 35}, {at(0x6510, 0xF0), 4}});
    EXPECT_EQ(bench.read(at(0x6510, 0xF0)), 5);
    EXPECT_EQ(has_bit(bench.status(), 14), before);
    bench.enable(6);
    bench.write({{at(0x6040), 0x1F}, {at(0x6040), 0}});
    EXPECT_EQ(has_bit(bench.status(), 14), after);
  }
}

TEST(FestoStatus, AlteredSelectorsShowAUserModeUntilTheModeIsWritten) {
  for (const int mode : {1, 3, 4}) {
    Bench bench;
    bench.write(at(0x6060), mode);
    bench.set_input("tool_selectors", true);
    bench.run(1ms);
    EXPECT_EQ(bench.read(at(0x6061)), -10 - mode);
    bench.write(at(0x6060), mode);
    EXPECT_EQ(bench.read(at(0x6061)), mode);
  }
}

TEST(FestoWrites, OneThatIsTakenButWillSurpriseGetsAFinding) {
  using enum FindingId;
  const std::vector<std::pair<Assignment, FindingId>> cases{{{at(0x6089), 1}, kOnlyStored},
                                                            {{at(0x2420, 1), 32}, kOnlyStored},
                                                            {{at(0x6510, 0x3A), 1}, kNeedsRestart},
                                                            {{at(0x6075), 2000}, kAboveMotorRating},
                                                            {{at(0x6075), 200}, kFestoMaxCurrentRescaled},
                                                            {{at(0x604D), 8}, kWrongCommutation},
                                                            {{at(0x6098), 33}, kFestoHomingNumber},
                                                            {{at(0x2021), 1}, kFestoEncoderSnapsBack}};
  for (const auto& [write, finding] : cases) {
    Bench bench;
    bench.write(write.address, write.value);
    EXPECT_EQ(bench.count(finding), 1U) << std::hex << write.address;
  }
}

TEST(FestoPowerStage, LosingTheMainsIsAFaultAndDrainsTheDcLink) {
  Bench bench;
  bench.enable(3);
  EXPECT_EQ(bench.read(at(0x6079)), 560'000);
  bench.change([](sim::PlantConfig& plant) { plant.terminals.mains = false; });
  bench.run(2s);
  EXPECT_EQ(bench.fault(), "32-8");
  EXPECT_NEAR(static_cast<double>(bench.read(at(0x6510, 0x34))), 560'000 / std::numbers::e, 1000);
  bench.control(0x86);
  EXPECT_EQ(bench.status() & 0x4F, 0x40);
  EXPECT_TRUE(bench.saw(FindingId::kNoMains));
}

TEST(FestoErrors, TooMildAReactionIsRaisedToTheGroupsMinimum) {
  Bench bench;
  for (const auto& [group, reaction] : {std::pair{6, 8}, {3, 5}, {8, 1}}) {
    bench.write({{at(0x2100, 1), group}, {at(0x2100, 2), 1}});
    EXPECT_EQ(bench.read(at(0x2100, 2)), reaction);
  }
  EXPECT_EQ(bench.count(FindingId::kReactionRaised), 2U);
}

class AlarmWitness final : public FindingSink, public cia301::EmergencySink {
 public:
  void add(const Finding& /*finding*/) override {}
  void send_emergency(const cia301::Emergency& message) override { code = ByteReader(message).u16(); }
  std::uint16_t code = 0;
};

TEST(FestoErrors, EveryMessageGetsItsReactionAndItsCode) {
  std::vector<std::int64_t> values(festo::kParameters.size());
  Data texts(table::bytes_needed(festo::kParameters));
  Dictionary dictionary(festo::kParameters, values, texts);
  AlarmWitness witness;
  festo::ErrorManagement errors(dictionary, witness, witness);
  for (std::uint32_t group = 1; group <= 96; ++group) dictionary.set(at(festo::kGroupReactions, group), 5);

  std::set<std::string_view> groups;
  for (std::size_t row = 0; row < festo::kAlarms.size(); ++row) {
    const Alarm& alarm = festo::kAlarms[row];
    groups.insert(alarm.code.substr(0, 2));
    errors.raise({row});
    const bool logged = alarm.code.starts_with("00");
    EXPECT_EQ(errors.fault_reaction(), logged ? Reaction::kNone : std::max(alarm.mildest, Reaction::kRampStop))
        << alarm.code;
    EXPECT_EQ(witness.code != 0, !logged) << alarm.code;
    if (alarm.error_code != 0) EXPECT_EQ(witness.code, alarm.error_code);
    errors.acknowledge();
  }
  EXPECT_EQ(festo::kAlarms.size(), 282U);
  EXPECT_EQ(groups.size(), 73U);
  EXPECT_EQ(std::ranges::count(festo::kAlarms, 0, &Alarm::error_code), 282 - 154);
  EXPECT_EQ(dictionary.cell(at(0x1003)), 4);
}

}  // namespace
}  // namespace drivetwin::test
