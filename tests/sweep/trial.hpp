#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/twin_bench.hpp"

/// Takes moves that work, and makes one thing wrong at a time.
namespace drivetwin::test::sweep {

/// What is wrong in one run. At most one of its parts is set.
struct Mistake {
  std::string name;
  /// A finding has named it if it holds one of these.
  std::vector<std::string> clues{};

  std::optional<Assignment> parameter{};
  std::function<void(sim::PlantConfig&)> surroundings{};
  /// These bits of every control word stay clear, or stay set.
  std::uint16_t stuck_low = 0;
  std::uint16_t stuck_high = 0;
  /// The field of the process data that is left 0.
  std::string field{};
};

/// One run of a move. Its master passes all that it sends through here, which is where the mistake gets in.
class Trial {
 public:
  /// How long a move has, from its start.
  static constexpr Duration kWindow = 1600ms;

  /// The run ends early once the shaft has turned `enough_rev`.
  Trial(const Mistake& mistake, double enough_rev) : mistake_(mistake), enough_rev_(enough_rev) {}

  sim::TwinSpec install(sim::TwinSpec spec) const;
  std::uint16_t word(std::uint16_t bits) const {
    return static_cast<std::uint16_t>((bits & ~mistake_.stuck_low) | mistake_.stuck_high);
  }
  /// What the master writes to a parameter.
  std::int64_t value(Address address, std::int64_t wanted) const {
    return mistake_.parameter && mistake_.parameter->address == address ? mistake_.parameter->value : wanted;
  }
  /// What it puts in a field of its process data. The fields are noted, so that each can be left out in turn.
  std::int64_t field(const std::string& name, std::int64_t wanted);

  /// Calls `cycle`, which takes some time, until the move has gone far enough or its window has passed.
  void watch(TwinBench& bench, const std::function<void()>& cycle);

  double travel_rev = 0;
  /// Another homing method may well find its home nearby.
  bool has_homed = false;
  std::vector<Finding> findings;
  std::vector<std::string> messages;
  std::vector<std::string> fields;

 private:
  const Mistake& mistake_;
  double enough_rev_;
};

/// A model on a bus, and a move in one of its modes.
struct Move {
  std::string name;
  sim::TwinSpec spec;
  std::function<void(Trial&, const sim::TwinSpec&)> run;
  /// Its control word holds a command's number, so that a finding names the whole word and not a bit.
  bool has_numbered_commands = false;
};

const std::vector<Move>& servo_moves();
const std::vector<Move>& vendor_moves();

}  // namespace drivetwin::test::sweep
