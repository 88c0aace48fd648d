"""Lely's dcfgen works out a drive's configuration, which is then downloaded in the order of Lely's boot process."""

import configparser
import queue
import struct
import subprocess
import sys
import time

import canopen
import pytest
import yaml
from harness import REV, wait_until
from test_vendor_files import reference

NODE_ID = 2
SYNC, RPDO, TPDO, HEARTBEAT = 0x80, 0x200 + NODE_ID, 0x180 + NODE_ID, 0x700 + NODE_ID
START, ENTER_PRE_OPERATIONAL, RESET_COMMUNICATION = 0x01, 0x80, 0x82
BOOT_UP, PRE_OPERATIONAL = b"\x00", b"\x7f"
SET_POINT_ACKNOWLEDGE, TARGET_REACHED = 0x1000, 0x0400
# CiA 302: the master's objects that hold what it expects in a node's device type and identity.
IDENTITY = {0x1F84: (0x1000, 0), 0x1F85: (0x1018, 1), 0x1F86: (0x1018, 2), 0x1F87: (0x1018, 3), 0x1F88: (0x1018, 4)}
PATIENCE_S = 20


def run_dcfgen(folder, description, *options, velocity, rpdo_type, mandatory):
    def pdo(transmission, *indices):
        mapping = [{"index": index} for index in indices]
        return {"cob_id": "auto", "transmission": transmission, "mapping": mapping}

    def unused(identifier):
        # With `enabled: false`, dcfgen disables the PDO in the drive and leaves it enabled in the master.
        return {"cob_id": 0x8000_0000 + identifier + NODE_ID}

    drive = {
        "dcf": str(description),
        "node_id": NODE_ID,
        "mandatory": mandatory,
        "heartbeat_producer": 100,
        "rpdo": {1: pdo(rpdo_type, 0x6040, 0x607A), 2: unused(0x300)},
        "tpdo": {1: pdo(1, 0x6041, 0x6064), 2: unused(0x280), 3: unused(0x380), 4: unused(0x480)},
        "sdo": [{"index": 0x6060, "value": 1}, {"index": 0x6081, "value": velocity}],
    }
    (folder / "bus.yml").write_text(yaml.safe_dump({"master": {"node_id": 1, "sync_period": 10_000}, "drive": drive}))
    subprocess.run([sys.executable, "-m", "dcfgen.cli", *options, "bus.yml"], cwd=folder, check=True, timeout=60)


def read_concise_dcf(path):
    """Yields the index, sub-index and data of each entry. A file that dcfgen had no need to write has none."""
    data = path.read_bytes() if path.exists() else bytes(4)
    offset = 4
    for _ in range(int.from_bytes(data[:4], "little")):
        index, sub, size = struct.unpack_from("<HBI", data, offset)
        offset += 7 + size
        yield index, sub, data[offset - size : offset]


class Master:
    """Sends what Lely's master sends. The twin runs on the bus clock, so each SYNC is one cycle and needs no timer."""

    def __init__(self, network, folder, rpdo_type, mandatory):
        self.network, self.folder, self.synchronous = network, folder, rpdo_type == 1
        # Lely's master is Operational from the start, and so sends its PDOs, unless it waits for a mandatory node.
        self.operational = not mandatory
        self.outputs = bytes(6)
        self.sdo = network.add_node(NODE_ID, canopen.ObjectDictionary()).sdo
        self.sdo.RESPONSE_TIMEOUT = PATIENCE_S
        self.heartbeats, self.inputs = [], queue.Queue()
        network.subscribe(HEARTBEAT, lambda _id, data, _time: self.heartbeats.append(bytes(data)))
        network.subscribe(TPDO, lambda _id, data, _time: self.inputs.put(struct.unpack("<Hi", data)))

    def expected_identity(self):
        dcf = configparser.ConfigParser(strict=False)
        dcf.read(self.folder / "master.dcf")
        expected = {index: int(dcf.get(f"{index:X}Value", str(NODE_ID), fallback="0"), 0) for index in IDENTITY}
        for index, _, data in read_concise_dcf(self.folder / "master.bin"):
            expected[index] = int.from_bytes(data, "little")
        return expected

    def sync(self):
        self.network.send_message(SYNC, b"")
        if self.operational and self.synchronous:
            self.network.send_message(RPDO, self.outputs)

    def boot(self):
        self.network.send_message(0, [RESET_COMMUNICATION, 0])
        wait_until(lambda: BOOT_UP in self.heartbeats)
        expected = self.expected_identity()
        for index, entry in IDENTITY.items():
            if expected[index] or entry == (0x1000, 0):
                assert expected[index] in (0, int.from_bytes(self.sdo.upload(*entry), "little"))
        # The SYNC runs all through the boot, so it may fall between any two downloads.
        for entry in read_concise_dcf(self.folder / "drive.bin"):
            self.sdo.download(*entry)
            self.sync()
        self.heartbeats.clear()
        deadline = time.monotonic() + PATIENCE_S
        while PRE_OPERATIONAL not in self.heartbeats:
            assert time.monotonic() < deadline, "no heartbeat came"
            self.sync()
            time.sleep(0.01)
        self.network.send_message(0, [START, NODE_ID])
        self.operational = True

    def cycle(self):
        self.sync()
        statusword, self.position = self.inputs.get(timeout=PATIENCE_S)
        return statusword

    def command(self, controlword, mask, expected, target=0):
        self.outputs = struct.pack("<Hi", controlword, target)
        if not self.synchronous:
            self.network.send_message(RPDO, self.outputs)
        assert any(self.cycle() & mask == expected for _ in range(2000)), f"{controlword:#x} was not obeyed"

    def move_and_shut_down(self, target):
        for controlword, state in ((0x06, 0x01), (0x07, 0x03), (0x0F, 0x07)):
            self.command(controlword, 0x4F, state)
        self.command(0x1F, SET_POINT_ACKNOWLEDGE, SET_POINT_ACKNOWLEDGE, target)
        self.command(0x0F, SET_POINT_ACKNOWLEDGE | TARGET_REACHED, TARGET_REACHED, target)
        for _ in range(50):
            self.cycle()
        for controlword, state in ((0x07, 0x03), (0x06, 0x01), (0x00, 0x40)):
            self.command(controlword, 0x4F, state, target)
        self.heartbeats.clear()
        self.network.send_message(0, [ENTER_PRE_OPERATIONAL, NODE_ID])
        wait_until(lambda: PRE_OPERATIONAL in self.heartbeats)


@pytest.mark.parametrize(
    "setup",
    [
        pytest.param({"rpdo_type": 255, "mandatory": False}, id="event-driven"),
        pytest.param({"rpdo_type": 1, "mandatory": True}, id="synchronous-once-booted"),
        pytest.param({"rpdo_type": 1, "mandatory": False}, id="synchronous-while-booting"),
    ],
)
@pytest.mark.parametrize("drive", ["festo-cmmp", "Schunk_0_63.dcf"])
def test_a_drive_that_is_booted_from_a_concise_dcf_moves_without_a_warning(start, eds, tmp_path, drive, setup):
    if drive == "festo-cmmp":
        # The exported file has to pass dcfgen's strict check. The Festo's velocity is in rpm.
        target = drive
        run_dcfgen(tmp_path, eds, velocity=600, **setup)
    else:
        target = reference(drive)
        run_dcfgen(tmp_path, target, "--no-strict", velocity=10 * REV, **setup)
    twin = start("--address", NODE_ID, "--clock", "bus", target=target)
    master = Master(twin.network(), tmp_path, **setup)
    master.boot()
    master.move_and_shut_down(3 * REV)
    assert master.position == pytest.approx(3 * REV, abs=0.002 * REV)
    assert twin.drive()["shaft_rev"] == pytest.approx(3, abs=0.002)
    assert not twin.drive()["enabled"]
    assert [str(finding) for finding in twin.findings("warning", "error")] == []
