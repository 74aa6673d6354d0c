"""The controller's side of an episode. Every engine uses it, so they cannot differ."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..base.arrays import Array
from ..control.band import BandKeeper
from ..control.ceiling import URGENT
from ..control.cruise import CruiseControl
from ..control.follower import Decision, Follower
from ..control.settings import ControlSettings
from ..control.speed_loop import SpeedLoop
from ..control.weights import Weights
from ..perception.detection import Frame
from ..world.observation import Observation
from ..world.paper import TOO_FAR
from .episode import STATE_COLUMNS, Episode, Record, cruise_settings
from .exploration import Explorer

CONTACT = 1e-3  # m of overlap that are recorded for a collision whose depth is not known
_SAME_SPEED = 1e-12  # m/s of difference that is only the rounding of floats
_SAME_TIME = 1e-6  # of a period, which is only the rounding of floats


Settings = TypeVar("Settings", bound=ControlSettings)


def own_settings(episode: Episode) -> ControlSettings:
    """For the episode's own car, in our own world."""
    road = episode.scenario
    return cruise_settings(road) if road else ControlSettings("band", episode.problem.band)


def with_the_goal(vehicle: Settings, episode: Episode) -> Settings:
    """The settings of a user's vehicle, with the gap and the speed that the episode asks for."""
    road = episode.scenario
    scale = vehicle.scale
    if road:
        set_speed = road.set_speed * scale
        return replace(vehicle, keep="time_gap", time_gap=road.time_gap, set_speed=set_speed)
    near, far = episode.problem.band
    return replace(vehicle, keep="band", band=(near * scale, far * scale))


class Actor:
    """It takes readings at any rate, and records one row for each period of the policy."""

    def __init__(
        self,
        weights: Weights,
        episode: Episode,
        settings: ControlSettings | None = None,
        base: SpeedLoop | None = None,
    ) -> None:
        self._rules, settings = Explorer(weights, episode), settings or own_settings(episode)
        # Exploring without the guard, the rules cannot learn to lean on it.
        self.follower: Follower = (
            CruiseControl(self._rules, settings, episode.sampling == "none", base)
            if episode.scenario
            else BandKeeper(self._rules, settings, base)
        )
        self._episode, self._period = episode, weights.period
        self.rows: list[tuple[float, ...]] = []
        self._times: list[float] = []  # of the rows, in periods
        self._periods: list[int] = []  # in which each row's action was chosen
        self._time = 0.0  # periods since the first reading
        self._unseen = 0.0  # periods since the leader was last seen
        self.finished = False

    def act(
        self,
        seen: Observation,
        dt: float,
        collided: bool,
        fault: str = "",
        frame: Frame | None = None,
    ) -> Decision:
        """The decision on a reading that is `dt` after the last. It may end the episode."""
        elapsed = dt / self._period if self.rows else 0.0
        self._time += elapsed
        # A period begins with the reading that is nearest to its start.
        period = min(int(self._time + min(elapsed, 1.0) / 2), self._episode.steps)
        self._rules.period = period
        if self._episode.scenario:
            self.finished = collided or period == self._episode.steps
            decision = self.follower.step(seen, dt, fault, frame)
            state = self._as_believed(seen, decision)
        else:
            lost = self._has_lost_the_leader(seen.gap, elapsed)
            self.finished = collided or lost or period == self._episode.steps
            decision = Decision() if self.finished else self.follower.step(seen, dt, fault, frame)
            state = self._as_read(seen, decision)
            if self.finished and self.rows and not math.isfinite(seen.gap):
                # A scan loses sight of a leader that we have driven through.
                gap = self._predicted_gap(state.speed)
                collided = collided or gap < 0
                state = state._replace(gap=TOO_FAR if lost and not collided else gap)
        if self.finished or not self.rows or period > self._periods[-1]:
            gap = state.gap
            if collided != (gap < 0):
                gap = -CONTACT if collided else 0.0
            self._record(state._replace(gap=gap), seen.speed, decision, period)
        return decision

    def _has_lost_the_leader(self, gap: float, elapsed: float) -> bool:
        """On the paper's task. A sensor may miss it for less than a period."""
        self._unseen = self._unseen + elapsed if gap == math.inf else 0.0
        if gap == math.inf:
            return self._unseen > 1 - _SAME_TIME
        return not (self.is_in_reach(gap) or math.isnan(gap))

    def is_in_reach(self, gap: float) -> bool:
        return gap / self.follower.settings.scale < TOO_FAR

    def _as_read(self, seen: Observation, decision: Decision) -> Observation:
        """At full size. What was not read is taken from the estimate, or else from the last row."""
        if math.isfinite(sum(seen)):
            return self._full_size(seen)
        last = self.rows[-1][:3] if self.rows else (0.0, 0.0, 0.0)
        choices = zip(self._full_size(seen), self._full_size(decision.believed), last, strict=True)
        return Observation(*(next(filter(math.isfinite, each)) for each in choices))

    def _predicted_gap(self, speed: float) -> float:
        gap, _, lead_speed = self.rows[-1][:3]
        return gap + (lead_speed - speed) * (self._time - self._times[-1]) * self._period

    def _as_believed(self, seen: Observation, decision: Decision) -> Observation:
        """At full size. On the road, the learner knows no more than the controller believes."""
        believed = self._full_size(decision.believed)
        if believed.gap < math.inf:
            return believed
        speed = self._full_size(seen).speed
        speed = speed if math.isfinite(speed) else believed.speed
        return Observation(self.follower.band(speed)[0], speed, speed)

    def _full_size(self, real: Observation) -> Observation:
        scale = self.follower.settings.scale
        return real if scale == 1 else Observation(*(value / scale for value in real))

    def _record(self, state: Observation, speed: float, decision: Decision, period: int) -> None:
        rules, scale = self._rules, self.follower.settings.scale
        band = self.follower.band(speed / scale if math.isfinite(speed) else state.speed)
        action = decision.acceleration / scale, rules.y, rules.previous
        guarded = float(decision.status.limiter in URGENT)
        self.rows.append((*state, *band, *action, guarded, *rules.x))
        self._times.append(self._time)
        self._periods.append(period)

    def end_if_settled(self) -> None:
        """For the paper's own world, whose whole state is in a row. A repeat holds to the end."""
        episode, rows = self._episode, self.rows
        if self.finished or episode.sampling != "none" or episode.scenario or episode.opening:
            return
        _, speed, lead_speed = rows[-1][:3]
        if abs(speed - lead_speed) < _SAME_SPEED and rows[-2:-1] == rows[-1:]:
            rows += rows[-1:] * (episode.steps + 1 - len(rows))
            self._periods = list(range(len(rows)))
            self._times, self.finished = list(map(float, self._periods)), True

    def record(self) -> Record:
        table, times = np.array(self.rows), np.array(self._times)
        if np.abs(times - np.arange(len(times))).max() > _SAME_TIME:
            table = self._resampled(table, times)
        return Record(table, self._period)

    def _resampled(self, table: Array, times: Array) -> Array:
        """With a row at the start of each period: states are interpolated, and actions held."""
        steps = min(max(math.ceil(times[-1] - _SAME_TIME), 1), self._episode.steps)
        grid = np.arange(steps)
        rows = table[np.searchsorted(self._periods[:-1], grid, side="right") - 1]
        for column in range(STATE_COLUMNS):
            rows[:, column] = np.interp(grid, times, table[:, column])
        rows[:, 0] = np.maximum(rows[:, 0], 0.0)  # Only the last row can be a collision.
        return np.vstack([rows, table[-1]])
