#pragma once

#include "profile/cia402/mode.hpp"

namespace drivetwin::cia402 {

/// Profile torque mode. Halt ramps the torque to zero, and its release resumes.
class TorqueMode final : public Mode {
 public:
  explicit TorqueMode(Context& context);

  void enter() override;
  void interrupt() override { demand_ = 0; }
  void tick() override;
  std::uint32_t status_bits() const override;
  bool busy() const override { return false; }

  void trace(Inquiry& inquiry, const motion::Sources& sources) const;

  /// The torque that a current makes, in thousandths of the rated torque.
  double per_mille(double current_a) const;

 private:
  double target() const;

  Context& context_;
  const std::int64_t& target_;
  const std::int64_t& max_torque_;
  const std::int64_t& slope_;
  double demand_ = 0;  ///< In thousandths of the rated torque.
};

}  // namespace drivetwin::cia402
