"""How fast simulated time passes when no link holds it back."""

import json
import subprocess
import time
from collections.abc import Iterator

from figures import BUILD, Figure, measured_by
from footprint import TURNING, command, cpu_time_s
from watchers import WATCHED, running


def in_program(watched: bool) -> float:
    """Axis-seconds for each CPU-second of the rig's thread, with 32 turning drives on the manual clock."""
    with running("festo-cmmp", watched, count=32, clock="manual") as rig:
        command(rig, TURNING)
        time.sleep(0.5)
        before_s = cpu_time_s(rig, all_threads=False)
        for _ in range(20):
            rig.advance(10)
        return 32 * 200 / (cpu_time_s(rig, all_threads=False) - before_s)


def speed() -> Iterator[Figure]:
    output = subprocess.check_output([BUILD / "drivetwin_bench", "--benchmark_format=json"])
    results = {result["name"].split("/min_time")[0]: result for result in json.loads(output)["benchmarks"]}
    rates = {axes: results[f"moving_axes/{axes}"]["axis_s_per_cpu_s"] for axes in (1, 32, 320)}
    unit = "axis-s/CPU-s"
    yield Figure("Simulation, 1 moving axis", rates[1], unit, 1, "real time", "≥ 1000")
    yield Figure("Simulation, 32 moving axes", rates[32], unit, rates[1], "1 axis", "≥ 1000")
    yield Figure("Simulation, 320 moving axes", rates[320], unit, rates[32], "32 axes", "≥ 1000, flat")
    yield Figure(f"The program, 32 axes {WATCHED}", in_program(True), unit, in_program(False), "without", "ratio > 0.9")
    explaining_us = results["inquiry"]["cpu_time"] * results["inquiry"]["per_axis_s"]
    yield Figure("Explaining a second of motion", explaining_us, "µs", 1e6 / rates[1], "simulating it", "ratio < 0.05")
    yield Figure("PLC scan of 1000 instructions", results["plc_scan"]["cpu_time"], "µs", 1000, "its period")


def soak() -> Iterator[Figure]:
    """The program fails if the heap grows, a heartbeat is missed, or the position drifts."""
    results = measured_by(BUILD / "drivetwin_soak")
    before_kb = results["heap_bytes"] / 1000
    after_kb = before_kb + results["heap_growth_bytes"] / 1000
    title = f"Heap after 24 simulated hours and {results['position_roll_overs']:.0f} roll-overs of the position"
    yield Figure(title, after_kb, "kB", before_kb, "after one move", "flat")
