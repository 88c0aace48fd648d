#include "motion/homing.hpp"

#include <cmath>
#include <utility>

namespace drivetwin::motion {
namespace {

using Target = HomingMethod::Target;
using AtEnd = HomingMethod::AtEnd;

/// An axis that stands for this long at its current limit has met a hard stop.
constexpr Duration kStallTime = std::chrono::milliseconds(50);
constexpr double kStallSpeedRps = rpm_to_rps(0.1);

/// There is one index pulse in a revolution.
constexpr double kIndexDistanceRev = 1.5;

}  // namespace

HomingRun::Result HomingRun::start(const Config& config) {
  config_ = config;
  elapsed_ = {};
  was_on_target_ = false;
  was_on_other_limit_ = true;
  start_rev_ = axis_.position_rev();

  const HomingMethod& method = config.method;
  if (method.target != Target::kHere) {
    return enter(method.at_end == AtEnd::kBegin ? Phase::kToEnd : Phase::kSearch, method.search);
  }
  if (method.index && config.trust_known_index && axis_.index_count() > 0) {
    const double turns = (start_rev_ - axis_.index_rev()) * method.last;
    reference_rev_ = axis_.index_rev() + (std::floor(turns) + 1) * method.last;
    return Result::kFound;
  }
  return on_edge();
}

HomingRun::Result HomingRun::tick(const Switches& switches) {
  elapsed_ += kTick;
  if (config_.timeout > Duration{} && elapsed_ > config_.timeout) return Result::kTimedOut;
  if (std::abs(travel_rev()) > config_.max_distance_rev) return Result::kTooFar;
  if (switches.negative_limit && switches.positive_limit) return Result::kWrongLimit;

  const bool pushing = axis_.at_current_limit() && sign_of(axis_.loops().state().current_demand_a) == direction_;
  const Result result =
      step(switches, stall_.tick(pushing && std::abs(axis_.speed_rps()) < kStallSpeedRps, kStallTime));
  was_on_target_ = on_target(switches);

  const double speed = phase_ <= Phase::kSearch ? config_.search_speed_rps : config_.creep_speed_rps;
  axis_.follow_speed(approach(axis_.demand().speed_rps, speed * direction_, config_.acceleration_rps2 * kTickS));
  return result;
}

HomingRun::Result HomingRun::step(const Switches& switches, bool blocked) {
  const HomingMethod& method = config_.method;
  if (phase_ <= Phase::kSearch) return search(switches, blocked);
  if (blocked) return Result::kBlocked;
  if (switches.limit(direction_) && method.target != Target::kHardStop) return Result::kWrongLimit;

  // While the axis still brakes, it may cross an edge or an index pulse the wrong way. That does not count.
  const bool active = on_target(switches);
  if (phase_ == Phase::kIndex) return seek_index();
  if (phase_ == Phase::kLeave && under_way() && was_on_target_ && !active) {
    // An edge that was overrun above the creep speed is too coarse to count.
    const bool creeping = std::abs(axis_.demand().speed_rps) <= config_.creep_speed_rps;
    return method.last == method.edge && creeping ? on_edge() : enter(Phase::kReturn, -method.edge);
  }
  if (phase_ == Phase::kReturn && under_way() && !was_on_target_ && active) {
    return method.last == method.edge ? enter(Phase::kLeave, method.edge) : on_edge();
  }
  return Result::kRunning;
}

HomingRun::Result HomingRun::search(const Switches& switches, bool blocked) {
  const HomingMethod& method = config_.method;
  if (method.target == Target::kHardStop) return blocked ? on_edge() : Result::kRunning;
  if (phase_ == Phase::kSearch && on_target(switches)) return enter(Phase::kLeave, method.edge);
  // Running onto the other limit switch means that the two are swapped.
  const bool other_limit = method.target == Target::kLimitSwitch && switches.limit(-direction_);
  if (!std::exchange(was_on_other_limit_, other_limit) && other_limit && under_way()) return Result::kWrongLimit;
  if (!blocked && !switches.limit(direction_)) return Result::kRunning;
  if (method.at_end != AtEnd::kFail && direction_ == method.search) return enter(Phase::kSearch, -direction_);
  return blocked ? Result::kBlocked : Result::kWrongLimit;
}

HomingRun::Result HomingRun::seek_index() {
  if (std::exchange(index_count_, axis_.index_count()) != axis_.index_count() && under_way()) {
    reference_rev_ = axis_.index_rev();
    return Result::kFound;
  }
  const bool too_far = (axis_.position_rev() - reference_rev_) * direction_ > kIndexDistanceRev;
  return too_far ? Result::kNoIndex : Result::kRunning;
}

HomingRun::Result HomingRun::on_edge() {
  reference_rev_ = axis_.position_rev();
  index_count_ = axis_.index_count();
  return config_.method.index ? enter(Phase::kIndex, config_.method.last) : Result::kFound;
}

HomingRun::Result HomingRun::enter(Phase phase, int direction) {
  phase_ = phase;
  direction_ = direction;
  stall_.reset();
  return Result::kRunning;
}

bool HomingRun::on_target(const Switches& switches) const {
  return config_.method.target == Target::kLimitSwitch ? switches.limit(config_.method.search) : switches.home;
}

}  // namespace drivetwin::motion
