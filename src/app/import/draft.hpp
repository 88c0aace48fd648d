#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/import/problems.hpp"
#include "drives/generic/description.hpp"

namespace drivetwin::app::import {

// The limits, each far above what real files need.
inline constexpr std::size_t kMaxFileBytes = std::size_t{128} << 20;
inline constexpr std::size_t kMaxEntries = 500'000;
inline constexpr std::size_t kMaxStringBytes = std::size_t{64} << 10;
inline constexpr std::size_t kMaxBytesOfAllStrings = std::size_t{32} << 20;

/// Below it lie data types, and the twin's settings.
inline constexpr std::uint16_t kFirstObject = 0x1000;

/// `0x6040`, or `0x1018:0x01`.
std::string show_address(Address address);

/// A row in the making, which owns its texts.
struct Entry {
  Parameter row;
  std::string name;
  std::string text;
  Place place;
  bool has_default = false;
  /// What it starts with, if the file gives that apart from a default.
  std::optional<std::int64_t> start;

  std::int64_t value() const { return start.value_or(row.initial); }
  void set_default(std::int64_t value);
  void set_type(Type type);
  /// These read what the file wrote, or warn that they cannot. An empty text says nothing.
  void read_default(std::string_view written, bool has_octal, Place where, Problems& problems);
  void read_limit(bool high, std::string_view written, bool has_octal, Place where, Problems& problems);
};

/// What a reader has made of a file. It may still have gaps and contradictions.
struct Draft {
  Problems problems;
  Place place;
  Bus bus = Bus::kCanopen;
  std::string vendor;
  std::string product;
  /// Vendor, product, revision and serial number, where the file gives them outside of 0x1018.
  std::array<std::optional<std::int64_t>, 4> identity;
  std::map<Address, Entry> entries;
  /// What the file holds besides the device, and what was chosen from it.
  std::vector<std::string> contents;

  std::optional<std::uint8_t> node_id;
  std::int64_t bitrate_kbit = 0;
  std::vector<std::int16_t> bitrates_kbit;
  bool has_lss = false;

  /// Its spans are left empty: what they are to show follows.
  ethercat::Policy ethercat;
  ethercat::Chip chip;
  std::vector<ethercat::Setup> layout;
  std::vector<ethercat::Exclusion> exclusions;
  std::string configuration;
  std::string bootstrap;
  std::vector<std::pair<std::uint16_t, std::string>> categories;
  std::vector<Assignment> start_up;
  Gaps gaps;

  Entry* find(Address address);
  /// Replaces any entry that is there. Throws if there are too many.
  Entry& add(Address address, std::string_view name, Type type, Access access, Place where);
  /// The same for sub-index 0 of an array or record.
  Entry& add_head(std::uint16_t index, std::string_view name, Shape shape, Place where);
  /// 0 if it has none.
  std::uint8_t highest_sub(std::uint16_t index) const;
};

}  // namespace drivetwin::app::import
