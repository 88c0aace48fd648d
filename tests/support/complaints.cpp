#include "support/complaints.hpp"

#include "app/finding_log.hpp"

namespace drivetwin::test {

std::string complaints(const TwinBench& bench) {
  app::FindingLog log;
  for (const auto& [twin, time, finding, came_right] : bench.events())
    came_right ? log.conclude(*twin, finding.id, *came_right) : void(log.add(*twin, time, finding));
  log.judge(kNever);
  std::string lines;
  for (const app::FindingLog::Entry& entry : log.entries())
    lines += entry.severity > Severity::kInfo ? entry.to_string() + '\n' : "";
  return lines;
}

}  // namespace drivetwin::test
