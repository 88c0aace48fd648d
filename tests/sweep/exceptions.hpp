#pragma once

#include <array>

namespace drivetwin::test::sweep {

/// Runs that have a finding, though none that names what was changed. They count against the rate all the same.
struct Exception {
  const char* runs;  ///< A regular expression for "Move: mistake".
  const char* reason;
};

// clang-format off
inline constexpr auto kExceptions = std::to_array<Exception>({
    {"(Festo|Gsd|Isd|Eds|Esi).*: bit 0 high",
     "The drive sees no Shutdown, and says to send that. It cannot tell a stuck bit from a step that was left out."},
    {"Festo.*Homing: bit [0-3] low",
     "The start of homing trips the drive at once, and the finding says that it was not in Operation enabled."},
    {"(Festo|Eds).*(Pp|Homing|Csp): 0x6060 = [18]",
     "The other mode takes the same target. The findings say what it made of it."},
    {"Eds.*(Pt|Cst): 0x6071 = -32768",
     "The axis sets off the other way and meets a limit switch, which is what the finding says."},
    {"(Gsd|Isd).*: Pn003 = 1|(Unidrive|Commander).*: 15.33 = 1",
     "It restores other parameters and clears itself, so the findings name those."},
    {"(Gsd|Isd)OnModbusPulses: Pn416 = 1",
     "That is the default of the denominator. The gear then asks too much, and the finding names its numerator."},
    {"Sigma.*: Pn408 = 4369",
     "Its notch filter makes the current swing until the encoder overheats, and the finding names only that alarm."},
});
// clang-format on

}  // namespace drivetwin::test::sweep
