"""From the streams to observations: which readings go together, and how late they are."""

import math
from typing import Any, NamedTuple

from ..world.observation import Observation
from .messages import SECOND
from .odometer import Twist
from .sources import Inputs, Role, Source
from .stream import RESTART, Stream

# A scan, cloud or list is skipped if it comes sooner than this after the last, to save time.
SHORTEST_STEP = 0.018  # s
# `response_time` is taken to include this much of a reading's age.
USUAL_LATENCY = 0.2  # s
# A second of lateness is forgotten in this time, so that the target gap does not hunt.
LATENCY_MEMORY = 10.0  # s
# An input is no longer waited for once this many gaps have come without a new sample of it.
SKIPPED_TURNS = 2
_NEEDED: tuple[Role, ...] = ("gap", "speed")


class Observed(NamedTuple):
    stamp: int  # ns
    reading: Observation
    dt: float  # s since the one before; NaN if there was none, or after a restart
    fault: str  # why a value is missing


class Progress(NamedTuple):
    """How far the stream of gaps has been worked through."""

    gaps: Stream[Any] | None = None
    samples: int = 0
    restarts: int = 0

    def is_up_to_date(self, gaps: Stream[Any]) -> bool:
        return gaps is self.gaps and gaps.count == self.samples

    def is_continued_by(self, gaps: Stream[Any]) -> bool:
        """Whether it is the same sensor's stream, and has not restarted since."""
        return gaps is self.gaps and gaps.restarts == self.restarts


class Observer:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.lateness = 0.0  # s beyond the usual, of the gap or the speed
        self._ages: dict[Role, float] = {}  # s, of each input's newest sample when it came
        self._turns: dict[Role, int] = {}  # how many gaps had come by then
        self._progress = Progress()
        self._stamp, self._time = 0, math.nan  # of the last observation

    def take(self, source: Source, message: Any, now: float, clock: int) -> None:
        """`clock` is the simulated time in ns, or 0."""
        counts = {role: each.count for role, each in self._inputs.streams().items()}
        source.take(message, now)
        streams = self._inputs.streams()
        for role, stream in streams.items():
            stream.take_witness(streams.values())
            if stream.count != counts[role]:
                present = [clock, *(each.stamp for each in streams.values() if each is not stream)]
                self._ages[role] = max(map(stream.behind, present))
                self._turns[role] = streams["gap"].count

    def due(self, now: float) -> int | None:
        """The index of the newest gap that is ready to be worked on."""
        streams, sensor = self._inputs.streams(), self._inputs.sensor
        gaps = streams.pop("gap")
        has_heard_both = gaps.count and streams["speed"].count
        if not has_heard_both or self._progress.is_up_to_date(gaps):
            return None
        goes_on = self._progress.is_continued_by(gaps)
        if goes_on and sensor.is_spatial and 0 <= self._since(gaps.stamp, now) < SHORTEST_STEP:
            return None
        if self._inputs.car.settings.sync == "latest":
            return len(gaps.stamps) - 1
        awaited = [
            stream
            for role, stream in streams.items()
            if gaps.count - self._turns.get(role, gaps.count) <= SKIPPED_TURNS
        ]
        for index in reversed(range(len(gaps.stamps))):
            if goes_on and 0 < gaps.stamps[index] <= self._stamp:
                break
            if all(each.has(gaps.stamps[index]) for each in awaited):
                return index
        return None

    def _since(self, stamp: int, now: float) -> float:
        """Stamps time the steps where there are any, and else the listener's clock does."""
        return (stamp - self._stamp) / SECOND if stamp and self._stamp else now - self._time

    def observe(self, index: int, now: float) -> Observed:
        inputs, sensor = self._inputs, self._inputs.sensor
        gaps = sensor.messages
        stamp, message = gaps.stamps[index], gaps.values[index]
        dt = self._since(stamp, now)
        if not (self._progress.is_continued_by(gaps) and 0 <= dt < RESTART):
            dt = math.nan
        step = dt if dt > 0 else min(gaps.interval, RESTART)
        newer_one_waits = index < len(gaps.stamps) - 1
        worked_through = gaps.count - 1 if newer_one_waits else gaps.count
        self._progress = Progress(gaps, worked_through, gaps.restarts)
        self._stamp, self._time = stamp, now
        gaps.drop_before(stamp)
        ages = (self._ages[role] for role in _NEEDED if not self._too_old(role))
        age = max(ages, default=0.0)
        self.lateness = max(age - USUAL_LATENCY, self.lateness - step / LATENCY_MEMORY, 0.0)
        wanted = stamp if self.lateness or inputs.car.settings.sync == "stamps" else 0
        twist, lead_speed = Twist(), math.nan
        if self._is_usable("speed", now):
            twist = inputs.car.twists.near(wanted)
        if self._is_usable("lead_speed", now):
            lead_speed = inputs.lead_speeds.near(wanted)
        inputs.car.move_on(twist, now, step)
        gap = sensor.read(message, now, step) if self._is_usable("gap", now) else math.nan
        reading = Observation(gap, inputs.car.twist.speed, lead_speed)
        return Observed(stamp, reading, dt if dt != 0 else step, self.silence(now))

    def speed_alone(self, now: float, dt: float) -> float:
        """Our speed, for a step in which no gap has come."""
        car = self._inputs.car
        car.move_on(car.twists.values[-1] if self._is_usable("speed", now) else Twist(), now, dt)
        return car.twist.speed

    def _too_old(self, role: Role) -> bool:
        settings = self._inputs.car.settings
        return self._ages.get(role, 0.0) > settings.timeout + settings.response_time

    def _is_usable(self, role: Role, now: float) -> bool:
        stream, timeout = self._inputs.streams().get(role), self._inputs.car.settings.timeout
        heard = stream is not None and stream.count > 0 and not stream.is_stale(now, timeout)
        return heard and not self._too_old(role)

    def silence(self, now: float) -> str:
        """Names the gap or the speed, if it is stale."""
        quiet = " and ".join(role for role in _NEEDED if not self._is_usable(role, now))
        return quiet and f"stale {quiet}"

    def complaints(self, now: float) -> list[str]:
        inputs, settings = self._inputs, self._inputs.car.settings
        allowed = settings.timeout + settings.response_time
        found = [
            f"stale {role}: its stamps are over {allowed:g} s old"
            for role in self._ages
            if self._too_old(role)
        ]
        if self.lateness:
            found.append("the readings come late, which is added to response_time")
        if inputs.lead_speeds.is_stale(now, settings.timeout):
            found.append("stale lead_speed, so it is estimated")
        if inputs.car.yaw_rates.is_stale(now, settings.timeout):
            found.append("stale yaw_rate")
        return [*found, *inputs.sensor.complaints, inputs.car.odometer.complaint]
