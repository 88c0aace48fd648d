// How many seconds of an axis's life one second of CPU time simulates.

#include <cmath>

#include <benchmark/benchmark.h>

#include "drives/festo_cmmp/model.hpp"
#include "profile/cia402/objects.hpp"
#include "sim/rig.hpp"

namespace drivetwin {
namespace {

void write(const sim::Twin& twin, Address address, std::int64_t value) {
  Dictionary& dictionary = twin.drive().dictionary();
  static_cast<void>(dictionary.write(*dictionary.find(address), value));
  twin.drive().commit();
}

/// Each axis shuttles over 20 revolutions. It is turned round every second, so it never rests and no loop is skipped.
void moving_axes(benchmark::State& state) {
  sim::DeafListener listener;
  sim::Rig rig(listener);
  for (std::int64_t i = 0; i < state.range(0); ++i) {
    sim::TwinSpec spec = sim::TwinSpec::of(festo::kCmmp, "");
    spec.bus = static_cast<std::size_t>(i);
    sim::Twin& twin = rig.add(spec);
    twin.power_up();
    write(twin, cia402::kModesOfOperation, cia402::kProfilePosition);
    write(twin, cia402::kControlword, 0x06);
  }

  std::int64_t direction = 1;
  for ([[maybe_unused]] auto second : state) {
    for (const auto& twin : rig.twins()) {
      write(*twin, cia402::kTargetPosition, (8 + 10 * direction) * 65536);
      write(*twin, cia402::kControlword, 0x0F);
      write(*twin, cia402::kControlword, 0x3F);
    }
    direction = -direction;
    rig.touch();
    rig.advance_to(rig.now() + std::chrono::seconds(1));
    for (const auto& twin : rig.twins()) {
      if (std::abs(twin->plant().feedback().speed_rps) < 10) return state.SkipWithError("an axis is not moving");
    }
  }
  state.counters["axis_s_per_cpu_s"] = {static_cast<double>(state.iterations() * state.range(0)),
                                        benchmark::Counter::kIsRate};
}

/// One inquiry into a moving axis, of which there is one in each `kCalmPeriod`.
void inquiry(benchmark::State& state) {
  sim::DeafListener listener;
  sim::Rig rig(listener);
  sim::Twin& twin = rig.add(sim::TwinSpec::of(festo::kCmmp, ""));
  twin.power_up();
  write(twin, cia402::kModesOfOperation, cia402::kProfilePosition);
  write(twin, cia402::kTargetPosition, std::int64_t{100} * 65536);
  for (const int word : {0x06, 0x0F, 0x1F}) write(twin, cia402::kControlword, word);
  rig.touch();
  rig.advance_to(rig.now() + std::chrono::seconds(1));
  if (!twin.why(0).moving) return state.SkipWithError("the axis is not moving");
  for ([[maybe_unused]] auto once : state) benchmark::DoNotOptimize(twin.why(0));
  state.counters["per_axis_s"] = 1 / to_seconds(sim::StandstillWatch::kCalmPeriod);
}

BENCHMARK(inquiry)->Unit(benchmark::kMicrosecond);
BENCHMARK(moving_axes)->Arg(1)->Arg(32)->Arg(320)->MinTime(2)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace drivetwin
