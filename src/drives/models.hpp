#pragma once

#include <span>

#include "drives/drive.hpp"

namespace drivetwin {

/// The built-in models.
std::span<const Model* const> models();

}  // namespace drivetwin
