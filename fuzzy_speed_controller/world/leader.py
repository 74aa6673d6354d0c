"""The first car of a scenario, step by step."""

import math
from bisect import bisect_right

from .scenario import Event, Leader, Trace


def _replayed(trace: Trace, time: float) -> float:
    right = bisect_right(trace.times, time)
    if not 0 < right < len(trace.times):
        return trace.speeds[min(right, len(trace.times) - 1)]
    (t0, t1), (v0, v1) = trace.times[right - 1 : right + 1], trace.speeds[right - 1 : right + 1]
    return v0 + (v1 - v0) * (time - t0) / (t1 - t0)


class LeadCar:
    def __init__(self, leader: Leader, dt: float) -> None:
        self._waves, self._trace, self._dt = leader.waves, leader.trace, dt
        self._coming = sorted(leader.events, key=lambda event: event.at)[::-1]
        self._base = _replayed(leader.trace, 0.0) if leader.trace else leader.speed
        self._goal, self._rate = self._base, 0.0
        self.speed = self._base

    def swap(self, time: float) -> float | None:
        """Let the events that are due happen. Returns the new gap if another car now leads."""
        gap = None
        while self._coming and self._coming[-1].at <= time + 1e-9:
            gap = self._begin(self._coming.pop(), time) or gap
        return gap

    def _begin(self, event: Event, time: float) -> float | None:
        self._trace = None
        if event.do == "vanish":
            return math.inf
        self._goal, self._rate = event.speed or 0.0, event.rate or 0.0
        if event.do != "speed":
            self._base = self._goal
            self.speed = self._with_waves(time)
        return event.gap

    def advance(self, time: float) -> float:
        """Move on to `time`, and return the distance covered."""
        if self._trace:
            self._base = _replayed(self._trace, time)
        else:
            reach = self._rate * self._dt
            self._base += min(max(self._goal - self._base, -reach), reach)
        before, self.speed = self.speed, self._with_waves(time)
        return (before + self.speed) / 2 * self._dt

    def _with_waves(self, time: float) -> float:
        speed = self._base
        for wave in self._waves:
            speed += wave.amplitude * math.sin(math.tau * time / wave.period)
        return max(speed, 0.0)
