#pragma once

#include <optional>

#include "drives/generic/standard_objects.hpp"
#include "drives/generic/units.hpp"

namespace drivetwin::generic {

/// What the twin takes for a rate or a window that the file lacks, or leaves at 0.
struct StandIn {
  Address address;
  Quantity quantity;
  double value;  ///< In revolutions and seconds, or as the object holds it if it is plain.
};

// clang-format off
inline constexpr auto kStandIns = std::to_array<StandIn>({
    {at(cia402::kVlLimits, 2), Quantity::kPlain, 0x1p31},
    {at(cia402::kVlAcceleration, 1), Quantity::kPlain, 1500},
    {at(cia402::kVlQuickStop, 1), Quantity::kPlain, 15000},
    {cia402::kPositionWindow, Quantity::kPosition, 0.002},
    {cia402::kVelocityWindow, Quantity::kVelocity, 10.0 / 60},
    {cia402::kVelocityThreshold, Quantity::kVelocity, 10.0 / 60},
    {cia402::kMaxTorque, Quantity::kPlain, 10000},
    {cia402::kMaxCurrent, Quantity::kPlain, 10000},
    {cia402::kMaxProfileVelocity, Quantity::kVelocity, 2000},
    {cia402::kMaxMotorSpeed, Quantity::kPlain, 120000},
    {cia402::kProfileVelocityValue, Quantity::kVelocity, 10},
    {cia402::kProfileAcceleration, Quantity::kAcceleration, 100},
    {cia402::kQuickStopDeceleration, Quantity::kAcceleration, 500},
    {cia402::kTorqueSlope, Quantity::kPlain, 10000},
    {cia402::kHomingSearchSpeed, Quantity::kVelocity, 5},
    {cia402::kHomingCreepSpeed, Quantity::kVelocity, 0.5},
    {cia402::kHomingAcceleration, Quantity::kAcceleration, 100},
    {cia402::kPositiveTorqueLimit, Quantity::kPlain, 10000},
    {cia402::kNegativeTorqueLimit, Quantity::kPlain, 10000},
});
// clang-format on

/// Joins the file's objects of one axis to the standard's, on which the profile runs. It bridges types and polarity,
/// and fills the gaps. Addresses are those of the first axis.
class Binding {
 public:
  Binding(const Dictionary& own, std::size_t axis) : own_(own), axis_(axis), standard_(kStandardObjects, values_, {}) {}

  Dictionary& standard() { return standard_; }
  /// Null if the standard has no such object, or the file's is no number.
  const Parameter* counterpart(const Parameter& own) const;

  /// Hands a command on.
  void forward(const Parameter& standard);
  /// Takes all else anew. Rates that are still the file's are kept to `most_rps2`, since their units may be a guess.
  void refresh(const cia402::HeldUnits& units, double most_rps2);
  /// What the file's row shows for a value of the standard's.
  std::int64_t shown(const Parameter& own, const Parameter& standard, std::int64_t value) const;

  /// The file's value; empty if it lacks the object.
  std::optional<std::int64_t> given(Address address) const;
  bool is_default(Address address) const;
  /// Whether it is missing, or is 0 as in the file. A limit that the master has written is not.
  bool is_blank(Address address) const;
  /// Says whether that makes a difference.
  bool note_written(Address address);
  void forget_writes() { written_limits_ = 0; }

 private:
  const Parameter* own_row(Address address) const;
  std::int64_t sign_of(Address address) const;
  std::int64_t converted(const Parameter& standard) const;
  void refresh_travel_limits();

  const Dictionary& own_;
  std::size_t axis_;
  std::int64_t polarity_ = 0;
  std::uint32_t written_limits_ = 0;
  std::array<std::int64_t, kStandardObjects.size()> values_{};
  Dictionary standard_;
};

}  // namespace drivetwin::generic
