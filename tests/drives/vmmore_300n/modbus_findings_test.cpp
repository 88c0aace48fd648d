#include "drives/vmmore_300n/findings.hpp"
#include "drives/vmmore_300n/objects.hpp"
#include "support/modbus_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

TEST(VmmoreModbus, HalfOfALongValueIsToldWithTheWholeThatResults) {
  ModbusBench drive;
  drive.put({{818, 0x0001'0002}});
  drive.write(819, {7});
  EXPECT_THAT(drive.findings(), Told(finding::kModbusHalfValue, vmmore::pn(818), 0x0007'0002));
}

TEST(VmmoreModbus, WithoutAStationItIsSilentAndSaysWhy) {
  ModbusBench drive;
  drive.put({{13, 0}});
  drive.run(10ms);
  drive.twin().power_up();
  EXPECT_THAT(drive.ask({3, 0, 0, 0, 1}), testing::IsEmpty());
  EXPECT_THAT(drive.findings(), Told(finding::kVmmoreNoStation));
}

}  // namespace
}  // namespace drivetwin::test
