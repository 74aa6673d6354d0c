"""Method plus beside Stable-Baselines3's PPO and SAC, all judged on the paper's 697 problems.

It needs `pip install stable-baselines3`. Finished runs are kept, so it can be stopped.
"""

import argparse
import json
import statistics
import time
from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO, SAC
from stable_baselines3.common.callbacks import BaseCallback

from fuzzy_speed_controller.base.schema import plain
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.gym import PaperEnv, RoadEnv
from fuzzy_speed_controller.learning.evaluation import Score, score_of
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.study.chunks import quick_tests
from fuzzy_speed_controller.report.figures import BLUE, GREEN, GREY, ORANGE, new_figure, save
from fuzzy_speed_controller.report.tables import table
from fuzzy_speed_controller.world.outcome import Outcome, judge
from fuzzy_speed_controller.world.problems import TEST_PROBLEMS

PEERS = {"PPO": (PPO, 36_000), "SAC": (SAC, 12_000)}  # with the world steps that each is given
JUDGED_AT = (2000, 4000, 6000, 8000, 10_000, 12_000, 18_000, 24_000, 30_000, 36_000)  # world steps
DISCOUNT = 0.9  # All else is the library's default.
QUICKEST = 7.2  # s of mean t_in, which no controller can beat
ROAD_DRIVES = 36

Curve = list[tuple[int, Score]]


def judged(model: Any) -> Score:
    """All problems side by side, so that the network is asked once for each step."""
    template = PaperEnv()
    worlds = [copy(template) for _ in TEST_PROBLEMS]
    pairs = zip(worlds, TEST_PROBLEMS, strict=True)
    states = [[world.reset(options={"problem": problem})] for world, problem in pairs]
    running = list(range(len(worlds)))
    while running:
        actions, _ = model.predict(
            np.array([states[n][-1][0] for n in running]), deterministic=True
        )
        for number, action in zip(list(running), actions, strict=True):
            seen, _, aborted, over, info = worlds[number].step(action)
            states[number].append((seen, info))
            if aborted or over:
                running.remove(number)
    outcomes = []
    for problem, steps in zip(TEST_PROBLEMS, states, strict=True):
        gaps, speeds = np.array([(info["gap"], info["speed"]) for _, info in steps]).T
        outcomes.append(judge(problem, gaps, speeds))
    return score_of(Outcome(*np.array(outcomes).T))


class StepCounter(gymnasium.Wrapper):
    """The forced steps of an opening are world steps too, as they are for plus."""

    steps = 0

    def reset(self, **given: Any) -> Any:
        result = super().reset(**given)
        self.steps += self.unwrapped.steps_taken
        return result

    def step(self, action: Any) -> Any:
        self.steps += 1
        return super().step(action)


class Judge(BaseCallback):
    def __init__(self, world: StepCounter, budget: int) -> None:
        super().__init__()
        self._world, self._due = world, [each for each in JUDGED_AT if each <= budget]
        self.curve: Curve = []
        self.seconds = 0.0

    def _on_step(self) -> bool:
        if self._world.steps >= self._due[0]:
            began = time.process_time()
            self.curve.append((self._due.pop(0), judged(self.model)))
            self.seconds += time.process_time() - began
        return bool(self._due)


def peer_run(name: str, seed: int) -> tuple[Curve, float]:
    (kind, budget), began = PEERS[name], time.process_time()
    world = StepCounter(gymnasium.make("FuzzySpeed/Paper-v0", exploring=True))
    judging = Judge(world, budget)
    kind("MlpPolicy", world, gamma=DISCOUNT, seed=seed, device="cpu").learn(budget, judging)
    return judging.curve, time.process_time() - began - judging.seconds


def plus_run(seed: int) -> tuple[Curve, float]:
    plan, began = read_plan(TrainSettings(method="plus", seed=seed)), time.process_time()
    passes = list(train(plan, run_locally, beginning(plan)))
    seconds, curve = time.process_time() - began, []
    for steps in (each for each in JUDGED_AT if each <= 12_000):
        latest = [each for each in passes if each.steps <= steps][-1].latest
        curve.append((steps, quick_tests(latest)))
    return curve, seconds


def runs(name: str, seeds: range, folder: Path) -> Iterator[tuple[Curve, float]]:
    for seed in seeds:
        path = folder / f"{name}-{seed}.json"
        if not path.exists():
            path.write_text(
                json.dumps(plain(plus_run(seed) if name == "plus" else peer_run(name, seed)))
            )
        curve, seconds = json.loads(path.read_text())
        yield [(steps, Score(**score)) for steps, score in curve], seconds


def draw(curves: dict[str, list[Curve]], path: Path) -> None:
    figure = new_figure(
        11, 4.2, "On the 697 test problems, in the built-in world: a line for each seed"
    )
    smooth, quick = figure.subplots(1, 2, sharex=True)
    for (name, group), colour in zip(curves.items(), (BLUE, ORANGE, GREEN), strict=True):
        for number, curve in enumerate(group):
            steps, style = [at for at, _ in curve], {"color": colour, "alpha": 0.7, "marker": "."}
            smooth.plot(
                steps, [s.smooth for _, s in curve], label=None if number else name, **style
            )
            times = [s.mean_t_in if s.solved == s.problems else np.nan for _, s in curve]
            quick.plot(steps, times, **style)
    quick.axhline(QUICKEST, color=GREY, linestyle="--", label="the least possible")
    smooth.set(ylabel="problems passed smoothly")
    quick.set(ylabel="mean t_in (s), where all pass", ylim=(6.5, 14))
    for axes in (smooth, quick):
        axes.set(xlabel="world steps", xlim=(0, None))
        axes.grid(alpha=0.3)
        axes.legend()
    save(figure, path)


def summary(name: str, results: list[tuple[Curve, float]], steps: int) -> list[str]:
    scores = [dict(curve)[steps] for curve, _ in results]
    times = [each.mean_t_in for each in scores if each.solved == each.problems]
    is_last = steps == results[0][0][-1][0]
    return [
        name,
        f"{steps:,}",
        f"{len(times)} of {len(scores)}",
        f"{sum(each.smooth == each.problems for each in scores)} of {len(scores)}",
        f"{min(times):.1f} to {max(times):.1f}" if times else "-",
        f"{statistics.mean(seconds for _, seconds in results):.0f}" if is_last else "",
    ]


def on_the_road(steps: int, seed: int) -> None:
    """Each peer's mean reward for a step, on fresh drives."""
    for name, (kind, _) in PEERS.items():
        model = kind("MlpPolicy", RoadEnv(), seed=seed, device="cpu").learn(steps)
        world, rewards = RoadEnv(), []
        for number in range(ROAD_DRIVES):
            (seen, _), ended, total = world.reset(seed=10**6 + number), False, 0.0
            while not ended:
                seen, reward, aborted, over, _ = world.step(
                    model.predict(seen, deterministic=True)[0]
                )
                ended, total = aborted or over, total + reward
            rewards.append(total / world.episode_steps)
        print(f"{name} after {steps:,} steps on the road: {statistics.mean(rewards):.3f} a step")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="A folder for the runs and learners.png.")
    parser.add_argument("--first", type=int, default=0, help="The first seed.")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--road", type=int, metavar="STEPS", help="Train the peers on the road.")
    asked = parser.parse_args()
    torch.set_num_threads(1)
    if asked.road:
        on_the_road(asked.road, asked.first)
        return
    asked.out.mkdir(parents=True, exist_ok=True)
    seeds = range(asked.first, asked.first + asked.seeds)
    results = {name: list(runs(name, seeds, asked.out)) for name in ("plus", *PEERS)}
    draw({name: [c for c, _ in each] for name, each in results.items()}, asked.out / "learners.png")
    shown = (("plus", 12_000), ("PPO", 12_000), ("PPO", 36_000), ("SAC", 12_000))
    header = ["Learner", "World steps", "Pass all", "All smoothly", "Their mean t_in s", "CPU s"]
    print(table(header, [summary(name, results[name], steps) for name, steps in shown]))


if __name__ == "__main__":
    main()
