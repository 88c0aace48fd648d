#include "bus/canopen/findings.hpp"
#include "sim/findings.hpp"
#include "support/bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

TEST(RigFindings, ARequestToAnAbsentNodeIsAnsweredWithOneThatIsThere) {
  sim::TwinSpec spec = festo();
  spec.address = 4;
  Bench bench(spec);
  bench.send(0x609, {0x40, 0x00, 0x10, 0, 0, 0, 0, 0});
  EXPECT_THAT(bench.findings(), Told(finding::kNoSuchNode, 9, 4));
}

TEST(RigFindings, DrivesThatTakeEachOthersPdoForTheirSyncOverloadTheBus) {
  sim::TwinSpec first = festo();
  sim::TwinSpec second = festo();
  first.overrides = {{at(0x1005), 0x182}, {at(0x1800, 2), 1}, {at(0x1800, 1), 0x181}};
  second.overrides = {{at(0x1005), 0x181}, {at(0x1800, 2), 1}, {at(0x1800, 1), 0x182}};
  second.address = 2;
  Bench bench(first);
  ASSERT_FALSE(bench.rig().add(second).power_up().has_value());
  bench.send(0x000, {0x01, 0});
  bench.send(0x182, {});
  EXPECT_THAT(bench.findings(), Told(finding::kBusOverload));
}

}  // namespace
}  // namespace drivetwin::test
