// Brings a chain of twins to OP with SOEM 2, moves each in cyclic position mode, and takes them back to INIT.
// Usage: soem_master sequential|overlapped DISTANCE...
// The first argument is the layout of the process image. Each drive has a distance, in its own position units.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <future>
#include <string>
#include <vector>

#include <soem/soem.h>

namespace {

constexpr uint32_t kFesto = 0x1D;
constexpr uint8_t kCycleMs = 2;
constexpr int8_t kCyclicPosition = 8;
constexpr int kMoveCycles = 500;
constexpr int kSettlingCycles = 200;
constexpr int kPatienceCycles = 3000;

ecx_contextt context;
uint8_t process_image[4096];

void require(bool condition, const char* expectation) {
  if (condition) return;
  std::fprintf(stderr, "Expected %s.\n", expectation);
  while (ecx_iserror(&context)) std::fputs(ecx_elist2string(&context), stderr);
  std::_Exit(1);
}

template <typename T>
T upload(uint16_t slave, uint16_t index, uint8_t sub) {
  T value{};
  int size = sizeof value;
  require(ecx_SDOread(&context, slave, index, sub, FALSE, &size, &value, EC_TIMEOUTRXM) > 0, "an upload to succeed");
  return value;
}

template <typename T>
void download(uint16_t slave, uint16_t index, uint8_t sub, T value) {
  const int counter = ecx_SDOwrite(&context, slave, index, sub, FALSE, sizeof value, &value, EC_TIMEOUTRXM);
  require(counter > 0, "a download to succeed");
}

void assign_pdo(uint16_t slave, uint16_t assignment, uint16_t pdo, uint32_t first_entry, uint32_t second_entry) {
  download<uint8_t>(slave, assignment, 0, 0);
  download<uint8_t>(slave, pdo, 0, 0);
  download(slave, pdo, 1, first_entry);
  download(slave, pdo, 2, second_entry);
  download<uint8_t>(slave, pdo, 0, 2);
  download(slave, assignment, 1, pdo);
  download<uint8_t>(slave, assignment, 0, 1);
}

// SOEM calls this in PRE-OP. The Festo has no PDO assigned from the factory, and the other drives keep their own.
int configure_drive(ecx_contextt* /*context*/, uint16_t slave) {
  if (context.slavelist[slave].eep_man == kFesto) {
    assign_pdo(slave, 0x1C12, 0x1600, 0x60400010, 0x607A0020);
    assign_pdo(slave, 0x1C13, 0x1A00, 0x60410010, 0x60640020);
    download(slave, 0x60C2, 1, kCycleMs);
  }
  download(slave, 0x6060, 0, kCyclicPosition);
  ecx_dcsync0(&context, slave, TRUE, kCycleMs * 1'000'000, 0);
  return 1;
}

// An object in the process image, where it need not be aligned.
template <typename T>
class Mapped {
 public:
  Mapped(uint16_t slave, uint16_t assignment, uint16_t index) {
    const ec_slavet& description = context.slavelist[slave];
    uint8_t* const start = assignment == 0x1C12 ? description.outputs : description.inputs;
    uint32_t bit = 0;
    for (uint8_t place = 1, pdos = upload<uint8_t>(slave, assignment, 0); place <= pdos; ++place) {
      const auto pdo = upload<uint16_t>(slave, assignment, place);
      for (uint8_t sub = 1, entries = upload<uint8_t>(slave, pdo, 0); sub <= entries; ++sub) {
        const auto entry = upload<uint32_t>(slave, pdo, sub);
        if (entry >> 16 == index) bytes_ = start + bit / 8;
        bit += entry & 0xFF;
      }
    }
    require(bytes_ != nullptr, "the PDOs to suit cyclic position mode");
  }

  T get() const {
    T value;
    std::memcpy(&value, bytes_, sizeof value);
    return value;
  }

  void set(T value) { std::memcpy(bytes_, &value, sizeof value); }

 private:
  uint8_t* bytes_ = nullptr;
};

struct Axis {
  uint16_t slave;
  int32_t distance;
  int32_t origin = 0;
  Mapped<uint16_t> controlword{slave, 0x1C12, 0x6040};
  Mapped<int32_t> target{slave, 0x1C12, 0x607A};
  Mapped<uint16_t> statusword{slave, 0x1C13, 0x6041};
  Mapped<int32_t> position{slave, 0x1C13, 0x6064};
};

// The twin runs on the bus clock, so each call is one cycle and needs no timer.
void exchange() {
  const ec_groupt& group = context.grouplist[0];
  ecx_send_processdata(&context);
  const int counter = ecx_receive_processdata(&context, EC_TIMEOUTRET);
  require(counter == 2 * group.outputsWKC + group.inputsWKC, "every drive to count the frame");
  ecx_mbxhandler(&context, 0, 4);
}

void request(ec_state state) {
  context.slavelist[0].state = state;
  ecx_writestate(&context, 0);
}

void await(ec_state state) {
  require(ecx_statecheck(&context, 0, state, EC_TIMEOUTSTATE) == state, "the chain to reach the requested state");
}

// Holds each axis where it is until all of them show that state.
void command(std::vector<Axis>& axes, uint16_t controlword, uint16_t state) {
  const auto arrived = [state](const Axis& axis) { return (axis.statusword.get() & 0x4F) == state; };
  for (Axis& axis : axes) {
    axis.origin = axis.position.get();
    axis.target.set(axis.origin);
    axis.controlword.set(controlword);
  }
  for (int cycle = 0; !std::ranges::all_of(axes, arrived); ++cycle) {
    require(cycle < kPatienceCycles, "the drives to obey the controlword");
    exchange();
  }
}

void move(std::vector<Axis>& axes) {
  for (int cycle = 0; cycle < kMoveCycles + kSettlingCycles; ++cycle) {
    const double time = std::min(1.0, static_cast<double>(cycle) / kMoveCycles);
    const double share = time * time * (3 - 2 * time);
    for (Axis& axis : axes) axis.target.set(axis.origin + static_cast<int32_t>(share * axis.distance));
    exchange();
  }
}

// In OP, SOEM 2 learns of a full mailbox from the process image, and serves other threads' SDOs in the cyclic task.
void read_identities_while_cycling(const std::vector<Axis>& axes) {
  for (const Axis& axis : axes) {
    auto vendor = std::async(std::launch::async, upload<uint32_t>, axis.slave, 0x1018, 1);
    while (vendor.wait_for(std::chrono::microseconds(200)) != std::future_status::ready) exchange();
    require(vendor.get() == context.slavelist[axis.slave].eep_man, "the vendor in 0x1018 to be that of the SII");
  }
}

}  // namespace

int main(int argc, char** argv) {
  const char* const interface = std::getenv("DRIVETWIN_ETHERCAT");
  require(interface != nullptr && argc > 2, "a twin's environment, a layout and distances");
  require(ecx_init(&context, interface) > 0, "the interface to open");
  context.overlappedMode = std::string(argv[1]) == "overlapped";
  require(ecx_config_init(&context) == argc - 2, "one drive for each distance");
  require(ecx_configdc(&context), "distributed clocks");
  for (int slave = 1; slave <= context.slavecount; ++slave) context.slavelist[slave].PO2SOconfig = configure_drive;
  ecx_config_map_group(&context, process_image, 0);
  await(EC_STATE_SAFE_OP);

  std::vector<Axis> axes;
  for (uint16_t slave = 1; slave <= context.slavecount; ++slave) {
    axes.push_back({.slave = slave, .distance = std::stoi(argv[slave + 1])});
    require(ecx_slavembxcyclic(&context, slave), "the mailbox's status to be in the process image");
  }
  exchange();
  request(EC_STATE_OPERATIONAL);
  for (int cycle = 0; ecx_readstate(&context) != EC_STATE_OPERATIONAL; ++cycle) {
    require(cycle < kPatienceCycles, "the chain to reach OP");
    exchange();
  }

  command(axes, 0x00, 0x40);
  command(axes, 0x06, 0x01);
  command(axes, 0x07, 0x03);
  command(axes, 0x0F, 0x07);
  move(axes);
  read_identities_while_cycling(axes);
  command(axes, 0x07, 0x03);
  command(axes, 0x06, 0x01);
  command(axes, 0x00, 0x40);

  for (const ec_state state : {EC_STATE_SAFE_OP, EC_STATE_INIT}) {
    request(state);
    await(state);
  }
  require(!ecx_iserror(&context), "no abort and no emergency");
  ecx_close(&context);
}
