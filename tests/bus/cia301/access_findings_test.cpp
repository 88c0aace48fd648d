// What a master is told about its mappings and its store commands. The drive is a Festo CMMP-AS on CAN, whose PDOs are
// disabled from the factory. Its first RPDO maps the controlword alone.

#include "bus/cia301/findings.hpp"
#include "support/bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct Cia301Findings : testing::Test, Bench {};

TEST_F(Cia301Findings, AWrongSignatureIsAnsweredWithTheRightOne) {
  constexpr std::int64_t kSaveSignature = 0x6576'6173;
  constexpr std::int64_t kLoadSignature = 0x6461'6F6C;
  EXPECT_EQ(try_write(at(0x1010, 1), 1), 0x0800'0020U);
  EXPECT_THAT(findings(), Told(finding::kWrongSignature, at(0x1010, 1), 1, kSaveSignature));
  EXPECT_EQ(try_write(at(0x1011, 1), kSaveSignature), 0x0800'0020U);
  EXPECT_THAT(findings(), Told(finding::kWrongSignature, at(0x1011, 1), kSaveSignature, kLoadSignature));
}

TEST_F(Cia301Findings, AnEntryThatChangesUnderItsCountNamesTheCount) {
  EXPECT_EQ(try_write(at(0x1600, 2), 0x6060'0008), 0x0601'0000U);
  EXPECT_THAT(findings(), Told(finding::kMappingCountNotZero, at(0x1600), at(0x1600, 2)));
}

TEST_F(Cia301Findings, ACountAheadOfItsEntriesNamesTheFirstEmptyOne) {
  EXPECT_EQ(try_write(at(0x1600), 3), 0x0604'0041U);
  EXPECT_THAT(findings(), Told(finding::kMappingEntryEmpty, at(0x1600, 2)));
}

TEST_F(Cia301Findings, ARefusedEntryNamesTheObjectThatItWouldMap) {
  write(at(0x1600), 0);
  EXPECT_EQ(try_write(at(0x1600, 1), 0x605A'0010), 0x0604'0041U);
  EXPECT_THAT(findings(), Told(finding::kNotMappable, at(0x605A)));
  EXPECT_EQ(try_write(at(0x1600, 2), 0x6041'0010), 0x0604'0041U);
  EXPECT_THAT(findings(), Told(finding::kMappingDirection, at(0x6041), at(0x1600, 2)));
  EXPECT_EQ(try_write(at(0x1600, 1), 0x607A'0010), 0x0604'0041U);
  EXPECT_THAT(findings(), Told(finding::kMappingBits, at(0x607A), 16, 32));
}

TEST_F(Cia301Findings, AMappingThatOutgrowsAFrameIsGivenInBits) {
  write({{at(0x1600), 0}, {at(0x1600, 2), 0x607A'0020}, {at(0x1600, 3), 0x60FF'0020}});
  EXPECT_EQ(try_write(at(0x1600), 3), 0x0604'0042U);
  EXPECT_THAT(findings(), Told(finding::kMappingTooLong, at(0x1600), 16 + 32 + 32, 64));
}

}  // namespace
}  // namespace drivetwin::test
