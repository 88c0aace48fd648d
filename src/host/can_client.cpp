#include "host/can_client.hpp"

#include <utility>

#include <fmt/core.h>

#include "host/log.hpp"
#include "host/text.hpp"

namespace drivetwin::host {
namespace {

constexpr int kErrorsToldPerClient = 5;

}  // namespace

CanClient::CanClient(EventLoop& loop, CanHub& hub, Descriptor descriptor, std::unique_ptr<CanDialect> dialect,
                     std::string label, Task on_closed)
    : loop_(loop),
      hub_(hub),
      dialect_(std::move(dialect)),
      label_(std::move(label)),
      events_{[this](const can::Frame& frame) { on_frame(frame); }, [this](std::string_view text) { on_reply(text); },
              [this](std::string_view message, std::string_view reason) { on_error(message, reason); }},
      output_(dialect_->greeting()),
      settled_(dialect_->settling_time() == Duration{}),
      settling_timer_(loop.make_timer([this] {
        release_held();
        flush();
      })),
      channel_(loop.open(std::move(descriptor), {[this](std::string_view bytes) { on_data(bytes); },
                                                 [closed = std::move(on_closed)](int /*error_number*/) { closed(); },
                                                 [this] {
                                                   blocked_ = false;
                                                   flush();
                                                 }})) {
  hub_.attach(*this);
  flush();
}

void CanClient::on_data(std::string_view bytes) {
  const bool was_listening = dialect_->listening();
  hub_.receive([&] { dialect_->feed(bytes, events_); });
  if (!settled_ && !was_listening && dialect_->listening())
    settling_timer_->arm(loop_.wall() + dialect_->settling_time());
}

void CanClient::on_frame(const can::Frame& frame) {
  if (!settled_ && dialect_->listening()) release_held();
  hub_.from_client(frame, *this);
}

void CanClient::on_reply(std::string_view text) {
  // A pty outlives its clients. Closing the channel, as each does first, drops what the last one left unread.
  if (blocked_ && !dialect_->listening()) output_.clear();
  if (output_.size() < kBacklogBytes) output_ += text;
}

void CanClient::on_error(std::string_view message, std::string_view reason) {
  if (errors_told_ == kErrorsToldPerClient) return;
  log(fmt::format("{}: refused \"{}\": {}{}", label_, printable(message), reason,
                  ++errors_told_ == kErrorsToldPerClient ? " (further errors of this client are not shown)" : ""));
}

void CanClient::release_held() {
  settled_ = true;
  output_ += std::exchange(held_, {});
}

void CanClient::deliver(const can::Frame& frame, Duration unix_time) {
  if (!dialect_->listening()) return;
  std::string& queue = settled_ ? output_ : held_;
  if (queue.size() < kBacklogBytes) return dialect_->encode(frame, unix_time, queue);
  if (!std::exchange(told_of_loss_, true))
    log(fmt::format("{}: a client does not read fast enough, and loses frames", label_));
}

void CanClient::flush() {
  if (blocked_ || output_.empty()) return;
  output_.erase(0, channel_->write(output_));
  blocked_ = !output_.empty();
}

}  // namespace drivetwin::host
