#include <set>

#include "app/finding_log.hpp"
#include "app/finding_text.hpp"
#include "support/bench.hpp"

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
