#include "app/why.hpp"

#include <algorithm>

#include "app/finding_text.hpp"
#include "app/suspects.hpp"
#include "drives/findings.hpp"
#include "drives/models.hpp"
#include "motion/findings.hpp"
#include "sim/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/standard_servo.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

using testing::HasSubstr;

std::string why(const TwinBench& bench) { return app::WhySnapshot(bench.twin(), 0, {}).summary(); }
std::vector<Finding> cause(const TwinBench& bench) { return {bench.twin().why(0).obstacle.value_or(Obstacle{}).cause}; }

TEST(Why, FollowsADriveFromPowerUpIntoMotion) {
  Bench bench;
  EXPECT_THAT(why(bench), HasSubstr("Not moving: Controlword 0x0000 (0x6040) lacks bit 0, bit 1, bit 2 and bit 3"));
  bench.enable(3);
  EXPECT_THAT(why(bench), HasSubstr("0x60FF (target_velocity) is 0, which asks for no motion."));
  bench.write({{at(0x6072), 0}, {at(0x60FF), 600}});
  bench.run(1ms);
  EXPECT_EQ(why(bench), "Not moving: 0x6072 (max_torque) is 0, which holds the axis.");
  bench.write(at(0x6072), 1000);
  bench.run(1s);
  EXPECT_EQ(why(bench), "Moving as asked.");
}

TEST(Why, TheLinkComesBeforeTheDrivesOwnStages) {
  EthercatBench bench;
  EXPECT_THAT(cause(bench), Told(finding::kNoProcessData));
  bench.twin().set_cable({.connected = false});
  EXPECT_THAT(cause(bench), Told(finding::kCablePulled));
}

TEST(Why, AFaultComesFirstAndNamesTheInputBehindIt) {
  Bench bench;
  bench.set_input("encoder_plugged", false);
  bench.run(100ms);
  const auto alarms = bench.twin().model().alarms;
  EXPECT_THAT(cause(bench),
              Told(finding::kFaultStands, std::ranges::find(alarms, "08-0", &Alarm::code) - alarms.begin()));
  EXPECT_EQ(why(bench),
            "Not moving: The fault 08-0 (Resolver fault) stands. Note that the input encoder_plugged is false.");
}

TEST(Why, AskingChangesNothing) {
  const auto end_of_move = [](bool asks) {
    Bench bench;
    bench.enable(1);
    bench.move_to(3 * kRev);
    for (int i = 0; i < 100; ++i, bench.run(1ms)) {
      if (asks) why(bench);
    }
    return bench.shaft_rev();
  };
  EXPECT_EQ(end_of_move(true), end_of_move(false));
}

TEST(Causes, NameOnlyWhatTheirFamilyHas) {
  for (const Model* model : models()) {
    const auto in_family = [&](auto has) {
      return std::ranges::any_of(models(), [&](const Model* one) { return one->vendor == model->vendor && has(*one); });
    };
    for (const Cause& row : model->causes) {
      for (const Symptom& symptom : row.symptoms) {
        const auto has = [&](const Model& one) {
          return std::ranges::count(one.alarms, symptom.alarm, &Alarm::code) > 0;
        };
        EXPECT_TRUE(symptom.alarm.empty() || in_family(has)) << model->name << ' ' << symptom.alarm;
      }
      for (const Suspect& suspect : row.suspects) {
        const auto has = [&](const Model& one) {
          return suspect.parameter != 0
                     ? table::find(one.parameters, suspect.parameter) != nullptr
                     : std::ranges::count(one.digital_inputs, suspect.input, &DigitalInput::name) > 0;
        };
        EXPECT_TRUE((suspect.parameter == 0 && suspect.input.empty()) || in_family(has))
            << model->name << ' ' << suspect.input << ' ' << suspect.parameter;
      }
    }
  }
}

}  // namespace
}  // namespace drivetwin::test
