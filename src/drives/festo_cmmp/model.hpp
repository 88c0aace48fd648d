#pragma once

#include "drives/drive.hpp"

/// Festo CMMP-AS-...-M3/-M0, after its manual "Device profile CiA 402" (8046800, edition 1510b).
namespace drivetwin::festo {

extern const Model kCmmp;

}  // namespace drivetwin::festo
