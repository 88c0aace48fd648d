#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include "core/finding_kind.hpp"
#include "core/interface.hpp"
#include "core/time.hpp"

namespace drivetwin {

/// The way that a refused access came in, which decides what its sender got back.
enum class Via : std::uint8_t {
  kNone,
  kSdo,
  kProcessData,
  kAlStatus,
  kParameterChannel,
  kErrorBit,
  kCyclicData,
  kParameterRequest,
  kModbus,
  kProgram,
  kMapped,  ///< Nothing was refused, but the value that is to blame comes in the process data.
};

/// How much of its kind's severity a finding has.
enum class Weight : std::uint8_t {
  kFull,
  kProvisional,  ///< A correct master may do this on its way. It counts only if it never comes right.
  kUnpunished,   ///< This drive neither refused nor tripped, so it is no error.
  kRemark,       ///< It is no mistake here.
};

/// Something that a drive refused, ignored or punished: an id and numbers. Its `finding::Kind` has the words.
struct Finding {
  FindingId id = FindingId::kNone;
  Via via = Via::kNone;
  std::uint8_t axis = 0;         ///< From 1, on a drive that has several. Its objects are given as those of the first.
  std::uint32_t error_code = 0;  ///< What the bus answered.
  std::array<std::int64_t, 4> values{};
  Weight weight = Weight::kFull;

  constexpr Finding() = default;

  /// Integers and enumerators count as they are, durations in nanoseconds and reals in thousandths.
  template <typename... Values>
  constexpr explicit Finding(FindingId of, Values... numbers) : id(of), values{to_value(numbers)...} {}

  /// This is always inlined, so that only the number of the kind gets into a firmware, and not its words.
  template <typename... Arguments, typename... Values>
    requires(Arguments::template kTakes<Values> && ...)
  [[gnu::always_inline]] constexpr explicit Finding(const finding::Tag<Arguments...>& kind, Values... numbers)
      : Finding(kind.id, numbers...) {}

  constexpr Finding as(Weight how) const {
    Finding copy = *this;
    copy.weight = how;
    return copy;
  }

  constexpr Finding through(Via way, std::uint32_t answer = 0) const {
    Finding copy = *this;
    copy.via = way;
    copy.error_code = answer;
    return copy;
  }

 private:
  template <typename Value>
  static constexpr std::int64_t to_value(Value value) {
    if constexpr (std::is_floating_point_v<Value>) {
      return std::llround(value * 1000);
    } else if constexpr (std::is_convertible_v<Value, Duration>) {
      return Duration(value).count();
    } else {
      return static_cast<std::int64_t>(value);
    }
  }
};

class FindingSink : public Interface {
 public:
  virtual void add(const Finding& finding) = 0;
  /// What the provisional findings of this kind were about has come right, or is known not to have.
  virtual void conclude(FindingId /*id*/, bool /*came_right*/) {}

  template <typename... Values>
  void report(FindingId id, Values... values) {
    add(Finding(id, values...));
  }
  template <typename... Arguments, typename... Values>
    requires(Arguments::template kTakes<Values> && ...)
  [[gnu::always_inline]] void report(const finding::Tag<Arguments...>& kind, Values... values) {
    report(kind.id, values...);
  }
};

}  // namespace drivetwin
