// How each motion goes on from tick to tick.

#include <utility>

#include "drives/vmmore_300n/findings.hpp"
#include "drives/vmmore_300n/positioner.hpp"

namespace drivetwin::vmmore {

double Positioner::tick(double lag_rev) {
  const double before_rev = generator_.position_rev();
  follow_levels();
  if (busy()) advance(lag_rev);
  return sign_ * (generator_.position_rev() - before_rev);
}

void Positioner::advance(double lag_rev) {
  const Terminals& terminals = context_.terminals;
  const int direction = generator_.direction();
  const bool at_limit = terminals.switches().limit(sign_ * direction);
  if (stage_ == Stage::kHoming) {
    const motion::Axis& axis = context_.axis;
    const double shaft_rev = generator_.position_rev() - sign_ * lag_rev;
    const DogSearch::Result result =
        search_.tick(at_limit, shaft_rev, shaft_rev + sign_ * (axis.index_rev() - axis.position_rev()));
    if (result == DogSearch::Result::kUnderWay) return generator_.tick();
    // The encoder's position is kept, so the motor has to have arrived.
    constexpr double kArrivedCounts = 2;
    if (result == DogSearch::Result::kAtHome &&
        std::abs(lag_rev) * counts_per_rev_ > std::max(kArrivedCounts, context_.value(417) / 10))
      return;
    if (result == DogSearch::Result::kAtHome) {
      set_home();
      return finish();
    }
  }
  if (at_limit) {
    barred_direction_ = direction;
    return fail(kAtLimit);
  }
  barred_direction_ = 0;

  const bool masked = job_.motion == kMaskedInterrupt &&
                      std::abs(generator_.position_rev() - start_rev_) <= std::abs(to_rev(job_.targets[1]));
  if (terminals.rises(InputSignal::kProbe1) && !masked && !std::exchange(interrupts_[0], true)) on_first_interrupt();
  if (terminals.rises(InputSignal::kProbe2)) {
    interrupts_[1] = true;
    if (stage_ == Stage::kSecondLeg) go_to_end(generator_.position_rev() + to_rev(job_.targets[0]), job_.speeds_rps[1]);
  }
  stage_ == Stage::kGeared ? follow_master() : generator_.tick();
  overflow_ = overflow_ || own_address() != rolled_over(own_address());

  if (!generator_.done()) return;
  if (stage_ == Stage::kFirstLeg && job_.motion == kTwoSpeeds)
    return go_to_end(end_rev_ + to_rev(job_.targets[1]), job_.speeds_rps[1]);
  if (stage_ == Stage::kLastLeg ||
      (stage_ == Stage::kStopping && job_.motion == kInterruptStop && interrupts_[0] && !remainder_))
    return finish();
  if (stage_ == Stage::kStopping) stage_ = Stage::kIdle;
}

void Positioner::go_to_end(double target_rev, double speed_rps) {
  stage_ = Stage::kLastLeg;
  generator_.go(end_rev_ = target_rev, end_speed_rps_ = speed_rps);
}

void Positioner::on_first_interrupt() {
  if (stage_ == Stage::kStopping) return;
  const double here_rev = zero_rev_ + to_rev(own_address());
  switch (job_.motion) {
    case kInterrupt:
    case kMaskedInterrupt: return go_to_end(here_rev + to_rev(job_.targets[0]), job_.speeds_rps[0]);
    case kInterruptTwoSpeeds:
      stage_ = Stage::kSecondLeg;
      return generator_.run(generator_.direction(), job_.speeds_rps[1]);
    case kInterruptStop: return stop();
    case kLengthOrInterrupt: return go_to_end(here_rev + to_rev(job_.targets[1]), job_.speeds_rps[1]);
    case kSynchronous: end_rev_ = here_rev + std::abs(to_rev(job_.targets[2])); return;
    default: return;
  }
}

/// The gear rises from nothing over one stretch of the master's, and falls to nothing over another.
void Positioner::follow_master() {
  const auto pulses = static_cast<double>(pulses_.step());
  if (pulses < 0) {
    context_.findings.report(finding::kVmmoreMasterBackwards);
    return stop();
  }
  const double gear_rev = std::abs(pulses_.rev_per_pulse(counts_per_rev_));
  const auto up = static_cast<double>(context_.dictionary.cell(kGearUpPulses));
  const auto travel_rev = [&](double master) {
    return gear_rev * (master < up ? std::pow(std::max(master, 0.0), 2) / (2 * up) : master - up / 2);
  };
  double step_rev = travel_rev(master_pulses_ + pulses) - travel_rev(master_pulses_);
  master_pulses_ += pulses;
  if (interrupts_[0]) {
    const auto down = static_cast<double>(context_.dictionary.cell(kGearDownPulses));
    const double left_rev = std::max(end_rev_ - generator_.position_rev(), 0.0);
    const double braking_rev = gear_rev * down / 2;
    // How many of the master's pulses are left after this tick.
    const double after = (left_rev > braking_rev ? down + (left_rev - braking_rev) / gear_rev
                                                 : down * std::sqrt(left_rev / braking_rev)) -
                         pulses;
    if (gear_rev == 0 || left_rev == 0 || (after <= 0 && step_rev > 0)) {
      stage_ = Stage::kLastLeg;
      return generator_.place(generator_.position_rev() + (gear_rev != 0 ? left_rev : 0));
    }
    if (after < down) step_rev = std::min(step_rev, left_rev - braking_rev * std::pow(after / down, 2));
  }
  generator_.place(generator_.position_rev() + step_rev, step_rev / motion::kTickS);
}

void Positioner::finish() {
  stage_ = Stage::kIdle;
  done_ = true;
}

}  // namespace drivetwin::vmmore
