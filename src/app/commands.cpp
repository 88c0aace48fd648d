#include "app/commands.hpp"

#include <cstdio>
#include <fstream>
#include <iostream>

#include "app/eds.hpp"
#include "app/names.hpp"
#include "app/reference.hpp"
#include "app/rig_file.hpp"
#include "app/session.hpp"
#include "bus/canopen/context.hpp"
#include "drives/models.hpp"
#include "host/error.hpp"

namespace drivetwin::app {
namespace {

using host::Error;
using host::printable;

RigSpec spec_of_target(const RunOptions& options) {
  const std::string target = host::lower_case(options.target);
  if (target.ends_with(".toml")) {
    if (options.address || options.count) throw Error("--address and --count are for a model; a rig file has its own");
    return load_rig_file(options.target);
  }
  if (target.find_first_of("./") != std::string::npos) {
    throw Error("{} is neither a model nor a rig file, whose name ends in .toml", printable(options.target));
  }
  DriveSpec first{sim::TwinSpec::of(find_model(options.target), ""), "--address", {}};
  const std::int64_t address = options.address.value_or(1);
  if (address < 1 || address > canopen::kMaxNodeId)
    throw Error("--address {}: a node id is 1 to {}", address, canopen::kMaxNodeId);
  first.twin.address = static_cast<std::uint8_t>(address);
  RigSpec spec;
  spec.add_drives(first, options.count.value_or(1));
  return spec;
}

void apply_set_option(const std::string& assignment, DriveSpec& drive) {
  const std::string origin = "--set " + printable(assignment);
  const auto words = host::split(assignment, "= ");
  try {
    if (words.size() != 2 || assignment.find('=') == std::string::npos)
      throw Error("write PARAM=VALUE, such as 0x6083=5000");
    drive.add_override(words[0], words[1], origin);
  } catch (const Error& error) {
    throw Error("{}: {}", origin, error.what());
  }
}

}  // namespace

RigSpec make_rig_spec(const RunOptions& options) {
  RigSpec spec = spec_of_target(options);
  if (!options.canopen.empty()) {
    if (spec.buses.size() > 1) throw Error("--canopen cannot replace the {} links of this rig file", spec.buses.size());
    spec.buses.resize(1);
    spec.buses[0].links.clear();
    for (const std::string& link : options.canopen) spec.buses[0].links.push_back(host::CanLinkSpec::parse(link));
  }
  for (DriveSpec& drive : spec.drives) {
    drive.twin.factory = drive.twin.factory || options.factory;
    for (const std::string& assignment : options.set) apply_set_option(assignment, drive);
  }
  spec.strict_timing = spec.strict_timing || options.strict_timing;
  if (options.clock) spec.clock = parse_clock(*options.clock);
  if (options.http) spec.http = parse_http(*options.http);
  if (options.state) spec.state = *options.state;
  if (options.capture) spec.capture = *options.capture;
  return spec;
}

void list_models() {
  for (const Model* model : models())
    fmt::print("{:<16} {:<10} {} {}\n", model->name, "canopen", model->vendor, model->product);
}

void export_model(const std::string& model_name, const std::string& format, const std::optional<std::string>& output) {
  const Model& model = find_model(model_name);
  const std::string kind = host::lower_case(format);
  if (kind != "eds" && kind != "markdown")
    throw Error("{} has no export as \"{}\": its formats are eds and markdown", model.name, printable(format));
  const std::string text = kind == "eds" ? export_eds(model) : export_reference(model);

  std::ofstream file;
  if (output) file.open(*output, std::ios::binary);
  if (!((output ? file : std::cout) << text).flush()) {
    throw Error("cannot write {}: {}", printable(output.value_or("to standard output")), host::describe_errno());
  }
}

void check_rig_file(const std::string& path) {
  RigSpec spec = load_rig_file(path);
  spec.state.reset();
  host::EventLoop loop;
  fmt::print("{}", Session(loop, std::move(spec)).describe());
}

}  // namespace drivetwin::app
