#pragma once

#include "bus/canopen/context.hpp"
#include "drives/generic/description.hpp"
#include "profile/cia402/context.hpp"

/// What a description file cannot say. These rows lie below the file's own.
namespace drivetwin::generic {

enum Setting : Address {
  kPositionUnitsPerRev = at(0x0F00, 1),
  kVelocityUnitsPerRps,
  kAccelerationUnitsPerRps2,
  kTopSpeedRpm,
  kPeakCurrentPercent,
  kLoadInertiaPercent,
  kFollowingErrorTrips,
  kHomeOffsetIsPosition,
  kNeedsOp,
  kLssUnconfigured,
  kCanBitrate,
  kLssNodeId = at(0x0F01, 1),
  kLssBitrate,
};

inline constexpr std::array kAxisSettings{
    table::setting(kPositionUnitsPerRev, "position_units_per_rev", 0).range(0, highest(Type::kI32)),
    table::setting(kVelocityUnitsPerRps, "velocity_units_per_rps", 0).range(0, highest(Type::kI32)),
    table::setting(kAccelerationUnitsPerRps2, "acceleration_units_per_rps2", 0).range(0, highest(Type::kI32)),
    table::setting(kTopSpeedRpm, "top_speed_rpm", 6000).range(1, 100'000),
    table::setting(kPeakCurrentPercent, "peak_current_percent", 300).range(100, 1000),
    table::setting(kLoadInertiaPercent, "load_inertia_percent", 100).range(0, 100'000),
    table::setting(kFollowingErrorTrips, "following_error_trips", 1).range(0, 1),
    table::setting(kHomeOffsetIsPosition, "home_offset_is_position", 0).range(0, 1),
};
inline constexpr std::array kEthercatAxisSettings{table::setting(kNeedsOp, "needs_op", 0).range(0, 1)};
inline constexpr std::array kCanSettings{table::setting(kCanBitrate, "can_bitrate_kbit", 0).range(0, 1000)};
inline constexpr std::array kLssSettings{
    table::setting(kLssUnconfigured, "lss_unconfigured", 0).range(0, 1),
    table::internal(kLssNodeId, "lss_node_id", Type::kU8, 0),
    table::internal(kLssBitrate, "lss_bitrate_kbit", Type::kU16, 0),
};

/// The flags of a stack's policy as settings of the same names.
template <typename Policy, std::size_t Count>
struct Quirks {
  struct Flag {
    std::string_view name;
    bool Policy::*field;
  };

  std::uint16_t index;
  std::array<Flag, Count> flags;

  constexpr std::array<Parameter, Count> rows(const Policy& defaults) const {
    std::array<Parameter, Count> all{};
    for (std::uint32_t i = 0; i < Count; ++i)
      all[i] = table::setting(at(index, i + 1), flags[i].name, defaults.*flags[i].field ? 1 : 0).range(0, 1);
    return all;
  }
  void apply(const Dictionary& dictionary, Policy& policy) const {
    for (std::uint32_t i = 0; i < Count; ++i) policy.*flags[i].field = dictionary.cell(at(index, i + 1)) != 0;
  }
};

inline constexpr cia402::Policy kStandardProfile{
    .holds_when_switched_on = false, .halt_pauses_move = true, .relative_to_target = true, .adopts_sync_period = true};
inline constexpr canopen::Policy kStandardCanopen{.remote_only_types = true};

// clang-format off
inline constexpr Quirks<cia402::Policy, 5> kProfileQuirks{0x0F02, {{
    {"halt_pauses_move", &cia402::Policy::halt_pauses_move},
    {"halt_suspends_homing", &cia402::Policy::halt_suspends_homing},
    {"relative_to_target", &cia402::Policy::relative_to_target},
    {"reset_bit_blocks_commands", &cia402::Policy::reset_bit_blocks_commands},
    {"modes_finish_first", &cia402::Policy::modes_finish_first},
}}};
inline constexpr Quirks<canopen::Policy, 10> kCanopenQuirks{0x0F03, {{
    {"sdo_segmented", &canopen::Policy::sdo_segmented},
    {"sdo_block", &canopen::Policy::sdo_block},
    {"pdo_locked_in_use", &canopen::Policy::pdo_locked_in_use},
    {"pdo_open_while_enabled", &canopen::Policy::pdo_open_while_enabled},
    {"new_id_needs_disable_bit", &canopen::Policy::new_id_needs_disable_bit},
    {"no_remote_pdo", &canopen::Policy::no_remote_pdo},
    {"rpdo_counts_syncs", &canopen::Policy::rpdo_counts_syncs},
    {"type_254_is_cyclic", &canopen::Policy::type_254_is_cyclic},
    {"type_255_answers", &canopen::Policy::type_255_answers},
    {"event_timer_is_period", &canopen::Policy::event_timer_is_period},
}}};
inline constexpr Quirks<ethercat::Policy, 4> kEthercatQuirks{0x0F04, {{
    {"sdo_segmented", &ethercat::Policy::sdo_segmented},
    {"complete_access", &ethercat::Policy::complete_access},
    {"sdo_information", &ethercat::Policy::sdo_information},
    {"needs_sync0", &ethercat::Policy::needs_sync0},
}}};
// clang-format on

}  // namespace drivetwin::generic
