"""Read learned rules as sentences, and see which of them decide a given situation."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import extras, schema
from ..base.errors import InputError, inside
from ..base.schema import setting
from ..control.decider import Decider
from ..control.driver import Driver
from ..control.settings import ControlSettings
from ..control.signals import Situation
from ..control.weights import Weights
from ..files.atomic import ensure_writable
from ..files.weights_file import read_weights
from ..report.explanation import explain, explanation_text
from ..report.words import ranked_rules, rule_line
from .common import WEIGHTS_HELP, add_setting_flags, emit, given_flags


@dataclass(frozen=True)
class Question(ControlSettings):
    gap: float = setting(0.0, "Explain the command at this gap.", "m", 0, 1e4)
    speed: float = setting(20.0, "Own speed.", "m/s", 0, 150)
    lead_speed: float = setting(20.0, "The leader's speed; own speed unless given.", "m/s", 0, 150)


_FLAGS = ("gap", "speed", "lead_speed", "band", "time_gap")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("weights", nargs="?", default="paper-task", help=WEIGHTS_HELP)
    add_setting_flags(parser, Question(), _FLAGS, show_defaults=False)
    parser.add_argument("--out", metavar="DIR", help="Draw sets.png and surface.png there.")


def situation_for(weights: Weights, given: dict[str, Any]) -> Situation:
    """The situation that the flags describe."""
    keep = "band" if "band" in given else "time_gap" if "time_gap" in given else "auto"
    with inside("argument"):
        asked = schema.build(Question, given | {"keep": keep})
    lead_speed = asked.lead_speed if "lead_speed" in given else asked.speed
    band = Driver(Decider(weights), asked).band(asked.speed)
    return Situation(asked.gap, asked.speed, lead_speed, *band)


def run(arguments: Namespace) -> int:
    weights, given = read_weights(arguments.weights), given_flags(arguments, _FLAGS)
    if "lead_speed" in given and "gap" not in given:
        raise InputError("--lead-speed: needs --gap as well")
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

        ensure_writable(folder := Path(arguments.out))
        save(sets_picture(weights), folder / "sets.png")
        save(surface_picture(weights, situation), folder / "surface.png")
        data["files"] = [str(folder / "sets.png"), str(folder / "surface.png")]
        lines.append("Pictures: " + ", ".join(data["files"]))
    emit(arguments, data, "\n".join(lines))
    return 0
