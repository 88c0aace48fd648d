#include "motion/homing.hpp"

#include <array>
#include <utility>

#include <gtest/gtest.h>

#include "motion/test_axis.hpp"

namespace drivetwin::test {
namespace {

using HomingResult = motion::HomingRun::Result;

/// Limit switches at -1.5 and 1.5, and an index pulse at 0.25 in each turn. Returns the reference point on the shaft.
double reference_by(int method, double start_rev, std::pair<double, double> home_switch, double rate_rps2 = 1000) {
  sim::PlantConfig world = plain_plant();
  world.mechanics.start_rev = start_rev;
  world.mechanics.negative_limit_rev = -1.5;
  world.mechanics.positive_limit_rev = 1.5;
  world.mechanics.home_from_rev = home_switch.first;
  world.mechanics.home_to_rev = home_switch.second;
  TestAxis machine(world);
  motion::HomingRun run(machine.axis);
  HomingResult result = run.start({.method = motion::HomingMethod::standard(method).value(),
                                   .search_speed_rps = 15,
                                   .creep_speed_rps = 4,
                                   .acceleration_rps2 = rate_rps2,
                                   .timeout = std::chrono::seconds(3)});
  while (result == HomingResult::kRunning) {
    const motion::Sensors& sensors = machine.plant.sensors();
    result = run.tick({sensors.negative_limit, sensors.positive_limit, sensors.home});
    machine.axis.tick();
  }
  EXPECT_EQ(result, HomingResult::kFound) << "method " << method << " from " << start_rev;
  return run.reference_rev() + start_rev;
}

/// A switch is read once in a tick, in which the axis creeps by this much.
constexpr double kEdgeToleranceRev = 0.0045;

struct StandardHoming {
  int method;
  double edge_rev;
  double index_rev;
  std::pair<double, double> home_switch{-0.5, 0.5};
};

// As in the diagrams of CiA 402: the switch of methods 3 to 6 stays active to one end of the travel.
constexpr auto kStandardHomings = std::to_array<StandardHoming>({
    {1, -1.5, -0.75},
    {2, 1.5, 1.25},
    {3, -0.5, -0.75, {-0.5, 9}},
    {4, -0.5, 0.25, {-0.5, 9}},
    {5, 0.5, 1.25, {-9, 0.5}},
    {6, 0.5, 0.25, {-9, 0.5}},
    {7, -0.5, -0.75},
    {8, -0.5, 0.25},
    {9, 0.5, 0.25},
    {10, 0.5, 1.25},
    {11, 0.5, 1.25},
    {12, 0.5, 0.25},
    {13, -0.5, 0.25},
    {14, -0.5, -0.75},
});

TEST(HomingRun, StandardMethodsEndOnTheirEdgeOrIndexPulseFromAnywhere) {
  for (const StandardHoming& row : kStandardHomings) {
    for (const double start : {-1.6, -1.0, 0.0, 1.0, 1.6}) {
      SCOPED_TRACE(testing::Message() << "method " << row.method << " from " << start);
      EXPECT_NEAR(reference_by(row.method, start, row.home_switch), row.index_rev, 1e-4);
      EXPECT_NEAR(reference_by(row.method + 16, start, row.home_switch), row.edge_rev, kEdgeToleranceRev);
    }
  }
}

TEST(HomingRun, ASwitchThatIsOverrunWhileBrakingStillGivesItsEdgeAtCreepSpeed) {
  for (int method = 23; method <= 30; ++method) {
    const double edge = method <= 24 || method >= 29 ? -0.05 : 0.05;
    for (const double start : {-1.0, -0.995, -0.99, 0.99, 0.995, 1.0}) {
      EXPECT_NEAR(reference_by(method, start, {-0.05, 0.05}, 250), edge, kEdgeToleranceRev) << method << ' ' << start;
    }
  }
}

TEST(HomingRun, MethodsWithoutASwitchTakeTheNextIndexPulseOrThePlaceItself) {
  for (const auto& [method, reference] : {std::pair{33, -0.75}, {34, 0.25}, {35, 0.125}, {37, 0.125}}) {
    EXPECT_NEAR(reference_by(method, 0.125, {-0.5, 0.5}), reference, 1e-4) << method;
  }
}

TEST(HomingRun, ReservedNumbersAreNoMethods) {
  for (const int number : {-1, 0, 15, 16, 31, 32, 36, 38})
    EXPECT_FALSE(motion::HomingMethod::standard(number)) << number;
}

}  // namespace
}  // namespace drivetwin::test
