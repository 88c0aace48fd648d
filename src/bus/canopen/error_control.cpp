#include "bus/canopen/error_control.hpp"

#include <algorithm>

#include "bus/canopen/findings.hpp"
#include "bus/cia301/store_commands.hpp"
#include "core/findings.hpp"

namespace drivetwin::canopen {
namespace {

constexpr Address kGuardTime = at(0x100C);
constexpr Address kLifeTimeFactor = at(0x100D);
constexpr Address kProducerHeartbeatTime = at(0x1017);

}  // namespace

ErrorControl::ErrorControl(Context& context)
    : context_(context),
      heartbeat_ms_(context.dictionary.cell(kProducerHeartbeatTime)),
      guard_time_ms_(context.dictionary.cell(kGuardTime)),
      life_time_factor_(context.dictionary.cell(kLifeTimeFactor)),
      life_guard_(context.supervision) {}

void ErrorControl::boot() {
  toggle_ = false;
  life_guard_.stop();
  send(static_cast<std::uint8_t>(NmtState::kInitialising));
  schedule_heartbeat();
}

void ErrorControl::on_guard_request() {
  if (heartbeat_ms_ != 0) {
    context_.findings.report(finding::kGuardingWithHeartbeat, heartbeat_ms_);
    return;
  }
  send(static_cast<std::uint8_t>(static_cast<std::uint32_t>(context_.state) | bit_if(toggle_, 7)));
  toggle_ = !toggle_;
  if (life_time() > Duration{}) {
    life_guard_.feed(context_.now);
  } else if (guard_time_ms_ != 0) {
    context_.findings.report(finding::kLifeGuardingOff, guard_time_ms_);
  }
}

void ErrorControl::on_written(Address address) {
  const bool heartbeat = address == kProducerHeartbeatTime || address == cia301::kRestoreAll;
  if (heartbeat) schedule_heartbeat();
  // Life guarding starts again with the next request.
  if (heartbeat || address == kGuardTime || address == kLifeTimeFactor) life_guard_.stop();
}

void ErrorControl::advance() {
  if (context_.now >= next_heartbeat_) {
    const Time due = next_heartbeat_;
    send(static_cast<std::uint8_t>(context_.state));
    schedule_heartbeat();
    if (next_heartbeat_ != kNever) next_heartbeat_ -= (context_.now - due) % std::chrono::milliseconds(heartbeat_ms_);
  }
  if (life_guard_.expired(context_.now, life_time())) {
    life_guard_.stop();
    if (life_guard_.trips(life_time())) {
      context_.findings.report(finding::kLifeTimeExpired, life_time());
      context_.application.on_event(Event::kLifeTimeExpired);
    } else {
      context_.findings.report(finding::kWatchdogForgiven, life_time());
    }
  }
}

Time ErrorControl::deadline() const { return std::min(next_heartbeat_, life_guard_.deadline(life_time())); }

void ErrorControl::send(std::uint8_t state) {
  context_.port.send(can::Frame::of(kErrorControlId + context_.node_id(), {&state, 1}));
}

void ErrorControl::schedule_heartbeat() {
  next_heartbeat_ = heartbeat_ms_ != 0 ? context_.now + std::chrono::milliseconds(heartbeat_ms_) : kNever;
}

}  // namespace drivetwin::canopen
