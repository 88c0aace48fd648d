#pragma once

#include "drives/generic/alarms.hpp"
#include "drives/generic/binding.hpp"
#include "profile/cia402/profile.hpp"
#include "profile/cia402/touch_probe.hpp"

namespace drivetwin::generic {

enum InputBit : std::uint8_t { kSto, kFirstProbe, kSecondProbe, kEncoderPlugged };

inline constexpr auto kDigitalInputs = std::to_array<DigitalInput>({
    {"sto", kSto, false, "Requests safe torque off: the motor coasts and the drive cannot be enabled."},
    {"probe1", kFirstProbe, false, "The first touch probe."},
    {"probe2", kSecondProbe, false, "The second touch probe."},
    {"encoder_plugged", kEncoderPlugged, true, "Off gives 0x7300."},
});

/// What an axis needs of its device.
class AxisOwner : public Interface {
 public:
  virtual void on_fault(const Alarm& alarm) = 0;
  virtual void on_fault_cleared() = 0;
  virtual std::optional<cia402::Inhibit> inhibit() const = 0;
};

/// One axis of a described drive: the standard profile on the file's objects, with the faults that any drive has.
class ServoAxis final : private cia402::Host, private FindingSink {
 public:
  /// `number` counts from 0.
  ServoAxis(const Environment& environment, const Dictionary& dictionary, std::size_t number, AxisOwner& owner);

  void reset();
  void set_time(Time now) { profile_.set_time(now); }
  void tick();
  void commit();

  /// For the rows of this axis.
  void on_read(const Parameter& row, std::int64_t& held) const;
  void on_written(const Parameter& row, bool changed);

  void raise(AlarmRow alarm);
  /// Does what 0x6007 says.
  void on_connection_lost(AlarmRow alarm);

  /// What 0x60C2 says, if that is a cycle.
  std::optional<Duration> interpolation_period() const;
  cia402::Profile& profile() { return profile_; }
  const cia402::Profile& profile() const { return profile_; }
  const Units& units() const { return units_; }
  const Binding& binding() const { return binding_; }
  const Alarm* fault() const { return fault_ ? &kAlarms[*fault_] : nullptr; }
  Drive::Status status() const;
  void trace(Inquiry& inquiry) const;

 private:
  void on_event(cia402::Event event) override;
  Reaction fault_reaction() const override { return fault_ ? kAlarms[*fault_].mildest : Reaction::kNone; }
  void acknowledge_faults() override;
  std::optional<cia402::Inhibit> inhibit() const override;
  void add(const Finding& finding) override;
  void conclude(FindingId id, bool came_right) override { environment_.findings.conclude(id, came_right); }

  void configure();
  void read_switches();
  bool has_cause(AlarmRow alarm) const;
  void explain_stand_ins();
  std::optional<std::int64_t> measure(const Parameter& standard) const;

  const Environment& environment_;
  const Dictionary& dictionary_;
  std::size_t number_;
  AxisOwner& owner_;
  motion::Hardware& hardware_;
  const motion::Sensors& sensors_;
  Binding binding_;
  motion::Axis axis_;
  cia402::Profile profile_;
  cia402::TouchProbes probes_;
  Units units_;
  std::optional<AlarmRow> fault_;
  std::int8_t configured_mode_ = 0;
  bool needs_configuring_ = true;
  bool needs_explaining_ = false;
  bool sync_failed_ = false;
};

}  // namespace drivetwin::generic
