#include "drives/invt_gd350/fault_log.hpp"

#include <utility>

#include "drives/findings.hpp"

namespace drivetwin::invt {

void FaultLog::raise(std::uint32_t number) {
  if (present_ != kNoFault || number == kNoFault) return;
  context_.dictionary.set(kPresentFault, number);
  // It is saved as the newest of the history at once, so that a power cycle does not lose it.
  std::int64_t older = number;
  for (Address entry = kPresentFault + 1; entry <= kOldestFault; ++entry) {
    const Parameter& row = *context_.dictionary.find(entry);
    std::swap(context_.dictionary.held(row), older);
    context_.sets.save(row);
    context_.dictionary.held(row) = older;
  }
  const int emergency = context_.dictionary.bus() == Bus::kCanopen ? alarm()->error_code : 0;
  context_.findings.report(finding::kAlarmFault, number - 1, Reaction::kPowerOff, emergency, Recovery::kCommand7);
}

void FaultLog::reset(std::uint32_t cause) {
  if (present_ == kNoFault) return;
  if (cause == number()) return context_.findings.report(finding::kFaultResetFailed, cause - 1, Recovery::kCommand7);
  push(present_);
  context_.dictionary.set(kPresentFault, kNoFault);
  raise(cause);
}

void FaultLog::clear_history() {
  for (Address entry = kPresentFault + 1; entry <= kOldestFault; ++entry) push(kNoFault);
}

void FaultLog::push(std::int64_t number) {
  for (Address entry = kPresentFault + 1; entry <= kOldestFault; ++entry) {
    const Parameter& row = *context_.dictionary.find(entry);
    std::swap(context_.dictionary.held(row), number);
    context_.sets.save(row);
  }
}

}  // namespace drivetwin::invt
