#include "host/state_format.hpp"

#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

using host::SavedSet;

/// A file of format 1, with a checksum from Python's zlib. Every later version has to read it.
constexpr std::string_view kFormatOne =
    "drivetwin-state 1\nmodel festo-cmmp\n6081 00 503808\n6410 11 -8192\ncrc32 d6c6a11b\n";

TEST(StateFormat, ReadsAndWritesFormatOne) {
  const SavedSet set{1, "festo-cmmp", {{at(0x6081), 503808}, {at(0x6410, 0x11), -8192}}};
  EXPECT_EQ(set.encode(), kFormatOne);
  const auto read = SavedSet::decode(kFormatOne);
  ASSERT_TRUE(read);
  EXPECT_EQ(read->model, set.model);
  EXPECT_EQ(read->values, set.values);
}

TEST(StateFormat, NoticesEveryCutAndEveryChangedCharacter) {
  for (std::size_t i = 0; i + 1 < kFormatOne.size(); ++i) {
    EXPECT_FALSE(SavedSet::decode(kFormatOne.substr(0, i))) << i;
    std::string changed(kFormatOne);
    changed[i] ^= 1;
    EXPECT_FALSE(SavedSet::decode(changed)) << i;
  }
}

TEST(StateFormat, SurvivesAnEditorsLineEndsAndMark) {
  std::string saved = "\xEF\xBB\xBF";
  for (const char c : kFormatOne) saved += c == '\n' ? std::string("\r\n") : std::string(1, c);
  EXPECT_TRUE(SavedSet::decode(saved));
}

TEST(StateFormat, TellsANewerFormatFromDamage) {
  const auto read = SavedSet::decode(SavedSet{2, "festo-cmmp", {}}.encode());
  ASSERT_TRUE(read);
  EXPECT_EQ(read->format, 2U);
}

}  // namespace
}  // namespace drivetwin::test
