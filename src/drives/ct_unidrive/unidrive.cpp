#include "drives/ct_unidrive/unidrive.hpp"

#include <utility>

#include "core/findings.hpp"
#include "drives/ct_unidrive/findings.hpp"
#include "drives/ct_unidrive/sources.hpp"
#include "drives/ct_unidrive/words.hpp"

namespace drivetwin::ct {
namespace {

/// A drive at rest still cools and may warm up, so it looks at its sensors this often.
constexpr Duration kIdlePeriod = std::chrono::milliseconds(250);
constexpr std::int64_t kResetByUser = 100;
constexpr std::int64_t kClearTripLog = 255;

}  // namespace

Unidrive::Unidrive(const Environment& environment, const Parts& parts)
    : environment_(environment),
      alarms_(parts.alarms),
      dictionary_(parts.parameters, parts.working, {}),
      sets_(dictionary_, environment.memory, parts.saved, parts.image),
      inverter_(environment.hardware, environment.findings),
      context_{parts.variant, dictionary_, environment.findings, environment.supervision, inverter_},
      storage_(context_, sets_, environment_),
      trips_(context_, sets_),
      sequencer_(context_, trips_),
      reference_(context_),
      run_(context_),
      monitors_(context_, trips_, reference_, run_),
      pid_(dictionary_),
      menus_(context_, trips_),
      profile_(context_, trips_, monitors_),
      module_(context_, *environment.profibus_line, *this, trips_, storage_, menus_, profile_) {
  dictionary_.set_bus(Bus::kProfibus);
  dictionary_.add_hooks(*this);
}

std::optional<Rejection> Unidrive::power_up(Time now) {
  context_.now = now;
  next_tick_ = motion::tick_after(now);
  const bool damaged = environment_.memory.state() == NonVolatileMemory::State::kDamaged;
  const Storage::Start start = storage_.power_up();
  context_.running = true;
  if (start.rejection) return start.rejection;
  reset_input_ = context_.input(kResetInput);
  configure();
  if (damaged) trips_.raise({TripKind::kMemory});
  if (start.module_moved) trips_.raise({TripKind::kSlotDifferent});
  module_.power_up();
  supervise();
  return std::nullopt;
}

void Unidrive::configure() {
  const auto value = [&](Address address) { return static_cast<double>(dictionary_.cell(address)); };
  inverter_.configure(
      {!context_.open_loop(), {value(kRatedVoltage), value(kRatedFrequency) / 10}, value(kRatedCurrent) / 100});
  const bool suits = inverter_.motor().is_induction() != (context_.mode == Mode::kServo);
  if (std::exchange(motor_suits_, suits) && !suits) context_.findings.report(finding::kCtWrongMotor, context_.mode);
}

void Unidrive::advance(Time now) {
  for (; next_tick_ <= now; next_tick_ += motion::kTick) {
    context_.now = next_tick_;
    tick();
  }
  context_.now = now;
  module_.advance();
  if (sequencer_.watchdog_expired()) trips_.raise({TripKind::kKeypadWatchdog});
  if (sets_.writing_behind() && sets_.write_behind()) {
    context_.findings.report(finding::kStoreFailed);
    trips_.raise({TripKind::kMemory});
  }
}

void Unidrive::tick() {
  if (!std::exchange(reset_input_, context_.input(kResetInput)) && reset_input_) {
    reset();
    module_.restart_if_requested();
  }
  Sequencer::Request request = sequencer_.tick(profile_.jogging());
  request.enabled = request.enabled && motor_suits_;
  reference_.tick(request);
  inverter_.tick(run_.tick(request, reference_, profile_.stops_fastest()));
  monitors_.tick();
  pid_.tick();
  supervise();
}

void Unidrive::supervise() {
  const std::optional<Trip> cause = cause_to_trip();
  if (!cause || cause->kind != TripKind::kUnderVoltage) trips_.end_undervoltage();
  if (cause) trips_.raise(*cause);
  profile_.evaluate();
}

std::optional<Trip> Unidrive::cause_to_trip() const {
  if (context_.now < dip_until_) return Trip{TripKind::kUnderVoltage};
  if (sequencer_.trip_bit()) return Trip{TripKind::kControlWordBit, kTripBitSet};
  const std::optional<Trip> cause = monitors_.cause_to_trip();
  return cause ? cause : module_.cause_to_trip();
}

Time Unidrive::deadline() const {
  const bool busy = !inverter_.settled() || monitors_.busy() || pid_.busy() || sets_.writing_behind();
  return std::min({busy ? next_tick_ : next_tick_ + kIdlePeriod, module_.deadline(), sequencer_.deadline()});
}

void Unidrive::commit() {
  module_.restart_if_requested();
  supervise();
}

void Unidrive::reset() {
  if (storage_.carry_out_function()) module_.request_restart();
  configure();
  trips_.reset(cause_to_trip());
}

void Unidrive::on_written(const Parameter& row, std::int64_t held, std::int64_t previous) {
  if (!context_.running) return;
  if (row.is_inert && held != previous) context_.findings.report(finding::kOnlyStored, row.address);
  if (index_of(row.address) == index_of(kRatedCurrent)) configure();
  if (row.address == kControlWord && sequencer_.on_control_word(previous)) reset();
  if (row.address != kUserTrip || held == 0) return;
  dictionary_.set(kUserTrip, 0);
  if (held == kResetByUser) {
    reset();
  } else if (held == kClearTripLog) {
    trips_.clear_log();
  } else {
    trips_.raise({TripKind::kUser, static_cast<std::uint8_t>(held)});
  }
}

Drive::Status Unidrive::status() const {
  const WordPattern& native =
      trips_.any() ? kNativeStates.back() : kNativeStates[static_cast<std::size_t>(run_.phase())];
  const bool ppo = profile_.active();
  return {.state = ppo ? name_of(profile_.state()) : native.name,
          .enabled = inverter_.powered(),
          .position_rev = inverter_.position_rev(),
          .fault = trips_.any() ? &alarms_[trips_.row()] : nullptr,
          .vocabulary = ppo ? 1U : 0U,
          .mode = static_cast<std::int8_t>(context_.mode),
          .controlword = ppo ? profile_.controlword() : static_cast<std::uint16_t>(dictionary_.cell(kControlWord)),
          .statusword = ppo ? profile_.statusword()
                            : static_cast<std::uint16_t>(dictionary_.read(*dictionary_.find(kStatusWord))),
          .speed_demand_rps = inverter_.readings().ramp_rps};
}

void Unidrive::trace(Inquiry& inquiry, std::size_t /*axis*/) const {
  if (!motor_suits_) inquiry.note(Stage::kMode, Effect::kStands, Finding(finding::kCtWrongMotor, context_.mode));
  if (module_.cyclic_data().is_sent_something()) inquiry.prepares();
  if (profile_.active()) {
    profile_.trace(inquiry);
    if (!inquiry.demand() && !profile_.jogging()) return;
  } else if (reference_.is_given()) {
    inquiry.prepares();
  }
  const Sequencer::Request& request = sequencer_.request();
  if (!profile_.active() || profile_.state() == profidrive::State::kOperation)
    sequencer_.trace(inquiry, module_.cyclic_data().high_half());
  if (!request.enabled || request.direction == 0) return;
  reference_.trace(inquiry, request);
  if (dictionary_.cell(kRampHold) != 0 && dictionary_.cell(kRampEnable) != 0 &&
      context_.speed() != static_cast<double>(reference_.pre_ramp()))
    inquiry.note(Stage::kRamp, Effect::kBars, Finding(finding::kCtRampHeld), kRampHold);
  inverter_.trace(inquiry, Sources(context_, request.jog), reference_.origin(request));
}

void Unidrive::inject(const Alarm& alarm) {
  // UU ends with its cause, so that has to last a while.
  constexpr std::chrono::seconds kInjectedDip{1};
  const Trip trip = Trips::of_row(static_cast<std::size_t>(&alarm - alarms_.data()));
  if (trip.kind == TripKind::kUnderVoltage) dip_until_ = context_.now + kInjectedDip;
  trips_.raise(trip);
  supervise();
}

}  // namespace drivetwin::ct
