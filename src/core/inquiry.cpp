#include "core/inquiry.hpp"

#include <algorithm>
#include <cmath>

namespace drivetwin {

void Inquiry::note(Stage stage, Effect effect, const Finding& cause, Address parameter) {
  const std::array slots{&rest_, &cut_, &strain_, &stop_};
  std::optional<Obstacle>& slot = *slots[static_cast<std::size_t>(std::min(effect, Effect::kAwaits))];
  if (!slot) {
    slot = Obstacle{stage, effect, cause, parameter};
    return;
  }
  const bool is_alike = effect == Effect::kBlocks && cause.id == slot->cause.id && parameter != slot->parameter &&
                        cause.values == Finding(cause.id, parameter).values;
  auto* place = std::ranges::find_if(likewise_, [&](Address other) { return other == 0 || other == parameter; });
  if (is_alike && place != likewise_.end()) *place = parameter;
}

void Inquiry::overrule_strain(Stage stage, const Finding& cause) {
  strain_ = Obstacle{stage, Effect::kStrains, cause.as(strain_ ? strain_->cause.weight : Weight::kFull)};
}

void Inquiry::blame_process_data() {
  if (stop_ && stop_->effect == Effect::kBlocks) stop_->cause = stop_->cause.through(Via::kMapped);
}

Address Inquiry::locate(Address parameter) const {
  return parameter >= at(0x6000) && parameter < at(0x6800) ? parameter + shift_ : parameter;
}

const Parameter* Inquiry::find(Address parameter) const {
  const Parameter* row = dictionary_.find(locate(parameter));
  return row != nullptr && is_number(row->type) ? row : nullptr;
}

std::int64_t Inquiry::value_of(Address parameter) const {
  const Parameter* row = find(parameter);
  return row != nullptr ? dictionary_.read(*row) : 0;
}

Address Inquiry::least_usual(std::span<const Address> parameters, double factor) const {
  // Half a unit stands in for 0, so that a value that was switched off counts as far from any but a small one.
  const auto size = [](std::int64_t value) { return std::max(std::abs(static_cast<double>(value)), 0.5); };
  Address furthest = 0;
  for (const Address parameter : parameters) {
    const Parameter* row = find(parameter);
    if (row == nullptr || dictionary_.has_default(*row)) continue;
    const double ratio = size(dictionary_.read(*row)) / size(dictionary_.shown_default(*row));
    if (const double change = std::max(ratio, 1 / ratio); change >= factor) {
      factor = change;
      furthest = parameter;
    }
  }
  return furthest;
}

}  // namespace drivetwin
