#include "profile/cia402/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct CyclicModes : testing::Test, EthercatBench {};

TEST(CyclicPosition, AnyCycleGivesASteadySpeed) {
  for (const Duration cycle : {Duration(250us), Duration(1ms), Duration(1500us), Duration(4ms), Duration(10ms)}) {
    EthercatBench bench;
    bench.to_op(cycle);
    bench.enable(8);
    bench.stream(10 * kTurn, 600ms);
    for (int i = 0; i < 10; ++i) {
      bench.stream(10 * kTurn, cycle);
      EXPECT_NEAR(bench.shaft_rpm(), 600, 0.5) << cycle.count();
    }
    EXPECT_TRUE(bench.findings().empty());
  }
}

TEST(CyclicVelocity, IsInterpolatedOverALongCycle) {
  EthercatBench bench;
  bench.to_op(20ms);
  bench.enable(9);
  bench.put(0x60FF, kTurn);
  // The pulse comes after half a cycle, and the speed loop lags by 1.6 ms.
  bench.cycle(20ms);
  EXPECT_NEAR(bench.shaft_rpm(), 60 * (10 - 1.6) / 20, 3);
}

TEST_F(CyclicModes, TheTargetRollsOverWithItsThirtyTwoBits) {
  key_in(at(0x607C), 0x7FFF'0000);
  enable(6);
  put(0x6098, 35);
  control(0x001F);
  cycle(20ms);
  enable(8);
  stream(kTurn, 1s);
  cycle(300ms);
  EXPECT_NEAR(shaft_rev(), 1, 1e-4);
  EXPECT_NEAR(static_cast<double>(get(0x6064)), -0x7FFF'0000, 5);
  EXPECT_TRUE(findings().empty());
}

TEST_F(CyclicModes, TargetReachedNeedsTheWindowForItsTime) {
  key_in(at(0x6068), 50);
  enable(8);
  stream(kTurn, 100ms);
  EXPECT_EQ(status() & 0x3400, 0x1000);
  cycle_until([&] { return std::abs(get(0x60F4)) <= 100; });
  EXPECT_NEAR(to_seconds(cycle_until([&] { return shows(0x1400); })), 0.05, 0.003);
  control(0x0007);
  EXPECT_EQ(status() & 0x3400, 0);
}

TEST_F(CyclicModes, TheVelocityWindowIsInRpm) {
  key_in(at(0x606E), 20);
  key_in(at(0x607F), 10 * kTurn);
  enable(9);
  for (const auto& [rpm, reached] : {std::array{645, 0x400}, {655, 0}}) {
    put(0x60FF, rpm * kTurn / 60);
    cycle(200ms);
    EXPECT_EQ(status() & 0x1400, 0x1000 | reached);
  }
  put(0x60FF, 10 * kTurn);
  EXPECT_NEAR(to_seconds(cycle_until([&] { return shows(0x400); })), 0.022, 0.002);
}

TEST_F(CyclicModes, TorqueAcceleratesTheInertiaUpToTheSpeedLimit) {
  change([](sim::PlantConfig& plant) { plant.mechanics.friction_nm = plant.mechanics.viscous_nm_per_krpm = 0; });
  key_in(at(0x607F), 20 * kTurn);
  enable(10);
  put(0x6071, 100);
  cycle(201ms);
  EXPECT_NEAR(shaft_rpm(), motion::rps_to_rpm(0.382 / 1.7e-3 * 0.2 / motion::kRadPerRev), 3);
  cycle(1s);
  EXPECT_NEAR(shaft_rpm(), 1200, 0.5);
  EXPECT_EQ(status() & 0x1400, 0x1000);
}

TEST(CyclicMistakes, ATargetOfZeroAtEnableSendsTheAxisThereOrTripsIt) {
  for (const double start_rev : {1.0, 10.0}) {
    sim::TwinSpec spec = vmmore();
    spec.plant.motor.absolute_encoder = true;
    spec.plant.mechanics.start_rev = start_rev;
    EthercatBench bench(spec);
    bench.to_op();
    for (const std::int64_t controlword : {0x06, 0x07, 0x0F}) bench.control(controlword);
    bench.cycle(2s);
    ASSERT_EQ(bench.count(FindingId::kCyclicJumpAtEnable), 1U);
    EXPECT_THAT(bench.findings(), Told(finding::kCyclicJumpAtEnable, -start_rev, 1ms, start_rev / 0.001 * 60));
    EXPECT_EQ(bench.findings()[0].values[0], -1000 * start_rev);
    EXPECT_EQ(bench.fault(), start_rev > 3 ? "AL.28" : "");
    EXPECT_NEAR(bench.shaft_rev(), start_rev > 3 ? start_rev : 0, 0.02);
  }
}

TEST_F(CyclicModes, AStepInThePathIsNamedButACycleThatWasMissedIsNot) {
  enable(8);
  for (int speed = 1; speed <= 40; ++speed) stream(static_cast<double>(speed * kTurn), 5ms);
  run(5ms);
  put(0x607A, get(0x607A) + kTurn * 5 * 40 / 1000);
  for (int speed = 40; speed >= 0; --speed) stream(static_cast<double>(speed * kTurn), 5ms);
  cycle(200ms);
  EXPECT_FALSE(saw(FindingId::kCyclicJump));
  put(0x607A, get(0x607A) + kTurn / 10);
  cycle(200ms);
  EXPECT_EQ(count(FindingId::kCyclicJump), 1U);
  EXPECT_THAT(findings(), Told(finding::kCyclicJump, 0.1, 1ms, 6000.0));
}

TEST_F(CyclicModes, APathFasterThanTheLimitIsNamedBeforeItTrips) {
  key_in(at(0x607F), 5 * kTurn);
  enable(8);
  stream(10 * kTurn, 590ms);
  EXPECT_EQ(count(FindingId::kSpeedLimited), 1U);
  EXPECT_EQ(fault(), "");
  stream(10 * kTurn, 20ms);
  EXPECT_EQ(fault(), "AL.28");
}

TEST_F(CyclicModes, ATargetThatCopiesTheActualPositionCreepsUnderLoad) {
  enable(8);
  stream(500, 1s);
  EXPECT_FALSE(saw(FindingId::kTargetFollowsActual));
  const double before = shaft_rev();
  change([](sim::PlantConfig& plant) { plant.mechanics.load_torque_nm = 2; });
  for (int ms = 0; ms < 500; ++ms, cycle(1ms)) put(0x607A, get(0x6064));
  EXPECT_LT(shaft_rev(), before - 0.005);
  EXPECT_EQ(count(FindingId::kTargetFollowsActual), 1U);
  EXPECT_THAT(findings(), Told(finding::kTargetFollowsActual));
}

TEST_F(CyclicModes, ASpeedWrittenInPositionModeIsExplained) {
  enable(8);
  put(0x60FF, 1000);
  ASSERT_EQ(findings().size(), 1U);
  EXPECT_THAT(findings()[0].values, testing::ElementsAre(at(0x60FF), 9, 8, 0));
}

}  // namespace
}  // namespace drivetwin::test
