#include <random>

#include "bus/profibus/findings.hpp"
#include "core/findings.hpp"
#include "sim/findings.hpp"
#include "support/profibus_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A Unidrive that sends 18.11 and 18.12, and stores its outputs in 18.13 and 18.14.
sim::TwinSpec registers() {
  return on_profibus("ct-unidrive-sp", {{at(15, 5), 2},
                                        {at(15, 7), 0},
                                        {at(15, 34), 1},
                                        {at(15, 10), 1811},
                                        {at(15, 11), 1812},
                                        {at(15, 20), 1813},
                                        {at(15, 21), 1814}});
}

struct DpSlave : testing::Test, ProfibusBench {
  DpSlave() : ProfibusBench(registers()) {}

  Data with(std::size_t place, std::uint8_t value) const {
    Data changed = parameters();
    changed.resize(std::max(changed.size(), place + 1));
    changed[place] = value;
    return changed;
  }
  void connect_with_watchdog(std::uint8_t tens_of_ms) {
    ASSERT_TRUE(connect(2));
    Data watched = with(0, 0xB8);
    watched[1] = tens_of_ms;
    request(61, watched);
  }

  const Data not_active{0x10, 0x02, 0x03, 0x03, 0x08, 0x16};
};

TEST_F(DpSlave, StartsUpAsInTheStandard) {
  EXPECT_THAT(send({0x10, 0x03, 0x02, 0x49, 0x4E, 0x16}), ElementsAre(0x10, 0x02, 0x03, 0x00, 0x05, 0x16));
  EXPECT_EQ(request(60), framed({0x82, 0x83, 0x08, 0x3E, 0x3C, 0x02, 0x05, 0x00, 0xFF, 0x06, 0x72}));
  EXPECT_THAT(request(61, {0x88, 30, 1, 11, 0x06, 0x72, 0}), ElementsAre(0xE5));
  EXPECT_THAT(diagnosis(), ElementsAre(0x02, 0x0C, 0x00, 0x02, 0x06, 0x72));
  EXPECT_THAT(request(62, {0xF1}), ElementsAre(0xE5));
  EXPECT_THAT(diagnosis(), ElementsAre(0x00, 0x0C, 0x00, 0x02, 0x06, 0x72));
  put(at(18, 11), 0x1234);
  EXPECT_EQ(request(std::nullopt, {0, 1, 0, 2}), framed({0x02, 0x03, 0x08, 0x12, 0x34, 0, 0}));
  EXPECT_EQ(get(at(18, 14)), 2);
  EXPECT_THAT(findings(), IsEmpty());
}

TEST_F(DpSlave, TakesTheFrameOfFixedLength) {
  EXPECT_THAT(request(61, parameters()), ElementsAre(0xE5));
  EXPECT_THAT(send({0xA2, 0x83, 0x82, 0x5D, 62, 62, 0x50, 0x50, 0x60, 0x60, 0, 0, 0x3E, 0x16}), ElementsAre(0xE5));
  EXPECT_EQ(twin().drive().profibus_slave()->state(), profibus::Slave::State::kDataExchange);
}

TEST_F(DpSlave, IsSilentForOthersForBroadcastsAndForAnswers) {
  for (const Data& body :
       {Data{0x04, 0x02, 0x49}, Data{0x7F, 0x02, 0x49}, Data{0xFF, 0x82, 0x6D, 60, 62}, Data{0x03, 0x02, 0x00},
        Data{0x03, 0x02, 0x44}, Data{0x83, 0x82, 0x6D}, Data{0x83, 0x82, 0x6D, 0x7C, 62}}) {
    EXPECT_THAT(send(framed(body)), IsEmpty());
  }
  EXPECT_THAT(send({0x10, 0x03, 0x02, 0x49, 0x4F, 0x16}), IsEmpty());
  EXPECT_THAT(send({0xDC, 0x03, 0x02}), IsEmpty());
}

TEST_F(DpSlave, ARetryGetsTheSameAnswerAndDoesNotActTwice) {
  ASSERT_TRUE(connect(2));
  const Data first = send(framed({3, 2, 0x5D, 0, 1, 0, 0}));
  put(at(18, 11), 7);
  EXPECT_EQ(send(framed({3, 2, 0x5D, 0, 2, 0, 0})), first);
  EXPECT_EQ(get(at(18, 13)), 1);
  EXPECT_THAT(payload_of(send(framed({3, 2, 0x7D, 0, 3, 0, 0}))), ElementsAre(0, 7, 0, 0));
  EXPECT_EQ(get(at(18, 13)), 3);

  for (int i = 0; i < 20; ++i) send(framed({3, 2, 0x7D, 0, 4, 0, 0}));
  EXPECT_EQ(count(FindingId::kDpCountBit), 1U);
  EXPECT_THAT(findings(), Told(finding::kDpCountBit, 2));
  // A frame whose count bit is not valid is never a retry.
  send(framed({3, 2, 0x6D, 0, 5, 0, 0}));
  EXPECT_EQ(get(at(18, 13)), 5);
}

TEST_F(DpSlave, BadParametersAreAcknowledgedAndShowInTheDiagnosis) {
  Data no_factor = with(0, 0x88);
  no_factor[2] = 0;
  const std::vector<std::tuple<Data, int, FindingId>> cases{
      {with(5, 0x73), 0x42, FindingId::kDpWrongIdent}, {{0x80, 1, 1}, 0x42, FindingId::kDpParametersCut},
      {no_factor, 0x42, FindingId::kDpWatchdogFactor}, {with(7, 0x80), 0x42, FindingId::kDpUserData},
      {with(10, 0), 0x42, FindingId::kDpUserData},     {with(0, 0x81), 0x12, FindingId::kDpReservedBits}};
  for (const auto& [data, status, finding] : cases) {
    ASSERT_TRUE(connect(2));
    EXPECT_THAT(request(61, data), ElementsAre(0xE5));
    EXPECT_THAT(diagnosis(), ElementsAre(status, 0x05, 0x00, 0xFF, 0x06, 0x72));
    EXPECT_EQ(findings().back().id, finding);
  }
  EXPECT_THAT(findings(), Told(finding::kDpWrongIdent, 0x0673, 0x0672));
  EXPECT_THAT(findings(), Told(finding::kDpParametersCut, 3));
  EXPECT_THAT(findings(), Told(finding::kDpWatchdogFactor));
  EXPECT_THAT(findings(), Told(finding::kDpUserData, 1));
  EXPECT_THAT(findings(), Told(finding::kDpUserData, 4));
  EXPECT_THAT(findings(), Told(finding::kDpReservedBits, 0x81));
  request(61, with(9, 0));
  EXPECT_EQ(diagnosis()[0], 0x02);
}

TEST_F(DpSlave, ParametersWithoutALockRequestLeaveItWaiting) {
  EXPECT_THAT(request(61, with(0, 0x30)), ElementsAre(0xE5));
  EXPECT_THAT(diagnosis(), ElementsAre(0x02, 0x05, 0x00, 0xFF, 0x06, 0x72));
  EXPECT_THAT(findings(), Told(finding::kDpNoLockRequest, 0x30));
}

TEST_F(DpSlave, AMasterWithTheSlavesOwnAddressIsTold) {
  master = 3;
  diagnosis();
  EXPECT_THAT(findings(), Told(finding::kDpSameAddress, 3));
}

TEST(DpSlaveSettings, Station126TakesNoParameters) {
  sim::TwinSpec spec = registers();
  spec.address = 126;
  ProfibusBench bench(spec);
  EXPECT_FALSE(bench.connect(2));
  EXPECT_EQ(bench.diagnosis().at(0), 0x42);
  EXPECT_THAT(bench.findings(), Told(finding::kDpUnassignedAddress));
}

TEST(DpSlaveSettings, AFaultyDataFormatRefusesEveryConfiguration) {
  // A Unidrive exchanges at most 32 words.
  ProfibusBench bench(on_profibus("ct-unidrive-sp", {{at(15, 5), 33}}));
  EXPECT_FALSE(bench.findings().empty()) << "the cure points to an earlier finding";
  EXPECT_FALSE(bench.connect(33));
  EXPECT_EQ(bench.diagnosis().at(0), 0x06);
  EXPECT_THAT(bench.findings(), Told(finding::kDpNoLengths));
}

TEST(DpSlaveSettings, ServeAProjectMadeWithAnotherGsd) {
  ProfibusBench bench(on_profibus("ct-unidrive-sp", {{at(0xF000, 5), 0x1234}, {at(0xF000, 8), 1}}));
  bench.request(61, {0x80, 1, 1, 0, 0x12, 0x34, 0, 9, 9, 9, 9});
  bench.request(62, {0x73});
  EXPECT_THAT(bench.diagnosis(), ElementsAre(0x00, 0x04, 0x00, 0x02, 0x12, 0x34));
}

TEST_F(DpSlave, WrongLengthsGiveAConfigurationFaultThatNamesBoth) {
  EXPECT_FALSE(connect(3, 1));
  EXPECT_THAT(diagnosis(), ElementsAre(0x06, 0x05, 0x00, 0xFF, 0x06, 0x72));
  EXPECT_THAT(findings(), testing::SizeIs(1));
  EXPECT_THAT(findings(), Told(finding::kDpWrongLengths, 6, 2, 4, 4));
  EXPECT_EQ(request(std::nullopt, {0, 0}), not_active);
  EXPECT_THAT(findings(), Told(finding::kDpNotExchanging, profibus::Slave::State::kWaitingForParameters));
  EXPECT_TRUE(connect(2));
}

TEST_F(DpSlave, AConfigurationNeedsParametersFirstAndWholeIdentifiers) {
  request(62, {0xF1});
  EXPECT_EQ(diagnosis()[0], 0x02);
  EXPECT_THAT(findings(), Told(finding::kDpParametersFirst));
  request(61, parameters());
  request(62, {0xC0, 0x41});
  EXPECT_EQ(diagnosis()[0], 0x06);
  // There is room for an identifier for each of 32 words in both directions.
  EXPECT_THAT(findings(), Told(finding::kDpBadIdentifiers, 2, 2 * 32));
}

TEST_F(DpSlave, OutputsOfAnotherLengthEndTheExchange) {
  ASSERT_TRUE(connect(2));
  EXPECT_EQ(request(std::nullopt, {0, 1}), not_active);
  EXPECT_THAT(findings(), Told(finding::kDpOutputLength, 2, 4));
  EXPECT_EQ(diagnosis()[1], 0x05);
  EXPECT_EQ(get(at(18, 13)), 0);
}

TEST_F(DpSlave, AnyMasterReadsItButOnlyOneOwnsIt) {
  EXPECT_THAT(payload_of(request(59)), ElementsAre(0xF1));
  EXPECT_EQ(request(56), not_active);
  ASSERT_TRUE(connect(2));
  outputs = {5, 6};
  put(at(18, 12), 9);
  exchange();

  master = 1;
  EXPECT_FALSE(connect(2) && diagnosis()[3] == 1);
  EXPECT_EQ(request(std::nullopt, {0, 7, 0, 7}), framed({1, 3, 0x03}));
  global_control(0x02);
  EXPECT_THAT(payload_of(request(56)), ElementsAre(0, 0, 0, 9));
  EXPECT_THAT(payload_of(request(57)), ElementsAre(0, 5, 0, 6));
  EXPECT_THAT(payload_of(request(59)), ElementsAre(0x50, 0x50, 0x60, 0x60));
  EXPECT_THAT(findings(), Told(finding::kDpLocked, 1, 2));

  master = 2;
  request(61, with(0, 0x40));
  master = 1;
  EXPECT_TRUE(connect(2));
  EXPECT_EQ(diagnosis()[3], 1);
}

TEST_F(DpSlave, HasNoOtherServices) {
  EXPECT_EQ(request(55, {9, 0x06, 0x72, 0}), not_active);
  EXPECT_EQ(request(51, {0x5E, 0, 47, 240}), not_active);
  EXPECT_EQ(send(framed({3, 2, 0x4E})), not_active);

  EXPECT_THAT(findings(), Told(finding::kDpServiceNotSimulated, 55));
  EXPECT_THAT(findings(), Told(finding::kDpServiceNotSimulated, 51));
  EXPECT_EQ(count(finding::kDpServiceNotSimulated.id), 2U);
}

TEST_F(DpSlave, TheWatchdogRunsOutAfterBothFactorsAndOnlyItsMasterFeedsIt) {
  connect_with_watchdog(30);
  run(299ms);
  exchange();
  run(200ms);
  master = 1;
  diagnosis();
  run(100ms);
  EXPECT_EQ(diagnosis()[0], 0x00);
  run(1ms);
  EXPECT_THAT(diagnosis(), ElementsAre(0x02, 0x05, 0x00, 0xFF, 0x06, 0x72));
  EXPECT_THAT(findings(), Told(finding::kDpWatchdog, 300ms));
}

TEST_F(DpSlave, AShortWatchdogTripsOnlyWithStrictTiming) {
  connect_with_watchdog(2);
  run(30ms);
  EXPECT_EQ(diagnosis()[0], 0x00);
  EXPECT_THAT(findings(), Told(finding::kWatchdogForgiven, 20ms));
  rig().supervision().strict = true;
  run(30ms);
  EXPECT_EQ(diagnosis()[0], 0x02);
}

TEST_F(DpSlave, SyncAppliesTheOutputsOnceAndHoldsThem) {
  ASSERT_TRUE(connect(2));
  global_control(0x20);
  EXPECT_EQ(diagnosis()[1], 0x24);
  outputs = {1, 0};
  exchange();
  EXPECT_EQ(get(at(18, 13)), 0);
  global_control(0x20, 0x02);
  EXPECT_EQ(get(at(18, 13)), 0) << "that was for another group";
  global_control(0x20, 0x03);
  EXPECT_EQ(get(at(18, 13)), 1);
  outputs = {2, 0};
  exchange();
  global_control(0x00);
  EXPECT_EQ(get(at(18, 13)), 1);
  global_control(0x30);
  EXPECT_EQ(get(at(18, 13)), 2);
  outputs = {3, 0};
  exchange();
  EXPECT_EQ(get(at(18, 13)), 3);
}

TEST_F(DpSlave, FreezeSamplesTheInputsOnceAndHoldsThem) {
  ASSERT_TRUE(connect(2));
  put(at(18, 11), 1);
  global_control(0x08);
  put(at(18, 11), 2);
  EXPECT_EQ(exchange()[0], 1);
  EXPECT_EQ(diagnosis()[1], 0x14);
  global_control(0x08);
  put(at(18, 11), 3);
  EXPECT_EQ(exchange()[0], 2);
  global_control(0x04);
  EXPECT_EQ(exchange()[0], 3);
}

TEST_F(DpSlave, SyncAndFreezeMustHaveBeenRequested) {
  ASSERT_TRUE(connect(2));
  request(61, with(0, 0x80));
  global_control(0x28);
  EXPECT_THAT(diagnosis(), ElementsAre(0x00, 0x04, 0x00, 0x02, 0x06, 0x72));
  EXPECT_THAT(findings(), Told(finding::kDpModeNotRequested, 0x28));
}

TEST_F(DpSlave, ClearAndAnEmptyExchangeGiveZeros) {
  ASSERT_TRUE(connect(2));
  outputs = {1, 1};
  exchange();
  global_control(0x02);
  EXPECT_EQ(get(at(18, 13)), 0);
  exchange();
  EXPECT_EQ(get(at(18, 13)), 0);
  EXPECT_THAT(findings(), Told(finding::kDpOutputsCleared));
  global_control(0x00);
  exchange();
  EXPECT_EQ(get(at(18, 13)), 1);
  EXPECT_EQ(payload_of(request(std::nullopt)).size(), 4U);
  EXPECT_EQ(get(at(18, 13)), 0);
}

TEST_F(DpSlave, TheResponseDelayIsNeverUnderElevenBits) {
  const profibus::Slave& slave = *twin().drive().profibus_slave();
  request(61, {0x00, 1, 1, 200, 0, 0, 0});
  EXPECT_EQ(slave.response_delay_bits(), 200);
  request(61, with(3, 0));
  EXPECT_EQ(slave.response_delay_bits(), 200);
  request(61, with(3, 5));
  EXPECT_EQ(slave.response_delay_bits(), 11);
}

TEST_F(DpSlave, AMasterThatKeepsCallingAnotherStationIsToldButASearchIsNot) {
  for (int round = 0; round < 30; ++round) {
    for (std::uint8_t address = 4; address < 20; ++address) send(framed({address, 2, 0x49}));
  }
  EXPECT_THAT(findings(), IsEmpty());
  for (int i = 0; i < 25; ++i) send(framed({8, 2, 0x49}));
  EXPECT_THAT(findings(), testing::SizeIs(1));
  EXPECT_THAT(findings(), Told(finding::kDpNoSuchStation, 8, 3));
}

TEST(DpSegment, HasRoomFor125SlavesOfMixedModels) {
  constexpr std::array kModels{"ct-unidrive-sp", "invt-gd350", "ct-commander-sk", "ct-commander-sx"};
  ProfibusBench bench(on_profibus(kModels[3]));
  bench.master = 0;
  for (std::uint8_t address = 1; address <= 125; ++address) {
    sim::TwinSpec spec = on_profibus(kModels.at(address % 4U));
    spec.address = bench.station = address;
    if (address != 3) bench.add(spec);
    bench.ident = static_cast<std::uint16_t>(std::array{0x0672, 0x0D76, 0x0D72, 0x0D73}.at(address % 4U));
    ASSERT_TRUE(bench.connect(address % 4 == 1 ? 16 : 4)) << int{address};
    EXPECT_EQ(bench.exchange().size(), bench.outputs.size());
  }
}

TEST(DpSegment, NoRequestBreaksASlave) {
  for (const char* model : {"ct-unidrive-sp", "invt-gd350"}) {
    ProfibusBench bench(on_profibus(model));
    const std::size_t words = model[0] == 'c' ? 4 : 16;
    std::mt19937 random(7);
    for (int i = 0; i < 4000; ++i) {
      if (i % 20 == 0) {
        bench.master = 2;
        ASSERT_TRUE(bench.connect(words));
      }
      Data data(random() % 2 == 0 ? 2 * words : random() % 240);
      std::ranges::generate(data, [&] { return static_cast<std::uint8_t>(random() % (i % 2 == 0 ? 256 : 8)); });
      const auto service = static_cast<std::uint8_t>(54 + random() % 14);
      const Data answer = bench.request(service < 64 ? std::optional(service) : std::nullopt, data);
      ASSERT_TRUE(answer == Data{0xE5} || profibus::Frame::parse(answer)) << i;
      bench.global_control(static_cast<std::uint8_t>(random() % 64));
      bench.run(1ms);
    }
    EXPECT_TRUE(std::isfinite(bench.shaft_rpm()));
  }
}

}  // namespace
}  // namespace drivetwin::test
