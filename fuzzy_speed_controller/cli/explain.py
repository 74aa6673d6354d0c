"""Read learned rules as sentences, and see which of them decide a given situation."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..base import extras
from ..base.errors import InputError
from ..files.run_folder import output_folder
from ..files.weights_file import read_weights
from ..report.explanation import explain, explanation_text
from ..report.words import ranked_rules, rule_line
from .common import (
    WEIGHTS_HELP,
    add_picture_flag,
    add_setting_flags,
    emit,
    given_flags,
    warn_unused,
)
from .situation import Question, situation_for

_FLAGS = ("gap", "speed", "lead_speed", "band", "time_gap")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", nargs="?", default="paper-task", help=WEIGHTS_HELP)
    add_setting_flags(parser, Question(), _FLAGS, show_defaults=False)
    add_picture_flag(parser)
    parser.add_argument("--out", metavar="DIR", help="Draw sets.png and surface.png there.")


def run(arguments: Namespace) -> int:
    weights, given = read_weights(arguments.weights), given_flags(arguments, _FLAGS)
    if "lead_speed" in given and "gap" not in given:
        raise InputError("--lead-speed: needs --gap as well")
    if "gap" not in given and not arguments.out:
        warn_unused(arguments, ("speed", "band", "time_gap"), "it needs --gap or --out")
    elif "band" in given:
        warn_unused(arguments, ("time_gap",), "--band sets the target gap")
    situation = situation_for(weights, given)
    data: dict[str, Any] = {"rules": ranked_rules(weights.policy)}
    if "gap" in given:
        data |= explain(weights, situation)
        lines = [explanation_text(data)]
    else:
        lines = ["The rules by weight, strongest first:", *map(rule_line, data["rules"])]
    if arguments.out:
        extras.require("matplotlib", "draw pictures")
        from ..report.figures import save
        from ..report.rule_pictures import sets_picture, surface_picture

        folder = output_folder(arguments.out, "explain")
        sets, surface = (folder / f"{n}.{arguments.picture_format}" for n in ("sets", "surface"))
        save(sets_picture(weights), sets)
        save(surface_picture(weights, situation), surface)
        data["files"] = [str(sets), str(surface)]
        lines.append("Pictures: " + ", ".join(data["files"]))
    emit(arguments, data, "\n".join(lines))
    return 0
