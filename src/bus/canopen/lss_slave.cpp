#include "bus/canopen/lss_slave.hpp"

#include <algorithm>

#include "bus/canopen/findings.hpp"

namespace drivetwin::canopen {
namespace {

constexpr std::uint32_t kLssRequestId = 0x7E5;
constexpr std::uint32_t kLssResponseId = 0x7E4;

enum LssCommand : std::uint8_t {
  kSwitchGlobal = 0x04,
  kConfigureNodeId = 0x11,
  kConfigureBitTiming = 0x13,
  kActivateBitTiming = 0x15,
  kStoreConfiguration = 0x17,
  kSelectFirst = 0x40,
  kSelected = 0x44,
  kIdentifyFirst = 0x46,
  kIdentifyUnconfigured = 0x4C,
  kIdentified = 0x4F,
  kIdentifiedUnconfigured = 0x50,
  kFastScan = 0x51,
  kInquireFirst = 0x5A,
  kInquireNodeId = 0x5E,
};

/// Vendor, product, revision and serial number.
constexpr unsigned kIdentityParts = 4;
constexpr std::uint32_t kLssRefused = 1;
constexpr std::uint32_t kLssStorageError = 2;

}  // namespace

LssSlave::Request LssSlave::receive(const can::Frame& frame) {
  if (frame.id != kLssRequestId || frame.extended || frame.remote) return Request::kNone;
  if (frame.payload().size() != can::kMaxData) {
    findings_.report(finding::kLssFrameLength, frame.payload().size());
    return Request::kNone;
  }
  ByteReader request(frame.payload());
  const std::uint8_t command = request.u8();
  if (command == kSwitchGlobal) return switch_globally(request.u8());
  if (command >= kSelectFirst && command < kSelected) {
    select(command - kSelectFirst, request.u32());
  } else if (command >= kIdentifyFirst && command < kIdentifyUnconfigured) {
    identify(command - kIdentifyFirst, request.u32());
  } else if (command == kIdentifyUnconfigured) {
    if (unconfigured()) answer(kIdentifiedUnconfigured);
  } else if (command == kFastScan) {
    fast_scan(request);
  } else if (configuring_) {
    return configure(command, request);
  }
  return Request::kNone;
}

LssSlave::Request LssSlave::switch_globally(std::uint8_t mode) {
  if (mode <= 1) configuring_ = mode == 1;
  if (configuring_ || pending_.node_id == dictionary_.node_id()) return Request::kNone;
  if (dictionary_.node_id() == kUnconfigured) return Request::kBoot;
  findings_.report(finding::kLssNeedsReset, pending_.node_id, dictionary_.node_id());
  return Request::kNone;
}

void LssSlave::select(unsigned step, std::uint32_t value) {
  selected_ = (step == 0 || step == selected_) && value == identity(step) ? step + 1 : 0;
  if (selected_ < kIdentityParts || configuring_) return;
  configuring_ = true;
  answer(kSelected);
}

void LssSlave::identify(unsigned step, std::uint32_t value) {
  // Revision and serial number come as a low and a high bound each.
  const std::uint32_t own = identity(step < 2 ? step : step / 2 + 1);
  const bool matches = own == value || (step >= 2 && (own > value) == (step % 2 == 0));
  identified_ = (step == 0 || step == identified_) && matches ? step + 1 : 0;
  if (identified_ == kIdentityParts + 2) answer(kIdentified);
}

void LssSlave::fast_scan(ByteReader& request) {
  constexpr std::uint8_t kRestart = 0x80;
  const std::uint32_t guess = request.u32();
  const std::uint8_t lowest_bit = request.u8();
  const std::uint8_t part = request.u8();
  const std::uint8_t next = request.u8();
  if (configuring_) return;
  if (!unconfigured()) {
    if (lowest_bit == kRestart && dictionary_.node_id() != kUnconfigured)
      findings_.report(finding::kLssScanConfigured, dictionary_.node_id());
    return;
  }
  if (lowest_bit == kRestart) {
    scanned_ = 0;
    return answer(kIdentified);
  }
  if (lowest_bit >= 32 || part != scanned_ || next >= kIdentityParts || (guess ^ identity(part)) >> lowest_bit != 0)
    return;
  scanned_ = next;
  configuring_ = lowest_bit == 0 && next < part;
  answer(kIdentified);
}

LssSlave::Request LssSlave::configure(std::uint8_t command, ByteReader& request) {
  const std::uint8_t argument = request.u8();
  if (command == kStoreConfiguration) return Request::kStore;
  if (command == kActivateBitTiming) return Request::kActivateBitrate;
  if (command == kConfigureNodeId) {
    const bool valid = (argument >= 1 && argument <= kMaxNodeId) || argument == kUnconfigured;
    if (valid) pending_.node_id = argument;
    if (!valid) findings_.report(finding::kLssNodeId, argument);
    answer(command, valid ? 0 : kLssRefused);
  } else if (command == kConfigureBitTiming) {
    configure_bitrate(argument, request.u8());
  } else if (command >= kInquireFirst && command <= kInquireNodeId) {
    answer(command, command == kInquireNodeId ? dictionary_.node_id() : identity(command - kInquireFirst));
  }
  return Request::kNone;
}

void LssSlave::configure_bitrate(std::uint8_t table, std::uint8_t index) {
  // The last finds the rate by itself.
  constexpr std::array<std::int16_t, 10> kStandardTable{1000, 800, 500, 250, 125, 100, 50, 20, 10, 0};
  const bool listed = table == 0 && index < kStandardTable.size();
  const std::int16_t rate = listed ? kStandardTable[index] : std::int16_t{};
  const bool valid = listed && (rate == 0 || std::ranges::count(bitrates_kbit_, rate) > 0);
  if (valid) pending_.bitrate_kbit = static_cast<std::uint16_t>(rate);
  if (!valid) findings_.report(finding::kLssBitTiming, table, index);
  answer(kConfigureBitTiming, valid ? 0 : kLssRefused);
}

void LssSlave::finish_store(bool succeeded) { answer(kStoreConfiguration, succeeded ? 0 : kLssStorageError); }

std::uint32_t LssSlave::identity(unsigned part) const {
  return static_cast<std::uint32_t>(dictionary_.cell(at(0x1018, part + 1)));
}

void LssSlave::answer(std::uint8_t command, std::uint32_t value) {
  std::array<std::uint8_t, can::kMaxData> message{};
  ByteWriter(message).u8(command).u32(value);
  port_.send(can::Frame::of(kLssResponseId, message));
}

}  // namespace drivetwin::canopen
