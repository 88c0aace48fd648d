#pragma once

#include "drives/drive.hpp"
#include "profile/cia402/profile.hpp"
#include "profile/cia402/sources.hpp"

namespace drivetwin {

/// The status of a drive that runs CiA 402, with the statusword that its dictionary gives.
inline Drive::Status servo_status(const cia402::Profile& profile, const Alarm* fault) {
  const cia402::Context& context = profile.context();
  return {
      .state = cia402::name_of(profile.state()),
      .enabled = profile.state() == cia402::State::kOperationEnabled,
      .position_rev = profile.position_rev(),
      .fault = fault,
      .mode = profile.mode_number(),
      .controlword = context.controlword.bits,
      .statusword = static_cast<std::uint16_t>(context.dictionary.read(*context.dictionary.find(cia402::kStatusword))),
      .position_demand_rev = profile.position_rev() + context.axis.following_error_rev(),
      .speed_demand_rps = context.axis.speed_demand_rps(),
      .profile = &profile,
      .trace_profile = [](const cia402::Profile& own, Inquiry& inquiry) {
        own.trace(inquiry, cia402::Sources(own.context()));
      }};
}

}  // namespace drivetwin
