"""Write the control surface as CSV, and the policy as a C header."""

from argparse import ArgumentParser, Namespace

from ..base.errors import InputError
from ..control.weights import Weights
from ..files.atomic import write_atomically
from ..files.run_folder import output_folder
from ..files.weights_file import read_weights
from ..report.c_header import c_header
from .common import WEIGHTS_HELP, add_setting_flags, emit, given_flags
from .situation import Question, situation_for

_FLAGS = ("band", "time_gap")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", nargs="?", default="road", help=WEIGHTS_HELP)
    add_setting_flags(parser, Question(), _FLAGS)
    parser.add_argument(
        "--out",
        metavar="DIR",
        help="For surface.csv and fuzzy_speed.h. Default: a new one in runs/",
    )


def _surface(weights: Weights, given: dict[str, object]) -> str:
    situations = [
        around._replace(gap=float(gap), lead_speed=float(lead))
        for speed in range(0, 41, 5)
        for around in [situation_for(weights, given | {"speed": speed})]
        for lead in range(max(speed - 10, 0), speed + 11)
        for gap in range(0, 121, 2)
    ]
    policy = weights.policy
    lines = ["gap (m),speed (m/s),lead_speed (m/s),target_gap (m),acceleration (m/s^2)"]
    for each in situations:
        command = policy.centre(weights.inputs(each)) * policy.rule_base.output.scale
        lines.append(",".join(f"{value:g}" for value in (*each[:4], round(command, 5) + 0.0)))
    return "\n".join(lines) + "\n"


def run(arguments: Namespace) -> int:
    weights = read_weights(arguments.weights)
    if arguments.band and arguments.time_gap:
        raise InputError("give either --band or --time-gap, not both")
    surface = _surface(weights, given_flags(arguments, _FLAGS))
    time_gap = situation_for(weights, given_flags(arguments, _FLAGS)).time_gap
    header = c_header(weights, time_gap)
    folder = output_folder(arguments.out, "export")
    paths = {"surface": folder / "surface.csv", "header": folder / "fuzzy_speed.h"}
    write_atomically(paths["surface"], surface)
    write_atomically(paths["header"], header)
    emit(arguments, {k: str(v) for k, v in paths.items()}, "\n".join(map(str, paths.values())))
    return 0
