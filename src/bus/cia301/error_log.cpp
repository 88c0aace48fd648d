#include "bus/cia301/error_log.hpp"

#include <algorithm>

#include "core/findings.hpp"

namespace drivetwin::cia301 {
namespace {

constexpr std::uint16_t kErrorRegister = 0x1001;
constexpr std::uint16_t kErrorHistory = 0x1003;

}  // namespace

ErrorLog::ErrorLog(Dictionary& dictionary, EmergencySink& sink) : dictionary_(dictionary), sink_(sink) {
  while (depth_ < 254 && dictionary.find(at(kErrorHistory, depth_ + 1)) != nullptr) ++depth_;
  dictionary.add_hooks(*this);
}

void ErrorLog::add(std::uint16_t error_code, std::uint8_t error_classes, std::uint32_t vendor_data) {
  register_ |= error_classes;
  for (std::uint32_t sub = depth_; sub > 0; --sub) {
    dictionary_.set(at(kErrorHistory, sub), sub > 1 ? dictionary_.cell(at(kErrorHistory, sub - 1)) : error_code);
  }
  dictionary_.set(at(kErrorHistory), std::min<std::int64_t>(dictionary_.cell(at(kErrorHistory)) + 1, depth_));

  Emergency message{};
  ByteWriter(message).u16(error_code).u8(register_).u32(vendor_data);
  sink_.send_emergency(message);
}

void ErrorLog::clear() {
  reset();
  sink_.send_emergency({});
}

void ErrorLog::on_read(const Parameter& row, std::int64_t& held) const {
  if (row.address == at(kErrorRegister)) held = register_;
}

Verdict ErrorLog::check_write(const Parameter& row, std::int64_t held) const {
  if (row.address != at(kErrorHistory) || held == 0) return {};
  return refuse(Outcome::kNotAllowed, finding::kNotAChoice, row.address, held, 0);
}

void ErrorLog::on_written(const Parameter& row, std::int64_t /*held*/, std::int64_t /*previous*/) {
  if (row.address != at(kErrorHistory)) return;
  for (std::uint32_t sub = 1; sub <= depth_; ++sub) dictionary_.set(at(kErrorHistory, sub), 0);
}

}  // namespace drivetwin::cia301
