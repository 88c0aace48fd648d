#pragma once

#include "bus/profinet/findings.hpp"
#include "drives/cause.hpp"
#include "drives/yaskawa_sgdv/objects.hpp"
#include "motion/findings.hpp"

namespace drivetwin::yaskawa {

// clang-format off
inline constexpr auto kCauses = std::to_array<Cause>({
    {{"A.100"}, {"motor_short"}},
    {{"A.510", "A.860"}, {}, Inquiry::Trip::kRunaway},
    {{"A.710", "A.720"}, {}, Inquiry::Trip::kOverload},
    {{"A.900", "A.d00"}, {}, Inquiry::Trip::kLag},
    {{"A.C90"}, {"encoder_plugged"}},
    {{"200B"}, {always(kBlockSelection), always(kMode)}},
    {{"3006"}, {kTopSpeed, kLinearMotor}},
    {{finding::kDirectionBlocked, finding::kLimitSwitchStop, finding::kLimitSeen}, {"si1", "si2"}},
    {{finding::kPnWrongModule}, {always(kDriveModuleIdent)}},
    {{finding::kPnNoSubmodule}, {kTelegramSubslot}},
});
// clang-format on

}  // namespace drivetwin::yaskawa
