#include "drives/generic/description.hpp"

#include "bus/canopen/findings.hpp"
#include "bus/canopen/pdo_rules.hpp"
#include "drives/generic/causes.hpp"
#include "drives/generic/device.hpp"
#include "drives/generic/words.hpp"
#include "profile/cia402/findings.hpp"

namespace drivetwin::generic {
namespace {

constexpr std::array kUnpunished{finding::kSyncMissing.id,    finding::kSyncWrongPeriod.id,
                                 finding::kSyncLost.id,       finding::kHomingInterrupted.id,
                                 finding::kNoFollowUpMove.id, finding::kDuplicateNodeId.id};

/// Usual for 400 W at 3000 rpm.
constexpr motion::Nameplate kMotor{.rated_torque_nm = 1.27,
                                   .rated_current_a = 2.8,
                                   .inertia_kgm2 = 0.2e-4,
                                   .phase_resistance_ohm = 1.5,
                                   .phase_inductance_h = 0.004,
                                   .commutation = {.pole_pairs = 4}};

bool is_served_by_bus(const Description& description, Address address) {
  const std::uint16_t index = index_of(address);
  constexpr auto kOfBoth = std::to_array<std::uint16_t>({0x1001, 0x1003, 0x1010, 0x1011});
  constexpr auto kOfCan = std::to_array<std::uint16_t>({0x1005, 0x1006, 0x100C, 0x100D, 0x1014, 0x1016, 0x1017});
  if (std::ranges::count(kOfBoth, index) > 0 || cia301::is_mapping(index)) return true;
  if (description.has_ethercat) {
    const bool of_synchronisation = index == ethercat::kSynchronisation + ethercat::kOutputs ||
                                    index == ethercat::kSynchronisation + ethercat::kInputs;
    return ethercat::is_assignment(index) || of_synchronisation;
  }
  if (canopen::is_pdo_object(index)) {
    const std::uint8_t sub = sub_of(address);
    return sub <= canopen::kTransmissionType ||
           (index >= canopen::kTransmitParameters && (sub == canopen::kInhibitTime || sub == canopen::kEventTimer));
  }
  return std::ranges::count(kOfCan, index) > 0 || address == kErrorBehaviour;
}

}  // namespace

std::size_t count_axes(std::span<const Parameter> rows) {
  const auto has_word = [rows](Address address) {
    const Parameter* row = table::find(rows, address);
    return row != nullptr && row->shape == Shape::kValue && bits_of(row->type) >= 16 && !is_real(row->type);
  };
  std::size_t axes = 0;
  while (axes < kMostAxes && has_word(on_axis(cia402::kControlword, axes)) &&
         has_word(on_axis(cia402::kStatusword, axes)))
    ++axes;
  return axes;
}

void complete(Description& description) {
  const std::span<const Parameter> rows = description.parameters;
  description.axes = count_axes(rows);
  description.alarms = kAlarms;
  description.causes = kCauses;
  description.unpunished = kUnpunished;
  description.motor = kMotor;
  description.motor.counts_per_rev = likely_counts_per_rev(rows);
  description.dc_link_v = 325;
  description.create = [](const Environment& environment) -> std::unique_ptr<Drive> {
    return std::make_unique<Device>(environment);
  };
  if (description.axes > 0) {
    description.digital_inputs = kDigitalInputs;
    description.vocabularies = kVocabularies;
  }
  description.turns_endlessly = description.axes == 0 || modes_by_objects(rows, 0, description.first_bus()) ==
                                                             cia402::mode_bit(cia402::kInverterVelocity);
}

bool acts_on(const Description& description, const Parameter& row) {
  const std::size_t axis = axis_of(row.address);
  if (axis >= description.axes) return is_served_by_bus(description, row.address);
  const Address address = row.address - on_axis(0, axis);
  const Parameter* standard = table::find(kStandardObjects, address);
  return is_number(row.type) && row.shape == Shape::kValue &&
         (standard != nullptr ? !standard->is_inert : shapes_axis(address));
}

}  // namespace drivetwin::generic
