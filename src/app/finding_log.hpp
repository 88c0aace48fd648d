#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "app/finding_catalog.hpp"
#include "sim/twin.hpp"

namespace drivetwin::app {

/// All findings of a rig, in words. Repeats are counted, and each gets the severity that its outcome calls for.
class FindingLog {
 public:
  /// Of one id on one drive, so many different findings are kept. Further ones count as repeats of the last.
  static constexpr std::size_t kMaxVariants = 32;
  /// A provisional finding counts in full once it has been open for this long, until it comes right after all.
  static constexpr Duration kPatience = std::chrono::seconds(2);

  struct Entry {
    Time time;  ///< Of the first time.
    std::string drive;
    const Wording* wording = nullptr;
    std::string message;
    std::uint64_t count = 1;
    /// As things stand. That of the wording is the worst that it can be.
    Severity severity = wording != nullptr ? wording->severity : Severity::kInfo;
    Time last_time = time;
    /// The number of the first entry that says the same, of this drive or another.
    std::size_t first_alike = 0;
    bool is_open = false;  ///< It is provisional, and has no outcome yet.

    /// One line for a terminal.
    std::string to_string() const;
  };

  /// Returns the entry if it is a new one.
  const Entry* add(const sim::Twin& twin, Time time, const Finding& finding);
  /// Gives the twin's provisional findings of this kind their outcome.
  void conclude(const sim::Twin& twin, FindingId id, bool came_right);
  /// Lets time pass for those that are open; with `kNever`, the run is over. Returns when it next has to.
  Time judge(Time now);

  const std::vector<Entry>& entries() const { return entries_; }
  /// Of all findings, repeats included.
  std::uint64_t total() const { return total_; }
  /// Grows whenever an entry's count or severity has changed.
  std::uint64_t revision() const { return total_ + regraded_total_; }
  /// The numbers of the entries whose severity has changed since the last call.
  std::vector<std::size_t> take_regraded();
  /// A line of totals, and one for each entry with those that are like it.
  std::string summary() const;

 private:
  struct Variant {
    Finding identity;
    std::size_t entry;
    Severity settled = Severity::kInfo;  ///< What it has whatever comes.
    std::optional<Time> open_since{};
  };

  void weigh(Variant& variant, Weight weight, Time time);
  void grade(const Variant& variant, Severity severity);

  std::vector<Entry> entries_;
  std::uint64_t total_ = 0;
  std::uint64_t regraded_total_ = 0;
  std::vector<std::size_t> regraded_;
  Time due_ = kNever;
  std::map<std::pair<const sim::Twin*, FindingId>, std::vector<Variant>> variants_;
  std::map<std::tuple<const Model*, FindingId, Via, std::uint8_t, std::array<std::int64_t, 4>>, std::size_t> firsts_;
};

/// The drives' names in short, such as "drive1 to drive4 and left".
std::string list_drives(std::span<const std::string> names);

}  // namespace drivetwin::app
