// What a master is told about its access to parameters. The drive is a Festo CMMP-AS on CAN.

#include "core/doubles.hpp"
#include "core/findings.hpp"
#include "support/bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct ParameterFindings : testing::Test, Bench {};

TEST_F(ParameterFindings, AMissingSubindexPointsToItsObject) {
  EXPECT_EQ(try_read(at(0x60F9, 3)), 0x0609'0011U);
  EXPECT_THAT(findings(), Told(finding::kNoSubindex, at(0x60F9, 3), at(0x60F9)));
}

TEST_F(ParameterFindings, AWriteOfAnotherSizeGivesBothSizes) {
  sdo({0x23, 0x40, 0x60, 0});
  EXPECT_THAT(findings(), Told(finding::kWrongLength, at(0x6040), 4, 2));
  sdo({0x2F, 0x40, 0x60, 0});
  EXPECT_THAT(findings(), Told(finding::kWrongLength, at(0x6040), 1, 2));
}

TEST_F(ParameterFindings, AValueThatOverflowsIsGivenAsItWasSent) {
  write(at(0x6093, 1), 1 << 24);
  EXPECT_EQ(try_write(at(0x607A), 2'000'000'000), 0x0604'0047U);
  EXPECT_THAT(findings(), Told(finding::kOverflow, at(0x607A), 2'000'000'000));
}

TEST_F(ParameterFindings, ALimitThatCrossesTheOtherNamesThatOne) {
  write({{at(0x607D, 1), -100}, {at(0x607D, 2), 100}});
  EXPECT_EQ(try_write(at(0x607D, 1), 101), 0x0609'0036U);
  EXPECT_THAT(findings(), Told(finding::kMaxBelowMin, at(0x607D, 1), at(0x607D, 2)));
  EXPECT_EQ(try_write(at(0x607D, 2), -101), 0x0609'0036U);
  EXPECT_THAT(findings(), Told(finding::kMaxBelowMin, at(0x607D, 2), at(0x607D, 1)));
}

TEST_F(ParameterFindings, ACurrentAboveARatingGivesTheLimitInItsOwnUnit) {
  const std::int64_t nominal_ma = read(at(0x6510, 0x40));
  EXPECT_EQ(try_write(at(0x6075), nominal_ma + 1), 0x0609'0031U);
  EXPECT_THAT(findings(), Told(finding::kAboveRating, at(0x6075), nominal_ma + 1, nominal_ma, at(0x6510, 0x40)));

  // The maximum current is in thousandths of the rated current.
  write(at(0x6075), 2000);
  const std::int64_t peak_per_mille = read(at(0x6510, 0x41)) / 2;
  EXPECT_EQ(try_write(at(0x6073), 60'000), 0x0609'0031U);
  EXPECT_THAT(findings(), Told(finding::kAboveRating, at(0x6073), 60'000, peak_per_mille, at(0x6510, 0x41)));
}

TEST_F(ParameterFindings, AValueThatActsLaterSaysWhatItWaitsFor) {
  write(at(0x6510, 0x3A), 1);
  EXPECT_THAT(findings(), Told(finding::kNeedsRestart, at(0x6510, 0x3A), Restart::kSaveAndReset));
}

TEST_F(ParameterFindings, AValueThatNeverActsIsNamed) {
  write(at(0x6089), 1);
  EXPECT_THAT(findings(), Told(finding::kOnlyStored, at(0x6089)));
}

TEST(StoreFindings, ASaveThatTheMemoryFailsIsTold) {
  auto memory = std::make_unique<ScriptedMemory>();
  memory->failing = true;
  Bench bench(festo(), std::move(memory));
  EXPECT_EQ(bench.try_write(at(0x1010, 1), 0x6576'6173), 0x0606'0000U);
  EXPECT_THAT(bench.findings(), Told(finding::kStoreFailed));
}

TEST(StoreFindings, EachStoredValueThatDoesNotFitIsGivenWithItsAddress) {
  auto memory = std::make_unique<ScriptedMemory>();
  memory->stored = {{at(0x100D), 3}, {at(0x7777), 42}};
  const Bench bench(festo(), std::move(memory));
  EXPECT_THAT(bench.findings(), Told(finding::kStoredValueDropped, at(0x100D), 3));
  EXPECT_THAT(bench.findings(), Told(finding::kStoredValueDropped, at(0x7777), 42));
}

}  // namespace
}  // namespace drivetwin::test
