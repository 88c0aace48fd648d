// Why the motor does not do what the axis is told.

#include <algorithm>
#include <cmath>

#include "motion/axis.hpp"
#include "motion/findings.hpp"
#include "motion/trace.hpp"

namespace drivetwin::motion {

void Axis::trace(Inquiry& inquiry, const Sources& sources) const {
  if (!powered()) return;
  const double error_rev = following_error_rev();
  const double heading = control_ == Control::kCurrent ? current_request_a_
                         : error_rev != 0              ? error_rev
                                                       : request_.speed_rps;
  const int direction = sign_of(heading);
  const auto source = [&](Knob knob) { return sources.source_of(knob, direction, inquiry); };

  for (const int side : {1, -1}) {
    if (limit_towards(side) == 0 && (side == direction || limit_towards(-side) == 0 || !inquiry.demand()))
      blame_zero_limit(inquiry, sources.source_of(Knob::kCurrentLimit, side, inquiry));
  }
  if (max_speed_rps() == 0) blame_zero_limit(inquiry, source(Knob::kSpeedLimit));
  if (control_ == Control::kPosition && loops_.tuning().position_gain_per_s == 0) {
    const Address gain = source(Knob::kPositionGain);
    inquiry.note(Stage::kGains, Effect::kBlocks, Finding(finding::kFollowingErrorNoGain, error_rev, gain), gain);
  }
  if (control_ == Control::kCurrent && direction != 0) trace_torque(inquiry, sources);
  if (falls_short() || inquiry.scene().trip != Inquiry::Trip::kNone) trace_shortfall(inquiry, sources, direction);
}

void Axis::trace_torque(Inquiry& inquiry, const Sources& sources) const {
  const int direction = sign_of(current_request_a_);
  const double limit_rps = std::abs(request_.speed_rps);
  if (limit_rps < kStandstillRps) {
    const Knob knob = limit_rps < max_speed_rps() ? Knob::kTorqueModeSpeedLimit : Knob::kSpeedLimit;
    const Address source = sources.source_of(knob, direction, inquiry);
    if (limit_rps == 0) return blame_zero_limit(inquiry, source);
    inquiry.blame(Stage::kLimits, Effect::kStrains, finding::kCrawling, source, rps_to_rpm(limit_rps));
  }
  if (const double limit_a = limit_towards(direction); std::abs(current_request_a_) > 1.05 * limit_a) {
    inquiry.blame(Stage::kLimits, Effect::kStrains, finding::kCurrentLimited,
                  sources.source_of(Knob::kCurrentLimit, direction, inquiry), limit_a, rps_to_rpm(speed_rps()));
  }
  if (limit_rps < max_speed_rps() && std::abs(speed_rps()) > 0.9 * limit_rps) {
    inquiry.blame(Stage::kLimits, Effect::kCuts, finding::kHeldAtSpeed,
                  sources.source_of(Knob::kTorqueModeSpeedLimit, direction, inquiry), rps_to_rpm(limit_rps));
  }
  if (!at_standstill() || falls_short()) return;
  // To press against something is what a torque is often for.
  const Address scale = sources.source_of(Knob::kScale, direction, inquiry);
  const double torque_nm = current_request_a_ * motor().torque_constant();
  if (scale != 0 && std::abs(torque_nm) < motor().rated_torque_nm / 100)
    inquiry.blame(Stage::kReference, Effect::kStrains, finding::kCrawling, scale, rps_to_rpm(std::abs(speed_rps())));
  inquiry.note(Stage::kLoad, Effect::kStrains, Finding(finding::kTorqueMeetsLoad, torque_nm).as(Weight::kRemark));
}

bool Axis::at_voltage_limit() const {
  return std::abs(loops_.state().voltage) >= 0.999 * sensors_.dc_link_v * loops_.tuning().voltage_per_dc_volt;
}

bool Axis::falls_short() const {
  // Sound loops lag by less than this while they have room, and hardly at all in speed.
  constexpr double kLongestLagS = 0.25;
  const bool saturated = at_current_limit() || at_voltage_limit();
  switch (control_) {
    case Control::kPosition: {
      const bool has_room = !saturated && std::abs(request_.speed_rps) <= kSpeedMargin * max_speed_rps();
      return swinging() ||
             std::abs(following_error_rev()) > kOnDemandRev + (has_room ? kLongestLagS * std::abs(speed_rps()) : 0);
    }
    case Control::kSpeed: {
      const double wanted = loops_.state().speed_demand_rps;
      return swinging() || (wanted != 0 && speed_rps() / wanted < (saturated ? 0.97 : 0.5));
    }
    default: {
      const double wanted = std::clamp(current_request_a_, -limit_towards(-1), limit_towards(1));
      const bool has_room =
          std::abs(speed_rps()) < std::abs(request_.speed_rps) / 2 && (!at_voltage_limit() || at_standstill());
      return wanted != 0 && has_room && (mean_current_a_ / wanted < 0.5 || (at_standstill() && !commutation_fits()));
    }
  }
}

bool Axis::commutation_fits() const {
  const Commutation& truth = motor().commutation;
  return config_.commutation.pole_pairs == truth.pole_pairs &&
         std::abs(config_.commutation.offset_rad - truth.offset_rad) < 0.5;
}

void Axis::trace_shortfall(Inquiry& inquiry, const Sources& sources, int direction) const {
  const double rpm = rps_to_rpm(speed_rps());
  const auto blames = [&](Knob knob, Stage stage, const auto& kind, auto... values) {
    const Address source = sources.source_of(knob, direction, inquiry);
    if (source != 0) inquiry.blame(stage, Effect::kStrains, kind, source, values...);
    return source != 0;
  };
  const double emf_v = motor().torque_constant() * kRadPerRev * std::abs(speed_rps());
  const bool at_ceiling = at_voltage_limit() && emf_v > std::abs(loops_.state().voltage) / 2;

  if (!commutation_fits() && blames(Knob::kMotorData, Stage::kGains, finding::kWrongMotorData)) return;
  if (swinging() || (at_voltage_limit() && !at_ceiling)) {
    if (blames(Knob::kGains, Stage::kGains, finding::kUnstable)) return;
    if (swinging())
      return inquiry.note(Stage::kReference, Effect::kStrains, Finding(finding::kRoughDemand, current_limit_a()));
  }
  if (inquiry.scene().trip == Inquiry::Trip::kRunaway) return;
  if (at_ceiling)
    return inquiry.note(Stage::kSupply, Effect::kStrains, Finding(finding::kVoltageCeiling, sensors_.dc_link_v, rpm));
  if (overload_.load() > 0.9 && blames(Knob::kRatedCurrent, Stage::kLimits, finding::kRatedTooLow)) return;
  if (falls_short()) {
    if (at_current_limit()) {
      const bool flows = std::abs(current_a()) > current_limit_a() / 2;
      if (!flows && blames(Knob::kGains, Stage::kGains, finding::kLoopsLag)) return;
      if (blames(Knob::kCurrentLimit, Stage::kLimits, finding::kCurrentLimited, current_limit_a(), rpm)) return;
    } else if (control_ == Control::kPosition && std::abs(loops_.state().speed_demand_rps) >= max_speed_rps()) {
      const Address limit = sources.source_of(Knob::kSpeedLimit, direction, inquiry);
      const double asked_rpm = rps_to_rpm(std::max(std::abs(request_.speed_rps), max_speed_rps()));
      return inquiry.note(Stage::kLimits, Effect::kStrains,
                          Finding(finding::kSpeedLimited, asked_rpm, rps_to_rpm(max_speed_rps()), limit), limit);
    } else if (blames(Knob::kGains, Stage::kGains, finding::kLoopsLag)) {
      return;
    }
  } else if (control_ == Control::kPosition && inquiry.scene().trip == Inquiry::Trip::kLag) {
    if (blames(Knob::kGains, Stage::kGains, finding::kLoopsLag) ||
        blames(Knob::kFollowingWindow, Stage::kLimits, finding::kWindowTooNarrow, following_error_rev()))
      return;
  }
  inquiry.note(Stage::kLoad, Effect::kStrains,
               Finding(finding::kFallsShort, std::abs(current_a()), current_limit_a(), rpm));
}

}  // namespace drivetwin::motion
