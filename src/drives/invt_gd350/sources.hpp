#pragma once

#include "drives/invt_gd350/references.hpp"
#include "motion/trace.hpp"

namespace drivetwin::invt {

/// The drive's parameters behind what can hold its motor back.
class Sources final : public motion::Sources {
 public:
  Sources(const Context& context, const References& references, bool jogs)
      : context_(context), references_(references), jogs_(jogs) {}

  Address source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const override;

 private:
  const Context& context_;
  const References& references_;
  bool jogs_;
};

}  // namespace drivetwin::invt
