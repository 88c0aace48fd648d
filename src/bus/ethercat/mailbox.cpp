#include "bus/ethercat/mailbox.hpp"

#include <utility>

#include "bus/ethercat/findings.hpp"

namespace drivetwin::ethercat {

Check Mailbox::check() const {
  if (!context_.policy.has_mailbox()) return std::nullopt;
  for (const Channel channel : {kRequests, kAnswers}) {
    const SyncManager actual = context_.controller.sync_manager(channel);
    const Setup& wanted = context_.policy.layout[channel];
    if (actual.enabled() && wanted.works_like(actual) && actual.start == wanted.start &&
        actual.length >= kSmallestMailbox && actual.length <= wanted.longest) {
      continue;
    }
    return Failure{AlCode::kInvalidMailbox, Finding(finding::kMailboxSetup, channel, actual.start, actual.length,
                                                    (std::uint32_t{wanted.length} << 16) | wanted.start)};
  }
  return std::nullopt;
}

void Mailbox::start() {
  if (!context_.policy.has_mailbox()) return;
  requests_ = context_.controller.sync_manager(kRequests);
  answers_ = context_.controller.sync_manager(kAnswers);
  for (const Channel channel : {kRequests, kAnswers}) context_.controller.lock(channel, false);
  running_ = true;
  follow_repeat_request();
}

void Mailbox::stop() {
  if (!context_.policy.has_mailbox()) return;
  for (const Channel channel : {kRequests, kAnswers}) context_.controller.lock(channel, true);
  running_ = false;
  request_counter_ = answer_counter_ = 0;
  unread_ = last_read_ = displaced_ = std::nullopt;
}

void Mailbox::follow_repeat_request() {
  Controller& controller = context_.controller;
  const SyncManager answers = controller.sync_manager(kAnswers);
  const bool request = has_bit(answers.activation, SyncManager::kRepeatBit);
  if (!running_ || request == has_bit(answers.pdi_control, SyncManager::kRepeatBit)) return;

  if (unread_ && !is_full(kAnswers)) last_read_ = std::exchange(unread_, std::nullopt);
  if (const std::optional<Message> lost = std::exchange(last_read_, std::nullopt)) {
    if (unread_) displaced_ = unread_;
    controller.lock(kAnswers, true);
    controller.lock(kAnswers, false);
    put(*lost);
  }
  controller.set(SyncManager::address(kAnswers, SyncManager::kPdiControl), 1, bit_if(request, SyncManager::kRepeatBit));
}

bool Mailbox::can_send() {
  if (!running_ || is_full(kAnswers)) return false;
  if (unread_) last_read_ = std::exchange(unread_, std::nullopt);
  if (const std::optional<Message> next = std::exchange(displaced_, std::nullopt)) put(*next);
  return !unread_;
}

std::optional<Bytes> Mailbox::receive() {
  if (!is_full(kRequests)) return std::nullopt;
  const MutableBytes message = std::span(request_).first(requests_.length);
  context_.controller.read(requests_.start, message);
  last_request_ = context_.now;

  ByteReader in(message);
  const std::size_t length = in.u16();
  in.bytes(3);  // Address, channel and priority.
  const std::uint8_t type = in.u8();
  const std::uint8_t protocol = type & 0x0F;
  const std::uint8_t counter = (type >> 4) & 7;

  // A master that saw no acknowledgement writes the same request again. One that does not count sends 0.
  if (counter != 0 && std::exchange(request_counter_, counter) == counter) {
    context_.findings.report(finding::kMailboxDuplicate);
  } else if (length > in.rest().size()) {
    context_.findings.report(finding::kMailboxLength, length, in.rest().size());
    send(Error::kInvalidSize);
  } else if (protocol != kCoe || !context_.policy.has_coe) {
    context_.findings.report(finding::kMailboxProtocol, protocol);
    send(Error::kUnsupportedProtocol);
    context_.application.on_event(Event::kWrongProtocol);
  } else {
    request_counter_ = counter;
    return in.bytes(length);
  }
  return std::nullopt;
}

void Mailbox::send(Error error) {
  constexpr std::uint16_t kErrorCommand = 1;
  std::array<std::uint8_t, 4> payload{};
  post(kError, ByteWriter(payload).u16(kErrorCommand).u16(static_cast<std::uint16_t>(error)).written());
}

bool Mailbox::is_full(Channel channel) const {
  return has_bit(context_.controller.get(SyncManager::address(channel, SyncManager::kStatus), 1),
                 SyncManager::kFullBit);
}

void Mailbox::post(Protocol protocol, Bytes payload) {
  answer_counter_ = static_cast<std::uint8_t>(answer_counter_ % 7 + 1);
  Message message{};
  ByteWriter(message).u16(payload.size()).uint(0, 3).u8(protocol | (unsigned{answer_counter_} << 4)).bytes(payload);
  put(message);
}

void Mailbox::put(const Message& message) {
  context_.controller.write(answers_.start, std::span(message).first(answers_.length));
  unread_ = message;
}

}  // namespace drivetwin::ethercat
