#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "core/dictionary.hpp"
#include "core/finding.hpp"

namespace drivetwin {

/// What lies between a master's bytes and the shaft, in that order.
enum class Stage : std::uint8_t {
  kLink,
  kMapping,
  kCommandSource,
  kTerminals,
  kStateMachine,
  kMode,
  kHandshake,
  kReference,
  kRamp,
  kLimits,
  kGains,
  kSupply,
  kLoad,
};

constexpr std::string_view name_of(Stage stage) {
  constexpr std::array<std::string_view, 13> kNames{
      "link",      "mapping", "command source", "terminals", "state machine", "mode", "handshake",
      "reference", "ramp",    "limits",         "gains",     "supply",        "load"};
  return kNames[static_cast<std::size_t>(stage)];
}

/// What a stage does to the demand, unless it passes it on. This also decides when that becomes a finding.
enum class Effect : std::uint8_t {
  kRests,    ///< It has been given nothing to pass on.
  kCuts,     ///< A setting passes less than is asked.
  kStrains,  ///< The motor falls short. For a moment that is part of any brisk move.
  kAwaits,   ///< It waits for the master's next step, which may well be on its way.
  kBars,     ///< A bit or a terminal holds it back. If that came while the axis moved, it is a stop that is meant.
  kBlocks,   ///< A setting passes nothing.
  kStands,   ///< It passes nothing, for a cause that has had its own finding.
};

struct Obstacle {
  Stage stage = Stage::kLink;
  Effect effect = Effect::kRests;
  Finding cause;
  Address parameter = 0;  ///< The one that is to blame, if any is.
};

/// The question why an axis does not move, on its way through the stages. Each notes what it does to the demand, and
/// changes nothing in the drive. Of each sort of obstacle the first counts.
class Inquiry {
 public:
  enum class Trip : std::uint8_t {
    kNone,
    kLag,  ///< A following error.
    kOverload,
    kRunaway,  ///< Overspeed or overcurrent.
  };

  /// What the machine shows and the drive cannot know.
  struct Scene {
    bool at_negative_limit = false;
    bool at_positive_limit = false;
    /// One that has just come up wants a cause even if the motor is not far behind.
    Trip trip = Trip::kNone;

    bool at_limit(int side) const { return side > 0 ? at_positive_limit : at_negative_limit; }
  };

  Inquiry(const Dictionary& dictionary, const Scene& scene) : dictionary_(dictionary), scene_(scene) {}

  const Scene& scene() const { return scene_; }

  /// The master asks for motion. `demand` only has to change when the master asks for something else.
  void asks(double demand) { demand_ = demand_.value_or(demand); }
  /// It has made ready to, for example by enabling the drive.
  void prepares() { prepared_ = true; }

  void note(Stage stage, Effect effect, const Finding& cause, Address parameter = 0);
  /// For a finding that begins with a parameter and its value.
  template <typename Kind, typename... Values>
  void blame(Stage stage, Effect effect, const Kind& kind, Address parameter, Values... values) {
    note(stage, effect, Finding(kind, parameter, value_of(parameter), values...), parameter);
  }
  /// A later stage knows better why the motor falls short.
  void overrule_strain(Stage stage, const Finding& cause);

  /// The parameter that stops the demand has its value from process data.
  void blame_process_data();

  /// The profile's objects of this axis lie so much above those of the first, by whose addresses they go.
  void shift_objects(Address by) { shift_ = by; }
  Address locate(Address parameter) const;
  /// As a master would read it; 0 if the drive lacks it.
  std::int64_t value_of(Address parameter) const;
  /// Of these parameters, the one that is furthest from its default, as an engineer would look for it. 0 unless one has
  /// changed by at least that factor.
  Address least_usual(std::span<const Address> parameters, double factor = 1) const;

  const std::optional<double>& demand() const { return demand_; }
  bool prepared() const { return prepared_; }
  const std::optional<Obstacle>& stop() const { return stop_; }
  /// Further parameters that stop it for the same reason, such as other limits that are 0. The rest of it is 0.
  const std::array<Address, 3>& likewise() const { return likewise_; }
  const std::optional<Obstacle>& strain() const { return strain_; }
  const std::optional<Obstacle>& cut() const { return cut_; }
  /// The one that matters most; empty if the demand passes.
  const std::optional<Obstacle>& obstacle() const { return stop_ ? stop_ : strain_ ? strain_ : cut_ ? cut_ : rest_; }

 private:
  const Parameter* find(Address parameter) const;

  const Dictionary& dictionary_;
  Scene scene_;
  Address shift_ = 0;
  std::optional<double> demand_;
  bool prepared_ = false;
  std::optional<Obstacle> stop_;
  std::array<Address, 3> likewise_{};
  std::optional<Obstacle> strain_;
  std::optional<Obstacle> cut_;
  std::optional<Obstacle> rest_;
};

}  // namespace drivetwin
