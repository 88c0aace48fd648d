// A new drive: its table, its behaviour and its model.

#include "turntable.hpp"

#include <cmath>

#include "core/table.hpp"
#include "drives/findings.hpp"
#include "drives/servo_status.hpp"
#include "profile/cia402/objects.hpp"
#include "profile/cia402/words.hpp"

namespace turntable {
namespace {

using namespace drivetwin;
using namespace drivetwin::cia402;
using namespace drivetwin::table;

constexpr double kCountsPerRev = 3600;
constexpr int kStations = 8;
constexpr int kCountsPerStation = static_cast<int>(kCountsPerRev) / kStations;
constexpr int kTopSpeedRpm = 300;
constexpr Address kStation = at(0x2000);

// clang-format off
constexpr auto kParameters = join(std::array{
    ro(at(0x1000), "device_type", kU32, 0x0002'0192),
    live(at(0x1001), "error_register", kU8),
    rw(at(0x1014), "cob_id_emcy", kU32, 0x80).plus_node_id(),
    rw(at(0x1017), "producer_heartbeat_time", kU16, 0).in({"ms"}),
    record(0x1018, "identity"),
    ro(at(0x1018, 1), "vendor_id", kU32, 0),
    live(kStation, "station", kU8),
    rw(kControlword, "controlword", kU16, 0).transient(),
    live(kStatusword, "statusword", kU16),
    rw(kModesOfOperation, "modes_of_operation", kI8, kProfilePosition),
    live(kModesOfOperationDisplay, "modes_of_operation_display", kI8),
    live(kPositionActual, "position_actual_value", kI32).in({"0.1 deg"}),
    rw(kFollowingErrorWindow, "following_error_window", kU32, 300).in({"0.1 deg"}),
    rw(kPositionWindow, "position_window", kU32, 2).in({"0.1 deg"}),
    rw(kTargetPosition, "target_position", kI32, 0).in({"0.1 deg"}).transient(),
    ro(kMaxMotorSpeed, "max_motor_speed", kU32, kTopSpeedRpm).in({"rpm"}),
    rw(kProfileVelocityValue, "profile_velocity", kU32, 120).range(1, kTopSpeedRpm).in({"rpm"}),
    rw(kProfileAcceleration, "profile_acceleration", kU32, 1000).in({"rpm/s"}),
    rw(kProfileDeceleration, "profile_deceleration", kU32, 1000).in({"rpm/s"}),
    rw(kQuickStopDeceleration, "quick_stop_deceleration", kU32, 5000).in({"rpm/s"}),
    live(kSupportedModes, "supported_drive_modes", kU32),
});
// clang-format on
static_assert(is_sound(kParameters));

constexpr std::array kAlarms{Alarm{"E1", 0x8611, Reaction::kRampStop, "Table blocked", "Clear the table."}};
constexpr finding::Kind<finding::Whole> kBetweenStations{"turntable.between-stations", finding::kWarning,
                                                         "The target {0} lies between two stations.",
                                                         "Send a multiple of 450."};
constexpr auto kFindings = finding::wordings(kBetweenStations);
constexpr std::array kVocabularies{vocabulary_with(kStatusFields)};
constexpr std::array<std::int16_t, 3> kBitrates{250, 500, 1000};

constexpr HeldUnits kUnits{1 / kCountsPerRev, motion::rpm_to_rps(1), motion::rpm_to_rps(1)};
constexpr cia402::Policy kProfile{.modes = mode_bit(kProfilePosition), .has_software_limits = false};
constexpr motion::Nameplate kMotor{.rated_torque_nm = 2,
                                   .rated_current_a = 2,
                                   .inertia_kgm2 = 1e-3,
                                   .phase_resistance_ohm = 2,
                                   .phase_inductance_h = 0.005,
                                   .commutation = {.pole_pairs = 5},
                                   .counts_per_rev = 1 << 20};
constexpr motion::Axis::Config kLoops{.tuning = {.position_gain_per_s = 50,
                                                 .max_correction_rps = motion::kUnlimited,
                                                 .max_speed_rps = motion::rpm_to_rps(kTopSpeedRpm),
                                                 .speed_gain_a_per_rps = 6,
                                                 .speed_reset_time_s = 0.01,
                                                 .current_gain_v_per_a = 40,
                                                 .current_reset_time_s = 0.0025,
                                                 .voltage_per_dc_volt = 1},
                                      .overload = {2, 6, 3},
                                      .commutation = kMotor.commutation,
                                      .switching_hz = 8000};

/// Joins a CANopen node and the CiA 402 profile over one dictionary.
class Turntable final : public Drive, can::Device, canopen::Application, Host, cia301::EmergencySink, ParameterHooks {
 public:
  explicit Turntable(const Environment& environment)
      : environment_(environment),
        node_({dictionary_, environment.can_port, environment.findings, environment.supervision, *this, {}},
              sdo_buffer_),
        axis_(environment.hardware),
        profile_({dictionary_, axis_, environment.findings, environment.supervision, *this, kUnits, kProfile}) {
    dictionary_.set_node_id(environment.address);
    dictionary_.add_hooks(*this);
    axis_.configure(kLoops);
  }

  std::optional<Rejection> power_up(Time now) override {
    next_tick_ = motion::tick_after(now);
    advance(now);
    const auto rejection = sets_.power_up(environment_.commissioning, environment_.findings);
    on_reset_node();
    return rejection;
  }
  void advance(Time now) override {
    for (; next_tick_ <= now; next_tick_ += motion::kTick) {
      profile_.set_time(next_tick_);
      profile_.tick();
      if (profile_.operating() && profile_.following_error()) inject(kAlarms[0]);
    }
    profile_.set_time(now);
    node_.advance(now);
  }
  Time deadline() const override { return std::min(next_tick_, node_.deadline()); }
  Dictionary& dictionary() override { return dictionary_; }
  void commit() override { profile_.commit(); }
  void inject(const Alarm& alarm) override {
    if (fault_ != nullptr) return;
    fault_ = &alarm;
    environment_.findings.report(finding::kAlarmFault, &alarm - kAlarms.data(), alarm.mildest, alarm.error_code,
                                 Recovery::kBit7);
    errors_.add(alarm.error_code, cia301::kGenericError);
    profile_.evaluate();
  }
  Status status() const override { return servo_status(profile_, fault_); }
  std::int64_t output(std::size_t /*number*/) const override { return 0; }
  can::Device& can_device() override { return *this; }
  const canopen::Node* canopen_node() const override { return &node_; }

 private:
  // What is this drive's own: the stations.
  void on_read(const Parameter& row, std::int64_t& held) const override {
    if (row.address != kStation) return;
    const double rev = profile_.position_rev();
    held = std::lround((rev - std::floor(rev)) * kStations) % kStations;
  }

  void on_written(const Parameter& row, std::int64_t held, std::int64_t /*previous*/) override {
    if (row.address == kTargetPosition && held % kCountsPerStation != 0)
      environment_.findings.report(kBetweenStations, held);
  }

  // Towards the bus.
  void receive(const can::Frame& frame) override { node_.receive(frame); }
  std::optional<Duration> cycle_started_by(const can::Frame& /*frame*/) const override { return std::nullopt; }
  std::uint8_t node_id() const override { return dictionary_.node_id(); }
  void send_emergency(const cia301::Emergency& message) override { node_.send_emergency(message); }
  void on_writes_complete() override { commit(); }
  void on_sync() override { profile_.on_sync(); }
  void on_reset_node() override {
    sets_.reload();
    fault_ = nullptr;
    errors_.reset();
    profile_.reset();
    node_.boot();
  }
  void on_reset_communication() override {
    sets_.reload(0x1000, 0x1FFF);
    node_.boot();
  }

  // Towards the profile.
  Reaction fault_reaction() const override { return fault_ != nullptr ? fault_->mildest : Reaction::kNone; }
  void acknowledge_faults() override {
    fault_ = nullptr;
    errors_.clear();
  }
  std::optional<Inhibit> inhibit() const override { return std::nullopt; }

  // The node and the profile have refused what they had to, and this drive trips on none of it.
  void on_event(canopen::Event /*event*/) override {}
  void on_event(cia402::Event /*event*/) override {}

  Environment environment_;
  std::array<std::int64_t, kParameters.size()> values_{};
  std::array<std::int64_t, kParameters.size()> saved_{};
  std::array<Assignment, kParameters.size()> image_{};
  std::array<std::uint8_t, can::kMaxData> sdo_buffer_{};
  Dictionary dictionary_{kParameters, values_, {}};
  ParameterSets sets_{dictionary_, environment_.memory, saved_, image_};
  cia301::ErrorLog errors_{dictionary_, *this};
  canopen::Node node_;
  motion::Axis axis_;
  Profile profile_;
  const Alarm* fault_ = nullptr;
  Time next_tick_{};
};

}  // namespace

constinit const Model kModel{
    .name = "turntable",
    .vendor = "Example",
    .product = "Turntable",
    .parameters = kParameters,
    .alarms = kAlarms,
    .can_bitrates_kbit = kBitrates,
    .motor = kMotor,
    .dc_link_v = 325,
    .create = [](const Environment& environment) -> std::unique_ptr<Drive> {
      return std::make_unique<Turntable>(environment);
    },
    .turns_endlessly = true,
    .vocabularies = kVocabularies,
    .findings = kFindings,
};

}  // namespace turntable
