#include <set>

#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

using enum FindingId;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

constexpr std::uint32_t kWrongStateAbort = 0x0800'0022;

void enable_pdo(Bench& bench, std::uint32_t index, std::int64_t type) {
  bench.write(at(index, 2), type);
  bench.write(at(index, 1), bench.read(at(index, 1)) & 0x7FF);
}

TEST(FestoSdo, GivesTheManualsExamplesByteForByte) {
  Bench bench;
  bench.write(at(0x6060), 1);
  EXPECT_EQ(bench.sdo({0x40, 0x61, 0x60, 0}), (Data{0x4F, 0x61, 0x60, 0, 1, 0, 0, 0}));
  EXPECT_EQ(bench.sdo({0x2F, 0x01, 0x14, 2, 0xEF}), (Data{0x60, 0x01, 0x14, 2, 0, 0, 0, 0}));
  EXPECT_EQ(bench.sdo({0x40, 0x41, 0x60, 0}), (Data{0x4B, 0x41, 0x60, 0, 0x40, 0x06, 0, 0}));
  EXPECT_EQ(bench.sdo({0x2B, 0x40, 0x60, 0, 0xE8, 0x03}), (Data{0x60, 0x40, 0x60, 0, 0, 0, 0, 0}));
  EXPECT_EQ(bench.sdo({0x23, 0x93, 0x60, 1, 0x78, 0x56, 0x34, 0x12}), (Data{0x60, 0x93, 0x60, 1, 0, 0, 0, 0}));
  EXPECT_EQ(bench.sdo({0x40, 0x93, 0x60, 1}), (Data{0x43, 0x93, 0x60, 1, 0x78, 0x56, 0x34, 0x12}));
  EXPECT_EQ(bench.sdo({0x23, 0x41, 0x60, 0}), (Data{0x80, 0x41, 0x60, 0, 0x02, 0, 0x01, 0x06}));
  EXPECT_TRUE(bench.saw(kFestoFactorTooLarge));
}

TEST(FestoSdo, EachRefusalHasItsAbortCodeAndItsFinding) {
  const std::vector<std::tuple<Data, std::uint32_t, FindingId>> cases{
      {{0x40, 0x3F, 0x60, 0}, 0x0602'0000, kNoObject},
      {{0x40, 0x00, 0xF0, 1}, 0x0602'0000, kNoObject},
      {{0x40, 0xF9, 0x60, 3}, 0x0609'0011, kNoSubindex},
      {{0x40, 0x00, 0x18, 5}, 0x0609'0011, kNoSubindex},
      {{0x40, 0x30, 0x20, 0}, 0x0601'0001, kWriteOnly},
      {{0x23, 0x40, 0x60, 0}, 0x0607'0012, kWrongLength},
      {{0x2F, 0x40, 0x60, 0}, 0x0607'0013, kWrongLength},
      {{0x2F, 0x0D, 0x10, 0, 3}, 0x0609'0031, kOutOfRange},
      {{0x2F, 0x00, 0x18, 2, 0}, 0x0609'0032, kOutOfRange},
      {{0x2F, 0x00, 0x18, 2, 0xF1}, 0x0609'0030, kTransmissionType},
      {{0x2F, 0x60, 0x60, 0, 2}, 0x0609'0030, kNotAChoice},
      {{0x2F, 0x4D, 0x60, 0, 5}, 0x0609'0030, kNotAMultiple},
      {{0x2B, 0x24, 0x20, 2, 0}, 0x0609'0030, kMustNotBeZero},
      {{0x2B, 0x10, 0x65, 0xF0, 2}, 0x0609'0030, kReservedBits},
      {{0x23, 0x10, 0x10, 1, 's', 'a', 'f', 'e'}, 0x0800'0020, kWrongSignature},
      {{0x23, 0x00, 0x18, 1, 0x00, 0x02, 0, 0xC0}, 0x0609'0031, kCobIdRange},
      {{0x23, 0x00, 0x18, 1, 0x87, 0x01, 0, 0x40}, 0x0609'0030, kCobIdChange},
      {{0x23, 0x01, 0x18, 1, 0x01, 0x06, 0, 0x40}, 0x0609'0030, kCobIdRestricted},
      {{0x23, 0x00, 0x1A, 1, 0x10, 0, 0x41, 0x60}, 0x0601'0000, kMappingCountNotZero},
      {{0x2F, 0x00, 0x1A, 0, 2}, 0x0604'0041, kMappingEntryEmpty},
      {{0xA4, 0x08, 0x10, 0, 127}, 0x0504'0001, kSdoNoBlockTransfer},
      {{0xE0}, 0x0504'0001, kSdoUnexpected},
  };
  for (const auto& [request, code, finding] : cases) {
    Bench bench;
    const Data answer = bench.sdo(request);
    ASSERT_THAT(answer, SizeIs(8));
    EXPECT_EQ(ByteReader(Bytes(answer).subspan(4)).u32(), code) << testing::PrintToString(request);
    EXPECT_EQ(bench.count(finding), 1U) << testing::PrintToString(request);
    EXPECT_EQ(bench.fault(), "");
  }
}

TEST(FestoTable, HasTheManualsObjectsAndEnforcesEveryLimit) {
  Bench bench;
  std::set<int> indices;
  int drive_data = 0;
  for (const Parameter& row : bench.twin().model().parameters) {
    if (row.access == Access::kOffBus) continue;
    indices.insert(index_of(row.address));
    drive_data += index_of(row.address) == 0x6510 && sub_of(row.address) != 0 ? 1 : 0;
    if (!row.writable()) EXPECT_EQ(bench.try_write(row.address, 0), 0x0601'0002U) << row.name;
    if (row.writable() && row.max < highest(row.type))
      EXPECT_EQ(bench.try_write(row.address, row.max + 1), 0x0609'0031U) << row.name;
    if (row.writable() && row.min > lowest(row.type))
      EXPECT_EQ(bench.try_write(row.address, row.min - 1), 0x0609'0032U) << row.name;
  }
  // Those with a table, those only named, and 0x1014 and 0x6502, which the standards demand.
  EXPECT_EQ(indices.size(), 127U + 11 + 2);
  EXPECT_EQ(drive_data, 35);
}

TEST(FestoPdo, AllStartDisabledWithTheNodeIdAndBit30) {
  sim::TwinSpec spec = festo();
  spec.address = 5;
  Bench bench(spec);
  for (std::uint32_t n = 0; n < 4; ++n) {
    EXPECT_EQ(bench.read(at(0x1800 + n, 1)), 0xC000'0185 + 0x100 * n);
    EXPECT_EQ(bench.read(at(0x1400 + n, 1)), 0xC000'0205 + 0x100 * n);
  }
  bench.write(at(0x1801, 1), 0x8000'0285);
  EXPECT_EQ(bench.read(at(0x1801, 1)), 0xC000'0285);
  bench.nmt(0x01);
  bench.send(0x205, {6, 0});
  EXPECT_EQ(bench.status() & 0x4F, 0x40);
  EXPECT_TRUE(bench.saw(kNoPdoEnabled) && bench.saw(kRpdoDisabled));
}

TEST(FestoPdo, TheManualsExampleSendsOnlyOnAnInputAndAtMostEvery10Ms) {
  Bench bench;
  bench.write({{at(0x1800, 1), 0xC000'0187},
               {at(0x1A00), 0},
               {at(0x1A00, 1), 0x6041'0010},
               {at(0x1A00, 2), 0x6061'0008},
               {at(0x1A00, 3), 0x60FD'0020},
               {at(0x1A00), 3},
               {at(0x1800, 2), 0xFF},
               {at(0x2014, 2), 0x00FF'FF00},
               {at(0x2014, 1), 0},
               {at(0x1800, 3), 0x64},
               {at(0x1800, 1), 0x4000'0187}});
  bench.nmt(0x01);
  bench.take(0x187);
  bench.control(0x06);
  bench.run(20ms);
  EXPECT_THAT(bench.take(0x187), IsEmpty());
  bench.set_input("din0", true);
  bench.run(1ms);
  bench.set_input("din1", true);
  bench.run(20ms);
  const auto sent = bench.take(0x187);
  ASSERT_THAT(sent, SizeIs(2));
  EXPECT_EQ(sent[1].time - sent[0].time, 10ms);
  EXPECT_THAT(sent[1].frame.payload(), ElementsAre(0x21, 0x16, 3, 0, 0, 0, 3));
}

TEST(FestoPdo, MapsOnlyWholeMappableObjectsUpTo64Bits) {
  Bench bench;
  bench.write(at(0x1A00), 0);
  bench.write(at(0x1600), 0);
  EXPECT_EQ(bench.try_write(at(0x1A00, 1), 0x6064'0010), 0x0604'0041U);
  EXPECT_EQ(bench.try_write(at(0x1A00, 1), 0x1017'0010), 0x0604'0041U);
  EXPECT_EQ(bench.try_write(at(0x1600, 1), 0x6041'0010), 0x0604'0041U);
  bench.write(at(0x1A00, 1), 0x6064'0020);
  bench.write(at(0x1A00, 2), 0x606C'0020);
  bench.write(at(0x1A00, 3), 0x6061'0008);
  EXPECT_EQ(bench.try_write(at(0x1A00), 3), 0x0604'0042U);
  for (const FindingId id : {kMappingBits, kNotMappable, kMappingDirection, kMappingTooLong})
    EXPECT_TRUE(bench.saw(id));

  // The manual's example: the position in bytes 0 to 3, the speed in 4 to 7.
  bench.write(at(0x1A00), 2);
  bench.write(at(0x2030), 0x0403'0201);
  enable_pdo(bench, 0x1800, 0xFF);
  EXPECT_EQ(bench.try_write(at(0x1800, 2), 1), kWrongStateAbort);
  bench.nmt(0x01);
  EXPECT_THAT(bench.take_data(0x181), ElementsAre(Data{1, 2, 3, 4, 0, 0, 0, 0}));
  EXPECT_EQ(bench.try_write(at(0x1801, 2), 1), kWrongStateAbort);
}

TEST(FestoPdo, SynchronousTypesCountSyncsBothWaysAndType254IsCyclic) {
  Bench bench;
  bench.write(at(0x1801, 3), 50);
  enable_pdo(bench, 0x1801, 0xFE);
  enable_pdo(bench, 0x1800, 3);
  enable_pdo(bench, 0x1400, 3);
  bench.send(0x201, {6, 0});
  EXPECT_TRUE(bench.saw(kRpdoNotOperational));
  bench.nmt(0x01);
  bench.take(0x281);
  bench.run(3s);
  EXPECT_THAT(bench.take(0x281), SizeIs(600));
  EXPECT_TRUE(bench.saw(kNoSync));
  bench.send(0x201, {6, 0});
  bench.sync();
  bench.sync();
  EXPECT_EQ(bench.status() & 0x6F, 0x40);
  bench.sync();
  EXPECT_THAT(bench.take_data(0x181), ElementsAre(Data{0x21, 0x16}));
}

TEST(FestoPdo, ALongOneAppliesAndAShortOneIsAFaultWithItsEmergency) {
  Bench bench;
  enable_pdo(bench, 0x1400, 0xFF);
  bench.nmt(0x01);
  bench.send(0x201, {6, 0, 0});
  EXPECT_EQ(bench.status() & 0x6F, 0x21);
  EXPECT_TRUE(bench.saw(kRpdoTooLong));
  bench.send(0x201, {6});
  EXPECT_EQ(bench.fault(), "12-5");
  EXPECT_EQ(bench.read(at(0x1001)), 0x11);
  EXPECT_EQ(bench.read(at(0x1003, 1)), 0x8210);
  bench.write(at(0x1003), 0);
  EXPECT_EQ(bench.read(at(0x1003)), 0);
  EXPECT_EQ(bench.fault(), "12-5");
  bench.control(0x80);
  EXPECT_THAT(bench.take_data(0x81), ElementsAre(Data{0x10, 0x82, 0x11, 0, 0, 0, 0, 0}, Data(8)));
}

TEST(FestoPdo, TooManyForTheCycleIsAWarning) {
  sim::TwinSpec spec = festo();
  spec.overrides = {{at(0xF000, 2), 125}, {at(0x60C2, 1), 1}};
  Bench bench(spec);
  enable_pdo(bench, 0x1802, 1);
  bench.nmt(0x01);
  bench.sync();
  EXPECT_EQ(bench.read(at(0x200F)), 0x8000 | (50 << 4));
}

TEST(FestoNetwork, HeartbeatsShowTheStateAndStoppedHasNoSdo) {
  Bench bench;
  EXPECT_THAT(bench.take_data(0x701), ElementsAre(Data{0}));
  bench.write(at(0x1017), 100);
  for (const std::uint8_t command : Data{0x80, 0x01, 0x02}) {
    bench.nmt(command);
    bench.run(100ms);
  }
  bench.send({.id = 0x701, .remote = true});
  EXPECT_THAT(bench.take_data(0x701), ElementsAre(Data{0x7F}, Data{0x05}, Data{0x04}));
  EXPECT_THAT(bench.sdo({0x40, 0, 0x10}), IsEmpty());
  EXPECT_TRUE(bench.saw(kSdoWhileStopped) && bench.saw(kGuardingWithHeartbeat));
}

TEST(FestoNetwork, GuardingTogglesAndLifeGuardingStartsWithTheFirstRequest) {
  Bench bench;
  bench.send({.id = 0x701, .remote = true});
  bench.nmt(0x82);
  bench.write(at(0x100C), 100);
  bench.write(at(0x100D), 1);
  bench.run(1s);
  for (int i = 0; i < 2; ++i) bench.send({.id = 0x701, .remote = true});
  EXPECT_THAT(bench.take_data(0x701), ElementsAre(Data{0}, Data{0x7F}, Data{0}, Data{0x7F}, Data{0xFF}));
  bench.run(100ms);
  EXPECT_EQ(bench.fault(), "");
  bench.run(1ms);
  EXPECT_EQ(bench.fault(), "12-4");
}

TEST(FestoNetwork, JitterClassMistakesCountOnlyWithStrictTiming) {
  for (const bool strict : {false, true}) {
    Bench bench;
    bench.rig().supervision().strict = strict;
    bench.write(at(0x100C), 20);
    bench.write(at(0x100D), 1);
    bench.send(0, {0x80, 2});
    bench.send(0, {0x01, 0});
    bench.send({.id = 0x701, .remote = true});
    bench.run(30ms);
    EXPECT_EQ(bench.take_data(0x701).back(), Data{strict ? std::uint8_t{0x7F} : std::uint8_t{0x05}});
    EXPECT_EQ(bench.fault(), strict ? "12-4" : "");
    EXPECT_TRUE(bench.saw(strict ? kNmtLost : kNmtBurst) && bench.saw(strict ? kLifeTimeExpired : kWatchdogForgiven));
  }
}

TEST(FestoNetwork, WhatGetsNoAnswerGetsAFinding) {
  const std::vector<std::pair<can::Frame, FindingId>> cases{
      {{0, 1, {1}}, kNmtLength},
      {{0, 2, {3, 1}}, kNmtUnknown},
      {{0x601, 4, {0x40}}, kSdoFrameLength},
      {{0x605, 8, {0x40}}, kNoSuchNode},
      {{0x701, 1, {5}}, kDuplicateNodeId},
      {{0x601, 8, {0x40}, false, false, 50}, kBitrateUnsupported}};
  for (const auto& [frame, finding] : cases) {
    Bench bench;
    bench.send(frame);
    EXPECT_THAT(bench.take(0x581), IsEmpty());
    EXPECT_TRUE(bench.saw(finding)) << frame.id;
  }
}

TEST(FestoAddress, TheM3AddsItsDipSwitchesAtReset) {
  for (const auto& [base, id] : {std::pair{0, 27}, {120, 127}}) {
    sim::TwinSpec spec = festo();
    spec.address = static_cast<std::uint8_t>(base);
    Bench bench(spec);
    for (const char* dip : {"dip1", "dip2", "dip4", "dip5"}) bench.set_input(dip, true);
    bench.run(5ms);
    EXPECT_EQ(bench.node_id(), std::max(base, 1));
    bench.nmt(0x81);
    EXPECT_EQ(bench.node_id(), id);
    EXPECT_EQ(bench.read(at(0x1800, 1)), 0xC000'0180L + id);
  }
}

TEST(FestoAddress, TheM0StartsCanAsDin8Rises) {
  sim::TwinSpec spec = festo();
  spec.address = 0;
  spec.overrides = {{at(0xF000, 1), 0}};
  Bench bench(spec);
  EXPECT_THAT(bench.sdo({0x40, 0, 0x10}), IsEmpty());
  EXPECT_TRUE(bench.saw(kFestoCanSwitchedOff));
  for (const char* input : {"din0", "din1", "din3", "din8"}) bench.set_input(input, true);
  bench.run(1ms);
  EXPECT_THAT(bench.take_data(0x700 + 11), ElementsAre(Data{0}));
}

TEST(FestoAddress, OthersInControlRefuseWritesOrSilenceCan) {
  Bench bench;
  bench.set_input("other_bus_control", true);
  EXPECT_EQ(bench.try_write(at(0x6040), 6), 0x0800'0023U);
  bench.set_input("local_control", true);
  EXPECT_EQ(bench.try_write(at(0x6040), 6), 0x0800'0021U);
  bench.set_input("tool_control", true);
  bench.run(1ms);
  EXPECT_THAT(bench.sdo({0x40, 0, 0x10}), IsEmpty());

  sim::TwinSpec spec = festo();
  spec.overrides = {{at(0xF000, 3), 1}};
  EXPECT_THAT(Bench(spec).sdo({0x40, 0, 0x10}), IsEmpty());
}

TEST(FestoStore, ResetWaitsForTheSaveAndLoadsIt) {
  Bench bench;
  bench.write(at(0x6081), 123);
  EXPECT_EQ(bench.sdo({0x23, 0x10, 0x10, 1, 0x73, 0x61, 0x76, 0x65}).at(0), 0x60);
  EXPECT_EQ(bench.read(at(0x1010, 1)), 1);
  bench.write(at(0x6081), 456);
  bench.take(0x701);
  bench.nmt(0x81);
  EXPECT_THAT(bench.take(0x701), IsEmpty());
  bench.run(100ms);
  EXPECT_THAT(bench.take_data(0x701), ElementsAre(Data{0}));
  EXPECT_EQ(bench.read(at(0x6081)), 123);

  bench.write(at(0x6510, 0xF0), 0x10);
  EXPECT_THAT(bench.sdo({0x23, 0x10, 0x10, 1, 0x73, 0x61, 0x76, 0x65}), IsEmpty());
  bench.run(100ms);
  EXPECT_THAT(bench.take(0x581), SizeIs(1));
}

TEST(FestoStore, RestoreActsAtOnceSparesTheMotorAndNeedsThePowerOff) {
  Bench bench;
  for (const Address address : {at(0x6081), at(0x604D), at(0x6410, 0x11), at(0x6510, 0xC0)}) bench.write(address, 6);
  bench.enable(3);
  EXPECT_EQ(bench.try_write(at(0x1011, 1), 0x6461'6F6C), kWrongStateAbort);
  EXPECT_EQ(bench.try_write(at(0x6510, 0x30), 1), kWrongStateAbort);
  bench.control(0);
  EXPECT_EQ(bench.sdo({0x23, 0x11, 0x10, 1, 0x6C, 0x6F, 0x61, 0x64}).at(0), 0x60);
  EXPECT_EQ(bench.read(at(0x6081)), 1000);
  EXPECT_EQ(bench.read(at(0x6510, 0xC0)), 0);
  EXPECT_EQ(bench.read(at(0x604D)), 6);
  EXPECT_EQ(bench.read(at(0x6410, 0x11)), 6);
}

}  // namespace
}  // namespace drivetwin::test
