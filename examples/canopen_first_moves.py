"""Enables a Festo CMMP-AS, homes it, moves it twice, and then makes a classic mistake.

Nothing here knows that the drive is a twin. python-can finds the bus in the environment that drivetwin gives it:

    drivetwin export festo-cmmp --format eds --output festo-cmmp.eds
    drivetwin run festo-cmmp -- python3 canopen_first_moves.py festo-cmmp.eds
"""

import logging
import sys
import time

import canopen
from canopen.profiles.p402 import BaseNode402

INCREMENTS_PER_REV = 65536
ENABLE_OPERATION = 0x000F
START = 0x0010
TARGET_REACHED = 0x0400
SET_POINT_ACKNOWLEDGE = HOMING_ATTAINED = 0x1000


def read(drive: BaseNode402, index: int) -> int:
    return int.from_bytes(drive.sdo.upload(index, 0), "little", signed=True)


def show(drive: BaseNode402) -> None:
    position_rev = read(drive, 0x6064) / INCREMENTS_PER_REV
    print(f"  {position_rev:7.3f} rev {read(drive, 0x606C):5d} rpm", flush=True)


def follow(drive: BaseNode402, status_bit: int, timeout_s: float = 10) -> None:
    """Prints the position until the statusword has the bit."""
    deadline = time.monotonic() + timeout_s
    while not drive.statusword & status_bit:
        if time.monotonic() > deadline:
            sys.exit(f"timed out with statusword {drive.statusword:#06x}")
        time.sleep(0.25)
        show(drive)


def home(drive: BaseNode402) -> None:
    print("Homing to the home switch and the next index pulse", flush=True)
    drive.sdo["homing_method"].raw = 7
    drive.sdo.download(0x6099, 1, (600).to_bytes(4, "little"))  # Search speed in rpm.
    drive.sdo.download(0x6099, 2, (120).to_bytes(4, "little"))  # Creep speed.
    drive.sdo["homing_acceleration"].raw = 5000
    drive.op_mode = "HOMING"
    drive.controlword = ENABLE_OPERATION | START
    follow(drive, HOMING_ATTAINED)
    drive.controlword = ENABLE_OPERATION


def move(drive: BaseNode402, target_rev: float) -> None:
    print(f"Moving to {target_rev} rev", flush=True)
    drive.sdo["target_position"].raw = round(target_rev * INCREMENTS_PER_REV)
    drive.controlword = ENABLE_OPERATION | START
    follow(drive, SET_POINT_ACKNOWLEDGE)
    drive.controlword = ENABLE_OPERATION
    follow(drive, TARGET_REACHED)


def main() -> None:
    # python-canopen warns of every access that it makes by SDO rather than by PDO.
    logging.getLogger("canopen").setLevel(logging.ERROR)
    network = canopen.Network()
    network.connect()
    try:
        drive = BaseNode402(1, sys.argv[1])
        network.add_node(drive)
        drive.state = "OPERATION ENABLED"
        print(f"Node 1 is in {drive.state}", flush=True)

        home(drive)
        drive.op_mode = "PROFILED POSITION"
        move(drive, 10)
        move(drive, 2.5)

        print("Switching off, then skipping Shutdown on the way back", flush=True)
        drive.state = "SWITCH ON DISABLED"
        drive.controlword = ENABLE_OPERATION
        time.sleep(0.1)
        print(f"Node 1 stays in {drive.state}", flush=True)
    finally:
        network.disconnect()


if __name__ == "__main__":
    main()
