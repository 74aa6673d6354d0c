"""The "run this episode" interface that the training loop stands on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from ..base.arrays import Array
from ..base.pool import Spread
from ..base.schema import setting
from ..control.settings import ControlSettings
from ..control.weights import Weights
from ..world import paper
from ..world.observation import World
from ..world.outcome import Outcome, judge
from ..world.problems import Problem
from ..world.road import RoadWorld
from ..world.scenario import Scenario

Sampling = Literal["none", "pi", "pi_prime"]
STATE_COLUMNS = 5  # of a record, which the columns of the action follow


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
        set_speed=min(scenario.set_speed, scenario.car.top_speed or scenario.set_speed),
        response_time=min(scenario.car.delay + scenario.car.lag + scenario.sensor.latency, 3.0),
        min_range=scenario.sensor.min_range,
        max_range=scenario.sensor.range,
        max_braking=max(scenario.car.max_braking, 0.001),
    )


class Record:
    """What happened. Observations have one row more than decisions: the state at the end."""

    def __init__(self, table: Array, dt: float) -> None:
        self.table, self.dt = table, dt
        self.gap, self.speed, self.lead_speed, self.target, self.width = table[:, :STATE_COLUMNS].T
        self.command, self.y, self.previous, self.guarded = table[:-1, STATE_COLUMNS:9].T
        self.x = table[:-1, 9:]

    @property
    def steps(self) -> int:
        return len(self.table) - 1

    def outcome(self, problem: Problem) -> Outcome:
        """On the paper's task. A world may have chosen the leader's speed itself."""
        return judge(replace(problem, lead_speed=self.lead_speed[-1]), self.gap, self.speed)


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
