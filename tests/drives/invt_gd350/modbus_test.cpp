#include "drives/invt_gd350/findings.hpp"
#include "support/modbus_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

using testing::ElementsAre;

struct InvtModbus : testing::Test, ModbusBench {
  InvtModbus() : ModbusBench(on_modbus("invt-gd350")) { write(0x000B, {10, 10}); }
};

TEST_F(InvtModbus, RunsByItsCommandRegistersAndShowsItsValues) {
  EXPECT_THAT(read(0x0004, 2), ElementsAre(5000, 0));
  EXPECT_THAT(read(0x2100, 4), ElementsAre(3, 0x41, 0, 0x01A0));
  write(0x2000, {2, 2500});
  run(2s);
  // Half the rated voltage, and a little boost.
  EXPECT_THAT(read(0x3000, 4), ElementsAre(2500, 2500, 5656, testing::AllOf(testing::Ge(190), testing::Le(195))));
  EXPECT_NEAR(shaft_rpm(), -750, 5);
  EXPECT_EQ(read(0x2100)[0], 2);
  write(0x2000, {5});
  run(1s);
  EXPECT_EQ(read(0x2100)[0], 3);
}

TEST_F(InvtModbus, RefusesWithTheVendorsCodesAndWritesNothingOfABlock) {
  EXPECT_THAT(ask({4, 0, 0, 0, 1}), ElementsAre(0x84, 1));
  EXPECT_THAT(ask({3, 0x40, 0, 0, 1}), ElementsAre(0x83, 2));
  EXPECT_THAT(ask({3, 0, 0, 0, 17}), ElementsAre(0x83, 3));
  EXPECT_EQ(try_write(0x2000, {1, 5001}), 4);
  EXPECT_THAT(findings(), Told(finding::kModbusValueRange, 0x2001, 5001, 0, 5000));
  // The lower limit would lie above the new upper one.
  EXPECT_EQ(try_write(0x0004, {3000, 4000}), 4);
  EXPECT_THAT(read(0x0004, 2), ElementsAre(5000, 0));
  EXPECT_EQ(try_write(0x3000, {1}), 7);
  run(10ms);
  EXPECT_EQ(read(0x2100)[0], 3);
  write(0x2000, {1, 1000});
  run(10ms);
  EXPECT_EQ(try_write(0x0003, {6000}), 8);
  write(0x0700, {1234});
  EXPECT_EQ(try_write(0x000A, {1}), 9);
  EXPECT_EQ(try_write(0x0700, {1}), 5);
  write(0x0700, {1234});
  write(0x000A, {1});
}

TEST_F(InvtModbus, Bit15KeepsAWriteInRam) {
  write(0x800B, {77});
  EXPECT_EQ(read(0x000B)[0], 77);
  run(10ms);
  twin().power_up();
  EXPECT_EQ(read(0x000B)[0], 10);
}

TEST_F(InvtModbus, ASilentMasterGivesCeOrAStopAsP1405Says) {
  for (const int reaction : {0, 1, 2}) {
    write(0x0E04, {5, static_cast<std::uint16_t>(reaction)});
    write(0x2000, {7});
    write(0x2000, {1, 1000});
    run(490ms);
    EXPECT_EQ(fault(), "");
    run(1s);
    EXPECT_EQ(read(0x2100)[0], (std::array{4, 1, 3}.at(static_cast<std::size_t>(reaction))));
    EXPECT_EQ(read(0x5000)[0], reaction == 0 ? 18 : 0);
  }
}

TEST_F(InvtModbus, ASourceThatNamesTheCardIsExplained) {
  write(0x0002, {1});
  write(0x0006, {9});
  write(0x2000, {1, 1000});
  run(10ms);
  EXPECT_TRUE(saw(FindingId::kInvtCommandSource) && saw(FindingId::kInvtOtherSource));
  EXPECT_THAT(findings(), Told(finding::kInvtCommandSource, 1, 2, 1, 0));
  EXPECT_EQ(read(0x3001)[0], 0);
}

}  // namespace
}  // namespace drivetwin::test
