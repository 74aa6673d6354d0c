"""Try weights on the paper's 16 training and 697 test problems."""

from argparse import ArgumentParser, Namespace

from ..base.schema import plain
from ..files.weights_file import read_weights
from ..learning.evaluation import evaluate
from ..report.words import score_line
from ..world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS
from .common import emit


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", help="A shipped name, a weights file or a run's folder.")


def run(arguments: Namespace) -> int:
    weights = read_weights(arguments.weights)
    train, test = evaluate(weights, TRAINING_PROBLEMS), evaluate(weights, TEST_PROBLEMS)
    lines = [score_line("Training problems", train), score_line("Test problems", test)]
    emit(arguments, {"train": plain(train), "test": plain(test)}, "\n".join(lines))
    return 0
