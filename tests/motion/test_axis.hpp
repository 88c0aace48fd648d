#pragma once

#include "motion/axis.hpp"
#include "sim/plant.hpp"

namespace drivetwin::test {

/// Round numbers: 1 Nm/A, 30 ohm, and 1e-4 kgm2 with the load. No friction.
inline sim::PlantConfig plain_plant() {
  return {.motor = {.rated_torque_nm = 1,
                    .rated_current_a = 1,
                    .inertia_kgm2 = 5e-5,
                    .phase_resistance_ohm = 10,
                    .phase_inductance_h = 0.01,
                    .commutation = {},
                    .counts_per_rev = 65536},
          .mechanics = {.load_inertia_kgm2 = 5e-5},
          .terminals = {},
          .dc_link_v = 560};
}

/// A well-damped cascade for that plant, with twice the rated current for one second.
inline motion::Axis::Config plain_tuning() {
  return {.tuning = {.position_gain_per_s = 50,
                     .dead_band_rev = 2.0 / 65536,
                     .max_correction_rps = 50,
                     .max_speed_rps = 1000,
                     .speed_gain_a_per_rps = 0.5,
                     .speed_reset_time_s = 0.004,
                     .current_gain_v_per_a = 120,
                     .current_reset_time_s = 0.001,
                     .voltage_per_dc_volt = 1},
          .overload = {.rated_a = 1, .max_a = 2, .time_s = 1},
          .commutation = {}};
}

/// An axis on a simulated machine, with no drive around it.
struct TestAxis {
  explicit TestAxis(const sim::PlantConfig& world = plain_plant(), const motion::Axis::Config& tuning = plain_tuning())
      : plant(world) {
    axis.configure(tuning);
  }

  void run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) axis.tick();
  }

  sim::Plant plant;
  motion::Axis axis{plant};
};

}  // namespace drivetwin::test
