#include "bus/ethercat/sdo_information.hpp"

#include <algorithm>

#include "bus/cia301/abort_code.hpp"
#include "bus/cia301/findings.hpp"
#include "bus/cia301/sdo_access.hpp"
#include "bus/ethercat/findings.hpp"

namespace drivetwin::ethercat {
namespace {

/// Each response has the number after its request's.
enum Operation : std::uint8_t { kGetList = 1, kGetObject = 3, kGetEntry = 5, kInformationError = 7 };
enum ListType : std::uint8_t { kCounts, kAllObjects, kForOutputs, kForInputs, kForBackup, kForStartUp };
enum ValueBit : std::uint8_t { kWithDefault = 4, kWithMinimum = 5, kWithMaximum = 6 };

constexpr std::size_t kInformationHeaderSize = 4;

ByteWriter& begin_information(CoeMessage& message, unsigned operation, std::size_t fragments_left = 0) {
  return message.out().u8(operation | bit_if(fragments_left > 0, 7)).u8(0).u16(fragments_left);
}

bool belongs(const Parameter& row, std::uint16_t list_type) {
  switch (row.is_on(Bus::kEthercat) ? list_type : std::uint16_t{kCounts}) {
    case kAllObjects: return true;
    case kForOutputs: return row.is_mappable && row.writable();
    case kForInputs: return row.is_mappable && row.readable();
    case kForBackup: return row.is_stored && row.writable();
    default: return false;
  }
}

bool is_listed(table::Object object, std::uint16_t list_type) {
  return std::ranges::any_of(object, [=](const Parameter& row) { return belongs(row, list_type); });
}

std::uint8_t last_sub(table::Object object) {
  std::uint8_t last = 0;
  for (const Parameter& row : object) last = row.is_on(Bus::kEthercat) ? sub_of(row.address) : last;
  return last;
}

void put_name(ByteWriter& out, std::string_view name) {
  for (const char letter : name) out.u8(static_cast<std::uint8_t>(letter));
}

}  // namespace

void SdoInformation::receive(Bytes request) {
  ByteReader in(request);
  const std::uint8_t operation = in.u8() & 0x7F;
  in.bytes(kInformationHeaderSize - 1);
  const std::uint16_t subject = in.u16();
  list_.reset();
  if (!in.ok()) {
    context_.findings.report(finding::kMailboxLength, kCoeHeaderSize + request.size(), mailbox_.capacity());
    return mailbox_.send(Mailbox::Error::kTooShort);
  }
  if (operation == kGetList && subject == kCounts) return send_counts();
  if (operation == kGetList) {
    list_ = List{subject, count(subject)};
    send_fragment();
    return;
  }
  if (operation != kGetObject && operation != kGetEntry) {
    return send_error(cia301::kAbortCommand, Finding(finding::kSdoUnexpected, operation));
  }

  const std::uint8_t sub = operation == kGetEntry ? in.u8() : 0;
  const table::Object object = table::next_object(context_.dictionary.table(), subject, Bus::kEthercat);
  if (object.empty() || index_of(object[0].address) != subject || sub > last_sub(object)) {
    const Parameter* row = nullptr;
    const Verdict missing = context_.dictionary.locate(at(subject, sub), row);
    return send_error(cia301::abort_code(missing.outcome), missing.why);
  }
  if (operation == kGetObject) return describe_object(object);
  describe_entry(object, sub, in.u8());
}

std::size_t SdoInformation::count(std::uint16_t list_type) const {
  std::size_t objects = 0;
  table::for_each_object(context_.dictionary.table(), Bus::kEthercat,
                         [&](table::Object object) { objects += is_listed(object, list_type) ? 1U : 0U; });
  return objects;
}

void SdoInformation::send_counts() {
  CoeMessage message(mailbox_, Service::kSdoInformation);
  begin_information(message, kGetList + 1).u16(kCounts);
  for (std::uint16_t type = kAllObjects; type <= kForStartUp; ++type) message.out().u16(count(type));
  message.send();
}

bool SdoInformation::send_fragment() {
  if (!list_) return false;
  // The fragments carry one string of words: the list's type, then its indices.
  List& list = *list_;
  CoeMessage message(mailbox_, Service::kSdoInformation);
  const std::size_t per_fragment = (message.room() - kInformationHeaderSize) / 2;
  const std::size_t first = list.sent;
  const std::size_t fragments_left = (list.size - first) / per_fragment;
  list.sent += per_fragment;

  ByteWriter& out = begin_information(message, kGetList + 1, fragments_left);
  if (first == 0) out.u16(list.type);
  std::size_t word = 0;
  table::for_each_object(context_.dictionary.table(), Bus::kEthercat, [&](table::Object object) {
    if (is_listed(object, list.type) && ++word >= first && word < list.sent) out.u16(index_of(object[0].address));
  });
  message.send();
  if (fragments_left == 0) list_.reset();
  return true;
}

void SdoInformation::describe_object(table::Object object) {
  constexpr unsigned kCodeOfVariable = 7;
  const Parameter& head = object[0];
  CoeMessage message(mailbox_, Service::kSdoInformation);
  ByteWriter& out = begin_information(message, kGetObject + 1);
  out.u16(index_of(head.address)).u16(head.shape == Shape::kRecord ? 0 : cia301::data_type_index(object.back().type));
  out.u8(last_sub(object)).u8(kCodeOfVariable + static_cast<unsigned>(head.shape));
  put_name(out, head.name);
  message.send();
}

void SdoInformation::describe_entry(table::Object object, std::uint8_t sub, std::uint8_t wanted) {
  constexpr unsigned kReadInAllStates = 0x07;
  constexpr unsigned kWriteInAllStates = 0x38;
  constexpr unsigned kWriteInPreOperational = 0x08;
  const std::uint16_t index = index_of(object[0].address);
  const Parameter* row = table::find(object, at(index, sub));
  CoeMessage message(mailbox_, Service::kSdoInformation);
  ByteWriter& out = begin_information(message, kGetEntry + 1).u16(index).u8(sub);
  // A gap in a record is an entry with no type and no length.
  if (row == nullptr || !row->is_on(Bus::kEthercat)) {
    out.u8(0).uint(0, 6);
    return message.send();
  }

  const std::size_t size = size_of(row->type);
  const unsigned writes = row->needs_pre_op ? kWriteInPreOperational : kWriteInAllStates;
  const auto given = static_cast<std::uint8_t>(wanted & (is_number(row->type) ? 0x77 : 0x07));
  out.u8(given).u16(cia301::data_type_index(row->type));
  out.u16(is_number(row->type) ? bits_of(row->type)
                               : std::min<std::size_t>(8 * static_cast<std::size_t>(row->max), 0xFFF8));
  out.u16((row->readable() ? kReadInAllStates : 0) | (row->writable() ? writes : 0) |
          bit_if(belongs(*row, kForOutputs), 6) | bit_if(belongs(*row, kForInputs), 7) |
          bit_if(belongs(*row, kForBackup), 8));
  const auto [low, high] = context_.dictionary.limits(*row);
  if (has_bit(given, kWithDefault)) out.uint(static_cast<std::uint64_t>(row->initial), size);
  if (has_bit(given, kWithMinimum)) out.uint(static_cast<std::uint64_t>(low), size);
  if (has_bit(given, kWithMaximum)) out.uint(static_cast<std::uint64_t>(high), size);
  put_name(out, row->shape == Shape::kValue ? row->name : "highest_sub_index");
  message.send();
}

void SdoInformation::send_error(std::uint32_t code, const Finding& why) {
  CoeMessage message(mailbox_, Service::kSdoInformation);
  begin_information(message, kInformationError).u32(code);
  message.send();
  context_.findings.add(why.through(Via::kSdo, code));
}

}  // namespace drivetwin::ethercat
