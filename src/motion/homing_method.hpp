#pragma once

#include <cstdint>
#include <optional>

namespace drivetwin::motion {

/// A way to find the reference point. Directions are 1 and -1.
struct HomingMethod {
  enum class Target : std::uint8_t { kHere, kLimitSwitch, kHomeSwitch, kHardStop };

  /// What a search for the home switch does at a limit switch or a hard stop.
  enum class AtEnd : std::uint8_t {
    kFail,
    kReverse,
    kBegin,  ///< It runs to the end first, whatever it passes, and searches on the way back.
  };

  Target target = Target::kHere;
  int search = 1;      ///< The direction in which to look for the target.
  int edge = 1;        ///< The side of the switch that counts: the direction in which one leaves the switch there.
  int last = 1;        ///< The direction in which the reference point is approached.
  bool index = false;  ///< The reference point is the next index pulse beyond the edge.
  AtEnd at_end = AtEnd::kFail;

  /// The method that CiA 402 gives this number, which PROFIdrive devices borrow.
  static constexpr std::optional<HomingMethod> standard(int number) {
    if (number == 35 || number == 37) return HomingMethod{};
    if (number == 33 || number == 34) return HomingMethod{.last = number == 33 ? -1 : 1, .index = true};
    // 17 to 30 are 1 to 14 without the index pulse.
    const bool with_index = number <= 14;
    const auto home = [with_index](int towards, int side, int finally, AtEnd end) {
      return HomingMethod{Target::kHomeSwitch, towards, side, finally, with_index, end};
    };
    switch (with_index ? number : number - 16) {
      case 1: return HomingMethod{Target::kLimitSwitch, -1, 1, 1, with_index};
      case 2: return HomingMethod{Target::kLimitSwitch, 1, -1, -1, with_index};
      case 3: return home(1, -1, -1, AtEnd::kFail);
      case 4: return home(1, -1, 1, AtEnd::kFail);
      case 5: return home(-1, 1, 1, AtEnd::kFail);
      case 6: return home(-1, 1, -1, AtEnd::kFail);
      case 7: return home(1, -1, -1, AtEnd::kReverse);
      case 8: return home(1, -1, 1, AtEnd::kReverse);
      case 9: return home(1, 1, -1, AtEnd::kReverse);
      case 10: return home(1, 1, 1, AtEnd::kReverse);
      case 11: return home(-1, 1, 1, AtEnd::kReverse);
      case 12: return home(-1, 1, -1, AtEnd::kReverse);
      case 13: return home(-1, -1, 1, AtEnd::kReverse);
      case 14: return home(-1, -1, -1, AtEnd::kReverse);
      default: return std::nullopt;
    }
  }

  /// Runs into a hard stop, past any limit switch.
  static constexpr HomingMethod hard_stop(int direction, bool index) {
    return {Target::kHardStop, direction, -direction, -direction, index};
  }

  /// Runs to the end of travel, then back through the home switch to its far edge.
  static constexpr HomingMethod end_then_home_switch(int direction) {
    return {Target::kHomeSwitch, direction, -direction, -direction, false, AtEnd::kBegin};
  }
};

}  // namespace drivetwin::motion
