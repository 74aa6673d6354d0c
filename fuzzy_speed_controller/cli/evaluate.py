"""Try weights on the paper's 16 training and 697 test problems; give road weights a report card."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..base import schema
from ..base.errors import inside, refuse, unknown
from ..base.pool import all_cores
from ..control.weights import Weights
from ..files.plans import read_problems, read_recipe
from ..files.preset_file import with_vehicle
from ..files.run_folder import output_folder
from ..files.scenario_file import shipped_scenarios
from ..files.weights_file import read_weights
from ..learning.card.marks import report_card
from ..learning.episode import Runner, run_locally
from ..learning.evaluation import evaluate, evaluate_on_the_road
from ..learning.settings import TrainSettings
from ..report.card_words import card_data, card_text
from ..report.progress import can_draw, note
from ..report.words import road_line, score_line
from ..world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS
from ..world.scenario import Scenario
from .common import WEIGHTS_HELP, add_set_flag, assignment, emit, warn_unused


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", help=WEIGHTS_HELP)
    parser.add_argument("--problems", metavar="FILE", help="Your own problems, in place of the 16.")
    parser.add_argument("--recipe", help="For the card: a recipe, whose car and sensor it takes.")
    parser.add_argument("--sim", metavar="PRESET", help="For the card: this car and sensor range.")
    add_set_flag(parser, "For the card: a key such as car.lag=0.8 or sensor.gap_noise=0.5.")
    parser.add_argument("--out", metavar="DIR", help="For swings.png. Default: a new one in runs/")


def run(arguments: Namespace) -> int:
    weights = read_weights(arguments.weights)
    if weights.task == "road":
        warn_unused(arguments, ("problems",), "road weights are tried on the road")
        return _give_a_card(weights, arguments)
    warn_unused(arguments, ("recipe", "sim", "set", "out"), "only road weights get a report card")
    problems = read_problems(arguments.problems) if arguments.problems else TRAINING_PROBLEMS
    train, test = evaluate(weights, problems), evaluate(weights, TEST_PROBLEMS)
    lines = [score_line("Training problems", train), score_line("Test problems", test)]
    emit(arguments, {"train": schema.plain(train), "test": schema.plain(test)}, "\n".join(lines))
    return 0


def _case(arguments: Namespace) -> Scenario:
    recipe, _ = read_recipe(TrainSettings(task="road", recipe=arguments.recipe or ""))
    if arguments.sim:
        recipe, words = with_vehicle(recipe, arguments.sim)
        note(words)
    changes = dict(assignment(text, "--set") for text in arguments.set)
    known = [key for key, _, _ in schema.leaves(recipe.case) if key.startswith(("car.", "sensor."))]
    with inside("--set"):
        refuse(unknown("key", key, known) for key in changes if key not in known)
        return schema.change(recipe.case, changes)


def _give_a_card(weights: Weights, arguments: Namespace) -> int:
    case = _case(arguments)
    folder = output_folder(arguments.out, "evaluate") if arguments.out else None  # refused early
    with all_cores() as spread:
        score = evaluate_on_the_road(weights, case, Runner(run_locally, spread))
        card = report_card(weights, case, shipped_scenarios(), spread)
    data: dict[str, Any] = {"train": schema.plain(score), "test": None, "card": card_data(card)}
    lines = [road_line(score), card_text(card)]
    if can_draw():
        from ..report.card_picture import swings_picture
        from ..report.figures import save

        path = (folder or output_folder(None, "evaluate")) / "swings.png"
        save(swings_picture(card), path)
        data["picture"] = str(path)
        lines.append(f"Picture: {path}")
    emit(arguments, data, "\n".join(lines))
    return 0
