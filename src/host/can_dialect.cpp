#include "host/can_dialect.hpp"

#include <iterator>

#include <fmt/format.h>

namespace drivetwin::host {

void append_id(const can::Frame& frame, std::string& out) {
  fmt::format_to(std::back_inserter(out), "{:0{}X}", frame.id, frame.extended ? 8 : 3);
}

void append_data(const can::Frame& frame, std::string& out) {
  fmt::format_to(std::back_inserter(out), "{:02X}", fmt::join(frame.payload(), ""));
}

}  // namespace drivetwin::host
