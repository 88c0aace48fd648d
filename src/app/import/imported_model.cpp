#include "app/import/imported_model.hpp"

#include <algorithm>

#include "app/import/eds_reader.hpp"
#include "app/import/repair.hpp"
#include "app/import/values.hpp"
#include "app/import/xml_file.hpp"
#include "drives/generic/settings.hpp"
#include "drives/generic/standard_objects.hpp"
#include "drives/generic/units.hpp"
#include "host/text.hpp"

namespace drivetwin::app::import {
namespace {

/// As 0x6502 has them: modes 1 to 4 and 6 to 10; and those with mode 11 and the vendor's own.
constexpr std::uint32_t kSimulatedModes = 0x0000'03EF;
constexpr std::uint32_t kAnyMode = 0xFFFF'07EF;

Bytes bytes_in(const std::string& text) { return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()}; }

/// One word of ASCII, since a state file holds it.
std::string model_name(const Draft& draft, const std::filesystem::path& path) {
  for (std::string text : {draft.product, path.stem().string()}) {
    std::ranges::replace_if(
        text, [](char c) { return static_cast<unsigned char>(c) >= 0x80; }, ' ');
    if (std::string slug = slug_of(text.substr(0, 64), '-'); !slug.empty()) return slug;
  }
  return "device";
}

}  // namespace

bool is_description(std::string_view name) {
  const std::string lower = host::lower_case(name);
  return std::ranges::any_of(std::array{".eds", ".dcf", ".xml", ".esi"},
                             [&](const char* ending) { return lower.ends_with(ending); });
}

std::shared_ptr<const ImportedModel> ImportedModel::load(const std::filesystem::path& path, const Choice& choice) {
  const auto bytes = host::read_file(path, kMaxFileBytes);
  if (!bytes)
    throw host::Error("{}: a description file may have up to {} bytes", host::printable(path.string()), kMaxFileBytes);
  return std::make_shared<const ImportedModel>(*bytes, path, choice);
}

ImportedModel::ImportedModel(std::string_view bytes, const std::filesystem::path& path, const Choice& choice) {
  draft_.place = draft_.problems.start_of(host::printable(path.string()));
  std::string text = decode_description(bytes);
  if (host::trimmed(text).starts_with('<')) {
    read_esi(std::move(text), path, choice, draft_);
  } else {
    if (choice != Choice{})
      fail(draft_.place, "an EDS or DCF file has one device and no slots, so there is nothing to choose");
    read_eds(text, draft_);
  }
  repair(draft_);
  name_ = model_name(draft_, path);
  if (draft_.product.empty()) draft_.product = name_;
  model_.name = name_;
  model_.vendor = draft_.vendor;
  model_.product = draft_.product;
  describe_bus();
  make_table();
}

void ImportedModel::describe_bus() {
  model_.has_canopen = draft_.bus == Bus::kCanopen;
  model_.has_ethercat = !model_.has_canopen;
  model_.has_lss = draft_.has_lss;
  model_.gaps = draft_.gaps;
  model_.can_bitrates_kbit = draft_.bitrates_kbit;
  model_.usual_address = model_.factory_address = draft_.node_id.value_or(1);
  const Entry* serial_number = draft_.find(at(0x1018, 4));
  model_.has_serial_number = serial_number != nullptr && serial_number->has_default;

  for (const auto& [type, data] : draft_.categories) categories_.push_back({type, bytes_in(data)});
  model_.chip = draft_.chip;
  ethercat::Policy& policy = model_.ethercat = draft_.ethercat;
  policy.name = draft_.product;
  policy.layout = draft_.layout;
  policy.exclusions = draft_.exclusions;
  policy.configuration = bytes_in(draft_.configuration);
  policy.bootstrap = bytes_in(draft_.bootstrap);
  policy.categories = categories_;
}

void ImportedModel::make_table() {
  const auto copy_rows = [this] {
    rows_.clear();
    rows_.reserve(draft_.entries.size());
    for (const auto& [address, entry] : draft_.entries) {
      Parameter& row = rows_.emplace_back(entry.row);
      row.name = entry.name;
      row.text = entry.text;
    }
  };
  copy_rows();
  const std::size_t axes = generic::count_axes(rows_);
  for (std::size_t axis = 0; axis < axes; ++axis) bind_axis(axis);
  add_settings(axes);
  constexpr std::int64_t kServoDrive = 0x0002'0192;
  if (Entry& type = *draft_.find(at(0x1000)); !type.has_default && axes > 0 && is_number(type.row.type))
    type.set_default(kServoDrive);
  copy_rows();
  model_.parameters = rows_;
  model_.ethercat.is_drive = axes > 0;
  generic::complete(model_);

  for (Parameter& row : rows_) {
    if (row.access == Access::kOffBus) continue;
    const bool is_fixed = row.access == Access::kReadOnly && !row.is_live && row.shape == Shape::kValue;
    row.is_inert = !generic::acts_on(model_, row);
    row.is_input = is_fixed && row.is_inert && index_of(row.address) >= 0x2000;
    row.is_setting = is_fixed && !row.adds_node_id &&
                     (index_of(row.address) < 0x1400 || index_of(row.address) >= 0x2000) &&
                     index_of(row.address) != 0x1003;
    row.is_input = row.is_input && row.is_setting;
  }
  for (const auto& [address, entry] : draft_.entries) {
    if (entry.start)
      start_values_.push_back({address, wrap_to(entry.row.type, static_cast<std::uint64_t>(*entry.start))});
  }
  std::erase_if(draft_.start_up, [this](const Assignment& command) {
    const Entry& entry = *draft_.find(command.address);
    const bool taken = is_number(entry.row.type) && Dictionary::admits(entry.row, command.value);
    if (!taken)
      draft_.problems.warn(entry.place, "{} does not take the {} of its init command", show_address(command.address),
                           command.value);
    return !taken;
  });
  model_.start_values = start_values_;
  model_.ethercat_preset = model_.ethercat_start_up = draft_.start_up;
}

void ImportedModel::bind_axis(std::size_t axis) {
  for (const Parameter& standard : generic::kStandardObjects) {
    Entry* entry = draft_.find(generic::on_axis(standard.address, axis));
    if (entry == nullptr || !is_number(entry->row.type) || entry->row.shape != Shape::kValue) continue;
    Parameter& row = entry->row;
    row.is_live = standard.is_live;
    if (standard.is_live || generic::is_command(standard))
      row.is_stored = row.is_stored && standard.address == cia402::kModesOfOperation;
    if (!entry->has_default && standard.initial != 0 && !is_real(row.type) && Dictionary::admits(row, standard.initial))
      entry->set_default(standard.initial);
    if (standard.address != cia402::kControlword || row.writable()) continue;
    draft_.problems.warn(entry->place, "{} is the controlword, so it counts as rw", show_address(row.address));
    row.access = Access::kReadWrite;
  }
  Entry* modes = draft_.find(generic::on_axis(cia402::kSupportedModes, axis));
  const bool declares_modes = modes != nullptr && is_number(modes->row.type) && modes->row.initial != 0;
  model_.gaps.modes |= declares_modes ? static_cast<std::uint32_t>(modes->row.initial) & ~kSimulatedModes : kAnyMode;
  model_.gaps.homing_methods = true;
  if (modes == nullptr || !is_number(modes->row.type) || declares_modes) return;
  if (modes->has_default)
    draft_.problems.warn(modes->place, "{} offers no mode, so the modes follow from the objects",
                         show_address(modes->row.address));
  // An EDS is the master's knowledge of the device, and a default there is answered. An ESI's is a placeholder.
  if (modes->has_default && draft_.bus == Bus::kCanopen) return;
  modes->set_type(modes->row.type);
  modes->set_default(generic::modes_by_objects(rows_, axis, draft_.bus));
}

void ImportedModel::add_settings(std::size_t axes) {
  const auto add = [this](std::span<const Parameter> settings) {
    for (const Parameter& row : settings)
      draft_.add(row.address, row.name, row.type, row.access, draft_.place).row = row;
  };
  if (axes > 0) {
    add(generic::kAxisSettings);
    add(generic::kProfileQuirks.rows(generic::kStandardProfile));
  }
  if (draft_.bus == Bus::kEthercat) {
    if (axes > 0) add(generic::kEthercatAxisSettings);
    return add(generic::kEthercatQuirks.rows(draft_.ethercat));
  }
  add(generic::kCanSettings);
  add(generic::kCanopenQuirks.rows(generic::kStandardCanopen));
  draft_.find(generic::kCanBitrate)->set_default(draft_.bitrate_kbit);
  if (draft_.has_lss) add(generic::kLssSettings);
}

}  // namespace drivetwin::app::import
