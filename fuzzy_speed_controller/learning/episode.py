"""The "run this episode" interface that the training loop stands on, and the in-process engine."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..base import draws, interrupts
from ..base.arrays import Array
from ..base.pool import Spread
from ..base.schema import setting
from ..control.band import BandKeeper
from ..control.ceiling import URGENT
from ..control.cruise import CruiseControl
from ..control.follower import Decision, Follower
from ..control.inference import Inference, Sampling
from ..control.settings import ControlSettings
from ..control.weights import Weights
from ..world import paper
from ..world.observation import Observation, World
from ..world.problems import Problem
from ..world.road import RoadWorld
from ..world.scenario import Scenario

_CONTACT = 1e-3  # m
_SAME_SPEED = 1e-12  # m/s of difference that is only the rounding of floats


@dataclass(frozen=True)
class Episode:
    problem: Problem = Problem()
    steps: int = setting(paper.EPISODE_STEPS, "its length, unless it is aborted", "", 1, 100_000)
    sampling: Sampling = "none"
    key: int = 0  # of the random stream that it explores with
    mirrored: bool = False  # draw 1 - u in place of each u
    opening: tuple[float, ...] = ()  # outputs to begin with, whatever the policy says
    hold: int = setting(1, "steps for which each draw is kept", "", 1, 100)
    scenario: Scenario | None = None  # on the road, in place of the problem

    def world(self) -> World:
        return RoadWorld(self.scenario) if self.scenario else paper.PaperWorld(self.problem)


def cruise_settings(scenario: Scenario) -> ControlSettings:
    """What a user who knows the scenario's car and sensor would set."""
    return ControlSettings(
        "time_gap",
        time_gap=scenario.time_gap,
        set_speed=scenario.set_speed,
        response_time=min(scenario.car.delay + scenario.car.lag + scenario.sensor.latency, 3.0),
        min_range=scenario.sensor.min_range,
        max_range=scenario.sensor.range,
        max_braking=max(scenario.car.max_braking, 0.001),
    )


class Record:
    """What happened. Observations have one row more than decisions: the state at the end."""

    def __init__(self, table: Array, dt: float) -> None:
        self.table, self.dt = table, dt
        self.gap, self.speed, self.lead_speed, self.target, self.width = table[:, :5].T
        self.command, self.y, self.previous, self.guarded = table[:-1, 5:9].T
        self.x = table[:-1, 9:]

    @property
    def steps(self) -> int:
        return len(self.table) - 1


Engine = Callable[[Weights, Episode], Record]


class Runner:
    """An engine that counts its steps, and can take several episodes side by side."""

    def __init__(self, engine: Engine, spread: Spread = map, steps: int = 0) -> None:
        self._engine, self._spread, self.steps = engine, spread, steps

    def __call__(self, weights: Weights, episode: Episode) -> Record:
        record = self._engine(weights, episode)
        self.steps += record.steps
        return record

    def all(self, weights: Weights, episodes: Sequence[Episode]) -> list[Record]:
        records = list(self._spread(partial(self._engine, weights), episodes))
        self.steps += sum(record.steps for record in records)
        return records


class Actor:
    """The controller's side of an episode. Both engines use it, so they cannot differ."""

    def __init__(self, weights: Weights, episode: Episode) -> None:
        count = 0 if episode.sampling == "none" else episode.steps // episode.hold + 1
        uniforms = draws.uniforms(episode.key, count).repeat(episode.hold)
        uniforms = 1 - uniforms if episode.mirrored else uniforms
        rules = Inference(weights, episode.sampling, uniforms.tolist(), episode.opening)
        road = episode.scenario
        # Exploring without the guard, the rules cannot learn to lean on it.
        self._follower: Follower = (
            CruiseControl(rules, cruise_settings(road), guarded=episode.sampling == "none")
            if road
            else BandKeeper(rules, ControlSettings("band", episode.problem.band))
        )
        self._on_the_road = road is not None
        self._steps, self._dt = episode.steps, weights.period
        self.rows: list[tuple[float, ...]] = []
        self.finished = False

    def act(self, seen: Observation) -> float | None:
        """The command for this observation, or None if the episode ends with it."""
        aborted = seen.gap < 0 if self._on_the_road else paper.aborted(seen.gap)
        self.finished = len(self.rows) == self._steps or aborted
        follower, rules = self._follower, self._follower.rules
        command, status, believed, *_ = Decision()
        if self._on_the_road or not self.finished:
            command, status, believed, *_ = follower.step(seen, self._dt)
        band = follower.band(seen.speed)
        if self._on_the_road:  # the learner knows no more than the controller believes
            seen = believed if believed.gap < math.inf else Observation(band[0], *[seen.speed] * 2)
            seen = seen._replace(gap=min(seen.gap, -_CONTACT)) if aborted else seen
        guarded = float(status.limiter in URGENT)
        self.rows.append((*seen, *band, command, rules.y, rules.previous, guarded, *rules.x))
        return None if self.finished else command


def run_locally(weights: Weights, episode: Episode) -> Record:
    interrupts.check()
    world, actor = episode.world(), Actor(weights, episode)
    rows = actor.rows
    may_settle = episode.sampling == "none" and not (episode.scenario or episode.opening)
    while (command := actor.act(world.observe())) is not None:
        if may_settle and _has_settled(rows):
            rows += rows[-1:] * (episode.steps + 1 - len(rows))
            break
        world.step(command)
    return Record(np.array(rows), world.dt)


def _has_settled(rows: list[tuple[float, ...]]) -> bool:
    """A row holds the whole state of the paper's task. Once it repeats, it does so to the end."""
    _, speed, lead_speed = rows[-1][:3]
    return abs(speed - lead_speed) < _SAME_SPEED and rows[-2:-1] == rows[-1:]
