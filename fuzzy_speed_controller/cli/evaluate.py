"""Try weights on the paper's 16 training and 697 test problems, or on generated traffic."""

from argparse import ArgumentParser, Namespace

from ..base.schema import plain
from ..files.plans import read_problems
from ..files.weights_file import read_weights
from ..learning.evaluation import evaluate, evaluate_on_the_road
from ..report.words import road_line, score_line
from ..world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS
from .common import WEIGHTS_HELP, emit


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", help=WEIGHTS_HELP)
    parser.add_argument("--problems", metavar="FILE", help="Your own problems, in place of the 16.")


def run(arguments: Namespace) -> int:
    weights = read_weights(arguments.weights)
    if weights.task == "road":
        score = evaluate_on_the_road(weights)
        emit(arguments, {"train": plain(score), "test": None}, road_line(score))
        return 0
    problems = read_problems(arguments.problems) if arguments.problems else TRAINING_PROBLEMS
    train, test = evaluate(weights, problems), evaluate(weights, TEST_PROBLEMS)
    lines = [score_line("Training problems", train), score_line("Test problems", test)]
    emit(arguments, {"train": plain(train), "test": plain(test)}, "\n".join(lines))
    return 0
