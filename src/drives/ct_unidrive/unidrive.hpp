#pragma once

#include "drives/ct_unidrive/module.hpp"
#include "drives/ct_unidrive/pid.hpp"

namespace drivetwin::ct {

/// The drive: joins the module, the sequencer and the motor.
class Unidrive : public Drive, private HostDrive, private ParameterHooks {
 public:
  /// The variant's tables, and room for its parameters.
  struct Parts {
    Variant variant;
    std::span<const Parameter> parameters;
    std::span<const Alarm> alarms;
    std::span<std::int64_t> working;
    std::span<std::int64_t> saved;
    std::span<Assignment> image;
  };

  /// `environment` has a PROFIBUS line.
  Unidrive(const Environment& environment, const Parts& parts);

  std::optional<Rejection> power_up(Time now) override;
  void advance(Time now) override;
  Time deadline() const override;
  Dictionary& dictionary() override { return dictionary_; }
  void commit() override;
  void inject(const Alarm& alarm) override;
  Status status() const override;
  void trace(Inquiry& inquiry, std::size_t axis) const override;
  std::int64_t output(std::size_t number) const override { return menus_.events(number); }
  profibus::Slave* profibus_slave() override { return &module_.slave(); }

 private:
  void reset() override;
  void on_exchange() override { profile_.evaluate(); }
  void on_written(const Parameter& row, std::int64_t held, std::int64_t previous) override;

  void configure();
  void tick();
  void supervise();
  std::optional<Trip> cause_to_trip() const;

  Environment environment_;
  std::span<const Alarm> alarms_;
  Dictionary dictionary_;
  ParameterSets sets_;
  motion::Inverter inverter_;
  Context context_;
  Storage storage_;
  Trips trips_;
  Sequencer sequencer_;
  Reference reference_;
  RunControl run_;
  Monitors monitors_;
  Pid pid_;
  Menus menus_;
  Profile profile_;
  Module module_;
  Time next_tick_{};
  Time dip_until_{};
  bool motor_suits_ = true;
  bool reset_input_ = false;
};

}  // namespace drivetwin::ct
