#pragma once

#include "support/described.hpp"

namespace drivetwin::test::described {

/// The EDS file of a drive that has all modes of CiA 402, with defaults that work. It counts 65536 to the revolution.
inline std::string standard_servo_eds() {
  std::string text = variable("1005", kU32, "0x80") + variable("1014", kU32, "$NODEID+0x80");
  for (int i = 0; i < 3; ++i)
    text += pdo(0x1400 + i, fmt::format("$NODEID+{:#x}", 0x200 + 0x100 * i), "255", {"0x60400010", "0x60600008"});
  text += variable("603F", kU16, "", "ro") + variable("6040", kU16) + variable("6041", kU16, "", "ro") +
          variable("6042", kI16) + array("6046", kU32, {"0", "3000"}) + array("6048", kU32, {"6000", "1"}) +
          array("6049", kU32, {"6000", "1"}) + variable("605A", kI16, "2") + variable("6060", kI8) +
          variable("6061", kI8, "", "ro") + variable("6064", kI32, "", "ro") + variable("6065", kU32, "65536") +
          variable("6067", kU32, "100") + variable("6068", kU16, "2") + variable("606C", kI32, "", "ro") +
          variable("606D", kU16, "10000") + variable("6071", kI16) + variable("6072", kU16, "3000") +
          variable("6073", kU16, "3000") + variable("607A", kI32) + variable("607C", kI32) +
          array("607D", kI32, {"-100000000", "100000000"}) + variable("607E", kU8) + variable("607F", kU32, "5500000") +
          variable("6080", kU32, "5000") + variable("6081", kU32, "655360") + variable("6083", kU32, "6553600") +
          variable("6084", kU32, "6553600") + variable("6085", kU32, "32768000") + variable("6087", kU32, "10000") +
          array("608F", kU32, {"65536", "1"}) + array("6091", kU32, {"1", "1"}) + variable("6098", kI8, "35") +
          array("6099", kU32, {"400000", "65536"}) + variable("609A", kU32, "6553600") + array("60C1", kI32, {"0"}) +
          "[60C2]\nObjectType=9\n" + variable("60C2sub0", kU8, "2", "ro") + variable("60C2sub1", kU8, "10") +
          variable("60C2sub2", kI8, "-3") + variable("60E0", kU16, "3000") + variable("60E1", kU16, "3000") +
          variable("60FF", kI32) + variable("6502", kU32, "0x3EF", "ro");
  return text;
}

}  // namespace drivetwin::test::described
