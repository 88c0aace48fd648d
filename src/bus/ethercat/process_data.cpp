#include "bus/ethercat/process_data.hpp"

#include <algorithm>
#include <utility>

#include "bus/ethercat/findings.hpp"
#include "core/findings.hpp"

namespace drivetwin::ethercat {
namespace {

constexpr Duration kInputPeriod = std::chrono::milliseconds(1);

/// After this many frames, outputs in SAFE-OP or unread inputs are no longer part of a start-up.
constexpr std::uint32_t kIgnoredFrames = 2000;
constexpr std::uint32_t kUnreadFrames = 100;

}  // namespace

Check ProcessData::start() {
  outputs_.load();
  inputs_.load();
  if (const Check failure = check()) {
    if (outputs_.is_too_long()) context_.application.on_event(Event::kOutputsTooLong);
    if (inputs_.is_too_long()) context_.application.on_event(Event::kInputsTooLong);
    if (failure->code == AlCode::kInvalidSyncManager) context_.application.on_event(Event::kUnknownSyncManager);
    return failure;
  }
  if (const Check failure = synchronisation_.start()) return failure;
  // A bus coupler has no PDO that could be assigned.
  const bool has_pdos = std::ranges::any_of(
      context_.dictionary.table(), [](const Parameter& row) { return cia301::is_mapping(index_of(row.address)); });
  if (has_pdos && outputs_.size_bytes() + inputs_.size_bytes() == 0)
    context_.findings.report(finding::kNothingAssigned);
  context_.findings.conclude(finding::kReadOnly.id, true);

  cycle_ = frames_in_safe_state_ = frames_since_read_ = 0;
  admit_outputs(true);
  inputs_.lock(false);
  inputs_.publish(cycle_);
  return std::nullopt;
}

void ProcessData::stop() {
  admit_outputs(false);
  inputs_.lock(true);
}

Check ProcessData::check() const {
  if (const Check failure = outputs_.check()) return failure;
  if (const Check failure = inputs_.check()) return failure;
  for (unsigned number = 0; number < kSyncManagerCount; ++number) {
    if (context_.policy.use_of(number) != kUnused || !context_.controller.sync_manager(number).enabled()) continue;
    return Failure{AlCode::kInvalidSyncManager, Finding(finding::kUnknownSyncManager, number)};
  }
  return std::nullopt;
}

void ProcessData::admit_outputs(bool admitted) {
  outputs_.lock(!admitted);
  if (!admitted) received_ = fresh_ = false;
}

bool ProcessData::has_outputs() const {
  if (outputs_.size_bytes() == 0) return true;
  return received_ && (watchdog_time() == Duration{} || has_bit(context_.controller.get(reg::kWatchdogStatus, 1), 0));
}

Duration ProcessData::watchdog_time() const {
  Controller& controller = context_.controller;
  if (!outputs_.feeds_watchdog()) return {};
  return ethercat::watchdog_time(controller.get(reg::kWatchdogDivider, 2), controller.get(reg::kWatchdogTime, 2));
}

Check ProcessData::serve(std::uint32_t events) {
  const bool pulse = has_bit(events, kSync0Event);
  if (pulse) context_.controller.get(reg::kSync0Status, 1);
  if (context_.state < State::kSafeOperational) return std::nullopt;

  const bool written = outputs_.is_among(events);
  const bool read = inputs_.is_among(events);
  if (read) frames_since_read_ = 0;
  if (const Check failure = written ? on_outputs() : std::nullopt) return failure;
  if (!synchronisation_.on_sync0()) {
    if (written || (read && outputs_.size_bytes() == 0)) run_cycle();
    return std::nullopt;
  }
  if (!pulse) return std::nullopt;
  run_cycle();
  return synchronisation_.on_pulse();
}

Check ProcessData::on_outputs() {
  // Outputs that a stall has bunched would overwrite each other before the pulse.
  if (fresh_ && context_.supervision.forgives_stalls() && !synchronisation_.too_fast() && apply_outputs())
    context_.application.on_extra_outputs();
  outputs_.fetch();
  received_ = fresh_ = true;
  if (context_.state == State::kSafeOperational) {
    if (++frames_in_safe_state_ % kIgnoredFrames == 0 && !outputs_.is_all_zero()) {
      context_.findings.add(Finding(finding::kOutputsIgnored).as(Weight::kProvisional));
    }
  } else if (inputs_.size_bytes() > 0 && ++frames_since_read_ == kUnreadFrames) {
    context_.findings.report(finding::kInputsNotRead, kUnreadFrames);
    context_.application.on_event(Event::kInputsNotRead);
  }
  return synchronisation_.on_sync0() ? synchronisation_.on_frame() : std::nullopt;
}

bool ProcessData::apply_outputs() {
  if (!std::exchange(fresh_, false) || context_.state != State::kOperational) return false;
  applying_ = true;
  outputs_.apply(cycle_);
  applying_ = false;
  context_.application.on_writes_complete();
  return true;
}

void ProcessData::run_cycle() {
  ++cycle_;
  const bool is_empty = !apply_outputs() && context_.state == State::kOperational && takes_outputs();
  if (is_empty && context_.supervision.forgives_stalls()) {
    context_.application.on_empty_cycle();
  } else {
    context_.application.on_cycle();
  }
  inputs_.publish(cycle_);
}

void ProcessData::advance() {
  if (context_.state < State::kSafeOperational || synchronisation_.pulsing()) return;
  if (std::exchange(published_, context_.now) / kInputPeriod == context_.now / kInputPeriod) return;
  // The event would be lost, since writing the inputs clears it.
  if (inputs_.is_among(context_.controller.get(reg::kAlEvents, 2))) frames_since_read_ = 0;
  inputs_.publish(cycle_);
}

}  // namespace drivetwin::ethercat
