#include "drives/ct_unidrive/trips.hpp"

#include <utility>

#include "drives/findings.hpp"

namespace drivetwin::ct {
namespace {

constexpr std::array<std::uint8_t, kDriveTrips.size() - 1> kTripNumbers{1, 2, 3, 6, 7, 19, 20, 22, 24, 30, 31, 35};
constexpr std::size_t kFirstSlotTripNumber = 200;
constexpr std::size_t kTripsPerSlot = 5;
constexpr std::size_t kEncoderRow = kDriveTrips.size() + 3 * kTripsPerSlot;
constexpr std::int64_t kEncoderTripNumber = 190;
/// The first of the numbers that 10.38 leaves to the user.
constexpr std::uint8_t kFirstUserTrip = 40;

}  // namespace

void Trips::raise(const Trip& trip, bool is_told) {
  if (any() && (!is(TripKind::kUnderVoltage) || trip.kind == TripKind::kUnderVoltage)) return;
  standing_ = trip;
  context_.dictionary.set(kModuleError, trip.kind == TripKind::kUser ? 0 : trip.detail);
  // Switching the mains off is not worth an entry, unless the drive was running.
  if (trip.kind == TripKind::kUnderVoltage && !context_.inverter.powered()) return;
  if (trip.kind == TripKind::kUser) {
    log(trip.detail);
  } else if (trip.kind == TripKind::kEncoder) {
    log(kEncoderTripNumber);
  } else {
    log(static_cast<std::int64_t>(row() < kTripNumbers.size() ? kTripNumbers[row()]
                                                              : kFirstSlotTripNumber + row() - kDriveTrips.size()));
  }
  if (!is_told) context_.findings.report(finding::kAlarmFault, row(), Reaction::kPowerOff, 0, recovery());
}

void Trips::reset(const std::optional<Trip>& cause) {
  if (!any()) return;
  if (is(TripKind::kUnderVoltage)) return context_.findings.report(finding::kInverterNoMains);
  if (recovery() == Recovery::kPowerCycle)
    return context_.findings.report(finding::kFaultNeedsPowerCycle, row(), recovery());
  if (cause && is(cause->kind) && cause->detail == standing_->detail) {
    return context_.findings.report(finding::kFaultResetFailed, row(), recovery());
  }
  standing_.reset();
  context_.dictionary.set(kModuleError, kNoModuleError);
  if (cause) raise(*cause);
}

void Trips::end_undervoltage() {
  if (is(TripKind::kUnderVoltage)) standing_.reset();
}

void Trips::clear_log() {
  for (Address entry = kNewestTrip; entry <= kOldestTrip; ++entry) log(0);
}

void Trips::log(std::int64_t number) {
  for (Address entry = kNewestTrip; entry <= kOldestTrip; ++entry) {
    const Parameter& cell = *context_.dictionary.find(entry);
    number = std::exchange(context_.dictionary.held(cell), number);
    sets_.save(cell);
  }
}

std::size_t Trips::row() const {
  const auto kind = static_cast<std::size_t>(standing_->kind);
  if (is(TripKind::kEncoder)) return kEncoderRow;
  const auto slot = static_cast<std::size_t>(standing_->slot != 0 ? standing_->slot : context_.slot());
  return kind < kDriveTrips.size() ? kind : kind + kTripsPerSlot * (slot - 1);
}

Trip Trips::of_row(std::size_t row) {
  if (row == kEncoderRow) return {TripKind::kEncoder};
  if (row < kDriveTrips.size()) {
    const auto kind = static_cast<TripKind>(row);
    return {kind, kind == TripKind::kUser ? kFirstUserTrip : std::uint8_t{}};
  }
  const std::size_t place = row - kDriveTrips.size();
  return {static_cast<TripKind>(kDriveTrips.size() + place % kTripsPerSlot), 0,
          static_cast<std::uint8_t>(place / kTripsPerSlot + 1)};
}

Recovery Trips::recovery() const {
  const bool internal = is(TripKind::kSlotError) && standing_->detail >= kInternalWatchdog;
  return internal || is(TripKind::kSlotHardware) || is(TripKind::kSlotEmpty) ? Recovery::kPowerCycle : recovery_;
}

}  // namespace drivetwin::ct
