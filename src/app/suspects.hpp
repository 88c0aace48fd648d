#pragma once

#include <string>

#include "sim/twin.hpp"

namespace drivetwin::app {

/// Names the inputs and parameters that, as they are now, may be behind a finding. It is a sentence with a space before
/// it, or empty.
std::string name_suspects(const sim::Twin& twin, const Finding& finding);

}  // namespace drivetwin::app
