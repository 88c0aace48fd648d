#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "sim/rig.hpp"

namespace drivetwin::test {

using namespace std::chrono_literals;
using Data = std::vector<std::uint8_t>;
using Words = std::vector<std::uint16_t>;

/// Twins in virtual time, whatever their bus. Most of what it offers is about the first.
class TwinBench : private sim::RigListener {
 public:
  sim::Rig& rig() { return rig_; }
  sim::Twin& twin() const { return *rig_.twins().front(); }
  double shaft_rev() const { return twin().plant().shaft_rev(); }
  double shaft_rpm() const { return motion::rps_to_rpm(twin().plant().feedback().speed_rps); }
  /// The code of the fault that stands, or "".
  std::string_view fault() const;

  // Time.

  void run(Duration duration) { rig_.advance_to(rig_.now() + duration); }
  /// Runs in ticks until `condition` holds, and returns how long that took. The test fails after `limit`.
  Duration run_until(const std::function<bool()>& condition, Duration limit = 10s);

  // The world around the drive. The drive sees a change in its next tick.

  void change(const std::function<void(sim::PlantConfig&)>& edit);
  void set_input(std::string_view name, bool level);

  // Findings.

  std::size_t count(FindingId id) const;
  bool saw(FindingId id) const { return count(id) > 0; }
  const std::vector<Finding>& findings() const { return findings_; }
  void forget_findings() { findings_.clear(); }

  /// A finding, or with `came_right` the outcome of those of its kind.
  struct Event {
    const sim::Twin* twin;
    Time time;
    Finding finding;
    std::optional<bool> came_right;
  };
  /// From the start, whatever was forgotten.
  const std::vector<Event>& events() const { return events_; }

 protected:
  /// Powers a further twin up.
  void add(sim::TwinSpec spec, std::unique_ptr<NonVolatileMemory> memory = nullptr);

 private:
  void on_finding(const sim::Twin& twin, Time time, const Finding& finding) override {
    findings_.push_back(finding);
    events_.push_back({&twin, time, finding, std::nullopt});
  }
  void on_outcome(const sim::Twin& twin, Time time, FindingId id, bool came_right) override {
    events_.push_back({&twin, time, Finding(id), came_right});
  }
  void on_frame(std::size_t /*bus*/, Time /*time*/, const can::Frame& /*frame*/) override {}

  std::vector<Finding> findings_;
  std::vector<Event> events_;
  sim::Rig rig_{*this};
};

}  // namespace drivetwin::test
