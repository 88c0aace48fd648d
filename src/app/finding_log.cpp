#include "app/finding_log.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "app/finding_text.hpp"

namespace drivetwin::app {

std::string FindingLog::Entry::to_string() const {
  return fmt::format("[{:8.3f}] {} {} {}: {}", to_seconds(time), drive, name_of(wording->severity), wording->id,
                     message);
}

const FindingLog::Entry* FindingLog::add(const sim::Twin& twin, Time time, const Finding& finding) {
  ++total_;
  const Finding identity = without_measurements(finding, wording_of(twin.model(), finding.id));
  std::vector<Variant>& variants = variants_[{&twin, finding.id}];
  const auto known = std::ranges::find_if(variants, [&](const Variant& variant) {
    return variant.identity.via == identity.via && variant.identity.axis == identity.axis &&
           variant.identity.values == identity.values;
  });
  if (known != variants.end() || variants.size() == kMaxVariants) {
    ++entries_[(known != variants.end() ? *known : variants.back()).entry].count;
    return nullptr;
  }
  variants.push_back({identity, entries_.size()});
  entries_.push_back({time, twin.spec().name, &wording_of(twin.model(), finding.id), explain(twin.model(), finding)});
  return &entries_.back();
}

std::string FindingLog::summary() const {
  if (entries_.empty()) return "drivetwin: no findings\n";
  std::array<std::size_t, 3> totals{};
  std::string lines;
  for (const Entry& entry : entries_) {
    ++totals.at(static_cast<std::size_t>(entry.wording->severity));
    lines += fmt::format("  {} {} {} ({}x): {}\n", entry.drive, name_of(entry.wording->severity), entry.wording->id,
                         entry.count, entry.message);
  }
  return fmt::format("drivetwin: {} finding{} ({} error, {} warning, {} info)\n{}", entries_.size(),
                     entries_.size() == 1 ? "" : "s", totals[2], totals[1], totals[0], lines);
}

}  // namespace drivetwin::app
