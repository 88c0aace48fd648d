// The block transfers of the SDO server.

#include <utility>

#include "bus/canopen/findings.hpp"
#include "bus/canopen/sdo_server.hpp"
#include "bus/cia301/abort_code.hpp"

namespace drivetwin::canopen {
namespace {

constexpr std::uint8_t kMaxBlockSize = 127;
constexpr unsigned kCrcSupportedBit = 2;
constexpr unsigned kLastSegmentBit = 7;

/// During a block download every request is taken for a segment, so a client that vanishes must not leave it open.
constexpr Duration kBlockTimeout = std::chrono::seconds(1);

/// CRC-16 with the polynomial x^16 + x^12 + x^5 + 1, starting from 0.
std::uint16_t crc_of(Bytes data) {
  std::uint32_t crc = 0;
  for (const std::uint8_t byte : data) {
    crc ^= std::uint32_t{byte} << 8;
    for (int bit = 0; bit < 8; ++bit) crc = (crc << 1) ^ (has_bit(crc, 15) ? 0x1021U : 0U);
  }
  return static_cast<std::uint16_t>(crc);
}

}  // namespace

void SdoServer::on_block_download(std::uint8_t command, ByteReader& request) {
  if (!has_bit(command, 0)) {
    if (!open_download(has_bit(command, 1), request)) return;
    use_crc_ = has_bit(command, kCrcSupportedBit);
    sequence_ = 0;
    state_ = State::kBlockDownload;
    return send(with_address(0xA4, kMaxBlockSize));
  }

  if (state_ != State::kBlockDownloadEnd) return abort_unexpected(command);
  // Only the end says how much of the last segment was data.
  if (!append(Bytes(last_segment_).first(kSegmentSize - ((command >> 2) & 7U)))) return;
  if (use_crc_ && request.u16() != crc_of(buffer_.first(size_))) {
    return abort(cia301::kAbortCrc, Finding(finding::kSdoBlockCrc, address_));
  }
  complete_buffered_download({0xA1});
}

void SdoServer::block_download_segment(std::uint8_t command, ByteReader& request) {
  const auto number = static_cast<std::uint8_t>(command & kMaxBlockSize);
  const bool last = has_bit(command, kLastSegmentBit);
  if (number == 0) return abort(cia301::kAbortSequence, Finding(finding::kSdoBlockNumber, number));

  // Segments after a lost one are dropped. The acknowledgement makes the client repeat them.
  if (number == sequence_ + 1) {
    sequence_ = number;
    if (last) {
      ByteWriter(last_segment_).bytes(request.rest());
      state_ = State::kBlockDownloadEnd;
    } else if (!append(request.rest())) {
      return;
    }
  }
  if (last || number == kMaxBlockSize) send({0xA2, std::exchange(sequence_, 0), kMaxBlockSize});
}

void SdoServer::on_block_upload(std::uint8_t command, ByteReader& request) {
  enum Step : std::uint8_t { kInitiate, kEnd, kAcknowledge, kBegin };
  const auto step = static_cast<Step>(command & 3U);
  if (step == kInitiate) return initiate_block_upload(command, request);
  if (step == kBegin && state_ == State::kBlockUploadStart) return send_block();
  if (step == kAcknowledge && state_ == State::kBlockUpload) return on_block_acknowledged(request);
  if (step == kEnd && state_ == State::kBlockUploadEnd) return reset();
  abort_unexpected(command);
}

void SdoServer::initiate_block_upload(std::uint8_t command, ByteReader& request) {
  if (!open(request) || !take_block_size(request.u8()) || !load()) return;
  const std::uint8_t switch_threshold = request.u8();
  if (switch_threshold > 0 && size_ <= switch_threshold) return answer_upload();
  use_crc_ = has_bit(command, kCrcSupportedBit);
  state_ = State::kBlockUploadStart;
  send(with_address(0xC6, static_cast<std::uint32_t>(size_)));
}

void SdoServer::send_block() {
  state_ = State::kBlockUpload;
  ByteReader data(buffer_.subspan(position_, size_ - position_));
  sequence_ = 0;
  do {
    const Bytes part = data.bytes(kSegmentSize);
    Message segment{};
    ByteWriter(segment).u8(++sequence_ | bit_if(data.rest().empty(), kLastSegmentBit)).bytes(part);
    send(segment);
  } while (!data.rest().empty() && sequence_ < block_size_);
}

void SdoServer::on_block_acknowledged(ByteReader& request) {
  const std::uint8_t received = request.u8();
  if (received > sequence_) return abort(cia301::kAbortSequence, Finding(finding::kSdoBlockNumber, received));
  position_ += received * kSegmentSize;
  if (received == 0 || position_ < size_) {
    if (take_block_size(request.u8())) send_block();
    return;
  }
  state_ = State::kBlockUploadEnd;
  Message end{};
  ByteWriter(end).u8(0xC1 | ((position_ - size_) << 2)).u16(use_crc_ ? crc_of(buffer_.first(size_)) : 0);
  send(end);
}

bool SdoServer::take_block_size(std::uint8_t size) {
  block_size_ = size;
  if (size >= 1 && size <= kMaxBlockSize) return true;
  abort(cia301::kAbortBlockSize, Finding(finding::kSdoBlockNumber, size));
  return false;
}

void SdoServer::advance() {
  if (context_.now >= deadline()) abort(cia301::kAbortTimeout, Finding(finding::kSdoTimeout, address_, kBlockTimeout));
}

Time SdoServer::deadline() const {
  return state_ >= State::kBlockDownload ? client_watch_.deadline(kBlockTimeout) : kNever;
}

}  // namespace drivetwin::canopen
