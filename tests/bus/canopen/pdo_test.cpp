#include "bus/canopen/findings.hpp"
#include "bus/canopen/standard_node.hpp"
#include "core/findings.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct StandardPdo : StandardNode {
  std::vector<Data> start() { return exchange(0x000, {0x01, 1}); }
  std::vector<Data> sync() { return exchange(0x080, {}); }
  static std::vector<Data> words(std::uint8_t value, std::size_t times = 1) { return {times, Data{value, 0}}; }
};

TEST_F(StandardPdo, TheEventTimerRestartsWithEachTransmission) {
  dictionary.set(at(0x1800, 5), 10);
  EXPECT_EQ(start(), words(0));
  EXPECT_EQ(run(35ms), words(0, 3));
  dictionary.set(kNodeWord, 1);
  EXPECT_EQ(run(9ms), words(1));
  EXPECT_EQ(run(1ms), words(1));
}

TEST_F(StandardPdo, TheInhibitTimeHoldsBackTheEventTimer) {
  dictionary.set(at(0x1800, 3), 250);
  dictionary.set(at(0x1800, 5), 10);
  start();
  EXPECT_EQ(run(100ms), words(0, 4));
}

TEST_F(StandardPdo, Type254WaitsForAChange) {
  dictionary.set(at(0x1800, 2), 254);
  start();
  EXPECT_TRUE(run(1s).empty());
  EXPECT_EQ(exchange(0x201, {5, 0, 0}), words(5));
}

TEST_F(StandardPdo, Type0NeedsAChangeAndASync) {
  dictionary.set(at(0x1800, 2), 0);
  start();
  sync();
  EXPECT_TRUE(sync().empty());
  dictionary.set(kNodeWord, 1);
  EXPECT_TRUE(run(1s).empty());
  EXPECT_EQ(sync(), words(1));
  EXPECT_TRUE(sync().empty());
}

TEST_F(StandardPdo, ASynchronousRpdoAppliesItsLastFrameOnTheNextSyncWhateverItsType) {
  dictionary.set(at(0x1400, 2), 5);
  start();
  exchange(0x201, {1, 0, 0});
  exchange(0x201, {2, 0, 0});
  EXPECT_EQ(read(kNodeWord), 0);
  EXPECT_EQ(sync(), words(2));
}

TEST_F(StandardPdo, LeavingOperationalDropsAWaitingRpdo) {
  dictionary.set(at(0x1400, 2), 1);
  start();
  exchange(0x201, {1, 0, 0});
  exchange(0x000, {0x80, 1});
  sync();
  start();
  sync();
  EXPECT_EQ(read(kNodeWord), 0);
}

TEST_F(StandardPdo, ARefusedValueDoesNotStopTheRestOfItsPdo) {
  start();
  exchange(0x201, {0xFF, 0xFF, 0xFE});
  EXPECT_EQ(read(kNodeWord), 0);
  EXPECT_EQ(read(kNodeByte), -2);
  ASSERT_EQ(findings.all.size(), 1U);
  EXPECT_THAT(findings.all, Told(finding::kOutOfRange, kNodeWord, 0xFFFF, 0, 0x7FFF));
  EXPECT_EQ(findings.all[0].via, Via::kProcessData);
}

TEST_F(StandardPdo, ARemoteRequestIsAnsweredInOperationalUnlessBit30IsSet) {
  const can::Frame remote{.id = 0x181, .size = 2, .remote = true};
  EXPECT_TRUE(exchange(remote).empty());
  start();
  EXPECT_EQ(exchange(remote), words(0));
  EXPECT_FALSE(write(at(0x1800, 1), 0x4000'0181).refused());
  run(1ms);
  EXPECT_TRUE(exchange(remote).empty());
  EXPECT_THAT(findings.all, Told(finding::kTpdoRemoteRequest, 0x181));
}

TEST_F(StandardPdo, AnEnabledPdoLeavesOnlyItsTypeAndEventTimerOpen) {
  start();
  EXPECT_FALSE(write(at(0x1800, 2), 254).refused());
  EXPECT_FALSE(write(at(0x1800, 5), 10).refused());
  EXPECT_EQ(write(at(0x1800, 3), 10).why.id, FindingId::kPdoChangeWhileEnabled);
  EXPECT_EQ(write(at(0x1A00), 0).why.id, FindingId::kPdoChangeWhileEnabled);
  EXPECT_EQ(write(at(0x1800, 1), 0x182).why.id, FindingId::kCobIdChange);
}

TEST_F(StandardPdo, APdoCanBeRemappedAndRenumberedInOperational) {
  start();
  const Assignment steps[] = {{at(0x1400, 1), 0x8000'0201},
                              {at(0x1600), 0},
                              {at(0x1600, 1), 0x2002'0008},
                              {at(0x1600), 1},
                              {at(0x1400, 1), 0x222}};
  for (const auto& [address, value] : steps) EXPECT_FALSE(write(address, value).refused()) << std::hex << address;
  exchange(0x222, {7});
  EXPECT_EQ(read(kNodeByte), 7);
}

TEST_F(StandardPdo, ACountBeyondTheEntriesIsRefused) {
  EXPECT_FALSE(write(at(0x1800, 1), 0x8000'0181).refused());
  EXPECT_TRUE(write(at(0x1A00), 2).refused());
  EXPECT_EQ(read(at(0x1A00)), 1);
}

}  // namespace
}  // namespace drivetwin::test
