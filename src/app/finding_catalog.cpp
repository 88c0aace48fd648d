#include "app/finding_catalog.hpp"

#include <algorithm>
#include <stdexcept>

#include "bus/canopen/findings.hpp"
#include "bus/cia301/findings.hpp"
#include "bus/ethercat/findings.hpp"
#include "bus/modbus/findings.hpp"
#include "bus/profibus/findings.hpp"
#include "bus/profinet/findings.hpp"
#include "core/concatenate.hpp"
#include "core/findings.hpp"
#include "drives/ct_unidrive/findings.hpp"
#include "drives/festo_cmmp/findings.hpp"
#include "drives/findings.hpp"
#include "drives/generic/findings.hpp"
#include "drives/invt_gd350/findings.hpp"
#include "drives/vmmore_300n/findings.hpp"
#include "drives/yaskawa_sgdv/findings.hpp"
#include "host/error.hpp"
#include "motion/findings.hpp"
#include "plc/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "profile/profidrive/findings.hpp"
#include "sim/esc/findings.hpp"
#include "sim/findings.hpp"

namespace drivetwin::app {
namespace {

constexpr auto kCatalog = [] {
  using namespace finding;
  auto all = concatenate(kOfParameters, kOfFesto, kOfCia301, kOfDrives, kOfRig, kOfCanopen, kOfCia402, kOfMotion,
                         kOfSlaveController, kOfEthercat, kOfVmmore, kOfProfibus, kOfProfidrive, kOfUnidrive,
                         kOfGoodrive, kOfProfinet, kOfYaskawa, kOfDescribedDevices, kOfModbus, kOfPlc);
  std::ranges::sort(all, {}, &Wording::finding);
  return all;
}();
static_assert(std::ranges::adjacent_find(kCatalog, {}, &Wording::finding) == kCatalog.end(),
              "Two findings have the same id, or ids that give the same number.");

const Wording* find_in_catalog(FindingId id) {
  const auto* found = std::ranges::lower_bound(kCatalog, id, {}, &Wording::finding);
  return found != kCatalog.end() && found->finding == id ? found : nullptr;
}

}  // namespace

std::span<const Wording> finding_catalog() { return kCatalog; }

const Wording& wording_of(FindingId id) {
  if (const Wording* found = find_in_catalog(id)) return *found;
  throw std::out_of_range("no finding has this number");
}

const Wording& wording_of(const Model& model, FindingId id) {
  if (const auto own = std::ranges::find(model.findings, id, &Wording::finding); own != model.findings.end())
    return *own;
  const Wording* found = find_in_catalog(id);
  return found != nullptr ? *found : finding::kUnlisted.wording;
}

void check_findings(const Model& model) {
  for (const Wording& own : model.findings) {
    const Wording* first = find_in_catalog(own.finding);
    if (first == nullptr) first = &wording_of(model, own.finding);
    if (first != &own)
      throw host::Error("the finding {} of {} has the same number as {}: give it another id", own.id, model.name,
                        first->id);
  }
}

}  // namespace drivetwin::app
