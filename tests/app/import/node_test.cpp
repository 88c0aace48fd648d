// What a device from an EDS does on CANopen.

#include "drives/generic/findings.hpp"
#include "drives/generic/settings.hpp"
#include "support/described.hpp"
#include "support/told.hpp"

namespace drivetwin::test::described {
namespace {

constexpr std::int64_t kSave = 0x6576'6173;
constexpr std::int64_t kLoad = 0x6461'6F6C;

TEST(DescribedNode, PdosCarrySingleBitsAndGaps) {
  std::vector<std::string> bits(13, "0x20000001");
  bits[1] = "0x00010001";
  bits.emplace_back("0x20010010");
  Node node(variable("2000", 1, "1") + variable("2001", kI16, "-2") + pdo(0x1800, "$NODEID+0x180", "1", bits) +
            pdo(0x1400, "$NODEID+0x200", "255", {"0x20000001", "0x20010010"}));
  node.nmt(0x01);
  node.sync();
  EXPECT_THAT(node.take_data(0x181), testing::ElementsAre(Data{0xFD, 0xDF, 0xFF, 0x1F}));
  node.send(0x201, {0x0A, 0x00, 0x01});
  EXPECT_EQ(node.read(at(0x2000)), 0);
  EXPECT_EQ(node.read(at(0x2001)), -0x8000 + 5);
}

TEST(DescribedNode, APdoBeyondTheFourthWorks) {
  Node node(variable("2000", kU8, "7") + pdo(0x1814, "0x1C1", "255", {"0x20000008"}));
  node.nmt(0x01);
  node.write(at(0x2000), 8);
  EXPECT_THAT(node.take_data(0x1C1), testing::ElementsAre(Data{7}, Data{8}));
}

TEST(DescribedNode, Type252AnswersWithWhatTheLastSyncSampled) {
  Node node(variable("2000", kU8, "7") + pdo(0x1800, "0x181", "252", {"0x20000008"}));
  node.nmt(0x01);
  node.sync();
  node.write(at(0x2000), 8);
  EXPECT_THAT(node.take_data(0x181), testing::IsEmpty());
  node.send(can::Frame{.id = 0x181, .remote = true});
  EXPECT_THAT(node.take_data(0x181), testing::ElementsAre(Data{7}));
}

TEST(DescribedNode, ASettingChoosesAQuirk) {
  const std::string text = variable("2000", kU8) + pdo(0x1800, "0x181", "1", {"0x20000008"});
  EXPECT_EQ(Node(text).try_write(at(0x1A00), 0), 0x0800'0022U);
  const Parameter open = generic::kCanopenQuirks.rows({})[3];
  ASSERT_EQ(open.name, "pdo_open_while_enabled");
  EXPECT_EQ(Node(text, {{open.address, 1}}).try_write(at(0x1A00), 0), 0U);
}

std::string with_store() {
  return array("1010", kU32, {"1", "1", "1"}) + array("1011", kU32, {"1", "1", "1"}) + variable("1017", kU16, "0") +
         variable("6100", kU8, "5");
}

TEST(DescribedNode, EachSubIndexOfTheStoreSavesItsOwnArea) {
  Node node(with_store());
  node.write({{at(0x1017), 100}, {at(0x6100), 6}, {at(0x1010, 3), kSave}});
  node.twin().power_up();
  EXPECT_EQ(node.read(at(0x1017)), 0);
  EXPECT_EQ(node.read(at(0x6100)), 6);
  node.write({{at(0x1017), 100}, {at(0x6100), 7}, {at(0x1010, 2), kSave}});
  node.nmt(0x81);
  EXPECT_EQ(node.read(at(0x1017)), 100);
  EXPECT_EQ(node.read(at(0x6100)), 6);
  EXPECT_EQ(node.read(at(0x1010, 2)), 1);
}

TEST(DescribedNode, RestoredDefaultsComeWithTheNextReset) {
  Node node(with_store());
  node.write({{at(0x6100), 6}, {at(0x1010, 1), kSave}, {at(0x1011, 1), kLoad}});
  EXPECT_EQ(node.read(at(0x6100)), 6);
  node.nmt(0x81);
  EXPECT_EQ(node.read(at(0x6100)), 5);
  EXPECT_EQ(node.try_write(at(0x1010, 1), kLoad), 0x0800'0020U);
}

/// Empty. Once it is written to, it never finishes.
class StuckMemory final : public NonVolatileMemory {
 public:
  explicit StuckMemory(State state) : state_(state) {}
  std::span<const Assignment> contents() const override { return {}; }
  void write(std::span<const Assignment> /*values*/) override { state_ = State::kWriting; }
  State state() const override { return state_; }

 private:
  State state_;
};

TEST(DescribedNode, ARestoreIsRefusedWhileASaveRuns) {
  const File file(with_store());
  Bench node(file.spec(), std::make_unique<StuckMemory>(NonVolatileMemory::State::kReady));
  node.try_write(at(0x1010, 1), kSave);
  node.send(0x601, {0x80, 0x10, 0x10, 0x01, 0x00, 0x00, 0x04, 0x05});  // The master's SDO timeout.
  EXPECT_EQ(node.try_write(at(0x1011, 1), kLoad), 0x0800'0022U);
  EXPECT_THAT(node.findings(), Told(finding::kStoreRunning, at(0x1011, 1)));
}

TEST(DescribedNode, ADamagedSetGivesTheDefaultsOfTheFile) {
  const File file(with_store());
  Bench node(file.spec(), std::make_unique<StuckMemory>(NonVolatileMemory::State::kDamaged));
  EXPECT_EQ(node.read(at(0x6100)), 5);
  EXPECT_THAT(node.findings(), Told(finding::kStoredSetDamaged));
}

class Consumer : public testing::Test, public Node {
 protected:
  Consumer()
      : Node(servo() + array("1016", kU32, {"0x00050064", "0"}) + array("1029", kU8, {"0"}) +
             variable("6007", kI16, "1") + variable("1017", kU16, "10")) {
    nmt(0x01);
    enable(3);
  }

  std::uint8_t nmt_state() {
    run(10ms);
    return take_data(0x701).back()[0];
  }
};

TEST_F(Consumer, WatchesFromTheFirstHeartbeatOn) {
  run(1s);
  send(0x705, {0x05});
  run(100ms);
  EXPECT_EQ(fault(), "");
  run(1ms);
  EXPECT_EQ(fault(), "0x8130");
  EXPECT_THAT(take_data(0x081), testing::ElementsAre(Data{0x30, 0x81, 0x11, 0, 0, 0, 0, 0}));
  EXPECT_EQ(nmt_state(), 0x7F);
  EXPECT_TRUE(saw(FindingId::kHeartbeatLost));
}

TEST_F(Consumer, ABootUpIsNoHeartbeat) {
  send(0x705, {0x00});
  run(1s);
  EXPECT_EQ(fault(), "");
}

TEST_F(Consumer, TheOptionCodesChooseTheReaction) {
  write({{at(0x6007), 3}, {at(0x1029, 1), 1}});
  send(0x705, {0x05});
  run(200ms);
  EXPECT_EQ(status() & 0x4F, 0x40);
  EXPECT_THAT(findings(), Told(finding::kStopsWithoutMaster, at(0x6007), 0x0002));
  EXPECT_EQ(nmt_state(), 0x05);
  EXPECT_EQ(read(at(0x1001)), 0x11);
  send(0x705, {0x05});
  EXPECT_EQ(read(at(0x1001)), 0);
  EXPECT_EQ(take_data(0x081).back(), Data(8));
}

TEST_F(Consumer, WithOptionCode0TheMotorRunsOn) {
  write({{at(0x6007), 0}, {at(0x60FF), kRev}});
  send(0x705, {0x05});
  run(200ms);
  EXPECT_NEAR(shaft_rpm(), 60, 1);
  EXPECT_THAT(findings(), Told(finding::kRunsOnWithoutMaster, at(0x6007)));
}

TEST_F(Consumer, ANodeIsWatchedOnlyOnce) { EXPECT_EQ(try_write(at(0x1016, 2), 0x0005'0010), 0x0604'0043U); }

struct LssNode : Node {
  explicit LssNode(std::vector<Assignment> overrides = {})
      : Node("[DeviceInfo]\nLSS_Supported=1\nBaudRate_250=1\nBaudRate_500=1\n" +
                 array("1018", kU32, {"0x11", "0x22", "0x33", "0x80000044"}) + pdo(0x1800, "$NODEID+0x180", "1", {}),
             std::move(overrides)) {}

  /// The answer without its trailing zeros.
  Data lss(Data request) {
    request.resize(8);
    send(0x7E5, request);
    const std::vector<Data> answers = take_data(0x7E4);
    Data answer = answers.empty() ? Data{} : answers.back();
    while (!answer.empty() && answer.back() == 0) answer.pop_back();
    return answer;
  }
};

TEST(Lss, OnlyTheWholeIdentitySelects) {
  LssNode node;
  EXPECT_EQ(node.lss({0x5E}), Data{});
  for (const Data& request : {Data{0x40, 0x11}, {0x41, 0x22}, {0x42, 0x34}}) node.lss(request);
  EXPECT_EQ(node.lss({0x43, 0x44, 0, 0, 0x80}), Data{});
  for (const Data& request : {Data{0x40, 0x11}, {0x41, 0x22}, {0x42, 0x33}}) node.lss(request);
  EXPECT_EQ(node.lss({0x43, 0x44, 0, 0, 0x80}), Data{0x44});
  EXPECT_EQ(node.lss({0x5B}), (Data{0x5B, 0x22}));
  EXPECT_EQ(node.lss({0x5E}), (Data{0x5E, 1}));
}

TEST(Lss, IdentifyTakesRangesOfRevisionAndSerialNumber) {
  LssNode node;
  for (const std::uint8_t low : Data{0x33, 0x34}) {
    for (const Data& request : {Data{0x46, 0x11}, {0x47, 0x22}, {0x48, low}, {0x49, 0x40}, {0x4A, 0}})
      node.lss(request);
    EXPECT_EQ(node.lss({0x4B, 0, 0, 0, 0x90}), low == 0x33 ? Data{0x4F} : Data{});
  }
}

TEST(Lss, ANewNodeIdComesWithTheResetAndLastsOnlyIfStored) {
  LssNode node;
  node.lss({0x04, 1});
  EXPECT_EQ(node.lss({0x11, 128}), (Data{0x11, 1}));
  EXPECT_EQ(node.lss({0x11, 9}), Data{0x11});
  node.lss({0x04, 0});
  EXPECT_EQ(node.node_id(), 1);
  node.nmt(0x82);
  EXPECT_THAT(node.take_data(0x709), testing::ElementsAre(Data{0}));
  EXPECT_EQ(node.read(at(0x1800, 1)), 0x189);
  node.twin().power_up();
  EXPECT_EQ(node.node_id(), 1);

  for (const Data& request : {Data{0x04, 1}, {0x11, 9}}) node.lss(request);
  EXPECT_EQ(node.lss({0x17}), Data{0x17});
  node.twin().power_up();
  EXPECT_EQ(node.read(at(0x1800, 1)), 0x189);
}

TEST(Lss, TheBitRateIsOneOfTheFilesAndThenTheOnlyOneHeard) {
  LssNode node;
  node.lss({0x04, 1});
  EXPECT_EQ(node.lss({0x13, 0, 0}), (Data{0x13, 1}));
  EXPECT_EQ(node.lss({0x13, 0, 3}), Data{0x13});
  node.lss({0x15});
  node.send(can::Frame{.id = 0x601, .size = 8, .data = {0x40, 0x00, 0x10}, .bitrate_kbit = 500});
  EXPECT_THAT(node.take(0x581), testing::IsEmpty());
  EXPECT_TRUE(node.saw(FindingId::kBitrateMismatch));
}

TEST(Lss, AnUnconfiguredNodeIsSilentUntilItHasAnId) {
  LssNode node({{generic::kLssUnconfigured, 1}});
  EXPECT_THAT(node.take(0x701), testing::IsEmpty());
  EXPECT_EQ(node.lss({0x4C}), Data{0x50});
  EXPECT_EQ(node.lss({0x51, 0, 0, 0, 0, 0x80}), Data{0x4F});
  EXPECT_EQ(node.lss({0x51, 0x10, 0, 0, 0, 1, 0, 0}), Data{0x4F});
  EXPECT_EQ(node.lss({0x51, 0x10, 0, 0, 0, 0, 0, 0}), Data{});
  for (const Data& request : {Data{0x51, 0x11, 0, 0, 0, 0, 0, 1},
                              {0x51, 0x22, 0, 0, 0, 0, 1, 2},
                              {0x51, 0x33, 0, 0, 0, 0, 2, 3},
                              {0x51, 0x44, 0, 0, 0x80, 0, 3, 0}})
    EXPECT_EQ(node.lss(request), Data{0x4F});
  node.lss({0x11, 4});
  node.lss({0x04, 0});
  EXPECT_THAT(node.take_data(0x704), testing::ElementsAre(Data{0}));
  EXPECT_EQ(node.lss({0x4C}), Data{});
}

TEST(Lss, AFileThatDoesNotDeclareItHasNone) {
  Node node(variable("2000", kU8));
  node.send(0x7E5, {0x04, 1, 0, 0, 0, 0, 0, 0});
  node.send(0x7E5, {0x5E, 0, 0, 0, 0, 0, 0, 0});
  EXPECT_THAT(node.take(0x7E4), testing::IsEmpty());
}

}  // namespace
}  // namespace drivetwin::test::described
