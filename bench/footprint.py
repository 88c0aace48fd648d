"""Measures the resident memory and the CPU time of the running program."""

import socket
import subprocess
import sys
import time
from pathlib import Path

WINDOW_S = 5


def cpu_time_s(pid: int) -> float:
    """Of all threads, from the scheduler's counts in nanoseconds."""
    return sum(int((task / "schedstat").read_text().split()[0]) for task in Path(f"/proc/{pid}/task").iterdir()) / 1e9


def peak_resident_mb(pid: int) -> float:
    line = next(line for line in Path(f"/proc/{pid}/status").read_text().splitlines() if line.startswith("VmHWM"))
    return int(line.split()[1]) * 1024 / 1e6


def measure(program: str, title: str, drives: int, writes: list[tuple[int, int]]) -> None:
    command = [program, "run", "festo-cmmp", f"--count={drives}", "--canopen=socketcand:127.0.0.1:0", "--http=:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as twin:
        assert twin.stdout is not None
        port = int(twin.stdout.readline().rsplit(":", 1)[1])
        with socket.create_connection(("127.0.0.1", port)) as master:
            master.sendall(b"< open can0 >")
            for node in range(1, drives + 1):
                for index, value in writes:
                    data = bytes([0x22]) + index.to_bytes(3, "little") + value.to_bytes(4, "little")
                    master.sendall(f"< send {0x600 + node:x} 8 {data.hex(' ')} >".encode())
            time.sleep(1)
            before_s = cpu_time_s(twin.pid)
            time.sleep(WINDOW_S)
            load = (cpu_time_s(twin.pid) - before_s) / WINDOW_S
            print(f"{title:<32} {peak_resident_mb(twin.pid):8.1f} MB {load:9.3%}")
        twin.terminate()


def main() -> None:
    enable = [(0x6040, 0x06), (0x6040, 0x0F)]
    print(f"\n{'the program, on the real clock':<32} {'resident':>11} {'of a core':>9}")
    measure(sys.argv[1], "1 drive, disabled", 1, [])
    measure(sys.argv[1], "1 drive, holding its position", 1, [(0x6060, 1), *enable, (0x607A, 65536), (0x6040, 0x1F)])
    measure(sys.argv[1], "1 drive, turning", 1, [*enable, (0x60FF, 500)])
    measure(sys.argv[1], "32 drives, turning", 32, [*enable, (0x60FF, 500)])


if __name__ == "__main__":
    main()
