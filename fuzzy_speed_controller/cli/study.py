"""Repeat the paper's trainings many times, and print its Tables 3 and 4."""

import itertools
import os
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..base import extras, interrupts, schema
from ..base.errors import InputError, inside
from ..base.schema import setting
from ..files.plans import read_plan
from ..files.run_folder import claim, output_folder
from ..files.run_table import RunTable
from ..files.study_folder import StudyFolder
from ..learning.plan import Plan
from ..learning.settings import TrainSettings
from ..learning.study.chunks import chunk_size, is_compiled
from ..learning.study.rows import Row, row_data
from ..learning.study.sweep import Point, affected
from ..learning.study.tally import Tally
from ..learning.study.tally import tally as tally_of
from ..learning.study.workers import cluster_workers, local_workers
from ..report.progress import ProgressLine, note, warn
from ..report.tables import study_text
from ..ros.launching.bringup import TRAIN, TRAINER
from .common import (
    add_picture_flag,
    add_setting_flags,
    add_trainer_arguments,
    assignment,
    emit,
    given_flags,
    trainer_arguments,
    warn_unused,
)

_MOST_ROWS = 300


@dataclass(frozen=True)
class _Options:
    runs: int = setting(10_000, "Trainings for each row.", "", 1, 10**9)
    jobs: int = setting(0, "Workers on this machine; 0 is one for each core.", "", 0, 1024)
    method: str = setting("i,ii,iii", "The methods, with commas between.")
    reward: str = setting("r1,r2", "The rewards, with commas between.")
    out: str = setting("", "The study's folder. A study that was stopped there goes on.")
    overwrite: bool = setting(False, "Start afresh, whatever that folder holds.")
    scheduler: str = setting("", "The address of a Dask scheduler, to work on its cluster.")


_OPTIONS = tuple(name for name, _, _ in schema.leaves(_Options()))
_FLAGS = ("seed", "rules", "problems", "recipe")


def add_arguments(parser: ArgumentParser) -> None:
    add_setting_flags(parser, _Options(), _OPTIONS)
    add_setting_flags(parser, TrainSettings(), _FLAGS)
    add_picture_flag(parser)
    add_trainer_arguments(parser)
    parser.add_argument(
        "--sweep",
        action="append",
        default=[],
        metavar="NAME=A,B",
        help="A row for each value of a parameter, such as lambda=0,0.06,0.2. May be repeated.",
    )


def _grid(arguments: Namespace, options: _Options) -> list[Point]:
    """Every combination of a reward, a method and the swept values."""
    base = TRAIN.settings(TRAINER, trainer_arguments(arguments) | given_flags(arguments, _FLAGS))
    base = replace(base, seed=max(base.seed, 0))  # a study's default is fixed, so that it resumes
    sweeps = dict(assignment(text, "--sweep") for text in arguments.sweep)
    axes = {"reward": options.reward, "method": options.method} | sweeps
    if axes["method"].strip().lower() == "plus":
        warn_unused(arguments, ("reward",), "plus has its own rewards")
    if options.scheduler:
        warn_unused(arguments, ("jobs",), "the cluster has its own workers")
    studied = {name for name, _, _ in schema.leaves(TrainSettings())} - set(axes)
    for name, _ in (assignment(text, "--set") for text in arguments.set):
        if name not in studied:
            warn(f"--set {name} is ignored: a study has a flag of its own for it, or no use")
    grid: list[Point] = []
    for values in itertools.product(*(text.split(",") for text in axes.values())):
        with inside("argument"):
            settings = schema.change(base, dict(zip(axes, map(str.strip, values), strict=True)))
        if settings.task != "paper" or settings.start_from:
            raise InputError("task: a study is of the paper's task, from equal weights")
        swept = {name: value for name, value, _ in schema.leaves(settings) if name in sweeps}
        if settings.method != "plus" or values[0] == axes["reward"].split(",")[0]:
            grid.append(Point(settings, swept))  # plus has no use for r1 and r2
        if len(grid) > _MOST_ROWS:
            raise InputError(f"--sweep: more than {_MOST_ROWS} rows")
    return grid


def _rows_and_folder(grid: list[Point], options: _Options) -> tuple[list[Row], StudyFolder]:
    points, left_out = affected(grid)
    rows = [Row(read_plan(settings), swept) for settings, swept in points]
    path = output_folder(options.out, "study")
    claim(path)
    folder = StudyFolder(path, rows)
    holds_another = not options.overwrite and folder.has_a_state and not folder.has_begun()
    if holds_another and StudyFolder(path, earlier := _as_0_4_1(grid)).has_begun():
        return earlier, StudyFolder(path, earlier)
    if left_out:
        note(f"Leaving out method {' and '.join(left_out)}, which the sweep cannot affect.")
    return rows, folder


def _as_0_4_1(grid: list[Point]) -> list[Row]:
    """A study that release 0.4.1 began has all rows, and its plus starts from the paper's sets."""
    rows = []
    for settings, swept in grid:
        try:
            plan = read_plan(replace(settings, rules=settings.rules or "paper"))
        except InputError:  # That release could not have begun it.
            return []
        rows.append(
            Row(replace(plan, settings=replace(plan.settings, rules=settings.rules)), swept)
        )
    return rows


def _chunks(rows: list[Row], done: list[int], runs: int) -> Iterator[tuple[int, Plan, range]]:
    for index, row in enumerate(rows):
        size = chunk_size(row.plan)
        for first in range(done[index], runs, size):
            yield index, row.plan, range(first, min(first + size, runs))


def _work(rows: list[Row], tallies: list[Tally], options: _Options, folder: StudyFolder) -> None:
    total, began = len(rows) * options.runs, time.monotonic()
    if resumed := sum(tally.runs for tally in tallies):
        note(f"Resuming: {resumed} of {total} trainings are done.")
    if options.scheduler:
        place = cluster_workers(options.scheduler)
    else:
        if not extras.available("numba"):
            note(f"This will be slow, seconds for each training: {extras.missing('numba')}")
        compiled = all(is_compiled(row.plan) for row in rows)
        place = local_workers(options.jobs or _cores(), compiled)
    runs_done = [tally.runs for tally in tallies]
    chunks = _chunks(rows, runs_done, options.runs)
    table = RunTable(folder.path / "runs.csv", rows, runs_done)
    if table.missing:
        warn(f"runs.csv lacks {table.missing} of the earlier trainings; the tables count them all")
    with place as workers, ProgressLine(total, log_every=5) as line:
        if not workers.count():
            note("Waiting for a worker to join the cluster.")
        for index, runs, results in workers.map(chunks):
            table.add(index, runs, results)
            tallies[index] += tally_of(results)
            folder.save_state(tallies)
            done = sum(tally.runs for tally in tallies)
            line.show(done, f"{done} of {total} trainings, {time.monotonic() - began:.0f} s")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _draw(study: list[tuple[Row, Tally]], rows: list[Any], folder: Path, kind: str) -> None:
    if not extras.available("matplotlib"):
        note(f"No pictures: {extras.missing('matplotlib')}")
        return
    from ..report.figures import save
    from ..report.study_pictures import smoothness_picture, weights_picture
    from ..report.sweep_picture import sweep_picture

    figures = {
        "weights": weights_picture(study),
        "smoothness": smoothness_picture(study),
        "sweep": sweep_picture(rows),
    }
    for name, figure in figures.items():
        path = folder / f"{name}.{kind}"
        if figure:
            save(figure, path)
            continue
        path.unlink(missing_ok=True)
        if name != "sweep":
            note(f"No {path.name}: the study has no run of the kind that it shows.")


def run(arguments: Namespace) -> int:
    with inside("argument"):
        options = schema.build(_Options, given_flags(arguments, _OPTIONS))
    rows, folder = _rows_and_folder(_grid(arguments, options), options)
    path = folder.path
    tallies = [Tally()] * len(rows) if options.overwrite else folder.tallies(options.runs)
    try:
        _work(rows, tallies, options, folder)
    except interrupts.Interrupted:
        note(f"Stopped. The same command with --out {path} goes on from here.")
        raise
    study = list(zip(rows, tallies, strict=True))
    data: dict[str, Any] = {
        "world": "builtin",
        "seed": rows[0].plan.settings.seed,
        "settings": schema.plain(rows[0].plan.settings),
        "rows": [row_data(row, tally) for row, tally in study],
    }
    folder.save_results(data)
    _draw(study, data["rows"], path, arguments.picture_format)
    emit(arguments, data | {"out": str(path)}, f"{study_text(data['rows'])}\n\nFiles are in {path}")
    return 0
