#include "bus/canopen/sdo_server.hpp"

#include <algorithm>

#include "bus/canopen/findings.hpp"
#include "bus/cia301/abort_code.hpp"
#include "bus/cia301/findings.hpp"
#include "bus/cia301/sdo_access.hpp"

namespace drivetwin::canopen {
namespace {

/// The top three bits of a request.
enum ClientCommand : std::uint8_t {
  kDownloadSegment = 0,
  kInitiateDownload = 1,
  kInitiateUpload = 2,
  kUploadSegment = 3,
  kAbortTransfer = 4,
  kBlockUploadCommand = 5,
  kBlockDownloadCommand = 6,
};

constexpr std::uint8_t kAbortByte = 0x80;
constexpr std::size_t kExpeditedSize = 4;
constexpr unsigned kToggleBit = 4;

}  // namespace

void SdoServer::receive(const can::Frame& frame) {
  if (frame.payload().size() != can::kMaxData) {
    context_.findings.report(finding::kSdoFrameLength, frame.payload().size());
    return;
  }
  client_watch_.feed(context_.now);
  ByteReader request(frame.payload());
  const std::uint8_t command = request.u8();
  if (state_ == State::kBlockDownload && command != kAbortByte) {
    block_download_segment(command, request);
  } else {
    dispatch(command, request);
  }
}

void SdoServer::dispatch(std::uint8_t command, ByteReader& request) {
  const auto specifier = static_cast<ClientCommand>(command >> 5);
  if (specifier == kAbortTransfer) return reset();
  if (state_ == State::kPending) context_.findings.report(finding::kSdoOverlap, address_);

  switch (specifier) {
    case kInitiateDownload: return initiate_download(command, request);
    case kDownloadSegment: return download_segment(command, request);
    case kUploadSegment: return upload_segment(command);
    case kInitiateUpload:
      if (open(request) && load()) answer_upload();
      return;
    default: break;
  }
  const bool block = specifier == kBlockDownloadCommand || specifier == kBlockUploadCommand;
  if (block && context_.policy.sdo_block) {
    return specifier == kBlockDownloadCommand ? on_block_download(command, request) : on_block_upload(command, request);
  }
  const std::uint16_t index = request.u16();
  address_ = at(index, request.u8());
  if (block) return abort(cia301::kAbortCommand, Finding(finding::kSdoNoBlockTransfer));
  abort_unexpected(command);
}

bool SdoServer::open(ByteReader& request) {
  const std::uint16_t index = request.u16();
  address_ = at(index, request.u8());
  state_ = State::kIdle;
  size_ = position_ = 0;
  toggle_ = false;
  announced_size_.reset();
  return passes(context_.dictionary.locate(address_, row_)) && passes(context_.dictionary.admit_request(address_));
}

bool SdoServer::open_download(bool size_given, ByteReader& request) {
  if (!open(request)) return false;
  if (!size_given) return passes(Dictionary::check_writable(*row_));
  announced_size_ = request.u32();
  return passes(cia301::check_download(*row_, *announced_size_));
}

bool SdoServer::load() {
  ByteWriter out(buffer_);
  if (!passes(cia301::upload(context_.dictionary, *row_, out))) return false;
  size_ = out.size();
  if (row_->is_live && row_->is_mappable) ++live_reads_;
  return true;
}

bool SdoServer::append(Bytes data) {
  const bool fits = ByteWriter(buffer_.subspan(size_)).bytes(data).ok();
  size_ += data.size();
  return fits || passes(cia301::check_download(*row_, size_));
}

void SdoServer::initiate_download(std::uint8_t command, ByteReader& request) {
  const bool size_given = has_bit(command, 0);
  const bool expedited = has_bit(command, 1);
  if (!open_download(size_given && !expedited, request)) return;
  if (expedited) {
    const std::size_t natural = is_number(row_->type) ? size_of(row_->type) : kExpeditedSize;
    const std::size_t size = size_given ? kExpeditedSize - ((command >> 2) & 3U) : std::min(natural, kExpeditedSize);
    return complete_download(request.bytes(size), with_address(0x60, 0));
  }
  if (!context_.policy.sdo_segmented) return abort(cia301::kAbortCommand, Finding(finding::kSdoNoSegments, address_));
  state_ = State::kDownload;
  send(with_address(0x60, 0));
}

void SdoServer::download_segment(std::uint8_t command, ByteReader& request) {
  if (!check_segment(State::kDownload, command)) return;
  if (!append(request.bytes(kSegmentSize - ((command >> 1) & 7U)))) return;
  const Message confirmation{static_cast<std::uint8_t>(0x20 | bit_if(has_bit(command, kToggleBit), kToggleBit))};
  if (has_bit(command, 0)) return complete_buffered_download(confirmation);
  send(confirmation);
}

void SdoServer::complete_buffered_download(const Message& confirmation) {
  if (announced_size_.value_or(size_) == size_) return complete_download(buffer_.first(size_), confirmation);
  passes(refuse(Outcome::kLengthMismatch, finding::kSdoSizeMismatch, address_, announced_size_.value_or(0), size_));
}

void SdoServer::complete_download(Bytes data, const Message& confirmation) {
  state_ = State::kPending;
  confirmation_ = confirmation;
  const Verdict verdict = cia301::download(context_.dictionary, *row_, data);
  if (verdict.outcome != Outcome::kPending) finish_pending(verdict);
  if (!verdict.refused()) context_.application.on_writes_complete();
}

void SdoServer::finish_pending(const Verdict& verdict) {
  if (state_ != State::kPending || !passes(verdict)) return;
  state_ = State::kIdle;
  send(confirmation_);
}

void SdoServer::answer_upload() {
  const auto size = static_cast<std::uint32_t>(size_);
  if (size >= 1 && size <= kExpeditedSize) {
    const auto unused = static_cast<std::uint32_t>(kExpeditedSize - size);
    return send(with_address(0x43 | (unused << 2), ByteReader(buffer_.first(size)).u32()));
  }
  if (!context_.policy.sdo_segmented) {
    passes(refuse(Outcome::kUnsupported, finding::kSdoNoSegments, address_));
    return;
  }
  state_ = State::kUpload;
  send(with_address(0x41, size));
}

void SdoServer::upload_segment(std::uint8_t command) {
  if (!check_segment(State::kUpload, command)) return;
  const std::size_t count = std::min(kSegmentSize, size_ - position_);
  const bool last = position_ + count == size_;
  Message segment{};
  ByteWriter(segment)
      .u8(bit_if(has_bit(command, kToggleBit), kToggleBit) | ((kSegmentSize - count) << 1) | bit_if(last, 0))
      .bytes(buffer_.subspan(position_, count));
  position_ += count;
  if (last) state_ = State::kIdle;
  send(segment);
}

bool SdoServer::check_segment(State expected, std::uint8_t command) {
  if (state_ != expected) {
    abort_unexpected(command);
    return false;
  }
  if (has_bit(command, kToggleBit) != toggle_) {
    abort(cia301::kAbortToggle, Finding(finding::kSdoToggle, address_));
    return false;
  }
  toggle_ = !toggle_;
  return true;
}

SdoServer::Message SdoServer::with_address(std::uint32_t command, std::uint32_t data) const {
  Message message{};
  ByteWriter(message).u8(command).u16(index_of(address_)).u8(sub_of(address_)).u32(data);
  return message;
}

void SdoServer::send(const Message& message) {
  context_.port.send(can::Frame::of(kSdoResponseId + context_.node_id(), message));
}

bool SdoServer::passes(const Verdict& verdict) {
  if (verdict.refused()) abort(cia301::abort_code(verdict.outcome), verdict.why);
  return !verdict.refused();
}

void SdoServer::abort(std::uint32_t code, const Finding& why) {
  state_ = State::kIdle;
  send(with_address(kAbortByte, code));
  context_.findings.add(why.through(Via::kSdo, code));
  context_.application.on_event(Event::kSdoAborted);
}

void SdoServer::abort_unexpected(std::uint8_t command) {
  abort(cia301::kAbortCommand, Finding(finding::kSdoUnexpected, command));
}

}  // namespace drivetwin::canopen
