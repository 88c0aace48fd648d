#include "bus/profinet/alarms.hpp"

#include "bus/profinet/findings.hpp"

namespace drivetwin::profinet {
namespace {

/// With version 1 in the upper half.
enum PduType : std::uint8_t { kDataPdu = 0x11, kAckPdu = 0x13, kErrorPdu = 0x14 };
enum AlarmType : std::uint8_t { kDiagnosisAppears = 1, kDiagnosisDisappears = 12 };

constexpr std::uint8_t kWindowOfOne = 0x01;
constexpr std::uint8_t kWantsAck = 0x10;
constexpr std::uint16_t kBeforeFirst = 0xFFFE;
constexpr std::uint16_t kNotificationBlock = 0x0002;
constexpr std::uint16_t kNotificationBytes = 34;
constexpr std::uint16_t kChannelDiagnosis = 0x8000;
constexpr std::uint16_t kWholeSubmodule = 0x8000;
constexpr std::uint16_t kAllGone = 0x1000;
constexpr std::uint16_t kOthersRemain = 0x1800;
/// How often an alarm is offered to a controller that has long stopped acknowledging.
constexpr Duration kSlowRetry = std::chrono::seconds(5);
/// The standard has a device wait for the AlarmAck for ever. A PLC sends it once its program has seen the alarm.
constexpr Duration kSlowAlarmAck = std::chrono::seconds(10);

/// 0xFFFE, 0xFFFF, and from then on 15 bits.
constexpr std::uint16_t after(std::uint16_t sequence) {
  return sequence == kBeforeFirst ? 0xFFFF : (sequence + 1) & 0x7FFF;
}

}  // namespace

void Alarms::start(const Relation& relation) {
  relation_ = &relation;
  ready_ = false;
  told_count_ = alarms_sent_ = 0;
  phase_ = Phase::kIdle;
  waiting_.stop();
  sent_ = received_ = kBeforeFirst;
}

OutgoingFrame Alarms::begin(std::uint8_t type, std::uint8_t flags, std::uint16_t sequence) {
  OutgoingFrame frame = context_.frame_to(relation_->controller_mac, kProfinet, relation_->alarms.tag);
  frame.be16(kLowPriorityId)
      .be16(relation_->alarms.remote_reference)
      .be16(kOwnAlarmReference)
      .u8(type)
      .u8(flags)
      .be16(sequence)
      .be16(received_);
  return frame;
}

void Alarms::send_abort(Abort reason) {
  constexpr std::uint32_t kProtocolError = 0xCF81'FD00;
  OutgoingFrame frame = begin(kErrorPdu, kWindowOfOne, sent_);
  frame.be16(4).be32(kProtocolError | static_cast<std::uint8_t>(reason));
  context_.send(frame);
}

bool Alarms::receive(const EthernetFrame& frame) {
  ByteReader in(frame.payload);
  const bool low_priority = in.be16() == kLowPriorityId;
  const std::uint32_t endpoints = in.be32();
  const std::uint8_t type = in.u8();
  in.u8();
  const std::uint16_t sequence = in.be16();
  const std::uint16_t acknowledged = in.be16();
  const Bytes content = in.bytes(in.be16());
  if (relation_ == nullptr || !in.ok() || frame.source != relation_->controller_mac ||
      endpoints >> 16 != kOwnAlarmReference)
    return true;
  if (type == kErrorPdu) {
    context_.findings.report(finding::kPnAbortedByController, ByteReader(content).be32());
    return false;
  }
  if (!low_priority || (type != kDataPdu && type != kAckPdu)) return true;
  if (phase_ == Phase::kSent && acknowledged == after(sent_)) on_delivered();
  if (type != kDataPdu) return true;

  if (sequence == after(received_)) {
    received_ = sequence;
    // The only data that a controller sends here is its acknowledgement of the alarm.
    if (phase_ == Phase::kSent) on_delivered();
    phase_ = Phase::kIdle;
    waiting_.stop();
  }
  if (sequence != received_) return true;
  OutgoingFrame answer = begin(kAckPdu, kWindowOfOne, sent_);
  answer.be16(0);
  context_.send(answer);
  return true;
}

void Alarms::on_delivered() {
  sent_ = after(sent_);
  phase_ = Phase::kDelivered;
  wait(kSlowAlarmAck);
}

void Alarms::wait(Duration patience) {
  waiting_.feed(context_.now);
  patience_ = patience;
  heard_ = false;
}

bool Alarms::advance() {
  if (relation_ == nullptr || !ready_) return true;
  if (phase_ == Phase::kIdle && choose_next()) {
    phase_ = Phase::kSent;
    ++alarms_sent_;
    attempts_ = 0;
    return offer();
  }
  if (!waiting_.expired(context_.now, patience_)) return true;
  if (!heard_ && !context_.supervision.strict) {
    // A controller that sends nothing at all may be stalled, which is for the data hold time to judge.
    wait(patience_);
  } else if (phase_ == Phase::kDelivered) {
    waiting_.stop();
    context_.findings.report(finding::kPnNoAlarmAck, subject_.error_type, patience_);
  } else {
    return offer();
  }
  return true;
}

bool Alarms::offer() {
  const std::uint32_t allowed = relation_->alarms.retries + 1U;
  if (attempts_ == allowed) context_.findings.report(finding::kPnAlarmNotAcknowledged, subject_.error_type, allowed);
  if (attempts_ == allowed && context_.identity.strict) return false;
  if (attempts_ != allowed) send_notification();
  wait(attempts_++ < allowed ? relation_->alarms.timeout : kSlowRetry);
  return true;
}

bool Alarms::choose_next() {
  const std::span<const Diagnosis> standing = context_.application.diagnoses();
  const auto missing_from = [](std::span<const Diagnosis> all) {
    return [all](const Diagnosis& one) { return std::ranges::find(all, one) == all.end(); };
  };
  const auto known = std::span(told_).first(told_count_);
  if (const auto gone = std::ranges::find_if(known, missing_from(standing)); gone != known.end()) {
    subject_ = *gone;
    appears_ = false;
    *gone = told_[--told_count_];
    return true;
  }
  const auto fresh = std::ranges::find_if(standing, missing_from(known));
  if (fresh == standing.end() || told_count_ == told_.size()) return false;
  subject_ = told_[told_count_++] = *fresh;
  appears_ = true;
  return true;
}

void Alarms::send_notification() {
  const Submodule& source = *context_.identity.find(context_.identity.diagnosis_place);
  const bool has_fault = std::ranges::any_of(told(), &Diagnosis::is_fault);
  std::uint32_t properties = subject_.properties();
  if (!appears_) properties = (subject_.is_fault ? 0 : properties) | (told().empty() ? kAllGone : kOthersRemain);

  OutgoingFrame frame = begin(kDataPdu, kWindowOfOne | kWantsAck, after(sent_));
  frame.be16(kNotificationBytes);
  {
    const BlockScope block(frame, kNotificationBlock);
    frame.be16(appears_ ? kDiagnosisAppears : kDiagnosisDisappears)
        .be32(source.place.api)
        .be16(source.place.slot)
        .be16(source.place.subslot);
    frame.be32(source.module_ident).be32(source.ident);
    // Its number, and whether the channel, the submodule and the relation have any diagnosis.
    frame.be16(((alarms_sent_ - 1U) & 0x07FFU) | bit_if(!told().empty(), 11) | bit_if(has_fault, 13) |
               bit_if(has_fault, 15));
    frame.be16(kChannelDiagnosis).be16(kWholeSubmodule).be16(properties).be16(subject_.error_type);
  }
  context_.send(frame);
}

}  // namespace drivetwin::profinet
