"""Judge weights in the world behind an engine, which may be slow, and may not be our own."""

import itertools
import math
from dataclasses import replace
from typing import Any

from .base.errors import InputError
from .base.schema import plain
from .control.weights import Weights
from .files.plans import read_problems, read_recipe
from .files.preset_file import with_vehicle
from .files.weights_file import read_weights
from .learning.episode import Engine, Episode, Record, Runner
from .learning.evaluation import TRIAL_DURATION, evaluate, mean_reward, road_score, road_trials
from .learning.recipe import Recipe
from .report.progress import ProgressLine
from .report.words import T_IN, in_the_world, reward_line, road_line, score_line
from .training import RunSettings
from .world import paper
from .world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS

Verdict = tuple[dict[str, Any], list[str]]  # as data, and as lines of text


class Judging:
    """Creating one checks the files, so bad input shows before any work."""

    def __init__(self, source: str, settings: RunSettings) -> None:
        self.weights = read_weights(source)
        self._problems = (
            read_problems(settings.problems) if settings.problems else TRAINING_PROBLEMS
        )
        on_the_road = self.weights.task == "road"
        self._recipe = read_recipe(replace(settings, task="road"))[0] if on_the_road else None
        if self._recipe and settings.sim:
            self._recipe = with_vehicle(self._recipe, settings.sim)[0]
        duration = TRIAL_DURATION if on_the_road else paper.EPISODE_STEPS * paper.DT
        least = 1 if on_the_road else len(self._problems)
        self._most_episodes = settings.minutes * 60 / duration or math.inf
        if self._most_episodes < least:
            raise InputError(
                f"minutes: the least that will do is {math.ceil(least * duration / 60)}"
            )

    def run(
        self, engine: Engine, world: str, poses_problems: bool = True, quietly: bool = False
    ) -> Verdict:
        """Unless it `poses_problems`, a world starts episodes as it likes, so none is a test."""

        def counted(total: int) -> Engine:
            return engine if quietly else _counted(engine, total)

        if self._recipe:
            trials = road_trials(
                self._recipe.case, int(min(self._recipe.trials, self._most_episodes))
            )
            records = Runner(counted(len(trials))).all(self.weights, trials)
            return road_verdict(self._recipe, trials, records, world)
        count = int(min(len(TEST_PROBLEMS), self._most_episodes - len(self._problems)))
        count *= poses_problems
        tests = [TEST_PROBLEMS[n * len(TEST_PROBLEMS) // count] for n in range(count)]
        run = counted(len(self._problems) + count)
        train = evaluate(self.weights, self._problems, run)
        test = evaluate(self.weights, tests, run) if tests else None
        name = "Training problems" if poses_problems else "Starts of the world's own choosing"
        scores = {name: train, "Test problems": test}
        lines = [score_line(f"{n}, {in_the_world(world)}", s) for n, s in scores.items() if s]
        return {"world": world, "train": plain(train), "test": plain(test)}, [*lines, T_IN]


def road_verdict(
    recipe: Recipe, trials: list[Episode], records: list[Record], world: str
) -> Verdict:
    score, reward = road_score(records), mean_reward(recipe.terms, trials, records)
    data = {"world": world, "train": plain(score), "test": None, "mean_reward": reward}
    return data, [road_line(score, world), reward_line(reward)]


def _counted(engine: Engine, total: int) -> Engine:
    """The same engine, which shows how far it has come."""
    numbers, line = itertools.count(1), ProgressLine(total, log_every=5)

    def run(weights: Weights, episode: Episode) -> Record:
        record, done = engine(weights, episode), next(numbers)
        line.show(done, f"episode {done} of {total}")
        if done == total:
            line.close()
        return record

    return run
