#include "bus/ethercat/complete_access.hpp"

#include "bus/cia301/findings.hpp"
#include "bus/cia301/sdo_access.hpp"
#include "bus/ethercat/findings.hpp"
#include "core/table.hpp"

namespace drivetwin::ethercat {
namespace {

constexpr std::size_t kCountSize = 2;

table::Object object_of(const Dictionary& dictionary, const Parameter& row) {
  return table::next_object(dictionary.table(), index_of(row.address), Bus::kEthercat);
}

Verdict check_shape(table::Object object, const Parameter& first) {
  if (object[0].shape != Shape::kValue && sub_of(first.address) <= 1) return {};
  return refuse(Outcome::kUnsupported, finding::kCompleteAccessShape, first.address);
}

std::size_t entry_bits(const Parameter& row) {
  if (!row.is_on(Bus::kEthercat)) return 0;
  return is_number(row.type) ? bits_of(row.type) : 8 * static_cast<std::size_t>(row.max);
}

/// Where `row` lies after entries that end at `bit`. Only those of less than a byte share one.
std::size_t place_of(const Parameter& row, std::size_t bit) { return entry_bits(row) < 8 ? bit : (bit + 7) / 8 * 8; }

}  // namespace

Verdict upload_object(const Dictionary& dictionary, const Parameter& first, ByteWriter& out) {
  const table::Object object = object_of(dictionary, first);
  if (const Verdict shape = check_shape(object, first); shape.refused()) return shape;
  const std::int64_t count = dictionary.read(object[0]);
  if (sub_of(first.address) == 0) out.uint(static_cast<std::uint64_t>(count), kCountSize);
  std::array<std::uint8_t, 0xFF> packed{};  // The run of short entries that ends here.
  std::size_t bits = 0;
  const auto flush = [&] {
    out.bytes(std::span(packed).first((bits + 7) / 8));
    packed = {};
    bits = 0;
  };
  for (const Parameter& row : object.subspan(1)) {
    if (sub_of(row.address) > count || !row.is_on(Bus::kEthercat)) continue;
    if (entry_bits(row) < 8 && is_number(row.type)) {
      put_bits(packed, bits, entry_bits(row), row.readable() ? static_cast<std::uint64_t>(dictionary.read(row)) : 0);
      bits += entry_bits(row);
      continue;
    }
    if (bits > 0) flush();
    const std::size_t end = out.size() + entry_bits(row) / 8;
    static_cast<void>(cia301::upload(dictionary, row, out));
    out.uint(0, end - out.size());
  }
  flush();
  return {};
}

Verdict download_object(Dictionary& dictionary, const Parameter& first, Bytes data) {
  const table::Object object = object_of(dictionary, first);
  if (const Verdict shape = check_shape(object, first); shape.refused()) return shape;
  if (std::ranges::none_of(object, &Parameter::writable)) return Dictionary::check_writable(first);

  const bool with_count = sub_of(first.address) == 0;
  std::size_t bit = with_count ? 8 * kCountSize : 0;
  std::size_t end = bit;
  for (const Parameter& row : object.subspan(1)) {
    if (place_of(row, end) < 8 * data.size()) end = place_of(row, end) + entry_bits(row);
  }
  if (const std::size_t size = (end + 7) / 8; size != data.size()) {
    return refuse(size < data.size() ? Outcome::kTooLong : Outcome::kTooShort, finding::kSdoSizeMismatch, first.address,
                  size, data.size());
  }

  Verdict result;
  const auto goes_on = [&result](const Verdict& step) {
    if (step.outcome != Outcome::kDone) result = step;
    return !step.refused();
  };
  // Entries change only while their count is 0.
  const bool sets_count = with_count && first.writable();
  const std::uint8_t count = with_count ? data[0] : 0;
  if (sets_count && !goes_on(dictionary.write(first, 0))) return result;
  for (const Parameter& row : object.subspan(1)) {
    const std::size_t place = place_of(row, bit);
    const std::size_t bits = entry_bits(row);
    bit = place + bits;
    if (bits == 0 || bit > end || !row.writable() || (sets_count && sub_of(row.address) > count)) continue;
    const Verdict step = bits < 8 ? dictionary.write(row, static_cast<std::int64_t>(get_bits(data, place, bits)))
                                  : cia301::download(dictionary, row, data.subspan(place / 8, bits / 8));
    if (!goes_on(step)) return result;
  }
  if (sets_count) goes_on(dictionary.write(first, count));
  return result;
}

}  // namespace drivetwin::ethercat
