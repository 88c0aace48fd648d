#pragma once

#include <array>
#include <optional>

#include "core/inquiry.hpp"

namespace drivetwin::sim {

/// Looks at the inquiries into one axis as time goes by, and makes a finding of an obstacle that the master has run
/// into.
class StandstillWatch {
 public:
  /// How often it wants to look, and how often while the axis does as it is asked.
  static constexpr Duration kPeriod = std::chrono::milliseconds(10);
  static constexpr Duration kCalmPeriod = std::chrono::milliseconds(50);

  /// `axis` is as a finding has it.
  StandstillWatch(FindingSink& findings, std::uint8_t axis, double shaft_rev)
      : findings_(&findings), axis_(axis), start_rev_(shaft_rev), last_rev_(shaft_rev) {}

  void look(const Inquiry& inquiry, double shaft_rev, Time now);
  /// A following error or an overload has come up, so its cause is told at once.
  void explain_trip(const Inquiry& inquiry, Time now);
  /// The drive has raised a finding itself, which need not be told again.
  void on_finding(FindingId id, Time now);

  bool is_calm() const { return passed_ && has_moved_ && !strain_; }
  bool has_moved() const { return has_moved_; }
  /// The motor has fallen short for longer than a brisk move explains.
  bool strains() const { return strain_ && strain_->told; }
  /// The last look that found the shaft turned.
  Time last_motion() const { return last_motion_; }

 private:
  /// An obstacle, for as long as one look after another finds it.
  struct Spell {
    Obstacle obstacle;
    Time since{};
    Time seen{};
    bool told = false;
    bool open = false;  ///< Its finding waits for the outcome.
  };

  struct Raised {
    FindingId id = FindingId::kNone;
    Time time{};
  };

  bool is_meant(const Inquiry& inquiry, Time now);
  void watch_stop(const std::optional<Obstacle>& stop, std::span<const Address> likewise, bool passes, Time now);
  void watch_strain(const std::optional<Obstacle>& strain, bool follows, Time now);
  void watch_cut(const std::optional<Obstacle>& cut, Time now);
  void watch_idle(const Inquiry& inquiry, Time now);
  /// Says whether the finding is new.
  bool tell(const Obstacle& obstacle, Weight weight, Time since);
  void keep_open(FindingId id);

  FindingSink* findings_;
  std::uint8_t axis_;
  double start_rev_;
  double last_rev_;
  bool has_moved_ = false;
  Time last_motion_{};

  std::optional<Spell> stop_;
  std::optional<Spell> strain_;
  std::optional<Spell> idle_;
  FindingId cut_ = FindingId::kNone;
  /// The findings of stops that the master gave up on. They come right if the axis follows after all.
  std::array<FindingId, 4> abandoned_{};

  bool passed_ = false;
  /// The demand that the master has stopped on purpose, and when that last changed.
  std::optional<double> stopped_demand_;
  Time demand_changed_{};

  std::array<Raised, 4> raised_{};
};

}  // namespace drivetwin::sim
