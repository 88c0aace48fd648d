#pragma once

#include "drives/yaskawa_sgdv/device_control.hpp"
#include "motion/trace.hpp"

namespace drivetwin::yaskawa {

/// The drive's parameters behind what can hold its axis back.
class Sources final : public motion::Sources {
 public:
  explicit Sources(const DeviceControl& control) : control_(control) {}

  Address source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const override;

 private:
  const DeviceControl& control_;
};

}  // namespace drivetwin::yaskawa
