"""What a user learns of a standstill through the real program, and when a finding counts."""

import sys

import pytest
from harness import SOCKETCAND, drivetwin, wait_until

RUN = ("run", "festo-cmmp", "--canopen", SOCKETCAND, "--http", "127.0.0.1:0")
HELD = "Not moving: 0x6072 (max_torque) is 0, which holds the axis."


def ask_for_a_speed_without_torque(node):
    node.sdo[0x6072].raw = 0
    node.op_mode = "PROFILED VELOCITY"
    node.state = "OPERATION ENABLED"
    node.sdo[0x60FF].raw = 600


def test_the_api_and_python_say_why_and_a_timeout_carries_it(start):
    twin = start()
    node = twin.node()
    ask_for_a_speed_without_torque(node)
    wait_until(lambda: twin["drive1"].why().summary == HELD)
    assert twin.api("GET", "/drives/drive1/why") == {
        "moving": False,
        "asked": True,
        "summary": HELD,
        "message": f"{HELD} Give it a value.",
        "stage": "limits",
        "effect": "blocks",
        "id": "motion.limit-is-zero",
        "parameter": "0x6072",
    }
    with pytest.raises(TimeoutError, match=r"0x6072 \(max_torque\) is 0"):
        twin["drive1"].wait_until(state="Fault", timeout=0.1)
    wait_until(lambda: "motion.limit-is-zero" in twin.found("warning"))
    node.sdo[0x6072].raw = 1000
    wait_until(lambda: str(twin["drive1"].why()) == "Moving as asked.")


def test_an_axis_that_is_not_there_has_no_answer(start):
    assert start().request("GET", "/drives/drive1/axes/2/why")[0] == 404


@pytest.mark.parametrize(("mistake", "stream"), [("", "stderr"), ("drive['0x6040'] = 15", "stdout")])
def test_the_summary_says_why_of_the_drives_that_never_moved(mistake, stream):
    script = f"""
import drivetwin
drive = drivetwin.connect()["drive2"]
{mistake}
for name, value in (("0x6060", 3), ("0x6040", 6), ("0x6040", 15), ("0x60FF", 600)):
    drive[name] = value
drive.wait_until(lambda status: status.speed_rpm > 500)
"""
    lines = getattr(drivetwin(*RUN, "--count", 5, "--", sys.executable, "-c", script), stream).splitlines()
    assert [line.split(". ")[0] for line in lines if "never moved" in line] == [
        "drivetwin: drive1 and drive3 to drive5 never moved"
    ]
    assert "Controlword 0x0000 (0x6040) lacks" in lines[-1]


def test_a_step_on_the_way_is_a_warning_only_for_as_long_as_it_does_not_come_right(start):
    twin = start()
    node = twin.node()
    node.network.send_message(0x201, b"\0\0")
    wait_until(lambda: "pdo.disabled" in twin.found("warning"))
    node.sdo[0x1400][1].raw = 0x40000201
    node.nmt.state = "OPERATIONAL"
    wait_until(lambda: "pdo.disabled" in twin.found("info"))
    assert twin.findings("warning", "error") == []
