"""Listen to a running simulator, show which topics could serve, and write a preset."""

import math
import os
import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import extras, schema
from ..base.errors import InputError, RunError, inside, refuse, unknown
from ..base.schema import setting
from ..files.atomic import ensure_writable, write_atomically
from ..files.yaml_io import dump_yaml
from ..report.progress import note
from ..ros.adapters.guesses import Topic, candidates, preset
from ..ros.settings import ControllerSettings
from .common import add_set_flag, add_setting_flags, assignment, emit, given_flags

_ROLES = {"speed": "Our speed", "gap": "The gap", "output": "The command", "path": "A path"}
_NEEDED = ("speed", "gap", "output")
_HEADER = """\
# Written by fuzzy-speed connect. Listening cannot tell these, so check them for your car:
#   gap.offset   from the sensor to the bumper      max_braking, response_time
#   scale        0.1 for a 1:10 model               set_speed
#   steering.topic, if the command steers too       output.throttle_gain, output.brake_gain
"""


@dataclass(frozen=True)
class _Listening:
    seconds: float = setting(5.0, "How long to listen.", "s", 0.5, 600)


def add_arguments(parser: ArgumentParser) -> None:
    add_setting_flags(parser, _Listening(), ("seconds",))
    parser.add_argument("--out", metavar="FILE", default="my_sim.yaml", help="Default: my_sim.yaml")
    parser.add_argument("--overwrite", action="store_true", help="Replace that file.")
    add_set_flag(parser, "A parameter of the controller, such as gap.topic=/scan or gap.offset=2.")


def _line(topic: Topic, chosen: bool) -> str:
    facts = [topic.type + ("" if topic.installed else ", which is not installed here")]
    facts += [f"{len(topic.stamps)} heard"] if topic.stamps else []
    facts += [f"reaches {topic.sight.most:g} m"] if topic.sight.most < math.inf else []
    return f"  {'*' if chosen else ' '} {topic.name} ({'; '.join(facts)})"


def _choose(
    topics: list[Topic], found: dict[str, list[Topic]], changes: dict[str, str]
) -> dict[str, Topic]:
    by_name, chosen = {topic.name: topic for topic in topics}, {}
    for role in _NEEDED:
        if name := changes.pop(f"{role}.topic", ""):
            if (name := "/" + name.lstrip("/")) not in by_name:
                raise InputError(f"--set: {role}.topic: {unknown('topic', name, by_name)}")
            chosen[role] = by_name[name]
        elif found[role]:
            chosen[role] = found[role][0]
    return chosen


def run(arguments: Namespace) -> int:
    with inside("argument"):
        seconds = schema.build(_Listening, given_flags(arguments, ("seconds",))).seconds
    changes = dict(assignment(text, "--set") for text in arguments.set)
    known = [name for name, _, _ in schema.leaves(ControllerSettings())]
    with inside("--set"):
        refuse(unknown("key", name, known) for name in changes if name not in known)
        typed = {k: v for k, v, _ in schema.leaves(schema.change(ControllerSettings(), changes))}
    path = Path(os.path.expanduser(arguments.out))
    if path.exists() and not arguments.overwrite:
        raise InputError(f"{path}: exists; choose another --out, or replace it with --overwrite")
    ensure_writable(path.parent)
    extras.require("rclpy", "listen to a simulator")
    from ..ros.adapters.survey import survey

    domain = os.environ.get("ROS_DOMAIN_ID") or "0"
    note(f"Listening for {seconds:g} s in ROS domain {domain}.")
    found = candidates(topics := survey(seconds))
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
    values = preset(topics, chosen) | {name: typed[name] for name in changes}
    document = {"/**/controller_node": {"ros__parameters": dict(sorted(values.items()))}}
    write_atomically(path, _HEADER + dump_yaml(document))
    launch = "ros2 launch fuzzy_speed_controller controller.launch.py"
    lines += [
        f"Wrote {path} with the topics marked *. Check what its first lines list, and then:",
        f"  {launch} sim:={shlex.quote(str(path))}",
    ]
    names = {role: [topic.name for topic in each] for role, each in found.items()}
    data: dict[str, Any] = {"candidates": names, "parameters": values, "preset": str(path)}
    emit(arguments, data, "\n".join(lines))
    return 0
