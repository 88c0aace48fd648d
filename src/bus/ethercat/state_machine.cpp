#include "bus/ethercat/state_machine.hpp"

#include <algorithm>
#include <utility>

#include "bus/ethercat/findings.hpp"

namespace drivetwin::ethercat {
namespace {

/// The error indication in the AL status, and its acknowledgement in the AL control.
constexpr unsigned kErrorBit = 4;
constexpr std::uint32_t kStateBits = 0x0F;

/// How long a request for OP waits for the first outputs.
constexpr Duration kOutputsPatience = std::chrono::seconds(1);

}  // namespace

void StateMachine::boot() {
  process_data_.stop();
  mailbox_.stop();
  show_status();
}

void StateMachine::on_request() {
  using enum State;
  const std::uint32_t control = context_.controller.get(reg::kAlControl, 2);
  const auto wanted = static_cast<State>(control & kStateBits);
  const State present = context_.state;
  if (error_ != AlCode::kNone && !has_bit(control, kErrorBit) && wanted != kInit) {
    return context_.findings.report(finding::kErrorNotAcknowledged, wanted, error_);
  }
  error_ = AlCode::kNone;
  if (present == kSafeOperational) process_data_.admit_outputs(true);
  if (wanted == kOperational && waiting_for_outputs_.running()) return;
  waiting_for_outputs_.stop();

  Check failure;
  if (wanted == kBootstrap) {
    failure = {present == kInit ? AlCode::kNoBootstrap : AlCode::kInvalidStateChange, Finding(finding::kNoBootstrap)};
  } else if (wanted != kInit && wanted != kPreOperational && wanted != kSafeOperational && wanted != kOperational) {
    failure = {AlCode::kUnknownState, Finding(finding::kStateUnknown, wanted)};
  } else if (wanted <= present) {
    enter(wanted);
  } else if (static_cast<unsigned>(wanted) != 2 * static_cast<unsigned>(present)) {
    failure = {AlCode::kInvalidStateChange, Finding(finding::kStateSkipped, present, wanted)};
  } else {
    failure = climb(wanted);
  }
  if (failure) return fail(std::min(present, kSafeOperational), *failure);
  show_status();
}

Check StateMachine::climb(State wanted) {
  if (wanted == State::kPreOperational) {
    if (const Check failure = mailbox_.check()) return failure;
    mailbox_.start();
  } else if (wanted == State::kSafeOperational) {
    if (const Check failure = process_data_.start()) return failure;
  } else if (!process_data_.has_outputs()) {
    context_.findings.report(finding::kWaitingForOutputs);
    waiting_for_outputs_.feed(context_.now);
    return std::nullopt;
  } else {
    if (const Check failure = process_data_.synchronisation().confirm()) return failure;
    context_.findings.conclude(finding::kOutputsIgnored.id, true);
    if (process_data_.takes_outputs() && process_data_.watchdog_time() == Duration{})
      context_.findings.report(finding::kWatchdogOff);
  }
  enter(wanted);
  return std::nullopt;
}

void StateMachine::advance() {
  if (!waiting_for_outputs_.running()) return;
  if (process_data_.has_outputs()) {
    waiting_for_outputs_.stop();
    if (const Check failure = climb(State::kOperational)) return fail(State::kSafeOperational, *failure);
    show_status();
  } else if (context_.now >= deadline()) {
    fail(State::kSafeOperational, {AlCode::kWatchdog, Finding(finding::kNoOutputs, kOutputsPatience)});
  }
}

Time StateMachine::deadline() const { return waiting_for_outputs_.deadline(kOutputsPatience); }

void StateMachine::on_activation() {
  const Check mailbox = mailbox_.check();
  if (mailbox && context_.state >= State::kPreOperational) return fail(State::kInit, *mailbox);
  mailbox_.follow_repeat_request();
  if (context_.state < State::kSafeOperational) return;
  if (const Check failure = process_data_.check()) fail(State::kPreOperational, *failure);
}

void StateMachine::on_watchdog() {
  const bool expired = !has_bit(context_.controller.get(reg::kWatchdogStatus, 1), 0);
  if (!expired || context_.state != State::kOperational) return;
  const Duration time = process_data_.watchdog_time();
  const bool busy_with_sdo = mailbox_.last_request() > context_.now - time / 2;
  context_.application.on_event(Event::kWatchdogExpired);
  fail(State::kSafeOperational,
       {AlCode::kWatchdog, Finding(busy_with_sdo ? finding::kWatchdogDuringSdo : finding::kProcessDataWatchdog, time)});
}

void StateMachine::on_sync_failure(const Failure& failure) {
  context_.application.on_event(Event::kSyncFailed);
  fail(State::kSafeOperational, failure);
}

void StateMachine::enter(State state) {
  const State previous = std::exchange(context_.state, state);
  if (state < State::kSafeOperational) process_data_.stop();
  if (state < State::kPreOperational) mailbox_.stop();
  if (state != previous) context_.application.on_state_changed(previous);
}

void StateMachine::fail(State state, const Failure& failure) {
  context_.findings.add(failure.why.through(Via::kAlStatus, static_cast<std::uint32_t>(failure.code)));
  error_ = failure.code;
  waiting_for_outputs_.stop();
  process_data_.admit_outputs(false);
  enter(state);
  show_status();
}

void StateMachine::show_status() {
  context_.controller.set(reg::kAlStatusCode, 2, static_cast<std::uint32_t>(error_));
  context_.controller.set(reg::kAlStatus, 2,
                          static_cast<std::uint32_t>(context_.state) | bit_if(error_ != AlCode::kNone, kErrorBit));
}

}  // namespace drivetwin::ethercat
