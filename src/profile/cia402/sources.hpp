#pragma once

#include "motion/trace.hpp"
#include "profile/cia402/context.hpp"

namespace drivetwin::cia402 {

/// The standard's objects behind each knob. A drive derives from it to name its own.
class Sources : public motion::Sources {
 public:
  explicit Sources(const Context& context) : context_(context) {}

  Address source_of(motion::Knob knob, int direction, const Inquiry& inquiry) const override;

 protected:
  const Context& context() const { return context_; }

 private:
  const Context& context_;
};

}  // namespace drivetwin::cia402
