#include "bus/canopen/heartbeat_consumer.hpp"

#include <algorithm>

#include "bus/canopen/findings.hpp"
#include "core/findings.hpp"

namespace drivetwin::canopen {
namespace {

constexpr Duration consumer_time(std::int64_t entry) { return std::chrono::milliseconds(entry & 0xFFFF); }

/// 0 if the entry is not in use.
constexpr std::uint32_t watched_node(std::int64_t entry) {
  const auto node_id = static_cast<std::uint32_t>(entry >> 16) & 0xFF;
  return node_id <= kMaxNodeId && consumer_time(entry) > Duration{} ? node_id : 0;
}

}  // namespace

HeartbeatConsumer::HeartbeatConsumer(Dictionary& dictionary, FindingSink& findings, const Supervision& supervision,
                                     std::span<Watch> watches)
    : dictionary_(dictionary), findings_(findings), supervision_(supervision), watches_(watches) {
  dictionary.add_hooks(*this);
}

Address HeartbeatConsumer::address_of(const Watch& watch) const {
  return at(kIndex, static_cast<std::uint32_t>(&watch - watches_.data() + 1));
}

void HeartbeatConsumer::receive(const can::Frame& frame, Time now) {
  const std::uint32_t node_id = frame.id - kErrorControlId;
  if (frame.extended || frame.payload().size() != 1 || node_id < 1 || node_id > kMaxNodeId) return;
  for (Watch& watch : watches_) {
    if (watched_node(dictionary_.cell(address_of(watch))) != node_id) continue;
    // A node that has just booted may have no heartbeat yet.
    watch.reset();
    if (frame.data[0] != 0) watch.dog.emplace(supervision_).feed(now);
  }
}

bool HeartbeatConsumer::advance(Time now) {
  bool failed = false;
  for (Watch& watch : watches_) {
    if (!watch.dog) continue;
    const std::int64_t entry = dictionary_.cell(address_of(watch));
    const Duration time = consumer_time(entry);
    if (!watch.dog->expired(now, time)) continue;
    watch.lost = watch.dog->trips(time);
    watch.dog.reset();
    findings_.add(watch.lost ? Finding(finding::kHeartbeatLost, watched_node(entry), time, address_of(watch))
                             : Finding(finding::kWatchdogForgiven, time));
    failed = failed || watch.lost;
  }
  return failed;
}

Time HeartbeatConsumer::deadline() const {
  Time earliest = kNever;
  for (const Watch& watch : watches_) {
    if (watch.dog)
      earliest = std::min(earliest, watch.dog->deadline(consumer_time(dictionary_.cell(address_of(watch)))));
  }
  return earliest;
}

Verdict HeartbeatConsumer::check_write(const Parameter& row, std::int64_t held) const {
  if (index_of(row.address) != kIndex || watched_node(held) == 0) return {};
  for (const Watch& watch : watches_) {
    const Address other = address_of(watch);
    if (other != row.address && watched_node(dictionary_.cell(other)) == watched_node(held))
      return refuse(Outcome::kIncompatible, finding::kHeartbeatWatchedTwice, watched_node(held), other);
  }
  return {};
}

void HeartbeatConsumer::on_written(const Parameter& row, std::int64_t /*held*/, std::int64_t /*previous*/) {
  const std::size_t sub = sub_of(row.address);
  if (index_of(row.address) == kIndex && sub >= 1 && sub <= watches_.size()) watches_[sub - 1].reset();
}

}  // namespace drivetwin::canopen
