#include "bus/modbus/findings.hpp"
#include "drives/vmmore_300n/findings.hpp"
#include "drives/vmmore_300n/parameters.hpp"
#include "plc_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

TEST(PlcWiring, AGroupOfBitsNamesEachPinThatTheServoOwns) {
  const PlcBench bench("LD M8000|MOV K1X4 D0|MOV D0 K1Y0", {{738, 1}, {748, 0}});
  for (const std::uint32_t number : {739U, 740U, 741U, 748U})
    EXPECT_THAT(bench.findings(), Told(finding::kPlcPinNotOwned, vmmore::pn(number)));
  EXPECT_EQ(bench.count(finding::kPlcPinNotOwned.id), 4U);
}

TEST(PlcWiring, ARequestThroughTheGatewayIsToldThatTheProgramHasThePort) {
  PlcBench bench(".modbus 0 station=2 function=3 address=0 count=1 data=D0|LD M0|MODBUS K0 K1");
  bench.framing = modbus::Framing::kTcp;
  EXPECT_THAT(bench.ask({3, 0, 0, 0, 1}), testing::ElementsAre(0x83, 11));
  EXPECT_THAT(bench.findings(), Told(finding::kModbusPortTaken, 1));
  EXPECT_FALSE(bench.saw(FindingId::kModbusNoStation));
}

TEST(PlcWiring, ARequestOnTheLineIsToldSoButAnAnswerToTheProgramIsNot) {
  const Data request_or_echo{1, 6, 0, 0, 0, 0, 0x89, 0xCA};
  PlcBench idle(".modbus 0 station=1 function=6 address=0 count=1 data=D0|LD M0|MODBUS K0 K1");
  idle.rig().line(0).pass_to_programs(request_or_echo);
  EXPECT_THAT(idle.findings(), Told(finding::kModbusPortTaken, 1));

  PlcBench asking(".modbus 0 station=1 function=6 address=0 count=1 data=D0|LD M8000|MODBUS K0 K1");
  asking.rig().line(0).pass_to_programs(request_or_echo);
  EXPECT_THAT(asking.findings(), testing::IsEmpty());
}

}  // namespace
}  // namespace drivetwin::test
