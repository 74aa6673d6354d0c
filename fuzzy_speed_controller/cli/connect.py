"""Listen to a running simulator, choose its topics, say what is seen, and write a preset."""

import math
import os
import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import extras, schema
from ..base.errors import InputError, RunError, inside
from ..base.schema import setting
from ..files.atomic import ensure_writable, write_atomically
from ..files.message_fields import USUAL, Usual
from ..files.yaml_io import dump_yaml
from ..inputs.settings import ControllerSettings
from ..inputs.speed_limit import is_twist
from ..report.progress import note
from ..tools.first_look import first_look, vetted
from ..tools.topic_guesses import Topic, candidates, named, preset
from .common import add_set_flag, add_setting_flags, controller_changes, emit, given_flags
from .vehicle import add_vehicle_flags, vehicle_changes, vehicle_data, vehicle_lines

_ROLES = {"speed": "Our speed", "gap": "The gap", "output": "The command", "path": "A path"}
_NEEDED = ("speed", "gap", "output")
_HEADER = "# Written by fuzzy-speed connect.\n"
_OPEN = (
    "\n    # Listening cannot tell these. To answer one, remove its first # and give the value.\n"
)


@dataclass(frozen=True)
class _Listening:
    seconds: float = setting(5.0, "How long to listen.", "s", 0.5, 600)


def add_arguments(parser: ArgumentParser) -> None:
    add_vehicle_flags(parser)
    add_setting_flags(parser, _Listening(), ("seconds",))
    parser.add_argument("--out", metavar="FILE", default="my_sim.yaml", help="Default: my_sim.yaml")
    parser.add_argument("--overwrite", action="store_true", help="Replace that file.")
    add_set_flag(parser, "A parameter of the controller, such as gap.topic=/scan or gap.offset=2.")


def _line(topic: Topic, chosen: bool) -> str:
    facts = [topic.type + ("" if topic.installed else ", which is not installed here")]
    facts += [f"{len(topic.stamps)} heard"] if topic.stamps else []
    facts += [f"reaches {topic.sight.most:g} m"] if topic.sight.most < math.inf else []
    facts += [topic.objection] if topic.objection else []
    return f"  {'*' if chosen else ' '} {topic.name} ({'; '.join(facts)})"


def _choose(
    topics: list[Topic], found: dict[str, list[Topic]], changes: dict[str, Any]
) -> dict[str, Topic]:
    chosen = {}
    for role in _NEEDED:
        if name := changes.pop(f"{role}.topic", ""):
            with inside(f"--set: {role}.topic"):
                chosen[role] = named(topics, name)
        elif found[role]:
            chosen[role] = found[role][0]
    return chosen


def _about_the_command(output: Topic, values: dict[str, Any]) -> dict[str, str]:
    """The questions that the command's topic leaves open."""
    questions = {
        "max_braking": "What is the most that its brakes give, in m/s^2?",
        "response_time": "How long does it take to answer a command, in s?",
    }
    if "output.throttle_field" in values:
        questions["output.throttle_gain"] = "About what does the full throttle give, in m/s^2?"
        questions["output.brake_gain"] = "About what does the full brake give, in m/s^2?"
    if "speed_limit.topic" not in values:
        if USUAL.get(output.kind, Usual()).steering:
            questions["steering.topic"] = "The command steers too. Which topic has the steering?"
        if is_twist(output.type):
            questions["speed_limit.topic"] = "Is there a planner's or a joystick's Twist to obey?"
    return {name: text for name, text in questions.items() if name not in values}


def _preset_text(values: dict[str, Any], questions: dict[str, str]) -> str:
    document = {"/**/controller_node": {"ros__parameters": dict(sorted(values.items()))}}
    lines = [f"    # {name}:   # {question}\n" for name, question in questions.items()]
    return _HEADER + dump_yaml(document) + _OPEN * bool(lines) + "".join(lines)


def run(arguments: Namespace) -> int:
    with inside("argument"):
        seconds = schema.build(_Listening, given_flags(arguments, ("seconds",))).seconds
    changes = controller_changes(arguments)
    path = Path(os.path.expanduser(arguments.out))
    if path.exists() and not arguments.overwrite:
        raise InputError(f"{path}: exists; choose another --out, or replace it with --overwrite")
    ensure_writable(path.parent)
    extras.require("rclpy", "listen to a simulator")
    from ..ros.tools.survey import survey

    changes |= vehicle_changes(arguments, set(changes))
    domain = os.environ.get("ROS_DOMAIN_ID") or "0"
    note(f"Listening for {seconds:g} s in ROS domain {domain}.")
    topics = vetted(survey(seconds), schema.change(ControllerSettings(), changes))
    found = candidates(topics)
    chosen, lines = _choose(topics, found, changes), []
    for role, title in _ROLES.items():
        listed = [_line(topic, topic is chosen.get(role)) for topic in found[role]]
        lines += [f"{title} ({role}.topic):", *(listed or ["    nothing"])]
    if missing := [_ROLES[role].lower() for role in _NEEDED if role not in chosen]:
        seen = ", ".join(topic.name for topic in topics) or "none"
        raise RunError(
            "\n".join([f"found no topic for {' or '.join(missing)}", *lines, f"All topics: {seen}"])
            + f"\nIs the simulator running, unpaused, in domain {domain}? --set names a topic."
        )
    values = preset(topics, chosen) | changes
    launch = "ros2 launch fuzzy_speed_controller controller.launch.py"
    parameters = {name: value for name, value in values.items() if name != "use_sim_time"}
    settings = schema.change(ControllerSettings(), parameters)
    look = first_look(topics, settings, set(changes))
    if look.reach:  # A training has no message that could tell it.
        values.setdefault("max_range", look.reach)
    look.questions.update(_about_the_command(chosen["output"], values))
    write_atomically(path, _preset_text(values, look.questions))
    vehicle = vehicle_data(settings, set(changes))
    lines += vehicle_lines(vehicle)
    lines += [f"It sees {look.sees}.", *(f"  Note: {each}." for each in look.notes)]
    if look.questions:
        lines.append("Listening cannot tell these. Answer with --set NAME=VALUE, or in the file:")
        lines += [f"  {name}: {question}" for name, question in look.questions.items()]
    lines += [
        f"Wrote {path} with the topics marked *. To drive:",
        f"  {launch} sim:={shlex.quote(str(path))}",
    ]
    names = {role: [topic.name for topic in each] for role, each in found.items()}
    data: dict[str, Any] = {"candidates": names, "parameters": values, "preset": str(path)}
    emit(arguments, data | {"vehicle": vehicle} | look._asdict(), "\n".join(lines))
    return 0
