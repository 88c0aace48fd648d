#pragma once

#include "drives/generic/binding.hpp"
#include "profile/cia402/sources.hpp"

namespace drivetwin::generic {

/// The file's objects, and the twin's settings, behind what can hold an axis back.
class Sources final : public cia402::Sources {
 public:
  Sources(const cia402::Context& context, const Binding& binding) : cia402::Sources(context), binding_(binding) {}

  Address source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const override;

 private:
  const Binding& binding_;
};

}  // namespace drivetwin::generic
