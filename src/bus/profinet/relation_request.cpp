// Reads a Connect request. Each refusal names the block and the field, in the standard's numbers.

#include <bit>
#include <bitset>

#include "bus/profinet/relation.hpp"

namespace drivetwin::profinet {
namespace {

enum RequestBlock : std::uint16_t {
  kArBlock = 0x0101,
  kIocrBlock,
  kAlarmCrBlock,
  kExpectedBlock,
  kArRpcBlock = 0x0107,
  kArVendorBlock,
  kFastStartUpBlock = 0x010B
};

constexpr std::uint16_t kControllerAr = 1;
constexpr std::uint16_t kSupervisorAr = 6;
constexpr unsigned kDeviceAccessBit = 8;
constexpr unsigned kAdvancedStartUpBit = 30;
constexpr Duration kTimeoutUnit = std::chrono::milliseconds(100);
constexpr std::uint32_t kCountsPerMs = 32;
constexpr std::uint16_t kChooseFrameId = 0xFFFF;
constexpr std::uint16_t kFirstClass2Id = 0x8000;
constexpr std::uint16_t kFirstClass1Id = 0xC000;
constexpr std::uint16_t kLastCyclicId = 0xFBFF;
constexpr std::uint16_t kMostDataBytes = 1440;

/// The bytes of a cyclic frame that have been given a meaning.
class FrameUse {
 public:
  /// Says whether they were all free.
  bool claim(std::size_t first, std::size_t count) {
    for (std::size_t byte = first; byte < first + count; ++byte) {
      if (byte >= used_.size() || used_[byte]) return false;
      used_[byte] = true;
    }
    return true;
  }

 private:
  std::bitset<kMostDataBytes> used_;
};

/// Reads one block's fields, and remembers the first that is wrong.
class Fields : public ByteReader {
 public:
  Fields(const Block& block, Status::Faulty kind) : ByteReader(block.body), kind_(kind) {
    check(block.whole, kBlockLength);
    check(block.version == 1, kVersionHigh);
  }

  bool check(bool sound, std::uint8_t field) {
    if (status_.ok() && !(sound && ok())) status_ = Status::of(kind_, ok() ? field : std::uint8_t{kBlockLength});
    return status_.ok();
  }
  std::uint16_t within(std::uint32_t low, std::uint32_t high, std::uint8_t field) {
    const std::uint16_t value = be16();
    check(value >= low && value <= high, field);
    return value;
  }
  bool sound() const { return status_.ok(); }
  Status finish() {
    check(rest().empty(), kBlockLength);
    return status_;
  }

 private:
  Status::Faulty kind_;
  Status status_;
};

Status read_ar(const Block& block, Relation& relation) {
  Fields in(block, Status::kAr);
  relation.type = in.be16();
  in.check(relation.type == kControllerAr || relation.type == kSupervisorAr, 4);
  relation.uuid = read_array<Uuid>(in);
  in.check(relation.uuid != Uuid{}, 5);
  relation.session_key = in.be16();
  relation.controller_mac = read_array<Mac>(in);
  in.check(!is_group(relation.controller_mac), 7);
  relation.controller_object = read_array<Uuid>(in);
  const std::uint32_t properties = in.be32();
  relation.has_io = relation.type == kControllerAr;
  relation.advanced_start_up = has_bit(properties, kAdvancedStartUpBit);
  in.check(relation.has_io != has_bit(properties, kDeviceAccessBit), 9);
  relation.activity_timeout = in.within(1, 1000, 10) * kTimeoutUnit;
  in.be16();
  in.bytes(in.within(1, kLongestName, 12));
  // Some pad the name.
  if (in.rest().size() < 4) in.bytes(in.rest().size());
  return in.finish();
}

Status read_alarm_cr(const Block& block, AlarmCr& alarms) {
  Fields in(block, Status::kAlarmCr);
  in.within(1, 1, 4);
  in.within(kProfinet, kProfinet, 5);
  in.check(!has_bit(in.be32(), 1), 6);
  alarms.timeout = in.within(1, 100, 7) * kTimeoutUnit;
  alarms.retries = in.within(3, 15, 8);
  alarms.remote_reference = in.be16();
  in.within(200, 1432, 10);
  alarms.tag = static_cast<std::uint16_t>(in.be32());
  return in.finish();
}

void compare(const Identity& identity, Expected& expected, Fields& in) {
  const Submodule& wanted = expected.submodule;
  const Submodule* own = identity.find(wanted.place);
  if (own == nullptr) {
    expected.match = Expected::Match::kMissing;
    return;
  }
  const std::uint32_t ident_bits = own->is_elastic ? 0xFFFF : 0xFFFF'FFFF;
  const bool same = own->module_ident == wanted.module_ident && ((own->ident ^ wanted.ident) & ident_bits) == 0;
  expected.match = same ? Expected::Match::kRight : Expected::Match::kWrong;
  if (!same) return;
  in.check(wanted.place.api == own->place.api || (wanted.place.api == 0 && !identity.strict), 5);
  const auto fits = [own](std::uint16_t size, std::uint16_t own_size) {
    return own->is_elastic ? size > 0 && size % 2 == 0 && size <= own_size : size == own_size;
  };
  in.check(fits(wanted.input_bytes, own->input_bytes) && fits(wanted.output_bytes, own->output_bytes), 14);
}

void read_submodule(Fields& in, Submodule& submodule) {
  enum Kind : std::uint8_t { kNoData, kInputs, kOutputs, kBoth };
  submodule.place.subslot = in.within(1, 0x8FFF, 10);
  submodule.ident = in.be32();
  const int kind = in.be16() & kBoth;
  for (const int direction : {kInputs, kOutputs}) {
    // One without data describes inputs of no length.
    if ((std::max<int>(kind, kInputs) & direction) == 0) continue;
    in.check(in.be16() == direction, 13);
    (direction == kInputs ? submodule.input_bytes : submodule.output_bytes) =
        in.within(0, kind == kNoData ? 0 : 1439, 14);
    in.check(in.u8() == 1, 16);
    in.check(in.u8() == 1, 15);
  }
}

Status read_expected(const Block& block, const Identity& identity, Relation& relation) {
  Fields in(block, Status::kExpectedSubmodule);
  for (int modules = in.within(1, 0xFFFF, 4); modules > 0 && in.sound(); --modules) {
    Submodule module;
    module.place = {in.be32(), in.within(0, 0x7FFF, 6)};
    module.module_ident = in.be32();
    in.be16();
    for (int submodules = in.within(1, 0xFFFF, 9); submodules > 0 && in.sound(); --submodules) {
      if (relation.count == relation.slots.size()) return Status::of(Status::kOutOfMemory);
      Expected expected{module};
      read_submodule(in, expected.submodule);
      const auto twice = [&](const Expected& other) {
        return other.submodule.place.same_subslot(expected.submodule.place);
      };
      in.check(std::ranges::none_of(relation.expected(), twice), 10);
      compare(identity, expected, in);
      relation.slots[relation.count++] = expected;
    }
  }
  return in.finish();
}

/// One list of data objects or of consumer status bytes, whose fields have the numbers from `field` on.
void read_offsets(Fields& in, Relation& relation, std::size_t direction, bool data, std::uint8_t field, FrameUse& use) {
  for (int entries = in.be16(); entries > 0 && in.sound(); --entries) {
    const Place place{0, in.be16(), in.be16()};
    const std::uint16_t offset = in.be16();
    const auto all = std::span(relation.slots).first(relation.count);
    const auto found =
        std::ranges::find_if(all, [&](const Expected& one) { return one.submodule.place.same_subslot(place); });
    const bool has_slot =
        std::ranges::count(all, place.slot, [](const Expected& one) { return one.submodule.place.slot; }) > 0;
    if (!in.check(found != all.end(), static_cast<std::uint8_t>(field + (has_slot ? 2 : 1)))) return;
    const std::size_t size = (data ? found->bytes(direction) : 0U) + 1U;
    in.check(offset + size <= relation.iocrs[direction].data_bytes && use.claim(offset, size),
             static_cast<std::uint8_t>(field + 3));
    (data ? found->data_offset : found->consumer_status_offset)[direction] = offset;
  }
}

Status read_iocr(const Block& block, Relation& relation) {
  Fields in(block, Status::kIocr);
  const std::size_t direction = in.within(1, 2, 4) == 1 ? Expected::kInput : Expected::kOutput;
  Iocr& iocr = relation.iocrs[direction];
  in.check(iocr.data_bytes == 0, 4);
  iocr.reference = in.be16();
  in.within(kProfinet, kProfinet, 6);
  const std::uint32_t rt_class = in.be32() & 0x0F;
  in.check(rt_class == 1 || rt_class == 2, 7);
  iocr.data_bytes = in.within(40, kMostDataBytes, 8);
  iocr.frame_id = in.be16();
  if (direction == Expected::kOutput && iocr.frame_id == kChooseFrameId)
    iocr.frame_id = rt_class == 1 ? kFirstClass1Id : kFirstClass2Id;
  in.check(iocr.frame_id >= kFirstClass2Id && iocr.frame_id <= kLastCyclicId, 9);
  const std::uint32_t send_clock = in.within(1, 128, 10);
  const std::uint16_t reduction = in.within(1, 512, 11);
  iocr.cycle_counts = send_clock * reduction;
  in.check(std::has_single_bit(reduction) && iocr.cycle_counts >= kCountsPerMs, 11);
  in.within(1, reduction, 12);
  in.bytes(6);
  in.within(1, 0x1E00, 15);
  iocr.hold_factor = in.within(1, 0x1E00, 16);
  iocr.tag = in.be16();
  in.bytes(Mac().size());
  FrameUse use;
  for (int apis = in.within(1, 0xFFFF, 19); apis > 0 && in.sound(); --apis) {
    in.be32();
    read_offsets(in, relation, direction, true, 21, use);
    read_offsets(in, relation, direction, false, 25, use);
  }
  in.check(
      std::ranges::all_of(relation.expected(),
                          [&](const Expected& one) { return one.bytes(direction) == 0 || one.data_offset[direction]; }),
      21);
  return in.finish();
}

}  // namespace

Status Relation::read(const Context& context, Bytes blocks) {
  ByteReader in(blocks);
  const Block first = Block::read(in);
  Status status = first.type == kArBlock ? read_ar(first, *this) : Status::of(Status::kAr, kBlockType);
  // The frames' layouts refer to the expected submodules, which may come after them.
  const Bytes others = in.rest();
  int alarm_crs = 0;
  while (status.ok() && !in.rest().empty()) {
    const Block block = Block::read(in);
    if (block.type == kExpectedBlock) {
      status = read_expected(block, context.identity, *this);
    } else if (block.type == kAlarmCrBlock) {
      status = read_alarm_cr(block, alarms);
      ++alarm_crs;
    } else if (block.type == kIocrBlock) {
      if (!block.whole) status = Status::of(Status::kIocr, kBlockLength);
    } else if (!block.whole ||
               (block.type != kArRpcBlock && block.type != kArVendorBlock && block.type != kFastStartUpBlock)) {
      status = Status::of(Status::kUnknownBlocks);
    }
    names_rpc_port = names_rpc_port || block.type == kArRpcBlock;
  }
  for (in = ByteReader(others); has_io && status.ok() && !in.rest().empty();) {
    if (const Block block = Block::read(in); block.type == kIocrBlock) status = read_iocr(block, *this);
  }
  if (!status.ok() || !has_io) return status;
  if (iocrs[0].data_bytes == 0 || iocrs[1].data_bytes == 0) return Status::of(Status::kIocrMissing);
  return alarm_crs == 1 ? Status{} : Status::of(Status::kAlarmCrCount);
}

}  // namespace drivetwin::profinet
