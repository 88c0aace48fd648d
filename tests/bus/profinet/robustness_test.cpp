#include <random>

#include "bus/profinet/findings.hpp"
#include "support/profinet_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test::pnio {
namespace {

using enum FindingId;

/// A drive turns for its controller while a stranger talks to it.
class PnRobustness : public ::testing::Test, public ProfinetBench {
 protected:
  PnRobustness() {
    start();
    for (const std::uint16_t word : Words{0x047E, 0x047F}) {
      out = {word, 0x0400};
      poll(100ms);
    }
    stranger.mac[5] = stranger.activity = 9;
    stranger.project.uuid = Data(16, 9);
  }

  void expect_undisturbed() {
    take({});
    EXPECT_EQ(poll(20ms)[0] & 0x4F, 0x07);
    EXPECT_NEAR(shaft_rpm(), 187.5, 1);
    EXPECT_EQ(get(at(922)), 1);
  }

  Data mangled(Data bytes) {
    for (auto changes = 1 + random() % 3; changes > 0; --changes) {
      const std::size_t place = random() % bytes.size();
      const auto kind = random() % 6;
      if (kind == 0) bytes.resize(place + 1);
      bytes[place] = static_cast<std::uint8_t>(kind == 1 ? 0xFF : kind == 2 ? 0 : random());
    }
    return bytes;
  }

  Controller stranger;
  std::mt19937 random{61158};
};

TEST_F(PnRobustness, EveryCutConnectIsRefused) {
  const Data blocks = stranger.connect_blocks();
  for (std::size_t size = 0; size <= blocks.size(); ++size) {
    EXPECT_EQ(reply_in(send(stranger.call(kConnect, part(blocks, 0, size)))).status >> 16, 0xDB81U) << size;
  }
  expect_undisturbed();
}

TEST_F(PnRobustness, LyingBlocksOfAStrangerDisturbNothing) {
  const Data lldp = words(0x0204) + ascii("\aplc") + words(0x0409) + ascii("\aport-002") + words(0x0602, 20, 0);
  const Data snmp =
      Data{0x30, 0x26, 2, 1, 0, 4, 6} + ascii("public") +
      Data{0xA1, 0x19, 2, 1, 9, 2, 1, 0, 2, 1, 0, 0x30, 0x0E, 0x30, 0x0C, 6, 8, 0x2B, 6, 1, 2, 1, 1, 1, 0, 5, 0};
  const Data connect = stranger.connect_blocks();
  const Data read = stranger.record_header(9, 0, 0x8001, 0xF841, 4000);
  for (int round = 0; round < 600; ++round) {
    send(stranger.call(kConnect, mangled(connect)));
    send(stranger.call(kReadImplicit, mangled(read)));
    send(mangled(stranger.call(random() % 7, read)));
    send(stranger.udp(161, mangled(snmp)));
    send(stranger.ethernet(0x88CC, mangled(lldp)));
    send(stranger.ethernet(0x8892, mangled(words(0xFEFD, 0x0400, 0, 1, 0, 8, 0x0202, 4, 1) + ascii("ab"))));
    send(stranger.ethernet(0x8892, mangled(words(0xFEFE, 0x0500, 0, 1, 9, 4, 0xFFFF, 0))));
    send(stranger.outputs({0, 0}));
    take({});
    poll(1ms);
  }
  expect_undisturbed();
}

TEST_F(PnRobustness, EndlessFragmentsAreRejected) {
  std::uint32_t status = kNoReply;
  for (std::uint32_t fragment = 0; fragment < 1000; ++fragment) {
    const Reply reply = reply_in(send(stranger.rpc(kWrite, Data(1000), 0x2C, fragment)));
    if (reply.status != kNoReply) status = reply.status;
  }
  EXPECT_EQ(status, 0x1C00'001BU);
  EXPECT_EQ(count(kPnCallTooLong), 1U);
  EXPECT_THAT(findings(), Told(finding::kPnCallTooLong, 8192));
  expect_undisturbed();
}

TEST_F(PnRobustness, TheOwnersOwnMistakesCrashNothingAndTheNextStartUpWorks) {
  const Data change = Data{1, 2, 1, 2, 0x10, 2} + words(0x2611, 0, 0x1000, 0x6081, 0, 0x0402, 1, 2, 3, 4, 0x0701, 0, 5);
  const Data item = record_header(8, 1, 1, 0xB02E, change.size()) + change + Data(2);
  const Data multiple = record_header(8, 0xFFFF, 0xFFFF, 0xE040, 2 * item.size()) + item + item;
  for (int round = 0; round < 600; ++round) {
    // Those that are accepted bring frames of any layout.
    if (ask(kConnect, mangled(connect_blocks())).status == 0) ask(kControl, control_block(0x0110, 1));
    ask(kWrite, mangled(multiple));
    write_record(1, 1, 0xB02E, mangled(change));
    read_record(random() % 2, 1, (random() % 2 == 0 ? 0xC000 : 0xF000) + random() % 20);
    send(mangled(outputs(out)));
    run(4ms);
    take({});
  }
  run(200s);
  project.uuid = Data(16, 3);
  start();
  EXPECT_EQ(state(), profinet::ContextManager::State::kDataExchange);
}

}  // namespace
}  // namespace drivetwin::test::pnio
