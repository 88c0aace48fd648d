#include <set>

#include "bus/cia301/findings.hpp"
#include "bus/ethercat/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

using testing::ElementsAre;

/// A drive with complete access and SDO Information.
struct Coe : testing::Test, EthercatBench {
  Coe() : EthercatBench(vmmore({{at(0xF000, 4), 1}, {at(0xF000, 5), 1}})) { to_pre_op(); }

  static Data with(Data head, const Data& tail) {
    head.insert(head.end(), tail.begin(), tail.end());
    return head;
  }
  static std::uint32_t abort_of(const Data& answer) {
    return answer.at(0) == 0x80 ? ByteReader(Bytes(answer).subspan(4)).u32() : 0;
  }
  /// Follows a complete upload through its segments.
  Data upload_all(std::uint8_t low, std::uint8_t high) {
    const Data first = sdo({0x50, low, high, 0});
    const std::size_t size = ByteReader(Bytes(first).subspan(4)).u32();
    Data all(first.begin() + 8, first.end());
    for (std::uint8_t toggle = 0; all.size() < size; toggle ^= 0x10) {
      const Data segment = sdo({static_cast<std::uint8_t>(0x60 | toggle)});
      all.insert(all.end(), segment.begin() + 1, segment.end() - ((segment[0] >> 1) & 7));
      EXPECT_EQ(segment[0] & 0xF1, toggle | (all.size() >= size ? 1 : 0));
    }
    EXPECT_EQ(all.size(), size);
    return all;
  }
  Data information(const Data& request) { return coe(with({0x00, 0x80}, request)); }
};

TEST_F(Coe, NumbersTravelExpeditedOrAsANormalTransfer) {
  EXPECT_THAT(sdo({0x2B, 0x01, 0x20, 3, 0xF4, 0x01}), ElementsAre(0x60, 0x01, 0x20, 3, 0, 0, 0, 0));
  EXPECT_THAT(sdo({0x40, 0x01, 0x20, 3}), ElementsAre(0x4B, 0x01, 0x20, 3, 0xF4, 0x01, 0, 0));
  EXPECT_EQ(sdo({0x21, 0x01, 0x20, 3, 2, 0, 0, 0, 0x58, 0x02}).at(0), 0x60);
  EXPECT_EQ(read(at(0x2001, 3)), 600);
  EXPECT_EQ(sdo({0x22, 0x01, 0x20, 3, 0x10, 0x00, 0xFF, 0xFF}).at(0), 0x60);
  EXPECT_EQ(read(at(0x2001, 3)), 16);
}

TEST_F(Coe, ATextComesInOneNormalUpload) {
  const Data answer = sdo({0x40, 0x08, 0x10, 0});
  EXPECT_THAT(Bytes(answer).first(8), ElementsAre(0x41, 0x08, 0x10, 0, 18, 0, 0, 0));
  EXPECT_EQ(std::string(answer.begin() + 8, answer.end()), "xx300N (drivetwin)");
}

TEST_F(Coe, AnAbortIsARequestWithCommand0x80) {
  EXPECT_THAT(coe({0x00, 0x20, 0x40, 0x34, 0x12, 0, 0, 0, 0, 0}),
              ElementsAre(0x00, 0x20, 0x80, 0x34, 0x12, 0, 0, 0, 0x02, 0x06));
  EXPECT_EQ(findings().at(0).error_code, 0x0602'0000U);
  EXPECT_EQ(try_write(at(0x607A), 1, 2), 0x0607'0013U);
  EXPECT_EQ(try_write(at(0x6040), 1, 4), 0x0607'0012U);
  EXPECT_EQ(abort_of(sdo({0xE0})), 0x0504'0001U);
  EXPECT_EQ(abort_of(sdo({0x60})), 0x0504'0001U);
}

TEST_F(Coe, ACompleteDownloadThatIsTooLongIsRefusedWithBothSizes) {
  sdo({0x31, 0x00, 0x16, 0, 0x10, 0x27, 0, 0});
  EXPECT_THAT(findings(), Told(finding::kTransferTooLong, at(0x1600), 10'000, 384));
}

TEST_F(Coe, CompleteAccessPadsTheCountToAWord) {
  EXPECT_THAT(sdo({0x50, 0x00, 0x1C, 0}), ElementsAre(0x51, 0x00, 0x1C, 0, 6, 0, 0, 0, 4, 0, 1, 2, 3, 4));
  EXPECT_THAT(sdo({0x50, 0x00, 0x1C, 1}), ElementsAre(0x53, 0x00, 0x1C, 1, 1, 2, 3, 4));
  EXPECT_THAT(upload_all(0x00, 0x16), ElementsAre(3, 0, 0x10, 0, 0x40, 0x60, 0x20, 0, 0x7A, 0x60, 0x10, 0, 0xB8, 0x60));
  EXPECT_EQ(abort_of(sdo({0x50, 0x00, 0x1C, 2})), 0x0601'0000U);
  EXPECT_EQ(abort_of(sdo({0x50, 0x40, 0x60, 0})), 0x0601'0000U);
  EXPECT_EQ(count(FindingId::kCompleteAccessShape), 2U);
  EXPECT_THAT(findings(), Told(finding::kCompleteAccessShape, at(0x1C00, 2)));
  EXPECT_THAT(findings(), Told(finding::kCompleteAccessShape, at(0x6040)));
}

TEST(CoePolicy, ADriveWithoutCompleteAccessRefusesIt) {
  EthercatBench drive;
  drive.to_pre_op();
  EXPECT_EQ(drive.sdo({0x50, 0x12, 0x1C, 0}).at(0), 0x80);
  EXPECT_THAT(drive.findings(), Told(finding::kNoCompleteAccess, at(0x1C12)));
}

TEST_F(Coe, ACompleteDownloadRemapsInOneRequest) {
  EXPECT_EQ(sdo({0x31, 0x00, 0x16, 0, 10, 0, 0, 0, 2, 0, 0x10, 0, 0x40, 0x60, 0x20, 0, 0xFF, 0x60}).at(0), 0x70);
  EXPECT_EQ(read(at(0x1600)), 2);
  EXPECT_EQ(read(at(0x1600, 2)), 0x60FF'0020);
  EXPECT_EQ(abort_of(sdo({0x33, 0x12, 0x1C, 0, 1, 0, 0x02, 0x17})), 0U);
  EXPECT_EQ(read(at(0x1C12, 1)), 0x1702);
  EXPECT_EQ(abort_of(sdo({0x37, 0x12, 0x1C, 0, 1, 0, 0x02})), 0x0607'0013U);
  EXPECT_EQ(abort_of(sdo({0x33, 0x18, 0x10, 1})), 0x0601'0002U);
  EXPECT_EQ(read(at(0x1C12)), 1);
}

TEST_F(Coe, ALongObjectGoesBothWaysInSegments) {
  Data terminals = upload_all(0x03, 0x20);
  ASSERT_GT(terminals.size(), 300U);
  // After the count come Pn600 to Pn609, then the routes.
  EXPECT_THAT(Bytes(terminals).subspan(22, 4), ElementsAre(1, 0, 2, 0));
  terminals[22] = 5;
  const auto part = [&](std::size_t from, std::size_t to) {
    const Bytes taken = Bytes(terminals).subspan(from, to - from);
    return Data(taken.begin(), taken.end());
  };
  const std::size_t size = terminals.size();
  EXPECT_EQ(sdo(with(with({0x31, 0x03, 0x20, 0}, bytes(size, 4)), part(0, 112))).at(0), 0x70);
  EXPECT_EQ(sdo(with({0x00}, part(112, 231))).at(0), 0x20);
  EXPECT_EQ(sdo(with({0x10}, part(231, size - 3))).at(0), 0x30);
  EXPECT_EQ(panel(at(0x2003, 11)), 1);
  EXPECT_EQ(sdo(with({0x09}, part(size - 3, size))), (Data{0x20, 0, 0, 0, 0, 0, 0, 0}));
  EXPECT_EQ(read(at(0x2003, 11)), 5);
}

TEST_F(Coe, SegmentsMustToggleAndAddUp) {
  sdo({0x50, 0x03, 0x20, 0});
  EXPECT_EQ(abort_of(sdo({0x70})), 0x0503'0000U);
  EXPECT_THAT(findings(), Told(finding::kSdoToggle, at(0x2003)));
  EXPECT_EQ(sdo({0x21, 0x7A, 0x60, 0, 4, 0, 0, 0}).at(0), 0x60);
  EXPECT_EQ(abort_of(sdo({0x0B, 1, 2})), 0x0607'0010U);
  EXPECT_THAT(findings(), Told(finding::kSdoSizeMismatch, at(0x607A), 4, 2));
  EXPECT_EQ(abort_of(sdo({0x31, 0x03, 0x20, 0, 0, 0, 1, 0})), 0x0504'0005U);
  sdo({0x50, 0x03, 0x20, 0});
  EXPECT_TRUE(sdo({0x80, 0x03, 0x20, 0, 0, 0, 0, 8}).empty());
  EXPECT_EQ(abort_of(sdo({0x60})), 0x0504'0001U);
}

TEST_F(Coe, WithoutSegmentsOnlyWhatFitsOneMessageTravels) {
  twin().drive().ethercat_slave()->policy().sdo_segmented = false;
  EXPECT_EQ(abort_of(sdo({0x50, 0x03, 0x20, 0})), 0x0504'0001U);
  EXPECT_EQ(abort_of(sdo({0x21, 0x7A, 0x60, 0, 4, 0, 0, 0})), 0x0504'0001U);
  EXPECT_EQ(count(FindingId::kSdoNoSegments), 2U);
  EXPECT_THAT(findings(), Told(finding::kSdoNoSegments, at(0x2003)));
  EXPECT_THAT(findings(), Told(finding::kSdoNoSegments, at(0x607A)));
  EXPECT_EQ(abort_of(sdo({0x40, 0x08, 0x10, 0})), 0U);
}

TEST_F(Coe, TheObjectListComesInFragments) {
  const Data counts = information({1, 0, 0, 0, 0, 0});
  const std::size_t all = ByteReader(Bytes(counts).subspan(8)).u16();
  const Data first = information({1, 0, 0, 0, 1, 0});
  const Data second = coe({});
  EXPECT_THAT(Bytes(first).first(10), ElementsAre(0x00, 0x80, 0x82, 0, 1, 0, 1, 0, 0x00, 0x10));
  EXPECT_THAT(Bytes(second).first(6), ElementsAre(0x00, 0x80, 0x02, 0, 0, 0));
  EXPECT_THAT(Bytes(second).last(2), ElementsAre(0x02, 0x65));
  EXPECT_EQ((first.size() - 8 + second.size() - 6) / 2, all);
  EXPECT_TRUE(coe({}).empty());
}

TEST_F(Coe, ObjectsAndEntriesAreDescribedFromTheirRows) {
  const Data object = information({3, 0, 0, 0, 0x99, 0x60});
  EXPECT_THAT(Bytes(object).subspan(2, 10), ElementsAre(4, 0, 0, 0, 0x99, 0x60, 7, 0, 2, 8));
  EXPECT_EQ(std::string(object.begin() + 12, object.end()), "homing_speeds");
  const Data entry = information({5, 0, 0, 0, 0x71, 0x60, 0, 0x7F});
  EXPECT_THAT(Bytes(entry).subspan(6, 16),
              ElementsAre(0x71, 0x60, 0, 0x77, 3, 0, 16, 0, 0xFF, 0, 0, 0, 0x48, 0xF4, 0xB8, 0x0B));
  EXPECT_EQ(std::string(entry.begin() + 22, entry.end()), "target_torque");
  // The second half of the 32-bit Pn023.
  EXPECT_THAT(Bytes(information({5, 0, 0, 0, 0x00, 0x20, 25, 0})).last(4), ElementsAre(0, 0, 0, 0));
  EXPECT_THAT(information({3, 0, 0, 0, 0x34, 0x12}), ElementsAre(0x00, 0x80, 7, 0, 0, 0, 0, 0, 0x02, 0x06));
}

}  // namespace
}  // namespace drivetwin::test
