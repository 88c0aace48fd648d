#pragma once

#include "bus/ethercat/objects.hpp"

namespace drivetwin::ethercat {

/// Decides whether SYNC0 or the frame starts a cycle, and watches that pulses and frames keep in step.
class Synchronisation {
 public:
  explicit Synchronisation(Context& context) : context_(context) {}

  /// On the way to SAFE-OP: follows SYNC0 if the master has switched it on.
  Check start();
  /// On the way to OP.
  Check confirm();

  bool on_sync0() const { return on_sync0_; }
  /// Whether pulses are coming, rather than only promised.
  bool pulsing() const { return on_sync0_ && last_pulse_ && context_.now - *last_pulse_ <= 2 * cycle_; }
  /// The cycle of SYNC0 whenever that is switched on, or else the nominal one.
  Duration cycle() const;

  /// These two are called only while the slave follows SYNC0.
  Check on_frame();
  Check on_pulse();

  /// The master keeps sending faster than SYNC0, with nothing to make good.
  bool too_fast() const { return too_fast_; }

  /// The value of an entry of 0x1C32 or 0x1C33.
  void on_read(Address address, std::int64_t& held) const;

 private:
  bool sync0_is_on() const;
  Check judge_slip(std::uint32_t cycles);
  void note_lost(std::int64_t frames);
  void compare_rates(std::uint32_t frames);

  Context& context_;
  bool on_sync0_ = false;
  Duration cycle_{};
  std::optional<Time> last_pulse_;
  Time expected_since_{};

  std::uint32_t frames_ = 0;        ///< Since the last pulse.
  std::uint32_t empty_cycles_ = 0;  ///< Since the last frame.
  std::uint32_t penalty_ = 0;
  std::uint16_t missed_ = 0;
  bool failed_ = false;
  Duration stalled_{};
  Time excused_until_{};
  std::uint32_t window_pulses_ = 0;
  std::uint32_t window_frames_ = 0;
  std::uint32_t lost_frames_ = 0;  ///< In hold-ups. A master may yet make them good.
  bool held_up_ = false;
  bool too_fast_ = false;
};

}  // namespace drivetwin::ethercat
