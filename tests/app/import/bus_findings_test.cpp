// The findings that only a drive from a description file can raise.

#include "bus/canopen/findings.hpp"
#include "bus/ethercat/findings.hpp"
#include "core/findings.hpp"
#include "support/described.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test::described {
namespace {

// Each bus writes a text as bytes, so only a commissioning value or the API can give it a number.
TEST(TextFindings, ANumberForATextKeepsATwinFromStarting) {
  constexpr int kVisibleString = 9;
  Node node(variable("2000", kVisibleString, "abc"));
  sim::TwinSpec second = node.spec({{at(0x2000), 5}});
  second.address = 2;
  const std::optional<Rejection> rejection = node.rig().add(second).power_up();
  ASSERT_TRUE(rejection.has_value());
  EXPECT_THAT(std::vector{rejection->why}, Told(finding::kNotANumber, at(0x2000)));
}

/// Its second entry watches node 5, with 100 ms.
struct ConsumerFindings : testing::Test, Node {
  ConsumerFindings() : Node(array("1016", kU32, {"0", "0x00050064"})) {}
};

TEST_F(ConsumerFindings, AHeartbeatThatStopsNamesItsNodeItsTimeAndItsEntry) {
  send(0x705, {0x05});
  run(1s);
  EXPECT_THAT(findings(), Told(finding::kHeartbeatLost, 5, 100ms, at(0x1016, 2)));
}

TEST_F(ConsumerFindings, ASecondEntryForANodeNamesTheOneThatStands) {
  EXPECT_EQ(try_write(at(0x1016, 1), 0x0005'0200), 0x0604'0043U);
  EXPECT_THAT(findings(), Told(finding::kHeartbeatWatchedTwice, 5, at(0x1016, 2)));
}

/// Node 1, which can run at 250 and 500 kbit/s.
struct LssFindings : testing::Test, Node {
  LssFindings()
      : Node("[DeviceInfo]\nLSS_Supported=1\nBaudRate_250=1\nBaudRate_500=1\n" +
             array("1018", kU32, {"1", "2", "3", "4"})) {}

  void lss(Data request) {
    request.resize(8);
    send(0x7E5, request);
  }
  void begin_configuration() { lss({0x04, 1}); }
};

TEST_F(LssFindings, ARequestWithoutPaddingGivesItsLength) {
  send(0x7E5, {0x04, 1});
  EXPECT_THAT(findings(), Told(finding::kLssFrameLength, 2));
}

TEST_F(LssFindings, ARefusedNodeIdOrBitTimingIsGivenAsItWasSent) {
  begin_configuration();
  lss({0x11, 128});
  EXPECT_THAT(findings(), Told(finding::kLssNodeId, 128));
  // CiA 305: entry 4 of table 0 is 125 kbit/s.
  lss({0x13, 0, 4});
  EXPECT_THAT(findings(), Told(finding::kLssBitTiming, 0, 4));
}

TEST_F(LssFindings, ANodeIdThatWaitsForTheResetIsGivenWithTheOneInUse) {
  begin_configuration();
  lss({0x11, 9});
  lss({0x04, 0});
  EXPECT_THAT(findings(), Told(finding::kLssNeedsReset, 9, 1));
}

TEST_F(LssFindings, AFastScanPassesOverANodeThatHasAnId) {
  lss({0x51, 0, 0, 0, 0, 0x80});
  EXPECT_THAT(take(0x7E4), testing::IsEmpty());
  EXPECT_THAT(findings(), Told(finding::kLssScanConfigured, 1));
}

TEST_F(LssFindings, AMasterThatStaysAtTheOldRateIsGivenBoth) {
  begin_configuration();
  // Entry 3 is 250 kbit/s.
  lss({0x13, 0, 3});
  lss({0x15});
  send({.id = 0x601, .size = 8, .data = {0x40, 0x00, 0x10}, .bitrate_kbit = 500});
  EXPECT_THAT(findings(), Told(finding::kBitrateMismatch, 500, 250));
}

/// Two RPDOs that exclude each other, a TPDO, and an object that may be written in PRE-OP alone.
constexpr std::string_view kRestrictedEsi = R"(<EtherCATInfo><Vendor><Id>171</Id></Vendor><Descriptions><Devices>
<Device><Type ProductCode="#x10" RevisionNo="2">T</Type>
<Profile><Dictionary><Objects><Object><Index>#x2000</Index><Type>UINT</Type><BitSize>16</BitSize>
  <Flags><Access WriteRestrictions="PreOP">rw</Access></Flags></Object></Objects></Dictionary></Profile>
<Sm StartAddress="#x1000" DefaultSize="128" ControlByte="#x26">MBoxOut</Sm>
<Sm StartAddress="#x1080" DefaultSize="128" ControlByte="#x22">MBoxIn</Sm>
<Sm StartAddress="#x1100" ControlByte="#x64">Outputs</Sm>
<Sm StartAddress="#x1400" ControlByte="#x20">Inputs</Sm>
<RxPdo Sm="2"><Index>#x1600</Index><Exclude>#x1601</Exclude>
  <Entry><Index>#x7000</Index><SubIndex>0</SubIndex><BitLen>16</BitLen><DataType>UINT</DataType></Entry></RxPdo>
<RxPdo><Index>#x1601</Index>
  <Entry><Index>#x7001</Index><SubIndex>0</SubIndex><BitLen>16</BitLen><DataType>UINT</DataType></Entry></RxPdo>
<TxPdo Sm="3"><Index>#x1A00</Index>
  <Entry><Index>#x6000</Index><SubIndex>0</SubIndex><BitLen>16</BitLen><DataType>UINT</DataType></Entry></TxPdo>
<Mailbox><CoE PdoAssign="true" PdoConfig="true"/></Mailbox>
</Device></Devices></Descriptions></EtherCATInfo>)";

struct EsiFindings : testing::Test, File, EthercatBench {
  EsiFindings() : File(kRestrictedEsi), EthercatBench(spec()) { to_pre_op(); }
};

TEST_F(EsiFindings, AnInputPdoAmongTheOutputsIsNamedWithItsEntry) {
  write({{at(0x1C12), 0}, {at(0x1C12, 2), 0x1A00}});
  EXPECT_EQ(try_write(at(0x1C12), 2), 0x0609'0030U);
  EXPECT_THAT(findings(), Told(finding::kNoSuchPdo, at(0x1C12, 2), 0x1A00));
}

TEST_F(EsiFindings, PdosThatExcludeEachOtherAreBothNamed) {
  write({{at(0x1C12), 0}, {at(0x1C12, 2), 0x1601}});
  EXPECT_EQ(try_write(at(0x1C12), 2), 0x0604'0043U);
  EXPECT_THAT(findings(), Told(finding::kPdosExcluded, 0x1600, 0x1601));
}

TEST_F(EsiFindings, AWriteThatComesTooLateNamesTheState) {
  write(at(0x2000), 1);
  to_safe_op(0ms);
  EXPECT_EQ(try_write(at(0x2000), 2), 0x0800'0022U);
  EXPECT_THAT(findings(), Told(finding::kNeedsPreOperational, at(0x2000), kSafeOp));
}

}  // namespace
}  // namespace drivetwin::test::described
