#include "app/finding_catalog.hpp"
#include "app/finding_text.hpp"
#include "app/names.hpp"
#include "bus/ethercat/findings.hpp"
#include "core/findings.hpp"
#include "drives/findings.hpp"
#include "drives/invt_gd350/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "support/described.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test::described {
namespace {

using testing::HasSubstr;

TEST(GapFindings, SayNotSimulatedAndNeverFailARun) {
  constexpr auto kNamedOtherwise =
      std::to_array<std::string_view>({"parameter.only-stored", "vmmore.no-cam", "pn.ip-fragment", "dp.user-data"});
  for (const Wording& wording : app::finding_catalog()) {
    if (!wording.id.ends_with("not-simulated") && std::ranges::count(kNamedOtherwise, wording.id) == 0) continue;
    EXPECT_EQ(wording.severity, Severity::kInfo) << wording.id;
    EXPECT_THAT(std::string(wording.what), HasSubstr("not simulated")) << wording.id;
  }
}

TEST(GapFindings, SpellTheParameterOrTheAddressAsTheUserKnowsIt) {
  const Model& invt = app::find_model("invt-gd350");
  EXPECT_THAT(app::explain(invt, Finding(finding::kNotSimulated, at(28, 1))), HasSubstr("P28.01 is not simulated"));
  EXPECT_THAT(app::explain(invt, Finding(finding::kInvtNoCode, 2000)),
              testing::AllOf(HasSubstr("address 2000 (0x07D0)"), HasSubstr("hexadecimal")));
  EXPECT_THAT([&] { app::find_parameter(invt, "P28.01"); },
              testing::ThrowsMessage<host::Error>(HasSubstr("not simulated")));
}

/// A device with one word of inputs.
struct GapSlave : File, EthercatBench {
  explicit GapSlave(std::string_view protocols, std::string_view more = "")
      : File(fmt::format(R"(<EtherCATInfo><Vendor><Id>171</Id></Vendor><Descriptions><Devices><Device>
<Type ProductCode="1">T</Type>
<Sm StartAddress="#x1000" DefaultSize="128" ControlByte="#x26">MBoxOut</Sm>
<Sm StartAddress="#x1080" DefaultSize="128" ControlByte="#x22">MBoxIn</Sm>
<Sm StartAddress="#x1100" ControlByte="#x64">Outputs</Sm><Sm StartAddress="#x1400" ControlByte="#x20">Inputs</Sm>
<TxPdo Sm="3"><Index>#x1A00</Index><Entry><Index>#x2000</Index><BitLen>16</BitLen></Entry></TxPdo>
<Mailbox><CoE/>{}</Mailbox>{}</Device></Devices></Descriptions></EtherCATInfo>)",
                         protocols, more)),
        EthercatBench(spec()) {}
};

TEST(FileGaps, OnlyADictionarySaysThatAnObjectDoesNotExist) {
  GapSlave without("");
  without.to_pre_op();
  EXPECT_EQ(without.try_read(at(0x3001)), 0x0602'0000U);
  EXPECT_THAT(without.findings(), Told(finding::kNotSimulated, at(0x3001)));
  EXPECT_EQ(without.try_read(at(0x2000, 9)), 0x0609'0011U);
  EXPECT_THAT(without.findings(), Told(finding::kNotSimulated, at(0x2000, 9)));

  GapSlave with("", R"(<Profile><Dictionary><Objects><Object><Index>#x2000</Index><Type>UINT</Type>
<BitSize>16</BitSize></Object></Objects></Dictionary></Profile>)");
  with.to_pre_op();
  with.try_read(at(0x3001));
  EXPECT_THAT(with.findings(), Told(finding::kNoObject, at(0x3001)));
}

TEST(FileGaps, AMailboxProtocolIsNotSimulatedIfTheFileDeclaresIt) {
  GapSlave bench("<EoE/>");
  bench.to_pre_op();
  for (const int protocol : {2, 4}) {
    bench.poke(0x1000, EthercatBench::mail(Data(10), static_cast<std::uint8_t>(protocol)));
    EXPECT_EQ(bench.take_mail().at(8), 2);
  }
  EXPECT_THAT(bench.findings(), Told(finding::kMailboxNotSimulated, 2));
  EXPECT_THAT(bench.findings(), Told(finding::kMailboxProtocol, 4));
}

TEST(FileGaps, BootIsNotSimulatedIfTheFileHasItsMailboxes) {
  constexpr std::string_view kEeprom = "<Eeprom><BootStrap>0010800080108000</BootStrap></Eeprom>";
  GapSlave bench("<FoE/>", kEeprom);
  bench.request(3);
  EXPECT_EQ(bench.al_code(), 0x13U);
  EXPECT_THAT(bench.findings(), Told(finding::kBootstrapNotSimulated));

  GapSlave from_pre_op("<FoE/>", kEeprom);
  from_pre_op.to_pre_op();
  from_pre_op.request(3);
  EXPECT_THAT(from_pre_op.findings(), Told(finding::kBootstrapNeedsInit));

  GapSlave without("");
  without.request(3);
  EXPECT_THAT(without.findings(), Told(finding::kNoBootstrap));
}

TEST(FileGaps, AModeIsNotSimulatedIfTheFileDeclaresIt) {
  Node bench(servo() + variable("6502", kU32, "0x00010401", "ro"));
  bench.write({{at(0x6060), 1}, {at(0x6060), 11}, {at(0x6060), -3}, {at(0x6060), 3}});
  EXPECT_THAT(bench.findings(), Told(finding::kModeNotSimulated, 11, 1, 1));
  EXPECT_THAT(bench.findings(), Told(finding::kModeNotSimulated, -3, 1, 1));
  EXPECT_THAT(bench.findings(), Told(finding::kModeNotSupported, 3, 1, 1));
}

TEST(FileGaps, TheVendorsHomingMethodsAreNotSimulated) {
  const auto findings_of = [](std::int64_t method) {
    Node bench(servo() + variable("6502", kU32, "0x21", "ro") + variable("6098", kI8));
    bench.write(at(0x6098), method);
    bench.enable(6);
    bench.control(0x1F);
    bench.run(10ms);
    return bench.findings();
  };
  EXPECT_THAT(findings_of(-1), Told(finding::kHomingNotSimulated, -1));
  EXPECT_THAT(findings_of(15), Told(finding::kHomingNoMethod, 15, 0s, 0.0));
}

}  // namespace
}  // namespace drivetwin::test::described
