#pragma once

#include <array>

#include "drives/ct_unidrive/sequencer.hpp"

namespace drivetwin::ct {

/// Menu 1: chooses the speed reference, and keeps it within its clamps.
class Reference final : public ParameterHooks {
 public:
  explicit Reference(const Context& context);

  /// Works 1.03 out.
  std::int64_t tick(const Sequencer::Request& request);
  std::int64_t pre_ramp() const { return pre_ramp_; }
  /// The largest reference in either direction.
  std::int64_t ceiling() const { return std::max(max_, negative_min_ != 0 ? -min_ : 0); }

  /// Whether the master has put a speed in 1.21.
  bool is_given() const { return *presets_[0] != 0; }
  /// The parameter that the speed comes from, or that chooses an analog input for it.
  Address origin(const Sequencer::Request& request) const;
  void trace(Inquiry& inquiry, const Sequencer::Request& request) const;

  void on_read(const Parameter& row, std::int64_t& held) const override;
  /// Limits that depend on the mode, or on 1.06.
  Verdict check_write(const Parameter& row, std::int64_t held) const override;

 private:
  enum Source : std::uint8_t { kAnalog1 = 1, kAnalog2, kPreset, kKeypad, kPrecision };

  Source source() const;
  std::int64_t analog(std::size_t channel) const;
  std::int64_t selected() const;
  std::size_t preset() const {
    return static_cast<std::size_t>(std::max<std::int64_t>(preset_selector_ - 1, 0)) % presets_.size();
  }

  const Context& context_;
  const std::int64_t& selector_;
  const std::int64_t& preset_selector_;
  const std::int64_t& presets_selected_;
  const std::int64_t& jog_;
  const std::int64_t& max_;
  const std::int64_t& min_;
  const std::int64_t& negative_min_;
  const std::int64_t& bipolar_;
  std::array<const std::int64_t*, kLastPreset - kFirstPreset + 1> presets_{};
  std::int64_t pre_ramp_ = 0;
};

}  // namespace drivetwin::ct
