#include "drives/generic/binding.hpp"

#include <bit>
#include <cmath>
#include <utility>

namespace drivetwin::generic {
namespace {

/// Far above any real value, and low enough to compute with.
constexpr double kLargest = 0x1p48;

std::int64_t whole(double value) {
  return std::isnan(value) ? 0 : std::llround(std::clamp(value, -kLargest, kLargest));
}

/// 0 for an object that is no limit of torque or speed.
std::uint32_t bit_of_limit(Address address) {
  using namespace cia402;
  constexpr auto kLimits = std::to_array<Address>(
      {kMaxTorque, kMaxCurrent, kPositiveTorqueLimit, kNegativeTorqueLimit, kMaxProfileVelocity, kMaxMotorSpeed});
  const auto* place = std::ranges::find(kLimits, address);
  return place != kLimits.end() ? 1U << (place - kLimits.begin()) : 0;
}

}  // namespace

const Parameter* Binding::counterpart(const Parameter& own) const {
  return is_number(own.type) && own.shape == Shape::kValue ? standard_.find(own.address - on_axis(0, axis_)) : nullptr;
}

const Parameter* Binding::own_row(Address address) const {
  const Parameter* row = own_.find(on_axis(address, axis_));
  return row != nullptr && is_number(row->type) && row->shape == Shape::kValue ? row : nullptr;
}

std::optional<std::int64_t> Binding::given(Address address) const {
  const Parameter* row = own_row(address);
  if (row == nullptr) return std::nullopt;
  const std::int64_t held = own_.cell(row->address);
  if (row->type == Type::kF32) return whole(std::bit_cast<float>(static_cast<std::uint32_t>(held)));
  return whole(row->type == Type::kF64 ? std::bit_cast<double>(held) : static_cast<double>(held));
}

bool Binding::is_default(Address address) const {
  const Parameter* row = own_row(address);
  return row == nullptr || own_.cell(row->address) == row->initial;
}

bool Binding::is_blank(Address address) const {
  return given(address).value_or(0) == 0 && is_default(address) && (written_limits_ & bit_of_limit(address)) == 0;
}

bool Binding::note_written(Address address) {
  const std::uint32_t bit = bit_of_limit(address);
  return (std::exchange(written_limits_, written_limits_ | bit) & bit) != bit;
}

std::int64_t Binding::sign_of(Address address) const {
  using namespace cia402;
  if (polarity_ == 0) return 1;
  constexpr auto kPositions = std::to_array<std::uint16_t>(
      {0x6062, 0x6063, 0x6064, 0x607A, 0x607C, 0x607D, 0x60B0, 0x60BA, 0x60BB, 0x60BC, 0x60BD, 0x60C1, 0x60F4, 0x60FC});
  constexpr auto kVelocities = std::to_array({kVelocityDemand, kVelocityActual, kVelocityOffset, kTargetVelocity});
  const bool reversed = (has_bit(polarity_, 7) && std::ranges::count(kPositions, index_of(address)) > 0) ||
                        (has_bit(polarity_, 6) && std::ranges::count(kVelocities, address) > 0);
  return reversed ? -1 : 1;
}

std::int64_t Binding::converted(const Parameter& standard) const {
  const std::int64_t value = given(standard.address).value_or(standard.initial);
  // Files declare signed objects as unsigned, and the other way round.
  if (!is_signed(standard.type))
    return is_command(standard) ? wrap_to(standard.type, static_cast<std::uint64_t>(value))
                                : std::min(std::abs(value), highest(Type::kU32));
  const Parameter* own = own_row(standard.address);
  const std::size_t bits =
      own != nullptr ? std::min(bits_of(own->type), bits_of(standard.type)) : bits_of(standard.type);
  return extend(static_cast<std::uint64_t>(value), bits, true) * sign_of(standard.address);
}

void Binding::forward(const Parameter& standard) {
  static_cast<void>(standard_.write(standard, wrap_to(standard.type, static_cast<std::uint64_t>(converted(standard)))));
}

void Binding::refresh(const cia402::HeldUnits& units, double most_rps2) {
  using namespace cia402;
  polarity_ = given(kPolarity).value_or(0);
  for (const Parameter& row : standard_.table()) {
    // The profile may have dropped the controlword, and picks a mode where the file offers no choice.
    if (row.writable() && row.address != kControlword && row.address != kModesOfOperation)
      standard_.held(row) = converted(row);
  }
  const std::array sizes{1.0, units.position_rev, units.velocity_rps, units.acceleration_rps2};
  for (const auto& [address, quantity, value] : kStandIns) {
    if (is_blank(address))
      standard_.set(address, std::max<std::int64_t>(whole(value / sizes[static_cast<std::size_t>(quantity)]), 1));
  }
  for (const Address rate : {kProfileAcceleration, kProfileDeceleration, kQuickStopDeceleration, kHomingAcceleration}) {
    const std::int64_t most = std::max<std::int64_t>(whole(most_rps2 / units.acceleration_rps2), 1);
    if (is_default(rate)) standard_.set(rate, std::min(standard_.cell(rate), most));
  }
  if (is_blank(kProfileDeceleration)) standard_.set(kProfileDeceleration, standard_.cell(kProfileAcceleration));
  if (is_blank(at(kVlDeceleration, 1))) {
    for (const std::uint32_t sub : {1U, 2U})
      standard_.set(at(kVlDeceleration, sub), standard_.cell(at(kVlAcceleration, sub)));
  }
  refresh_travel_limits();
}

void Binding::refresh_travel_limits() {
  const Address first = at(cia402::kSoftwarePositionLimit, 1);
  const Address second = at(cia402::kSoftwarePositionLimit, 2);
  const std::int64_t low = std::min(standard_.cell(first), standard_.cell(second));
  const std::int64_t high = std::max(standard_.cell(first), standard_.cell(second));
  // Two limits that are the same, or at the ends of the type, are none.
  standard_.set(first, low == high || low <= -highest(Type::kI32) ? lowest(Type::kI32) : low);
  standard_.set(second, low == high || high >= highest(Type::kI32) ? highest(Type::kI32) : high);
}

std::int64_t Binding::shown(const Parameter& own, const Parameter& standard, std::int64_t value) const {
  value *= sign_of(standard.address);
  if (own.type == Type::kF32) return std::bit_cast<std::uint32_t>(static_cast<float>(value));
  if (own.type == Type::kF64) return std::bit_cast<std::int64_t>(static_cast<double>(value));
  const bool rolls_over =
      standard.unit.quantity == Quantity::kPosition || is_signed(own.type) != is_signed(standard.type);
  return rolls_over ? wrap_to(own.type, static_cast<std::uint64_t>(value)) : value;
}

}  // namespace drivetwin::generic
