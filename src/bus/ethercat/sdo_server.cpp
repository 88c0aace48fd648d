#include "bus/ethercat/sdo_server.hpp"

#include <algorithm>
#include <utility>

#include "bus/cia301/abort_code.hpp"
#include "bus/cia301/findings.hpp"
#include "bus/cia301/mapping.hpp"
#include "bus/cia301/sdo_access.hpp"
#include "bus/ethercat/complete_access.hpp"
#include "bus/ethercat/findings.hpp"
#include "core/findings.hpp"

namespace drivetwin::ethercat {
namespace {

/// The top three bits of the command byte.
enum Request : std::uint8_t { kDownloadSegment, kDownload, kUpload, kUploadSegment, kAbort };
enum Response : std::uint8_t {
  kUploadSegmentResponse = 0x00,
  kDownloadSegmentResponse = 0x20,
  kUploadResponse = 0x40,
  kDownloadResponse = 0x60,
  kAbortResponse = 0x80,
};
enum CommandBit : std::uint8_t { kSizeGiven = 0, kLastSegment = 0, kExpedited = 1, kToggle = 4, kCompleteAccess = 4 };

constexpr std::size_t kExpeditedBytes = 4;
/// A shorter segment is padded to this, and says by how much.
constexpr std::size_t kShortestSegment = 7;

}  // namespace

void SdoServer::reset() {
  phase_ = Phase::kIdle;
  late_answer_.reset();
}

void SdoServer::receive(Bytes request) {
  ByteReader in(request);
  const std::uint8_t command = in.u8();
  switch (command >> 5) {
    case kDownload:
      if (open(command, in)) begin_download(command, in);
      break;
    case kUpload:
      if (open(command, in)) begin_upload();
      break;
    case kDownloadSegment:
      if (is_in_turn(Phase::kDownloading, command)) continue_download(command, in.rest());
      break;
    case kUploadSegment:
      if (is_in_turn(Phase::kUploading, command)) continue_upload();
      break;
    case kAbort: phase_ = Phase::kIdle; break;
    default: abort(cia301::kAbortCommand, Finding(finding::kSdoUnexpected, command));
  }
}

bool SdoServer::open(std::uint8_t command, ByteReader& in) {
  const std::uint16_t index = in.u16();
  address_ = at(index, in.u8());
  complete_ = has_bit(command, kCompleteAccess);
  done_ = 0;
  toggle_.reset();
  Verdict found = context_.dictionary.locate(address_, row_);
  if (!found.refused() && complete_ && !context_.policy.complete_access) {
    found = refuse(Outcome::kUnsupported, finding::kNoCompleteAccess, address_);
  }
  if (!found.refused()) found = context_.dictionary.admit_request(address_);
  if (found.refused()) abort(found);
  return !found.refused();
}

bool SdoServer::is_in_turn(Phase phase, std::uint8_t command) {
  const bool toggle = has_bit(command, kToggle);
  if (phase_ != phase) {
    abort(cia301::kAbortCommand, Finding(finding::kSdoUnexpected, command));
  } else if (std::exchange(toggle_, toggle).value_or(true) == toggle) {
    abort(cia301::kAbortToggle, Finding(finding::kSdoToggle, address_));
  }
  return phase_ == phase;
}

void SdoServer::begin_download(std::uint8_t command, ByteReader& in) {
  if (!has_bit(command, kExpedited)) {
    size_ = in.u32();
  } else if (has_bit(command, kSizeGiven)) {
    size_ = kExpeditedBytes - ((command >> 2) & 3U);
  } else {
    size_ = is_number(row_->type) && !complete_ ? std::min(size_of(row_->type), kExpeditedBytes) : kExpeditedBytes;
  }
  if (const Verdict fits = cia301::check_download(*row_, size_); !complete_ && fits.refused()) return abort(fits);
  if (size_ > buffer_.size()) {
    return abort(cia301::kAbortOutOfMemory, Finding(complete_ ? finding::kTransferTooLong : finding::kWrongLength,
                                                    address_, size_, buffer_.size()));
  }
  const Bytes data = in.bytes(size_);
  if (data.size() < size_ && !context_.policy.sdo_segmented) {
    return abort(cia301::kAbortCommand, Finding(finding::kSdoNoSegments, address_));
  }
  phase_ = Phase::kDownloading;
  take(data, data.size() == size_);
}

void SdoServer::continue_download(std::uint8_t command, Bytes data) {
  if (data.size() == kShortestSegment) data = data.first(kShortestSegment - ((command >> 1) & 7U));
  take(data, has_bit(command, kLastSegment));
}

void SdoServer::take(Bytes data, bool last) {
  const std::size_t total = done_ + data.size();
  if (total > size_ || (last && total < size_)) {
    return abort(refuse(Outcome::kLengthMismatch, finding::kSdoSizeMismatch, address_, size_, total));
  }
  std::ranges::copy(data, buffer_.subspan(std::exchange(done_, total)).begin());
  if (!last) return confirm_download();

  const Bytes value = buffer_.first(size_);
  const Verdict verdict = complete_ ? download_object(context_.dictionary, *row_, value)
                                    : cia301::download(context_.dictionary, *row_, value);
  phase_ = verdict.outcome == Outcome::kPending ? Phase::kWaiting : Phase::kIdle;
  if (verdict.refused()) abort(verdict);
  if (verdict.outcome == Outcome::kDone) confirm_download();
  context_.application.on_writes_complete();
}

void SdoServer::confirm_download() {
  CoeMessage message(mailbox_, Service::kSdoResponse);
  if (toggle_) {
    message.out().u8(kDownloadSegmentResponse | bit_if(*toggle_, kToggle)).uint(0, kShortestSegment);
  } else {
    address(message.out(), kDownloadResponse | bit_if(complete_, kCompleteAccess)).u32(0);
  }
  message.send();
}

void SdoServer::finish_pending_write(const Verdict& verdict) {
  if (waiting()) late_answer_ = verdict;
}

bool SdoServer::send_late_answer() {
  const std::optional<Verdict> answer = std::exchange(late_answer_, std::nullopt);
  if (!answer) return false;
  phase_ = Phase::kIdle;
  if (answer->refused()) {
    abort(*answer);
  } else {
    confirm_download();
  }
  return true;
}

void SdoServer::begin_upload() {
  ByteWriter value(buffer_);
  const Verdict verdict =
      complete_ ? upload_object(context_.dictionary, *row_, value) : cia301::upload(context_.dictionary, *row_, value);
  if (verdict.refused()) return abort(verdict);
  if (!value.ok()) return abort(cia301::kAbortOutOfMemory, Finding(finding::kCompleteAccessShape, address_));
  size_ = done_ = value.size();

  CoeMessage message(mailbox_, Service::kSdoResponse);
  const unsigned command = kUploadResponse | bit_if(true, kSizeGiven) | bit_if(complete_, kCompleteAccess);
  if (size_ >= 1 && size_ <= kExpeditedBytes) {
    const auto unused = static_cast<unsigned>(kExpeditedBytes - size_);
    address(message.out(), command | bit_if(true, kExpedited) | (unused << 2)).bytes(value.written()).uint(0, unused);
  } else {
    address(message.out(), command).u32(size_);
    done_ = std::min(size_, message.room());
    message.out().bytes(buffer_.first(done_));
  }
  if (done_ < size_ && !context_.policy.sdo_segmented) {
    return abort(cia301::kAbortCommand, Finding(finding::kSdoNoSegments, address_));
  }
  phase_ = done_ < size_ ? Phase::kUploading : Phase::kIdle;
  message.send();
}

void SdoServer::continue_upload() {
  CoeMessage message(mailbox_, Service::kSdoResponse);
  const Bytes data = buffer_.subspan(done_, std::min(size_ - done_, message.room() - 1));
  const std::size_t unused = kShortestSegment - std::min(data.size(), kShortestSegment);
  done_ += data.size();
  if (done_ == size_) phase_ = Phase::kIdle;
  const std::uint32_t flags = bit_if(toggle_ == true, kToggle) | bit_if(done_ == size_, kLastSegment);
  message.out().u8(kUploadSegmentResponse | flags | (unused << 1)).bytes(data).uint(0, unused);
  message.send();
}

ByteWriter& SdoServer::address(ByteWriter& out, unsigned command) const {
  return out.u8(command).u16(index_of(address_)).u8(sub_of(address_));
}

void SdoServer::abort(const Verdict& verdict) { abort(cia301::abort_code(verdict.outcome), verdict.why); }

void SdoServer::abort(std::uint32_t code, const Finding& why) {
  phase_ = Phase::kIdle;
  // ETG.1000.6: an abort is a request, whoever sends it.
  CoeMessage message(mailbox_, Service::kSdoRequest);
  address(message.out(), kAbortResponse).u32(code);
  message.send();
  // IgH's master clears each PDO that it assigns, fixed or not, and goes on. That is harmless if SAFE-OP follows.
  const std::uint16_t index = index_of(static_cast<Address>(why.values[0]));
  const bool of_fixed_pdo = why.id == finding::kReadOnly.id && (cia301::is_mapping(index) || is_assignment(index));
  context_.findings.add(why.through(Via::kSdo, code).as(of_fixed_pdo ? Weight::kProvisional : why.weight));
}

}  // namespace drivetwin::ethercat
