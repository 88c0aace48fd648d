#include "profile/cia402/sources.hpp"

#include <array>

namespace drivetwin::cia402 {
namespace {

/// Both entries of each factor, and of the encoder's resolution, the feed constant and the velocity factor.
constexpr auto kScales = [] {
  constexpr auto kIndices = std::to_array<std::uint16_t>({kVlSetPointFactor, kVlDimensionFactor, 0x608F, kGearRatio,
                                                          0x6092, kPositionFactor, kVelocityEncoderFactor, 0x6096});
  std::array<Address, 2 * kIndices.size() + 1> all{};
  for (std::uint32_t i = 0; i < 2 * kIndices.size(); ++i) all[i] = at(kIndices[i / 2], 1 + i % 2);
  all.back() = kMotorRatedTorque;
  return all;
}();

}  // namespace

Address Sources::source_of(motion::Knob knob, int /*direction*/, const Inquiry& inquiry) const {
  using enum motion::Knob;
  switch (knob) {
    case kScale: return inquiry.least_usual(kScales, motion::kSuspectScale);
    case kAcceleration: return kProfileAcceleration;
    case kDeceleration: return kProfileDeceleration;
    case kSpeedLimit:
    case kTorqueModeSpeedLimit: return context_.settings.speed_limit_source;
    case kFollowingWindow: return kFollowingErrorWindow;
    default: return 0;
  }
}

}  // namespace drivetwin::cia402
