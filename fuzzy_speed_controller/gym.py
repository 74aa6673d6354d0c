"""Our two tasks as Gymnasium environments, with the problems and the rewards of method plus.

Importing this registers FuzzySpeed/Paper-v0 and FuzzySpeed/Road-v0. It needs the `gym` extra.
An action is one number from -1 to 1, which spans the output range of the task's rules.
"""

import math
from collections import deque
from typing import Any

import numpy as np

from .base import extras
from .control.envelope import BAND_SHARE, Envelope, setup_of
from .files.plans import read_plan
from .learning.actor import CONTACT
from .learning.episode import Episode, Record, cruise_settings
from .learning.plus_learner import PlusLearner
from .learning.settings import TrainSettings
from .learning.step_rewards import step_rewards
from .perception.beliefs import Perception
from .world import paper
from .world.observation import Observation
from .world.problems import Problem

if not extras.available("gymnasium"):
    raise ImportError(extras.missing("gymnasium"))

import gymnasium

LARGEST_OBSERVATION = 50.0  # in the units below, beyond which a value is clipped
GAP_UNIT = 20.0  # m
SPEED_UNIT = 5.0  # m/s
_UNUSED_COLUMNS = (0.0,) * 4  # of a record's row, which hold the action

Vector = np.ndarray[Any, np.dtype[np.float32]]
Info = dict[str, Any]


class _Following(gymnasium.Env[Vector, Vector]):
    """What both tasks share. A subclass draws the episodes, and says what the learner sees."""

    def __init__(self, settings: TrainSettings, observed: int) -> None:
        self._plan = read_plan(settings)
        assert self._plan.recipe
        self._recipe, self._output = self._plan.recipe, self._plan.rule_base.output
        self._learner = PlusLearner(self._plan, self._recipe)
        self._dt = self._learner.initial().period
        self.action_space = gymnasium.spaces.Box(-1.0, 1.0, (1,), np.float32)
        bound = LARGEST_OBSERVATION
        self.observation_space = gymnasium.spaces.Box(-bound, bound, (observed,), np.float32)

    @property
    def episode_steps(self) -> int:
        """The length of the current episode, unless it is aborted."""
        return self._episode.steps

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Vector, Info]:
        super().reset(seed=seed)
        self._episode = self._draw_episode(options or {})
        self._world, self.steps_taken, self._command = self._episode.world(), 0, 0.0
        self._rows: deque[tuple[float, ...]] = deque(maxlen=3)  # enough for the jerk
        self._begin()
        self._sense()
        for y in self._episode.opening:
            self._advance(y)
        return self._observation(), self._info()

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, Info]:
        if not math.isfinite(share := float(np.asarray(action).item())):
            raise ValueError(f"the action must be a finite number, and is {share}")
        low, high = self._output.range
        self._advance(low + (high - low) * (min(max(share, -1.0), 1.0) + 1) / 2)
        record = Record(np.array(self._rows), self._dt)
        terms = step_rewards(self._recipe.terms, record, record.steps)[:, -1]
        left, aborted = self.episode_steps - self.steps_taken, self._is_aborted()
        if aborted:  # It pays its last reward for all the steps that are left, so it is no escape.
            terms = terms * (max(left, 0) + 1)
        info = self._info() | {
            "rewards": dict(zip(self._recipe.terms, terms.tolist(), strict=True))
        }
        return self._observation(), float(terms.sum()), aborted, left <= 0 and not aborted, info

    def _advance(self, y: float) -> None:
        self._command = self._as_applied(y) * self._output.scale
        self._world.step(self._command)
        self.steps_taken += 1
        self._sense()

    def _sense(self) -> None:
        self._rows.append((*self._state(self._world.observe()), *_UNUSED_COLUMNS))

    def _observation(self) -> Vector:
        clipped = np.clip(self._features(), -LARGEST_OBSERVATION, LARGEST_OBSERVATION)
        return np.asarray(clipped, np.float32)

    def _features(self) -> list[float]:
        gap, speed, lead_speed, target, width = self._rows[-1][:5]
        strongest = self._output.range[1] * self._output.scale
        error, closing = gap - target, speed - lead_speed
        return [error / GAP_UNIT, error / width, closing / SPEED_UNIT, self._command / strongest]

    def _info(self) -> Info:
        return dict(zip(Observation._fields, self._rows[-1], strict=False))

    def _is_aborted(self) -> bool:
        return self._rows[-1][0] < 0

    def _as_applied(self, y: float) -> float:
        return y

    def _begin(self) -> None:
        """Forget the last episode."""

    def _draw_episode(self, options: Info) -> Episode:
        raise NotImplementedError

    def _state(self, seen: Observation) -> tuple[float, ...]:
        """The gap, our speed, the leader's, the target gap and the width of the band around it."""
        raise NotImplementedError


class PaperEnv(_Following):
    """One of the paper's 16 problems, or the one in `options["problem"]`, for 110 s.

    With `exploring`, episodes are those that plus learns from: short, and with a forced opening.
    """

    def __init__(self, problems: str = "", recipe: str = "", exploring: bool = False) -> None:
        super().__init__(TrainSettings(method="plus", problems=problems, recipe=recipe), observed=4)
        self._exploring = exploring

    def _draw_episode(self, options: Info) -> Episode:
        if given := options.get("problem"):
            return Episode(given if isinstance(given, Problem) else Problem(**given))
        key, number = self.np_random.integers(2**62, size=2).tolist()
        episode = self._learner.episode(self._learner.initial(), key, number)
        return episode if self._exploring else Episode(episode.problem)

    def _as_applied(self, y: float) -> float:
        """Only on the paper's grid can the speeds be matched exactly, as its smoothness asks."""
        return self._output.nearest(y)

    def _state(self, seen: Observation) -> tuple[float, ...]:
        near, far = self._episode.problem.band
        return (*seen, (near + far) / 2, far - near)

    def _is_aborted(self) -> bool:
        return not 0 <= self._rows[-1][0] < paper.TOO_FAR


class RoadEnv(_Following):
    """Generated traffic behind our tracker. The action goes straight to the car, with no limits."""

    def __init__(self, recipe: str = "") -> None:
        super().__init__(TrainSettings(task="road", recipe=recipe), observed=6)

    def _draw_episode(self, options: Info) -> Episode:
        key, number = self.np_random.integers(2**62, size=2).tolist()
        return self._learner.episode(self._learner.initial(), key, number)

    def _begin(self) -> None:
        assert self._episode.scenario
        settings = cruise_settings(self._episode.scenario)
        self._envelope, self._setup = Envelope.of(settings), setup_of(settings)
        self._perception, self._trend = Perception(), 0.0

    def _state(self, seen: Observation) -> tuple[float, ...]:
        beliefs = self._perception.update(seen, None, self._command, self._setup, self._dt)
        speed = beliefs.motion.speed
        target = self._envelope.target_gap(max(speed, 0.0))
        gap, lead_speed, self._trend = target, speed, 0.0
        if leader := next((each for each in beliefs.leaders if each.presence != "suspected"), None):
            gap, lead_speed, self._trend = leader.gap, leader.speed, leader.trend
        return (-CONTACT if seen.gap < 0 else gap, speed, lead_speed, target, target * BAND_SHARE)

    def _features(self) -> list[float]:
        return [*super()._features(), self._rows[-1][1] / SPEED_UNIT, self._trend]


gymnasium.register("FuzzySpeed/Paper-v0", entry_point=f"{__name__}:PaperEnv")
gymnasium.register("FuzzySpeed/Road-v0", entry_point=f"{__name__}:RoadEnv")
