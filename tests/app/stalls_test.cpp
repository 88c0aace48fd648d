// A busy machine trips nobody. The stalls are played in virtual time.

#include <cmath>
#include <functional>

#include "app/esi.hpp"
#include "drives/vmmore_300n/model.hpp"
#include "support/complaints.hpp"
#include "support/ethercat_bench.hpp"
#include "support/standard_servo.hpp"

namespace drivetwin::test {
namespace {

/// What a master does about the cycles that it has lost.
enum class Habit : std::uint8_t { kSendsThemAtOnce, kSkipsThem, kGoesOnLate };

/// Ramps up to 3000 rpm in cyclic position mode, and is held up for `stall` ten times on the way.
struct Path {
  Duration period;
  std::function<void(double rev)> send;

  double follow(TwinBench& bench, Habit habit, Duration stall) const {
    const auto lost = static_cast<int>(stall / period);
    const auto cycles = static_cast<int>(2500ms / period);
    double rev = 0;
    for (int cycle = 0, to_make_up = 0; cycle < cycles && bench.fault().empty(); ++cycle) {
      const double time_s = cycle * to_seconds(period);
      rev += 50 * std::min(time_s, 1.0) * to_seconds(period);
      if (cycle % (cycles / 10) == cycles / 20) {
        bench.run(stall);
        to_make_up = habit != Habit::kGoesOnLate ? lost : 0;
      }
      if (to_make_up == 0 || habit == Habit::kSendsThemAtOnce) send(rev);
      to_make_up > 0 ? void(--to_make_up) : bench.run(period);
    }
    return rev;
  }
};

void expect_no_alarm(const TwinBench& bench, double rev) {
  EXPECT_EQ(bench.fault(), "");
  EXPECT_NEAR(bench.shaft_rpm(), 3000, 30);
  EXPECT_NEAR(bench.shaft_rev(), rev, 0.6);
  EXPECT_EQ(complaints(bench), "");
}

double follow_on_ethercat(EthercatBench& bench, std::int64_t per_rev, Habit habit) {
  bench.enable(8);
  const auto send = [&](double rev) {
    bench.put(0x607A, std::llround(rev * static_cast<double>(per_rev)));
    bench.exchange();
  };
  return Path{1ms, send}.follow(bench, habit, 25ms);
}

/// A drive from a file on CAN, with a SYNC every 10 ms.
struct OnCan : described::Node {
  OnCan() : Node(described::standard_servo_eds()) {
    write({{at(0x1402, 1), 0x8000'0401},
           {at(0x1402, 2), 1},
           {at(0x1602), 0},
           {at(0x1602, 1), 0x607A'0020},
           {at(0x1602), 1},
           {at(0x1402, 1), 0x401}});
    nmt(0x01);
    for (int i = 0; i < 10; ++i, run(10ms)) sync();
    enable(8);
  }
  double follow(Habit habit) {
    const auto send_target = [this](double rev) {
      send(0x401, EthercatBench::bytes(static_cast<std::uint64_t>(std::llround(rev * kRev)), 4));
      sync();
    };
    return Path{10ms, send_target}.follow(*this, habit, 40ms);
  }
};

class Stalls : public testing::TestWithParam<Habit> {};

TEST_P(Stalls, DoNotTripAVmmore) {
  EthercatBench bench;
  bench.rig().supervision().on_wall_clock = true;
  expect_no_alarm(bench, follow_on_ethercat(bench, kTurn, GetParam()));
}

TEST_P(Stalls, DoNotTripADriveFromAnEsiFile) {
  const described::File file(app::export_esi(vmmore::kGsd300n));
  EthercatBench bench(file.spec({{at(0x0F00, 1), kTurn}, {at(0x0F00, 2), kTurn}}));
  bench.rig().supervision().on_wall_clock = true;
  expect_no_alarm(bench, follow_on_ethercat(bench, kTurn, GetParam()));
}

TEST_P(Stalls, DoNotTripAFestoOnEthercat) {
  EthercatBench bench(festo_on_ethercat());
  bench.rig().supervision().on_wall_clock = true;
  bench.map(0x1600, {0x6040'0010, 0x607A'0020});
  bench.map(0x1A00, {0x6041'0010, 0x6064'0020});
  bench.write({{at(0x60C2, 2), -3}, {at(0x60C2, 1), 1}});
  expect_no_alarm(bench, follow_on_ethercat(bench, kRev, GetParam()));
}

TEST_P(Stalls, DoNotTripADriveOnCan) {
  OnCan bench;
  bench.rig().supervision().on_wall_clock = true;
  expect_no_alarm(bench, bench.follow(GetParam()));
}

TEST_P(Stalls, TripUnderStrictTiming) {
  OnCan node;
  EthercatBench slave;
  node.rig().supervision() = slave.rig().supervision() = {.strict = true, .on_wall_clock = true};
  node.follow(GetParam());
  EXPECT_EQ(node.fault(), "0x8700");
  follow_on_ethercat(slave, kTurn, GetParam());
  EXPECT_EQ(slave.al_code(), 0x1AU);
}

INSTANTIATE_TEST_SUITE_P(OfAMaster, Stalls,
                         testing::Values(Habit::kSendsThemAtOnce, Habit::kSkipsThem, Habit::kGoesOnLate));

TEST(AStall, MaySlowAMasterDownForSecondsBeforeItCatchesUp) {
  EthercatBench bench;
  bench.rig().supervision().on_wall_clock = true;
  bench.enable(8);
  double rev = 0;
  int cycle = 0;
  for (const Duration period : {1000us, 1200us, 800us, 1000us}) {
    for (int i = 0; i < 3000; ++i, bench.run(period)) {
      rev += 0.05 * std::min(++cycle / 1000.0, 1.0);
      bench.put(0x607A, std::llround(rev * kTurn));
      bench.exchange();
    }
  }
  EXPECT_NEAR(bench.shaft_rpm(), 3000, 30);
  EXPECT_EQ(complaints(bench), "");
}

TEST(AStall, DoesNotExcuseATargetThatIsPlainlyWrong) {
  EthercatBench bench;
  bench.rig().supervision().on_wall_clock = true;
  bench.enable(8);
  bench.stream(5.0 * kTurn, 200ms);
  bench.run(25ms);
  bench.put(0x607A, 50 * kTurn);
  bench.cycle(200ms);
  EXPECT_EQ(bench.fault(), "AL.28");
}

}  // namespace
}  // namespace drivetwin::test
