#include "motion/trace.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "motion/findings.hpp"

namespace drivetwin::motion {

void trace_limit_switches(Inquiry& inquiry, const Sources& sources, const Switches& switches, int direction) {
  for (const int side : {1, -1}) {
    if (!switches.limit(side) || side == -direction) continue;
    if (const Address source =
            inquiry.scene().at_limit(side) ? 0 : sources.source_of(Knob::kLimitSwitch, side, inquiry)) {
      inquiry.blame(Stage::kTerminals, Effect::kBlocks, finding::kLimitMisread, source, side);
    } else {
      inquiry.note(Stage::kTerminals, direction != 0 ? Effect::kBars : Effect::kRests,
                   Finding(finding::kDirectionBlocked, side));
    }
  }
}

void trace_homing_switches(Inquiry& inquiry, const Sources& sources, const Switches& switches) {
  for (const int side : {1, -1}) {
    if (!switches.limit(side) || inquiry.scene().at_limit(side)) continue;
    if (const Address source = sources.source_of(Knob::kLimitSwitch, side, inquiry))
      inquiry.blame(Stage::kTerminals, Effect::kStrains, finding::kLimitMisread, source, side);
    inquiry.note(Stage::kTerminals, Effect::kStrains, Finding(finding::kLimitSeen, side));
  }
}

void trace_speed_limit(Inquiry& inquiry, Address limit, double wanted_rps, double limit_rps) {
  if (std::abs(wanted_rps) <= limit_rps) return;
  inquiry.note(Stage::kLimits, limit_rps == 0 ? Effect::kBlocks : Effect::kCuts,
               Finding(finding::kSpeedLimited, rps_to_rpm(std::abs(wanted_rps)), rps_to_rpm(limit_rps), limit), limit);
}

void trace_no_setpoint(Inquiry& inquiry, Address source) {
  if (inquiry.value_of(source) != 0)
    return inquiry.blame(Stage::kReference, Effect::kAwaits, finding::kSilentSource, source);
  inquiry.note(Stage::kReference, Effect::kAwaits, Finding(finding::kNoSetpoint, source), source);
}

void trace_crawl(Inquiry& inquiry, const Sources& sources, Address setpoint, double speed_rps) {
  if (std::abs(speed_rps) >= Axis::kStandstillRps) return;
  const Address scale = sources.source_of(Knob::kScale, sign_of(speed_rps), inquiry);
  inquiry.blame(Stage::kReference, Effect::kStrains, finding::kCrawling, scale != 0 ? scale : setpoint,
                rps_to_rpm(std::abs(speed_rps)));
}

void trace_distance(Inquiry& inquiry, const Sources& sources, Address setpoint, double distance_rev) {
  if (std::abs(distance_rev) >= kLeastMoveRev) return;
  const Address scale = sources.source_of(Knob::kScale, sign_of(distance_rev), inquiry);
  inquiry.blame(Stage::kReference, Effect::kRests, finding::kTinyMove, scale != 0 ? scale : setpoint);
}

void trace_ramp(Inquiry& inquiry, Address setpoint, Address ramp, double speed_rps, double wanted_rps,
                double rate_rps2) {
  // Fans take half a minute, and some drives come set up for them.
  const double longest_usual_s = inquiry.least_usual(std::array{ramp}) != 0 ? 5 : 30;
  constexpr double kLongestShownS = 1e9;
  const double gap_rps = std::abs(wanted_rps - speed_rps);
  if (gap_rps <= rate_rps2 * longest_usual_s) return;
  if (rate_rps2 == 0)
    return inquiry.note(Stage::kRamp, Effect::kBlocks, Finding(finding::kRampZero, setpoint, ramp), ramp);
  const Duration time(std::llround(std::min(gap_rps / rate_rps2, kLongestShownS) * 1e9));
  inquiry.blame(Stage::kRamp, Effect::kStrains, finding::kSlowRamp, ramp, time, rps_to_rpm(wanted_rps));
}

void trace_ramps(Inquiry& inquiry, const Sources& sources, Address setpoint, double speed_rps, double wanted_rps,
                 const RampRates& rates) {
  if (speed_rps == wanted_rps) return;
  const bool slowing = speed_rps * (wanted_rps - speed_rps) < 0;
  const int direction = sign_of(slowing ? speed_rps : wanted_rps);
  const double down = direction > 0 ? rates.decelerate_positive : rates.decelerate_negative;
  const double up = direction > 0 ? rates.accelerate_positive : rates.accelerate_negative;
  const Address ramp = sources.source_of(slowing ? Knob::kDeceleration : Knob::kAcceleration, direction, inquiry);
  trace_ramp(inquiry, setpoint, ramp, speed_rps, wanted_rps, slowing ? down : up);
}

void trace_command_filter(Inquiry& inquiry, const Sources& sources, const CommandFilter::Config& filter) {
  if (filter.time < std::chrono::seconds(1)) return;
  inquiry.blame(Stage::kRamp, Effect::kStrains, finding::kSlowFilter,
                sources.source_of(Knob::kCommandFilter, 0, inquiry));
}

void blame_zero_limit(Inquiry& inquiry, Address source) {
  if (inquiry.value_of(source) != 0)
    return inquiry.blame(Stage::kLimits, Effect::kBlocks, finding::kLimitFromSource, source);
  inquiry.note(Stage::kLimits, Effect::kBlocks, Finding(finding::kLimitIsZero, source), source);
}

}  // namespace drivetwin::motion
