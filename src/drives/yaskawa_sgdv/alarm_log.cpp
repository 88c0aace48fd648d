#include "drives/yaskawa_sgdv/alarm_log.hpp"

#include "drives/findings.hpp"

namespace drivetwin::yaskawa {

void AlarmLog::raise_row(std::size_t row) {
  const auto& [alarm, kind, resettable] = kAlarms[row];
  constexpr std::uint16_t kFirstOfModule = 0x2000;
  if (standing_[row] || (kind == Kind::kWarning && alarm.error_code < kFirstOfModule && !servo_warnings_)) return;
  standing_[row] = true;
  buffer_.enter(alarm.error_code);
  if (kind == Kind::kWarning) {
    findings_.report(finding::kAlarmWarning, row);
  } else {
    findings_.report(finding::kAlarmFault, row, alarm.mildest, 0, resettable ? Recovery::kBit7 : Recovery::kPowerCycle);
  }
  summarise();
}

void AlarmLog::on_cause(std::size_t row, bool cause) {
  causes_[row] = cause;
  if (cause) return raise_row(row);
  if (kAlarms[row].kind == Kind::kWarning) standing_[row] = false;
  summarise();
}

void AlarmLog::acknowledge() {
  const auto before = standing_;
  for (std::size_t row = 0; row < kAlarms.size(); ++row) {
    const bool resettable = kAlarms[row].resettable;
    standing_[row] = standing_[row] && (causes_[row] || !resettable);
    if (standing_[row] && kAlarms[row].kind != Kind::kWarning) {
      findings_.report(resettable ? finding::kFaultResetFailed : finding::kFaultNeedsPowerCycle, row, Recovery::kBit7);
    }
  }
  if (standing_.any() && standing_ == before) return;
  // What could not be acknowledged opens the next situation.
  buffer_.acknowledge();
  summarise();
  for (const profinet::Diagnosis& one : diagnoses()) buffer_.enter(one.error_type);
}

void AlarmLog::summarise() {
  fault_ = nullptr;
  count_ = 0;
  for (std::size_t row = 0; row < kAlarms.size(); ++row) {
    if (!standing_[row]) continue;
    const AlarmRow& one = kAlarms[row];
    const bool is_fault = one.kind != Kind::kWarning;
    if (is_fault && (fault_ == nullptr || one.kind < fault_->kind)) fault_ = &one;
    if (count_ < diagnoses_.size()) diagnoses_[count_++] = {one.alarm.error_code, is_fault};
  }
}

}  // namespace drivetwin::yaskawa
