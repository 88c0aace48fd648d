// The stack with the standard's own policy, on a table that has what the built-in drives lack.

#include "bus/canopen/node.hpp"

#include <numeric>

#include "core/table.hpp"
#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

using namespace table;

constexpr std::array kPlainTable{rw(at(0x1800, 1), "cob_id", kU32, 0x181),      rw(at(0x1800, 2), "type", kU8, 255),
                                 rw(at(0x1800, 5), "timer", kU16, 0),           rw(at(0x1A00), "count", kU8, 1),
                                 rw(at(0x1A00, 1), "entry", kU32, 0x2001'0008), domain(at(0x2000), "data", 1000),
                                 rw(at(0x2001), "value", kU8, 0).mappable()};

class PlainNode : public testing::Test, FindingSink, can::Port, canopen::Application {
 protected:
  PlainNode() {
    dictionary.set_node_id(1);
    node.boot();
  }

  std::vector<Data> exchange(const can::Frame& frame) {
    sent.clear();
    node.receive(frame);
    return sent;
  }
  std::vector<Data> request(Data data) {
    data.resize(8);
    return exchange(can::Frame::of(0x601, data));
  }
  static std::uint32_t abort_of(const std::vector<Data>& answers) {
    return answers.at(0).at(0) == 0x80 ? ByteReader(Bytes(answers[0]).subspan(4)).u32() : 0;
  }
  Data stored() const {
    const Bytes bytes = dictionary.read_bytes(*dictionary.find(at(0x2000)));
    return {bytes.begin(), bytes.end()};
  }

  std::array<std::int64_t, kPlainTable.size()> values{};
  Data room = Data(1000);
  Data buffer = Data(1000);
  Dictionary dictionary{kPlainTable, values, room};
  Supervision supervision;
  std::vector<Data> sent;
  canopen::Node node{{dictionary, *this, *this, supervision, *this, {}}, buffer};

 private:
  void add(const Finding& /*finding*/) override {}
  void send(const can::Frame& frame) override { sent.emplace_back(frame.payload().begin(), frame.payload().end()); }
  void on_writes_complete() override {}
  void on_sync() override {}
  void on_reset_node() override {}
  void on_reset_communication() override {}
  void on_event(canopen::Event /*event*/) override {}
};

TEST_F(PlainNode, SegmentsMustToggleAndAddUp) {
  request({0x21, 0, 0x20, 0, 9});
  EXPECT_EQ(request({0x00, 1, 2, 3, 4, 5, 6, 7}).at(0).at(0), 0x20);
  EXPECT_EQ(request({0x1B, 8, 9}).at(0).at(0), 0x30);
  EXPECT_EQ(stored(), (Data{1, 2, 3, 4, 5, 6, 7, 8, 9}));
  request({0x40, 0, 0x20, 0});
  EXPECT_EQ(abort_of(request({0x70})), 0x0503'0000U);
  request({0x21, 0, 0x20, 0, 9});
  EXPECT_EQ(abort_of(request({0x01})), 0x0607'0010U);
  node.policy().sdo_segmented = false;
  EXPECT_EQ(abort_of(request({0x21, 0, 0x20, 0, 9})), 0x0504'0001U);
}

TEST_F(PlainNode, ABlockDownloadAsksAgainForALostSegmentAndChecksTheCrc) {
  // CiA 301 gives 0x31C3 as the CRC of "123456789".
  for (const std::uint8_t crc_low : Data{0xC4, 0xC3}) {
    EXPECT_EQ(request({0xC6, 0, 0x20, 0, 9}).at(0).at(0), 0xA4);
    EXPECT_EQ(request({0x82, '8', '9'}).at(0), (Data{0xA2, 0, 127, 0, 0, 0, 0, 0}));
    request({0x01, '1', '2', '3', '4', '5', '6', '7'});
    EXPECT_EQ(request({0x82, '8', '9'}).at(0).at(1), 2);
    EXPECT_EQ(abort_of(request({0xD5, crc_low, 0x31})), crc_low == 0xC3 ? 0 : 0x0504'0004U);
    EXPECT_EQ(stored().size(), crc_low == 0xC3 ? 9U : 0U);
  }
}

TEST_F(PlainNode, ABlockUploadSpansBlocksAndRepeatsWhatWasNotAcknowledged) {
  Data data(1000);
  std::iota(data.begin(), data.end(), 0);
  ASSERT_FALSE(dictionary.write_bytes(*dictionary.find(at(0x2000)), data).refused());
  EXPECT_EQ(abort_of(request({0xA4, 0, 0x20, 0, 0})), 0x0504'0002U);
  EXPECT_EQ(request({0xA4, 0, 0x20, 0, 127}).at(0), (Data{0xC6, 0, 0x20, 0, 0xE8, 3, 0, 0}));
  std::vector<Data> segments = request({0xA3});
  ASSERT_EQ(segments.size(), 127U);
  segments.resize(100);
  for (const Data& segment : request({0xA2, 100, 127})) segments.push_back(segment);
  EXPECT_EQ(segments.back().at(0), 0x80 | 43);
  EXPECT_EQ(request({0xA2, 43, 127}).at(0).at(0), 0xC1 | (1 << 2));
  Data received;
  for (const Data& segment : segments) received.insert(received.end(), segment.begin() + 1, segment.end());
  received.pop_back();
  EXPECT_EQ(received, data);
}

TEST_F(PlainNode, AnAbandonedBlockDownloadTimesOut) {
  request({0xC4, 0, 0x20, 0});
  sent.clear();
  node.advance(node.deadline());
  EXPECT_EQ(abort_of(sent), 0x0504'0000U);
  EXPECT_EQ(request({0x40, 1, 0x20, 0}).at(0).at(0), 0x4F);
}

TEST_F(PlainNode, ATpdoAnswersRequestsRepeatsOnItsTimerAndAsType0WaitsForAChange) {
  request({0x2B, 0, 0x18, 5, 50});
  exchange({0, 2, {1, 1}});
  EXPECT_EQ(exchange({.id = 0x181, .remote = true}).size(), 1U);
  EXPECT_EQ(node.deadline(), 50ms);
  node.advance(50ms);
  EXPECT_EQ(sent.size(), 2U);

  request({0x2F, 0, 0x18, 2, 0});
  exchange({0x80});
  EXPECT_TRUE(exchange({0x80}).empty());
  EXPECT_EQ(request({0x2F, 1, 0x20, 0, 7}).size(), 1U);
  EXPECT_EQ(exchange({0x80}), (std::vector<Data>{{7}}));
}

}  // namespace
}  // namespace drivetwin::test
