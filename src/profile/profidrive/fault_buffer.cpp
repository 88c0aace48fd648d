#include "profile/profidrive/fault_buffer.hpp"

#include "profile/profidrive/findings.hpp"

namespace drivetwin::profidrive {
namespace {

constexpr Address kMessageCounter = at(944);
constexpr Address kSituationCounter = at(952);

constexpr Address fault_number(std::uint32_t entry) { return at(947, entry); }

}  // namespace

void FaultBuffer::enter(std::uint16_t code) {
  std::uint32_t entry = 0;
  const auto at_entry = [&] { return dictionary_.cell(fault_number(entry)); };
  while (entry + 1 < kPerSituation && at_entry() != 0 && at_entry() != code) ++entry;
  if (at_entry() == code) return;
  dictionary_.set(fault_number(entry), code);
  if (entry == 0) count(kSituationCounter);
  count(kMessageCounter);
}

void FaultBuffer::acknowledge() {
  if (dictionary_.cell(fault_number(0)) == 0) return;
  for (std::uint32_t entry = kEntries; entry-- > 0;) {
    dictionary_.set(fault_number(entry),
                    entry >= kPerSituation ? dictionary_.cell(fault_number(entry - kPerSituation)) : 0);
  }
  count(kMessageCounter);
}

Verdict FaultBuffer::check_write(const Parameter& row, std::int64_t held) const {
  return row.address == kSituationCounter && held != 0
             ? refuse(Outcome::kOnlyZero, finding::kProfidriveOnlyZero, row.address)
             : Verdict{};
}

void FaultBuffer::on_written(const Parameter& row, std::int64_t /*held*/, std::int64_t previous) {
  if (row.address != kSituationCounter || previous == 0) return;
  for (std::uint32_t entry = 0; entry < kEntries; ++entry) dictionary_.set(fault_number(entry), 0);
  count(kMessageCounter);
}

void FaultBuffer::count(Address counter) { dictionary_.set(counter, (dictionary_.cell(counter) + 1) & 0xFFFF); }

}  // namespace drivetwin::profidrive
