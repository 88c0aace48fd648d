#pragma once

#include <filesystem>
#include <string_view>

#include "app/rig_spec.hpp"

namespace drivetwin::app {

inline constexpr std::size_t kMaxRigFileBytes = std::size_t{1} << 20;

/// Throws with file, line and cause. Relative paths in the file count from its folder.
RigSpec load_rig_file(const std::filesystem::path& path);
RigSpec parse_rig_file(std::string_view bytes, const std::filesystem::path& path);

}  // namespace drivetwin::app
