#pragma once

#include <optional>

#include "profile/cia402/context.hpp"

namespace drivetwin::cia402 {

/// Runs the state machine: switches the power stage, and brakes the axis on the way out of operation.
class DeviceControl {
 public:
  explicit DeviceControl(Context& context) : context_(context) {}

  void reset() { enter(State::kSwitchOnDisabled); }
  /// Acts on a controlword that was just written, and explains one that leads nowhere.
  void on_controlword(Controlword previous);
  /// Acts on faults, inhibits and the standing command.
  void evaluate();
  /// Controls the axis for one tick, unless a mode is to: then it says so.
  bool tick();

  State state() const { return state_; }
  /// Operation is enabled, and is not being left.
  bool operating() const { return state_ == State::kOperationEnabled && !stop_; }
  bool busy() const { return stop_ || release_delay_ > Duration{}; }

 private:
  struct Stop {
    double deceleration_rps2 = 0;
    State then = State::kSwitchOnDisabled;
    Duration elapsed{};
    Duration overdue{};  ///< Since the ramp reached zero without the motor.
    Duration at_rest{};
  };

  void react_to_fault(Reaction reaction);
  void obey(State next);
  void begin_stop(double deceleration_rps2, State then);
  void continue_stop(Stop& stop);
  void enter(State state);
  double quick_stop_deceleration() const { return context_.rps2_at(kQuickStopDeceleration); }

  Context& context_;
  State state_ = State::kSwitchOnDisabled;
  std::optional<Stop> stop_;
  Duration release_delay_{};  ///< What is left of the time that the brake needs to open.
};

}  // namespace drivetwin::cia402
