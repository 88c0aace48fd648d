// The life of application relations. Their record services are in context_manager_records.cpp.

#include "bus/profinet/context_manager.hpp"

#include "bus/profinet/endpoint_mapper.hpp"
#include "bus/profinet/findings.hpp"

namespace drivetwin::profinet {
namespace {

enum Operation : std::uint8_t { kConnect, kRelease, kRead, kWrite, kControl, kReadImplicit };
enum ControlBlock : std::uint16_t {
  kParameterEndBlock = 0x0110,
  kApplicationReadyBlock = 0x0112,
  kReleaseBlock = 0x0114,
  kAnswerBit = 0x8000
};
enum ControlCommand : std::uint8_t { kParameterEnd = 1, kApplicationIsReady = 2, kReleaseRelation = 4, kDone = 8 };

/// The first byte of a PNIOStatus, for each operation.
constexpr std::array<std::uint8_t, 6> kServiceCodes{0xDB, 0xDC, 0xDE, 0xDF, 0xDD, 0xDE};
/// The status or the longest result, the length, and the array's size, offset and count.
constexpr std::size_t kNdrBytes = 20;
constexpr Duration kFirstRecall = std::chrono::milliseconds(250);
constexpr Duration kSlowAnswer = std::chrono::seconds(2);
constexpr Duration kApplicationReadyTimeout = std::chrono::seconds(300);

void write_control(ByteWriter& out, std::uint16_t type, const Uuid& uuid, std::uint16_t session_key,
                   ControlCommand command) {
  const BlockScope block(out, type);
  out.be16(0).bytes(uuid).be16(session_key).be16(0).be16(command).be16(0);
}

void finish_ndr(ByteWriter& out, std::uint32_t first, std::size_t most) {
  const std::size_t size = out.size() - kNdrBytes;
  out.at(0).u32(first).u32(size).u32(std::max(most, size)).u32(0).u32(size);
}

}  // namespace

ContextManager::ContextManager(Context& context)
    : context_(context),
      links_{Link{.activity = Watchdog(context.supervision)}, Link{.activity = Watchdog(context.supervision)},
             Link{.activity = Watchdog(context.supervision)}},
      cyclic_(context),
      alarms_(context) {}

std::uint32_t ContextManager::call(const RpcHeader& header, const Peer& peer, Bytes arguments, ByteWriter& results) {
  if (header.interface == kEndpointMapperInterface) return map_endpoints(context_, header, arguments, results);
  if (header.interface != kDeviceInterface) return RpcServer::kUnknownInterface;
  if (header.operation >= kServiceCodes.size()) return RpcServer::kUnknownOperation;
  if (const Uuid own = object_of(context_.identity);
      header.operation == kConnect && !std::ranges::equal(Bytes(header.object).last(4), Bytes(own).last(4))) {
    ByteReader asked(Bytes(header.object).last(4));
    const std::uint16_t device_id = asked.be16();
    context_.findings.report(finding::kPnOtherDevice, asked.be16(), device_id, context_.identity.vendor_id,
                             context_.identity.device_id);
    if (context_.identity.strict) return RpcServer::kUnknownInterface;
  }

  NdrReader in(arguments, header.little_endian);
  const std::uint32_t most = in.number(4);
  const std::uint32_t length = in.number(4);
  in.bytes(12);
  const Bytes blocks = in.bytes(length);
  results.uint(0, kNdrBytes);
  Status status = Status::of(Status::kArgsLength);
  if (in.ok() && header.operation == kConnect) status = connect(peer, blocks, results);
  if (in.ok() && (header.operation == kRelease || header.operation == kControl))
    status = control(header.operation, blocks, results);
  if (in.ok() && (header.operation == kRead || header.operation == kReadImplicit))
    status = read(header.operation == kReadImplicit, blocks, results, most);
  if (in.ok() && header.operation == kWrite) status = write(blocks, results);

  const std::uint32_t whole = status.whole(kServiceCodes[header.operation]);
  if (status.decode == Status::of(Status::kArgsLength).decode) {
    const bool taken = whole == Status::of(Status::kOutOfArs).whole(kServiceCodes[kConnect]);
    context_.findings.report(
        taken ? finding::kPnAlreadyOwned
              : (header.operation == kConnect ? finding::kPnConnectRefused : finding::kPnCallRefused),
        whole);
  }
  finish_ndr(results, whole, most);
  return 0;
}

Status ContextManager::connect(const Peer& peer, Bytes blocks, ByteWriter& out) {
  Relation relation;
  relation.peer = {peer.mac, peer.address, kRpcPort, kRpcPort};
  if (const Status status = relation.read(context_, blocks); !status.ok()) return status;
  const std::optional<std::size_t> number = room_for(relation);
  if (!number) return Status::of(Status::kOutOfArs);

  close(*number);
  Link& link = links_[*number];
  link.uuid = relation.uuid;
  link.session_key = relation.session_key;
  link.initiator = relation.controller_mac;
  link.timeout = relation.activity_timeout;
  link.activity.feed(context_.now);
  context_.application.on_connect(*number);
  relation.write_answer(context_, out);
  if (!relation.has_io) return {};
  io_ = relation;
  io_.explain_differences(context_);
  state_ = State::kParameterising;
  failed_ = false;
  cyclic_.start(io_);
  alarms_.start(io_);
  return {};
}

std::optional<std::size_t> ContextManager::room_for(const Relation& relation) const {
  // A controller that starts again uses the same UUID, perhaps before the old relation has timed out.
  for (std::size_t number = 0; number < links_.size(); ++number) {
    const Link& link = links_[number];
    if (link.uuid == relation.uuid)
      return (number == 0) == relation.has_io && link.initiator == relation.controller_mac ? std::optional(number)
                                                                                           : std::nullopt;
  }
  if (relation.has_io) return state_ == State::kUnconnected ? std::optional<std::size_t>(0) : std::nullopt;
  // A tool that connects again without a Release gives up the relation that it has used least recently.
  const auto claim = [&](const Link& link) {
    if (link.uuid == Uuid{}) return Time::min();
    return link.initiator == relation.controller_mac ? link.activity.fed() : kNever;
  };
  const auto* link = std::ranges::min_element(links_.begin() + 1, links_.end(), {}, claim);
  return claim(*link) != kNever ? std::optional(static_cast<std::size_t>(link - links_.begin())) : std::nullopt;
}

std::optional<std::size_t> ContextManager::find(const Uuid& uuid) {
  auto* link = std::ranges::find(links_, uuid, &Link::uuid);
  if (uuid == Uuid{} || link == links_.end()) return std::nullopt;
  if (link->activity.running()) link->activity.feed(context_.now);
  return static_cast<std::size_t>(link - links_.begin());
}

Status ContextManager::control(std::uint16_t operation, Bytes blocks, ByteWriter& out) {
  const bool releases = operation == kRelease;
  const auto faulty = [&](std::uint8_t field) {
    return Status::of(releases ? Status::kRelease : Status::kControl, field);
  };
  ByteReader all(blocks);
  const Block block = Block::read(all);
  ByteReader in(block.body);
  in.be16();
  const auto uuid = read_array<Uuid>(in);
  const std::uint16_t session_key = in.be16();
  const auto command = static_cast<std::uint16_t>(in.be(6) >> 16);
  if (block.type != (releases ? kReleaseBlock : kParameterEndBlock)) return faulty(kBlockType);
  if (!block.whole || !in.ok()) return faulty(kBlockLength);
  const std::optional<std::size_t> number = find(uuid);
  if (!number) return Status::of(Status::kUnknownAr);
  if (session_key != links_[*number].session_key) return faulty(6);
  if (command != (releases ? kReleaseRelation : kParameterEnd)) return faulty(8);
  if (!releases && (*number != 0 || state_ != State::kParameterising)) return Status::of(Status::kWrongState);

  write_control(out, block.type | kAnswerBit, uuid, session_key, kDone);
  if (releases) {
    close(*number);
    return {};
  }
  state_ = State::kApplicationReady;
  cyclic_.set_ready();
  // The call goes out after this answer. Its activity is new with each start of the device.
  first_called_ = call_at_ = context_.now;
  own_call_ = {.flags = RpcHeader::kIdempotent,
               .object = io_.controller_object,
               .interface = kControllerInterface,
               .sequence = own_call_.sequence + 1,
               .operation = kControl};
  ByteWriter(own_call_.activity)
      .be32(static_cast<std::uint64_t>(context_.started / std::chrono::milliseconds(1)))
      .be32(0x1010)
      .be16(0x8000U | (std::uint32_t{uuid[0]} << 6))
      .bytes(context_.identity.mac);
  return {};
}

void ContextManager::call_application_ready() {
  const Duration waited = context_.now - first_called_;
  if (waited >= kApplicationReadyTimeout) return abort(Alarms::Abort::kCallFailed);
  if (waited >= kSlowAnswer && waited < 2 * kSlowAnswer)
    context_.findings.report(finding::kPnNotConfirmed, io_.peer.address);
  std::array<std::uint8_t, kLongestDatagram - RpcHeader::kBytes> room{};
  ByteWriter out(room);
  write_control(out.uint(0, kNdrBytes), kApplicationReadyBlock, io_.uuid, io_.session_key, kApplicationIsReady);
  io_.write_differences(context_.identity, out);
  finish_ndr(out, static_cast<std::uint32_t>(out.size() - kNdrBytes), 0);
  own_call_.send(context_, io_.peer, out.written());
  call_at_ = context_.now + std::clamp(waited, kFirstRecall, kSlowAnswer);
}

void ContextManager::on_answer(const RpcHeader& header, Bytes results) {
  if (state_ != State::kApplicationReady || header.activity != own_call_.activity ||
      header.sequence != own_call_.sequence || results.size() < 4)
    return;
  if (const std::uint32_t status = NdrReader(results, header.little_endian).number(4);
      header.type != RpcHeader::kResponse || status != 0) {
    context_.findings.report(finding::kPnAbortedByController, status);
    return abort(Alarms::Abort::kCallFailed);
  }
  state_ = State::kDataExchange;
  call_at_ = kNever;
  alarms_.set_ready();
}

bool ContextManager::receive(const EthernetFrame& frame) {
  const std::uint16_t frame_id = ByteReader(frame.payload).be16();
  if (frame_id == Alarms::kLowPriorityId || frame_id == Alarms::kHighPriorityId) {
    if (!alarms_.receive(frame)) close(0);
    return false;
  }
  if (!cyclic_.receive(frame)) return false;
  alarms_.on_controller_heard();
  // From here on the cyclic data tells whether the controller is there.
  if (state_ >= State::kApplicationReady) links_[0].activity.stop();
  return true;
}

void ContextManager::advance() {
  if (context_.now >= call_at_) call_application_ready();
  if (!cyclic_.advance()) abort(Alarms::Abort::kDataHoldTime);
  if (!alarms_.advance()) abort(Alarms::Abort::kAlarmNotAcknowledged);
  for (std::size_t number = 0; number < links_.size(); ++number) {
    const Link& link = links_[number];
    if (!link.activity.expired(context_.now, link.timeout)) continue;
    if (number == 0) context_.findings.report(finding::kPnStartUpTimedOut, link.timeout);
    number == 0 ? abort(Alarms::Abort::kActivityTimeout) : close(number);
  }
}

Time ContextManager::deadline() const {
  Time earliest = std::min({call_at_, cyclic_.deadline(), alarms_.deadline()});
  for (const Link& link : links_) earliest = std::min(earliest, link.activity.deadline(link.timeout));
  return earliest;
}

void ContextManager::abort(Alarms::Abort reason) {
  alarms_.send_abort(reason);
  close(0);
  failed_ = true;
}

void ContextManager::close(std::size_t relation) {
  links_[relation].uuid = {};
  links_[relation].activity.stop();
  if (relation != 0) return;
  state_ = State::kUnconnected;
  call_at_ = kNever;
  alarms_.stop();
  cyclic_.stop();
}

void ContextManager::drop_relations() {
  for (std::size_t number = 0; number < links_.size(); ++number) close(number);
}

}  // namespace drivetwin::profinet
