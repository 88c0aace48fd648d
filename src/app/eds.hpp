#pragma once

#include <string>

#include "drives/drive.hpp"

namespace drivetwin::app {

/// The model's electronic data sheet, after CiA 306.
std::string export_eds(const Model& model);

}  // namespace drivetwin::app
