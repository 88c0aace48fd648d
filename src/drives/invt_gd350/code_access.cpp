#include "drives/invt_gd350/code_access.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/findings.hpp"
#include "drives/invt_gd350/findings.hpp"

namespace drivetwin::invt {
namespace {

constexpr std::uint16_t kDone = 1;
constexpr std::uint16_t kRefused = 3;
constexpr std::int64_t kRestoreDefaults = 1;
constexpr std::int64_t kClearHistory = 2;

}  // namespace

std::uint16_t CodeAccess::error_of(const Verdict& verdict) {
  if (verdict.why.id == finding::kInvtWrongPassword.id) return 5;
  switch (verdict.outcome) {
    case Outcome::kUnsupported: return 1;
    case Outcome::kNoObject: return 2;
    case Outcome::kReadOnly: return 7;
    case Outcome::kWrongState: return 8;
    case Outcome::kLocalControl: return 9;
    default: return 4;
  }
}

CodeAccess::CodeAccess(const Context& context, FaultLog& faults) : context_(context), faults_(faults) {
  context.dictionary.add_hooks(*this);
}

std::optional<Rejection> CodeAccess::power_up(const Environment& environment) {
  const motion::Nameplate& motor = context_.inverter.motor();
  const double rpm = 60 * motor.rated_frequency_hz / motor.commutation.pole_pairs - motor.rated_slip_rpm;
  const std::array ratings{motor.is_induction() ? 0.0 : 1.0,
                           motor.rated_torque_nm * motion::kRadPerRev * motion::rpm_to_rps(rpm) / 100,
                           100 * motor.rated_frequency_hz,
                           rpm,
                           motor.rated_voltage_v,
                           10 * motor.rated_current_a};
  std::array<Assignment, 2 * ratings.size() + 1> derived{};
  for (std::uint32_t i = 0; i < 2 * ratings.size(); ++i) {
    const Parameter& row = *context_.dictionary.find(at(kMotorGroups[i % 2], i / 2));
    derived[i] = {row.address, std::clamp<std::int64_t>(std::llround(ratings[i / 2]), row.min, row.max)};
  }
  const Address own = context_.on_modbus() ? kModbusStation : kModuleAddress;
  const Address given_before = context_.on_modbus() ? kGivenStation : kGivenAddress;
  derived.back() = {own, environment.address};

  const Commissioning& given = environment.commissioning;
  const std::optional<Rejection> rejection =
      context_.sets.power_up({given.preset, given.overrides, derived}, context_.findings);
  // An address that was saved gives way when the twin is given another than it had then.
  if (context_.dictionary.cell(given_before) != environment.address) {
    context_.dictionary.set(own, environment.address);
    context_.dictionary.set(given_before, environment.address);
    context_.sets.apply(given.overrides);
    context_.sets.adopt();
  }
  locked_ = context_.dictionary.cell(kPassword) != 0;
  running_ = true;
  return rejection;
}

CodeAccess::Response CodeAccess::serve(const Request& request, Task write_task, bool may_write) {
  if (request.task == kNoTask) return {};
  std::uint16_t value = request.value;
  const Verdict verdict = carry_out(request, write_task, may_write, value);
  if (!verdict.refused()) return {kDone, 0, value};
  context_.findings.add(verdict.why.through(Via::kParameterChannel, error_of(verdict)));
  return {kRefused, error_of(verdict), 0};
}

Verdict CodeAccess::carry_out(const Request& request, Task write_task, bool may_write, std::uint16_t& value) {
  const bool reads = request.task == kRead;
  if (!reads && request.task != write_task)
    return refuse(Outcome::kUnsupported, finding::kInvtUnknownTask, request.task, write_task);
  if (!reads && !may_write)
    return refuse(Outcome::kUnsupported, finding::kInvtWriteNotEnabled, Address{request.address});
  if (const Verdict admitted = context_.dictionary.admit_request(request.address); admitted.refused()) return admitted;
  const bool was_locked = locked_;
  if (const Verdict open = pass_lock(request.address, reads ? std::nullopt : std::optional(value)); was_locked)
    return open;
  return reads ? read(request.address, value) : write(request.address, value, write_task == kWriteAndSave);
}

Verdict CodeAccess::pass_lock(std::uint16_t address, std::optional<std::uint16_t> written) {
  if (!locked_) return {};
  if (!written || address != kPassword) return refuse(Outcome::kLocalControl, finding::kInvtLocked, Address{address});
  locked_ = *written != context_.dictionary.cell(kPassword);
  return locked_ ? refuse(Outcome::kNotAllowed, finding::kInvtWrongPassword) : Verdict{};
}

Verdict CodeAccess::find(std::uint16_t address, const Parameter*& row) const {
  row = index_of(address) <= kLastGroup ? context_.dictionary.find(address) : nullptr;
  if (row != nullptr) return {};
  return is_function_code(address) ? refuse(Outcome::kNoObject, finding::kNoSuchParameter, Address{address})
                                   : refuse(Outcome::kNoObject, finding::kInvtNoCode, address);
}

Verdict CodeAccess::read(std::uint16_t address, std::uint16_t& value) const {
  const Parameter* row = nullptr;
  const Verdict found = find(address, row);
  value = row != nullptr && address != kPassword ? static_cast<std::uint16_t>(context_.dictionary.read(*row)) : 0;
  return found;
}

Verdict CodeAccess::write(std::uint16_t address, std::uint16_t value, bool saves) {
  return write_all(address, std::array{value}, saves);
}

Verdict CodeAccess::write_all(std::uint16_t address, std::span<const std::uint16_t> values, bool saves) {
  std::array<Dictionary::Change, kMostAtOnce> changes{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const Verdict found = find(static_cast<std::uint16_t>(address + i), changes[i].row); found.refused())
      return found;
    changes[i].value = wrap_to(changes[i].row->type, values[i]);
  }
  saves_ = saves;
  const Verdict written = context_.dictionary.write_all(std::span(changes).first(values.size()));
  saves_ = true;
  return written;
}

Verdict CodeAccess::check_write(const Parameter& row, std::int64_t held) const {
  if (row.needs_power_off && context_.inverter.powered())
    return refuse(Outcome::kWrongState, finding::kNotWhileRunning, row.address);
  if (row.address >= kFirstInputFunction && row.address < kFirstInputFunction + kInputFunctions && held != 0) {
    for (Address other = kFirstInputFunction; other < kFirstInputFunction + kInputFunctions; ++other) {
      if (other != row.address && context_.dictionary.cell(other) == held) {
        return refuse(Outcome::kNotAllowed, finding::kInvtFunctionTaken, row.address, held, other);
      }
    }
  }
  return check_frequency(row, held);
}

/// The lower limit, the upper limit and the maximum keep their order, and no frequency lies above the maximum.
Verdict CodeAccess::check_frequency(const Parameter& row, std::int64_t held) const {
  const auto cell = [&](Address code) { return context_.dictionary.cell(code); };
  std::int64_t low = row.min;
  std::int64_t high = cell(kMaxFrequency);
  switch (row.address) {
    case kMaxFrequency:
      low = std::max(low, cell(kUpperLimit));
      high = row.max;
      break;
    case kUpperLimit: low = cell(kLowerLimit); break;
    case kLowerLimit: high = cell(kUpperLimit); break;
    case kKeypadFrequency:
    case kKeypadForwardLimit:
    case kKeypadReverseLimit:
    case kJogFrequency: break;
    default: return {};
  }
  if (held >= low && held <= high) return {};
  return refuse(held > high ? Outcome::kTooHigh : Outcome::kTooLow, finding::kOutOfRange, row.address, held, low, high);
}

void CodeAccess::on_written(const Parameter& row, std::int64_t held, std::int64_t previous) {
  if (!running_) return;
  if (row.is_inert && held != previous) context_.findings.report(finding::kOnlyStored, row.address);
  if (row.needs_restart && held != previous) {
    context_.findings.report(saves_ ? finding::kNeedsRestart : finding::kInvtLostAtRestart, row.address,
                             Restart::kPowerCycle);
  }
  if (row.is_stored && saves_) context_.sets.save(row);
  if (row.address == kPassword && held != previous) locked_ = held != 0;
  if (row.address != kRestore) return;
  context_.dictionary.set(kRestore, 0);
  if (held == kClearHistory) faults_.clear_history();
  if (held != kRestoreDefaults) return;
  context_.sets.restore_factory();
  for (const Parameter& other : context_.dictionary.table()) {
    if (!other.is_kept) context_.sets.save(other);
  }
}

}  // namespace drivetwin::invt
