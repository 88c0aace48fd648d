#pragma once

#include "bus/ethercat/process_image.hpp"
#include "bus/ethercat/synchronisation.hpp"

namespace drivetwin::ethercat {

/// Runs the cycle in SAFE-OP and OP: outputs in, the application, inputs out.
class ProcessData {
 public:
  explicit ProcessData(Context& context)
      : context_(context), outputs_(context, kOutputs), inputs_(context, kInputs), synchronisation_(context) {}

  /// Takes the PDOs and the synchronisation, and opens the sync managers if they fit.
  Check start();
  void stop();
  /// Whether the sync managers still fit.
  Check check() const;
  /// While an error stands the master cannot write outputs, which it sees in the working counter.
  void admit_outputs(bool admitted);
  bool takes_outputs() const { return outputs_.size_bytes() > 0; }
  /// Whether outputs are flowing, as OP demands.
  bool has_outputs() const;
  /// Zero if the master has switched the watchdog off.
  Duration watchdog_time() const;

  /// Acts on the controller's events.
  Check serve(std::uint32_t events);
  /// Keeps the inputs fresh between cycles, unless SYNC0 is there to time them.
  void advance();

  /// Whether the write that is under way comes from a PDO.
  bool applying() const { return applying_; }
  Synchronisation& synchronisation() { return synchronisation_; }
  const Synchronisation& synchronisation() const { return synchronisation_; }

 private:
  Check on_outputs();
  /// Says whether there were any.
  bool apply_outputs();
  void run_cycle();

  Context& context_;
  ProcessImage outputs_;
  ProcessImage inputs_;
  Synchronisation synchronisation_;
  std::uint32_t cycle_ = 0;
  std::uint32_t frames_in_safe_state_ = 0;
  std::uint32_t frames_since_read_ = 0;
  Time published_{};
  bool received_ = false;
  bool fresh_ = false;
  bool applying_ = false;
};

}  // namespace drivetwin::ethercat
