#include "drives/festo_cmmp/commissioning_bench.hpp"
#include "drives/festo_cmmp/findings.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// One of the worked examples of section 5.3, with an amount in its unit and what that is at the motor.
struct WorkedFactor {
  const char* unit;
  std::int64_t numerator;
  std::int64_t divisor;
  std::int64_t amount;
  double at_motor;

  CommissioningBench::Values in(std::uint16_t index) const {
    return {{at(index, 1), numerator}, {at(index, 2), divisor}};
  }
};

const CommissioningBench::Values kTenthsOfADegree{{at(0x6093, 1), 4096}, {at(0x6093, 2), 225}};

TEST(FestoFactors, PositionExamplesTurnTheShaftByTheirUnit) {
  for (const WorkedFactor& example : {
           WorkedFactor{"increments", 1, 1, 65536, 1},
           {"0.1 deg", 4096, 225, 3600, 1},
           {"0.01 rev", 16384, 25, 100, 1},
           {"0.01 rev, gear 2/3", 32768, 75, 300, 2},
           {"0.1 mm at 63.15 mm/rev, gear 4/5", 524288, 6315, 6315, 8},
       }) {
    SCOPED_TRACE(example.unit);
    CommissioningBench bench;
    bench.write(example.in(0x6093));
    bench.travel_to(example.amount);
    EXPECT_NEAR(bench.shaft_rev(), example.at_motor, 1e-3);
    EXPECT_EQ(bench.read(at(0x6062)), example.amount);
    EXPECT_NEAR(bench.reading(at(0x6064)) / static_cast<double>(example.amount), 1, 1e-3);
    EXPECT_NEAR(bench.reading(at(0x6063)), bench.shaft_rev() * kRev, 1);
  }
}

TEST(FestoFactors, VelocityExamplesSpinTheShaftInTheirUnit) {
  for (const WorkedFactor& example : {
           WorkedFactor{"rpm", 4096, 1, 600, 600},
           {"0.01 rpm, gear 2/3", 2048, 75, 90'000, 600},
           {"0.1 deg/s", 1024, 15, 36'000, 600},
           {"0.1 mm/s at 63.15 mm/rev, gear 4/5", 131072, 421, 6315, 480},
       }) {
    SCOPED_TRACE(example.unit);
    CommissioningBench bench;
    bench.write(example.in(0x6094));
    bench.spin(example.amount);
    EXPECT_NEAR(bench.shaft_rpm(), example.at_motor, 0.1);
    EXPECT_NEAR(bench.reading(at(0x606C)) / static_cast<double>(example.amount), 1, 1e-3);
    EXPECT_NEAR(bench.reading(at(0x6069)) / 4096, example.at_motor, 0.1);
  }
}

TEST(FestoFactors, AccelerationExamplesRampTheShaftInTheirUnit) {
  for (const WorkedFactor& example : {
           WorkedFactor{"rpm/s", 256, 1, 600, 600},
           {"0.1 deg/s2", 64, 15, 36'000, 600},
           {"0.01 rev/min2, gear 2/3", 32, 1125, 5'400'000, 600},
           {"0.1 mm/s2 at 63.15 mm/rev, gear 4/5", 8192, 421, 6315, 480},
       }) {
    SCOPED_TRACE(example.unit);
    CommissioningBench bench;
    bench.write(example.in(0x6097));
    bench.write(at(0x6083), example.amount);
    bench.spin(1000);
    EXPECT_NEAR(-bench.braking_rpm_per_s(200ms), example.at_motor, 1);
    EXPECT_EQ(bench.read(at(0x6083)), example.amount);
  }
}

TEST(FestoFactors, FactorsFollowTheParameterSet) {
  const auto turns = [](auto& bench) {
    bench.travel_to(3600);
    return bench.shaft_rev();
  };
  const auto speed = [](auto& bench) {
    bench.spin(600);
    return bench.shaft_rpm();
  };
  const auto ramp = [](auto& bench) {
    bench.write(at(0x6083), 1000);
    bench.spin(1000, 50ms);
    return -bench.braking_rpm_per_s();
  };
  ParameterEffect{kTenthsOfADegree, turns, 3600.0 / kRev, 1, 1e-3}.verify();
  ParameterEffect{{{at(0x6094, 2), 2}}, speed, 600, 300, 0.1}.verify();
  ParameterEffect{{{at(0x6097, 1), 512}}, ramp, 1000, 2000, 5}.verify();
  ParameterEffect{{{at(0x607E), 0x80}}, turns, 3600.0 / kRev, -3600.0 / kRev, 1e-3}.verify();
  ParameterEffect{{{at(0x607E), 0x40}}, speed, 600, -600, 0.1}.verify();
}

TEST(FestoFactors, DefaultWindowsAreFiftyAndTenDegrees) {
  CommissioningBench bench;
  bench.write(kTenthsOfADegree);
  EXPECT_EQ(bench.read(at(0x6065)), 500);
  EXPECT_EQ(bench.read(at(0x6067)), 100);
}

TEST(FestoFactors, ANewFactorChangesWhatReadsBackAndNotTheMotion) {
  CommissioningBench bench;
  bench.spin(600);
  bench.write(at(0x6094, 2), 10);
  bench.run(100ms);
  EXPECT_NEAR(bench.shaft_rpm(), 600, 0.1);
  EXPECT_EQ(bench.read(at(0x60FF)), 6000);
  EXPECT_EQ(bench.read(at(0x6081)), 10'000);
  EXPECT_EQ(bench.read(at(0x6080)), 32768) << "always in rpm";
}

TEST(FestoFactors, AnOverrideCountsInTheUnitsSetBeforeIt) {
  CommissioningBench bench(CommissioningBench::overridden({{at(0x6081), 300}, {at(0x6094, 2), 10}, {at(0x6082), 300}}));
  EXPECT_EQ(bench.read(at(0x6081)), 3000);
  EXPECT_EQ(bench.read(at(0x6082)), 300);
}

TEST(FestoFactors, EachPolarityBitNegatesItsOwnQuantityOnAccessOnly) {
  for (const std::int64_t polarity : {0x00, 0x40, 0x80, 0xC0}) {
    SCOPED_TRACE(polarity);
    CommissioningBench bench;
    bench.spin(600);
    bench.write(at(0x607E), polarity);
    bench.run(100ms);
    EXPECT_NEAR(bench.shaft_rpm(), 600, 0.1);
    EXPECT_EQ(bench.read(at(0x606C)), has_bit(polarity, 6) ? -600 : 600);
    EXPECT_NEAR(bench.reading(at(0x6064)), bench.shaft_rev() * (has_bit(polarity, 7) ? -kRev : kRev), 1);
    EXPECT_EQ(bench.read(at(0x6081)), 1000);
  }
}

TEST(FestoFactors, RefusesZeroAndOtherPolarityBits) {
  Bench bench;
  for (const std::uint32_t index : {0x6093U, 0x6094U, 0x6097U}) {
    for (const std::uint32_t sub : {1U, 2U}) EXPECT_EQ(bench.try_write(at(index, sub), 0), 0x0609'0032U);
  }
  EXPECT_EQ(bench.try_write(at(0x607E), 0x01), 0x0609'0030U);
}

TEST(FestoFactors, AFactorAboveTwoToTheTwentyFourIsTakenWithAWarning) {
  for (const std::uint32_t index : {0x6093U, 0x6094U}) {
    Bench bench;
    bench.write(at(index, 1), 1 << 24);
    EXPECT_FALSE(bench.saw(FindingId::kFestoFactorTooLarge));
    bench.write(at(index, 1), 0x1234'5678);
    EXPECT_THAT(bench.findings(), Told(finding::kFestoFactorTooLarge, at(index)));
  }
}

TEST(FestoFactors, TheRangeThatARefusalNamesCanBeWritten) {
  CommissioningBench bench;
  bench.write(kTenthsOfADegree);
  ASSERT_EQ(bench.try_write(at(0x60FB, 5), 3601), 0x0609'0031U);
  const auto refusal = std::ranges::find(bench.findings(), FindingId::kOutOfRange, &Finding::id);
  ASSERT_NE(refusal, bench.findings().end());
  const auto [address, value, low, high] = refusal->values;
  EXPECT_EQ(bench.try_write(at(0x60FB, 5), low), 0U) << low;
  EXPECT_EQ(bench.try_write(at(0x60FB, 5), high), 0U) << high;
}

}  // namespace
}  // namespace drivetwin::test
