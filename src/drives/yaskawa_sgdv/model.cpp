#include "drives/yaskawa_sgdv/model.hpp"

#include "drives/yaskawa_sgdv/causes.hpp"
#include "drives/yaskawa_sgdv/sgdv.hpp"
#include "drives/yaskawa_sgdv/words.hpp"

namespace drivetwin::yaskawa {
namespace {

/// The mode of the factory's telegram, and what is 0 from the factory and keeps the motor still. With 20 bits these are
/// 100 rev/s^2, 1000 rpm, homing at 600 and 60 rpm, and a speed window of 10 rpm.
constexpr auto kPreset = std::to_array<Assignment>({{kMode, kVelocityMode},
                                                    {kProfileAcceleration, 10486},
                                                    {kProfileDeceleration, 10486},
                                                    {kProfileVelocity, 17476},
                                                    {kTorqueSlope, 10000},
                                                    {kHomingSwitchSpeed, 10486},
                                                    {kHomingIndexSpeed, 1049},
                                                    {kHomingAcceleration, 10486},
                                                    {kVelocityWindow, 175}});

constexpr Numbering kPnNumbers{
    .prefix = "Pn",
    .address_of =
        [](std::uint64_t number) {
          return number <= 0xFFF ? std::optional(pn(static_cast<std::uint32_t>(number))) : std::nullopt;
        },
    .number_of =
        [](Address address) {
          return is_pn(address) ? std::optional<std::uint32_t>(index_of(address - pn(0))) : std::nullopt;
        },
    .is_hexadecimal = true,
    .has_pnus = true,
};

/// The module's manual cannot speak for every servo's Pn, and names 0x1010 and 0x2404 outside its list of parameters.
constexpr bool is_unlisted(Address address) { return is_pn(address) || address == at(0x1010) || address == at(0x2404); }

constexpr auto kAlarmList = [] {
  std::array<Alarm, kAlarms.size()> list{};
  std::ranges::transform(kAlarms, list.begin(), &AlarmRow::alarm);
  return list;
}();

}  // namespace

constinit const Model kSgdv{
    .name = "yaskawa-sgdv",
    .vendor = "Yaskawa",
    .product = "Sigma-V SGDV with SGDV-OCB03A",
    .parameters = kParameters,
    .alarms = kAlarmList,
    .preset = {},
    .can_bitrates_kbit = {},
    .digital_inputs = kDigitalInputs,
    .analog_inputs = kAnalogInputs,
    .outputs = kOutputs,
    // The manual names no motor. These are usual for 400 W at 3000 rpm on 200 V.
    .motor = {.rated_torque_nm = 1.27,
              .rated_current_a = 2.7,
              .inertia_kgm2 = 0.442e-4,
              .phase_resistance_ohm = 1.3,
              .phase_inductance_h = 0.004,
              .commutation = {.pole_pairs = 5},
              .counts_per_rev = 0x1p20},
    .dc_link_v = 283,
    .create = [](const Environment& environment) -> std::unique_ptr<Drive> {
      return std::make_unique<Sgdv>(environment);
    },
    .has_canopen = false,
    .numbering = kPnNumbers,
    .healthy_analog_v = {3.6},
    .limits_normally_closed = true,
    .telegrams = kTelegrams,
    .profinet_preset = kPreset,
    .vocabularies = kVocabularies,
    .causes = kCauses,
    .gaps = {.parameter = is_unlisted},
};

}  // namespace drivetwin::yaskawa
