#include "app/import/esi_reader.hpp"

#include <algorithm>
#include <bit>

#include "app/import/esi_choice.hpp"
#include "app/import/esi_objects.hpp"
#include "app/import/esi_pdos.hpp"
#include "app/import/values.hpp"
#include "drives/generic/standard_objects.hpp"
#include "host/text.hpp"

namespace drivetwin::app::import {
namespace {

using ethercat::Setup;

constexpr std::size_t kLargestRam = 0xF000;
constexpr std::size_t kLargestEeprom = 0x10000;

Setup read_sync_manager(Element element, std::size_t number, Problems& problems) {
  constexpr std::array<std::string_view, 4> kUses{"mboxout", "mboxin", "outputs", "inputs"};
  const auto use =
      static_cast<ethercat::Channel>(std::ranges::find(kUses, host::lower_case(element.text())) - kUses.begin());
  if (use == ethercat::kUnused) return {};
  Setup setup = ethercat::kUsualLayout[use];
  if (setup.is_mailbox() && number != use) fail(element.place(), "the mailboxes must be the sync managers 0 and 1");
  const std::int64_t start = element.number("StartAddress").value_or(setup.start);
  if (start < ethercat::reg::kDigitalOutputs || start > static_cast<std::int64_t>(kLargestRam)) {
    problems.warn(element.place(), "sync manager {} lies outside the RAM, and is not used", number);
    return {};
  }
  setup.start = static_cast<std::uint16_t>(start);
  const ethercat::SyncManager stated{
      .control = static_cast<std::uint8_t>(element.number("ControlByte").value_or(setup.control))};
  if (setup.works_like(stated)) {
    setup.control = stated.control;
  } else {
    problems.warn(element.place(), "the control byte of sync manager {} does not suit its use, and becomes 0x{:02X}",
                  number, setup.control);
  }
  if (!setup.is_mailbox()) return setup;

  const auto bounded = [](std::int64_t size) {
    return static_cast<std::uint16_t>(
        std::clamp<std::int64_t>(size, ethercat::kSmallestMailbox, ethercat::kLongestMailbox));
  };
  const std::int64_t size = element.number("DefaultSize").value_or(element.number("MaxSize").value_or(setup.length));
  setup.length = bounded(size);
  setup.longest = std::max(setup.length, bounded(element.number("MaxSize").value_or(0)));
  if (setup.length != size)
    problems.warn(element.place(), "the mailbox has {} bytes rather than {}", setup.length, size);
  return setup;
}

void read_sync_managers(Element device, Draft& draft) {
  for (const Element element : device.all("Sm")) {
    if (draft.layout.size() == ethercat::kSyncManagerCount)
      fail(element.place(), "a device may have up to {} sync managers", ethercat::kSyncManagerCount);
    const Setup& setup = draft.layout.emplace_back(read_sync_manager(element, draft.layout.size(), draft.problems));
    // Room for three buffers of any length. A chip has its RAM in KiB.
    const std::size_t end = setup.start + std::size_t{setup.is_mailbox() ? 1U : 3U} * ethercat::kMaxProcessBytes;
    if (end > ethercat::reg::kProcessRam)
      draft.chip.ram_bytes =
          std::clamp((end - ethercat::reg::kProcessRam + 1023) / 1024 * 1024, draft.chip.ram_bytes, kLargestRam);
  }
  const auto mailboxes = std::ranges::count_if(draft.layout, &Setup::is_mailbox);
  if (mailboxes == 1) fail(device.place(), "the device has a mailbox for one direction only");
  const Element coe = device["Mailbox"]["CoE"];
  draft.ethercat.has_coe = mailboxes > 0 && (coe || !device["Mailbox"]);
  draft.ethercat.sdo_information = coe.flag("SdoInfo");
  draft.ethercat.complete_access = coe.flag("CompleteAccess");
  draft.ethercat.sdo_segmented = coe.flag("SegmentedSdo", true);
  draft.ethercat.max_pdo_bytes = ethercat::kMaxProcessBytes;
}

void read_clock_modes(Element device, Draft& draft) {
  constexpr unsigned kSync0Bit = 8 + ethercat::kSync0On;
  const std::vector<Element> modes = device["Dc"].all("OpMode");
  const auto activation = [](Element mode) {
    return static_cast<std::uint16_t>(mode["AssignActivate"].number().value_or(0));
  };
  const auto uses_sync0 = [&](Element mode) { return has_bit(activation(mode), kSync0Bit); };
  const auto first = std::ranges::find_if(modes, uses_sync0);
  draft.ethercat.assign_activate = first != modes.end() ? activation(*first) : 0;
  draft.ethercat.needs_sync0 = !modes.empty() && std::ranges::all_of(modes, uses_sync0);
}

void read_eeprom(Element eeprom, Draft& draft) {
  const auto data_in = [&](Element element) {
    const auto bytes = parse_octets(element.text());
    if (!bytes) draft.problems.warn(element.place(), "this is no hexadecimal data, and is ignored");
    return bytes.value_or("");
  };
  // A whole image gives what its first words would.
  constexpr std::size_t kBootstrapOffset = 0x28;
  const std::string image = data_in(eeprom["Data"]);
  draft.configuration = image.empty() ? data_in(eeprom["ConfigData"]) : image;
  draft.bootstrap = image.size() > kBootstrapOffset ? image.substr(kBootstrapOffset) : data_in(eeprom["BootStrap"]);
  // The twin makes these categories from the rest of the file.
  constexpr auto kMadeUp = std::to_array<std::int64_t>({10, 30, 40, 41, 50, 51, 60});
  std::size_t needed = 0;
  for (const Element category : eeprom.all("Category")) {
    const std::int64_t type = category["CatNo"].number().value_or(0);
    if (type <= 0 || type >= 0xFFFF || std::ranges::count(kMadeUp, type) > 0) continue;
    needed +=
        draft.categories.emplace_back(static_cast<std::uint16_t>(type), data_in(category["Data"])).second.size() + 6;
  }
  const auto stated = static_cast<std::size_t>(std::max<std::int64_t>(eeprom["ByteSize"].number().value_or(0), 0));
  draft.chip.eeprom_bytes = std::bit_ceil(std::min(std::max(stated, draft.chip.eeprom_bytes + needed), kLargestEeprom));
}

/// What the file declares and the twin does not serve.
void read_gaps(Element device, bool has_dictionary, Draft& draft) {
  constexpr std::array<std::pair<const char*, unsigned>, 5> kProtocols{
      {{"AoE", 1}, {"EoE", 2}, {"FoE", 4}, {"SoE", 5}, {"VoE", 15}}};
  for (const auto& [tag, type] : kProtocols) {
    if (device["Mailbox"][tag]) draft.gaps.mailbox_protocols |= static_cast<std::uint16_t>(1U << type);
  }
  // A device with BOOT has the place and size of two mailboxes for it.
  constexpr std::size_t kBootstrapBytes = 8;
  draft.gaps.bootstrap = draft.bootstrap.find_first_not_of('\0') < kBootstrapBytes;
  if (!has_dictionary) draft.gaps.parameter = [](Address address) { return index_of(address) >= kFirstObject; };
}

/// Says whether there is a dictionary.
bool read_dictionaries(XmlFolder& folder, Element owner, const Slot& slot, Draft& draft) {
  bool any = false;
  for (const Element profile : owner.all("Profile")) {
    const Element root = profile["DictionaryFile"] ? folder.follow(profile["DictionaryFile"]) : profile;
    const Element dictionary = root.is("Dictionary") ? root : root["Dictionary"];
    read_esi_objects(dictionary, slot.shift, slot.pdo_shift, draft);
    any = any || dictionary["Objects"]["Object"];
  }
  return any;
}

void read_start_up(Element owner, std::int64_t shift, bool has_dictionary, Draft& draft) {
  for (const Element command : owner["Mailbox"]["CoE"].all("InitCmd")) {
    const std::uint16_t index = index_in(command["Index"], shift).value_or(0);
    const Address address = at(index, static_cast<std::uint8_t>(command["SubIndex"].number().value_or(0)));
    const std::vector<Element> transitions = command.all("Transition");
    const bool upwards = std::ranges::any_of(transitions, [](Element transition) {
      const std::string name = host::lower_case(transition.text());
      return name == "ip" || name == "ps" || name == "so";
    });
    // The PDO elements already say what the commands for the PDOs would.
    if ((!upwards && !transitions.empty()) || cia301::is_mapping(index) || ethercat::is_assignment(index)) continue;
    const std::string data = parse_octets(command["Data"].text()).value_or("");
    Entry* entry = draft.find(address);
    if (entry == nullptr && !has_dictionary && index >= kFirstObject && !data.empty()) {
      entry = &draft.add(address, command["Comment"].text(), Type::kU8, Access::kReadWrite, command.place());
      set_esi_type(*entry, "", 8 * std::ssize(data));
    }
    if (entry == nullptr || !entry->row.writable() || !is_number(entry->row.type) || data.empty() ||
        command.flag("CompleteAccess")) {
      draft.problems.warn(
          command.place(),
          "the init command for {} writes no single number that the device takes, and is left to the master",
          show_address(address));
      continue;
    }
    const std::uint64_t bits =
        ByteReader({reinterpret_cast<const std::uint8_t*>(data.data()), data.size()}).uint(data.size());
    draft.start_up.push_back({address, wrap_to(entry->row.type, bits)});
  }
}

/// A drive that leaves its dictionary to SDO Information still has what CiA 402 asks for.
void add_standard_objects(Draft& draft) {
  for (std::size_t axis = 0;
       axis < generic::kMostAxes && draft.find(generic::on_axis(cia402::kStatusword, axis)) != nullptr; ++axis) {
    for (const Parameter& row : generic::kStandardObjects) {
      const Address address = generic::on_axis(row.address, axis);
      const bool unusual = (row.address >= cia402::kVlTarget && row.address < cia402::kQuickStopOption) ||
                           row.address == cia402::kInterpolationPoint;
      if (!unusual && draft.find(address) == nullptr)
        draft.add(address, row.name, row.type, row.access, draft.place).row.is_mappable = true;
    }
    const Address modes = generic::on_axis(cia402::kSupportedModes, axis);
    if (draft.find(modes) == nullptr)
      draft.add(modes, "supported_drive_modes", Type::kU32, Access::kReadOnly, draft.place);
    if (axis == 0)
      draft.contents.emplace_back("dictionary: none in the file, so the drive gets the usual objects of CiA 402");
  }
}

/// ETG.5001: the modules that the master has configured, and those that the device has found.
void list_modules(const std::vector<Slot>& slots, Draft& draft) {
  constexpr std::uint16_t kConfigured = 0xF030;
  constexpr std::uint16_t kDetected = 0xF050;
  for (const std::uint16_t index : {kConfigured, kDetected}) {
    const Access access = index == kConfigured ? Access::kReadWrite : Access::kReadOnly;
    if (draft.find(at(index)) == nullptr)
      draft
          .add_head(index, index == kConfigured ? "Configured module ident list" : "Detected module ident list",
                    Shape::kArray, draft.place)
          .row.access = access;
    for (std::uint32_t sub = 0; sub <= slots.size(); ++sub) {
      Entry* entry = draft.find(at(index, sub));
      if (entry == nullptr)
        entry = &draft.add(at(index, sub), fmt::format("SubIndex {:03}", sub), Type::kU32, access, draft.place);
      if (is_number(entry->row.type))
        entry->set_default(sub == 0 ? std::ssize(slots)
                                    : slots[sub - 1].module["Type"].number("ModuleIdent").value_or(0));
    }
  }
}

}  // namespace

void read_esi(std::string text, const std::filesystem::path& path, const Choice& choice, Draft& draft) {
  XmlFolder folder(std::move(text), path, draft.place, draft.problems);
  const Element root = folder.root();
  if (!root.is("EtherCATInfo"))
    fail(root.place(), "this is no ESI file: its root is <{}> rather than <EtherCATInfo>", host::printable(root.tag()));
  const Element device = choose_device(root, choice.device, draft);
  const Element type = device["Type"];
  draft.bus = Bus::kEthercat;
  draft.place = device.place();
  draft.vendor = clean_name(root["Vendor"].name());
  draft.product = clean_name(type.text().empty() ? device.name() : type.text());
  draft.identity = {root["Vendor"]["Id"].number(), type.number("ProductCode"), type.number("RevisionNo"),
                    type.number("SerialNo")};
  if (!draft.identity[0] || !draft.identity[1])
    draft.problems.warn(draft.place, "the vendor's id or the product code is missing");

  read_sync_managers(device, draft);
  read_clock_modes(device, draft);
  read_eeprom(device["Eeprom"], draft);
  const std::vector<Slot> slots = choose_modules(folder, device, choice.modules, draft);
  bool has_dictionary = read_dictionaries(folder, device, {}, draft);
  for (const Slot& slot : slots) has_dictionary = read_dictionaries(folder, slot.module, slot, draft) || has_dictionary;

  EsiPdos pdos(draft, device["Mailbox"]["CoE"]);
  pdos.read(device, 0, 0);
  for (const Slot& slot : slots) pdos.read(slot.module, slot.shift, slot.pdo_shift);
  for (const Slot& slot : slots) {
    for (const Element module : slot.alternatives) pdos.read(module, slot.shift, slot.pdo_shift, false);
  }
  pdos.assign();
  read_gaps(device, has_dictionary, draft);
  if (!draft.ethercat.has_coe) return;
  if (!has_dictionary) add_standard_objects(draft);
  if (!slots.empty()) list_modules(slots, draft);
  read_start_up(device, 0, has_dictionary, draft);
  for (const Slot& slot : slots) read_start_up(slot.module, slot.shift, has_dictionary, draft);
}

}  // namespace drivetwin::app::import
