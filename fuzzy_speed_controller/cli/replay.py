"""Feed a bag's sensor topics to the controller, and show what it sees, believes and commands."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..base.schema import setting
from ..files import shipped
from ..files.logs.reading import is_a_bag
from ..files.logs.recording import open_bag
from ..files.parameter_file import read_parameters
from ..files.run_folder import output_folder
from ..files.weights_file import weights_from_parameter
from ..report.progress import SlowWork, can_draw
from ..report.replay_words import answer_data, replay_text
from ..ros.launching.bringup import CONTROLLER, CONTROLLER_ALONE
from ..tools.bag_settings import fitted_to
from ..tools.replay import Replay
from .common import (
    add_picture_flag,
    add_set_flag,
    add_setting_flags,
    controller_changes,
    emit,
    given_flags,
    warn_unused,
)
from .vehicle import add_vehicle_flags, vehicle_changes, vehicle_data, vehicle_lines

_ROLES = ("speed", "gap", "lead_speed", "yaw_rate", "path", "speed_limit")


@dataclass(frozen=True)
class _Recording:
    speed: float | None = setting(None, "A constant speed, for a bag with none.", "m/s", 0, 70)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("bag", help="A ROS 2 bag's folder, or an .mcap, .db3 or .bag file.")
    parser.add_argument("--sim", metavar="PRESET", help=CONTROLLER_ALONE.own["sim"])
    add_vehicle_flags(parser)
    add_set_flag(parser, "A parameter of the controller, such as gap.offset=2.7 or max_range=80.")
    add_setting_flags(parser, _Recording(), ("speed",), show_defaults=False)
    parser.add_argument("--out", metavar="DIR", help="For replay.png. Default: a new one in runs/")
    add_picture_flag(parser)
    parser.add_argument("--no-picture", action="store_true", help="Only print the summary.")


def run(arguments: Namespace) -> int:
    changes = controller_changes(arguments)
    with inside("argument"):
        speed = schema.build(_Recording, given_flags(arguments, ("speed",))).speed
    launched = CONTROLLER_ALONE.settings(CONTROLLER, {"sim": arguments.sim})
    with inside("--set"):
        settings = schema.change(launched, changes)
    preset = arguments.sim and read_parameters(shipped.locate("sims", arguments.sim), CONTROLLER)
    weights = weights_from_parameter(settings.weights)
    warn_unused(arguments, ("out",) if arguments.no_picture else (), "there is no picture")
    folder = output_folder(arguments.out, "replay") if arguments.out else None  # refused early
    path = Path(os.path.expanduser(arguments.bag))
    path = path.parent if path.name == "metadata.yaml" else path
    with inside(path):
        if not is_a_bag(path):
            raise InputError("not a bag" if path.exists() else "no such file or folder")
    known = {*(preset or ()), *changes}
    settings = schema.change(settings, vehicle_changes(arguments, known))
    with inside(path), open_bag(path) as bag:
        settings, notes = fitted_to(
            bag, settings, set(preset or ()), set(changes), speed is not None
        )
        replay = Replay(bag, settings, weights, speed, notes=notes)
        readings = bag.topics[settings.gap.topic].count_of_messages
        with SlowWork() as progress:
            for _ in replay.run():
                progress.report("Replaying", len(replay.answers) / max(readings, 1))
    vehicle = vehicle_data(settings, known)
    topics = {role: name for role in _ROLES if (name := getattr(settings, role).topic)}
    lines = [
        "Read " + ", ".join(f"{name} as {role}" for role, name in topics.items()) + ".",
        *vehicle_lines(vehicle),
        replay_text(replay.answers),
        *(f"Note: {each}." for each in replay.notes),
    ]
    frames = [answer_data(each) for each in replay.answers]
    data: dict[str, Any] = {"topics": topics, "notes": replay.notes, "frames": frames}
    data["vehicle"] = vehicle
    if not arguments.no_picture and can_draw():
        from ..report.figures import save
        from ..report.replay_picture import replay_picture

        picture = (folder or output_folder(None, "replay")) / f"replay.{arguments.picture_format}"
        save(replay_picture(path.name, replay.answers, replay.hardest), picture)
        data["picture"] = str(picture)
        lines.append(f"Picture: {picture}")
    emit(arguments, data, "\n".join(lines))
    return 0
