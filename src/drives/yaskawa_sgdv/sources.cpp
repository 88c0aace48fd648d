#include "drives/yaskawa_sgdv/sources.hpp"

#include <algorithm>
#include <array>

#include "drives/yaskawa_sgdv/objects.hpp"

namespace drivetwin::yaskawa {
namespace {

constexpr std::array kTuning{pn(0x100), pn(0x101), pn(0x102), pn(0x103), pn(0x10A), pn(0x401), pn(0x408), pn(0x409)};
/// Numerator and denominator of the units of position, velocity and acceleration.
constexpr std::array kUnits{at(0x2301, 0), at(0x2301, 1), at(0x2302, 0), at(0x2302, 1), at(0x2303, 0), at(0x2303, 1)};

}  // namespace

Address Sources::source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const {
  using motion::Knob;
  switch (knob) {
    case Knob::kLimitSwitch: return inquiry.least_usual(std::array{pn(direction > 0 ? 0x50A : 0x50B)});
    case Knob::kScale: return inquiry.least_usual(kUnits, motion::kSuspectScale);
    case Knob::kAcceleration: return kProfileAcceleration;
    case Knob::kDeceleration: return kProfileDeceleration;
    case Knob::kSpeedLimit: return kTopSpeed;
    case Knob::kTorqueModeSpeedLimit: return pn(inquiry.value_of(kLinearMotor) != 0 ? 0x480 : 0x407);
    case Knob::kCurrentLimit: return control_.torque_limit(direction).source;
    case Knob::kRatedCurrent: return inquiry.least_usual(std::array{pn(0x52C), pn(0x52B)}, 2);
    case Knob::kPositionGain: return pn(0x102);
    case Knob::kGains: return inquiry.least_usual(kTuning, motion::kSuspectGain);
    case Knob::kFollowingWindow:
      return inquiry.least_usual(std::array{pn(0x520), pn(0x51E)}) == pn(0x51E) ? pn(0x51E) : pn(0x520);
    default: return 0;
  }
}

}  // namespace drivetwin::yaskawa
