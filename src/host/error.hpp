#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <system_error>

#include <fmt/core.h>

/// Linux: the event loop, links, storage and capture.
namespace drivetwin::host {

/// Something that the user asked for cannot be done. The message names the cause.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

inline std::string describe_errno(int number = errno) { return std::generic_category().message(number); }

}  // namespace drivetwin::host
