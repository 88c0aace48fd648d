// What a master is told about network management, error control and SDO. The drive is a Festo CMMP-AS at node 1.

#include "bus/canopen/findings.hpp"
#include "core/findings.hpp"
#include "support/bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct NodeFindings : testing::Test, Bench {
  void request_guarding() { send({.id = 0x701, .size = 1, .remote = true}); }
};

TEST_F(NodeFindings, ARateThatTheDriveLacksIsNamed) {
  send({.id = 0x601, .size = 8, .data = {0x40, 0x00, 0x10}, .bitrate_kbit = 800});
  EXPECT_THAT(take(0x581), testing::IsEmpty());
  // The drive has no rate of its own until one is chosen.
  EXPECT_THAT(findings(), Told(finding::kBitrateUnsupported, 800, 0));
}

TEST_F(NodeFindings, AFrameThatOnlyTheNodeMaySendIsNamedWithTheNode) {
  send(0x701, {0x00});
  EXPECT_THAT(findings(), Told(finding::kDuplicateNodeId, 0x701, 1));
  send(0x581, Data(8));
  EXPECT_THAT(findings(), Told(finding::kDuplicateNodeId, 0x581, 1));
}

TEST_F(NodeFindings, AnNmtFrameThatIsIgnoredGivesItsLengthOrItsCommand) {
  send(0x000, {0x01, 1, 0, 0, 0, 0, 0, 0});
  EXPECT_THAT(findings(), Told(finding::kNmtLength, 8));
  nmt(0x03);
  EXPECT_THAT(findings(), Told(finding::kNmtUnknown, 0x03));
}

// The manual asks for two position cycles, of 500 µs each, between commands.
TEST_F(NodeFindings, AnNmtCommandOnTheHeelsOfAnotherGivesThePauseThatItNeeds) {
  send(0x000, {0x01, 2});
  run(300us);
  send(0x000, {0x02, 1});
  EXPECT_THAT(findings(), Told(finding::kNmtBurst, 0x02, 1ms));
  rig().supervision().strict = true;
  run(300us);
  send(0x000, {0x80, 1});
  EXPECT_THAT(findings(), Told(finding::kNmtLost, 0x80, 1ms));
}

TEST_F(NodeFindings, LeavingOperationalWhileEnabledNamesTheNewState) {
  nmt(0x01);
  enable(3);
  nmt(0x02);
  EXPECT_THAT(findings(), Told(finding::kRunsOnWithoutPdos, canopen::NmtState::kStopped));
  nmt(0x01);
  nmt(0x80);
  EXPECT_THAT(findings(), Told(finding::kRunsOnWithoutPdos, canopen::NmtState::kPreOperational));
}

TEST_F(NodeFindings, GuardingBesideAHeartbeatGivesTheHeartbeatsTime) {
  write(at(0x1017), 750);
  request_guarding();
  EXPECT_THAT(findings(), Told(finding::kGuardingWithHeartbeat, 750));
}

TEST_F(NodeFindings, GuardingWithoutAFactorGivesTheGuardTime) {
  write(at(0x100C), 120);
  request_guarding();
  EXPECT_THAT(findings(), Told(finding::kLifeGuardingOff, 120));
}

TEST_F(NodeFindings, GuardingThatStopsGivesTheLifeTime) {
  write({{at(0x100C), 20}, {at(0x100D), 1}});
  request_guarding();
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kWatchdogForgiven, 20ms));
  write(at(0x100C), 120);
  request_guarding();
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kLifeTimeExpired, 120ms));
}

TEST_F(NodeFindings, AnSdoRequestThatGetsNoAnswerSaysWhy) {
  send(0x601, {0x40, 0x00, 0x10, 0});
  EXPECT_THAT(findings(), Told(finding::kSdoFrameLength, 4));
  nmt(0x02);
  EXPECT_THAT(sdo({0x40, 0x00, 0x10, 0}), testing::IsEmpty());
  EXPECT_THAT(findings(), Told(finding::kSdoWhileStopped));
}

TEST_F(NodeFindings, ARequestDuringASaveNamesTheObjectWhoseAnswerIsLost) {
  // Bit 4 of the compatibility control holds the answer back until the save is done.
  write(at(0x6510, 0xF0), 0x10);
  EXPECT_THAT(sdo({0x23, 0x10, 0x10, 1, 's', 'a', 'v', 'e'}), testing::IsEmpty());
  status();
  EXPECT_THAT(findings(), Told(finding::kSdoOverlap, at(0x1010, 1)));
}

TEST_F(NodeFindings, ABlockTransferIsRefusedByADriveWithoutIt) {
  EXPECT_EQ(sdo({0xA4, 0x08, 0x10, 0, 127}).at(0), 0x80);
  EXPECT_THAT(findings(), Told(finding::kSdoNoBlockTransfer));
}

TEST_F(NodeFindings, PollingIsToldWithTheNumberOfReads) {
  for (int i = 0; i < 999; ++i) read(at(0x6064));
  EXPECT_THAT(findings(), testing::IsEmpty());
  read(at(0x6064));
  EXPECT_THAT(findings(), Told(finding::kSdoPolling, 1000));
}

}  // namespace
}  // namespace drivetwin::test
