#pragma once

#include <string>
#include <vector>

#include "app/rig_spec.hpp"

namespace drivetwin::app {

/// Runs the rig until a signal comes or `command` ends, then ends the process. Throws if the rig cannot start.
[[noreturn]] void run(RigSpec spec, const std::vector<std::string>& command);

/// Ends the process without waiting for threads that a stuck client or reader may hold.
[[noreturn]] void exit_now(int status);

}  // namespace drivetwin::app
