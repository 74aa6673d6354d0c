"""A follower among live inputs: when to step, by how much, and what to do when they fall silent.

`now` is the node's clock in seconds: simulated if there is one, so it may pause, race or jump.
"""

import math

from ..perception.detection import Frame
from ..perception.synchronizer import GAP, LEAD_SPEED, NAMES, SPEED
from ..world.observation import Observation
from .actuator import Command, command_for
from .follower import Follower
from .pedals import Pedals

JUMP = 5.0  # s between two observations that can only be a reset. Less forgets a slow sensor.
LATE = 1.5  # usual intervals that are added to the timeout. Fewer stops for a slow sensor.
WATCH_INTERVAL = 0.05  # s between two calls of `watch`. Longer notices a silence later.


class Perishable:
    """A value that counts only while its source goes on sending it."""

    def __init__(self) -> None:
        self._value, self._heard, self._interval = math.nan, math.nan, 0.0

    def set(self, value: float, now: float) -> None:
        interval = now - self._heard
        self._value, self._heard = value, now
        self._interval = interval if 0 < interval < JUMP else 0.0

    def is_stale(self, now: float, timeout: float) -> bool:
        """A value that has never come is not. A clock that has jumped back makes it so."""
        return abs(now - self._heard) > timeout + LATE * self._interval

    def get(self, now: float, timeout: float, otherwise: float) -> float:
        return otherwise if math.isnan(self._value) or self.is_stale(now, timeout) else self._value


class Watchdog:
    def __init__(self, follower: Follower, pedals: Pedals | None = None) -> None:
        self.follower, self.pedals = follower, pedals
        self._heard, self._latest = [-math.inf] * len(NAMES), [math.nan] * len(NAMES)
        self._interval = follower.rules.weights.period
        self.restart()

    def restart(self) -> None:
        self.follower.reset()
        self.command: Command | None = None
        self._stamp, self._observed_at, self._stepped_at = 0, math.nan, math.nan
        self.silent = False

    def note(self, source: int, value: float, now: float) -> None:
        self._heard[source], self._latest[source] = now, value

    def unheard(self, source: int) -> bool:
        return self._heard[source] == -math.inf

    def latest(self, now: float) -> Observation:
        """The newest gap with the newest speeds, NaN for any that is too old."""
        return Observation(*(self._fresh(source, now) for source in (GAP, SPEED, LEAD_SPEED)))

    def _fresh(self, source: int, now: float) -> float:
        # A negative age is the clock jumping back; the next reading puts that right.
        return self._latest[source] if now - self._heard[source] <= self._patience else math.nan

    @property
    def _patience(self) -> float:
        return self.follower.settings.timeout + LATE * self._interval

    def observe(
        self, stamp: int, seen: Observation, now: float, frame: Frame | None = None
    ) -> Command:
        """Answer an observation. Stamps time the steps where there are any, else `now` does."""
        if self.command is not None and stamp and stamp == self._stamp:
            return self.command
        dt = (stamp - self._stamp) / 1e9 if stamp and self._stamp else now - self._observed_at
        if self.silent or math.isnan(dt):
            dt = self._interval
        elif not 0 <= dt < JUMP:
            self.follower.forget_the_road()
            dt = self._interval
        elif dt > 0:
            self._interval = dt
        self._stamp, self._observed_at, self.silent = stamp, now, False
        stale = math.isnan(seen.speed) and not math.isnan(self._latest[SPEED])
        return self._step(seen, dt or self._interval, now, "stale speed" if stale else "", frame)

    def watch(self, now: float) -> Command | None:
        """Call this often. While no observation comes, it gives the commands of a gentle stop."""
        if now < self._stepped_at:  # the clock jumped back: count from here
            self._heard = [min(heard, now) for heard in self._heard]
            self._observed_at = self._stepped_at = now
        if not (now - self._observed_at > self._patience and now > self._stepped_at):
            return None
        dt = now - self._stepped_at if self.silent else WATCH_INTERVAL
        self.silent = True
        self.follower.time_out()
        quiet = [NAMES[each] for each in (GAP, SPEED) if now - self._heard[each] > self._patience]
        fault = f"stale {' and '.join(quiet)}" if quiet else "no new readings with matching stamps"
        return self._step(Observation(math.nan, self._fresh(SPEED, now), math.nan), dt, now, fault)

    def _step(
        self, seen: Observation, dt: float, now: float, fault: str, frame: Frame | None = None
    ) -> Command:
        decision, self._stepped_at = self.follower.step(seen, dt, fault, frame), now
        self.command = command_for(decision, self.command, self.follower.settings, self.pedals, dt)
        return self.command
