#include <array>

#include "motion/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "profile/cia402/profile_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// At 10 rev/s and 100 rev/s2, a ramp takes 0.1 s and half a revolution.
struct PositionBench : ProfileBench {
  PositionBench() {
    set(0x6081, 600);
    set(0x6083, 6000);
    set(0x6084, 6000);
    enable(1);
  }

  /// Waits for the target, and for eight time constants of the position loop.
  double rest_rev() {
    run_until_status(kReached);
    run(200ms);
    return shaft_rev();
  }
};

struct PositionModeTest : testing::Test, PositionBench {};

TEST_F(PositionModeTest, AMoveFollowsItsTrapezoidAndShowsIt) {
  set(0x6084, 3000);
  move_to(4 * kRev);
  run(200ms);
  EXPECT_NEAR(rev(0x6062), 1.5, 1e-4);
  EXPECT_NEAR(rev(0x6064), shaft_rev(), 1e-4);
  EXPECT_EQ(get(0x6063), get(0x6064));
  EXPECT_NEAR(real(0x60F4), real(0x6062) - real(0x6064), 1);
  EXPECT_NEAR(real(0x606C), 600, 2);
  EXPECT_NEAR(seconds_until(kReached), 0.35, 0.002);
  EXPECT_NEAR(rest_rev(), 4, 1e-4);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(PositionModeTest, AJerkFreeMoveStartsGentlyAndArrives) {
  set(0x6086, 2);
  move_to(-2 * kRev);
  run(10ms);
  EXPECT_LT(std::abs(shaft_rpm()), 30);
  EXPECT_NEAR(rest_rev(), -2, 1e-4);
}

TEST_F(PositionModeTest, ASetPointIsAcknowledgedUntilBit4Falls) {
  EXPECT_TRUE(shows(kReached));
  set(0x607A, kRev);
  control(0x1F);
  EXPECT_EQ(status() & (kReached | kBit12), kBit12);
  set(0x607A, 2 * kRev);
  control(0x0F);
  EXPECT_FALSE(shows(kBit12));
  EXPECT_NEAR(rest_rev(), 1, 1e-4);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(PositionModeTest, OneMoveCanWaitAndAThirdIsIgnored) {
  for (const int target : {2, -1, 5}) move_to(target * kRev);
  EXPECT_EQ(count(FindingId::kSetPointBufferFull), 1U);
  EXPECT_THAT(findings(), Told(finding::kSetPointBufferFull));
  run_until([&] { return !shows(kBit12); });
  EXPECT_NEAR(shaft_rev(), 2, 0.01);
  EXPECT_NEAR(rest_rev(), -1, 1e-4);
}

TEST_F(PositionModeTest, ChangeAtOnceReplacesTheRunningAndTheWaitingMove) {
  move_to(10 * kRev);
  move_to(20 * kRev);
  run(200ms);
  move_to(kRev, kAtOnce);
  run(100ms);
  EXPECT_NEAR(rev(0x6062), 2, 1e-4);
  EXPECT_NEAR(rest_rev(), 1, 1e-4);
}

TEST_F(PositionModeTest, ARelativeTargetCountsFromTheDemandPosition) {
  move_to(10 * kRev);
  run(200ms);
  move_to(kRev, kAtOnce | kRelative);
  EXPECT_NEAR(rest_rev(), 2.5, 1e-4);
  move_to(kRev, kRelative);
  EXPECT_NEAR(rest_rev(), 3.5, 1e-4);
  EXPECT_EQ(count(FindingId::kRelativeWhileMoving), 1U);
  EXPECT_THAT(findings(), Told(finding::kRelativeWhileMoving));
}

TEST_F(PositionModeTest, AnEndVelocityChainsMovesWithoutStopping) {
  set(0x6082, 600);
  move_to(2 * kRev);
  set(0x6082, 0);
  move_to(4 * kRev);
  EXPECT_NEAR(seconds_until(kReached), 0.5, 0.002);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(PositionModeTest, AnEndVelocityWithNoNextMoveIsAFault) {
  set(0x6082, 600);
  move_to(kRev);
  run(300ms);
  EXPECT_EQ(fault(), "42-0");
  EXPECT_EQ(shaft_rpm(), 0);
  EXPECT_THAT(findings(), Told(finding::kNoFollowUpMove, 600.0));
}

TEST_F(PositionModeTest, HaltDiscardsTheRunningMove) {
  move_to(10 * kRev);
  move_to(20 * kRev);
  run(200ms);
  control(kHalt);
  EXPECT_NEAR(seconds_until(kReached), 0.1, 0.005);
  control(kHalt | 0x10);
  control(0x0F);
  EXPECT_NEAR(rest_rev(), 2, 0.02);
  EXPECT_THAT(findings(), Told(finding::kHaltDiscardsMove));
  EXPECT_THAT(findings(), Told(finding::kStartWhileHalted, kHalt | 0x10));
}

TEST_F(PositionModeTest, AMoveGivenWhileHaltStillBrakesArrives) {
  move_to(10 * kRev);
  run(200ms);
  control(kHalt);
  run(30ms);
  move_to(0);
  EXPECT_NEAR(rest_rev(), 0, 1e-4);
  EXPECT_FALSE(saw(FindingId::kFollowingError));
}

TEST(PositionMode, AMoveDoesNotResumeAfterOperationWasLeft) {
  for (const int word : {0x07, 0x06, 0x02, 0x00}) {
    PositionBench bench;
    bench.move_to(100 * kRev);
    bench.run(200ms);
    bench.control(word);
    bench.run(500ms);
    const double stood_rev = bench.shaft_rev();
    bench.enable(1);
    EXPECT_NEAR(bench.rest_rev(), stood_rev, 1e-4) << word;
  }
}

TEST_F(PositionModeTest, TargetReachedWaitsForTheWindowTime) {
  set(0x6068, 100);
  move_to(kRev);
  EXPECT_NEAR(seconds_until(kReached), 0.3, 0.003);
}

TEST_F(PositionModeTest, TargetReachedNeedsTheActualPositionInTheWindow) {
  machine(&Mechanics::jam, true);
  for (const int target : {1820, 1821}) {
    move_to(target);
    run(100ms);
    EXPECT_EQ(shows(kReached), target == 1820);
  }
}

TEST_F(PositionModeTest, AJamGivesAFollowingErrorAndThenI2tLimiting) {
  machine(&Mechanics::jam, true);
  set(0x6066, 100);
  move_to(kRev);
  const double window_left_s = std::sqrt(2 * 9101.0 / kRev / 100);
  const double error_s = seconds_until(kBit13);
  EXPECT_NEAR(error_s, window_left_s + 0.1, 0.003);
  EXPECT_EQ(warning(), 27 << 4);
  // The demand is braking towards 1 rev, which it reaches at 0.2 s. The current is at 2.023 times the rated 0.296 A.
  const double demand_rev = 1 - 100 * std::pow(0.1 - window_left_s, 2) / 2;
  EXPECT_THAT(findings(), Told(finding::kFollowingError, demand_rev, 9101.0 / kRev, 0.599, 0.599));
  EXPECT_EQ(get(0x60FA), std::lround(std::min(500.0, rev(0x60F4) * 60 * 100 * 102 / 256)));
  EXPECT_NEAR(error_s + seconds_until(1 << 11), 2, 0.03);
  run(10ms);
  EXPECT_NEAR(real(0x6078), 1000, 1);

  machine(&Mechanics::jam, false);
  EXPECT_NEAR(rest_rev(), 1, 0.005);
  EXPECT_FALSE(shows(kBit13));
}

TEST_F(PositionModeTest, AFollowingErrorFromAGainOfZeroIsNamed) {
  write(at(0x60FB, 1), 0);
  move_to(kRev);
  run_until_status(kBit13);
  EXPECT_TRUE(saw(FindingId::kFollowingErrorNoGain));
}

TEST_F(PositionModeTest, ATargetAfterTheEdgeStartsNothingAndIsExplained) {
  control(0x1F);
  set(0x607A, kRev);
  EXPECT_THAT(findings(), Told(finding::kTargetAfterEdge));
  EXPECT_EQ(rest_rev(), 0);
}

TEST_F(PositionModeTest, ATargetWithoutAnEdgeIsExplainedWhenTheMoveHasEnded) {
  set(0x607A, kRev);
  control(0x3F);
  run(50ms);
  set(0x607A, 2 * kRev);
  EXPECT_THAT(complaints(), testing::IsEmpty());
  EXPECT_NEAR(rest_rev(), 1, 1e-4);
  EXPECT_EQ(count(FindingId::kTargetWithoutEdge), 1U);
  EXPECT_THAT(findings(), Told(finding::kTargetWithoutEdge));
}

TEST_F(PositionModeTest, ATargetThatWasPreparedDuringHomingIsNoMistake) {
  set(0x6098, 35);
  set(0x6060, 6);
  control(0x1F);
  set(0x607A, kRev);
  set(0x6060, 1);
  run(10ms);
  control(0x0F);
  control(0x1F);
  EXPECT_NEAR(rest_rev(), 1, 1e-4);
  EXPECT_THAT(complaints(), testing::IsEmpty());
}

TEST_F(PositionModeTest, AMoveAwayThatIsGivenWhileBrakingAtALimitSwitchArrives) {
  machine(&Mechanics::positive_limit_rev, 1);
  write(at(0x6510, 0x15), 6000);
  move_to(5 * kRev);
  run(200ms);
  move_to(0);
  EXPECT_NEAR(rest_rev(), 0, 1e-4);
  EXPECT_FALSE(saw(FindingId::kFollowingError));
}

TEST_F(PositionModeTest, AMoveThatWaitsForTheBrakeStartsFromWhereTheAxisIsThen) {
  write(at(0x6510, 0x18), 50);
  spin(900);
  control(0x06);
  enable(1);
  move_to(0);
  EXPECT_NEAR(rest_rev(), 0, 1e-4);
  EXPECT_FALSE(saw(FindingId::kFollowingError));
}

TEST(PositionMode, AMoveWithoutSpeedOrRampIsAFault) {
  for (const std::uint16_t index : std::array<std::uint16_t, 4>{0x6080, 0x6081, 0x6083, 0x6084}) {
    PositionBench bench;
    bench.set(index, 0);
    bench.move_to(kRev);
    EXPECT_EQ(bench.fault(), "42-9");
    EXPECT_TRUE(bench.saw(FindingId::kMoveNeedsRate));
  }
}

TEST(PositionMode, ATargetMayLieOnASoftwareLimitButNotBeyond) {
  for (const auto& [side, code] : {std::pair{-1, "40-2"}, {1, "40-3"}}) {
    PositionBench bench;
    bench.write(at(0x607D, side < 0 ? 1 : 2), side * kRev);
    bench.move_to(side * kRev);
    EXPECT_NEAR(bench.rest_rev(), side, 1e-4);
    EXPECT_EQ(bench.fault(), "");
    bench.move_to(side * (kRev + 1));
    EXPECT_EQ(bench.fault(), code);
    EXPECT_THAT(bench.findings(), Told(finding::kTargetBeyondLimit, side, 1.0 * side, 1.0 * side));
  }
}

TEST(PositionMode, APathAcrossASoftwareLimitIsStoppedAndMayReturn) {
  for (const auto& [side, code] : {std::pair{-1, "40-0"}, {1, "40-1"}}) {
    PositionBench bench;
    bench.move_to(side * kRev * 10);
    bench.write(at(0x607D, side < 0 ? 1 : 2), side * kRev);
    bench.run(300ms);
    EXPECT_EQ(bench.fault(), code);
    EXPECT_THAT(bench.findings(), Told(finding::kSoftwareLimitStop, side, 1.0 * side));
    EXPECT_NEAR(bench.shaft_rev() * side, 1 + 10.0 * 10 / (2 * 235), 0.02);
    bench.reset_fault();
    bench.enable(1);
    bench.move_to(0);
    EXPECT_NEAR(bench.rest_rev(), 0, 1e-4);
  }
}

TEST_F(PositionModeTest, ALimitSwitchEndsTheMoveAndBlocksOnlyItsDirection) {
  machine(&Mechanics::positive_limit_rev, 1);
  move_to(5 * kRev);
  run(300ms);
  EXPECT_NEAR(shaft_rev(), 1.03, 0.03);
  EXPECT_FALSE(shows(kReached));
  EXPECT_EQ(warning(), 43 << 4 | 1);
  EXPECT_TRUE(saw(FindingId::kLimitSwitchStop));
  move_to(4 * kRev);
  EXPECT_EQ(warning(), 43 << 4 | 2);
  EXPECT_TRUE(saw(FindingId::kDirectionBlocked));
  move_to(0);
  EXPECT_NEAR(rest_rev(), 0, 1e-4);
}

TEST(PositionMode, ARotaryAxisWrapsAndGoesTheConfiguredWayRound) {
  for (const auto& [way, target, shaft] : {std::array{1, 3, -1}, {2, 1, 1}, {4, 3, 3}, {5, 1, -3}}) {
    PositionBench bench;
    bench.write(at(0x607B, 1), 0);
    bench.write(at(0x607B, 2), 4 * kRev);
    bench.write(at(0x6510, 0x20), way);
    for (int repeat = 0; repeat < 2; ++repeat) {
      bench.move_to(target * kRev);
      EXPECT_NEAR(bench.rest_rev(), shaft, 1e-4) << way;
      EXPECT_NEAR(bench.rev(0x6064), target, 1e-4) << way;
    }
  }
}

TEST_F(PositionModeTest, ARelativeMoveRunsThroughTheRollOverOfThePosition) {
  constexpr std::int64_t kHalfRange = 1LL << 31;
  set(0x2030, kHalfRange - kRev);
  move_to(2 * kRev, kRelative);
  EXPECT_NEAR(rest_rev(), 2, 1e-4);
  EXPECT_NEAR(real(0x6064), kRev - kHalfRange, 5);
}

TEST_F(PositionModeTest, ATargetBeyondASoftwareLimitIsToldWithThatLimit) {
  write(at(0x607D, 2), 2 * kRev);
  move_to(5 * kRev);
  EXPECT_THAT(findings(), Told(finding::kTargetBeyondLimit, 1, 5.0, 2.0));
}

}  // namespace
}  // namespace drivetwin::test
