#pragma once

#include <string>

#include "support/twin_bench.hpp"

namespace drivetwin::test {

/// The warnings and errors with which the run would end now, a line for each. A correct master has none.
std::string complaints(const TwinBench& bench);

}  // namespace drivetwin::test
