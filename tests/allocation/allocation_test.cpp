#include <cstdlib>
#include <new>
#include <random>

#include "support/bench.hpp"
#include "support/ethercat_bench.hpp"
#include "support/modbus_bench.hpp"
#include "support/profibus_bench.hpp"
#include "support/profinet_bench.hpp"

namespace {
std::size_t allocations = 0;
}

// The array and non-throwing forms call these.
void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace drivetwin::test {
namespace {

/// A master that itself never allocates.
class QuietMaster final : public sim::RigListener {
 public:
  QuietMaster() { twin.power_up(); }

  void send(std::uint32_t id, std::initializer_list<std::uint8_t> data) { rig.receive(0, can::Frame::of(id, data)); }
  void write(Address address, std::int64_t value) {
    can::Frame frame{.id = 0x601, .size = 8};
    ByteWriter(frame.data).u8(0x22).u16(index_of(address)).u8(sub_of(address)).u32(static_cast<std::uint64_t>(value));
    rig.receive(0, frame);
  }
  void run(Duration duration) { rig.advance_to(rig.now() + duration); }
  void start(std::int64_t mode) {
    write(at(0x6060), mode);
    for (const int controlword : {0x00, 0x80, 0x06, 0x0F, 0x1F}) write(at(0x6040), controlword);
  }

  void on_finding(const sim::Twin& /*twin*/, Time /*time*/, const Finding& /*finding*/) override { ++findings; }
  void on_frame(std::size_t /*bus*/, Time /*time*/, const can::Frame& /*frame*/) override { ++frames; }

  std::size_t findings = 0;
  std::size_t frames = 0;
  sim::Rig rig{*this};
  sim::Twin& twin = rig.add(festo());
};

TEST(Allocation, IsCounted) {
  const std::size_t before = allocations;
  const QuietMaster master;
  EXPECT_GT(allocations, before);
}

TEST(Allocation, NoneAfterStartUpInAnyModeOrService) {
  QuietMaster master;
  const std::size_t before = allocations;

  master.write(at(0x1017), 10);
  master.write(at(0x1802, 1), 0x4000'0381);
  master.write(at(0x1402, 1), 0x4000'0401);
  master.send(0x000, {0x01, 1});
  master.send(0x601, {0x40, 0x08, 0x10, 0, 0, 0, 0, 0});
  master.send(0x601, {0x60, 0, 0, 0, 0, 0, 0, 0});
  master.write(at(0x607A), kRev);
  master.write(at(0x60FF), 100);
  master.write(at(0x6071), 50);
  master.write(at(0x60C4, 6), 1);
  double travelled_rev = 0;
  for (const int mode : {1, 3, 4, 6, 7}) {
    master.start(mode);
    const double from_rev = master.twin.plant().shaft_rev();
    for (int cycle = 0; cycle < 30; ++cycle) {
      master.write(at(0x60C1, 1), 100L * cycle);
      master.send(0x080, {});
      master.run(10ms);
    }
    travelled_rev += std::abs(master.twin.plant().shaft_rev() - from_rev);
  }
  master.send(0x401, {0x0F});  // Too short: a fault, with its emergency.
  master.run(100ms);
  const bool faulted = master.twin.drive().status().fault != nullptr;
  master.write(at(0x1010, 1), 0x6576'6173);
  master.send(0x000, {0x81, 1});
  master.run(200ms);
  master.write(at(0x1011, 1), 0x6461'6F6C);

  std::mt19937 random(1);
  for (int i = 0; i < 5000; ++i) {
    const Parameter& row = master.twin.model().parameters[random() % master.twin.model().parameters.size()];
    master.write(row.address, static_cast<std::int64_t>(random() % 64));
    master.run(200us);
  }

  const std::size_t after = allocations;
  EXPECT_EQ(after, before);
  EXPECT_GT(travelled_rev, 2);
  EXPECT_TRUE(faulted);
  EXPECT_GT(master.frames, 5000U);
  EXPECT_GT(master.findings, 1000U);
}

TEST(Allocation, NoneToExplainAStandstill) {
  QuietMaster master;
  const std::size_t before = allocations;
  master.write(at(0x6072), 0);
  master.write(at(0x60FF), 100);
  master.start(3);
  master.run(1s);
  const sim::Why why = master.twin.why(0);
  const std::size_t after = allocations;
  EXPECT_EQ(after, before);
  EXPECT_EQ(why.obstacle.value_or(Obstacle{}).parameter, at(0x6072));
  EXPECT_GT(master.findings, 0U);
}

TEST(Allocation, NoneAfterStartUpOnEthercat) {
  for (const sim::TwinSpec& spec : {vmmore(), festo_on_ethercat({{at(0x1C12), 4}, {at(0x1C13), 4}})}) {
    // The master's side allocates freely, so its frames are recorded first and then played to a fresh twin.
    struct Recorder : EthercatBench {
      using EthercatBench::EthercatBench;
      void on_send(const Data& frame) override { frames.emplace_back(rig().now(), frame); }
      std::vector<std::pair<Time, Data>> frames;
    } recorder(spec);
    recorder.enable(8);
    recorder.stream(kTurn, 300ms);
    recorder.try_write(at(0x6067), 50);
    recorder.try_read(at(0x1234));
    recorder.run(200ms);
    recorder.to_op();

    QuietMaster quiet;
    sim::TwinSpec second = spec;
    second.bus = 1;
    sim::Twin& twin = quiet.rig.add(second);
    twin.power_up();
    const std::size_t before = allocations;
    for (auto& [time, frame] : recorder.frames) {
      quiet.rig.advance_to(time);
      quiet.rig.chain(1).pass(frame, time);
      quiet.rig.serve_chain(1, time);
    }
    const std::size_t after = allocations;
    EXPECT_EQ(after, before);
    EXPECT_GT(twin.plant().shaft_rev(), 0.25);
    EXPECT_EQ(twin.plant().shaft_rev(), recorder.shaft_rev());
  }
}

TEST(Allocation, NoneAfterStartUpOnProfibus) {
  for (const auto& [model, words, place, run] :
       {std::tuple{"ct-unidrive-sp", 4U, 1U, 0x0183}, {"invt-gd350", 16U, 4U, 1}}) {
    QuietMaster quiet;
    sim::TwinSpec spec = on_profibus(model);
    spec.bus = 1;
    sim::Twin& twin = quiet.rig.add(spec);
    twin.power_up();
    Words outputs(words, 0);
    outputs[place] = static_cast<std::uint16_t>(run);
    outputs[words == 4 ? 3 : 5] = 500;
    Data exchange = bytes_of(outputs);
    exchange.insert(exchange.begin(), {3, 2, 0x4D});
    const std::array frames{
        framed({0x83, 0x82, 0x4D, 61, 62, 0x80, 1, 1, 0, static_cast<std::uint8_t>(words == 4 ? 0x06 : 0x0D),
                static_cast<std::uint8_t>(words == 4 ? 0x72 : 0x76), 0}),
        framed({0x83, 0x82, 0x4D, 62, 62, static_cast<std::uint8_t>(0xEF + words)}), framed(exchange)};

    const std::size_t before = allocations;
    for (std::size_t i = 0; i < 100; ++i, quiet.run(10ms)) {
      quiet.rig.segment(1).receive(frames.at(std::min<std::size_t>(i, 2)), 19'200);
      quiet.rig.serve_segment(1, quiet.rig.now());
    }
    quiet.run(6s);
    const std::size_t after = allocations;
    EXPECT_EQ(after, before);
    EXPECT_GT(twin.plant().shaft_rev(), 1);
    EXPECT_NE(twin.drive().status().fault, nullptr);
  }
}

TEST(Allocation, NoneAfterStartUpOnProfinet) {
  struct Recorder : ProfinetBench {
    void on_send(const Data& frame) override { frames.emplace_back(rig().now(), frame); }
    std::vector<std::pair<Time, Data>> frames;
  } recorder;
  recorder.start();
  for (const std::uint16_t word : Words{0x047E, 0x047F, 0x0000}) {
    recorder.out = {word, 0x1000};
    recorder.poll(200ms);
  }
  recorder.put(at(977), 1);
  recorder.read_record(0, 1, 0xF841);

  QuietMaster quiet;
  sim::TwinSpec spec = on_profinet();
  spec.bus = 1;
  sim::Twin& twin = quiet.rig.add(spec);
  twin.power_up();
  const std::size_t before = allocations;
  for (const auto& [time, frame] : recorder.frames) {
    quiet.rig.advance_to(time);
    quiet.rig.receive_ethernet(1, frame, time);
  }
  const std::size_t after = allocations;
  EXPECT_EQ(after, before);
  EXPECT_GT(twin.plant().shaft_rev(), 1);
  EXPECT_EQ(twin.plant().shaft_rev(), recorder.shaft_rev());
}

TEST(Allocation, NoneAfterStartUpOnModbus) {
  QuietMaster quiet;
  sim::TwinSpec spec = on_modbus("vmmore-isd300n", {{818, 131072}, {825, 1}});
  spec.bus = 1;
  sim::Twin& twin = quiet.rig.add(spec);
  twin.power_up();
  const Data start{6, 0x03, 0x3B, 0x02, 0x00};
  const Data read_monitors{3, 0x03, 0xE8, 0, 45};
  const std::size_t before = allocations;
  for (const Data* request : {&start, &read_monitors}) {
    quiet.rig.serve_line(1, {modbus::Framing::kRtu, 1, *request}, 0, quiet.rig.now());
    quiet.rig.advance_to(quiet.rig.now() + 500ms);
  }
  const std::size_t after = allocations;
  EXPECT_EQ(after, before);
  EXPECT_NEAR(twin.plant().shaft_rev(), 1, 0.001);
}

}  // namespace
}  // namespace drivetwin::test
