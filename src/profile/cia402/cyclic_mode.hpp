#pragma once

#include <optional>

#include "motion/cyclic_setpoint.hpp"
#include "profile/cia402/mode.hpp"

namespace drivetwin::cia402 {

/// What the three cyclic synchronous modes share: a set-point in each cycle, Halt, the offsets, and being left.
class CyclicMode : public Mode {
 public:
  explicit CyclicMode(Context& context);

  void enter() final;
  void interrupt() final { running_ = false; }
  void resume() final;
  void tick() final;
  bool release() override;
  void stay() final { leaving_ = false; }
  std::uint32_t status_bits() const final;
  bool busy() const final { return running_; }

  /// The outputs of a cycle are in.
  void on_cycle();
  virtual void trace(Inquiry& /*inquiry*/, const motion::Sources& /*sources*/) const {}

 protected:
  Context& context() const { return context_; }
  bool halted() const { return context_.controlword.halt(); }
  Time axis_time() const { return context_.pacer.time(context_.now); }
  void aim(motion::CyclicSetpoint& line, double target) const { line.aim(target, axis_time(), context_.cycle()); }
  /// The commands with their offsets and polarity.
  double speed_offset_rps() const;
  double torque_offset_a() const;
  /// Says once in each excursion that the speed is beyond the limit.
  void watch_speed(double speed_rps);
  /// Whether a limit switch bars the direction of `value`.
  bool is_blocked(double value) const { return context_.settings.switches.limit(motion::sign_of(value)); }
  /// `value` is what the object `target` asks for, with the sign of its direction.
  void trace_set_point(Inquiry& inquiry, const motion::Sources& sources, Address target, double value) const;

 private:
  /// Goes on from what the axis does now.
  virtual void take_over() = 0;
  virtual void take_set_point() = 0;
  virtual void follow() = 0;
  virtual bool reached() const = 0;

  Context& context_;
  const std::int64_t& velocity_offset_;
  const std::int64_t& torque_offset_;
  std::optional<Stop> stop_;
  bool running_ = false;
  bool stopped_ = false;
  bool leaving_ = false;
  bool too_fast_ = false;
};

}  // namespace drivetwin::cia402
