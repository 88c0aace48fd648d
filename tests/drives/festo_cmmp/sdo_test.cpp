#include "support/bench.hpp"
#include "support/complaints.hpp"

namespace drivetwin::test {
namespace {

struct FestoSdo : testing::Test, Bench {
  void expect(const Data& request, Data answer) {
    answer.resize(8);
    EXPECT_EQ(sdo(request), answer);
  }
};

// The examples of section 3.2.

TEST_F(FestoSdo, OneByteTransfersMatchTheManual) {
  write(at(0x6060), 1);
  expect({0x40, 0x61, 0x60, 0x00}, {0x4F, 0x61, 0x60, 0x00, 0x01});
  expect({0x2F, 0x01, 0x14, 0x02, 0xEF}, {0x60, 0x01, 0x14, 0x02});
  EXPECT_EQ(read(at(0x1401, 2)), 0xEF);
  EXPECT_EQ(complaints(*this), "");
}

TEST_F(FestoSdo, TwoByteTransfersMatchTheManual) {
  // The manual's 0x1234 is no real statusword. This is Switch on disabled with the remote bit.
  const Data answer = sdo({0x40, 0x41, 0x60, 0x00});
  ASSERT_EQ(answer.size(), 8U);
  EXPECT_THAT(answer, testing::ElementsAre(0x4B, 0x41, 0x60, 0x00, 0x40, answer[5] | 0x02, 0, 0));
  expect({0x2B, 0x40, 0x60, 0x00, 0xE8, 0x03}, {0x60, 0x40, 0x60, 0x00});
  expect({0x40, 0x40, 0x60, 0x00}, {0x4B, 0x40, 0x60, 0x00, 0xE8, 0x03});
  EXPECT_EQ(complaints(*this), "");
}

TEST_F(FestoSdo, FourByteTransfersMatchTheManual) {
  expect({0x23, 0x93, 0x60, 0x01, 0x78, 0x56, 0x34, 0x12}, {0x60, 0x93, 0x60, 0x01});
  expect({0x40, 0x93, 0x60, 0x01}, {0x43, 0x93, 0x60, 0x01, 0x78, 0x56, 0x34, 0x12});
}

TEST_F(FestoSdo, ReadOnlyIsReportedAheadOfTheWrongLength) {
  expect({0x23, 0x41, 0x60, 0x00}, {0x80, 0x41, 0x60, 0x00, 0x02, 0x00, 0x01, 0x06});
}

TEST_F(FestoSdo, EachMistakeGetsItsAbortAndOneFinding) {
  using enum FindingId;
  const std::tuple<Data, std::uint32_t, FindingId> cases[] = {
      {{0xE0, 0x40, 0x60, 0}, 0x0504'0001, kSdoUnexpected},
      {{0xA4, 0x08, 0x10, 0, 127}, 0x0504'0001, kSdoNoBlockTransfer},
      {{0xC6, 0x40, 0x60, 0, 2}, 0x0504'0001, kSdoNoBlockTransfer},
      {{0x40, 0x30, 0x20, 0}, 0x0601'0001, kWriteOnly},
      {{0x2B, 0x41, 0x60, 0}, 0x0601'0002, kReadOnly},
      {{0x40, 0x3F, 0x60, 0}, 0x0602'0000, kNoObject},
      {{0x23, 0x40, 0x60, 0}, 0x0607'0012, kWrongLength},
      {{0x2F, 0x40, 0x60, 0}, 0x0607'0013, kWrongLength},
      {{0x40, 0xF9, 0x60, 3}, 0x0609'0011, kNoSubindex},
      {{0x40, 0x40, 0x60, 1}, 0x0609'0011, kNoSubindex},
      {{0x2F, 0x60, 0x60, 0, 2}, 0x0609'0030, kNotAChoice},
      {{0x2F, 0x0D, 0x10, 0, 3}, 0x0609'0031, kOutOfRange},
      {{0x2B, 0xF9, 0x60, 1, 19}, 0x0609'0032, kOutOfRange},
  };
  for (const auto& [request, code, why] : cases) {
    SCOPED_TRACE(testing::PrintToString(request));
    forget_findings();
    Data answer(8);
    ByteWriter(answer).u8(0x80).bytes(Bytes(request).subspan(1, 3)).u32(code);
    expect(request, answer);
    ASSERT_EQ(findings().size(), 1U);
    EXPECT_EQ(findings()[0].id, why);
    EXPECT_EQ(findings()[0].error_code, code);
  }
  EXPECT_EQ(fault(), "");
  EXPECT_TRUE(take(0x081).empty());
}

TEST_F(FestoSdo, AValueThatOverflowsTheDrivesUnitsAborts) {
  write(at(0x6093, 1), 1 << 24);
  EXPECT_EQ(try_write(at(0x607A), 0x7FFF'FFFF), 0x0604'0047U);
  EXPECT_TRUE(saw(FindingId::kOverflow));
}

TEST_F(FestoSdo, AMaximumBelowItsMinimumAborts) {
  write(at(0x607D, 1), 100);
  EXPECT_EQ(try_write(at(0x607D, 2), 99), 0x0609'0036U);
}

TEST_F(FestoSdo, AnotherMasterInChargeBlocksWritesButNotReads) {
  for (const auto& [input, code, why] : {std::tuple{"local_control", 0x0800'0021U, FindingId::kLocalControl},
                                         {"other_bus_control", 0x0800'0023U, FindingId::kOtherBusInCharge}}) {
    set_input(input, true);
    run(1ms);
    EXPECT_EQ(try_write(at(0x6081), 5), code);
    EXPECT_EQ(read(at(0x6081)), 1000);
    EXPECT_TRUE(saw(why));
    set_input(input, false);
  }
}

TEST_F(FestoSdo, AnAbortIsMessage50_1) {
  write(at(0x2100, 1), 50);
  write(at(0x2100, 2), 5);
  try_read(at(0x603F));
  EXPECT_EQ(fault(), "50-1");
}

TEST_F(FestoSdo, TheDeviceNameComesInSegmentsThatMustToggle) {
  EXPECT_EQ(sdo({0x40, 0x08, 0x10, 0}).at(0), 0x41);
  expect({0x60}, {0x00, 'C', 'M', 'M', 'P', '-', 'A', 'S'});
  expect({0x60}, {0x80, 0x08, 0x10, 0, 0x00, 0x00, 0x03, 0x05});
}

TEST_F(FestoSdo, ANumberMayComeInASegmentOfTheAnnouncedSize) {
  expect({0x21, 0x81, 0x60, 0, 4}, {0x60, 0x81, 0x60, 0});
  expect({0x07, 0x34, 0x12}, {0x20});
  EXPECT_EQ(read(at(0x6081)), 0x1234);
  sdo({0x21, 0x81, 0x60, 0, 4});
  expect({0x0B}, {0x80, 0x81, 0x60, 0, 0x10, 0x00, 0x07, 0x06});
}

TEST_F(FestoSdo, BlockTransferCanBeSwitchedOn) {
  sim::TwinSpec spec = festo();
  spec.overrides = {{at(0xF000, 7), 1}};
  EXPECT_EQ(Bench(spec).sdo({0xA4, 0x00, 0x10, 0, 127}), (Data{0xC6, 0x00, 0x10, 0, 4, 0, 0, 0}));
}

TEST_F(FestoSdo, ShortExtendedAndRemoteFramesGetNoAnswer) {
  send(0x601, {0x40, 0x00, 0x10, 0});
  send({.id = 0x601, .size = 8, .data = {0x40, 0x00, 0x10}, .extended = true});
  send({.id = 0x601, .size = 8, .remote = true});
  EXPECT_TRUE(take(0x581).empty());
  EXPECT_EQ(count(FindingId::kSdoFrameLength), 1U);
}

TEST_F(FestoSdo, PollingProcessValuesIsNotedUnlessATpdoRuns) {
  const auto poll = [&](Address address) {
    for (int i = 0; i < 1000; ++i) read(address);
    return count(FindingId::kSdoPolling);
  };
  EXPECT_EQ(poll(at(0x6081)), 0U);
  EXPECT_EQ(poll(at(0x6064)), 1U);
  write(at(0x1800, 1), 0x181);
  nmt(0x01);
  EXPECT_EQ(poll(at(0x6064)), 1U);
}

}  // namespace
}  // namespace drivetwin::test
