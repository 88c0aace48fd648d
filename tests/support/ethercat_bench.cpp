#include "support/ethercat_bench.hpp"

#include <algorithm>
#include <cmath>

#include "drives/festo_cmmp/model.hpp"
#include "drives/vmmore_300n/model.hpp"

namespace drivetwin::test {
namespace {

constexpr std::size_t kMailBytes = 128;

constexpr std::uint32_t by_position(std::uint16_t address, std::uint16_t position) {
  return (std::uint32_t{address} << 16) | ((0x10000U - position) & 0xFFFF);
}

Data sdo_request(std::size_t command, Address address, std::int64_t value = 0) {
  Data request(8);
  ByteWriter(request).u8(command).u16(index_of(address)).u8(sub_of(address)).u32(static_cast<std::uint64_t>(value));
  return request;
}

std::uint32_t abort_in(const Data& answer) {
  constexpr std::uint32_t kSilence = 0xFFFF'FFFF;
  if (answer.size() < 8) return kSilence;
  return answer[0] == 0x80 ? ByteReader(Bytes(answer).subspan(4)).u32() : 0;
}

}  // namespace

sim::TwinSpec vmmore(std::vector<Assignment> overrides) {
  sim::TwinSpec spec = sim::TwinSpec::of(vmmore::kGsd300n, "drive1");
  spec.overrides = std::move(overrides);
  return spec;
}

sim::TwinSpec festo_on_ethercat(std::vector<Assignment> overrides) {
  sim::TwinSpec spec = sim::TwinSpec::of(festo::kCmmp, "drive1");
  spec.fieldbus = Bus::kEthercat;
  spec.overrides = std::move(overrides);
  return spec;
}

EthercatBench::EthercatBench(sim::TwinSpec spec, std::unique_ptr<NonVolatileMemory> memory) {
  add(std::move(spec), std::move(memory));
}

EthercatBench::EthercatBench(const sim::TwinSpec& spec, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) add(spec);
}

Data EthercatBench::bytes(std::uint64_t value, std::size_t size) {
  Data data(size);
  ByteWriter(data).uint(value, size);
  return data;
}

Data EthercatBench::datagram(Command command, std::uint32_t address, const Data& data, bool more) {
  Data whole(12 + data.size());
  ByteWriter(whole)
      .u8(static_cast<std::uint8_t>(command))
      .u8(0x5A)
      .u32(address)
      .u16(data.size() | bit_if(more, 15))
      .u16(0)
      .bytes(data);
  return whole;
}

Data EthercatBench::frame_of(const Data& datagrams) {
  Data frame(16 + datagrams.size());
  ByteWriter(frame)
      .uint(0xFFFF'FFFF'FFFF, 6)
      .uint(0x0101'0101'0101, 6)
      .u16(0xA488)
      .u16(0x1000 | datagrams.size())
      .bytes(datagrams);
  return frame;
}

std::optional<Data> EthercatBench::pass(Data frame) {
  on_send(frame);
  const bool returns = rig().chain(0).pass(frame, rig().now());
  rig().serve_chain(0, rig().now());
  return returns ? std::optional(frame) : std::nullopt;
}

EthercatBench::Reply EthercatBench::send(Command command, std::uint32_t address, const Data& data) {
  const Data frame = pass(frame_of(datagram(command, address, data))).value_or(Data{});
  ByteReader in(frame);
  in.bytes(18);
  const std::uint16_t station = in.u16();
  in.bytes(6);
  const Bytes back = in.bytes(data.size());
  return {{back.begin(), back.end()}, in.u16(), station};
}

EthercatBench::Reply EthercatBench::peek(std::uint16_t address, std::size_t size, std::uint16_t position) {
  return send(Command::kAprd, by_position(address, position), Data(size));
}

int EthercatBench::poke(std::uint16_t address, const Data& data, std::uint16_t position) {
  return send(Command::kApwr, by_position(address, position), data).working_counter;
}

void EthercatBench::set_sync_manager(std::uint16_t number, std::uint16_t start, std::size_t length,
                                     std::uint8_t control) {
  Data setup(8);
  ByteWriter(setup).u16(start).u16(length).u8(control).u8(0).u8(length > 0 ? 1 : 0);
  poke(static_cast<std::uint16_t>(0x800 + 8 * number), setup);
}

Data EthercatBench::read_eeprom(std::uint32_t word, std::size_t size) {
  Data all;
  for (; all.size() < size; word += 4) {
    set_reg(0x502, 6, 0x0100 | (std::uint64_t{word} << 16));
    const Data part = peek(0x508, 8).data;
    all.insert(all.end(), part.begin(), part.end());
  }
  all.resize(size);
  return all;
}

std::uint64_t EthercatBench::request(unsigned state) {
  set_reg(0x120, 2, state);
  return al_status();
}

void EthercatBench::to_pre_op() {
  set_sync_manager(0, 0x1000, kMailBytes, 0x26);
  set_sync_manager(1, 0x1080, kMailBytes, 0x22);
  ASSERT_EQ(request(kPreOp | kError), kPreOp);
}

void EthercatBench::start_sync0(Duration cycle) {
  set_reg(0x981, 1, 0);
  set_reg(0x990, 8, reg(0x910, 8) + static_cast<std::uint64_t>(cycle.count() / 2));
  set_reg(0x9A0, 4, static_cast<std::uint64_t>(cycle.count()));
  set_reg(0x981, 1, 3);
  cycle_ = cycle;
}

std::vector<EthercatBench::Entry> EthercatBench::read_image(std::uint16_t assignment) {
  std::vector<Entry> entries;
  for (std::uint32_t i = 1; i <= read(at(assignment)); ++i) {
    const auto pdo = static_cast<std::uint16_t>(read(at(assignment, i)));
    for (std::uint32_t j = 1; j <= read(at(pdo)); ++j) {
      const auto entry = static_cast<std::uint32_t>(read(at(pdo, j)));
      entries.push_back({entry >> 8, (entry & 0xFF) / 8});
    }
  }
  return entries;
}

void EthercatBench::set_up_process_data() {
  outputs_ = read_image(0x1C12);
  inputs_ = read_image(0x1C13);
  output_bytes_ = input_bytes_ = 0;
  for (const Entry& entry : outputs_) output_bytes_ += entry.size;
  for (const Entry& entry : inputs_) input_bytes_ += entry.size;
  set_sync_manager(2, 0x1100, output_bytes_, 0x64);
  set_sync_manager(3, 0x1400, input_bytes_, 0x20);
  Data units(32);
  ByteWriter out(units);
  out.u32(0).u16(output_bytes_).u8(0).u8(7).u16(0x1100).u8(0).u8(2).u32(1);
  out.u32(output_bytes_).u16(input_bytes_).u8(0).u8(7).u16(0x1400).u8(0).u8(1).u32(1);
  poke(0x600, units);
}

void EthercatBench::to_safe_op(Duration cycle) {
  to_pre_op();
  set_up_process_data();
  if (cycle > Duration{}) start_sync0(cycle);
  ASSERT_EQ(request(kSafeOp), kSafeOp);
}

void EthercatBench::to_op(Duration cycle) {
  to_safe_op(cycle);
  this->cycle(5 * cycle_);
  ASSERT_EQ(request(kOp), kOp);
  this->cycle(2 * cycle_);
}

void EthercatBench::power_cycle() {
  twin().power_up();
  sent_.clear();
  outputs_ = inputs_ = {};
  to_pre_op();
}

Data EthercatBench::mail(const Data& payload, std::uint8_t type_and_counter) {
  Data message(kMailBytes);
  ByteWriter(message).u16(payload.size()).uint(0, 3).u8(type_and_counter).bytes(payload);
  return message;
}

Data EthercatBench::take_mail() {
  Reply reply = peek(0x1080, kMailBytes);
  reply.data.resize(reply.working_counter == 1 ? 6U + ByteReader(reply.data).u16() : 0);
  return reply.data;
}

Data EthercatBench::coe(const Data& message) {
  if (!message.empty()) {
    EXPECT_EQ(poke(0x1000, mail(message)), 1);
  }
  for (Data answer = take_mail(); !answer.empty(); answer = take_mail()) {
    const bool emergency = (answer[5] & 0x0F) == 3 && answer[7] >> 4 == 1;
    if (!emergency) return {answer.begin() + 6, answer.end()};
    emergencies_.push_back(ByteReader(Bytes(answer).subspan(8)).u16());
  }
  return {};
}

Data EthercatBench::sdo(Data request) {
  request.resize(std::max<std::size_t>(request.size(), 8));
  request.insert(request.begin(), {0x00, 0x20});
  const Data answer = coe(request);
  return answer.size() < 2 ? Data{} : Data(answer.begin() + 2, answer.end());
}

std::vector<std::uint16_t> EthercatBench::emergencies() {
  run(1ms);
  coe({});
  return emergencies_;
}

Type EthercatBench::type_at(Address address) const {
  const Parameter* row = twin().drive().dictionary().find(address);
  return row != nullptr && is_number(row->type) ? row->type : Type::kU32;
}

std::uint32_t EthercatBench::try_write(Address address, std::int64_t value, std::size_t size) {
  const std::size_t sent = size != 0 ? size : size_of(type_at(address));
  return abort_in(sdo(sdo_request(0x23 | ((4 - sent) << 2), address, value)));
}

std::uint32_t EthercatBench::try_read(Address address) { return abort_in(sdo(sdo_request(0x40, address))); }

void EthercatBench::write(Address address, std::int64_t value) {
  EXPECT_EQ(try_write(address, value), 0U) << "writing " << value << " to " << std::hex << address;
}

void EthercatBench::write(const std::vector<Assignment>& values) {
  for (const auto& [address, value] : values) write(address, value);
}

std::int64_t EthercatBench::read(Address address) {
  const Data answer = sdo(sdo_request(0x40, address));
  EXPECT_EQ(abort_in(answer), 0U) << "reading " << std::hex << address;
  ByteReader in(answer);
  in.u32();
  return wrap_to(type_at(address), in.u32());
}

void EthercatBench::map(std::uint16_t pdo, const std::vector<std::int64_t>& entries) {
  const std::uint16_t assignment = pdo < 0x1A00 ? 0x1C12 : 0x1C13;
  if (al_status() != kPreOp) to_pre_op();
  write({{at(assignment), 0}, {at(pdo), 0}});
  std::uint32_t count = 0;
  for (const std::int64_t entry : entries) write(at(pdo, ++count), entry);
  write({{at(pdo), count}, {at(assignment, 1), pdo}, {at(assignment), 1}});
}

std::int64_t EthercatBench::panel(Address address) const {
  const Dictionary& dictionary = twin().drive().dictionary();
  return dictionary.read(*dictionary.find(address));
}

void EthercatBench::key_in(Address address, std::int64_t value) {
  Dictionary& dictionary = twin().drive().dictionary();
  EXPECT_FALSE(dictionary.write(*dictionary.find(address), value).refused());
  twin().drive().commit();
}

int EthercatBench::exchange() {
  Data image(output_bytes_ + input_bytes_);
  ByteWriter out(image);
  for (const Entry& entry : outputs_) out.uint(static_cast<std::uint64_t>(sent_[index_of(entry.address)]), entry.size);
  const Reply reply = send(Command::kLrw, 0, image);
  ByteReader in(reply.data);
  in.bytes(output_bytes_);
  for (const Entry& entry : inputs_)
    received_[index_of(entry.address)] = wrap_to(type_at(entry.address), in.uint(entry.size));
  return reply.working_counter;
}

void EthercatBench::cycle(Duration duration) {
  for (; duration > Duration{}; duration -= cycle_) {
    exchange();
    run(cycle_);
  }
}

Duration EthercatBench::cycle_until(const std::function<bool()>& condition, Duration limit) {
  const Time start = rig().now();
  while (!condition() && rig().now() - start < limit) cycle(cycle_);
  EXPECT_TRUE(condition()) << "still waiting after " << to_seconds(limit) << " s";
  return rig().now() - start;
}

void EthercatBench::put(std::uint16_t index, std::int64_t value) {
  if (index == 0x607A) target_ = static_cast<double>(value);
  sent_[index] = value;
  if (std::ranges::none_of(outputs_, [=](const Entry& entry) { return index_of(entry.address) == index; }))
    write(at(index), value);
}

std::int64_t EthercatBench::get(std::uint16_t index) {
  const bool mapped =
      std::ranges::any_of(inputs_, [=](const Entry& entry) { return index_of(entry.address) == index; });
  return mapped ? received_[index] : read(at(index));
}

void EthercatBench::control(std::int64_t controlword) {
  put(0x6040, controlword);
  cycle(2 * cycle_);
}

void EthercatBench::enable(std::int64_t mode) {
  if (al_status() != kOp) to_op();
  put(0x6060, mode);
  control(0x0006);
  put(0x607A, get(0x6064));
  control(0x000F);
  EXPECT_EQ(status() & 0x6F, 0x27);
}

void EthercatBench::stream(double speed, Duration duration) {
  for (; duration > Duration{}; duration -= cycle_) {
    const double next = target_ + speed * to_seconds(cycle_);
    put(0x607A, wrap_to(Type::kI32, static_cast<std::uint64_t>(std::llround(next))));
    target_ = next;
    cycle(cycle_);
  }
}

}  // namespace drivetwin::test
