#pragma once

#include "drives/yaskawa_sgdv/overtravel.hpp"
#include "drives/yaskawa_sgdv/protection.hpp"
#include "profile/profidrive/telegram.hpp"

namespace drivetwin::yaskawa {

/// The state machine (section 7.1), and who controls the axis in each state: a mode, a stop or a limit switch.
class DeviceControl final : private ParameterHooks {
 public:
  DeviceControl(Context& context, const profidrive::Telegram& telegram);

  void power_up();
  /// Acts on the parameters as they are now.
  void commit();
  void tick();
  /// The controller's outputs have stopped being valid.
  void on_controller_lost();

  profidrive::State state() const { return machine_.state(); }
  const Modes& modes() const { return modes_; }
  /// A limit switch, a software limit or a torque limit acts.
  bool at_internal_limit() const;
  std::uint32_t statusword() const;

  struct Limit {
    double current_a = 0;
    Address source = 0;
  };
  /// The lowest of those that act on a torque in this direction.
  Limit torque_limit(int direction) const;
  void trace(Inquiry& inquiry, const motion::Sources& sources) const;

 private:
  Verdict check_write(const Parameter& row, std::int64_t held) const override;
  void on_written(const Parameter& row, std::int64_t held, std::int64_t previous) override;
  Verdict check_controlword(profidrive::Controlword word) const;
  Verdict check_mode(std::int64_t mode) const;

  void configure();
  void evaluate();
  void on_entered(profidrive::State previous);
  void begin_stop(Address deceleration);
  void react_to_fault();
  void explain_telegram() const;
  void limit_torque();
  bool servo_on() const { return state() >= profidrive::State::kOperation && state() != profidrive::State::kFault; }

  Context& context_;
  const profidrive::Telegram& telegram_;
  profidrive::StateMachine machine_;
  Modes modes_;
  PowerStage stage_;
  Overtravel overtravel_;
  Protection protection_;

  std::optional<cia402::Stop> stop_;  ///< One that is under way, in S5 or after a fault.
  bool running_ = false;
  bool servo_changed_ = true;
  bool changed_ = true;
  // As they were at power-up.
  bool group_2_brakes_ = true;
  bool ip_control_ = false;
  double derating_ = 1;
  // For the reverse and the forward direction.
  std::array<double, 2> limits_a_{};
  std::array<double, 2> external_limits_a_{};
};

}  // namespace drivetwin::yaskawa
