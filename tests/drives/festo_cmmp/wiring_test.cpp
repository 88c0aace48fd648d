#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

TEST(FestoInputs, TheImageFollowsPolarityAndRouting) {
  Bench bench;
  for (const char* input : {"din1", "din6", "din8", "card_din2"}) bench.set_input(input, true);
  EXPECT_EQ(bench.read(at(0x60FD)), 0x1202'0001);
  bench.write({{at(0x6510, 0x12), 1}, {at(0x6510, 0x13), 1}});
  EXPECT_EQ(bench.read(at(0x60FD)) & 7, 6);
  bench.write({{at(0x6510, 0x11), 0}, {at(0x6510, 0x14), 0}});
  EXPECT_EQ(bench.read(at(0x60FD)) & 7, 1);
}

TEST(FestoOutputs, FollowTheirFunctionUntilTheBusDrivesThem) {
  Bench bench;
  bench.write({{at(0x2420, 1), 11}, {at(0x2420, 0x11), 0x0C00}});
  EXPECT_EQ(bench.read(at(0x60FE, 1)), 0x0002'0001);
  bench.enable(3);
  EXPECT_EQ(bench.read(at(0x60FE, 1)), 0x0202'0000);
  bench.write({{at(0x60FE, 2), 0x0600'0001}, {at(0x60FE, 1), 0x0400'0001}});
  EXPECT_EQ(bench.read(at(0x60FE, 1)), 0x0402'0001);
  EXPECT_EQ(bench.read(at(0x2420, 1)), 0);
  EXPECT_EQ(bench.read(at(0x2420, 2)), 12);
}

TEST(FestoOutputs, TheBrakeDelayHoldsTheSetPointAndTheSwitchOff) {
  Bench bench;
  bench.write({{at(0x6510, 0x18), 100}, {at(0x60FF), 100}});
  bench.enable(3);
  EXPECT_NEAR(to_seconds(bench.run_until([&] { return bench.shaft_rpm() > 1; })), 0.1, 0.003);
  bench.control(0x02);
  EXPECT_NEAR(to_seconds(bench.run_until_status(0x40)), 0.1, 0.01);
}

TEST(FestoOutputs, AQuickStopLeavesALoadThatTheMotorCannotHoldToTheBrake) {
  sim::TwinSpec spec = festo();
  spec.plant.mechanics.load_torque_nm = -0.02;
  spec.plant.mechanics.brake_torque_nm = 1;
  Bench bench(spec);
  bench.write({{at(0x2415, 1), 4}, {at(0x2415, 2), 12}});
  bench.enable(3);
  bench.run(100ms);
  bench.control(0x02);
  EXPECT_NEAR(to_seconds(bench.run_until_status(0x40)), 2, 0.01);
  bench.run(100ms);
  EXPECT_EQ(bench.shaft_rpm(), 0);
}

TEST(FestoEncoders, TheSamplerLatchesEdgesOnceInAutolock) {
  Bench bench;
  bench.write({{at(0x204A, 1), 1}, {at(0x204A, 3), 2}});
  const auto pulse_at = [&](std::int64_t position) {
    bench.write(at(0x2030), position);
    for (const bool level : {true, false}) {
      bench.set_input("din9", level);
      bench.run(1ms);
    }
    return bench.read(at(0x204A, 5));
  };
  EXPECT_EQ(pulse_at(100), 100);
  EXPECT_EQ(pulse_at(200), 100);
  EXPECT_EQ(bench.status() & 0x8000, 0x8000);
  bench.write(at(0x204A, 4), 2);
  EXPECT_EQ(bench.status() & 0x8000, 0);
  EXPECT_EQ(pulse_at(300), 300);
  EXPECT_EQ(bench.read(at(0x204A, 6)), 100);
}

TEST(FestoEncoders, X10AddsASynchronousSetPoint) {
  sim::TwinSpec spec = festo();
  spec.plant.terminals.pulse_rate_hz = 4000;
  Bench bench(spec);
  bench.write({{at(0x2025, 1), 1000}, {at(0x2025, 3), 2}, {at(0x202F, 7), 1}, {at(0x60FF), 30}});
  bench.enable(3);
  bench.run(300ms);
  EXPECT_NEAR(bench.shaft_rpm(), 150, 0.5);
  EXPECT_EQ(bench.read(at(0x202E)), 120);
  EXPECT_EQ(bench.read(at(0x2025, 4)), 200);
}

TEST(FestoEncoders, ThePositionComesFromTheSelectedInputThroughItsGear) {
  for (const std::vector<Assignment>& halved :
       {std::vector<Assignment>{{at(0x2024, 3), 2}, {at(0x2021), 1}}, {{at(0x2021), 2}}}) {
    sim::TwinSpec spec = festo();
    spec.plant.mechanics.external_counts_per_rev = 2048;
    Bench bench(spec);
    bench.write(halved);
    EXPECT_NE(bench.read(at(0x2021)), 1);
    bench.write(at(0x2028), 8);
    bench.enable(1);
    bench.move_to(kRev * 21 / 32);
    bench.run(1s);
    EXPECT_NEAR(bench.shaft_rev(), 21.0 / 16, 2e-3);
    EXPECT_EQ(bench.twin().drive().output(12), 2);  // 5/16 of a turn, in eighths.
  }
}

TEST(FestoEncoders, X2bCountsWithinATurnWhenItCommutates) {
  sim::TwinSpec spec = festo();
  spec.overrides = {{at(0xF000, 4), 1}, {at(0x2026, 1), 1000}, {at(0x201A, 2), 8192}};
  spec.plant.mechanics.start_rev = 1.25;
  Bench bench(spec);
  EXPECT_EQ(bench.read(at(0x2021)), 1);
  EXPECT_EQ(bench.read(at(0x2026, 4)), 250);
  EXPECT_NEAR(static_cast<double>(bench.twin().drive().output(12)), 4096 / 8.0, 1);  // 90 degrees, less 45.
}

TEST(FestoEncoders, OnlyAnAbsoluteOneKeepsASetPosition) {
  for (const bool absolute : {false, true}) {
    sim::TwinSpec spec = festo();
    spec.plant.motor.absolute_encoder = absolute;
    Bench bench(spec);
    bench.write(at(0x2030), 12345);
    bench.run(5ms);
    bench.twin().power_up();
    EXPECT_EQ(bench.read(at(0x6064)), absolute ? 12345 : 0);
    EXPECT_EQ(has_bit(bench.status(), 15), absolute);
  }
}

}  // namespace
}  // namespace drivetwin::test
