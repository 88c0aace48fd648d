#include "sim/twin.hpp"

#include <utility>

#include "sim/rig.hpp"
#include "sim/volatile_memory.hpp"

namespace drivetwin::sim {

TwinSpec TwinSpec::of(const Model& model, std::string name) {
  TwinSpec spec;
  spec.name = std::move(name);
  spec.model = &model;
  spec.plant.motor = model.motor;
  spec.plant.mechanics = Mechanics::suiting(model.motor);
  spec.plant.dc_link_v = model.dc_link_v;
  for (const DigitalInput& input : model.digital_inputs) {
    if (input.healthy) spec.plant.terminals.digital |= std::uint64_t{1} << input.bit;
  }
  return spec;
}

Twin::Twin(Rig& rig, TwinSpec spec, std::unique_ptr<NonVolatileMemory> memory)
    : rig_(rig),
      spec_(std::move(spec)),
      memory_(memory ? std::move(memory) : std::make_unique<VolatileMemory>(model().parameters.size())),
      plant_(spec_.plant) {}

std::optional<Rejection> Twin::power_up() {
  const Commissioning commissioning{spec_.factory ? std::span<const Assignment>{} : model().preset, spec_.overrides};
  drive_ = model().create({plant_, *memory_, *this, rig_.supervision(), *this, spec_.address, commissioning});
  return drive_->power_up(rig_.now());
}

void Twin::add(const Finding& finding) { rig_.report(*this, finding); }

void Twin::send(const can::Frame& frame) { rig_.transmit(*this, frame); }

}  // namespace drivetwin::sim
