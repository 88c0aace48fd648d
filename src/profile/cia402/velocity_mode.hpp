#pragma once

#include "motion/dwell.hpp"
#include "profile/cia402/mode.hpp"

namespace drivetwin::cia402 {

/// Profile velocity mode. Halt ramps to zero, and its release resumes.
class VelocityMode final : public Mode {
 public:
  explicit VelocityMode(Context& context);

  void enter() override {}
  void on_controlword(Controlword previous) override;
  void tick() override;
  void observe() override;
  std::uint32_t status_bits() const override;
  bool busy() const override { return in_window_.waiting() || above_threshold_.waiting(); }

  void trace(Inquiry& inquiry, const motion::Sources& sources) const;
  bool above_threshold() const { return std::abs(context_.axis.speed_rps()) > context_.rps(threshold_); }

 private:
  bool within_window() const;

  Context& context_;
  const std::int64_t& target_;
  const std::int64_t& deceleration_;
  const std::int64_t& window_;
  const std::int64_t& window_time_ms_;
  const std::int64_t& threshold_;
  const std::int64_t& threshold_time_ms_;
  motion::Dwell in_window_;
  motion::Dwell above_threshold_;
};

}  // namespace drivetwin::cia402
