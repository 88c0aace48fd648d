#include "drives/ct_unidrive/unidrive_bench.hpp"
#include "drives/yaskawa_sgdv/sgdv_bench.hpp"
#include "support/complaints.hpp"
#include "support/ethercat_bench.hpp"
#include "support/standard_servo.hpp"

namespace drivetwin::test {
namespace {

using testing::HasSubstr;

TEST(ACorrectMaster, MayWriteItsNextTargetBeforeBitFourFalls) {
  Bench bench;
  bench.enable(1);
  bench.write({{at(0x607A), kRev}, {at(0x6040), 0x1F}, {at(0x607A), 2 * kRev}, {at(0x6040), 0x0F}, {at(0x6040), 0x1F}});
  bench.run(5s);
  EXPECT_NEAR(bench.shaft_rev(), 2, 0.01);
  EXPECT_EQ(complaints(bench), "");
  bench.write(at(0x607A), 3 * kRev);
  bench.run(3s);
  EXPECT_THAT(complaints(bench), HasSubstr(" warning motion.target-without-edge"));
}

TEST(ACorrectMaster, MaySendPdosWhileItStillConfigures) {
  described::Node node(described::standard_servo_eds());
  for (int i = 0; i < 300; ++i, node.run(10ms)) node.send(0x201, {0, 0, 0});
  EXPECT_THAT(complaints(node), HasSubstr(" warning pdo.not-operational"));
  node.nmt(0x01);
  EXPECT_EQ(complaints(node), "");
}

TEST(ACorrectMaster, MayTryToClearAFixedPdo) {
  EthercatBench bench;
  bench.to_pre_op();
  EXPECT_NE(bench.try_write(at(0x1701), 0), 0U);
  EXPECT_NE(complaints(bench), "");
  bench.to_op();
  EXPECT_EQ(complaints(bench), "");
}

TEST(ACorrectMaster, MayTakeItsTimeBetweenTheStepsOfEnabling) {
  Bench bench;
  bench.write({{at(0x6060), 3}, {at(0x60FF), 600}});
  for (const int word : {6, 7, 15}) {
    bench.control(word);
    bench.run(3s);
  }
  EXPECT_NEAR(bench.shaft_rpm(), 600, 1);
  EXPECT_EQ(complaints(bench), "");
}

TEST(ACorrectMaster, MayStopInEachWayAndLeaveItsTargetStanding) {
  for (const int word : {0x010F, 0x0007, 0x0002}) {
    Bench bench;
    bench.enable(3);
    bench.write(at(0x60FF), 600);
    bench.run(1s);
    bench.control(word);
    bench.run(5s);
    EXPECT_EQ(complaints(bench), "") << word;
  }
}

TEST(ACorrectMaster, MayBrakeAtTheCurrentLimitWithOff3) {
  UnidriveBench drive({{1505, 0}, {1534, 1}, {1538, 3}});
  drive.outputs = {0x047E, 0x4000};
  drive.poll(50ms);
  drive.outputs[0] = 0x047F;
  drive.poll(4s);
  drive.outputs[0] = 0x047B;
  drive.poll(8s);
  EXPECT_NEAR(drive.shaft_rpm(), 0, 5);
  EXPECT_EQ(complaints(drive), "");
}

TEST(ACorrectMaster, MaySwitchOffInMotionOnProfinet) {
  sgdv::Drive drive;
  drive.turn(600);
  drive.command(0x047E, 5s);
  EXPECT_EQ(complaints(drive), "");
}

}  // namespace
}  // namespace drivetwin::test
