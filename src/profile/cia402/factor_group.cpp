#include "profile/cia402/factor_group.hpp"

#include <algorithm>
#include <cmath>

#include "profile/cia402/objects.hpp"

namespace drivetwin::cia402 {
namespace {

constexpr std::int64_t kOne = 1;
constexpr unsigned kVelocityPolarityBit = 6;
constexpr unsigned kPositionPolarityBit = 7;

/// Positions of this size still resolve a single unit as reals, with room to add to them.
constexpr double kLargestHeld = 0x1p48;

/// `value * multiplier / divisor`, rounded to the nearest, for two factors of up to 32 bits. It wraps on overflow.
std::int64_t scale(std::int64_t value, std::int64_t multiplier, std::int64_t divisor, bool negate) {
  const auto times = static_cast<std::uint64_t>(multiplier);
  const auto over = static_cast<std::uint64_t>(std::max(divisor, kOne));
  const std::uint64_t size = value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
  const std::uint64_t result = size / over * times + (size % over * times + over / 2) / over;
  return static_cast<std::int64_t>((value < 0) != negate ? 0 - result : result);
}

}  // namespace

FactorGroup::FactorGroup(const Dictionary& dictionary)
    : position_{dictionary.cell(at(kPositionFactor, 1), kOne), dictionary.cell(at(kPositionFactor, 2), kOne)},
      velocity_{dictionary.cell(at(kVelocityEncoderFactor, 1), kOne),
                dictionary.cell(at(kVelocityEncoderFactor, 2), kOne)},
      acceleration_{dictionary.cell(at(kAccelerationFactor, 1), kOne),
                    dictionary.cell(at(kAccelerationFactor, 2), kOne)},
      polarity_(dictionary.cell(kPolarity)) {}

std::optional<std::int64_t> FactorGroup::to_held(const Parameter& row, std::int64_t value) const {
  if (std::abs(static_cast<double>(value)) * held_per_user(row.unit.quantity) > kLargestHeld) return std::nullopt;
  const Factor& by = factor(row.unit.quantity);
  return scale(value, by.numerator, by.divisor, negates(row));
}

std::int64_t FactorGroup::to_user(const Parameter& row, std::int64_t held) const {
  const Factor& by = factor(row.unit.quantity);
  return scale(held, by.divisor, by.numerator, negates(row));
}

double FactorGroup::held_per_user(Quantity quantity) const {
  const Factor& by = factor(quantity);
  return static_cast<double>(by.numerator) / static_cast<double>(std::max(by.divisor, kOne));
}

bool FactorGroup::reverses(Quantity quantity) const {
  return (quantity == Quantity::kPosition && has_bit(polarity_, kPositionPolarityBit)) ||
         (quantity == Quantity::kVelocity && has_bit(polarity_, kVelocityPolarityBit));
}

const FactorGroup::Factor& FactorGroup::factor(Quantity quantity) const {
  if (quantity == Quantity::kPosition) return position_;
  return quantity == Quantity::kVelocity ? velocity_ : acceleration_;
}

}  // namespace drivetwin::cia402
