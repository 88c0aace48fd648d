#include "app/finding_printer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "host/log.hpp"

namespace drivetwin::app {
namespace {

/// A master takes a while to do the same to each of its drives.
constexpr Duration kGathering = std::chrono::milliseconds(500);

}  // namespace

FindingPrinter::FindingPrinter(host::EventLoop& loop, const FindingLog& log)
    : loop_(loop), log_(log), timer_(loop.make_timer([this] { flush(); })) {}

void FindingPrinter::print(std::size_t number, bool is_new) {
  const FindingLog::Entry& entry = log_.entries()[number];
  if (is_new && entry.first_alike == number) return host::log(entry.to_string());
  if (waiting_.empty()) timer_->arm(loop_.wall() + kGathering);
  const Kind kind{entry.first_alike, entry.severity, is_new};
  auto line = std::ranges::find_if(waiting_, [&](const auto& one) { return one.first == kind; });
  if (line == waiting_.end()) line = waiting_.insert(line, {kind, {}});
  line->second.push_back(entry.drive);
}

void FindingPrinter::flush() {
  for (const auto& [kind, drives] : std::exchange(waiting_, {})) {
    const auto& [number, severity, is_new] = kind;
    const FindingLog::Entry& first = log_.entries()[number];
    const std::string text = is_new                        ? fmt::format("The same as on {}.", first.drive)
                             : severity == Severity::kInfo ? "It has come right."
                                                           : "It has not come right. " + first.message;
    host::log(fmt::format("{:10} {} {} {}: {}", "", list_drives(drives), name_of(severity), first.wording->id, text));
  }
}

}  // namespace drivetwin::app
