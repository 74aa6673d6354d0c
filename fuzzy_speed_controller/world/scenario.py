"""A drive on the road, as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ..base.errors import refuse
from ..base.schema import REQUIRED, setting
from .car import CarSettings
from .sensor import SensorSettings

MOST_STEPS = 5_000_000  # over all cars
STANDSTILL_GAP = 3.5  # m

_NEEDS = {
    "speed": ("speed", "rate"),
    "cut_in": ("speed", "gap"),
    "cut_out": ("speed", "gap"),
    "vanish": (),
}


@dataclass(frozen=True)
class Event:
    """speed: the leader goes to `speed` at `rate`. vanish: the road is clear.

    cut_in and cut_out: from now on the leader is another car, `gap` ahead at `speed`.
    """

    at: float = setting(REQUIRED, "When it happens.", "s", 0, 1e7)
    do: Literal["speed", "cut_in", "cut_out", "vanish"] = setting(REQUIRED, "What happens.")
    speed: float | None = setting(None, "The leader's new speed.", "m/s", 0, 100)
    rate: float | None = setting(None, "How hard it brakes or speeds up.", "m/s^2", 0.001, 100)
    gap: float | None = setting(None, "Where the new leader is.", "m", 0.1, 10_000)

    def __post_init__(self) -> None:
        refuse(
            f"'{self.do}' {'needs' if name in _NEEDS[self.do] else 'takes no'} '{name}'"
            for name in ("speed", "rate", "gap")
            if (name in _NEEDS[self.do]) == (getattr(self, name) is None)
        )


@dataclass(frozen=True)
class Wave:
    amplitude: float = setting(REQUIRED, "Of a sine added to the leader's speed.", "m/s", -50, 50)
    period: float = setting(REQUIRED, "Of that sine.", "s", 0.1, 1e5)


@dataclass(frozen=True)
class Trace:
    times: tuple[float, ...] = setting(REQUIRED, "From 0, rising.", "s", 0, 1e7)
    speeds: tuple[float, ...] = setting(REQUIRED, "One for each time.", "m/s", 0, 100)

    def __post_init__(self) -> None:
        if not 2 <= len(self.times) == len(self.speeds):
            refuse(["needs as many speeds as times, and at least two"])
        if any(later <= earlier for earlier, later in pairwise(self.times)):
            refuse(["times must rise"])


@dataclass(frozen=True)
class Leader:
    speed: float = setting(20.0, "At the start.", "m/s", 0, 100)
    events: tuple[Event, ...] = ()
    waves: tuple[Wave, ...] = ()
    trace: Trace | None = None  # recorded speeds, which hold until the first event


@dataclass(frozen=True)
class Scenario:
    about: str = setting("", "One line on what it shows.")
    duration: float = setting(60.0, "Its length; a trace's own unless given.", "s", 0.01, 1e7)
    dt: float = setting(0.1, "The step.", "s", 0.001, 2)
    speed: float | None = setting(None, "At the start; the leader's unless given.", "m/s", 0, 100)
    gap: float | None = setting(None, "At the start; the target unless given.", "m", 0.1, 10_000)
    grade: float = setting(0.0, "Rise over run; -0.1 is a 10% downhill.", "", -0.3, 0.3)
    followers: int = setting(1, "More than one makes a platoon.", "", 1, 100)
    time_gap: float = setting(1.5, "What the followers are asked to keep.", "s", 1.0, 2.5)
    set_speed: float = setting(40.0, "What they are asked not to exceed.", "m/s", 0, 70)
    seed: int = setting(0, "Of the sensor's noise.", "", 0, 2**63 - 1)
    leader: Leader = Leader()
    car: CarSettings = CarSettings()
    sensor: SensorSettings = SensorSettings()

    def __post_init__(self) -> None:
        refuse(self._faults())

    def _faults(self) -> Iterator[str]:
        if (total := self.steps * self.followers) > MOST_STEPS:
            yield f"duration / dt x followers is {total} steps; the limit is {MOST_STEPS}"
        if self.steps < 3:
            yield "duration: must be at least three steps"

    def check_for_sumo(self) -> None:
        if abs(self.dt * 1000 - round(self.dt * 1000)) > 1e-9:
            refuse([f"dt: SUMO steps by whole milliseconds, and {self.dt:g} s is none"])

    @property
    def steps(self) -> int:
        return round(self.duration / self.dt)
