"""Write one HTML page with a run's plots, its rules and an animated replay."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..base import extras
from ..control.weights import Weights
from ..files.atomic import ensure_writable, write_atomically
from ..files.checkpoint import read_checkpoint
from ..files.run_folder import RunFolder
from ..files.weights_file import read_weights
from ..learning.episode import Runner
from ..learning.evaluation import evaluate, road_score, road_trials
from ..learning.local_engine import run_locally
from ..report.words import T_IN, in_the_world, road_line, score_line
from ..world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS, Problem
from ..world.scenario import Scenario
from .common import WEIGHTS_HELP, emit
from .situation import situation_for


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", metavar="RUN", help=WEIGHTS_HELP)
    parser.add_argument(
        "--out", metavar="PATH", help="An .html file, or a folder. Default: the run's, or this one."
    )


def _scores(weights: Weights, problems: tuple[Problem, ...]) -> list[str]:
    if weights.task == "road":
        return [road_line(road_score(Runner(run_locally).all(weights, road_trials(Scenario()))))]
    sets = {"Training problems": problems, "Test problems": TEST_PROBLEMS}
    return [
        *(
            score_line(f"{name}, {in_the_world()}", evaluate(weights, each))
            for name, each in sets.items()
        ),
        T_IN,
    ]


def run(arguments: Namespace) -> int:
    extras.require("matplotlib", "write a report")
    from ..report.page import page
    from ..report.rule_pictures import sets_picture, surface_picture
    from ..report.training_picture import episode_picture, learning_picture, sample_drive

    weights, source = read_weights(arguments.source), Path(os.path.expanduser(arguments.source))
    path = Path(os.path.expanduser(arguments.out or (source if source.is_dir() else ".")))
    path = path if path.suffix.lower() in (".html", ".htm") else path / "report.html"
    ensure_writable(path.parent)
    problems, facts, pictures = TRAINING_PROBLEMS, [], {}
    if (checkpoint := RunFolder(source).checkpoint).is_file():
        plan, progress = read_checkpoint(checkpoint)
        problems, settings = plan.problems, plan.settings
        facts.append(
            f"Method {settings.method}, seed {settings.seed}: "
            f"{len(progress.history)} passes, {progress.steps} steps, {in_the_world(plan.world)}"
        )
        if progress.history:
            pictures["Learning"] = learning_picture(progress.history)
    record = sample_drive(weights, problems[0])
    pictures = {
        "The replayed drive": episode_picture(record),
        **pictures,
        "Sets": sets_picture(weights),
        "Control surface": surface_picture(weights, situation_for(weights, {})),
    }
    title = f"Fuzzy speed controller: {source.resolve().name}"
    write_atomically(
        path, page(title, facts + _scores(weights, problems), weights, record, pictures)
    )
    emit(arguments, {"report": str(path)}, str(path))
    return 0
