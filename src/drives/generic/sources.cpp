#include "drives/generic/sources.hpp"

#include <algorithm>
#include <array>

#include "drives/generic/settings.hpp"

namespace drivetwin::generic {
namespace {

constexpr auto kUnitSettings = std::to_array<Address>({kPositionUnitsPerRev, kVelocityUnitsPerRps});
constexpr auto kAccelerationUnits = std::to_array<Address>(
    {kAccelerationUnitsPerRps2, at(cia402::kAccelerationFactor, 1), at(cia402::kAccelerationFactor, 2)});

}  // namespace

Address Sources::source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const {
  using motion::Knob;
  const auto or_standard = [&](std::span<const Address> own) {
    const Address source = inquiry.least_usual(own, motion::kSuspectScale);
    return source != 0 ? source : cia402::Sources::source_of(knob, direction, inquiry);
  };
  switch (knob) {
    case Knob::kScale: return or_standard(kUnitSettings);
    case Knob::kAcceleration: return or_standard(kAccelerationUnits);
    case Knob::kDeceleration:
      return binding_.is_blank(cia402::kProfileDeceleration) ? source_of(Knob::kAcceleration, direction, inquiry)
                                                             : cia402::kProfileDeceleration;
    case Knob::kCurrentLimit: {
      const Dictionary& standard = context().dictionary;
      const Address lowest =
          std::ranges::min({direction < 0 ? cia402::kNegativeTorqueLimit : cia402::kPositiveTorqueLimit,
                            cia402::kMaxTorque, cia402::kMaxCurrent},
                           {}, [&](Address limit) { return standard.cell(limit); });
      return standard.cell(lowest) < 10 * inquiry.value_of(kPeakCurrentPercent) ? lowest : Address{kPeakCurrentPercent};
    }
    case Knob::kGains: return inquiry.least_usual(std::array<Address, 1>{kLoadInertiaPercent}, motion::kSuspectGain);
    default: return cia402::Sources::source_of(knob, direction, inquiry);
  }
}

}  // namespace drivetwin::generic
