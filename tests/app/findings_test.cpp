#include "drives/findings.hpp"

#include <set>

#include "app/finding_log.hpp"
#include "app/finding_text.hpp"
#include "support/bench.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

TEST(Findings, EachHasItsOwnIdAndAWholeText) {
  std::set<std::string_view> ids;
  for (const app::Wording& wording : app::finding_catalog()) {
    EXPECT_TRUE(ids.insert(wording.id).second) << wording.id;
    EXPECT_THAT(std::string(wording.id), testing::MatchesRegex("[a-z]+\\.[a-z-]+"));
    EXPECT_FALSE(wording.cure.empty()) << wording.id;
    EXPECT_THAT(app::explain(*festo().model, Finding(wording.finding, 1, 2, 3, 4)), testing::MatchesRegex("[^{}]+\\."));
  }
}

TEST(Findings, ARefusalSaysWhatTheMasterGotAndWhatToDo) {
  Bench bench;
  bench.try_write(at(0x6066), 30000);
  EXPECT_EQ(app::explain(bench.twin().model(), bench.findings().at(0)),
            "SDO abort 0x06090031: 30000 is out of range for 0x6066 (following_error_time_out). Write 0 to 27314.");
}

TEST(Findings, RepeatsAreCountedWhateverTheyMeasured) {
  Bench bench;
  app::FindingLog log;
  EXPECT_NE(log.add(bench.twin(), 1s, Finding(FindingId::kLimitSwitchStop, 1, 10.0)), nullptr);
  EXPECT_EQ(log.add(bench.twin(), 2s, Finding(FindingId::kLimitSwitchStop, 1, 10.1)), nullptr);
  EXPECT_NE(log.add(bench.twin(), 3s, Finding(FindingId::kLimitSwitchStop, -1, 10.1)), nullptr);
  EXPECT_EQ(log.entries().at(0).count, 2U);
  EXPECT_EQ(log.entries().at(0).time, 1s);
}

TEST(Findings, AProvisionalOneIsJudgedByItsOutcome) {
  Bench bench;
  app::FindingLog log;
  const Finding early = Finding(FindingId::kRpdoNotOperational, 0x201, 0).as(Weight::kProvisional);
  const auto severity = [&] { return log.entries().at(0).severity; };
  log.add(bench.twin(), 1s, early);
  log.judge(2900ms);
  EXPECT_EQ(severity(), Severity::kInfo);
  log.judge(3s);
  EXPECT_EQ(severity(), Severity::kWarning);
  log.conclude(bench.twin(), early.id, true);
  log.judge(kNever);
  EXPECT_EQ(severity(), Severity::kInfo);
  log.add(bench.twin(), 10s, early);
  log.judge(kNever);
  EXPECT_EQ(severity(), Severity::kWarning);
}

TEST(Findings, OneThatHasCountedInFullIsNotTakenBack) {
  Bench bench;
  app::FindingLog log;
  const Finding refusal(FindingId::kReadOnly, at(0x1600));
  log.add(bench.twin(), 1s, refusal);
  log.add(bench.twin(), 2s, refusal.as(Weight::kProvisional));
  log.conclude(bench.twin(), refusal.id, true);
  EXPECT_EQ(log.entries().at(0).severity, Severity::kError);
}

TEST(Findings, AnErrorThatNothingPunishesIsAWarning) {
  Bench bench;
  app::FindingLog log;
  EXPECT_EQ(log.add(bench.twin(), 1s, Finding(FindingId::kSyncLost).as(Weight::kUnpunished))->severity,
            Severity::kWarning);
}

TEST(Findings, ThoseThatAreAlikeOnManyDrivesAreOneLine) {
  EthercatBench bench(vmmore(), 4);
  app::FindingLog log;
  for (const auto& twin : bench.rig().twins()) log.add(*twin, 1s, Finding(FindingId::kLimitIsZero, at(0x60E0)));
  EXPECT_EQ(std::ranges::count(log.summary(), '\n'), 2);
  EXPECT_EQ(app::list_drives(std::vector<std::string>{"x1", "x2", "x3", "x5", "lift"}), "x1 to x3, x5 and lift");
}

TEST(Findings, AModelHasItsOwnAndOneThatItDoesNotListIsPointedOut) {
  static constexpr finding::Kind<finding::Whole> kOwn{"acme.too-hot", finding::kWarning, "It has {0} degrees.",
                                                      "Wait."};
  static constexpr auto kOwnFindings = finding::wordings(kOwn);
  Model model = *festo().model;
  EXPECT_THAT(std::vector{Finding(app::wording_of(model, kOwn.id).finding)}, Told(finding::kUnlisted));
  model.findings = kOwnFindings;
  EXPECT_EQ(app::explain(model, Finding(kOwn, 90)), "It has 90 degrees. Wait.");
}

TEST(Findings, EndlessVarietyTakesBoundedRoom) {
  Bench bench;
  app::FindingLog log;
  for (std::uint32_t index = 0; index < 1000; ++index)
    log.add(bench.twin(), 0s, Finding(FindingId::kNoObject, at(index)));
  EXPECT_EQ(log.entries().size(), app::FindingLog::kMaxVariants);
  EXPECT_EQ(log.entries().back().count, 1001 - app::FindingLog::kMaxVariants);
}

}  // namespace
}  // namespace drivetwin::test
