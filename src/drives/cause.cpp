#include "drives/cause.hpp"

#include <algorithm>

#include "drives/findings.hpp"

namespace drivetwin {

bool Cause::fits(const Finding& finding, std::span<const Alarm> alarms) const {
  const auto row = static_cast<std::size_t>(finding.values[0]);
  const bool is_alarm = finding.id == finding::kAlarmFault.id || finding.id == finding::kAlarmWarning.id ||
                        finding.id == finding::kFaultStands.id;
  return std::ranges::any_of(symptoms, [&](const Symptom& symptom) {
    return is_alarm ? row < alarms.size() && symptom.alarm == alarms[row].code : symptom.finding == finding.id;
  });
}

}  // namespace drivetwin
