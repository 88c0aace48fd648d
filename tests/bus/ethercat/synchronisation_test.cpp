#include "bus/ethercat/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct EthercatSync : testing::Test, EthercatBench {};

TEST_F(EthercatSync, ADriveThatNeedsSync0RefusesToRunFree) {
  to_safe_op(0ms);
  cycle(3ms);
  EXPECT_EQ(read(at(0x1C32, 1)), 0);
  EXPECT_EQ(request(kOp), kSafeOp | kError);
  EXPECT_EQ(al_code(), 0x27U);
  EXPECT_THAT(findings(), Told(finding::kFreeRunRefused));

  request(kSafeOp | kError);
  start_sync0(2ms);
  cycle(4ms);
  EXPECT_EQ(request(kOp), kOp);
  EXPECT_THAT(findings(), Told(finding::kSync0Late));
  EXPECT_EQ(read(at(0x1C32, 1)), 2);
}

TEST_F(EthercatSync, TheObjectsShowTheModeAndTheCycle) {
  to_op(4ms);
  for (const std::uint32_t index : {0x1C32U, 0x1C33U}) {
    EXPECT_EQ(read(at(index, 1)), 2);
    EXPECT_EQ(read(at(index, 2)), 4'000'000);
    EXPECT_EQ(read(at(index, 4)), 0x0004);
    EXPECT_EQ(read(at(index, 5)), 125'000);
    EXPECT_EQ(read(at(index, 0x0A)), 4'000'000);
  }
}

TEST_F(EthercatSync, RefusesACycleThatItCannotRunAndSync1Alone) {
  to_pre_op();
  set_up_process_data();
  start_sync0(100us);
  request(kSafeOp);
  EXPECT_EQ(al_code(), 0x35U);
  start_sync0();
  set_reg(0x981, 1, 5);
  request(kSafeOp | kError);
  EXPECT_EQ(al_code(), 0x30U);
  EXPECT_THAT(findings(), Told(finding::kSyncCycleTime, 100us, 125us, 100ms));
  EXPECT_THAT(findings(), Told(finding::kSyncActivation, 5));
  set_reg(0x981, 1, 7);
  EXPECT_EQ(request(kSafeOp | kError), kSafeOp);
}

TEST_F(EthercatSync, OutputsApplyOnThePulseAndNotOnTheFrame) {
  to_op(4ms);
  put(0x6040, 0x0006);
  exchange();
  run(1900us);
  EXPECT_EQ(read(at(0x6041)), 0x0250);
  run(200us);
  EXPECT_EQ(read(at(0x6041)), 0x0231);
}

TEST_F(EthercatSync, PulsesThatStopOrNeverBeginEndOp) {
  to_op();
  set_reg(0x981, 1, 0);
  cycle(1010ms);
  EXPECT_EQ(al_code(), 0x2CU);
  EXPECT_EQ(read(at(0x1C32, 0x20)), 1);

  to_pre_op();
  set_reg(0x990, 8, reg(0x910, 8) + 60'000'000'000);
  set_reg(0x981, 1, 3);
  request(kSafeOp);
  exchange();
  EXPECT_EQ(request(kOp), kOp);
  cycle(1010ms);
  EXPECT_EQ(al_code(), 0x2DU);
  EXPECT_EQ(count(FindingId::kNoSyncPulse), 2U);
  EXPECT_THAT(findings(), Told(finding::kNoSyncPulse, 1s));
}

TEST_F(EthercatSync, MissedAndDoubledCyclesAreOnlyNotedOnASharedMachine) {
  to_op();
  run(5ms);
  cycle(2ms);
  exchange();
  cycle(2ms);
  EXPECT_EQ(count(FindingId::kCycleSlipped), 2U);
  EXPECT_THAT(findings(), Told(finding::kCycleSlipped, 1ms));
  EXPECT_EQ(read(at(0x1C32, 0x0B)), 5);
  EXPECT_EQ(al_status(), kOp);
}

TEST_F(EthercatSync, WithStrictTimingOneMissIsBorneAndTwoTrip) {
  rig().supervision().strict = true;
  to_op();
  run(1ms);
  cycle(5ms);
  EXPECT_EQ(al_status(), kOp);
  run(2ms);
  cycle(1ms);
  EXPECT_EQ(al_code(), 0x1AU);
  EXPECT_THAT(findings(), Told(finding::kCyclesSlipping, 1ms));
}

TEST_F(EthercatSync, TheTwinsOwnStallIsNoMiss) {
  rig().supervision().strict = true;
  to_op();
  rig().supervision().stalled += 10ms;
  run(5ms);
  for (int i = 0; i < 5; ++i) exchange();
  cycle(20ms);
  EXPECT_EQ(al_status(), kOp);
  EXPECT_TRUE(findings().empty());
}

TEST_F(EthercatSync, AMasterWithAnotherRateIsNamed) {
  to_op();
  cycle(1200ms);
  EXPECT_TRUE(findings().empty());
  for (int i = 0; i < 1000; ++i, run(1100us)) exchange();
  const auto found = std::ranges::find(findings(), FindingId::kCycleMismatch, &Finding::id);
  ASSERT_NE(found, findings().end());
  EXPECT_NEAR(static_cast<double>(found->values[0]), 1.08e6, 0.03e6);
  EXPECT_THAT(findings(), Told(finding::kCycleMismatch, 1080us, 1ms));
}

}  // namespace
}  // namespace drivetwin::test
