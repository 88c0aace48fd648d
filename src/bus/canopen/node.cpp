#include "bus/canopen/node.hpp"

#include <algorithm>
#include <utility>

#include "bus/canopen/findings.hpp"
#include "bus/canopen/pdo_rules.hpp"
#include "bus/cia301/store_commands.hpp"

namespace drivetwin::canopen {
namespace {

constexpr Address kSyncCobId = at(0x1005);
constexpr Address kEmergencyCobId = at(0x1014);
constexpr std::int64_t kDefaultSyncId = 0x080;
constexpr std::int64_t kNoEmergency = std::int64_t{1} << kDisabledBit;

/// This many reads of process values by SDO, with no TPDO running, are a finding.
constexpr std::uint32_t kPollingReads = 1000;

enum NmtCommand : std::uint8_t {
  kStart = 0x01,
  kStop = 0x02,
  kEnterPreOperational = 0x80,
  kResetNode = 0x81,
  kResetCommunication = 0x82,
};

}  // namespace

Node::Node(const Context& context, MutableBytes sdo_buffer, ProcessData::Room pdos)
    : context_(context),
      sync_cob_id_(context.dictionary.cell(kSyncCobId, kDefaultSyncId)),
      emergency_cob_id_(context.dictionary.cell(kEmergencyCobId, kNoEmergency)),
      error_control_(context_),
      sdo_(context_, sdo_buffer),
      process_data_(context_, pdos) {
  context.dictionary.add_hooks(*this);
}

void Node::boot() {
  sdo_.reset();
  process_data_.load();
  error_control_.boot();
  context_.state = NmtState::kPreOperational;
}

bool Node::receive(const can::Frame& frame) {
  if (context_.state == NmtState::kInitialising || frame.extended || !dispatch(frame)) return false;
  process_data_.advance();
  return frame.id != kNmtId || frame.data[1] == 0 || frame.data[1] == context_.node_id();
}

bool Node::dispatch(const can::Frame& frame) {
  const std::uint8_t node_id = context_.node_id();
  const bool error_control = frame.id == kErrorControlId + node_id;
  if (frame.remote) {
    if (error_control) error_control_.on_guard_request();
    return process_data_.receive(frame) || error_control;
  }

  if (frame.id == kNmtId) {
    on_nmt(frame);
  } else if (frame.id == kSdoRequestId + node_id) {
    on_sdo(frame);
  } else if (is_sync(frame)) {
    if (context_.state != NmtState::kStopped) process_data_.on_sync();
  } else if (error_control || frame.id == kSdoResponseId + node_id) {
    context_.findings.report(finding::kDuplicateNodeId, frame.id, node_id);
    context_.application.on_event(Event::kDuplicateNodeId);
  } else {
    return process_data_.receive(frame);
  }
  return true;
}

void Node::on_nmt(const can::Frame& frame) {
  ByteReader data(frame.payload());
  const std::uint8_t command = data.u8();
  const std::uint8_t target = data.u8();
  if (frame.payload().size() != 2) return context_.findings.report(finding::kNmtLength, frame.payload().size());

  // Commands for other nodes count towards the gap too.
  const std::optional<Time> previous = std::exchange(last_nmt_, context_.now);
  if (target != 0 && target != context_.node_id()) return;
  if (previous && context_.now - *previous < context_.policy.nmt_gap) {
    const bool lost = context_.supervision.strict;
    context_.findings.report(lost ? finding::kNmtLost.id : finding::kNmtBurst.id, command, context_.policy.nmt_gap);
    if (lost) return;
  }

  switch (command) {
    case kStart: return enter(NmtState::kOperational);
    case kStop: return enter(NmtState::kStopped);
    case kEnterPreOperational: return enter(NmtState::kPreOperational);
    case kResetNode:
      // The application starts afresh, so it is not told that PDOs have stopped.
      context_.state = NmtState::kInitialising;
      sdo_.reset();
      return context_.application.on_reset_node();
    case kResetCommunication: shut_down(); return context_.application.on_reset_communication();
    default: return context_.findings.report(finding::kNmtUnknown, command);
  }
}

void Node::on_sdo(const can::Frame& frame) {
  if (context_.state == NmtState::kStopped) return context_.findings.report(finding::kSdoWhileStopped);
  const std::uint32_t reads_before = sdo_.live_reads();
  sdo_.receive(frame);
  if (sdo_.live_reads() != reads_before && sdo_.live_reads() % kPollingReads == 0 && !process_data_.transmits()) {
    context_.findings.report(finding::kSdoPolling, kPollingReads);
  }
}

void Node::enter(NmtState state) {
  const NmtState previous = std::exchange(context_.state, state);
  if (state == previous) return;
  if (state == NmtState::kOperational) process_data_.start();
  if (state == NmtState::kStopped || state == NmtState::kInitialising) sdo_.reset();
  if (previous == NmtState::kOperational) context_.application.on_event(Event::kLeftOperational);
}

void Node::advance(Time now) {
  context_.now = now;
  if (context_.state == NmtState::kInitialising) return;
  error_control_.advance();
  sdo_.advance();
  process_data_.advance();
}

Time Node::deadline() const {
  if (context_.state == NmtState::kInitialising) return kNever;
  return std::min({error_control_.deadline(), sdo_.deadline(), process_data_.deadline()});
}

void Node::send_emergency(const cia301::Emergency& message) {
  const bool allowed = context_.state == NmtState::kPreOperational || context_.state == NmtState::kOperational;
  const std::int64_t cob_id =
      context_.policy.emergency_id_is_fixed ? kEmergencyId + context_.node_id() : emergency_cob_id_;
  if (!allowed || has_bit(cob_id, kDisabledBit)) return;
  context_.port.send(can::Frame::of(static_cast<std::uint32_t>(cob_id) & can::kMaxStandardId, message));
}

bool Node::is_sync(const can::Frame& frame) const {
  return !frame.remote && !frame.extended && frame.id == (sync_cob_id_ & can::kMaxStandardId);
}

void Node::on_read(const Parameter& row, std::int64_t& held) const {
  const std::uint16_t index = index_of(row.address);
  const bool cob_id = is_pdo_object(index) && !cia301::is_mapping(index) && sub_of(row.address) == kCobId;
  if (cob_id && context_.policy.no_remote_pdo) held |= std::int64_t{1} << kNoRemoteBit;
}

Verdict Node::check_write(const Parameter& row, std::int64_t held) const {
  if (is_pdo_object(index_of(row.address))) return check_pdo_write(context_, row, held);
  // Bit 31 of the SYNC's COB-ID means nothing. Bit 30 would make the node its producer.
  if (row.address == kSyncCobId && is_restricted(static_cast<std::uint32_t>(held) & ~(1U << kDisabledBit))) {
    return refuse(Outcome::kNotAllowed, finding::kCobIdRestricted, row.address, held);
  }
  return {};
}

void Node::on_written(const Parameter& row, std::int64_t /*held*/, std::int64_t /*previous*/) {
  if (is_pdo_object(index_of(row.address))) process_data_.load(index_of(row.address));
  if (row.address == cia301::kRestoreAll) process_data_.load();
  error_control_.on_written(row.address);
}

}  // namespace drivetwin::canopen
