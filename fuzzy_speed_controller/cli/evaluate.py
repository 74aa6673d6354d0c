"""Try weights on the paper's 16 training and 697 test problems; give road weights a report card."""

from argparse import ArgumentParser, Namespace

from ..base import schema
from ..base.errors import inside, refuse, unknown
from ..base.pool import all_cores
from ..control.weights import Weights
from ..files.plans import read_recipe
from ..files.preset_file import with_vehicle
from ..files.run_folder import output_folder
from ..files.scenario_file import shipped_scenarios
from ..files.weights_file import read_weights
from ..judging import Judging, road_verdict
from ..learning.card.criteria import report_card
from ..learning.episode import Runner
from ..learning.evaluation import road_trials
from ..learning.local_engine import run_locally
from ..learning.recipe import Recipe
from ..learning.settings import TrainSettings
from ..report.card_words import card_data, card_text
from ..report.progress import can_draw, note
from ..ros.launching.bringup import TRAIN, TRAINER
from ..training import RunSettings
from ..world.scenario import Scenario
from .common import (
    WEIGHTS_HELP,
    add_picture_flag,
    add_set_flag,
    add_setting_flags,
    assignment,
    emit,
    given_flags,
    warn_unused,
)
from .nodes import NODE_FLAGS, add_node_flags, run_on_nodes

_FLAGS = ("world", "minutes")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", help=WEIGHTS_HELP)
    parser.add_argument("--problems", metavar="FILE", help="Your own problems, in place of the 16.")
    parser.add_argument("--recipe", help="For the card: a recipe, whose car and sensor it takes.")
    parser.add_argument(
        "--sim", metavar="PRESET", help="An external world's topics, or the card's car and range."
    )
    add_set_flag(parser, "For the card: a key such as car.lag=0.8 or sensor.gap_noise=0.5.")
    add_setting_flags(parser, RunSettings(), _FLAGS)
    add_node_flags(parser)
    add_picture_flag(parser)
    parser.add_argument("--out", metavar="DIR", help="For swings.png. Default: a new one in runs/")


def run(arguments: Namespace) -> int:
    weights = read_weights(arguments.weights)
    given = given_flags(arguments, (*_FLAGS, *NODE_FLAGS, "problems", "recipe", "sim"))
    world = TRAIN.settings(TRAINER, given).world or "builtin"
    if weights.task == "road":
        warn_unused(arguments, ("problems",), "road weights are tried on the road")
    if world != "builtin":
        warn_unused(arguments, ("set", "out"), "the report card is only for the built-in world")
        given |= {"evaluate": arguments.weights, "json": arguments.json}
        return run_on_nodes(given, arguments.network, "evaluate")
    warn_unused(
        arguments, ("minutes", "network", *NODE_FLAGS), "the built-in world runs in process"
    )
    if weights.task == "road":
        return _give_a_card(weights, arguments)
    warn_unused(arguments, ("recipe", "sim", "set", "out"), "only road weights get a report card")
    judging = Judging(arguments.weights, RunSettings(problems=arguments.problems or ""))
    data, lines = judging.run(run_locally, world, quietly=True)
    emit(arguments, data, "\n".join(lines))
    return 0


def _recipe_and_case(arguments: Namespace) -> tuple[Recipe, Scenario]:
    recipe, _ = read_recipe(TrainSettings(task="road", recipe=arguments.recipe or ""))
    if arguments.sim:
        recipe, words = with_vehicle(recipe, arguments.sim)
        note(words)
    changes = dict(assignment(text, "--set") for text in arguments.set)
    known = [key for key, _, _ in schema.leaves(recipe.case) if key.startswith(("car.", "sensor."))]
    with inside("--set"):
        refuse(unknown("key", key, known) for key in changes if key not in known)
        return recipe, schema.change(recipe.case, changes)


def _give_a_card(weights: Weights, arguments: Namespace) -> int:
    recipe, case = _recipe_and_case(arguments)
    trials = road_trials(case, recipe.trials)
    folder = output_folder(arguments.out, "evaluate") if arguments.out else None  # refused early
    with all_cores() as spread:
        records = Runner(run_locally, spread).all(weights, trials)
        card = report_card(weights, case, shipped_scenarios(), spread)
    data, lines = road_verdict(recipe, trials, records, "builtin")
    data["card"] = card_data(card)
    lines.append(card_text(card))
    if can_draw():
        from ..report.card_picture import string_stability_picture
        from ..report.figures import save

        path = (folder or output_folder(None, "evaluate")) / f"swings.{arguments.picture_format}"
        save(string_stability_picture(card), path)
        data["picture"] = str(path)
        lines.append(f"Picture: {path}")
    emit(arguments, data, "\n".join(lines))
    return 0
