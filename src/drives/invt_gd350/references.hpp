#pragma once

#include <string_view>

#include "core/inquiry.hpp"
#include "drives/invt_gd350/setpoints.hpp"

namespace drivetwin::invt {

/// Takes each reference from the source that its function code names. All are in the units of their keypad values.
class References {
 public:
  References(const Context& context, const Setpoints& setpoints) : context_(context), setpoints_(setpoints) {}

  /// Runs the PID controller, which rests while the drive does.
  void tick(bool running);

  double frequency() const;
  double torque() const;
  double frequency_limit(bool reverse) const;
  double torque_limit(bool braking) const;
  double voltage() const;
  double pid_reference() const;
  double pid_feedback() const;

  // What each does to the master's demand. They return the parameter behind the value.
  Address trace_frequency(Inquiry& inquiry) const;
  Address trace_torque(Inquiry& inquiry) const;
  void trace_voltage(Inquiry& inquiry) const;
  void trace_torque_limit(Inquiry& inquiry) const;
  Address frequency_limit_origin(bool reverse) const;
  Address torque_limit_origin() const;

 private:
  struct Choice {
    Address source;
    std::string_view letters;
    Address keypad;
    Setpoint setpoint;
    double full_scale;
  };

  double pick(const Choice& choice) const;
  Choice frequency_channel(Address source) const;
  double unlimited_frequency() const;
  char letter_of(Address source, std::string_view letters) const;
  /// The keypad's value if that is the source, and otherwise the code that chooses it.
  Address origin(Address source, std::string_view letters, Address keypad) const {
    return letter_of(source, letters) == 'K' ? keypad : source;
  }
  void trace_zero(Inquiry& inquiry, Address source, std::string_view letters, Address keypad) const;
  void trace_no_frequency(Inquiry& inquiry, Address source) const;

  const Context& context_;
  const Setpoints& setpoints_;
  motion::PiController pid_;
  double pid_output_ = 0;  ///< From 0 to 1.
};

}  // namespace drivetwin::invt
