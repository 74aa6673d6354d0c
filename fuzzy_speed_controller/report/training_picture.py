"""The picture in a run's folder."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..control.weights import Weights
from ..files.logs.options import TraceOptions
from ..files.scenario_file import read_scenario
from ..learning.episode import Episode, Record
from ..learning.local_engine import run_locally
from ..learning.loop import Pass, Progress
from ..learning.plan import Plan
from ..world.problems import Problem
from .figures import BLUE, GREEN, draw_episode, draw_weights, literal, new_figure
from .words import in_the_world


def training_picture(plan: Plan, progress: Progress, drive: Record | None = None) -> Figure:
    """`drive` is one of the best weights in the plan's world. Without it, ours stands in."""
    settings, where = plan.settings, in_the_world(plan.world)
    figure = new_figure(13, 8, f"Method {settings.method}, seed {settings.seed}, trained {where}")
    cells = figure.add_gridspec(3, 2, width_ratios=[1, 1.25])
    left, top, bottom = map(figure.add_subfigure, (cells[:, 0], cells[:2, 1], cells[2, 1]))
    episode_axes = list(left.subplots(3, sharex=True))
    episode_axes[0].set_title(f"The learned rules at work {where if drive else in_the_world()}")
    draw_episode(episode_axes, drive or sample_drive(progress.best, plan.problems[0]))
    draw_weights(top.subplots(), progress.best.policy)
    draw_learning(list(bottom.subplots(1, 2)), progress.history)
    return figure


def episode_picture(record: Record) -> Figure:
    figure = new_figure(10.5, 6, f"A drive {in_the_world()}")
    draw_episode(list(figure.subplots(3, sharex=True)), record)
    return figure


def learning_picture(history: tuple[Pass, ...]) -> Figure:
    figure = new_figure(10.5, 3.5, "")
    draw_learning(list(figure.subplots(1, 2)), history)
    return figure


def sample_drive(weights: Weights, problem: Problem) -> Record:
    """`problem`, or for road weights the shipped stop-and-go scenario."""
    if weights.task == "paper":
        return run_locally(weights, Episode(problem))
    scenario = read_scenario("stop-and-go", TraceOptions())
    return run_locally(weights, Episode(steps=scenario.steps, scenario=scenario))


def draw_learning(axes: list[Axes], history: tuple[Pass, ...]) -> None:
    scores, rewards = axes
    scored = [(number, each.score) for number, each in enumerate(history, 1) if each.score]
    numbers = [number for number, _ in scored]
    scores.plot(numbers, [s.solved for _, s in scored], "o-", color=BLUE, label="solved", ms=4)
    scores.plot(numbers, [s.smooth for _, s in scored], ".--", color=GREEN, label="smooth")
    scores.set(ylabel="training problems", ylim=(0, scored[0][1].problems * 1.08 if scored else 1))
    scores.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    # Exploring episodes differ widely, so long histories are averaged over a tenth of their length.
    span = max(len(history) // 10, 1)
    for term in history[0].rewards:
        values = np.convolve(
            [each.rewards[term] for each in history], np.ones(span) / span, "valid"
        )
        rewards.plot(range(span, len(history) + 1), values, ".-", label=literal(term), ms=2)
    rewards.set_ylabel("reward while exploring" + f"\n(mean of {span} passes)" * (span > 1))
    for each in axes:
        each.set(xlabel="pass", xlim=(0, len(history) + 1))
        each.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        each.grid(alpha=0.3)
    scores.legend(fontsize=8)
    rewards.legend(fontsize=7, loc="upper left", bbox_to_anchor=(1, 1))
