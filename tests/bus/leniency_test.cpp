// What a stall can cause is forgiven, and what it cannot cause is not.

#include "bus/modbus/deframer.hpp"
#include "bus/profibus/findings.hpp"
#include "bus/profinet/findings.hpp"
#include "core/findings.hpp"
#include "drives/ct_unidrive/findings.hpp"
#include "drives/yaskawa_sgdv/objects.hpp"
#include "support/modbus_bench.hpp"
#include "support/profibus_bench.hpp"
#include "support/profinet_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test::leniency {
namespace {

using pnio::operator+;
using Relation = profinet::ContextManager::State;
using testing::IsEmpty;

/// The twin's process stands still for that long, and so does its master.
void stall_twin(TwinBench& bench, Duration duration) {
  bench.rig().supervision().stalled += duration;
  bench.run(duration);
}

void raise_overvoltage(const ProfinetBench& bench) {
  bench.twin().drive().inject(*std::ranges::find(bench.twin().model().alarms, "A.400", &Alarm::code));
}

TEST(PnCycleCounter, FramesWhoseCounterStandsMoveNothingAndEndTheConnectionAtTheHoldTime) {
  for (const std::uint32_t hold_factor : {3U, 25U}) {
    ProfinetBench bench;
    bench.project.hold_factor = hold_factor;
    bench.start();
    bench.out = {0x047E, 0};
    bench.poll();
    bench.counts_cycles = false;
    bench.out = {0x047F, 0x2000};
    bench.poll(4ms);
    EXPECT_FALSE(bench.twin().drive().status().enabled);
    EXPECT_THAT(bench.findings(), IsEmpty());
    bench.poll(hold_factor * 4ms);
    EXPECT_EQ(bench.state(), Relation::kUnconnected);
    EXPECT_THAT(bench.findings(), Told(finding::kPnCounterStands, bench.cycle_counter, hold_factor * 4ms));
  }
}

TEST(PnCycleCounter, AnOlderFrameIsDiscardedAndAGapOrARollOverIsNot) {
  ProfinetBench bench;
  bench.cycle_counter = 0xFE00;
  bench.start();
  bench.out = {0x047E, 0};
  bench.poll(40ms);
  bench.out = {0x047F, 0};
  bench.cycle_counter -= 256;
  bench.poll(4ms);
  EXPECT_FALSE(bench.twin().drive().status().enabled);
  bench.cycle_counter += 2560;
  bench.poll();
  EXPECT_TRUE(bench.twin().drive().status().enabled);
  EXPECT_THAT(bench.findings(), IsEmpty());
}

TEST(PnCycleCounter, AControllerThatNeverCountsIsWarnedAndOnlyAStrictDeviceDropsIt) {
  for (const bool strict : {false, true}) {
    ProfinetBench bench(on_profinet({{yaskawa::kStrict, strict ? 1 : 0}}));
    bench.counts_cycles = false;
    bench.start();
    bench.poll(200ms);
    EXPECT_EQ(bench.state(), strict ? Relation::kUnconnected : Relation::kDataExchange);
    EXPECT_THAT(bench.findings(), strict ? Told(finding::kPnCounterStands, 0, 100ms) : Told(finding::kPnNoCounter));
  }
}

TEST(PnConnect, DataOrAStatusOnAnothersBytesIsRefused) {
  // The telegram's data starts at 5, behind the other submodules' status bytes. Its consumer status is at 10.
  for (const auto& [offset, moved_to, status] : {std::tuple{5, 2, 0xDB81'0218U}, {10, 9, 0xDB81'021CU}}) {
    ProfinetBench bench;
    Data blocks = bench.connect_blocks();
    const auto place = std::ranges::search(blocks, pnio::words(1, 2, offset));
    ASSERT_FALSE(place.empty());
    place.back() = static_cast<std::uint8_t>(moved_to);
    EXPECT_EQ(bench.ask(pnio::kConnect, blocks).status, status);
    EXPECT_THAT(bench.findings(), Told(finding::kPnConnectRefused, status));
  }
}

TEST(PnAlarms, OneThatIsTakenButGetsNoAlarmAckIsTold) {
  ProfinetBench bench;
  bench.acknowledges = false;
  bench.start();
  raise_overvoltage(bench);
  bench.poll();
  bench.send(bench.ethernet(0x8892, pnio::words(0xFE01, 1, 7, 0x1301, 0xFFFE, 0xFFFF, 0)));
  bench.poll(9s);
  EXPECT_FALSE(bench.saw(finding::kPnNoAlarmAck.id));
  bench.poll(2s);
  EXPECT_THAT(bench.findings(), Told(finding::kPnNoAlarmAck, 0x1400, 10s));
  EXPECT_EQ(bench.alarms.size(), 1U);
  EXPECT_EQ(bench.state(), Relation::kDataExchange);
}

TEST(PnStalls, OneWithinTheHoldTimeIsNoFindingEvenWithAnAlarmUnderWay) {
  for (const bool of_twin : {false, true}) {
    ProfinetBench bench(on_profinet({{yaskawa::kStrict, 1}}));
    bench.project.hold_factor = 200;
    bench.start();
    raise_overvoltage(bench);
    bench.run(1ms);
    bench.forget_findings();
    of_twin ? stall_twin(bench, 2s) : bench.run(700ms);
    bench.poll(11s);
    EXPECT_EQ(bench.state(), Relation::kDataExchange);
    EXPECT_THAT(bench.findings(), IsEmpty());
  }
}

void connect_watched(ProfibusBench& bench, std::size_t words, std::uint8_t tens_of_ms) {
  ASSERT_TRUE(bench.connect(words));
  Data watched = bench.parameters();
  watched[0] = 0xB8;
  watched[1] = tens_of_ms;
  bench.request(61, watched);
  bench.poll();
}

TEST(DpStalls, OneWithinTheWatchdogIsNoFinding) {
  for (const auto& [model, words] : {std::pair{"ct-unidrive-sp", 4U}, {"invt-gd350", 16U}}) {
    ProfibusBench bench(on_profibus(model));
    connect_watched(bench, words, 10);
    bench.run(80ms);
    bench.poll();
    stall_twin(bench, 6s);
    bench.poll();
    EXPECT_THAT(bench.findings(), IsEmpty());
  }
}

TEST(DpStalls, AShortWatchdogIsForgivenOnlyAsLongAsAStallLasts) {
  ProfibusBench bench(on_profibus("invt-gd350"));
  connect_watched(bench, 16, 2);
  bench.run(400ms);
  bench.poll();
  EXPECT_THAT(bench.findings(), Told(finding::kWatchdogForgiven, 20ms));
  EXPECT_FALSE(bench.saw(finding::kDpWatchdog.id));
  bench.run(510ms);
  EXPECT_THAT(bench.findings(), Told(finding::kDpWatchdog, 20ms));
  EXPECT_EQ(bench.twin().drive().profibus_slave()->state(), profibus::Slave::State::kWaitingForParameters);
}

TEST(DpStalls, TheUnidrivesShortTimeoutTripsOnceItsMasterIsGone) {
  ProfibusBench bench(on_profibus("ct-unidrive-sp", {{at(15, 7), 20}}));
  ASSERT_TRUE(bench.connect(4));
  bench.poll();
  bench.run(400ms);
  EXPECT_EQ(bench.fault(), "");
  bench.run(110ms);
  EXPECT_EQ(bench.fault(), "SL1.Er");
  EXPECT_THAT(bench.findings(), Told(finding::kCtNetworkLoss, 20ms));
}

TEST(ModbusStalls, OneWithinTheTimeoutIsNoFinding) {
  sim::TwinSpec spec = on_modbus("invt-gd350");
  spec.overrides = {{at(14, 4), 2}};
  ModbusBench bench(spec);
  bench.write(0x2000, {5});
  bench.run(190ms);
  bench.read(0x2100);
  stall_twin(bench, 1s);
  bench.read(0x2100);
  EXPECT_THAT(bench.findings(), IsEmpty());
}

struct GapListener final : modbus::Deframer::Listener {
  void on_message(const modbus::Message& /*message*/, Bytes /*frame*/) override { heard += 'm'; }
  void on_noise(Bytes /*bytes*/) override { heard += 'n'; }
  void on_no_gap(Bytes /*bytes*/) override { heard += 'g'; }

  std::string heard;
};

std::string heard_in(const std::vector<Data>& reads, bool needs_gaps) {
  GapListener listener;
  modbus::Deframer deframer(listener);
  for (const Data& bytes : reads) deframer.receive(bytes, needs_gaps);
  deframer.on_pause();
  return listener.heard;
}

TEST(ModbusGaps, WhereTheyAreNeededBytesThatComeTogetherAreOneFrameOfRtu) {
  const Data request{0x01, 0x03, 0x00, 0x04, 0x00, 0x02, 0x85, 0xCA};
  const Data text = pnio::ascii(":010300040002F6\r\n");
  EXPECT_EQ(heard_in({request + request}, false), "mm");
  EXPECT_EQ(heard_in({request + request, request}, true), "gm");
  EXPECT_EQ(heard_in({Data{0xFF} + request}, false), "nm");
  EXPECT_EQ(heard_in({Data{0xFF} + request}, true), "n");
  EXPECT_EQ(heard_in({Data{0xFF}, request}, true), "nm");
  EXPECT_EQ(heard_in({pnio::part(request, 0, 3), pnio::part(request, 3)}, true), "m");
  EXPECT_EQ(heard_in({text + text}, true), "mm");
}

}  // namespace
}  // namespace drivetwin::test::leniency
