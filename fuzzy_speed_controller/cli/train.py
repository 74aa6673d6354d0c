"""Learn the rule weights, over ROS or in this process."""

from argparse import ArgumentParser, Namespace

from ..base import extras
from ..base.errors import InputError
from ..learning.local_engine import run_locally
from ..report.progress import note
from ..ros.launching.bringup import TRAIN, TRAINER
from ..training import RunSettings, Training
from .common import (
    add_setting_flags,
    add_trainer_arguments,
    given_flags,
    trainer_arguments,
    warn_unused,
)
from .nodes import NODE_FLAGS, add_node_flags, run_on_nodes

_FLAGS = (
    "task",
    "method",
    "reward",
    "seed",
    "rules",
    "problems",
    "recipe",
    "world",
    "sim",
    "start_from",
    "minutes",
    "max_passes",
    "picture_format",
    "out",
    "overwrite",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_setting_flags(parser, RunSettings(), _FLAGS)
    parser.add_argument(
        "--resume",
        nargs="?",
        const="",
        metavar="DIR",
        help="Go on with the run in this folder, or in --out, with its own settings.",
    )
    parser.add_argument(
        "--fixed-sets", action="store_true", help="With plus: learn the weights alone."
    )
    add_trainer_arguments(parser)
    parser.add_argument(
        "--engine",
        choices=("ros", "local"),
        help="ros (default): three nodes over DDS. local: the same loop and weights, in process.",
    )
    parser.add_argument("--sumo", action="store_true", help="The same as --world sumo.")
    add_node_flags(parser)


def run(arguments: Namespace) -> int:
    given = trainer_arguments(arguments) | given_flags(arguments, (*_FLAGS, *NODE_FLAGS, "sumo"))
    given["json"] = arguments.json or None
    if arguments.resume is not None:
        given |= {"resume": True, "out": arguments.resume or given.get("out")}
    if arguments.fixed_sets:
        given["learn_sets"] = False
    settings = TRAIN.settings(TRAINER, given)
    if settings.evaluate:
        raise InputError("evaluate: is for fuzzy-speed evaluate, and would train nothing")
    if settings.task == "road" and (arguments.method or "plus").lower() == "iii":
        warn_unused(arguments, ("method",), "the road is learned by plus")
    if arguments.resume and arguments.out not in (None, arguments.resume):
        warn_unused(arguments, ("out",), "--resume names the folder")
    engine = arguments.engine or "ros"
    is_builtin = settings.world in ("", "builtin") and not arguments.sumo
    if is_builtin and not (arguments.engine or extras.available("rclpy")):
        note(f"Training in process, to the same weights, because {extras.missing('rclpy')}")
        engine = "local"
    if engine == "ros":
        return run_on_nodes(given, arguments.network, "train")
    if not is_builtin:
        flag = "--sumo" if arguments.sumo else f"--world {settings.world}"
        raise InputError(f"{flag}: needs the ros engine")
    warn_unused(arguments, (*NODE_FLAGS, "network"), "there are no nodes in process")
    return Training(settings).run(run_locally, fork=True)
