#include "drives/festo_cmmp/can_interface.hpp"

#include <algorithm>

#include "bus/canopen/findings.hpp"
#include "drives/festo_cmmp/findings.hpp"

namespace drivetwin::festo {
namespace {

constexpr canopen::Policy kCanopenPolicy{
    .sdo_block = false,
    .pdo_locked_in_use = true,
    .new_id_needs_disable_bit = true,
    .no_remote_pdo = true,
    .rpdo_counts_syncs = true,
    .type_254_is_cyclic = true,
    .change_mask_index = kTransmitMasks,
    .nmt_gap = std::chrono::milliseconds(1),  // Two cycles of the position loop.
};

constexpr std::int64_t kBitrateFromSwitches = -1;

}  // namespace

CanInterface::CanInterface(const Environment& environment, Dictionary& dictionary, ParameterSets& sets,
                           const Inputs& inputs, canopen::Application& application)
    : environment_(environment),
      dictionary_(dictionary),
      sets_(sets),
      inputs_(inputs),
      variant_(dictionary.cell(kVariant)),
      node_({dictionary, environment.can_port, environment.findings, environment.supervision, application,
             kCanopenPolicy},
            sdo_buffer_) {}

void CanInterface::reset() {
  node_.shut_down();
  node_.policy().sdo_block = dictionary_.cell(kSdoBlockTransfer) != 0;
  m3_obstacle_ = FindingId::kNone;
  if (dictionary_.cell(kFieldbusCard) != 0) m3_obstacle_ = finding::kFestoCanDisplaced.id;
  if (!inputs_.level(kDip8)) m3_obstacle_ = finding::kFestoCanSwitchedOff.id;
  on_ = false;
  read_switches();
  tick();
}

void CanInterface::tick() {
  if (on_ == (obstacle() == FindingId::kNone)) return;
  on_ = !on_;
  if (!on_) return node_.shut_down();
  if (is_m0()) read_switches();
  // Section 5.4: switching CANopen on makes the bus part of the enable logic.
  dictionary_.set(kEnableLogic, kEnableLogicWithBus);
  node_.boot();
}

void CanInterface::receive(const can::Frame& frame) {
  const bool mine = frame.id == canopen::kNmtId || frame.id == canopen::kSdoRequestId + dictionary_.node_id();
  const std::int64_t rate = frame.bitrate_kbit;
  const bool readable =
      rate == 0 || (bitrate_kbit_ != 0 ? rate == bitrate_kbit_ : std::ranges::binary_search(kBitrates, rate));
  if (readable && rate != 0) heard_kbit_ = rate;
  if (on_ && readable) node_.receive(frame);
  if ((on_ && readable) || !mine) return;
  if (!on_) return environment_.findings.report(obstacle());
  environment_.findings.report(bitrate_kbit_ != 0 ? finding::kBitrateMismatch : finding::kBitrateUnsupported, rate,
                               bitrate_kbit_);
}

Duration CanInterface::synchronous_time() const {
  const std::int64_t rate_kbit = bitrate_kbit_ != 0 ? bitrate_kbit_ : heard_kbit_;
  return Duration(std::chrono::milliseconds(node_.process_data().synchronous_bits())) / rate_kbit;
}

bool CanInterface::is_m0() const { return variant_ == 0; }

void CanInterface::read_switches() {
  const std::uint32_t offset = is_m0() ? inputs_.number(kDin0, 4) : inputs_.number(kDip1, 5);
  sets_.renumber(
      static_cast<std::uint8_t>(std::clamp<std::uint32_t>(environment_.address + offset, 1U, canopen::kMaxNodeId)));
  bitrate_kbit_ = dictionary_.cell(kBitrate);
  if (bitrate_kbit_ == kBitrateFromSwitches) bitrate_kbit_ = kBitrates[inputs_.number(is_m0() ? kDin12 : kDip6, 2)];
}

FindingId CanInterface::obstacle() const {
  if (inputs_.level(kToolControl)) return finding::kFestoCanToolControl.id;
  if (!is_m0()) return m3_obstacle_;
  return inputs_.level(kDin8) ? FindingId::kNone : finding::kFestoCanSwitchedOff.id;
}

}  // namespace drivetwin::festo
