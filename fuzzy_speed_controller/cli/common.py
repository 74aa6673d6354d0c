"""What the subcommands share."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any, get_args

from ..base import schema
from ..base.errors import InputError, inside, refuse, unknown
from ..files.yaml_io import parse_yaml
from ..inputs.settings import ControllerSettings
from ..report.progress import warn
from ..ros.launching.bringup import TRAIN, TRAINER
from ..training import PictureFormat

SENSOR_HELP = "A profile over the scenario's sensor: rough, real or a YAML file of its keys."
WEIGHTS_HELP = "A shipped name, a weights file or a run's folder."


def emit(arguments: Namespace, data: dict[str, Any], text: str) -> None:
    print(json.dumps(data, allow_nan=False) if arguments.json else text, flush=True)


def warn_unused(arguments: Namespace, names: tuple[str, ...], reason: str) -> None:
    """These are no errors, as scripts may rely on their being accepted."""
    for name in names:
        if getattr(arguments, name):
            warn(f"--{name.replace('_', '-')} is ignored: {reason}")


def add_setting_flags(
    parser: ArgumentParser, settings: Any, names: tuple[str, ...], show_defaults: bool = True
) -> None:
    """A flag for each named setting, described by the setting itself. Absent flags are None."""
    for name, default, about in schema.leaves(settings):
        if name not in names:
            continue
        flag, text = "--" + name.replace("_", "-"), about["doc"].replace("%", "%%")
        if default is False:
            parser.add_argument(flag, action="store_const", const=True, help=text)
            continue
        text += f" In {about['unit']}." if about["unit"] else ""
        text += f" Default: {default}" if show_defaults and default != "" else ""
        parser.add_argument(
            flag, nargs=len(default) if isinstance(default, list) else None, help=text
        )


def given_flags(arguments: Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def add_set_flag(parser: ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help=f"{what} May be repeated."
    )


def add_picture_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--picture-format",
        choices=get_args(PictureFormat),
        type=str.lower,
        default="png",
        help="Default: png",
    )


def add_trainer_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--params-file", metavar="FILE", help=TRAIN.arguments()["params_file"])
    add_set_flag(parser, "Any parameter of the trainer, such as smoothing=0.1.")


def assignment(text: str, flag: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (equals and value):
        raise InputError(f"{flag}: expected NAME=VALUE, found '{text}'")
    name = name.strip().rstrip(":").lower()
    return "smoothing" if name == "lambda" else name, value


def controller_changes(arguments: Namespace) -> dict[str, Any]:
    """--set, as checked parameters of the controller node."""
    given = dict(assignment(text, "--set") for text in arguments.set)
    known = [name for name, _, _ in schema.leaves(ControllerSettings())]
    with inside("--set"):
        refuse(unknown("key", name, known) for name in given if name not in known)
        values = {k: parse_yaml(v) if v.startswith(("[", '"')) else v for k, v in given.items()}
        settings = schema.change(ControllerSettings(), values)
    return {name: value for name, value, _ in schema.leaves(settings) if name in given}


def trainer_arguments(arguments: Namespace) -> dict[str, Any]:
    """--params-file and --set, as the launch arguments of the same meaning."""
    given = dict(assignment(text, "--set") for text in arguments.set)
    known = [name for name, takers in TRAIN.exposed.items() if TRAINER in takers]
    refuse(
        f"--set: {unknown('key', name, [*known, 'lambda'])}" for name in given if name not in known
    )
    return {**given, "params_file": arguments.params_file}
