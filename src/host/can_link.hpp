#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "host/can_hub.hpp"
#include "host/endpoint.hpp"

namespace drivetwin::host {

/// A way onto a CAN bus.
struct CanLinkSpec {
  enum class Kind : std::uint8_t { kSocketcand, kSlcanTcp, kSlcanPty, kSocketCan };

  Kind kind = Kind::kSocketcand;
  Endpoint endpoint;
  std::string name;  ///< The path of a pty's link, or a network interface.

  /// Throws if `text` is not a link.
  static CanLinkSpec parse(std::string_view text);
  std::string to_string() const;
};

/// The link stays up for as long as the result lives. A port of 0 in `spec` becomes the one that was taken.
std::unique_ptr<Interface> open_can_link(EventLoop& loop, CanHub& hub, CanLinkSpec& spec);

}  // namespace drivetwin::host
