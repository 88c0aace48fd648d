#pragma once

#include "drives/cause.hpp"
#include "drives/generic/settings.hpp"
#include "motion/findings.hpp"

namespace drivetwin::generic {

// clang-format off
inline constexpr auto kCauses = std::to_array<Cause>({
    {{"0x7300"}, {"encoder_plugged"}},
    {{"0x8611"}, {}, Inquiry::Trip::kLag},
    {{finding::kSpeedLimited, finding::kCrawling, finding::kSlowRamp}, {kPositionUnitsPerRev, kVelocityUnitsPerRps, kAccelerationUnitsPerRps2, at(0x6091, 1), at(0x6091, 2)}},
});
// clang-format on

}  // namespace drivetwin::generic
