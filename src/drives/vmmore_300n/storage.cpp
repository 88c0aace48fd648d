#include "drives/vmmore_300n/storage.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/vmmore_300n/objects.hpp"

namespace drivetwin::vmmore {

Storage::Storage(Dictionary& dictionary, ParameterSets& sets, ethercat::Slave& slave)
    : dictionary_(dictionary), sets_(sets), slave_(slave) {
  dictionary.add_hooks(*this);
}

std::optional<Rejection> Storage::power_up(const Commissioning& commissioning, FindingSink& findings) {
  const std::optional<Rejection> rejection = sets_.power_up(commissioning, findings);
  // A station that was saved gives way when the twin is given another than it had then.
  const auto station = std::ranges::find(commissioning.derived, kModbusStation, &Assignment::address);
  if (station != commissioning.derived.end() && dictionary_.cell(kGivenStation) != station->value) {
    dictionary_.set(kModbusStation, station->value);
    dictionary_.set(kGivenStation, station->value);
    sets_.apply(commissioning.overrides);
    sets_.adopt();
  }
  if (dictionary_.cell(kRestoreDefaults) != 0) {
    sets_.restore_factory();
    for (const Parameter& row : dictionary_.table()) sets_.save(row);
    // The overrides win over the defaults too. Any that the drive refuses has been told.
    for (const auto& [address, value] : commissioning.overrides) {
      const Parameter* row = dictionary_.find(address);
      if (row != nullptr && row->is_stored && address != kRestoreDefaults)
        static_cast<void>(dictionary_.configure(*row, value));
    }
  }
  running_ = true;
  return rejection;
}

void Storage::set(Address address, std::int64_t value) {
  const Parameter& row = *dictionary_.find(address);
  if (std::exchange(dictionary_.held(row), value) != value) sets_.save(row);
}

bool Storage::advance() {
  const bool failed = sets_.write_behind();
  if (!busy()) slave_.finish_pending_write(failed ? refuse(Outcome::kHardwareError, finding::kStoreFailed) : Verdict{});
  return failed;
}

bool Storage::saves(const Parameter& row, std::int64_t held) const {
  if (!running_ || slave_.process_data().applying()) return false;
  if (row.address == kSavePositioning) return held == 1;
  return row.is_stored && !row.needs_save_command && !ram_only_;
}

Verdict Storage::check_write(const Parameter& row, std::int64_t held) const {
  return {saves(row, held) ? Outcome::kPending : Outcome::kDone, {}};
}

void Storage::on_written(const Parameter& row, std::int64_t held, std::int64_t previous) {
  if (!saves(row, held)) return;
  sets_.save(row);
  if (row.address != kSavePositioning || previous != 0) return;
  for (const Parameter& other : dictionary_.table()) {
    if (other.needs_save_command) sets_.save(other);
  }
}

}  // namespace drivetwin::vmmore
