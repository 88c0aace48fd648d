#include "drives/generic/device.hpp"

#include <algorithm>
#include <utility>

#include "bus/canopen/findings.hpp"
#include "bus/ethercat/findings.hpp"
#include "drives/generic/findings.hpp"
#include "drives/generic/settings.hpp"

namespace drivetwin::generic {
namespace {

/// A drive at rest still cools and may warm up, so it looks at its sensors this often.
constexpr Duration kIdlePeriod = std::chrono::milliseconds(250);

constexpr Address kCyclePeriodUs = at(0x1006);
constexpr Address kSerialNumber = at(0x1018, 4);
constexpr std::uint16_t kPdoTooShort = 0x8210;

/// Enough for any object, whole.
std::size_t largest_object(std::span<const Parameter> rows) {
  std::size_t largest = 0;
  std::size_t size = 0;
  for (const Parameter& row : rows) {
    if (sub_of(row.address) == 0) size = 1;
    size += is_number(row.type) ? size_of(row.type) : static_cast<std::size_t>(row.max);
    largest = std::max(largest, size);
  }
  return std::max(largest, can::kMaxData);
}

}  // namespace

Device::Device(const Environment& environment)
    : environment_(environment),
      description_(static_cast<const Description&>(*environment.model)),
      values_(description_.parameters.size()),
      texts_(table::bytes_needed(description_.parameters)),
      sdo_buffer_(largest_object(description_.parameters)),
      dictionary_(description_.parameters, values_.all(), texts_.all()),
      storage_(environment_, dictionary_, description_.start_values),
      errors_(dictionary_, *this) {
  if (environment.ethercat_controller != nullptr) {
    const ethercat::Context context{
        dictionary_,          *environment.ethercat_controller, environment.findings, environment.supervision, *this,
        description_.ethercat};
    slave_ = std::make_unique<ethercat::Slave>(context, sdo_buffer_.all());
  } else {
    can_ = std::make_unique<CanSide>(environment_, description_, dictionary_, storage_,
                                     static_cast<canopen::Application&>(*this), sdo_buffer_.all());
  }
  for (std::size_t axis = 0; axis < description_.axes; ++axis)
    axes_[axis] = std::make_unique<ServoAxis>(environment_, dictionary_, axis, static_cast<AxisOwner&>(*this));
  dictionary_.add_hooks(*this);
}

std::optional<Rejection> Device::power_up(Time now) {
  set_time(now);
  next_tick_ = motion::tick_after(now);
  dictionary_.set_node_id(can_ ? std::max<std::uint8_t>(environment_.address, 1) : 0);
  if (can_ && !description_.has_serial_number) dictionary_.set(kSerialNumber, environment_.address);

  // The settings decide how the rest is taken.
  const std::optional<Rejection> of_settings = storage_.load({0, kCommunicationArea.first - 1});
  if (can_) {
    can_->advance(now);
    can_->power_up();
    can_->take_node_id();
    // A fast scan cannot tell devices with one identity apart.
    if (dictionary_.node_id() == canopen::kUnconfigured && dictionary_.cell(kSerialNumber) == 0)
      dictionary_.set(kSerialNumber, environment_.address);
  } else {
    kEthercatQuirks.apply(dictionary_, slave_->policy());
  }
  const std::optional<Rejection> of_objects = storage_.load({kCommunicationArea.first});
  if (environment_.memory.state() == NonVolatileMemory::State::kDamaged)
    environment_.findings.report(finding::kStoredSetDamaged);
  restart();
  return of_settings ? of_settings : of_objects;
}

void Device::restart() {
  running_ = true;
  awaits_heartbeat_ = false;
  errors_.reset();
  for (const auto& axis : axes()) axis->reset();
  update_periods();
  if (can_) can_->boot();
  if (slave_) slave_->boot();
}

void Device::set_time(Time now) const {
  for (const auto& axis : axes()) axis->set_time(now);
}

void Device::advance(Time now) {
  if (axes().empty()) next_tick_ = motion::tick_after(now);
  for (; next_tick_ <= now; next_tick_ += motion::kTick) {
    set_time(next_tick_);
    for (const auto& axis : axes()) axis->tick();
    if (can_) can_->advance(next_tick_);
  }
  set_time(now);
  if (can_) can_->advance(now);
  advance_storage();
  if (slave_) slave_->advance(now);
}

Time Device::deadline() const {
  // Where SYNC0 paces the drive, nothing that a tick does shows before the next pulse.
  const bool paced = slave_ && slave_->synchronisation().pulsing();
  const bool moving = !paced && std::ranges::any_of(axes(), [](const auto& axis) { return axis->profile().busy(); });
  return std::min(moving || storage_.busy() ? next_tick_ : next_tick_ + kIdlePeriod,
                  can_ ? can_->deadline() : slave_->deadline());
}

void Device::commit() {
  for (const auto& axis : axes()) axis->commit();
  if (periods_changed_) update_periods();
  advance_storage();
}

void Device::advance_storage() {
  if (const std::optional<Verdict> answer = storage_.busy() ? storage_.advance() : std::nullopt) {
    if (can_) can_->finish_store(*answer);
    if (slave_) slave_->finish_pending_write(*answer);
  }
  if (!reset_requested_ || storage_.busy()) return;
  reset_requested_ = running_ = false;
  can_->take_node_id();
  storage_.load({kCommunicationArea.first});
  restart();
}

Duration Device::period_of(const ServoAxis* axis) const {
  constexpr std::chrono::milliseconds kUsualSyncPeriod{10};
  if (const auto own = axis != nullptr ? axis->interpolation_period() : std::nullopt) return *own;
  if (slave_) return description_.ethercat.nominal_cycle;
  const std::chrono::microseconds cycle(std::clamp<std::int64_t>(dictionary_.cell(kCyclePeriodUs), 0, 10'000'000));
  return cycle.count() >= 100 ? cycle : kUsualSyncPeriod;
}

void Device::update_periods() {
  periods_changed_ = false;
  if (slave_) slave_->policy().nominal_cycle = period_of(axes_[0].get());
  for (const auto& axis : axes()) {
    cia402::Settings& settings = axis->profile().settings();
    settings.interpolation_period = slave_ ? slave_->synchronisation().cycle() : period_of(axis.get());
    settings.period_is_assumed = !axis->binding().given(cia402::kInterpolationUnits) || !axis->interpolation_period();
    if (slave_) axis->profile().pacer().allow_for(slave_->watchdog_time());
  }
}

void Device::receive(const can::Frame& frame) {
  if (!can_) return;
  can_->receive(frame);
  if (!awaits_heartbeat_ || can_->misses_heartbeat()) return;
  // The master is back.
  awaits_heartbeat_ = false;
  on_fault_cleared();
}

std::optional<Duration> Device::cycle_started_by(const can::Frame& frame) const {
  return can_ && can_->node().is_sync(frame) ? std::optional(period_of(axes_[0].get())) : std::nullopt;
}

void Device::on_sync() {
  on_empty_cycle();
  on_extra_outputs();
}

void Device::on_empty_cycle() {
  for (const auto& axis : axes()) axis->profile().on_pulse();
}

void Device::on_extra_outputs() {
  for (const auto& axis : axes()) axis->profile().take_set_points([&] { axis->tick(); });
}

void Device::on_reset_node() {
  reset_requested_ = true;
  advance_storage();
}

void Device::on_reset_communication() {
  can_->take_node_id();
  storage_.load(kCommunicationArea);
  update_periods();
  can_->boot();
}

void Device::on_event(canopen::Event event) {
  const auto operating = [](const auto& axis) { return axis->profile().operating(); };
  if (event == canopen::Event::kRpdoTooShort) {
    errors_.add(kPdoTooShort, error_classes_of(kPdoTooShort));
    on_fault_cleared();
  } else if (event == canopen::Event::kLifeTimeExpired) {
    for (const auto& axis : axes()) axis->on_connection_lost(kHeartbeatFailed);
    const auto has_told = [](const auto& axis) { return axis->fault() == &kAlarms[kHeartbeatFailed]; };
    if (std::ranges::none_of(axes(), has_told)) on_fault(kAlarms[kHeartbeatFailed]);
    awaits_heartbeat_ = true;
    can_->on_communication_error();
  } else if (event == canopen::Event::kLeftOperational && std::ranges::any_of(axes(), operating)) {
    environment_.findings.report(finding::kRunsOnWithoutPdos, can_->node().state());
  }
}

void Device::on_state_changed(ethercat::State previous) {
  update_periods();
  for (const auto& axis : axes()) {
    if (previous == ethercat::State::kOperational) {
      axis->on_connection_lost(kConnectionLost);
      axis->profile().withdraw_command();
    }
    axis->profile().evaluate();
  }
}

void Device::send_emergency(const cia301::Emergency& message) {
  if (can_) can_->node().send_emergency(message);
  if (slave_) slave_->send_emergency(message);
}

void Device::on_fault_cleared() {
  if (!awaits_heartbeat_ && std::ranges::none_of(axes(), [](const auto& axis) { return axis->fault() != nullptr; }))
    errors_.clear();
}

std::optional<cia402::Inhibit> Device::inhibit() const {
  if (!slave_ || slave_->state() == ethercat::State::kOperational || dictionary_.cell(kNeedsOp) == 0)
    return std::nullopt;
  return cia402::Inhibit{false, Finding(finding::kNotOperational, slave_->state())};
}

void Device::inject(const Alarm& alarm) {
  if (axes().empty()) on_fault(alarm);
  for (const auto& axis : axes()) axis->raise(static_cast<AlarmRow>(&alarm - kAlarms.data()));
}

void Device::on_read(const Parameter& row, std::int64_t& held) const {
  if (const std::size_t axis = axis_of(row.address); axis < description_.axes) axes_[axis]->on_read(row, held);
}

void Device::on_written(const Parameter& row, std::int64_t held, std::int64_t previous) {
  if (!running_) return;
  const std::size_t axis = axis_of(row.address);
  if (axis < description_.axes && !row.is_inert) axes_[axis]->on_written(row, held != previous);
  const bool of_period = row.address == kCyclePeriodUs ||
                         index_of(row.address) % kAxisStep == index_of(cia402::kInterpolationUnits) % kAxisStep;
  periods_changed_ = periods_changed_ || of_period;
}

Drive::Status Device::status_of(std::size_t axis) const {
  if (axis < description_.axes) return axes_[axis]->status();
  return {.state = can_ ? name_of(can_->node().state()) : name_of(slave_->state())};
}

}  // namespace drivetwin::generic
