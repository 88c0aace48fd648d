#include "sim/profibus_segment.hpp"

#include <algorithm>
#include <utility>

#include "sim/findings.hpp"
#include "sim/twin.hpp"

namespace drivetwin::sim {
namespace {

/// More than any master's retries, so that a search of all addresses is no finding.
constexpr int kInsistentCalls = 20;

profibus::Slave& slave_of(const Twin* twin) { return *twin->drive().profibus_slave(); }

}  // namespace

const profibus::Line& ProfibusSegment::join(Twin& twin, FindingSink& findings) {
  if (twins_.empty()) findings_ = &findings;
  twins_.push_back(&twin);
  return line_;
}

Bytes ProfibusSegment::receive(Bytes bytes, std::uint32_t baud) {
  line_.baud = baud;
  const std::optional<profibus::Frame> frame = profibus::Frame::parse(bytes);
  if (!frame || twins_.empty()) return {};
  if (!frame->is_request()) {
    answered_.set(frame->source);
    return {};
  }
  broadcast_ = frame->destination == profibus::kBroadcast;
  if (broadcast_) {
    for (Twin* twin : twins_) {
      if (twin->cable().lets_in()) slave_of(twin).receive(*frame);
    }
    return {};
  }
  addressed_ = find(frame->destination);
  if (addressed_ == nullptr) {
    check_absent(*frame);
    return {};
  }
  if (!addressed_->cable().lets_in()) {
    addressed_ = nullptr;
    return {};
  }
  cable_delay_ = addressed_->cable().delay;
  exchange_ = frame->wants_data() && frame->service() == profibus::Service::kDataExchange;
  delay_bits_ = slave_of(addressed_).response_delay_bits();
  const Bytes answer = slave_of(addressed_).receive(*frame);
  return answer.empty() || addressed_->cable().lets_out() ? answer : Bytes{};
}

Twin* ProfibusSegment::find(std::uint8_t address) {
  const auto has_it = [address](const Twin* twin) { return slave_of(twin).address() == address; };
  std::size_t& place = places_.at(address);
  if (has_it(twins_[place])) return twins_[place];
  const auto found = std::ranges::find_if(twins_, has_it);
  if (found == twins_.end()) return nullptr;
  place = static_cast<std::size_t>(found - twins_.begin());
  return *found;
}

void ProfibusSegment::check_absent(const profibus::Frame& request) {
  // A master's search for other masters moves on from address to address. Its call for a slave comes again.
  const std::uint8_t address = request.destination;
  const bool moved_on = std::exchange(last_absent_, address) != address;
  if ((moved_on && request.request() == profibus::Request::kStatus) || ++absent_calls_.at(address) < kInsistentCalls)
    return;
  absent_calls_.at(address) = 0;
  if (!answered_[address]) findings_->report(finding::kDpNoSuchStation, address, slave_of(twins_.front()).address());
}

void ProfibusSegment::on_noise() {
  if (findings_ != nullptr) findings_->report(finding::kDpNoise);
}

Served ProfibusSegment::serve(Time now) {
  Served served;
  const auto serve_one = [&](Twin* twin) {
    twin->advance(now);
    slave_of(twin).serve(now);
    served.deadline = std::min(served.deadline, twin->deadline());
  };
  line_.last_frame = now;
  if (std::exchange(broadcast_, false)) std::ranges::for_each(twins_, serve_one);
  if (Twin* twin = std::exchange(addressed_, nullptr)) {
    serve_one(twin);
    const auto first = std::ranges::find(twins_, profibus::Slave::State::kDataExchange,
                                         [](const Twin* one) { return slave_of(one).state(); });
    if (exchange_ && first != twins_.end() && *first == twin) served.cycle = kCycle;
  }
  return served;
}

}  // namespace drivetwin::sim
