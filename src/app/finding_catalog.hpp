#pragma once

#include <span>

#include "core/finding_kind.hpp"
#include "drives/drive.hpp"

namespace drivetwin::app {

using drivetwin::name_of;
using drivetwin::Severity;
using drivetwin::Wording;

/// The findings of all parts of this project, in the order of their numbers.
std::span<const Wording> finding_catalog();
/// Throws if it is none of them.
const Wording& wording_of(FindingId id);
/// Knows the model's own findings too.
const Wording& wording_of(const Model& model, FindingId id);
/// Throws if one of the model's own findings cannot be told from another.
void check_findings(const Model& model);

}  // namespace drivetwin::app
