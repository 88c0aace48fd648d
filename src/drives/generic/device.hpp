#pragma once

#include <memory>

#include "drives/generic/can_side.hpp"
#include "drives/generic/servo_axis.hpp"

namespace drivetwin::generic {

/// Joins the bus, the storage and the axes, of which a plain device has none.
class Device final : public Drive,
                     private can::Device,
                     private canopen::Application,
                     private ethercat::Application,
                     private cia301::EmergencySink,
                     private AxisOwner,
                     private ParameterHooks {
 public:
  /// The environment's model is a `Description`.
  explicit Device(const Environment& environment);

  std::optional<Rejection> power_up(Time now) override;
  void advance(Time now) override;
  Time deadline() const override;
  Dictionary& dictionary() override { return dictionary_; }
  void commit() override;
  void inject(const Alarm& alarm) override;
  Status status() const override { return status_of(0); }
  Status status_of(std::size_t axis) const override;
  void trace(Inquiry& inquiry, std::size_t axis) const override { axes_[axis]->trace(inquiry); }
  std::int64_t output(std::size_t /*number*/) const override { return 0; }
  can::Device& can_device() override { return *this; }
  const canopen::Node* canopen_node() const override { return can_ ? &can_->node() : nullptr; }
  ethercat::Slave* ethercat_slave() override { return slave_.get(); }

  std::span<const std::unique_ptr<ServoAxis>> axes() const { return std::span(axes_).first(description_.axes); }

 private:
  void receive(const can::Frame& frame) override;
  std::optional<Duration> cycle_started_by(const can::Frame& frame) const override;
  std::uint8_t node_id() const override { return can_ ? dictionary_.node_id() : 0; }

  void on_writes_complete() override { commit(); }
  void on_sync() override;
  void on_empty_cycle() override;
  void on_extra_outputs() override;
  void on_reset_node() override;
  void on_reset_communication() override;
  void on_event(canopen::Event event) override;
  void on_cycle() override { on_sync(); }
  void on_state_changed(ethercat::State previous) override;
  // The AL status tells the master, and leaving OP tells the axes.
  void on_event(ethercat::Event /*event*/) override {}
  void send_emergency(const cia301::Emergency& message) override;

  void on_fault(const Alarm& alarm) override { errors_.add(alarm.error_code, error_classes_of(alarm.error_code)); }
  void on_fault_cleared() override;
  std::optional<cia402::Inhibit> inhibit() const override;

  void on_read(const Parameter& row, std::int64_t& held) const override;
  void on_written(const Parameter& row, std::int64_t held, std::int64_t previous) override;

  void restart();
  void set_time(Time now) const;
  void advance_storage();
  void update_periods();
  Duration period_of(const ServoAxis* axis) const;

  Environment environment_;
  const Description& description_;
  Buffer<std::int64_t> values_;
  Buffer<std::uint8_t> texts_;
  Buffer<std::uint8_t> sdo_buffer_;
  Dictionary dictionary_;
  Storage storage_;
  cia301::ErrorLog errors_;
  std::unique_ptr<CanSide> can_;
  std::unique_ptr<ethercat::Slave> slave_;
  std::array<std::unique_ptr<ServoAxis>, kMostAxes> axes_;

  Time next_tick_{};
  bool running_ = false;  ///< False while values are being loaded.
  bool reset_requested_ = false;
  bool periods_changed_ = false;
  bool awaits_heartbeat_ = false;
};

}  // namespace drivetwin::generic
