#include <random>

#include <rapidcheck.h>

#include "bus/ethercat/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct EthercatMailbox : testing::Test, EthercatBench {
  EthercatMailbox() { to_pre_op(); }

  Data ask(std::uint8_t sub, std::uint8_t counter = 0) {
    poke(0x1000, mail({0x00, 0x20, 0x40, 0x18, 0x10, sub, 0, 0, 0, 0}, static_cast<std::uint8_t>(3 | (counter << 4))));
    return take_mail();
  }
  void toggle_repeat() {
    set_reg(0x80E, 1, reg(0x80E, 1) ^ 2);
    EXPECT_EQ(reg(0x80F, 1) & 2, reg(0x80E, 1) & 2);
  }
  void expect_error(const Data& message, std::uint8_t detail, FindingId why) {
    forget_findings();
    poke(0x1000, message);
    EXPECT_THAT(take_mail(),
                testing::ElementsAre(4, 0, 0, 0, 0, testing::Truly([](int type) { return (type & 15) == 0; }), 1, 0,
                                     detail, 0));
    EXPECT_EQ(count(why), 1U);
  }
};

TEST_F(EthercatMailbox, AnAnswerIsAsTheStandardLaysItOutAndCountsFrom1To7) {
  EXPECT_THAT(ask(2), testing::ElementsAre(10, 0, 0, 0, 0, 0x13, 0x00, 0x30, 0x43, 0x18, 0x10, 2, 0x00, 0x03, 0, 0));
  for (const int counter : {2, 3, 4, 5, 6, 7, 1}) EXPECT_EQ(ask(2).at(5), 3 | (counter << 4));
}

TEST_F(EthercatMailbox, ARepeatedCounterIsDroppedButZeroNever) {
  EXPECT_FALSE(ask(1, 5).empty());
  EXPECT_TRUE(ask(1, 5).empty());
  EXPECT_THAT(findings(), Told(finding::kMailboxDuplicate));
  EXPECT_FALSE(ask(1, 0).empty());
  EXPECT_FALSE(ask(1, 0).empty());
  EXPECT_FALSE(ask(1, 5).empty());
  request(kInit);
  to_pre_op();
  EXPECT_FALSE(ask(1, 5).empty());
}

TEST_F(EthercatMailbox, ARepeatRequestBringsTheLostAnswerAgain) {
  const Data lost = ask(2);
  for (int i = 0; i < 2; ++i) {
    toggle_repeat();
    EXPECT_EQ(take_mail(), lost);
    EXPECT_TRUE(take_mail().empty());
  }
}

TEST_F(EthercatMailbox, ARepetitionGoesAheadOfTheNextAnswer) {
  const Data lost = ask(2);
  poke(0x1000, mail({0x00, 0x20, 0x40, 0x18, 0x10, 3, 0, 0, 0, 0}));
  toggle_repeat();
  EXPECT_EQ(take_mail(), lost);
  EXPECT_EQ(take_mail().at(11), 3);
  EXPECT_TRUE(take_mail().empty());
}

TEST_F(EthercatMailbox, WhatIsNoSdoGetsAnErrorReply) {
  expect_error(mail(Data(10), 4), 2, FindingId::kMailboxProtocol);
  EXPECT_THAT(findings(), Told(finding::kMailboxProtocol, 4));
  expect_error(mail({0x00, 0x50, 0, 0, 0, 0, 0, 0, 0, 0}), 4, FindingId::kCoeService);
  EXPECT_THAT(findings(), Told(finding::kCoeService, 5));
  expect_error(mail({0x00, 0x80, 1, 0, 0, 0, 1, 0}), 4, FindingId::kNoSdoInformation);
  EXPECT_THAT(findings(), Told(finding::kNoSdoInformation));
  expect_error(mail({0x00, 0x20, 0x40}), 6, FindingId::kMailboxLength);
  // The header takes 6 of the mailbox's 128 bytes.
  EXPECT_THAT(findings(), Told(finding::kMailboxLength, 3, 122));
  Data lying = mail(Data(10));
  lying[0] = 123;
  expect_error(lying, 8, FindingId::kMailboxLength);
  EXPECT_THAT(findings(), Told(finding::kMailboxLength, 123, 122));
}

TEST(EthercatRobustness, AnswersRandomMailWithWellFormedMessages) {
  EXPECT_TRUE(rc::check([] {
    std::mt19937 random(*rc::gen::arbitrary<std::uint32_t>());
    const auto any = [&](std::size_t below) { return static_cast<std::uint8_t>(random() % below); };
    EthercatBench bench(any(3) == 0 ? festo_on_ethercat() : vmmore({{at(0xF000, 4), 1}, {at(0xF000, 5), 1}}));
    bench.to_pre_op();
    const auto rows = bench.twin().model().parameters;
    for (int i = 0; i < 300; ++i) {
      Data payload(any(4) == 0 ? any(123) + 12U : 12U);
      for (std::uint8_t& byte : payload) byte = any(2) == 0 ? any(256) : any(8);
      const Address address = rows[random() % rows.size()].address;
      if (any(8) != 0)
        ByteWriter(payload).u16(0x2000).u8(any(256)).u16(index_of(address)).u8(any(2) == 0 ? sub_of(address) : 0);
      if (any(8) == 0) ByteWriter(payload).u16(0x8000).u32(any(8)).u16(any(2) == 0 ? index_of(address) : any(7));
      Data message = EthercatBench::mail(payload, any(8) == 0 ? any(256) : 3);
      if (any(8) == 0) message[any(2)] = any(256);
      bench.poke(0x1000, message);
      if (any(16) == 0) bench.set_reg(0x80E, 1, 1U | any(4));
      bench.run(500us);
      const Data answer = any(4) != 0 ? bench.take_mail() : Data{};
      RC_ASSERT(answer.empty() || (answer.size() >= 10U && answer.size() <= 128U && answer[5] >> 4 != 0));
    }
    bench.request(EthercatBench::kInit);
    bench.to_pre_op();
    RC_ASSERT(bench.read(at(0x1000)) == 0x0002'0192);
  }));
}

}  // namespace
}  // namespace drivetwin::test
