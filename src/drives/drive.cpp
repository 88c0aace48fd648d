#include "drives/drive.hpp"

#include "profile/cia402/profile.hpp"
#include "profile/cia402/sources.hpp"

namespace drivetwin {

void Drive::trace(Inquiry& inquiry, std::size_t axis) const {
  if (const cia402::Profile* profile = status_of(axis).profile)
    profile->trace(inquiry, cia402::Sources(profile->context()));
}

}  // namespace drivetwin
