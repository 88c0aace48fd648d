#pragma once

#include "core/finding.hpp"

namespace drivetwin {

/// How a parameter access ended. Each bus turns this into its own error code.
enum class Outcome : std::uint8_t {
  kDone,
  kPending,  ///< Accepted, but the answer has to wait.
  kNoObject,
  kNoSubindex,
  kUnsupported,
  kReadOnly,
  kWriteOnly,
  kLengthMismatch,
  kTooLong,
  kTooShort,
  kTooHigh,
  kTooLow,
  kNotAllowed,
  kMaxBelowMin,
  kOverflow,
  kNotMappable,
  kMappingTooLong,
  kIncompatible,
  kWrongState,
  kCannotStore,
  kHardwareError,
  kLocalControl,
  kOtherBusInCharge,
  kCountNotZero,
  kOnlyZero,
};

/// An outcome with its reason. A bus reports the reason as a finding; the API returns it as its error.
struct [[nodiscard]] Verdict {
  Outcome outcome = Outcome::kDone;
  Finding why;

  constexpr bool refused() const { return outcome > Outcome::kPending; }
};

template <typename... Values>
constexpr Verdict refuse(Outcome outcome, FindingId id, Values... values) {
  return {outcome, Finding(id, values...)};
}

template <typename... Arguments, typename... Values>
  requires(Arguments::template kTakes<Values> && ...)
[[gnu::always_inline]] constexpr Verdict refuse(Outcome outcome, const finding::Tag<Arguments...>& kind,
                                                Values... values) {
  return refuse(outcome, kind.id, values...);
}

}  // namespace drivetwin
