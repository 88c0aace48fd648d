#include "drives/generic/can_side.hpp"

#include <utility>

#include "bus/canopen/findings.hpp"
#include "bus/canopen/pdo_rules.hpp"
#include "drives/generic/settings.hpp"

namespace drivetwin::generic {
namespace {

std::size_t count_pdos(std::span<const Parameter> rows) {
  std::size_t count = 1;
  for (const Parameter& row : rows) {
    const std::uint16_t index = index_of(row.address);
    if (canopen::is_pdo_object(index)) count = std::max<std::size_t>(count, index % canopen::kMappingOffset + 1U);
  }
  return count;
}

std::size_t count_watches(std::span<const Parameter> rows) {
  const table::Object object = table::next_object(rows, canopen::HeartbeatConsumer::kIndex, Bus::kCanopen);
  return !object.empty() && index_of(object[0].address) == canopen::HeartbeatConsumer::kIndex
             ? sub_of(object.back().address)
             : 0;
}

}  // namespace

CanSide::CanSide(const Environment& environment, const Description& description, Dictionary& dictionary,
                 Storage& storage, canopen::Application& application, MutableBytes sdo_buffer)
    : environment_(environment),
      description_(description),
      dictionary_(dictionary),
      storage_(storage),
      application_(application),
      receive_pdos_(count_pdos(dictionary.table())),
      transmit_pdos_(receive_pdos_.all().size()),
      watches_(count_watches(dictionary.table())),
      node_({dictionary, environment.can_port, environment.findings, environment.supervision, application,
             kStandardCanopen},
            sdo_buffer, {receive_pdos_.all(), transmit_pdos_.all()}),
      consumer_(dictionary, environment.findings, environment.supervision, watches_.all()),
      lss_(dictionary, environment.can_port, environment.findings, description.can_bitrates_kbit) {}

void CanSide::power_up() {
  kCanopenQuirks.apply(dictionary_, node_.policy());
  node_.policy().emergency_id_is_fixed = dictionary_.cell(at(0x1014)) == 0;
  const std::int64_t stored = dictionary_.cell(kLssNodeId);
  const std::uint8_t own = dictionary_.cell(kLssUnconfigured) != 0 ? canopen::kUnconfigured : dictionary_.node_id();
  const bool is_stored = (stored >= 1 && stored <= canopen::kMaxNodeId) || stored == canopen::kUnconfigured;
  bitrate_kbit_ = static_cast<std::uint16_t>(dictionary_.cell(is_stored ? kLssBitrate : kCanBitrate));
  lss_.power_up({is_stored ? static_cast<std::uint8_t>(stored) : own, bitrate_kbit_});
}

void CanSide::boot() {
  consumer_.reset();
  if (dictionary_.node_id() != canopen::kUnconfigured) node_.boot();
}

bool CanSide::hears(const can::Frame& frame) const {
  const std::span<const std::int16_t> rates = description_.can_bitrates_kbit;
  const std::uint16_t rate = frame.bitrate_kbit;
  if (rate == 0 || (bitrate_kbit_ != 0 ? rate == bitrate_kbit_ : std::ranges::count(rates, rate) > 0)) return true;
  environment_.findings.report(bitrate_kbit_ != 0 ? finding::kBitrateMismatch : finding::kBitrateUnsupported, rate,
                               bitrate_kbit_);
  return false;
}

void CanSide::receive(const can::Frame& frame) {
  if (!hears(frame)) return;
  if (description_.has_lss) serve_lss(frame);
  if (node_.state() != canopen::NmtState::kInitialising) consumer_.receive(frame, now_);
  node_.receive(frame);
}

void CanSide::serve_lss(const can::Frame& frame) {
  using enum canopen::LssSlave::Request;
  const canopen::LssSlave::Request request = lss_.receive(frame);
  if (request == kActivateBitrate) bitrate_kbit_ = lss_.pending().bitrate_kbit;
  if (request == kBoot) application_.on_reset_communication();
  if (request != kStore) return;
  if (storage_.busy()) return lss_.finish_store(false);
  dictionary_.set(kLssNodeId, lss_.pending().node_id);
  dictionary_.set(kLssBitrate, lss_.pending().bitrate_kbit);
  storage_.store({index_of(kLssNodeId), index_of(kLssNodeId)});
  lss_stores_ = true;
  application_.on_writes_complete();
}

void CanSide::finish_store(const Verdict& verdict) {
  if (!std::exchange(lss_stores_, false)) return node_.finish_pending_write(verdict);
  if (verdict.refused()) environment_.findings.add(verdict.why);
  lss_.finish_store(!verdict.refused());
}

void CanSide::advance(Time now) {
  now_ = now;
  node_.advance(now);
  if (consumer_.advance(now)) application_.on_event(canopen::Event::kLifeTimeExpired);
}

void CanSide::on_communication_error() {
  enum Behaviour : std::uint8_t { kToPreOperational = 0, kToStopped = 2 };
  const std::int64_t behaviour = dictionary_.cell(kErrorBehaviour);
  if (behaviour == kToStopped) node_.enter(canopen::NmtState::kStopped);
  if (behaviour == kToPreOperational && node_.state() == canopen::NmtState::kOperational)
    node_.enter(canopen::NmtState::kPreOperational);
}

}  // namespace drivetwin::generic
