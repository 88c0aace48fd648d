#pragma once

#include "drives/invt_gd350/references.hpp"

namespace drivetwin::invt {

/// Turns the control word, the terminals or the keypad into what the motor does. Section 2.6.
class Control {
 public:
  /// The low byte of the status word.
  enum class State : std::uint8_t { kForward = 1, kReverse, kStopped, kFault, kPowerOff, kMagnetising };

  /// The functions of P05.01 to P05.06.
  enum Function : std::uint8_t {
    kRunForward = 1,
    kRunReverse,
    kJogForward = 4,
    kJogReverse,
    kCoast,
    kResetFault,
    kExternalFaultInput = 9,
    kSecondMotor = 35
  };

  Control(Context& context, const FaultLog& faults, const Setpoints& setpoints, const References& references);

  /// Says whether it resets faults.
  bool receive(std::uint16_t word);
  motion::Inverter::Command tick();

  /// Returns the parameter behind the speed that the motor is to run at; 0 if it is not to run.
  Address trace(Inquiry& inquiry) const;

  std::uint16_t word() const { return word_; }
  State state() const;
  bool jogging() const { return jogging_ && running_; }
  /// From a run command until the motor has stopped.
  bool running() const { return running_; }
  bool stopping() const { return running_ && order() == Order::kStop; }
  /// The terminals together with the virtual ones.
  std::uint32_t inputs() const;
  bool is_on(Function function) const { return input_with(function) != 0; }

 private:
  /// The low byte of the control word.
  enum class Order : std::uint8_t {
    kNone,
    kForward,
    kReverse,
    kJogForward,
    kJogReverse,
    kStop,
    kCoast,
    kResetFault,
    kEndJog
  };

  bool bus_in_charge() const;
  Order order() const;
  void explain(Order order) const;
  Finding command_source(Order order) const;
  /// The code that gives the function to a terminal which is on; 0 if there is none.
  Address input_with(Function function) const;
  std::size_t wanted_motor() const;
  motion::Inverter::Command drive(Order order);

  Context& context_;
  const FaultLog& faults_;
  const Setpoints& setpoints_;
  const References& references_;
  const std::int64_t& channel_;
  const std::int64_t& bus_;
  const std::int64_t& changeover_;
  std::array<const std::int64_t*, kInputFunctions> functions_{};
  std::uint16_t word_ = 0;
  Order from_bus_ = Order::kStop;
  bool running_ = false;
  bool jogging_ = false;
  bool reverse_ = false;
  bool magnetising_ = false;
  double voltage_ = 0;  ///< Of separated V/f, in tenths of a percent.
};

}  // namespace drivetwin::invt
