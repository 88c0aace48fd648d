#include "sim/findings.hpp"
#include "support/standard_servo.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

/// Its first two RPDOs both map the controlword and the mode.
class TwoWriters : public testing::Test, public described::Node {
 protected:
  TwoWriters() : Node(described::standard_servo_eds()) { nmt(0x01); }

  void cycles(int count, const Data& first, const Data& second = {}) {
    for (int i = 0; i < count; ++i, run(10ms)) {
      send(0x201, first);
      if (!second.empty()) send(0x301, second);
    }
  }
};

TEST_F(TwoWriters, AnSdoThatTheNextPdoUndoesIsExplainedAsThat) {
  cycles(3, {0, 0, 3});
  for (const int word : {6, 7, 15}) {
    control(word);
    cycles(3, {0, 0, 3});
  }
  EXPECT_THAT(findings(), Told(finding::kWriteUndone, at(0x6040), 6, 0));
  EXPECT_FALSE(saw(FindingId::kShutdownFirst));
  EXPECT_EQ(twin().why(0).obstacle.value_or(Obstacle{}).stage, Stage::kMapping);
}

TEST_F(TwoWriters, TheSameValueBothWaysIsNoConflict) {
  cycles(3, {6, 0, 3});
  write(at(0x6060), 3);
  cycles(30, {6, 0, 3}, {6, 0, 3});
  EXPECT_THAT(findings(), testing::IsEmpty());
}

TEST_F(TwoWriters, TwoPdosWithDifferentValuesAreBothNamed) {
  cycles(30, {6, 0, 3}, {6, 0, 0});
  EXPECT_THAT(findings(), Told(finding::kMappedTwice, at(0x6060), at(0x1600), at(0x1601)));
}

}  // namespace
}  // namespace drivetwin::test
