#include "core/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct EscBuffers : testing::Test, EthercatBench {
  const Data upload_request = mail({0x00, 0x20, 0x40, 0x00, 0x10, 0, 0, 0, 0, 0});
};

TEST_F(EscBuffers, AMailboxFlipsOnItsLastByte) {
  to_pre_op();
  EXPECT_EQ(peek(0x1080, 128).working_counter, 0);
  // TwinCAT writes the head and the last byte apart.
  EXPECT_EQ(poke(0x1000, {upload_request.begin(), upload_request.begin() + 16}), 1);
  EXPECT_EQ(reg(0x80D, 1) & 8, 0U);
  EXPECT_EQ(poke(0x107F, {0}), 1);
  EXPECT_EQ(reg(0x80D, 1) & 8, 8U);
  EXPECT_EQ(peek(0x1080, 16).working_counter, 1);
  EXPECT_EQ(reg(0x80D, 1) & 8, 8U);
  EXPECT_EQ(peek(0x10FF, 1).working_counter, 1);
  EXPECT_EQ(reg(0x80D, 1) & 8, 0U);
}

TEST_F(EscBuffers, AFullMailboxRefusesAWriteAndEachRefusesTheWrongDirection) {
  to_pre_op();
  // The first is answered, and the second waits for that answer to be fetched.
  EXPECT_EQ(poke(0x1000, upload_request), 1);
  EXPECT_EQ(poke(0x1000, upload_request), 1);
  EXPECT_EQ(poke(0x1000, upload_request), 0);
  EXPECT_EQ(peek(0x1000, 128).working_counter, 0);
  EXPECT_EQ(poke(0x1080, upload_request), 0);
  EXPECT_FALSE(take_mail().empty());
  EXPECT_FALSE(take_mail().empty());
  EXPECT_TRUE(take_mail().empty());
}

TEST_F(EscBuffers, AnAccessMustBeginAtTheFirstByte) {
  to_pre_op();
  EXPECT_EQ(poke(0x107F, {0}), 0);
}

TEST_F(EscBuffers, TheMailboxsStateCanBeMappedAndCounts) {
  to_pre_op();
  poke(0x620, {0, 0, 9, 0, 1, 0, 0, 0, 0x0D, 0x08, 3, 1, 1});
  EXPECT_EQ(send(Command::kLrd, 0x9'0000, {0xF0}).number(), 0xF0U);
  poke(0x1000, upload_request);
  const Reply full = send(Command::kLrw, 0x9'0000, {0xF0});
  EXPECT_EQ(full.number(), 0xF1U);
  EXPECT_EQ(full.working_counter, 1);
}

TEST_F(EscBuffers, TheApplicationSeesOnlyWholeOutputsAndTheNewest) {
  to_op();
  poke(0x1100, {0x06, 0x00, 1, 0, 0, 0});
  run(2ms);
  EXPECT_EQ(read(at(0x6040)), 0);
  poke(0x1106, {0, 0});
  poke(0x1100, {0x06, 0x00, 2, 0, 0, 0, 0, 0});
  run(1ms);
  EXPECT_EQ(read(at(0x607A)), 2);
}

TEST_F(EscBuffers, AReadThatHasBegunKeepsItsBuffer) {
  to_op();
  EXPECT_EQ(peek(0x1400, 2).working_counter, 1);
  control(0x0000);
  peek(0x1400, 2);
  poke(0x1100, {0x06, 0, 0, 0, 0, 0, 0, 0});
  run(2ms);
  EXPECT_EQ(reg(0x1402, 2), 0x0250U);
  EXPECT_EQ(reg(0x1400, 4) >> 16, 0x0231U);
}

TEST_F(EscBuffers, ASyncManagerAtWorkKeepsItsSetUp) {
  to_op();
  set_reg(0x812, 2, 4);
  EXPECT_EQ(reg(0x812, 2), 8U);
  EXPECT_EQ(al_status(), kOp);
}

TEST_F(EscBuffers, TheWatchdogIs100MsByDefaultAndFollowsItsRegisters) {
  to_op();
  EXPECT_EQ(reg(0x400, 2), 2498U);
  EXPECT_EQ(reg(0x420, 2), 1000U);
  exchange();
  run(99ms);
  EXPECT_EQ(reg(0x440, 1), 1U);
  run(2ms);
  EXPECT_EQ(reg(0x440, 1), 0U);
  EXPECT_EQ(reg(0x442, 1), 1U);

  set_reg(0x400, 2, 24998);
  set_reg(0x420, 2, 300);
  to_op();
  exchange();
  run(299ms);
  EXPECT_EQ(al_status(), kOp);
  run(2ms);
  EXPECT_EQ(al_status(), kSafeOp | kError);
}

TEST_F(EscBuffers, AShortWatchdogTripsOnTimeOnlyWithStrictTiming) {
  set_reg(0x420, 2, 100);
  to_op();
  run(30ms);
  EXPECT_EQ(al_status(), kOp);
  EXPECT_EQ(count(FindingId::kWatchdogForgiven), 1U);
  EXPECT_THAT(findings(), Told(finding::kWatchdogForgiven, 10ms));
  run(80ms);
  EXPECT_EQ(al_code(), 0x1BU);

  rig().supervision().strict = true;
  to_op();
  run(10ms);
  EXPECT_EQ(al_code(), 0x1BU);
}

TEST_F(EscBuffers, TheTwinsOwnStallDoesNotRunTheWatchdogDown) {
  to_op();
  rig().supervision().stalled += 150ms;
  run(200ms);
  EXPECT_EQ(al_status(), kOp);
  run(60ms);
  EXPECT_EQ(al_code(), 0x1BU);
}

}  // namespace
}  // namespace drivetwin::test
