"""One drive of a rig, and all that can be done to it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

if TYPE_CHECKING:
    from drivetwin.client import Client

POLL_S = 0.005


@dataclass(frozen=True)
class Status:
    state: str
    bus_state: str
    mode: str | None
    enabled: bool
    fault: str | None
    fault_text: str | None
    position_rev: float
    shaft_rev: float
    speed_rpm: float
    torque_nm: float
    controlword: int
    statusword: int
    panel: str | None
    outputs: dict[str, float] = field(repr=False)


@dataclass(frozen=True)
class Why:
    """Why an axis stands, or falls short of what is asked. As text it is its `message`."""

    moving: bool
    asked: bool
    summary: str
    message: str
    stage: str | None
    effect: str | None
    id: str | None
    parameter: str | None

    def __str__(self) -> str:
        return self.message


class Drive:
    """`drive["0x6081"]` reads and writes a parameter's raw value, with the checks that the bus has."""

    def __init__(self, rig: "Client", name: str, axis: int | None = None) -> None:
        self.name = name
        self._rig = rig
        self._path = f"/drives/{quote(name, safe='')}"
        self._axis_path = self._path if axis is None else f"{self._path}/axes/{axis}"

    def axis(self, number: int) -> "Drive":
        """The same drive, with the status, inputs and mechanics of that axis. The first is 1."""
        return Drive(self._rig, self.name, number)

    def status(self) -> Status:
        answer = self._rig.api("GET", self._path)
        if self._axis_path != self._path:
            answer |= self._rig.api("GET", self._axis_path)
        return Status(*(answer[one.name] for one in fields(Status)))

    def why(self) -> Why:
        """The stage between the master and the shaft that holds the axis back, with the cause and the cure."""
        answer = self._rig.api("GET", f"{self._axis_path}/why")
        return Why(*(answer[one.name] for one in fields(Why)))

    def wait_until(
        self, condition: Callable[[Status], object] | None = None, *, timeout: float = 10, **wanted: object
    ) -> Status:
        """Waits until the condition holds and the named fields of the status have these values.

        It advances a manual clock, and then the timeout is in simulated seconds. Raises `TimeoutError`.
        """
        is_manual = self._rig.clock == "manual"
        start, steps = time.monotonic(), 0
        while True:
            status = self.status()
            if all(getattr(status, key) == value for key, value in wanted.items()) and (
                condition is None or condition(status)
            ):
                return status
            if (steps * POLL_S if is_manual else time.monotonic() - start) >= timeout:
                raise TimeoutError(
                    f"{self.name} is not {wanted or 'as wanted'} after {timeout} s: {status}\n{self.why()}"
                )
            (self._rig.advance if is_manual else time.sleep)(POLL_S)
            steps += 1

    def _parameter_path(self, parameter: str) -> str:
        return f"{self._path}/parameters/{quote(parameter, safe='')}"

    def __getitem__(self, parameter: str) -> Any:
        return self._rig.api("GET", self._parameter_path(parameter))["value"]

    def __setitem__(self, parameter: str, value: float | str) -> None:
        self._rig.api("PUT", self._parameter_path(parameter), {"value": value})

    def inputs(self, **changes: float) -> dict[str, float]:
        """Sets terminals, such as `din5=False`, and returns all of them."""
        return dict(self._rig.api("PUT", f"{self._axis_path}/inputs", changes))

    def mechanics(self, **changes: float) -> dict[str, float]:
        """Changes the machine, such as `motor_overheated=True`, and returns all its keys."""
        return dict(self._rig.api("PUT", f"{self._axis_path}/mechanics", changes))

    def link(self, **changes: float) -> dict[str, float]:
        """Sets `connected`, `drop_incoming`, `drop_outgoing`, `delay_ms` or `fail_requests`, and returns all five."""
        return dict(self._rig.api("PUT", f"{self._path}/link", changes))

    def inject(self, code: str) -> None:
        """Raises an alarm by its code, as the manual spells it."""
        self._rig.api("POST", f"{self._path}/faults", {"code": code})

    def power_cycle(self) -> None:
        self._rig.api("POST", f"{self._path}/power-cycle")

    def jam(self, jammed: bool = True) -> None:
        self.mechanics(jam=jammed)

    def load(self, torque_nm: float) -> None:
        self.mechanics(load_torque_nm=torque_nm)

    def mains(self, on: bool) -> None:
        self.inputs(mains=on)

    def pull_cable(self) -> None:
        self.link(connected=False)

    def plug_cable(self) -> None:
        self.link(connected=True)
