#include <random>

#include <rapidcheck.h>

#include "sim/esc/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

using testing::ElementsAre;

struct EscChain : testing::Test, EthercatBench {
  EscChain() : EthercatBench(vmmore(), 3) {
    for (std::uint16_t i = 0; i < 3; ++i) set_reg(0x10, 2, 0x1001U + i, i);
  }
  static std::uint32_t at_station(std::uint32_t station, std::uint32_t address) { return (address << 16) | station; }
  void set_fmmu(std::uint16_t position, std::uint16_t unit, const Data& registers) {
    poke(static_cast<std::uint16_t>(0x600 + 16 * unit), registers, position);
  }
};

TEST_F(EscChain, MarksTheSourceAddressAndKeepsAllElseOfTheHeaders) {
  Data frame = frame_of(datagram(Command::kNop, 0x1234'5678, {1, 2, 3}));
  std::ranges::copy(Data{0x01, 0x01, 0x05, 0x01, 0x00, 0x00}, frame.begin());
  Data expected = frame;
  expected[6] = 0x03;
  EXPECT_EQ(pass(frame), expected);
  // A real slave upstream has set the mark already.
  EXPECT_EQ(pass(expected), expected);
}

TEST_F(EscChain, AutoIncrementCountsPositionsAndEverySlaveBumpsTheAddress) {
  const Reply second = peek(0x10, 2, 1);
  EXPECT_EQ(second.number(), 0x1002U);
  EXPECT_EQ(second.working_counter, 1);
  EXPECT_EQ(second.station, 2);
  EXPECT_EQ(peek(0x10, 2, 3).working_counter, 0);
}

TEST_F(EscChain, ABroadcastReadOrsTheDataAndCountsTheSlaves) {
  const Reply all = send(Command::kBrd, at_station(0, 0x10), {0x80, 0});
  EXPECT_EQ(all.number(), 0x1083U);
  EXPECT_EQ(all.working_counter, 3);
  EXPECT_EQ(all.station, 3);
  EXPECT_EQ(send(Command::kBwr, at_station(0, 0x1800), {7}).working_counter, 3);
  EXPECT_EQ(reg(0x1800, 1, 2), 7U);
}

TEST_F(EscChain, AReadWriteSwapsTheDataAndCountsThree) {
  set_reg(0x1800, 1, 0x11, 1);
  const Reply swapped = send(Command::kFprw, at_station(0x1002, 0x1800), {0x22});
  EXPECT_EQ(swapped.number(), 0x11U);
  EXPECT_EQ(swapped.working_counter, 3);
  EXPECT_EQ(swapped.station, 0x1002);
  EXPECT_EQ(send(Command::kAprw, at_station(0xFFFF, 0x1800), {0x33}).number(), 0x22U);
  EXPECT_EQ(send(Command::kBrw, at_station(0, 0x1800), {0x40}).working_counter, 9);
}

TEST_F(EscChain, ReadMultipleWriteReadsOneAndWritesTheOthers) {
  set_reg(0x1800, 1, 0x5A);
  EXPECT_EQ(send(Command::kFrmw, at_station(0x1001, 0x1800), {0}).working_counter, 3);
  EXPECT_EQ(reg(0x1800, 1, 2), 0x5AU);
  set_reg(0x1800, 1, 0xA5, 1);
  EXPECT_EQ(send(Command::kArmw, at_station(0xFFFF, 0x1800), {1}).number(), 0xA5U);
  EXPECT_THAT((std::array{reg(0x1800, 1, 0), reg(0x1800, 1, 2)}), ElementsAre(1, 0xA5));
}

TEST_F(EscChain, SeveralDatagramsShareAFrameAndTheHeadersLengthIsIgnored) {
  Data both = datagram(Command::kFpwr, at_station(0x1003, 0x1800), {9}, true);
  const Data second = datagram(Command::kFprd, at_station(0x1003, 0x1800), {0});
  both.insert(both.end(), second.begin(), second.end());
  Data frame = frame_of(both);
  frame[14] = 1;
  const Data back = pass(frame).value_or(Data(42));
  EXPECT_THAT(Bytes(back).last(3), ElementsAre(9, 1, 0));
}

TEST_F(EscChain, AWriteCountsOnlyIfARegisterTakesItAndMaySpanOthers) {
  EXPECT_EQ(set_reg(0x130, 2, 8), 0);
  EXPECT_EQ(al_status(), kInit);
  EXPECT_EQ(set_reg(0x10, 4, 0x7777'2001), 1);
  EXPECT_EQ(reg(0x10, 4), 0x2001U);
  EXPECT_EQ(peek(0x1FFF, 4).working_counter, 1);
  EXPECT_EQ(peek(0x2000, 4).working_counter, 0);
}

TEST_F(EscChain, TakesAMastersBlindResets) {
  for (const std::uint32_t address :
       {0x101U, 0x103U, 0x200U, 0x300U, 0x500U, 0x600U, 0x800U, 0x910U, 0x930U, 0x934U, 0x981U}) {
    EXPECT_EQ(send(Command::kBwr, at_station(0, address), Data(address == 0x910 ? 4 : 1)).working_counter, 3)
        << address;
  }
  EXPECT_TRUE(findings().empty());
}

TEST_F(EscChain, TheLinkStatusDescribesALineAndAClosedPortCutsIt) {
  EXPECT_THAT((std::array{reg(0x110, 2, 0), reg(0x110, 2, 1), reg(0x110, 2, 2)}), ElementsAre(0x5A33, 0x5A33, 0x5613));
  set_reg(0x101, 1, 0x0C, 1);
  EXPECT_EQ(send(Command::kBrd, 0, {0}).working_counter, 2);
  EXPECT_EQ(reg(0x110, 2, 1), 0x5E33U);
  set_reg(0x101, 1, 0, 1);
  EXPECT_EQ(send(Command::kBrd, 0, {0}).working_counter, 3);
}

TEST_F(EscChain, LogicalCommandsCountReadsAndWritesAndMayOverlap) {
  set_reg(0x1900, 2, 0xBEEF, 1);
  set_fmmu(1, 0, {0, 0, 1, 0, 2, 0, 0, 7, 0x00, 0x19, 0, 1, 1});
  set_fmmu(1, 1, {0, 0, 1, 0, 2, 0, 0, 7, 0x00, 0x18, 0, 2, 1});
  const Reply both = send(Command::kLrw, 0xFFFF, {0xAA, 0x34, 0x12, 0xBB});
  EXPECT_THAT(both.data, ElementsAre(0xAA, 0xEF, 0xBE, 0xBB));
  EXPECT_EQ(both.working_counter, 3);
  EXPECT_EQ(reg(0x1800, 2, 1), 0x1234U);
  EXPECT_EQ(send(Command::kLrd, 0x1'0000, {0, 0}).working_counter, 1);
  EXPECT_EQ(reg(0x1800, 2, 1), 0x1234U);
  EXPECT_EQ(send(Command::kLwr, 0x1'0001, {0x56}).number(), 0x56U);
  EXPECT_EQ(reg(0x1800, 2, 1), 0x5634U);
  EXPECT_EQ(send(Command::kLrw, 0x1'0002, {0}).working_counter, 0);
}

TEST_F(EscChain, AnFmmuMapsSingleBitsAndLeavesTheirNeighbours) {
  // Logical bits 6 to 9 are bits 1 to 4 of the byte at 0x1800.
  set_reg(0x1800, 1, 0b1000'0001);
  set_fmmu(0, 0, {0, 0, 0, 0, 2, 0, 6, 1, 0x00, 0x18, 1, 3, 1});
  send(Command::kLwr, 0, {0b0100'0000, 0b1111'1110});
  EXPECT_EQ(reg(0x1800, 1), 0b1001'0011U);
  EXPECT_THAT(send(Command::kLrd, 0, {0xBF, 0x01}).data, ElementsAre(0x7F, 0x02));
}

TEST_F(EscChain, AFrameThatEndsTooSoonIsDestroyedCountedAndHasNoEffect) {
  Data frame = frame_of(datagram(Command::kBwr, at_station(0, 0x1800), {1, 2, 3, 4}, true));
  EXPECT_EQ(pass(frame), std::nullopt);
  frame.resize(frame.size() - 1);
  frame[23] = 0;
  EXPECT_EQ(pass(frame), std::nullopt);
  EXPECT_EQ(pass(frame_of(datagram(Command::kBrd, 0, Data(1500)))), std::nullopt);
  EXPECT_EQ(reg(0x1800, 4), 0U);
  EXPECT_THAT((std::array{reg(0x30C, 1, 0), reg(0x308, 1, 0), reg(0x308, 1, 2)}), ElementsAre(3, 0, 3));
  EXPECT_EQ(count(FindingId::kFrameInvalid), 3U);
  EXPECT_THAT(findings(), Told(finding::kFrameInvalid));
  set_reg(0x300, 1, 0xFF);
  EXPECT_EQ(reg(0x30C, 1), 0U);
}

TEST_F(EscChain, AFrameOfAnotherTypeComesBackUnread) {
  Data frame = frame_of(datagram(Command::kBrd, 0, {0}));
  frame[15] = 0x40;
  const Data back = pass(frame).value_or(Data(29, 1));
  EXPECT_THAT(Bytes(back).last(3), ElementsAre(0, 0, 0));
}

TEST(EscRobustness, SurvivesRandomDatagramsInAnyState) {
  EXPECT_TRUE(rc::check([] {
    std::mt19937 random(*rc::gen::arbitrary<std::uint32_t>());
    const auto any = [&](std::size_t below) { return static_cast<std::uint32_t>(random() % below); };
    EthercatBench bench(any(2) == 0 ? vmmore() : festo_on_ethercat(), 2);
    if (any(4) != 0) bench.to_op();
    constexpr std::array kPlaces{0x000U, 0x100U, 0x120U, 0x400U, 0x420U, 0x500U,  0x600U,  0x800U,  0x810U, 0x900U,
                                 0x920U, 0x980U, 0x990U, 0x9A0U, 0xFF0U, 0x1000U, 0x1100U, 0x1FF0U, 0xFFF0U};
    for (int i = 0; i < 300; ++i) {
      Data data(any(8) == 0 ? any(1480) : any(20));
      for (std::uint8_t& byte : data) byte = static_cast<std::uint8_t>(any(3) == 0 ? any(256) : any(4));
      const std::uint32_t address = any(4) == 0 ? any(64) : (kPlaces.at(any(kPlaces.size())) + any(16)) << 16;
      Data frame =
          EthercatBench::frame_of(EthercatBench::datagram(static_cast<sim::esc::Command>(any(17)), address, data));
      if (any(10) == 0) frame.at(14 + any(12)) = static_cast<std::uint8_t>(any(256));
      if (any(10) == 0) frame.resize(any(frame.size()));
      bench.pass(frame);
      bench.run(Duration(any(600'000)));
    }
    bench.power_cycle();
    RC_ASSERT(bench.read(at(0x1000)) == 0x0002'0192);
  }));
}

}  // namespace
}  // namespace drivetwin::test
