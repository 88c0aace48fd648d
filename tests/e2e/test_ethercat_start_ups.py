"""SOEM 2 and KickCAT start drives in their own ways, move them and shut them down. Neither is blamed for anything."""

import os
import struct

import kickcat
import pytest
from harness import ROOT, in_user_namespace
from kickcat import Access, State
from kickcat.mailbox.request import MessageStatus
from test_vendor_files import ESI_FILES, reference

from drivetwin import Rig

SOEM = ROOT / "build" / "soem" / "soem_master"
FESTO, VMMORE = "festo-cmmp", "vmmore-gsd300n"
COPLEY, ELMO, INOVANCE = ESI_FILES
UNITS_PER_REV = {FESTO: 2**16, VMMORE: 2**17, COPLEY: 2**16, ELMO: 2**16, INOVANCE: 2**20}
WATCHDOG_S = 0.1
PATIENCE_S = 10.0
# After each broadcast, KickCAT waits out its whole timeout for a copy from the redundant port. A request for a state is
# one broadcast, but a scan has hundreds. So a scan starts with a short timeout, and a busy machine gets further tries.
REQUEST_TIMEOUT_S = 0.2
SCAN_TIMEOUTS_S = (0.005, 0.02, 0.05, 0.15)


def chain_of(models, tmp_path):
    paths = [reference(model) if model in ESI_FILES else model for model in models]
    drives = "".join(f'[[drive]]\nmodel = "{path}"\n' for path in paths)
    rig_file = tmp_path / "chain.toml"
    rig_file.write_text(f'[[link]]\nethercat = "veth:ecat0"\n{drives}')
    return Rig(rig_file, clock="bus", prefix=in_user_namespace())


def assert_moved_and_shut_down(rig, turns):
    drives = rig.api("GET", "/drives")
    assert [drive["shaft_rev"] for drive in drives] == pytest.approx(turns, abs=0.002)
    for drive in drives:
        assert not drive["enabled"]
        assert (drive["ethercat"]["state"], drive["ethercat"]["al_status_code"]) == ("INIT", 0)


@pytest.mark.parametrize("layout", ["sequential", "overlapped"])
@pytest.mark.parametrize(
    "models", [[FESTO], [VMMORE], [VMMORE, FESTO] * 4, [COPLEY], [ELMO], [INOVANCE]], ids=lambda m: f"{len(m)}-{m[0]}"
)
def test_soem_2_moves_each_drive_without_a_warning(models, layout, tmp_path):
    turns = range(1, len(models) + 1)
    distances = [str(turn * UNITS_PER_REV[model]) for turn, model in zip(turns, models, strict=True)]
    with chain_of(models, tmp_path) as rig:
        rig.run([SOEM, layout, *distances], timeout=120)
        assert_moved_and_shut_down(rig, list(turns))
        assert rig.findings("warning", "error") == []


class KickcatMaster:
    """Runs one drive in the order of KickCAT's examples. Its Python package cannot start distributed clocks."""

    def __init__(self, model):
        self.scan()
        (self.slave,) = self.bus.slaves()
        if model == FESTO:
            self.assign_pdo(0x1C12, 0x1600, [0x60400010, 0x607A0020])
            self.assign_pdo(0x1C13, 0x1A00, [0x60410010, 0x60640020])
        self.download(0x6060, 0, "b", 8)
        self.bus.create_mapping()
        self.offsets = self.read_offsets(0x1C12) | self.read_offsets(0x1C13)
        self.outputs = bytearray(self.slave.output_size)

    def scan(self):
        for timeout_s in SCAN_TIMEOUTS_S:
            self.link = kickcat.create_link(os.environ["DRIVETWIN_ETHERCAT"], "")
            self.link.set_timeout(timeout_s)
            self.bus = kickcat.Bus(self.link)
            try:
                self.bus.init(WATCHDOG_S)
                break
            except RuntimeError:
                if timeout_s == SCAN_TIMEOUTS_S[-1]:
                    raise
        self.link.set_timeout(PATIENCE_S)

    def upload(self, index, sub):
        return int.from_bytes(self.bus.read_sdo(self.slave, index, sub, Access.PARTIAL, 4, PATIENCE_S), "little")

    def download(self, index, sub, form, value):
        message = self.slave.mailbox.write_sdo(index, sub, False, struct.pack(f"<{form}", value), PATIENCE_S)
        while message.status() == MessageStatus.RUNNING:
            self.bus.process_mailboxes()
        assert message.status() == MessageStatus.SUCCESS

    def assign_pdo(self, assignment, pdo, entries):
        """The order is that of KickCAT's mapPDO, which changes the mapping before it clears the assignment."""
        for index, form, values in ((pdo, "I", entries), (assignment, "H", [pdo])):
            self.download(index, 0, "B", 0)
            for sub, value in enumerate(values, start=1):
                self.download(index, sub, form, value)
            self.download(index, 0, "B", len(values))

    def read_offsets(self, assignment):
        def entries(index):
            return [self.upload(index, sub + 1) for sub in range(self.upload(index, 0))]

        offsets, bit = {}, 0
        for pdo in entries(assignment):
            for entry in entries(pdo):
                offsets[entry >> 16] = bit // 8
                bit += entry & 0xFF
        return offsets

    def enter(self, state, *background_task):
        self.link.set_timeout(REQUEST_TIMEOUT_S)
        self.bus.request_state(state)
        self.link.set_timeout(PATIENCE_S)
        self.bus.wait_for_state(state, PATIENCE_S, *background_task)

    def go_operational(self):
        self.enter(State.SAFE_OP)
        self.bus.process_data_no_check()
        self.enter(State.OPERATIONAL, self.bus.process_data_no_check)

    def input(self, index, form):
        return struct.unpack_from(f"<{form}", self.slave.input_data, self.offsets[index])[0]

    def exchange(self, controlword, target):
        struct.pack_into("<H", self.outputs, self.offsets[0x6040], controlword)
        struct.pack_into("<i", self.outputs, self.offsets[0x607A], target)
        self.slave.set_output_bytes(bytes(self.outputs))
        self.bus.process_data()

    def command(self, controlword, state):
        position = self.input(0x6064, "i")
        for _ in range(3000):
            self.exchange(controlword, position)
            if self.input(0x6041, "H") & 0x4F == state:
                return
        raise AssertionError(f"{controlword:#x} gave {self.input(0x6041, 'H'):#x}")

    def move(self, distance, cycles=600):
        origin = self.input(0x6064, "i")
        for cycle in range(cycles + 300):
            time = min(cycle / cycles, 1)
            self.exchange(0x0F, origin + round(time**2 * (3 - 2 * time) * distance))


def move_one_turn_with_kickcat(model):
    master = KickcatMaster(model)
    master.go_operational()
    for controlword, state in ((0x00, 0x40), (0x06, 0x01), (0x07, 0x03), (0x0F, 0x07)):
        master.command(controlword, state)
    master.move(UNITS_PER_REV[model])
    for controlword, state in ((0x07, 0x03), (0x06, 0x01), (0x00, 0x40)):
        master.command(controlword, state)
    master.enter(State.SAFE_OP)
    master.enter(State.INIT)


@pytest.mark.parametrize("model", [COPLEY, ELMO])
def test_kickcat_moves_a_drive_that_can_run_free_without_a_warning(model, tmp_path):
    with chain_of([model], tmp_path) as rig:
        rig.call(lambda: move_one_turn_with_kickcat(model))
        assert_moved_and_shut_down(rig, [1])
        assert rig.findings("warning", "error") == []


def test_kickcat_moves_the_festo_with_only_the_warning_that_the_real_drive_shows_without_distributed_clocks(tmp_path):
    with chain_of([FESTO], tmp_path) as rig:
        rig.call(lambda: move_one_turn_with_kickcat(FESTO))
        assert_moved_and_shut_down(rig, [1])
        assert [(found.id, "63-3" in found.message) for found in rig.findings("warning", "error")] == [
            ("alarm.warning", True)
        ]


def be_refused_op(model):
    with pytest.raises(kickcat.ErrorAL):
        KickcatMaster(model).go_operational()


@pytest.mark.parametrize("model", [VMMORE, INOVANCE])
def test_a_drive_that_needs_sync0_finds_nothing_else_wrong_with_kickcat(model, tmp_path):
    with chain_of([model], tmp_path) as rig:
        rig.call(lambda: be_refused_op(model))
        assert [found.id for found in rig.findings("warning", "error")] == ["dc.free-run-refused"]
