#include "drives/gaps.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "bus/ethercat/findings.hpp"
#include "bus/modbus/findings.hpp"
#include "core/findings.hpp"
#include "core/table.hpp"
#include "drives/drive.hpp"
#include "drives/findings.hpp"
#include "profile/cia402/findings.hpp"
#include "profile/cia402/objects.hpp"

namespace drivetwin {
namespace {

/// CiA 301: below it lie data types. An inverter's function codes have such addresses, but no SDO reaches them.
constexpr Address kFirstCanopenObject = at(0x1000);
constexpr std::uint32_t kVendorModes = 0xFFFF'0000;
constexpr std::int64_t kHomingWithTouchProbe = 36;
/// The public function codes beside those for bits and registers, and the last diagnostics of function 8.
constexpr auto kModbusServices = std::to_array<std::int64_t>({7, 11, 12, 17, 20, 21, 22, 24, 43});
constexpr std::int64_t kLastModbusDiagnostics = 20;

std::optional<Finding> gap_behind(const Model& model, const Finding& refusal) {
  using namespace finding;
  const Gaps& gaps = model.gaps;
  const std::int64_t subject = refusal.values[0];
  const auto address = static_cast<Address>(subject);
  const auto only_if = [](bool is_ours, const Finding& gap) { return is_ours ? std::optional(gap) : std::nullopt; };
  switch (refusal.id) {
    case kNoObject.id:
    case kNoSubindex.id:
      return only_if(address >= kFirstCanopenObject && is_gap(model, address), Finding(kNotSimulated, address));
    case kNoSuchParameter.id: return only_if(is_gap(model, address), Finding(kNotSimulated, address));
    case kNotAChoice.id:
    case kOutOfRange.id:
      return only_if(gaps.value != nullptr && gaps.value(address, refusal.values[1]),
                     Finding(kValueNotSimulated, address, refusal.values[1]));
    case kModeNotSupported.id:
      return only_if((gaps.modes & (subject < 0 ? kVendorModes : cia402::mode_bit(subject))) != 0,
                     Finding(kModeNotSimulated, subject, refusal.values[1], refusal.values[2]));
    case kHomingNoMethod.id:
      return only_if(gaps.homing_methods && (subject < 0 || subject == kHomingWithTouchProbe),
                     Finding(kHomingNotSimulated, subject));
    case kMailboxProtocol.id:
      return only_if(has_bit(gaps.mailbox_protocols, static_cast<unsigned>(subject)),
                     Finding(kMailboxNotSimulated, subject));
    case kNoBootstrap.id: {
      // Only INIT leads to BOOT, so the real device too refuses it from any other state.
      const bool from_init = refusal.error_code == static_cast<std::uint32_t>(ethercat::AlCode::kNoBootstrap);
      return only_if(gaps.bootstrap, Finding(from_init ? kBootstrapNotSimulated : kBootstrapNeedsInit));
    }
    case kModbusFunction.id:
      return only_if(gaps.modbus_services && std::ranges::count(kModbusServices, subject) > 0,
                     Finding(kModbusFunctionNotSimulated, subject, refusal.values[1]));
    case kModbusDiagnostics.id:
      return only_if(gaps.modbus_services && subject <= kLastModbusDiagnostics,
                     Finding(kModbusDiagnosticsNotSimulated, subject));
    default: return std::nullopt;
  }
}

}  // namespace

bool is_gap(const Model& model, Address address) {
  return model.gaps.parameter != nullptr && table::find(model.parameters, address) == nullptr &&
         model.gaps.parameter(address);
}

Finding own_up(const Model& model, const Finding& finding) {
  Finding told = finding;
  if (const std::optional<Finding> gap = gap_behind(model, finding)) {
    told.id = gap->id;
    told.values = gap->values;
  }
  return told;
}

}  // namespace drivetwin
