"""What a serial line makes of the gaps between bytes."""

import contextlib
import os
import select
import termios
import tty

import pytest
from harness import wait_until

READ_STATION = bytes.fromhex("0103000d000115c9")
ANSWER = bytes.fromhex("01030200017984")


@contextlib.contextmanager
def port_of(rig):
    port = os.open(rig.environment["DRIVETWIN_MODBUS"], os.O_RDWR | os.O_NOCTTY)
    tty.setraw(port)
    settings = termios.tcgetattr(port)
    settings[4] = settings[5] = termios.B9600
    termios.tcsetattr(port, termios.TCSANOW, settings)
    yield port
    os.close(port)


def read(port, size):
    data = b""
    while len(data) < size and select.select([port], [], [], 10)[0]:
        data += os.read(port, 512)
    return data


@pytest.mark.rig("vmmore-gsd300n", modbus="pty:com1")
def test_requests_that_a_stall_may_have_joined_are_both_answered(rig):
    with port_of(rig) as port:
        os.write(port, READ_STATION * 2)
        assert read(port, 14) == ANSWER * 2
    assert rig.findings() == []


@pytest.mark.rig("vmmore-gsd300n", modbus="pty:com1", strict_timing=True)
def test_strict_timing_answers_no_request_without_a_gap_behind_it(rig):
    with port_of(rig) as port:
        os.write(port, READ_STATION * 2)
        assert [finding.id for finding in wait_until(rig.findings)] == ["modbus.no-gap"]
        assert select.select([port], [], [], 0)[0] == []
        os.write(port, READ_STATION)
        assert read(port, 7) == ANSWER
