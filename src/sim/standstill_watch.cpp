#include "sim/standstill_watch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "motion/trace.hpp"

namespace drivetwin::sim {
namespace {

/// A correct master takes its next step within this, and a sound motor catches up.
constexpr Duration kPatience = std::chrono::milliseconds(500);
/// A drive that has never moved is asked why after being ready for this long.
constexpr Duration kIdlePatience = std::chrono::seconds(1);
/// A strain goes on through a shorter gap, since loops that swing are not at their limit at every look.
constexpr Duration kLongestRelief = std::chrono::milliseconds(50);
/// A demand that goes on changing at shorter gaps is the rest of the path that the master has stopped.
constexpr Duration kLongestCycle = std::chrono::milliseconds(200);

bool is_same(const Obstacle& a, const Obstacle& b) { return a.cause.id == b.cause.id && a.parameter == b.parameter; }

}  // namespace

void StandstillWatch::look(const Inquiry& inquiry, double shaft_rev, Time now) {
  // Less than this in a period is a holding motor's tremble.
  constexpr double kLeastStepRev = 1e-4;
  const bool turns = std::abs(shaft_rev - std::exchange(last_rev_, shaft_rev)) > kLeastStepRev;
  if (turns) last_motion_ = now;
  has_moved_ = has_moved_ || std::abs(shaft_rev - start_rev_) >= motion::kLeastMoveRev;

  static constexpr std::optional<Obstacle> kNothing;
  const bool asked = inquiry.demand().has_value();
  const bool passes = asked && !inquiry.stop();
  const bool meant = is_meant(inquiry, now);
  watch_stop(asked && !meant ? inquiry.stop() : kNothing, inquiry.likewise(), passes, now);
  watch_strain(passes ? inquiry.strain() : kNothing, passes && turns, now);
  watch_cut(passes || meant ? inquiry.cut() : kNothing, now);
  if (!has_moved_) watch_idle(inquiry, now);
  passed_ = passes;
}

bool StandstillWatch::is_meant(const Inquiry& inquiry, Time now) {
  const std::optional<Obstacle>& stop = inquiry.stop();
  // A handshake that is missing is never a way to stop.
  const bool may_be = has_moved_ && inquiry.demand() && stop && stop->stage != Stage::kHandshake &&
                      (stop->effect == Effect::kAwaits || stop->effect == Effect::kBars);
  if (!may_be) {
    // A fault that came in motion ends the move as well.
    const bool by_fault = stop && stop->effect == Effect::kStands && (passed_ || stopped_demand_);
    stopped_demand_ = by_fault ? inquiry.demand() : std::nullopt;
    demand_changed_ = now;
    return false;
  }
  if (passed_ || (stopped_demand_ && stopped_demand_ != inquiry.demand())) {
    const bool goes_on = passed_ || now - demand_changed_ <= kLongestCycle;
    stopped_demand_ = goes_on ? inquiry.demand() : std::nullopt;
    demand_changed_ = now;
  }
  return stopped_demand_.has_value();
}

void StandstillWatch::watch_stop(const std::optional<Obstacle>& stop, std::span<const Address> likewise, bool passes,
                                 Time now) {
  if (stop_ && !(stop && is_same(*stop, stop_->obstacle))) {
    // The master has gone on, or has had second thoughts about a further move.
    const bool is_over =
        passes || stop_->obstacle.effect == Effect::kBlocks || (has_moved_ && now - stop_->since < kIdlePatience);
    if (stop_->open && is_over) findings_->conclude(stop_->obstacle.cause.id, true);
    if (stop_->open && !is_over) keep_open(stop_->obstacle.cause.id);
    stop_.reset();
  }
  for (FindingId& id : abandoned_) {
    if (passes && id != FindingId::kNone) findings_->conclude(std::exchange(id, FindingId::kNone), true);
  }
  if (!stop || stop->effect == Effect::kStands) return;

  if (!stop_) stop_ = Spell{*stop, now};
  const bool lasts = now - stop_->since >= kPatience;
  if (!stop_->told && (lasts || stop->effect != Effect::kAwaits)) {
    stop_->told = true;
    stop_->open = tell(*stop, Weight::kProvisional, stop_->since);
    for (const Address parameter : likewise) {
      Obstacle other = *stop;
      other.cause = Finding(stop->cause.id, parameter);
      if (parameter != 0) tell(other, Weight::kProvisional, stop_->since);
    }
  }
  // A setting that holds the axis for this long was no step on the way.
  if (lasts && stop->effect == Effect::kBlocks && std::exchange(stop_->open, false))
    findings_->conclude(stop->cause.id, false);
}

void StandstillWatch::keep_open(FindingId id) {
  if (std::ranges::count(abandoned_, id) > 0) return;
  std::shift_right(abandoned_.begin(), abandoned_.end(), 1);
  abandoned_.front() = id;
}

void StandstillWatch::watch_strain(const std::optional<Obstacle>& strain, bool follows, Time now) {
  if (!strain) {
    if (!strain_ || (now - strain_->seen <= kLongestRelief && !strain_->open)) return;
    if (strain_->open) findings_->conclude(strain_->obstacle.cause.id, follows);
    return strain_.reset();
  }
  // One that has been told gives way to another cause, but only once that lasts too.
  if (!strain_ || (strain_->told && !is_same(*strain, strain_->obstacle) && now - strain_->seen >= kPatience)) {
    if (strain_ && strain_->open) findings_->conclude(strain_->obstacle.cause.id, false);
    strain_ = Spell{*strain, strain_ ? strain_->seen : now};
  }
  if (!strain_->told || is_same(*strain, strain_->obstacle)) strain_->seen = now;
  if (strain_->told || now - strain_->since < kPatience) return;
  strain_->obstacle = *strain;
  strain_->told = true;
  strain_->open = tell(*strain, Weight::kProvisional, strain_->since - kCalmPeriod);
}

void StandstillWatch::watch_cut(const std::optional<Obstacle>& cut, Time now) {
  const FindingId id = cut ? cut->cause.id : FindingId::kNone;
  if (std::exchange(cut_, id) != id && cut) tell(*cut, Weight::kFull, now);
}

void StandstillWatch::watch_idle(const Inquiry& inquiry, Time now) {
  const std::optional<Obstacle>& obstacle = inquiry.obstacle();
  if (inquiry.demand() || !inquiry.prepared() || !obstacle || obstacle->effect == Effect::kStands) return idle_.reset();
  if (!idle_ || !is_same(*obstacle, idle_->obstacle)) idle_ = Spell{*obstacle, now};

  if (now - idle_->since >= kIdlePatience && !std::exchange(idle_->told, true))
    tell(*obstacle, Weight::kRemark, idle_->since);
}

void StandstillWatch::explain_trip(const Inquiry& inquiry, Time now) {
  const bool blocked = inquiry.stop() && inquiry.stop()->effect == Effect::kBlocks;
  const std::optional<Obstacle>& cause = blocked ? inquiry.stop() : inquiry.strain();
  if (cause && tell(*cause, Weight::kFull, now)) on_finding(cause->cause.id, now);
}

void StandstillWatch::on_finding(FindingId id, Time now) {
  auto* known = std::ranges::find(raised_, id, &Raised::id);
  *(known != raised_.end() ? known : std::ranges::min_element(raised_, {}, &Raised::time)) = {id, now};
}

bool StandstillWatch::tell(const Obstacle& obstacle, Weight weight, Time since) {
  const auto* raised = std::ranges::find(raised_, obstacle.cause.id, &Raised::id);
  if (raised != raised_.end() && raised->time >= since - 2 * kPeriod) return false;
  Finding finding = obstacle.cause.weight == Weight::kRemark ? obstacle.cause : obstacle.cause.as(weight);
  finding.axis = axis_;
  findings_->add(finding);
  return true;
}

}  // namespace drivetwin::sim
