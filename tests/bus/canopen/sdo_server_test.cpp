#include "bus/canopen/findings.hpp"
#include "bus/canopen/standard_node.hpp"
#include "bus/cia301/findings.hpp"
#include "core/findings.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct StandardSdo : StandardNode {
  std::vector<Data> request(Data bytes) {
    bytes.resize(8);
    return exchange(0x601, bytes);
  }
  /// Expects one answer, padded with zeros; or none, if `answer` is empty.
  void expect(const Data& bytes, Data answer) {
    std::vector<Data> answers;
    if (!answer.empty()) answers.emplace_back(std::move(answer)).resize(8);
    EXPECT_EQ(request(bytes), answers) << "to " << testing::PrintToString(bytes);
  }
  void expect_abort(const Data& bytes, std::uint32_t code, FindingId why) {
    findings.all.clear();
    const std::vector<Data> answers = request(bytes);
    ASSERT_EQ(answers.size(), 1U) << "to " << testing::PrintToString(bytes);
    EXPECT_EQ(answers[0][0], 0x80);
    EXPECT_EQ(ByteReader(Bytes(answers[0]).subspan(4)).u32(), code);
    ASSERT_EQ(findings.all.size(), 1U);
    EXPECT_EQ(findings.all[0].id, why);
    EXPECT_EQ(findings.all[0].error_code, code);
  }

  Data domain() const {
    const Bytes bytes = dictionary.read_bytes(*dictionary.find(kNodeDomain));
    return {bytes.begin(), bytes.end()};
  }
  void fill_domain(const Data& data) {
    EXPECT_FALSE(dictionary.write_bytes(*dictionary.find(kNodeDomain), data).refused());
  }
  static Data pattern(std::size_t size) {
    Data data(size);
    for (std::size_t i = 0; i < size; ++i) data[i] = static_cast<std::uint8_t>(i % 251);
    return data;
  }
  /// A command byte and the `number`th seven bytes of `data`, counted from 0.
  static Data segment(std::size_t command, const Data& data, std::size_t number) {
    Data bytes(8);
    ByteWriter(bytes).u8(command).bytes(Bytes(data).subspan(7 * number));
    return bytes;
  }
  void download_digits_in_a_block() {
    expect({0xC6, 0x00, 0x20, 0, 9}, {0xA4, 0x00, 0x20, 0, 127});
    expect({0x01, '1', '2', '3', '4', '5', '6', '7'}, {});
    expect({0x82, '8', '9'}, {0xA2, 2, 127});
  }
};

TEST_F(StandardSdo, AnExpeditedDownloadWithoutASizeTakesThatOfTheObject) {
  expect({0x22, 0x02, 0x20, 0, 0xFE, 0x55, 0x55, 0x55}, {0x60, 0x02, 0x20, 0});
  EXPECT_EQ(read(kNodeByte), -2);
}

TEST_F(StandardSdo, AShortDomainTravelsExpedited) {
  expect({0x27, 0x00, 0x20, 0, 1, 2, 3}, {0x60, 0x00, 0x20, 0});
  expect({0x40, 0x00, 0x20, 0}, {0x47, 0x00, 0x20, 0, 1, 2, 3});
}

TEST_F(StandardSdo, AnEmptyDomainIsUploadedInOneEmptySegment) {
  expect({0x40, 0x00, 0x20, 0}, {0x41, 0x00, 0x20, 0, 0});
  expect({0x60}, {0x0F});
}

TEST_F(StandardSdo, SegmentsCarryAFullDomainBothWays) {
  // 285 full segments, and one with 5 bytes.
  const Data data = pattern(2000);
  expect({0x21, 0x00, 0x20, 0, 0xD0, 0x07}, {0x60, 0x00, 0x20, 0});
  for (std::size_t i = 0; i < 285; ++i) expect(segment(i % 2 * 0x10, data, i), i % 2 == 0 ? Data{0x20} : Data{0x30});
  EXPECT_TRUE(domain().empty());
  expect(segment(0x15, data, 285), {0x30});
  EXPECT_EQ(domain(), data);

  expect({0x40, 0x00, 0x20, 0}, {0x41, 0x00, 0x20, 0, 0xD0, 0x07});
  for (std::size_t i = 0; i < 285; ++i) expect(i % 2 == 0 ? Data{0x60} : Data{0x70}, segment(i % 2 * 0x10, data, i));
  expect({0x70}, segment(0x15, data, 285));
  expect_abort({0x60}, 0x0504'0001, FindingId::kSdoUnexpected);
}

TEST_F(StandardSdo, ARepeatedToggleBitAborts) {
  expect({0x20, 0x00, 0x20, 0}, {0x60, 0x00, 0x20, 0});
  expect({0x00}, {0x20});
  expect_abort({0x00}, 0x0503'0000, FindingId::kSdoToggle);
  EXPECT_THAT(findings.all, Told(finding::kSdoToggle, kNodeDomain));
  expect({0x40, 0x04, 0x20, 0}, {0x41, 0x04, 0x20, 0, 9});
  expect_abort({0x70}, 0x0503'0000, FindingId::kSdoToggle);
  EXPECT_THAT(findings.all, Told(finding::kSdoToggle, at(0x2004)));
}

TEST_F(StandardSdo, ADownloadMustBringWhatItAnnounced) {
  expect({0x21, 0x00, 0x20, 0, 9}, {0x60, 0x00, 0x20, 0});
  expect_abort({0x01}, 0x0607'0010, FindingId::kSdoSizeMismatch);
  EXPECT_THAT(findings.all, Told(finding::kSdoSizeMismatch, kNodeDomain, 9, 7));
  EXPECT_TRUE(domain().empty());
}

TEST_F(StandardSdo, TooMuchDataIsRefusedWhenAnnouncedOrWhenItComes) {
  expect_abort({0x21, 0x00, 0x20, 0, 0xD1, 0x07}, 0x0607'0012, FindingId::kWrongLength);
  EXPECT_THAT(findings.all, Told(finding::kWrongLength, kNodeDomain, 2001, 2000));
  expect_abort({0xC6, 0x00, 0x20, 0, 0xFF, 0xFF, 0xFF, 0xFF}, 0x0607'0012, FindingId::kWrongLength);
  expect({0x20, 0x00, 0x20, 0}, {0x60, 0x00, 0x20, 0});
  for (std::size_t i = 0; i < 285; ++i) request(i % 2 == 0 ? Data{0x00} : Data{0x10});
  expect_abort({0x10}, 0x0607'0012, FindingId::kWrongLength);

  request({0xC4, 0x00, 0x20, 0});
  for (std::size_t i = 0; i < 285; ++i) request({static_cast<std::uint8_t>(i % 127 + 1)});
  expect_abort({32}, 0x0607'0012, FindingId::kWrongLength);
  EXPECT_TRUE(domain().empty());
}

TEST_F(StandardSdo, AccessIsJudgedWhenATransferBegins) {
  expect_abort({0x20, 0x04, 0x20, 0}, 0x0601'0002, FindingId::kReadOnly);
  EXPECT_THAT(findings.all, Told(finding::kReadOnly, at(0x2004)));
  expect_abort({0xC4, 0x04, 0x20, 0}, 0x0601'0002, FindingId::kReadOnly);
  expect_abort({0xA4, 0x03, 0x20, 0, 127}, 0x0601'0001, FindingId::kWriteOnly);
  EXPECT_THAT(findings.all, Told(finding::kWriteOnly, at(0x2003)));
  expect_abort({0xA4, 0x00, 0x30, 0, 127}, 0x0602'0000, FindingId::kNoObject);
  EXPECT_THAT(findings.all, Told(finding::kNoObject, at(0x3000)));
}

TEST_F(StandardSdo, TheClientsAbortEndsATransferWithoutAnAnswer) {
  for (const Data& initiate : {Data{0x20, 0x00, 0x20, 0}, Data{0xC4, 0x00, 0x20, 0}}) {
    request(initiate);
    expect({0x80, 0x00, 0x20, 0, 0, 0, 0, 8}, {});
    expect_abort({0x01}, 0x0504'0001, FindingId::kSdoUnexpected);
  }
}

TEST_F(StandardSdo, CommandsOutOfTurnAbort) {
  for (const std::uint8_t command : Data{0x00, 0x60, 0xA1, 0xA2, 0xA3, 0xC1, 0xE0}) {
    expect_abort({command}, 0x0504'0001, FindingId::kSdoUnexpected);
    EXPECT_THAT(findings.all, Told(finding::kSdoUnexpected, command));
  }
}

TEST_F(StandardSdo, WithoutSegmentsOnlyExpeditedTransfersRemain) {
  node.policy().sdo_segmented = false;
  expect_abort({0x21, 0x00, 0x20, 0, 9}, 0x0504'0001, FindingId::kSdoNoSegments);
  EXPECT_THAT(findings.all, Told(finding::kSdoNoSegments, kNodeDomain));
  expect_abort({0x40, 0x04, 0x20, 0}, 0x0601'0000, FindingId::kSdoNoSegments);
  EXPECT_THAT(findings.all, Told(finding::kSdoNoSegments, at(0x2004)));
  expect({0x40, 0x01, 0x20, 0}, {0x4B, 0x01, 0x20, 0});
}

// CiA 301 gives 0x31C3 as the CRC of "123456789".
TEST_F(StandardSdo, ABlockDownloadTakesTheStandardsCheckValue) {
  download_digits_in_a_block();
  expect({0xD5, 0xC3, 0x31}, {0xA1});
  EXPECT_EQ(domain(), (Data{'1', '2', '3', '4', '5', '6', '7', '8', '9'}));
}

TEST_F(StandardSdo, ABlockDownloadWithAWrongCrcWritesNothing) {
  download_digits_in_a_block();
  expect_abort({0xD5, 0xC2, 0x31}, 0x0504'0004, FindingId::kSdoBlockCrc);
  EXPECT_THAT(findings.all, Told(finding::kSdoBlockCrc, kNodeDomain));
  EXPECT_TRUE(domain().empty());
}

TEST_F(StandardSdo, ABlockUploadEndsWithTheStandardsCheckValue) {
  expect({0xA4, 0x04, 0x20, 0, 1}, {0xC6, 0x04, 0x20, 0, 9});
  expect({0xA3}, {0x01, '1', '2', '3', '4', '5', '6', '7'});
  expect({0xA2, 1, 1}, {0x81, '8', '9'});
  expect({0xA2, 0, 1}, {0x81, '8', '9'});
  expect({0xA2, 1, 1}, {0xD5, 0xC3, 0x31});
  expect({0xA1}, {});
  EXPECT_TRUE(run(10s).empty());
}

TEST_F(StandardSdo, ABlockDownloadGoesOnFromEachLostSegment) {
  const Data data = pattern(2000);
  // Sends a block from segment `first` on, without the sequence number `lost`.
  const auto send_block = [&](std::size_t first, std::size_t lost, std::uint8_t acknowledged) {
    const std::size_t count = std::min<std::size_t>(127, 286 - first);
    for (std::size_t number = 1; number <= count; ++number) {
      const Data next = segment(number | bit_if(first + number == 286, 7), data, first + number - 1);
      if (number != lost) expect(next, number == count ? Data{0xA2, acknowledged, 127} : Data{});
    }
  };
  expect({0xC2, 0x00, 0x20, 0, 0xD0, 0x07}, {0xA4, 0x00, 0x20, 0, 127});
  send_block(0, 0, 127);
  send_block(127, 1, 0);
  send_block(127, 101, 100);
  send_block(227, 50, 49);
  send_block(276, 0, 10);
  expect({0xC9}, {0xA1});
  EXPECT_EQ(domain(), data);
}

TEST_F(StandardSdo, ABlockUploadRepeatsWhatWasNotAcknowledged) {
  const Data data = pattern(2000);
  fill_domain(data);
  const auto block = [&](std::size_t first, std::size_t count) {
    std::vector<Data> segments;
    for (std::size_t number = 1; number <= count; ++number) {
      segments.push_back(segment(number | bit_if(first + number == 286, 7), data, first + number - 1));
    }
    return segments;
  };
  expect({0xA0, 0x00, 0x20, 0, 127}, {0xC6, 0x00, 0x20, 0, 0xD0, 0x07});
  EXPECT_EQ(request({0xA3}), block(0, 127));
  EXPECT_EQ(request({0xA2, 100, 80}), block(100, 80));
  EXPECT_EQ(request({0xA2, 80, 127}), block(180, 106));
  EXPECT_EQ(request({0xA2, 105, 127}), block(285, 1));
  expect({0xA2, 1, 127}, {0xC9});
}

TEST_F(StandardSdo, ABlockUploadSwitchesProtocolUpToTheThreshold) {
  expect({0xA4, 0x01, 0x20, 0, 127, 9}, {0x4B, 0x01, 0x20, 0});
  expect({0xA4, 0x04, 0x20, 0, 127, 9}, {0x41, 0x04, 0x20, 0, 9});
  expect({0xA4, 0x04, 0x20, 0, 127, 8}, {0xC6, 0x04, 0x20, 0, 9});
}

TEST_F(StandardSdo, ImpossibleBlockSizesAndSequenceNumbersAbort) {
  for (const std::uint8_t size : Data{0, 128}) {
    expect_abort({0xA4, 0x04, 0x20, 0, size}, 0x0504'0002, FindingId::kSdoBlockNumber);
    EXPECT_THAT(findings.all, Told(finding::kSdoBlockNumber, size));
  }
  for (const auto& [acknowledge, code] :
       {std::pair{Data{0xA2, 2, 1}, 0x0504'0003U}, {Data{0xA2, 1, 0}, 0x0504'0002U}}) {
    request({0xA4, 0x04, 0x20, 0, 1});
    request({0xA3});
    expect_abort(acknowledge, code, FindingId::kSdoBlockNumber);
  }
  request({0xC4, 0x00, 0x20, 0});
  expect_abort({0x00}, 0x0504'0003, FindingId::kSdoBlockNumber);
  EXPECT_THAT(findings.all, Told(finding::kSdoBlockNumber, 0));
}

TEST_F(StandardSdo, AnAbandonedBlockTransferTimesOut) {
  for (const Data& initiate : {Data{0xC4, 0x00, 0x20, 0}, Data{0xA4, 0x00, 0x20, 0, 127}}) {
    request(initiate);
    EXPECT_TRUE(run(999ms).empty());
    EXPECT_THAT(run(2ms), testing::ElementsAre(Data{0x80, 0x00, 0x20, 0, 0x00, 0x00, 0x04, 0x05}));
    expect({0x40, 0x01, 0x20, 0}, {0x4B, 0x01, 0x20, 0});
  }
  EXPECT_THAT(findings.all, Told(finding::kSdoTimeout, kNodeDomain, 1s));
}

TEST_F(StandardSdo, TheTwinsOwnStallDoesNotTimeOutABlockTransfer) {
  download_digits_in_a_block();
  supervision.stalled += 5s;
  EXPECT_TRUE(run(5500ms).empty());
  expect({0xD5, 0xC3, 0x31}, {0xA1});
}

}  // namespace
}  // namespace drivetwin::test
