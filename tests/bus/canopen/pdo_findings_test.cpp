// What a master is told about PDOs.

#include "bus/canopen/findings.hpp"
#include "support/bench.hpp"
#include "support/profibus_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// A Festo CMMP-AS at node 1. Its PDOs are disabled from the factory, and the second RPDO maps 3 bytes.
struct PdoFindings : testing::Test, Bench {};

TEST_F(PdoFindings, AWriteToALockedPdoNamesWhatLocksIt) {
  write(at(0x1801, 1), 0x281);
  EXPECT_EQ(try_write(at(0x1A01), 0), 0x0800'0022U);
  EXPECT_THAT(findings(), Told(finding::kPdoChangeWhileEnabled, at(0x1A01), at(0x1801, 1)));
  nmt(0x01);
  EXPECT_EQ(try_write(at(0x1400, 2), 1), 0x0800'0022U);
  EXPECT_THAT(findings(), Told(finding::kPdoChangeInOperational, at(0x1400, 2)));
}

TEST_F(PdoFindings, ANewIdentifierIsAnsweredWithTheWriteThatMustComeFirst) {
  EXPECT_EQ(try_write(at(0x1400, 1), 0x222), 0x0609'0030U);
  EXPECT_THAT(findings(), Told(finding::kCobIdChange, at(0x1400, 1), 0x222, 0x8000'0222));
  write({{at(0x1400, 1), 0x8000'0222}, {at(0x1400, 1), 0x222}});
}

TEST_F(PdoFindings, AReservedIdentifierOrTypeIsGivenAsItWasSent) {
  EXPECT_EQ(try_write(at(0x1801, 1), 0x701), 0x0609'0030U);
  EXPECT_THAT(findings(), Told(finding::kCobIdRestricted, at(0x1801, 1), 0x701));
  EXPECT_EQ(try_write(at(0x1801, 2), 241), 0x0609'0030U);
  EXPECT_THAT(findings(), Told(finding::kTransmissionType, at(0x1801, 2), 241));
}

TEST_F(PdoFindings, AFrameForADisabledRpdoIsAnsweredWithTheWriteThatEnablesIt) {
  nmt(0x01);
  EXPECT_THAT(findings(), Told(finding::kNoPdoEnabled));
  send(0x301, {0x06, 0x00, 1});
  EXPECT_THAT(findings(), Told(finding::kRpdoDisabled, 0x301, at(0x1401, 1), 0x4000'0301));

  nmt(0x80);
  write(at(0x1401, 1), 0x4000'0301);
  nmt(0x01);
  send(0x301, {0x06, 0x00, 1});
  EXPECT_EQ(read(at(0x6040)), 0x06);
}

TEST_F(PdoFindings, AFrameForAnEmptyRpdoNamesItsMapping) {
  write({{at(0x1601), 0}, {at(0x1401, 1), 0x301}});
  nmt(0x01);
  send(0x301, {0x06, 0x00, 1});
  EXPECT_THAT(findings(), Told(finding::kRpdoUnmapped, 0x301, at(0x1601)));
}

TEST_F(PdoFindings, AFrameOfAnotherLengthGivesBothLengths) {
  write(at(0x1401, 1), 0x301);
  nmt(0x01);
  send(0x301, {0x06, 0x00, 1, 0, 0, 0, 0, 0});
  EXPECT_THAT(findings(), Told(finding::kRpdoTooLong, 0x301, 8, 3));
  send(0x301, {0x06, 0x00});
  EXPECT_THAT(findings(), Told(finding::kRpdoTooShort, 0x301, 2, 3));
}

TEST_F(PdoFindings, AMissingSyncIsToldWithTheTimeThatWasWaited) {
  write({{at(0x1800, 2), 1}, {at(0x1800, 1), 0x181}});
  nmt(0x01);
  const Duration waited = run_until([&] { return !findings().empty(); });
  EXPECT_THAT(findings(), Told(finding::kNoSync, waited));
}

/// An INVT GD350 at node 3. Its first PDOs carry requests of 6 bytes, and responses with an inhibit time of 500 ms.
struct PdoChannelFindings : testing::Test, Bench {
  PdoChannelFindings() : Bench(on_can()) { nmt(0x01); }

  static sim::TwinSpec on_can() {
    sim::TwinSpec spec = on_profibus("invt-gd350");
    spec.fieldbus = Bus::kCanopen;
    return spec;
  }
  void request_a_parameter() { send(0x203, {1, 0, 10, 0, 0, 0}); }
};

TEST_F(PdoChannelFindings, APaddedRequestGivesBothLengths) {
  send(0x203, {1, 0, 10, 0, 0, 0, 0, 0});
  EXPECT_THAT(take(0x183), testing::IsEmpty());
  EXPECT_THAT(findings(), Told(finding::kRequestTooLong, 0x203, 8, 6));
}

TEST_F(PdoChannelFindings, AResponseThatWaitsNamesTheInhibitTime) {
  request_a_parameter();
  run(100ms);
  request_a_parameter();
  EXPECT_THAT(findings(), Told(finding::kResponseInhibited, 0x183, 500ms, at(0x1800, 3)));
}

TEST_F(PdoChannelFindings, AResponseThatIsDroppedGivesTheNumberThatStillCome) {
  request_a_parameter();
  EXPECT_THAT(take(0x183), testing::SizeIs(1));
  for (int i = 0; i < 17; ++i) request_a_parameter();
  EXPECT_THAT(findings(), Told(finding::kResponseLost, 0x183, 16));
  run(10s);
  EXPECT_THAT(take(0x183), testing::SizeIs(16));
}

}  // namespace
}  // namespace drivetwin::test
