#include "support/complaints.hpp"
#include "support/ethercat_bench.hpp"

namespace drivetwin::test {
namespace {

struct VmmorePdos : testing::Test, EthercatBench {
  VmmorePdos() { to_pre_op(); }
  void assign(std::int64_t outputs, std::int64_t inputs) {
    to_pre_op();
    write({{at(0x1C12), 0},
           {at(0x1C12, 1), outputs},
           {at(0x1C12), 1},
           {at(0x1C13), 0},
           {at(0x1C13, 1), inputs},
           {at(0x1C13), 1}});
  }
};

TEST_F(VmmorePdos, EachFixedPdoHasItsLengthAndRuns) {
  const std::array<std::array<std::int64_t, 4>, 6> sets{{{0x1600, 8, 0x1A00, 22},
                                                         {0x1701, 12, 0x1B01, 28},
                                                         {0x1702, 19, 0x1B02, 25},
                                                         {0x1703, 17, 0x1B03, 29},
                                                         {0x1704, 23, 0x1B02, 25},
                                                         {0x1705, 21, 0x1B04, 29}}};
  for (const auto& [outputs, output_size, inputs, input_size] : sets) {
    assign(outputs, inputs);
    to_op();
    EXPECT_EQ(output_bytes(), output_size);
    EXPECT_EQ(input_bytes(), input_size);
    control(0x0006);
    EXPECT_EQ(status(), 0x0231);
    control(0x0000);
  }
  EXPECT_EQ(read(at(0x1A00, 4)), 0x60BC'0020);
  EXPECT_EQ(read(at(0x1701, 4)), 0x60FE'0120);
}

TEST_F(VmmorePdos, TheManualsRemappingWorksByteForByte) {
  write({{at(0x1C12), 0}, {at(0x1600), 0}});
  EXPECT_EQ(read(at(0x1600, 2)), 0);
  EXPECT_EQ(sdo({0x23, 0x00, 0x16, 1, 0x10, 0x00, 0x40, 0x60}).at(0), 0x60);
  write({{at(0x1600), 1}, {at(0x1C12), 1}});
  to_op();
  EXPECT_EQ(output_bytes(), 2U);
  power_cycle();
  EXPECT_EQ(read(at(0x1600)), 3);
  EXPECT_EQ(complaints(*this), "");
}

TEST_F(VmmorePdos, TakesTenEntriesGapsMonitorsAndTheModeAsAWord) {
  map(0x1A00, std::vector<std::int64_t>(10, 0x6064'0020));
  EXPECT_EQ(try_write(at(0x1A00), 11), 0x0609'0031U);
  map(0x1600, {0x6040'0010, 0x0000'0008, 0x6060'0010, 0x60FF'0020});
  map(0x1A00, {0x6041'0010, 0x6061'0010, 0x0005'0008, 0x6064'0020, 0x2005'0320});
  enable(9);
  put(0x60FF, 10 * kTurn);
  cycle(500ms);
  EXPECT_EQ(get(0x6061), 9);
  EXPECT_NEAR(static_cast<double>(get(0x2005)), 6000, 5);
}

TEST_F(VmmorePdos, EachMistakeHasItsAbortAndItsFinding) {
  const auto expect_refused = [&](Address address, std::int64_t value, std::uint32_t code, FindingId why) {
    forget_findings();
    EXPECT_EQ(try_write(address, value), code);
    EXPECT_TRUE(saw(why)) << std::hex << address;
  };
  expect_refused(at(0x1C12, 1), 0x1701, 0x0601'0003, FindingId::kMappingCountNotZero);
  expect_refused(at(0x1600, 1), 0x6040'0010, 0x0601'0003, FindingId::kMappingCountNotZero);
  expect_refused(at(0x1701), 0, 0x0601'0002, FindingId::kReadOnly);
  expect_refused(at(0x1C12), 2, 0x0609'0031, FindingId::kOutOfRange);
  write({{at(0x1C12), 0}, {at(0x1600), 0}});
  expect_refused(at(0x1C12, 1), 0x1601, 0x0609'0030, FindingId::kNotAChoice);
  expect_refused(at(0x1600, 1), 0x2001'0310, 0x0604'0041, FindingId::kNotMappable);
  expect_refused(at(0x1600, 1), 0x6041'0010, 0x0604'0041, FindingId::kMappingDirection);
  expect_refused(at(0x1600, 1), 0x60B2'0010, 0x0604'0041, FindingId::kMappingBits);
  expect_refused(at(0x1600), 1, 0x0604'0041, FindingId::kMappingEntryEmpty);
  to_safe_op();
  expect_refused(at(0x1600, 1), 0x6040'0010, 0x0800'0022, FindingId::kPdoNeedsPreOperational);
  expect_refused(at(0x1C13), 0, 0x0800'0022, FindingId::kPdoNeedsPreOperational);
}

TEST_F(VmmorePdos, AFixedPdoWhoseLimitsAreLeftAtZeroHoldsTheAxisAndSaysSo) {
  assign(0x1704, 0x1B04);
  enable(9);
  put(0x60FF, kTurn);
  cycle(100ms);
  EXPECT_EQ(shaft_rev(), 0);
  EXPECT_EQ(count(FindingId::kLimitIsZero), 3U);
  for (const int limit : {0x60E0, 0x60E1}) put(static_cast<std::uint16_t>(limit), 3000);
  cycle(100ms);
  EXPECT_EQ(shaft_rev(), 0);
  put(0x607F, 100 * kTurn);
  cycle(500ms);
  EXPECT_NEAR(shaft_rpm(), 60, 0.1);
}

}  // namespace
}  // namespace drivetwin::test
