#include "app/finding_reports.hpp"

#include <algorithm>
#include <sstream>

#include <pugixml.hpp>

#include "app/api_json.hpp"
#include "app/names.hpp"
#include "host/error.hpp"
#include "host/text.hpp"

namespace drivetwin::app {

void FailurePolicy::set_severity(std::string_view name) {
  for (const Severity severity : {Severity::kWarning, Severity::kError}) {
    if (host::lower_case(name) == name_of(severity)) from = severity;
  }
  if (!from) throw host::Error("--fail-on takes warning or error, not \"{}\"", host::printable(name));
}

void FailurePolicy::allow(std::string_view id) {
  std::vector<std::string> ids;
  for (const Wording& wording : finding_catalog()) ids.emplace_back(wording.id);
  if (std::ranges::count(ids, id) == 0)
    throw host::Error("there is no finding \"{}\": {}", host::printable(id), suggest(id, ids));
  allowed.emplace_back(id);
}

bool FailurePolicy::fails(const FindingLog::Entry& entry, Severity least) const {
  return entry.severity >= least && std::ranges::count(allowed, entry.wording->id) == 0;
}

std::size_t FailurePolicy::count_failures(const FindingLog& log) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      log.entries(), [this](const FindingLog::Entry& entry) { return from && fails(entry, *from); }));
}

std::string as_json_lines(const FindingLog& log) {
  std::string text;
  for (const FindingLog::Entry& entry : log.entries()) text += dump(json_of(entry));
  return text;
}

std::string as_junit(const FindingLog& log, const std::vector<std::string>& drives, const FailurePolicy& policy) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("testsuites");
  root.append_attribute("name") = "drivetwin";
  for (const std::string& drive : drives) {
    pugi::xml_node suite = root.append_child("testsuite");
    suite.append_attribute("name") = drive.c_str();
    int cases = 0;
    int failures = 0;
    const auto add_case = [&](const std::string& name) {
      pugi::xml_node one = suite.append_child("testcase");
      one.append_attribute("classname") = drive.c_str();
      one.append_attribute("name") = name.c_str();
      ++cases;
      return one;
    };
    for (const FindingLog::Entry& entry : log.entries()) {
      if (entry.drive != drive) continue;
      const bool fails = policy.fails(entry, policy.from.value_or(Severity::kError));
      pugi::xml_node detail =
          add_case(fmt::format("{} ({})", entry.wording->id, cases + 1)).append_child(fails ? "failure" : "system-out");
      if (fails) detail.append_attribute("message") = entry.message.c_str();
      detail.text() = fmt::format("{} ({}x)", entry.to_string(), entry.count).c_str();
      failures += fails ? 1 : 0;
    }
    if (cases == 0) add_case("no findings");
    suite.append_attribute("tests") = cases;
    suite.append_attribute("failures") = failures;
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace drivetwin::app
