#pragma once

#include <chrono>

namespace drivetwin {

using Duration = std::chrono::nanoseconds;

/// Simulated time since the rig started. Portable code is handed it and never reads a clock.
using Time = std::chrono::nanoseconds;

/// The deadline of something that waits for nothing.
inline constexpr Time kNever = Time::max();

constexpr double to_seconds(Duration duration) { return static_cast<double>(duration.count()) * 1e-9; }

}  // namespace drivetwin
