// The slave's data link: which frames it answers, and how it tells a retry. Its DP services are in slave_services.cpp.

#include "bus/profibus/slave.hpp"

#include <utility>

#include "bus/profibus/findings.hpp"
#include "core/findings.hpp"

namespace drivetwin::profibus {
namespace {

/// No master is set to retry more often than this.
constexpr std::uint8_t kMostRetries = 15;

}  // namespace

Slave::Slave(Application& application, FindingSink& findings, const Supervision& supervision)
    : application_(application), findings_(findings), watchdog_(supervision) {}

void Slave::start(const Setup& setup) {
  setup_ = setup;
  release();
  delay_bits_ = kShortestDelay;
  last_source_.reset();
  ByteWriter identifiers(identifiers_);
  if (setup.lengths) setup.lengths->write_identifiers(identifiers);
  identifier_count_ = identifiers.size();
}

void Slave::stop(std::uint8_t address) {
  start({.address = address});
  state_ = State::kOffline;
}

Bytes Slave::receive(const Frame& request) {
  if (state_ == State::kOffline) return {};
  if (request.wants_no_answer() && request.service() == Service::kGlobalControl) control(request);
  if (request.destination == kBroadcast || request.wants_no_answer()) return {};
  if (request.source == address()) findings_.report(finding::kDpSameAddress, address());

  // A master's search for other masters says nothing about whether it still serves this slave.
  if (request.request() == Request::kStatus) {
    ByteWriter out(status_answer_);
    request.answered(Response::kOk).write(out);
    return out.written();
  }
  if (!is_retry(request)) {
    ByteWriter out(answer_);
    answer(request, out);
    answer_size_ = out.size();
  }
  addressed_ = true;
  heard_master_ = request.source == session_.master;
  if (heard_master_) watchdog_.stop();
  return Bytes(answer_).first(answer_size_);
}

bool Slave::is_retry(const Frame& request) {
  if (request.count_bit_valid() && request.source == last_source_ && request.count_bit() == last_count_bit_) {
    if (retries_ <= kMostRetries && ++retries_ > kMostRetries) findings_.report(finding::kDpCountBit, request.source);
    return true;
  }
  retries_ = 0;
  last_source_ = request.count_bit_valid() || request.count_bit() ? std::optional(request.source) : std::nullopt;
  last_count_bit_ = request.count_bit();
  return false;
}

void Slave::answer(const Frame& request, ByteWriter& out) {
  Image buffer{};
  ByteWriter data(buffer);
  if (!request.wants_data() || !dispatch(request, data)) return request.answered(Response::kNotActive).write(out);
  if (data.size() > 0) return request.answered(Response::kDataLow, data.written()).write(out);
  out.u8(kShortAcknowledge);
}

void Slave::serve(Time now) {
  if (std::exchange(heard_master_, false) && watchdog_time_ > Duration{}) watchdog_.feed(now);
  if (std::exchange(addressed_, false)) application_.on_request(std::exchange(exchanged_, false));
  if (std::exchange(outputs_due_, false) && state_ == State::kDataExchange) {
    application_.on_outputs(Bytes(outputs_).first(setup_.lengths->outputs));
  }
}

void Slave::advance(Time now) {
  using enum ForgivingWatchdog::Expiry;
  const auto expiry = watchdog_.check(now, watchdog_time_);
  if (expiry == kForgiven) findings_.report(finding::kWatchdogForgiven, watchdog_time_);
  if (expiry != kTripped) return;
  findings_.report(finding::kDpWatchdog, watchdog_time_);
  release();
  last_source_.reset();
}

}  // namespace drivetwin::profibus
