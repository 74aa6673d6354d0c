"""The entry point. Nothing heavy is imported until signals are taken care of."""

import argparse
import importlib
from typing import NoReturn

from ..base.errors import InputError, refuse, unknown
from ..base.program import run_program
from ..files.shipped import version

COMMANDS = (
    *("train", "evaluate", "study", "drive", "explain", "export", "report"),
    *("connect", "replay", "calibrate", "gazebo"),
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _dispatch() -> int:
    parser = _Parser(prog="fuzzy-speed", description="Learn and inspect a fuzzy speed controller.")
    parser.add_argument("--version", action="version", version=f"fuzzy-speed {version()}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in COMMANDS:
        module = importlib.import_module(f"{__package__}.{name}")
        about = module.__doc__
        command = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="Print one JSON object.")
        command.set_defaults(run=module.run, parser=command)
    arguments, extra = parser.parse_known_args()
    flags = [word for word in arguments.parser.format_usage().split() if word.startswith("[--")]
    known = [flag.strip("[]") for flag in flags]
    refuse(unknown("argument", word, known) for word in extra[:1])
    code: int = arguments.run(arguments)
    return code


def main() -> int:
    return run_program("fuzzy-speed", _dispatch)
