// The calls that read and write records.

#include "bus/profinet/context_manager.hpp"
#include "bus/profinet/findings.hpp"
#include "bus/profinet/records.hpp"

namespace drivetwin::profinet {
namespace {

enum RecordBlock : std::uint16_t { kWriteRequest = 0x0008, kReadRequest, kWriteAnswer = 0x8008, kReadAnswer };

constexpr std::uint8_t kWriteService = 0xDF;
constexpr std::uint16_t kMultipleWrite = 0xE040;
constexpr std::uint8_t kLengthField = 11;

struct RecordHeader {
  static constexpr std::size_t kBytes = 64;

  std::uint16_t sequence = 0;
  Uuid uuid{};
  Place place;
  std::uint16_t index = 0;
  std::size_t length = 0;

  Status read(ByteReader& all, RecordBlock type) {
    const Block block = Block::read(all);
    ByteReader in(block.body);
    *this = {in.be16(),
             read_array<Uuid>(in),
             {in.be32(), in.be16(), in.be16()},
             static_cast<std::uint16_t>(in.be32()),
             in.be32()};
    if (block.type != type) return Status::of(Status::kRecord, kBlockType);
    return block.whole && block.body.size() == kBytes - 6 ? Status{} : Status::of(Status::kRecord, kBlockLength);
  }

  void write(ByteWriter& out, RecordBlock type, std::size_t size, std::uint32_t status) const {
    const BlockScope block(out, type);
    out.be16(sequence)
        .bytes(uuid)
        .be32(place.api)
        .be16(place.slot)
        .be16(place.subslot)
        .be32(index)
        .be32(size)
        .be32(0)
        .be32(status)
        .uint(0, 16);
  }
};

/// The device's manual says which of PROFIdrive's records and of I&M0 to I&M15 it has. Of the vendor's own records and
/// the rest of the standard's it says nothing.
constexpr bool is_described(std::uint16_t index) { return (index & 0xFF00) == 0xB000 || (index & 0xFFF0) == 0xAFF0; }

void explain(const Context& context, const RecordHeader& header, const Status& status, bool writes) {
  // A tool's search for what there is, and a controller's wait for a response, are no mistakes.
  const bool usual = !writes && (status.code1 == Status::kStateConflict ||
                                 (status.code1 == Status::kInvalidIndex && (header.index & 0xFF00) != 0xB000));
  if (status.ok() || usual) return;
  const Place& place = header.place;
  if (status.code1 == Status::kInvalidIndex && !is_described(header.index))
    return context.findings.report(finding::kPnRecordNotSimulated, header.index, place.slot, place.subslot);
  context.findings.report(finding::kPnRecordRefused, header.index, place.slot, place.subslot, status.code1);
}

}  // namespace

Status ContextManager::read(bool implicit, Bytes blocks, ByteWriter& out, std::size_t most) {
  ByteReader in(blocks);
  RecordHeader header;
  if (const Status status = header.read(in, kReadRequest); !status.ok()) return status;
  const std::optional<std::size_t> relation = implicit ? std::nullopt : find(header.uuid);
  if (!implicit && !relation) return Status::of(Status::kUnknownAr);

  std::array<std::uint8_t, 2048> room{};
  ByteWriter data(room);
  const Status status = read_record(context_, {relation, io_relation(), header.place, header.index}, data);
  explain(context_, header, status, false);
  const std::size_t size =
      status.ok() ? std::min({data.size(), header.length, most - std::min(most, RecordHeader::kBytes)}) : 0;
  header.write(out, kReadAnswer, size, 0);
  out.bytes(data.written().first(size));
  return status;
}

Status ContextManager::write(Bytes blocks, ByteWriter& out) {
  ByteReader in(blocks);
  RecordHeader first;
  if (const Status status = first.read(in, kWriteRequest); !status.ok()) return status;
  const std::optional<std::size_t> relation = find(first.uuid);
  if (!relation) return Status::of(Status::kUnknownAr);
  const auto write_one = [&](const RecordHeader& header) {
    const Bytes data = in.bytes(header.length);
    const Status status = in.ok() ? write_record(context_, {relation, io_relation(), header.place, header.index}, data)
                                  : Status::of(Status::kRecord, kLengthField);
    if (in.ok()) explain(context_, header, status, true);
    header.write(out, kWriteAnswer, 0, status.whole(kWriteService));
    return status;
  };
  if (first.index != kMultipleWrite) return write_one(first);

  // Each record gets its own status. That of the whole only says whether it could be taken apart.
  const std::size_t start = out.size();
  out.uint(0, RecordHeader::kBytes);
  Status status;
  while (status.ok() && !in.rest().empty()) {
    RecordHeader header;
    status = header.read(in, kWriteRequest);
    if (!status.ok() || header.index == kMultipleWrite) continue;
    if (const Status own = write_one(header); !in.ok()) status = own;
    in.bytes(std::min((4 - header.length % 4) % 4, in.rest().size()));
  }
  ByteWriter head = out.at(start);
  first.write(head, kWriteAnswer, out.size() - start - RecordHeader::kBytes, status.whole(kWriteService));
  return status;
}

}  // namespace drivetwin::profinet
