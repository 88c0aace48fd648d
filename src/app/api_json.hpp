#pragma once

#include <stdexcept>

#include <nlohmann/json.hpp>

#include "app/finding_log.hpp"
#include "app/link_faults.hpp"
#include "app/why.hpp"

/// The API's view of a rig. The rig's thread only copies numbers into a snapshot; the JSON is made outside it.
namespace drivetwin::app {

using Json = nlohmann::ordered_json;

/// An error with a status other than 400.
struct StatusError : std::runtime_error {
  StatusError(int code, const std::string& message) : std::runtime_error(message), status(code) {}
  int status;
};

/// One line.
std::string dump(const Json& json);
/// These two throw if the body is not of that form.
Json parse_object(const std::string& body);
Json only_field(const std::string& body, const char* name, std::string_view kind = "NUMBER");

struct AxisSnapshot {
  Drive::Status status;
  double speed_rps = 0;
  double torque_nm = 0;
  double shaft_rev = 0;
  sim::Mechanics machine;
};

struct DriveSnapshot {
  explicit DriveSnapshot(const sim::Twin& of);

  const sim::Twin* twin;  ///< Only for what never changes.
  std::uint16_t address;
  std::string_view bus_state;
  bool connected;
  std::vector<AxisSnapshot> axes;  ///< A device without an axis has one here too, for its state.
  std::vector<std::int64_t> outputs;
  Drive::Display display{};
  ethercat::AlCode al_code{};
  profinet::Station station;
  profinet::Mac mac{};
};

struct ParameterSnapshot {
  ParameterSnapshot(const Dictionary& dictionary, const Parameter& of);

  const Parameter* row;
  std::int64_t value = 0;
  std::array<std::int64_t, 2> limits{};
  std::int64_t initial = 0;
  bool changed = false;
  std::string bytes;
};

Json json_of(const DriveSnapshot& drive);
Json json_of(const Model& model, const AxisSnapshot& axis);
Json json_of(const Model& model, const ParameterSnapshot& parameter);
Json json_of(const FindingLog::Entry& entry);
Json json_of(const WhySnapshot& answer);
Json json_of(const LinkFaults& faults);
Json json_of(const std::vector<Property>& group, const sim::PlantConfig& plant);
/// The state diagram and the two words, bit by bit; null for a device that has none.
Json words_of(const Model& model, const Drive::Status& status);
/// What is the same for all drives of a model.
Json json_of(const Model& model);

/// Writes as a master would, or as the world would to an input. Throws if the value is of the wrong kind.
Verdict write_value(Dictionary& dictionary, const Parameter& row, const Json& value);

}  // namespace drivetwin::app
