"""Pictures like the paper's Figures 2 and 3."""

import numpy as np
from matplotlib.figure import Figure

from ..learning.episode import Episode, Record
from ..learning.local_engine import run_locally
from ..learning.loop import beginning
from ..learning.study.rows import Row
from ..learning.study.tally import Tally, Theta
from ..world.problems import Problem
from .figures import GREY, draw_episode, literal, new_figure
from .words import in_the_world

Study = list[tuple[Row, Tally]]


def weights_picture(study: Study) -> Figure | None:
    """For each row, the run that passes all tests smoothly and reaches the band soonest."""
    shown = [(row, tally.best) for row, tally in study if tally.best]
    rewards = sorted({row.reward for row, _ in shown})
    if not shown:
        return None
    figure = new_figure(
        11, 1 + 2.8 * len(rewards), f"Rule weights of each row's best run, {in_the_world()}"
    )
    for (axes,), reward in zip(figure.subplots(len(rewards), squeeze=False), rewards, strict=True):
        group = [(row, theta) for row, theta in shown if row.reward == reward]
        for index, (row, theta) in enumerate(group):
            numbers, width = np.arange(1, len(theta) + 1), 0.8 / len(group)
            places = numbers - 0.4 + width * (index + 0.5)
            axes.bar(places, theta, width, label=literal(row.label))
        axes.axhline(1 / len(numbers), color=GREY, linestyle=":", label="at the start")
        axes.set(xlabel="rule", ylabel="weight", xticks=numbers[:: 1 + len(numbers) // 40])
        axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _drive(row: Row, theta: Theta, problem: Problem) -> Record:
    return run_locally(beginning(row.plan).latest.with_theta(np.array(theta)), Episode(problem))


def _late_unrest(record: Record) -> float:
    return float(np.abs(np.diff(record.speed[-20:])).sum())


def smoothness_picture(study: Study) -> Figure | None:
    """Of each row's first solved run that is not smooth, the most restless, beside a smooth one."""
    candidates = [
        (_drive(row, tally.first_rough, problem), row, tally.first_smooth, problem)
        for row, tally in study
        if tally.first_rough and tally.first_smooth and not row.plan.learns_sets
        for problem in row.plan.problems
    ]
    if not candidates:
        return None
    rough, row, theta, problem = max(candidates, key=lambda each: _late_unrest(each[0]))
    number = row.plan.problems.index(problem) + 1
    figure = new_figure(
        11, 7, f"Two solved runs of {row.label} on problem {number}, {in_the_world()}"
    )
    axes = figure.subplots(3, 2, sharex=True, sharey="row")
    records = {"not smooth": rough, "smooth": _drive(row, theta, problem)}
    for column, (title, record) in zip(axes.T, records.items(), strict=True):
        draw_episode(list(column), record)
        column[0].set_title(title)
    return figure
