// What the standard profile does on a file's objects.

#include <bit>

#include "app/finding_text.hpp"
#include "drives/generic/findings.hpp"
#include "drives/generic/settings.hpp"
#include "profile/cia402/findings.hpp"
#include "profile/cia402/words.hpp"
#include "support/described.hpp"
#include "support/told.hpp"

namespace drivetwin::test::described {
namespace {

constexpr std::int64_t kReached = 0x400;

double turns_for(const std::string& objects, std::int64_t target, std::vector<Assignment> overrides = {}) {
  Node node(servo() + objects, std::move(overrides));
  node.enable(1);
  node.move_to(target);
  node.run_until_status(kReached);
  node.run(100ms);
  return node.shaft_rev();
}

double rpm_for(const std::string& objects, std::int64_t target) {
  Node node(servo() + objects);
  node.enable(3);
  node.write(at(0x60FF), target);
  node.run(500ms);
  EXPECT_NEAR(static_cast<double>(node.read(at(0x606C))), static_cast<double>(target), 1);
  return node.shaft_rpm();
}

TEST(DescribedAxis, PositionsFollowTheFactorObjects) {
  const std::string encoder = array("608F", kU32, {"4000", "1"});
  EXPECT_NEAR(turns_for("", 65536), 1, 1e-3);
  EXPECT_NEAR(turns_for(encoder, 8000), 2, 1e-3);
  EXPECT_NEAR(turns_for(encoder + array("6093", kU32, {"10", "1"}), 1200), 3, 1e-3);
  EXPECT_NEAR(turns_for(array("6091", kU32, {"5", "1"}) + array("6092", kU32, {"360", "1"}), 180), 2.5, 1e-3);
  EXPECT_NEAR(turns_for(variable("60A8", kU32, "0xFF410000"), 7200), 2, 1e-3);
  EXPECT_NEAR(turns_for(encoder, 1000, {{generic::kPositionUnitsPerRev, 500}}), 2, 1e-3);
  EXPECT_NEAR(turns_for(variable("607E", kU8, "0x80"), 65536), -1, 1e-3);
}

TEST(DescribedAxis, SpeedsFollowTheirUnit) {
  EXPECT_NEAR(rpm_for("", 655360), 600, 0.1);
  EXPECT_NEAR(rpm_for(variable("607F", kU32, "3000"), 900), 900, 0.1);
  EXPECT_NEAR(rpm_for(variable("60A9", kU32, "0xFFB44700"), 9000), 900, 0.1);
  EXPECT_NEAR(rpm_for(variable("607E", kU8, "0x40"), 655360), -600, 0.1);
}

TEST(DescribedAxis, AFactorThatTheMasterWritesActsAtOnce) {
  Node node(servo() + array("6092", kU32, {"1", "1"}));
  node.write(at(0x6092, 1), 100);
  node.enable(1);
  node.move_to(300);
  node.run_until_status(kReached);
  EXPECT_NEAR(node.shaft_rev(), 3, 0.011);
}

TEST(DescribedAxis, AVelocityMayBeAReal) {
  Node node(servo() + variable("60FF", kReal) + variable("606C", kReal, "", "ro") + variable("607F", kU32, "3000"));
  node.enable(3);
  node.write(at(0x60FF), std::bit_cast<std::uint32_t>(-300.0F));
  node.run(200ms);
  EXPECT_EQ(std::bit_cast<float>(static_cast<std::uint32_t>(node.read(at(0x606C)))), -300.0F);
}

TEST(DescribedAxis, ARateOfZeroInTheFileReadsZeroAndHasAStandIn) {
  Node node(servo());
  node.enable(1);
  node.move_to(20 * kRev);
  node.run(1s);
  EXPECT_NEAR(node.shaft_rpm(), 600, 0.1);
  EXPECT_EQ(node.read(at(0x6081)), 0);
  EXPECT_THAT(node.findings(), Told(finding::kStandIn, at(0x6081), 10 * kRev));
}

TEST(DescribedAxis, AZeroThatTheMasterWritesOverARealDefaultIsRefusedAsAMove) {
  Node node(servo() + variable("6081", kU32, "1000"));
  node.write(at(0x6081), 0);
  node.enable(1);
  node.move_to(kRev);
  node.run(100ms);
  EXPECT_EQ(node.shaft_rev(), 0);
  EXPECT_THAT(node.findings(), Told(finding::kMoveNeedsRate, at(0x6081)));
}

TEST(DescribedAxis, ModesComeFrom6502OrElseFromTheObjects) {
  EXPECT_EQ(Node(servo() + variable("6502", kU32, "", "ro")).read(at(0x6502)), 0x05);
  Node node(servo() + variable("6502", kU32, "1", "ro"));
  node.write({{at(0x6060), 1}, {at(0x6060), 3}});
  EXPECT_EQ(node.read(at(0x6061)), 1);
  EXPECT_THAT(node.findings(), Told(finding::kModeNotSupported, 3, 1, cia402::mode_bit(1)));
}

TEST(DescribedAxis, HaltPausesAMove) {
  Node node(servo());
  node.enable(1);
  node.move_to(10 * kRev);
  node.run(300ms);
  node.control(0x010F);
  node.run_until_status(kReached);
  EXPECT_NEAR(node.shaft_rev(), 3, 0.02);
  node.control(0x000F);
  EXPECT_EQ(node.status() & kReached, 0);
  node.run_until_status(kReached);
  EXPECT_NEAR(node.shaft_rev(), 10, 0.003);
}

TEST(DescribedAxis, ARelativeMoveCountsFromTheLastTarget) {
  Node node(servo());
  node.enable(1);
  node.move_to(5 * kRev);
  node.run(100ms);
  node.move_to(kRev, 0x60);
  node.run_until_status(kReached);
  EXPECT_NEAR(node.shaft_rev(), 6, 0.003);
}

TEST(DescribedAxis, HomesOnItsSwitch) {
  Node node(servo() + variable("6098", kI8, "19"));
  node.enable(6);
  node.control(0x001F);
  node.run_until_status(0x1400);
  EXPECT_NEAR(node.shaft_rev() - static_cast<double>(node.read(at(0x6064))) / kRev, 2, 0.002);
}

TEST(DescribedAxis, AJamEndsInAFollowingError) {
  Node node(servo() + variable("6065", kU32, "65536"));
  node.enable(1);
  node.change([](sim::PlantConfig& plant) { plant.mechanics.jam = true; });
  node.move_to(10 * kRev);
  // 0.1 s to reach 10 rev/s over half a revolution, and 0.05 s for the other half.
  EXPECT_NEAR(to_seconds(node.run_until([&] { return !node.fault().empty(); })), 0.15, 0.003);
  EXPECT_EQ(node.read(at(0x603F)), 0x8611);
  node.run(300ms);
  node.control(0x0080);
  EXPECT_EQ(node.status() & 0x4F, 0x40);
  EXPECT_THAT(node.take_data(0x081), testing::ElementsAre(Data{0x11, 0x86, 1, 0, 0, 0, 0, 0}, Data(8)));
}

TEST(DescribedAxis, EachAxisHasItsOwnMotorAndSaysWhichItIs) {
  Node node(servo() + servo(0x6800) + variable("6881", kU32, "1"));
  node.write({{at(0x6860), 3}, {at(0x6840), 6}, {at(0x6840), 15}, {at(0x68FF), kRev}, {at(0x687A), 5}});
  node.run(1s);
  EXPECT_NEAR(node.twin().plant(1).shaft_rev(), 0.995, 0.002);
  EXPECT_EQ(node.shaft_rev(), 0);
  EXPECT_EQ(node.status() & 0x4F, 0x40);
  EXPECT_THAT(app::explain(node.twin().model(), node.findings().at(0)), testing::StartsWith("Axis 2: 0x687A"));
}

class Inverter : public testing::Test, public Node {
 protected:
  Inverter()
      : Node(variable("6040", kU16) + variable("6041", kU16, "", "ro") + variable("6042", kI16) +
             variable("6043", kI16, "", "ro") + variable("6044", kI16, "", "ro") +
             array("6046", kU32, {"100", "1500"}) + array("6048", kU32, {"1000", "2"}) +
             array("6049", kU32, {"1000", "1"}) + array("604A", kU32, {"5000", "1"}) +
             array("604C", kI32, {"1", "1"})) {
    write({{at(0x6040), 6}, {at(0x6040), 15}, {at(0x6042), 1000}});
  }
};

TEST_F(Inverter, RampsByDeltaSpeedOverDeltaTime) {
  run(1s);
  EXPECT_EQ(read(at(0x6043)), 500);
  EXPECT_EQ(status() & kReached, 0);
  run(1010ms);
  EXPECT_EQ(read(at(0x6044)), 1000);
  EXPECT_EQ(status() & 0xC00, kReached);
  write(at(0x6042), -1000);
  run(2s);
  EXPECT_NEAR(shaft_rpm(), -500, 1);
}

TEST_F(Inverter, TheSizeStaysWithinItsLimits) {
  write(at(0x6042), 2000);
  run(4s);
  EXPECT_NEAR(shaft_rpm(), 1500, 0.1);
  EXPECT_NE(status() & 0x800, 0);
  write(at(0x6042), 10);
  run(2s);
  EXPECT_NEAR(shaft_rpm(), 100, 0.1);
}

TEST_F(Inverter, Bits4To6HoldTheRampOnceTheMasterUsesThem) {
  control(0x007F);
  run(1s);
  control(0x005F);
  run(1s);
  EXPECT_NEAR(shaft_rpm(), 500, 0.1);
  control(0x003F);
  run(250ms);
  EXPECT_EQ(read(at(0x6043)), 250);
  control(0x006F);
  run(50ms);
  EXPECT_NEAR(shaft_rpm(), 0, 1);
  EXPECT_TRUE(saw(FindingId::kRampHeld));
}

TEST_F(Inverter, AQuickStopHasItsOwnRamp) {
  run(3s);
  control(0x0002);
  EXPECT_NEAR(to_seconds(run_until([&] { return (status() & 0x4F) == 0x40; })), 0.2, 0.01);
}

TEST_F(Inverter, TheDimensionFactorMakesRpmOfItsUnit) {
  write({{at(0x604C, 1), 3}, {at(0x6042), 500}});
  run(2s);
  EXPECT_NEAR(shaft_rpm(), 1500, 0.1);
  EXPECT_EQ(read(at(0x6044)), 500);
}

}  // namespace
}  // namespace drivetwin::test::described
