#include "drives/generic/storage.hpp"

#include <utility>

#include "bus/cia301/findings.hpp"
#include "bus/cia301/store_commands.hpp"
#include "core/findings.hpp"
#include "drives/generic/findings.hpp"

namespace drivetwin::generic {
namespace {

constexpr bool is_store(Address address) {
  return index_of(address) == index_of(cia301::kStoreAll) && sub_of(address) > 0;
}
constexpr bool is_restore(Address address) {
  return index_of(address) == index_of(cia301::kRestoreAll) && sub_of(address) > 0;
}

/// CiA 301 leaves the sub-indices from 4 on to the vendor.
constexpr Area area_of(std::uint8_t sub) {
  constexpr auto kAreas =
      std::to_array<Area>({{0x1000, 0xFFFF}, kCommunicationArea, {0x6000, 0x9FFF}, {0x2000, 0x5FFF}});
  return kAreas[std::min<std::size_t>(sub, kAreas.size()) - 1];
}

}  // namespace

Storage::Storage(const Environment& environment, Dictionary& dictionary, std::span<const Assignment> start_values)
    : environment_(environment),
      dictionary_(dictionary),
      start_values_(start_values),
      baseline_(dictionary.table().size()),
      image_(dictionary.table().size()) {
  dictionary.add_hooks(*this);
}

std::optional<Rejection> Storage::load(Area area) {
  // What the twin's user has set is no business of a reset.
  for (const Parameter& row : dictionary_.table()) {
    if (area.has(row.address) && (!row.is_setting || row.adds_node_id)) dictionary_.load_default(row);
  }
  put(start_values_, area);
  put(environment_.commissioning.preset, area);
  for (const Parameter& row : dictionary_.table()) {
    if (area.has(row.address)) baseline_.all()[dictionary_.position_of(row)] = dictionary_.held(row);
  }
  for (const auto& [address, value] : environment_.memory.contents()) {
    const Parameter* row = dictionary_.find(address);
    if (!area.has(address)) continue;
    if (row != nullptr && row->is_stored && Dictionary::admits(*row, value) &&
        wrap_to(row->type, static_cast<std::uint64_t>(value)) == value) {
      dictionary_.held(*row) = value;
    } else {
      environment_.findings.report(finding::kStoredValueDropped, address, value);
    }
  }
  for (const auto& [address, value] : environment_.commissioning.overrides) {
    const Parameter* row = dictionary_.find(address);
    if (row == nullptr) return Rejection{address, Finding(finding::kNoObject, address)};
    if (!area.has(address) || (has_stored_ && row->is_stored)) continue;
    if (const Verdict verdict = dictionary_.configure(*row, value); verdict.refused())
      return Rejection{address, verdict.why};
  }
  return std::nullopt;
}

void Storage::put(std::span<const Assignment> values, Area area) {
  for (const auto& [address, value] : values) {
    if (area.has(address)) dictionary_.set(address, value);
  }
}

std::optional<Verdict> Storage::advance() {
  if (environment_.memory.state() == NonVolatileMemory::State::kWriting) return std::nullopt;
  if (const std::optional<Job> job = std::exchange(job_, std::nullopt)) {
    write(*job);
    return advance();
  }
  if (!std::exchange(writing_, false)) return std::nullopt;
  const bool failed = environment_.memory.state() == NonVolatileMemory::State::kWriteFailed;
  return failed ? refuse(Outcome::kHardwareError, finding::kStoreFailed) : Verdict{};
}

void Storage::write(const Job& job) {
  const std::span<Assignment> image = image_.all();
  std::size_t size = 0;
  for (const Parameter& row : dictionary_.table()) {
    const std::int64_t value = dictionary_.held(row);
    const bool changed = row.is_stored && value != baseline_.all()[dictionary_.position_of(row)];
    if (changed && job.keeps_values && job.area.has(row.address)) image[size++] = {row.address, value};
  }
  for (const Assignment& earlier : environment_.memory.contents()) {
    if (!job.area.has(earlier.address) && size < image.size()) image[size++] = earlier;
  }
  environment_.memory.write(image.first(size));
  writing_ = true;
  has_stored_ = has_stored_ || job.area.first >= kCommunicationArea.first;
}

void Storage::on_read(const Parameter& row, std::int64_t& held) const {
  if (is_store(row.address) || is_restore(row.address)) held = row.initial;
}

Verdict Storage::check_write(const Parameter& row, std::int64_t held) const {
  if (!is_store(row.address) && !is_restore(row.address)) return {};
  const std::int64_t signature = is_store(row.address) ? cia301::kSignatureSave : cia301::kSignatureLoad;
  if (held != signature) return refuse(Outcome::kCannotStore, finding::kWrongSignature, row.address, held, signature);
  return busy() ? refuse(Outcome::kWrongState, finding::kStoreRunning, row.address) : Verdict{Outcome::kPending, {}};
}

void Storage::on_written(const Parameter& row, std::int64_t /*held*/, std::int64_t /*previous*/) {
  if (is_store(row.address) || is_restore(row.address)) job_ = {area_of(sub_of(row.address)), is_store(row.address)};
}

}  // namespace drivetwin::generic
