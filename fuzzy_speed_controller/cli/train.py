"""Learn the rule weights, over ROS or in this process."""

import os
from argparse import ArgumentParser, Namespace

from ..base import extras
from ..base.errors import InputError
from ..learning.episode import run_locally
from ..report.progress import note
from ..ros.launching.bringup import TRAIN, TRAINER
from ..ros.launching.isolation import isolate
from ..ros.launching.supervisor import supervise
from ..training import RunSettings, Training
from .common import (
    add_setting_flags,
    add_trainer_arguments,
    given_flags,
    trainer_arguments,
    warn_unused,
)

_FLAGS = (
    "task",
    "method",
    "reward",
    "seed",
    "rules",
    "problems",
    "recipe",
    "sim",
    "max_passes",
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
    parser.add_argument("--sumo", action="store_true", help="Train against Eclipse SUMO, over ROS.")
    parser.add_argument("--namespace", help="The namespace of the nodes.")
    parser.add_argument(
        "--network",
        action="store_true",
        help="Leave ROS discovery as the environment sets it. Otherwise it stays on loopback.",
    )


def run(arguments: Namespace) -> int:
    given = trainer_arguments(arguments) | given_flags(arguments, (*_FLAGS, "namespace", "sumo"))
    given["json"] = arguments.json or None
    if arguments.resume is not None:
        given |= {"resume": True, "out": arguments.resume or given.get("out")}
    if arguments.fixed_sets:
        given["learn_sets"] = False
    settings = TRAIN.settings(TRAINER, given)
    if settings.task == "road" and (arguments.method or "plus").lower() == "iii":
        warn_unused(arguments, ("method",), "the road is learned by plus")
    if arguments.resume and arguments.out not in (None, arguments.resume):
        warn_unused(arguments, ("out",), "--resume names the folder")
    engine = arguments.engine or "ros"
    if not (arguments.engine or arguments.sumo) and not extras.available("rclpy"):
        note(f"Training in process, to the same weights, because {extras.missing('rclpy')}")
        engine = "local"
    if engine == "local":
        if arguments.sumo:
            raise InputError("--sumo: needs the ros engine")
        warn_unused(arguments, ("namespace", "network"), "there are no nodes in process")
        return Training(settings).run(run_locally, fork=True)
    extras.require("rclpy", "train over ROS")
    isolate(arguments.network)
    processes = TRAIN.plan(given)
    note(f"Starting the three nodes in ROS domain {os.environ['ROS_DOMAIN_ID']}.")
    return supervise(processes)
