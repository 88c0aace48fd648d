#include "drives/yaskawa_sgdv/overtravel.hpp"

#include <cmath>
#include <utility>

#include "motion/findings.hpp"

namespace drivetwin::yaskawa {

bool Overtravel::tick() {
  motion::Axis& axis = context_.axis;
  const motion::Switches& switches = context_.terminals.switches();
  const motion::Switches before = std::exchange(last_switches_, switches);
  const int wanted = modes_.direction();
  const int moving = axis.at_standstill() ? 0 : motion::sign_of(axis.speed_rps());
  // The way back opens once the stop is over, or once a load keeps it from ending.
  const double speed = std::abs(axis.speed_rps());
  const bool stopping = speed < std::exchange(last_speed_rps_, speed) && moving == direction_;
  if (acts() && (!switches.limit(direction_) || (wanted == -direction_ && !stopping))) {
    direction_ = 0;
    modes_.resume();
  }
  const bool runs_in = switches.limit(moving) && (!before.limit(moving) || wanted != -moving);
  if (!acts() && !modes_.watches_limits() && (runs_in || switches.limit(wanted))) {
    direction_ = runs_in ? moving : wanted;
    last_speed_rps_ = motion::kUnlimited;
    context_.findings.add(
        runs_in ? Finding(finding::kLimitSwitchStop, direction_, context_.coordinates.to_machine(axis.position_rev()))
                : Finding(finding::kDirectionBlocked, direction_));
    axis.drop_following_error();
  }
  if (!acts()) return false;
  if (wanted == direction_) modes_.on_overtravel();
  stop();
  return true;
}

void Overtravel::stop() {
  motion::Axis& axis = context_.axis;
  // Torque control always stops as it does at servo off.
  const bool as_servo_off = stop_ == kAsServoOff || modes_.mode() == kTorqueMode;
  const bool has_braked = stop_ == kBrakeAndRelease && (axis.at_standstill() || !axis.powered());
  if (as_servo_off || has_braked) return stage_.tick_released(as_servo_off);
  axis.stop(motion::kUnlimited);
}

}  // namespace drivetwin::yaskawa
