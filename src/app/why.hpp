#pragma once

#include <string>

#include "app/finding_log.hpp"
#include "sim/rig.hpp"
#include "sim/twin.hpp"

namespace drivetwin::app {

/// Why an axis stands or falls short, as the rig's thread takes it down.
struct WhySnapshot {
  /// `axis` counts from 0.
  WhySnapshot(const sim::Twin& of, std::size_t axis, const FindingLog& log);

  /// One sentence or a few, such as "Not moving: 0x6072 (max_torque) is 0, which holds the axis."
  std::string summary() const;
  /// The same with the cure.
  std::string message() const;

  const sim::Twin* twin;  ///< Only for what never changes.
  sim::Why why;
  /// As `name_suspects` has them.
  std::string suspects;
  /// Where nothing is asked or the bus is down: the last warning or error since the axis moved, which may be the cause.

  std::string last_complaint;

 private:
  std::string in_words(bool with_cure) const;
};

/// A line for each axis that has never moved, with those that are like it. Empty if all have.
std::string describe_standstills(const sim::Rig& rig, const FindingLog& log);

}  // namespace drivetwin::app
