#pragma once

#include <string_view>

namespace drivetwin::host {

/// Writes a line to standard error from a thread of its own. If nobody reads them, the oldest lines are dropped.
void log(std::string_view line);

/// Waits for the lines so far, but not for long.
void flush_log();

}  // namespace drivetwin::host
