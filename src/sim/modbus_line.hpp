#pragma once

#include <vector>

#include "bus/modbus/port.hpp"
#include "sim/served.hpp"

namespace drivetwin::sim {

class Twin;

/// The drives on one RS-485 line, which TCP reaches as through a gateway.
class ModbusLine {
 public:
  struct Answer {
    Bytes frame;  ///< Empty for silence. It lasts until the next request.
    Duration delay{};
    Served served{};
  };

  /// The first twin to join reports what concerns the whole line.
  void join(Twin& twin, FindingSink& findings) { members_.push_back({&twin, &findings}); }

  /// Brings the drives that it is for up to `now`. `baud` is the master's, or 0 where there is none.
  Answer serve(const modbus::Message& request, std::uint32_t baud, Time now);
  void report(const Finding& finding) const;
  /// That of the first drive.
  modbus::Format format() const;

  /// Hands bytes to the drives whose own program speaks on the line. Says whether there is one.
  bool pass_to_programs(Bytes bytes, const Twin* sender = nullptr) const;
  /// Such a program has sent these. Returns what another drive answers.
  Bytes carry(const Twin& sender, Bytes bytes);

 private:
  struct Member {
    Twin* twin;
    FindingSink* findings;
  };

  /// Without `now` the drives stay at their own time.
  Answer pass_round(const modbus::Message& request, std::uint32_t baud, std::optional<Time> now, const Twin* sender);
  void explain_silence(std::uint8_t station) const;
  static bool hears(const Member& member, const modbus::Message& request, std::uint32_t baud);

  std::vector<Member> members_;
  std::array<std::uint8_t, modbus::kLongestPdu> pdu_{};
  modbus::FrameBuffer frame_{};
};

}  // namespace drivetwin::sim
