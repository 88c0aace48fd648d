#pragma once

#include <optional>

#include "motion/interpolator.hpp"
#include "motion/sync_monitor.hpp"
#include "profile/cia402/mode.hpp"

namespace drivetwin::cia402 {

/// Interpolated position mode: linear, with no buffer. Each SYNC starts a line to the newest point.
class InterpolatedMode final : public Mode {
 public:
  InterpolatedMode(Context& context, const FactorGroup& factors)
      : context_(context), factors_(factors), sync_(context.supervision), search_(context.supervision) {}

  void enter() override;
  void interrupt() override;
  void on_controlword(Controlword previous) override;
  void tick() override;
  std::uint32_t status_bits() const override;
  bool busy() const override { return sync_.locked() || search_.running(); }

  void reset();
  /// The mode was selected, whether or not operation is enabled.
  void on_selected() { search_.feed(context_.now); }
  void on_point(std::int64_t held);
  /// These two follow the SYNC in every mode, so that the lock is there when the mode is selected.
  void on_sync(bool selected);
  void supervise(bool selected);

  bool synchronised() const { return sync_.locked(); }
  /// The axis may lag because the twin itself stalled, for which no master is blamed.
  bool catching_up() const { return catch_up_ > Duration{}; }

 private:
  struct Point {
    double position_rev = 0;
    bool relative = false;
  };

  void update();
  void on_sync_change(motion::SyncMonitor::Change change, bool selected);
  void aim(const Point& point);

  Context& context_;
  const FactorGroup& factors_;
  motion::SyncMonitor sync_;
  Watchdog search_;
  motion::Interpolator interpolator_;
  std::optional<Point> point_;
  Duration stalled_{};  ///< What the supervision showed in the last tick.
  Duration catch_up_{};
  bool running_ = false;
  bool stopped_ = false;  ///< Halt or a limit ended the interpolation. Bit 4 has to fall before it starts again.
  bool active_ = false;
};

}  // namespace drivetwin::cia402
