#include "drives/generic/sources.hpp"

#include <algorithm>
#include <array>

#include "drives/generic/settings.hpp"

namespace drivetwin::generic {
namespace {

constexpr auto kUnitSettings = std::to_array<Address>({kPositionUnitsPerRev, kVelocityUnitsPerRps});
constexpr auto kAccelerationUnits =
    std::to_array<Address>({at(cia402::kAccelerationFactor, 1), at(cia402::kAccelerationFactor, 2)});

}  // namespace

Address Sources::source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const {
  using motion::Knob;
  switch (knob) {
    case Knob::kScale: {
      // No encoder has this many counts.
      constexpr std::int64_t kAbsurd = 1 << 27;
      const auto* unit =
          std::ranges::find_if(kUnitSettings, [&](Address one) { return inquiry.value_of(one) > kAbsurd; });
      return unit != kUnitSettings.end() ? *unit : cia402::Sources::source_of(knob, direction, inquiry);
    }
    case Knob::kAcceleration: {
      const Address unit = inquiry.least_usual(kAccelerationUnits, motion::kSuspectScale);
      return unit != 0 ? unit : cia402::kProfileAcceleration;
    }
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
