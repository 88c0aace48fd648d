#include "app/rig_spec.hpp"

#include <algorithm>

#include "app/names.hpp"
#include "bus/canopen/context.hpp"
#include "host/error.hpp"

namespace drivetwin::app {

using host::Error;
using host::printable;

void DriveSpec::add_override(std::string_view parameter, std::string_view value, std::string value_origin) {
  const Parameter& row = find_parameter(*twin.model, parameter);
  twin.overrides.push_back({row.address, parse_value(row, value)});
  override_origins[row.address] = std::move(value_origin);
}

void RigSpec::add_drives(const DriveSpec& first, std::int64_t count) {
  const std::int64_t room = std::int64_t{canopen::kMaxNodeId} - first.twin.address + 1;
  if (count < 1 || count > room) {
    throw Error("the count must be 1 to {}, as node ids from {} on end at {}", room, first.twin.address,
                canopen::kMaxNodeId);
  }
  for (std::int64_t i = 0; i < count; ++i) {
    if (drives.size() == kMaxDrives) throw Error("a rig holds at most {} drives", kMaxDrives);
    DriveSpec next = first;
    std::string& name = next.twin.name;
    next.twin.address = static_cast<std::uint8_t>(first.twin.address + i);
    if (name.empty()) {
      name = fmt::format("drive{}", drives.size() + 1);
    } else if (count > 1) {
      name += std::to_string(i + 1);
    }
    const auto same_name = [&](const DriveSpec& other) {
      return host::lower_case(other.twin.name) == host::lower_case(name);
    };
    if (std::ranges::any_of(drives, same_name)) throw Error("two drives are named \"{}\"", name);
    drives.push_back(std::move(next));
  }
}

sim::Clock::Mode parse_clock(std::string_view text) {
  const auto* found = std::ranges::find(kClockNames, host::lower_case(text));
  if (found != kClockNames.end()) return static_cast<sim::Clock::Mode>(found - kClockNames.begin());
  throw Error("\"{}\" is not a clock: write real, bus or manual", printable(text));
}

host::Endpoint parse_http(std::string_view text) {
  const auto endpoint = host::Endpoint::parse(text);
  if (!endpoint) throw Error("\"{}\" is not HOST:PORT, with a port up to 65535", printable(text));
  return *endpoint;
}

}  // namespace drivetwin::app
