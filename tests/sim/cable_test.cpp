#include "core/findings.hpp"
#include "drives/invt_gd350/gd350_bench.hpp"
#include "support/bench.hpp"
#include "support/ethercat_bench.hpp"
#include "support/profinet_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

const Data kReadDeviceType{0x40, 0x00, 0x10, 0x00};

TEST(Cable, LosesAsManyCanFramesAsAskedInEachDirection) {
  Bench drive;
  drive.twin().set_cable({.drop_incoming = 1, .drop_outgoing = 1});
  const Data write{0x2B, 0x66, 0x60, 0x00, 25};
  const auto value = [&] {
    return drive.twin().drive().dictionary().read(*drive.twin().drive().dictionary().find(at(0x6066)));
  };
  EXPECT_EQ(drive.sdo(write), Data{});
  EXPECT_EQ(value(), 0);
  EXPECT_EQ(drive.sdo(write), Data{});
  EXPECT_EQ(value(), 25);
  EXPECT_EQ(drive.sdo(write).at(0), 0x60);
}

TEST(Cable, PulledItSilencesHeartbeatAndAnswers) {
  Bench drive;
  drive.write(at(0x1017), 10);
  drive.take(0x701);
  drive.twin().set_cable({.connected = false});
  drive.run(100ms);
  EXPECT_TRUE(drive.take(0x701).empty());
  EXPECT_EQ(drive.sdo(kReadDeviceType), Data{});
  drive.twin().set_cable({});
  drive.run(100ms);
  EXPECT_EQ(drive.take(0x701).size(), 10U);
}

TEST(Cable, OnEthercatTheChainBehindItGoesToo) {
  EthercatBench chain(vmmore(), 4);
  const auto slaves = [&] { return chain.send(EthercatBench::Command::kBrd, 0, {0, 0}).working_counter; };
  constexpr std::uint64_t kLinkOnPort1 = 0x0020;
  EXPECT_EQ(slaves(), 4);
  EXPECT_NE(chain.reg(0x110, 2, 1) & kLinkOnPort1, 0U);
  chain.rig().twins()[2]->set_cable({.connected = false});
  EXPECT_EQ(slaves(), 2);
  EXPECT_EQ(chain.reg(0x110, 2, 1) & kLinkOnPort1, 0U);
  chain.rig().twins()[2]->set_cable({});
  EXPECT_EQ(slaves(), 4);
  chain.twin().set_cable({.connected = false});
  EXPECT_EQ(chain.pass(EthercatBench::frame_of(EthercatBench::datagram(EthercatBench::Command::kBrd, 0, {0}))),
            std::nullopt);
}

TEST(Cable, OnProfibusTheMastersRetryGetsTheLostAnswer) {
  GoodriveBench drive;
  drive.twin().set_cable({.drop_outgoing = 1});
  const Data diagnosis = framed({0x83, 0x82, 0x6D, 60, 62});
  EXPECT_EQ(drive.send(diagnosis), Data{});
  EXPECT_EQ(ProfibusBench::payload_of(drive.send(diagnosis)).at(3), 2);
}

TEST(Cable, OnProfinetTheWatchdogEndsTheConnection) {
  ProfinetBench drive;
  drive.start();
  drive.poll(100ms);
  drive.twin().set_cable({.connected = false});
  drive.poll(3s);
  EXPECT_EQ(drive.twin().bus_state(), "Unconnected");
}

TEST(FailingRequest, IsAbortedOnceOnCanAndWritesNothing) {
  Bench drive;
  drive.twin().drive().dictionary().fail_requests(1);
  EXPECT_EQ(drive.try_write(at(0x6066), 25), 0x0606'0000U);
  EXPECT_EQ(drive.read(at(0x6066)), 0);
  EXPECT_EQ(drive.count(FindingId::kRequestFailed), 1U);
  EXPECT_THAT(drive.findings(), Told(finding::kRequestFailed, at(0x6066)));
}

TEST(FailingRequest, IsAbortedOnceOnEthercat) {
  EthercatBench drive;
  drive.to_pre_op();
  drive.twin().drive().dictionary().fail_requests(1);
  EXPECT_EQ(drive.try_read(at(0x1000)), 0x0606'0000U);
  EXPECT_EQ(drive.try_read(at(0x1000)), 0U);
}

TEST(FailingRequest, GetsAnErrorNumberOnceOnProfinet) {
  ProfinetBench drive;
  drive.start();
  drive.twin().drive().dictionary().fail_requests(1);
  EXPECT_NE(drive.try_put(at(0x6083), 500), std::nullopt);
  EXPECT_EQ(drive.try_put(at(0x6083), 500), std::nullopt);
}

TEST(FailingRequest, IsRefusedOnceInTheGoodrivesParameterChannel) {
  GoodriveBench drive;
  drive.twin().drive().dictionary().fail_requests(1);
  drive.outputs[4] = 0x0100;
  for (const int value : {20, 30}) {
    std::ranges::copy(Words{4, 0x000B, 0, static_cast<std::uint16_t>(value)}, drive.outputs.begin());
    EXPECT_EQ(drive.poll(50ms).at(0), value == 20 ? 3 : 1);
    EXPECT_EQ(drive.value(11), value == 20 ? 10 : 30);
  }
}

}  // namespace
}  // namespace drivetwin::test
