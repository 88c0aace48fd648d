#include "sim/clock.hpp"

#include <algorithm>

#include "motion/hardware.hpp"

namespace drivetwin::sim {

Duration Clock::wall_at(Time time) const {
  if (time == kNever || mode_ == Mode::kManual) return kNever;
  return anchor_wall_ + std::max(time - anchor_, cycling_ ? kCycleTimeout : Duration{});
}

void Clock::on_cycle(Duration wall, Duration period, std::size_t source) {
  if (mode_ != Mode::kBus || (stands(wall) && source != source_)) return;
  // Starting on a tick gives every run the same phase between the master's cycle and the drive's.
  anchor_ = stands(wall) ? anchor_ + period : motion::tick_after(now(wall));
  anchor_wall_ = wall;
  cycling_ = true;
  source_ = source;
}

void Clock::on_stall(Duration wall, Duration lost) {
  if (cycling_ && stands(wall - lost)) anchor_wall_ = std::min(wall, anchor_wall_ + lost);
}

}  // namespace drivetwin::sim
