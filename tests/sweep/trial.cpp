#include "trial.hpp"

#include <algorithm>
#include <cmath>

#include "app/finding_text.hpp"
#include "app/suspects.hpp"

namespace drivetwin::test::sweep {

sim::TwinSpec Trial::install(sim::TwinSpec spec) const {
  if (mistake_.parameter) spec.overrides.push_back(*mistake_.parameter);
  if (mistake_.surroundings) mistake_.surroundings(spec.plant);
  return spec;
}

std::int64_t Trial::field(const std::string& name, std::int64_t wanted) {
  if (wanted != 0 && std::ranges::count(fields, name) == 0) fields.push_back(name);
  return name == mistake_.field ? 0 : wanted;
}

void Trial::watch(TwinBench& bench, const std::function<void()>& cycle) {
  const double start_rev = bench.shaft_rev();
  for (const Time end = bench.rig().now() + kWindow; bench.rig().now() < end && travel_rev < enough_rev_;) {
    cycle();
    travel_rev = std::max(travel_rev, std::abs(bench.shaft_rev() - start_rev));
  }
  // Some findings take their time.
  for (const Time end = bench.rig().now() + kWindow; bench.rig().now() < end && travel_rev < enough_rev_;) cycle();
  findings = bench.findings();
  for (const Finding& finding : findings)
    messages.push_back(app::explain(bench.twin().model(), finding) + app::name_suspects(bench.twin(), finding));
}

}  // namespace drivetwin::test::sweep
