"""Run an episode on observations that may be lost, repeated or late."""

import numpy as np

from ..base.arrays import Array
from ..control.weights import Weights
from ..world.observation import Observation
from .episode import Actor, Episode, Record


class StampedEpisode:
    """Takes exactly one observation for each stamp from `start` on, in order."""

    def __init__(self, weights: Weights, episode: Episode, start: int) -> None:
        self._actor, self._start = Actor(weights, episode), start
        self.weights = weights
        self._step = round(weights.period * 1e9)
        self._command: float | None = None

    @property
    def finished(self) -> bool:
        return self._actor.finished

    def answer(self, stamp: int, seen: Observation) -> float | None:
        """The command for this observation; the same one again if the world asks again."""
        expected = self._start + len(self._actor.rows) * self._step
        if stamp == expected and not self.finished:
            self._command = self._actor.act(seen)
        elif stamp != expected - self._step:
            return None
        return self._command

    def record(self) -> Record:
        return Record(np.array(self._actor.rows), self.weights.period)

    def report(self) -> list[float]:
        """The start, the number of observations so far, and the record once it is complete."""
        rows = self._actor.rows
        table = [value for row in rows for value in row] if self.finished else []
        return [float(self._start), float(len(rows)), *table]


def read_report(report: Array, start: int, dt: float) -> tuple[int, Record | None]:
    """The observations so far and the complete record; nothing of another episode's report."""
    if len(report) < 2 or report[0] != float(start):
        return 0, None
    count = int(report[1])
    return count, Record(np.array(report[2:]).reshape(count, -1), dt) if len(report) > 2 else None
