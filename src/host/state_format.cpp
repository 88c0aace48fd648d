#include "host/state_format.hpp"

#include <charconv>
#include <span>

#include <fmt/core.h>
#include <zlib.h>

#include "host/text.hpp"

namespace drivetwin::host {
namespace {

/// The checksum is of the words alone, so that a folder survives an editor, or a checkout that changes line ends.
std::string checksum_of(std::span<const std::string_view> words) {
  uLong crc = ::crc32(0, nullptr, 0);
  for (const std::string_view word : words) {
    const std::string text = lower_case(word) + ' ';
    crc = ::crc32_z(crc, reinterpret_cast<const Bytef*>(text.data()), text.size());
  }
  return fmt::format("{:08x}", crc);
}

constexpr std::string_view kBlanks = " \t\n";

}  // namespace

std::string SavedSet::encode() const {
  std::string text = fmt::format("drivetwin-state {}\nmodel {}\n", format, model);
  for (const auto& [address, value] : values)
    text += fmt::format("{:04x} {:02x} {}\n", index_of(address), sub_of(address), value);
  return text + fmt::format("crc32 {}\n", checksum_of(split(text, kBlanks)));
}

std::optional<SavedSet> SavedSet::decode(std::string_view bytes) {
  const std::string text = lower_case(decode_text(bytes));
  const std::vector<std::string_view> all = split(text, kBlanks);
  if (all.size() < 4 || all[0] != "drivetwin-state" || all[all.size() - 2] != "crc32") return std::nullopt;
  const auto words = std::span(all).first(all.size() - 2);
  const auto format = parse_unsigned(words[1]);
  if (!format || checksum_of(words) != all.back()) return std::nullopt;

  SavedSet set;
  set.format = *format;
  if (set.format != kStateFormat) return set;
  if (words.size() < 4 || words[2] != "model" || (words.size() - 4) % 3 != 0) return std::nullopt;
  set.model = words[3];
  for (auto row = words.subspan(4); !row.empty(); row = row.subspan(3)) {
    const auto index = parse_unsigned(row[0], 16);
    const auto sub = parse_unsigned(row[1], 16);
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(row[2].begin(), row[2].end(), value);
    if (!index || !sub || *index > 0xFFFF || *sub > 0xFF || error != std::errc{} || end != row[2].end())
      return std::nullopt;
    set.values.push_back({at(static_cast<std::uint32_t>(*index), static_cast<std::uint32_t>(*sub)), value});
  }
  return set;
}

}  // namespace drivetwin::host
