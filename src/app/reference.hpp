#pragma once

#include <string>

#include "drives/drive.hpp"

namespace drivetwin::app {

/// The model's parameters, surroundings and alarms, as a page of Markdown.
std::string export_reference(const Model& model);

}  // namespace drivetwin::app
