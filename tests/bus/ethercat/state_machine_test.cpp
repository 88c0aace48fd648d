#include "bus/ethercat/findings.hpp"
#include "sim/esc/findings.hpp"
#include "support/ethercat_bench.hpp"
#include "support/told.hpp"

namespace drivetwin::test {
namespace {

struct EthercatStates : testing::Test, EthercatBench {
  void go_to(unsigned state) {
    request(kInit);
    if (state == kPreOp) to_pre_op();
    if (state == kSafeOp) to_safe_op();
    if (state == kOp) to_op();
  }
  void expect_refusal(unsigned wanted, unsigned stays, std::uint64_t code, FindingId why) {
    forget_findings();
    EXPECT_EQ(request(wanted), stays | kError);
    EXPECT_EQ(al_code(), code);
    ASSERT_EQ(findings().size(), 1U);
    EXPECT_EQ(findings()[0].id, why);
    EXPECT_EQ(findings()[0].error_code, code);
    EXPECT_EQ(request(stays | kError), stays);
    EXPECT_EQ(al_code(), 0U);
  }
};

TEST_F(EthercatStates, GoesUpOneStepAtATimeAndDownAnyNumber) {
  for (const unsigned from : {kInit, kPreOp, kSafeOp, kOp}) {
    for (const unsigned to : {kInit, kPreOp, kSafeOp, kOp}) {
      go_to(from);
      if (to <= from) EXPECT_EQ(request(to), to);
      if (to <= 2 * from) continue;
      expect_refusal(to, from, 0x11, FindingId::kStateSkipped);
      EXPECT_THAT(findings(), Told(finding::kStateSkipped, from, to));
    }
  }
}

TEST_F(EthercatStates, HasNoBootstrapAndNoOtherState) {
  expect_refusal(3, kInit, 0x13, FindingId::kNoBootstrap);
  EXPECT_THAT(findings(), Told(finding::kNoBootstrap));
  expect_refusal(7, kInit, 0x12, FindingId::kStateUnknown);
  EXPECT_THAT(findings(), Told(finding::kStateUnknown, 7));
  go_to(kOp);
  expect_refusal(3, kSafeOp, 0x11, FindingId::kNoBootstrap);
}

TEST_F(EthercatStates, AnErrorHoldsUntilItIsAcknowledged) {
  go_to(kPreOp);
  request(kOp);
  set_up_process_data();
  EXPECT_EQ(request(kSafeOp), kPreOp | kError);
  EXPECT_THAT(findings(), Told(finding::kErrorNotAcknowledged, kSafeOp, 0x11));
  EXPECT_EQ(request(kSafeOp | kError), kSafeOp);
}

TEST_F(EthercatStates, TheMailboxMustBeAsTheSiiSaysAndIsClosedInInit) {
  expect_refusal(kPreOp, kInit, 0x16, FindingId::kMailboxSetup);
  set_sync_manager(0, 0x1000, 128, 0x26);
  for (const auto& [start, length, control] :
       {std::array{0x1100, 128, 0x22}, {0x1080, 256, 0x22}, {0x1080, 128, 0x26}}) {
    set_sync_manager(1, static_cast<std::uint16_t>(start), static_cast<std::size_t>(length),
                     static_cast<std::uint8_t>(control));
    expect_refusal(kPreOp, kInit, 0x16, FindingId::kMailboxSetup);
    EXPECT_THAT(findings(), Told(finding::kMailboxSetup, 1, start, length, 128 << 16 | 0x1080));
  }
  EXPECT_EQ(poke(0x1000, mail({})), 0);
  EXPECT_THAT(findings(), Told(finding::kMailboxClosed));
  to_pre_op();
}

TEST_F(EthercatStates, EachSyncManagerMustFitItsPdos) {
  to_pre_op();
  const auto expect_misfit = [&](std::uint16_t number, std::uint16_t start, std::size_t length, std::uint8_t control,
                                 std::uint64_t code, FindingId why) {
    set_up_process_data();
    set_sync_manager(number, start, length, control);
    expect_refusal(kSafeOp, kPreOp, code, why);
  };
  expect_misfit(2, 0x1100, 6, 0x64, 0x1D, FindingId::kProcessDataLength);
  EXPECT_THAT(findings(), Told(finding::kProcessDataLength, 2, 6, 8, at(0x1C12)));
  expect_misfit(2, 0x1100, 0, 0x64, 0x1D, FindingId::kProcessDataLength);
  expect_misfit(3, 0x1400, 24, 0x20, 0x1E, FindingId::kProcessDataLength);
  EXPECT_THAT(findings(), Told(finding::kProcessDataLength, 3, 24, 22, at(0x1C13)));
  expect_misfit(2, 0x1100, 8, 0x60, 0x1D, FindingId::kProcessDataSetup);
  EXPECT_THAT(findings(), Told(finding::kProcessDataSetup, 2, 0x1100, 0x60, 0x1100));
  expect_misfit(2, 0x13F0, 8, 0x64, 0x1D, FindingId::kProcessDataSetup);
  expect_misfit(3, 0x1FF0, 22, 0x20, 0x1E, FindingId::kProcessDataSetup);
  EXPECT_THAT(findings(), Told(finding::kProcessDataSetup, 3, 0x1FF0, 0x20, 0x1400));
  expect_misfit(5, 0x1800, 2, 0x20, 0x17, FindingId::kUnknownSyncManager);
  EXPECT_THAT(findings(), Told(finding::kUnknownSyncManager, 5));
  set_sync_manager(5, 0, 0, 0);
  to_op();
}

TEST_F(EthercatStates, DisablingASyncManagerInUseDropsTheState) {
  to_op();
  set_reg(0x816, 1, 0);
  EXPECT_EQ(al_status(), kPreOp | kError);
  EXPECT_EQ(al_code(), 0x1DU);
  set_reg(0x806, 1, 0);
  EXPECT_EQ(al_status(), kInit | kError);
  EXPECT_EQ(al_code(), 0x16U);
}

TEST_F(EthercatStates, InputsFlowFromSafeOpAndOutputsCountInOp) {
  to_pre_op();
  set_up_process_data();
  EXPECT_EQ(exchange(), 0);
  to_safe_op();
  put(0x6040, 0x0006);
  EXPECT_EQ(exchange(), 3);
  cycle(2100ms);
  EXPECT_EQ(status(), 0x0250);
  EXPECT_THAT(findings(), Told(finding::kOutputsIgnored));
  request(kOp);
  cycle(2ms);
  EXPECT_EQ(status(), 0x0231);
}

TEST_F(EthercatStates, AMasterThatOnlyWritesIsToldAfterAHundredCycles) {
  to_op();
  const auto write_outputs = [&](int cycles) {
    for (int i = 0; i < cycles; ++i, run(1ms)) send(Command::kLwr, 0, Data(output_bytes()));
  };
  write_outputs(98);
  EXPECT_THAT(findings(), testing::IsEmpty());
  write_outputs(2);
  EXPECT_THAT(findings(), Told(finding::kInputsNotRead, 100));
}

TEST_F(EthercatStates, PdosCannotChangeOnceTheyFlow) {
  to_safe_op();
  EXPECT_EQ(try_write(at(0x1C13), 0), 0x0800'0022U);
  EXPECT_THAT(findings(), Told(finding::kPdoNeedsPreOperational, at(0x1C13), kSafeOp));
  to_op();
  EXPECT_EQ(try_write(at(0x1600), 0), 0x0800'0022U);
  EXPECT_THAT(findings(), Told(finding::kPdoNeedsPreOperational, at(0x1600), kOp));
}

TEST_F(EthercatStates, ACommandBySdoBeforeOpNamesTheStateThatHoldsTheDrive) {
  to_pre_op();
  write(at(0x6040), 0x0006);
  EXPECT_EQ(read(at(0x6041)) & 0x4F, 0x40);
  EXPECT_THAT(findings(), Told(finding::kNotOperational, kPreOp));
}

TEST_F(EthercatStates, OpWaitsForOutputsButNotForEver) {
  to_safe_op();
  EXPECT_EQ(request(kOp), kSafeOp);
  EXPECT_THAT(findings(), Told(finding::kWaitingForOutputs));
  run(500ms);
  exchange();
  EXPECT_EQ(al_status(), kOp);

  request(kSafeOp);
  run(200ms);
  EXPECT_EQ(request(kOp), kSafeOp);
  run(1001ms);
  EXPECT_EQ(al_status(), kSafeOp | kError);
  EXPECT_EQ(al_code(), 0x1BU);
  EXPECT_THAT(findings(), Told(finding::kNoOutputs, 1s));
}

TEST_F(EthercatStates, SilenceInOpTripsTheWatchdogAndTheMasterRecovers) {
  to_op();
  run(101ms);
  EXPECT_EQ(al_status(), kSafeOp | kError);
  EXPECT_EQ(al_code(), 0x1BU);
  EXPECT_EQ(count(FindingId::kProcessDataWatchdog), 1U);
  EXPECT_THAT(findings(), Told(finding::kProcessDataWatchdog, 100ms));
  EXPECT_EQ(exchange(), 1);
  request(kSafeOp | kError);
  EXPECT_EQ(exchange(), 3);
  EXPECT_EQ(request(kOp), kOp);
}

TEST_F(EthercatStates, SdoWorkInOpWithoutACyclicTaskIsNamed) {
  to_op();
  for (int i = 0; i < 11; ++i, run(10ms)) read(at(0x1000));
  EXPECT_EQ(al_code(), 0x1BU);
  EXPECT_EQ(count(FindingId::kWatchdogDuringSdo), 1U);
  EXPECT_THAT(findings(), Told(finding::kWatchdogDuringSdo, 100ms));
}

TEST_F(EthercatStates, AWatchdogThatIsOffNeverTripsAndIsNamed) {
  set_reg(0x420, 2, 0);
  to_op();
  run(5s);
  EXPECT_EQ(al_status(), kOp);
  EXPECT_THAT(findings(), Told(finding::kWatchdogOff));
}

}  // namespace
}  // namespace drivetwin::test
