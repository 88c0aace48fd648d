#include "drives/invt_gd350/gd350.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/invt_gd350/findings.hpp"
#include "drives/invt_gd350/sources.hpp"
#include "drives/invt_gd350/words.hpp"

namespace drivetwin::invt {
namespace {

/// A drive at rest still cools and times its slots, so it looks at its sensors this often.
constexpr Duration kIdlePeriod = std::chrono::milliseconds(250);
constexpr double kVoltsPerHertzMode = 2;

}  // namespace

Gd350::Gd350(const Environment& environment)
    : environment_(environment),
      dictionary_(kParameters, working_, texts_),
      sets_(dictionary_, environment.memory, saved_, image_),
      inverter_(environment.hardware, environment.findings),
      context_{dictionary_, sets_, environment.findings, inverter_},
      faults_(context_),
      codes_(context_, faults_),
      setpoints_(context_, codes_),
      references_(context_, setpoints_),
      control_(context_, faults_, setpoints_, references_),
      protection_(context_, control_),
      readings_(context_, faults_, codes_, setpoints_, references_, control_, protection_),
      card_(fit_card()),
      bus_timeout_(dictionary_.cell(timeout_code())),
      silence_(environment.supervision) {}

Card& Gd350::fit_card() {
  Backplane& backplane = *this;
  if (environment_.modbus_wire != nullptr) {
    dictionary_.set_bus(Bus::kModbus);
    return modbus_.emplace(context_, backplane);
  }
  if (environment_.profibus_line == nullptr) return can_.emplace(context_, environment_, backplane);
  dictionary_.set_bus(Bus::kProfibus);
  return dp_.emplace(context_, environment_.supervision, backplane);
}

std::optional<Rejection> Gd350::power_up(Time now) {
  context_.now = now;
  next_tick_ = motion::tick_after(now);
  const bool damaged = environment_.memory.state() == NonVolatileMemory::State::kDamaged;
  const std::optional<Rejection> rejection = codes_.power_up(environment_);
  protection_.power_up();
  reset_input_ = control_.is_on(Control::kResetFault);
  faults_.raise(damaged ? std::uint32_t{kEepromFault} : protection_.cause());
  card_.start();
  if (!protection_.has_card()) card_.stop();
  return rejection;
}

void Gd350::advance(Time now) {
  for (; next_tick_ <= now; next_tick_ += motion::kTick) {
    context_.now = next_tick_;
    tick();
  }
  context_.now = now;
  watch_bus();
  if (sets_.writing_behind() && sets_.write_behind()) {
    context_.findings.report(finding::kStoreFailed);
    faults_.raise(kEepromFault);
  }
  if (!protection_.has_card()) card_.stop();
  card_.advance();
}

void Gd350::tick() {
  if (!std::exchange(reset_input_, control_.is_on(Control::kResetFault)) && reset_input_)
    faults_.reset(protection_.cause());
  references_.tick(control_.running());
  const motion::Inverter::Command command = control_.tick();
  if (command.action != motion::Inverter::Action::kOff) {
    inverter_.configure({context_.value(kControlMode) != kVoltsPerHertzMode,
                         {context_.rating(kRatedVoltage), context_.rating(kRatedFrequency) / 100},
                         context_.rating(kRatedCurrent) / 10});
  }
  inverter_.tick(command);
  protection_.tick();
  readings_.tick();
  faults_.raise(protection_.cause());
}

void Gd350::watch_bus() {
  if (bus_timeout_ == 0 || !silence_.expired(context_.now, bus_timeout())) return;
  silence_.stop();
  const bool trips = !modbus_ || dictionary_.cell(kModbusTimeoutReaction) == 0;
  context_.findings.add(
      Finding(finding::kInvtBusTimeout, bus_timeout(), timeout_code()).as(trips ? Weight::kFull : Weight::kUnpunished));
  if (!modbus_) return faults_.raise(dp_ ? kDpTimedOut : kCanTimedOut);
  // P14.05: a fault, nothing, or a stop.
  constexpr std::uint16_t kRampStop = 5;
  const std::int64_t reaction = dictionary_.cell(kModbusTimeoutReaction);
  if (reaction == 0) faults_.raise(kModbusTimedOut);
  if (reaction > 1) control_.receive(kRampStop);
}

Time Gd350::deadline() const {
  const bool busy = !inverter_.settled() || sets_.writing_behind();
  return std::min({busy ? next_tick_ : next_tick_ + kIdlePeriod, card_.deadline(),
                   bus_timeout_ != 0 ? silence_.deadline(bus_timeout()) : kNever});
}

void Gd350::receive_control_word(std::uint16_t word) {
  silence_.feed(context_.now);
  if (control_.receive(word)) faults_.reset(protection_.cause());
}

void Gd350::receive_word(std::uint32_t word, std::uint16_t bits) {
  silence_.feed(context_.now);
  setpoints_.receive(word, bits);
}

/// Only process data starts the timeout, but any frame keeps it from running out.
void Gd350::on_traffic() {
  if (silence_.running()) silence_.feed(context_.now);
}

Drive::Status Gd350::status() const {
  return {.state = kStateNames[static_cast<std::size_t>(control_.state())],
          .enabled = inverter_.powered(),
          .position_rev = inverter_.position_rev(),
          .fault = faults_.alarm(),
          .mode = static_cast<std::int8_t>(dictionary_.cell(kControlMode)),
          .controlword = control_.word(),
          .statusword = readings_.status_word(),
          .speed_demand_rps = inverter_.readings().ramp_rps};
}

void Gd350::trace(Inquiry& inquiry, std::size_t /*axis*/) const {
  if (!protection_.has_card() && !context_.on_modbus()) {
    inquiry.prepares();
    inquiry.note(Stage::kLink, Effect::kRests, Finding(finding::kInvtNoCard));
  }
  const Address setpoint = control_.trace(inquiry);
  if (setpoint != 0) inverter_.trace(inquiry, Sources(context_, references_, control_.jogging()), setpoint);
}

void Gd350::inject(const Alarm& alarm) {
  faults_.raise(static_cast<std::uint32_t>(&alarm - kFaults.data() + 1));
  commit();
}

}  // namespace drivetwin::invt
