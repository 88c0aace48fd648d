#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "app/finding_log.hpp"
#include "host/event_loop.hpp"

namespace drivetwin::app {

/// Writes findings to the log as they come. The first of those that are alike on several drives is printed whole, and
/// the others share one line a moment later.
class FindingPrinter {
 public:
  FindingPrinter(host::EventLoop& loop, const FindingLog& log);

  /// The entry of this number is new, or has a new severity.
  void print(std::size_t number, bool is_new);
  /// Prints what is waiting.
  void flush();

 private:
  /// The first entry of those that are alike, their severity, and whether they are new.
  using Kind = std::tuple<std::size_t, Severity, bool>;

  host::EventLoop& loop_;
  const FindingLog& log_;
  std::unique_ptr<host::Timer> timer_;
  /// In the order of their coming, since a severity may change back.
  std::vector<std::pair<Kind, std::vector<std::string>>> waiting_;
};

}  // namespace drivetwin::app
