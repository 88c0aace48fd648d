"""How soon the program answers a master on each bus, and what that costs it."""

import os
import statistics
import sys
import time
from collections.abc import Iterator
from typing import Any

import pysoem
from figures import BUILD, Figure, measured_by, resident_mb
from watchers import WATCHED, running

Results = dict[str, float]


def measure(master: str, model: str, drives: int, seconds: int, watched: bool = False, **options: Any) -> Results:
    """The rig's thread, the master and the echo share one core. With over 32 EtherCAT drives, the first has its own."""
    with running(model, watched, count=drives, **options) as rig:
        core = max(os.sched_getaffinity(0))
        os.sched_setaffinity(rig.process.pid, {core})
        if master == "ethercat" and drives > 32:
            core = min(os.sched_getaffinity(0))
        for drive in rig.drives if master == "ethercat" else ():
            rig.api("PUT", f"/drives/{drive.name}/mechanics", {"positive_limit_rev": False, "positive_stop_rev": False})
        link = rig.links[0].rsplit(":", 1)[1]
        command = ["taskset", "--cpu-list", core, BUILD / "drivetwin_master", master, link, drives, seconds]
        results = measured_by(*command, rig.process.pid)
        if results.get("real_time") == 0:
            print("The master has no real-time priority, which needs root.", file=sys.stderr)
        results["resident_mb"] = resident_mb(rig.process.pid)
        return results | {"alarms": sum(finding.id.startswith("alarm.") for finding in rig.findings())}


def beside_echo(title: str, results: Results, goal: str = "", baseline_is: str = "echo") -> Iterator[Figure]:
    yield Figure(f"{title}, median", results["twin_p50_us"], "µs", results["echo_p50_us"], baseline_is, goal)
    yield Figure(f"{title}, p99", results["twin_p99_us"], "µs", results["echo_p99_us"], baseline_is)


def cost_of_watching(title: str, watched: Results, plain: Results) -> Figure:
    """Each median is taken relative to its own echo, because the machine's speed varies."""
    ratios = [results["twin_p50_us"] / results["echo_p50_us"] for results in (watched, plain)]
    return Figure(f"{title}, median {WATCHED}", ratios[0], "echoes", ratios[1], "without", "ratio < 1.1")


def chain(drives: int, seconds: int, watched: bool = False) -> Results:
    return measure("ethercat", "vmmore-gsd300n", drives, seconds, watched, ethercat="veth:ecat0")


def ethercat() -> Iterator[Figure]:
    for drives, title, goal in ((1, "1 drive", "ratio ≤ 1.15"), (32, "32 drives", "ratio ≤ 1.3")):
        plain = chain(drives, 10)
        yield from beside_echo(f"EtherCAT LRW, {title}", plain, goal)
        yield cost_of_watching(f"EtherCAT LRW, {title}", chain(drives, 10, watched=True), plain)


def many_axes() -> Iterator[Figure]:
    plain, watched = chain(256, 60), chain(256, 60, watched=True)
    for title, results in (("256 EtherCAT axes at 3000 rpm for 60 s", plain), (f"The same {WATCHED}", watched)):
        yield Figure(f"{title}: frames lost", results["lost"], "", results["frames"], "sent", "0")
        yield Figure(f"{title}: alarms", results["alarms"], "", 256, "axes", "0")
        yield Figure(f"{title}: cycles later than 1 ms", results["twin_late"], "", results["echo_late"], "echo")
    shares = 100 * watched["share"], 100 * plain["share"]
    yield Figure(f"256 EtherCAT axes {WATCHED}", shares[0], "% of a core", shares[1], "without", "ratio < 1.1")

    one, few, many = (chain(drives, 5) for drives in (1, 32, 320))
    for title, key, unit, goal in (
        ("Time", "share", "µs/ms", "flat"),
        ("Memory", "resident_mb", "kB", "flat, < 100 kB"),
    ):
        of_many, of_few = 1000 * (many[key] - one[key]) / 319, 1000 * (few[key] - one[key]) / 31
        yield Figure(f"{title} for each further axis, of 320", of_many, unit, of_few, "of 32", goal)


def to_op_ms(drives: int) -> float:
    with running("vmmore-gsd300n", count=drives, ethercat="veth:ecat0") as rig:
        cores = os.sched_getaffinity(0)
        for pid in (rig.process.pid, 0):
            os.sched_setaffinity(pid, {max(cores)})
        master = pysoem.Master()
        master.open("ecat0")
        start = time.perf_counter()
        master.config_init()
        master.config_dc()
        for slave in master.slaves:
            slave.dc_sync(True, 1_000_000)
        master.config_map()
        master.send_processdata()
        master.receive_processdata(100_000)
        master.state = pysoem.OP_STATE
        master.write_state()
        if master.state_check(pysoem.OP_STATE, 1_000_000) != pysoem.OP_STATE:
            raise RuntimeError("the chain did not reach OP")
        taken_ms = (time.perf_counter() - start) * 1000
        master.close()
        os.sched_setaffinity(0, cores)
        return taken_ms


def start_up() -> Iterator[Figure]:
    many, one = (statistics.median(to_op_ms(drives) for _ in range(5)) for drives in (32, 1))
    yield Figure("pysoem brings 32 drives to OP", many, "ms", one, "1 drive", "< 200 ms")


def canopen() -> Iterator[Figure]:
    plain, watched = (measure("sdo", "festo-cmmp", 1, 5, watched) for watched in (False, True))
    yield from beside_echo("SDO over socketcand", plain, "ratio ≤ 1.3")
    yield cost_of_watching("SDO over socketcand", watched, plain)


def profibus() -> Iterator[Figure]:
    results = measure("profibus", "ct-unidrive-sp", 125, 5, address=1, profibus=f"pty:{BUILD}/bench-bus")
    yield from beside_echo("PROFIBUS Data_Exchange, 125 drives", results)


def profinet() -> Iterator[Figure]:
    results = measure("profinet", "yaskawa-sgdv", 64, 10, ip="192.168.0.2/24")
    yield Figure("PROFINET, 64 drives at 4 ms", 100 * results["share"], "% of a core", 100, "all of it", "< 25 %")
    yield from beside_echo("PROFINET send jitter", results, baseline_is="timer loop")


def modbus() -> Iterator[Figure]:
    jogging = {"Pn800": 1, "Pn833": 6000, "Pn834": 1}
    for kind, link in (("RTU", f"pty:{BUILD}/bench-bus"), ("TCP", "tcp:127.0.0.1:0")):
        results = measure(f"modbus-{kind.lower()}", "vmmore-gsd300n", 1, 5, modbus=link, set=jogging)
        yield from beside_echo(f"Modbus {kind}", results)
