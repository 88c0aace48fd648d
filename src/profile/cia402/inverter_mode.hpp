#pragma once

#include "profile/cia402/mode.hpp"

namespace drivetwin::cia402 {

/// Velocity mode (vl), as inverters have it: a target in rpm, limited in size, behind a ramp function generator.
class InverterMode final : public Mode {
 public:
  explicit InverterMode(Context& context);

  void enter() override;
  void on_controlword(Controlword previous) override;
  void tick() override;
  std::uint32_t status_bits() const override;
  bool busy() const override { return false; }

  void trace(Inquiry& inquiry, const motion::Sources& sources) const;

  /// A speed in the unit of the target.
  std::int64_t shown(double speed_rps) const;
  /// The slope that one of the three ramp objects gives; unlimited if its time is 0.
  double slope_rps2(std::uint16_t index) const;

 private:
  struct Pair {
    const std::int64_t& first;
    const std::int64_t& second;

    double factor() const {
      return first != 0 && second != 0 ? static_cast<double>(first) / static_cast<double>(second) : 1;
    }
  };

  Pair pair_at(std::uint16_t index) const;
  double unit_rps() const { return motion::rpm_to_rps(dimension_.factor()); }
  double wanted_rps() const { return static_cast<double>(target_) * set_point_.factor() * unit_rps(); }
  double allowed_rps() const;
  /// Bits 4 to 6 are optional. They count once the master has set one of them.
  bool is_set(unsigned bit) const { return !uses_ramp_bits_ || has_bit(context_.controlword.bits, bit); }

  Context& context_;
  const std::int64_t& target_;
  Pair limits_;
  Pair set_point_;
  Pair dimension_;
  bool uses_ramp_bits_ = false;
};

}  // namespace drivetwin::cia402
