"""Drive a scenario or follow a recorded leader, beside IDM and a linear ACC."""

import os
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..files import shipped
from ..files.atomic import ensure_writable, write_atomically
from ..files.csv_table import csv_text
from ..files.logs.options import TraceOptions
from ..files.run_folder import output_folder
from ..files.scenario_file import read_scenario_and_log, with_sensor
from ..files.weights_file import read_weights
from ..learning.baselines import BASELINES
from ..learning.drives import Matched, drive, drive_matched, measure
from ..learning.step_log import StepLog
from ..report.log_words import log_data, log_text
from ..report.progress import SlowWork, can_draw, warn
from ..report.tables import drive_text
from ..report.words import in_the_world, sensor_words
from ..world.scenario import Scenario
from .common import (
    SENSOR_HELP,
    WEIGHTS_HELP,
    add_picture_flag,
    add_set_flag,
    add_setting_flags,
    assignment,
    emit,
    given_flags,
    warn_unused,
)

_FLAGS = ("time_gap", "set_speed", "followers", "dt", "seed")
_TRACE_FLAGS = tuple(vars(TraceOptions()))


def add_arguments(parser: ArgumentParser) -> None:
    names = ", ".join(shipped.names("scenarios"))
    parser.add_argument(
        "scenario", help=f"A YAML file, a log such as CSV, a bag, or one of: {names}."
    )
    parser.add_argument("--weights", default="road", help=f"{WEIGHTS_HELP} Default: road")
    parser.add_argument("--sensor", default="", help=SENSOR_HELP)
    add_setting_flags(parser, Scenario(), _FLAGS, show_defaults=False)
    add_setting_flags(parser, TraceOptions(), _TRACE_FLAGS, show_defaults=False)
    add_set_flag(parser, "A key of the scenario, such as grade=-0.1 or sensor.gap_noise=0.2.")
    parser.add_argument("--out", metavar="DIR", help="For drive.png. Default: a new one in runs/")
    parser.add_argument("--csv", metavar="FILE", help="Write every step of our drive there.")
    add_picture_flag(parser)
    parser.add_argument("--no-picture", action="store_true", help="Only print the metrics.")


def _table_path(arguments: Namespace) -> Path | None:
    """That of --csv, once it is known to be usable."""
    if not arguments.csv:
        return None
    path, scenario = (
        Path(os.path.expanduser(each)) for each in (arguments.csv, arguments.scenario)
    )
    if os.path.isdir(path):
        raise InputError(f"--csv: {path} is a folder")
    if os.path.exists(path) and os.path.exists(scenario) and path.samefile(scenario):
        raise InputError(f"--csv: {path} is the log that is being followed")
    ensure_writable(path.parent)
    return path


def run(arguments: Namespace) -> int:
    changes = dict(assignment(text, "--set") for text in arguments.set)
    with inside("argument"):
        options = schema.build(TraceOptions, given_flags(arguments, _TRACE_FLAGS))
    scenario, log = read_scenario_and_log(arguments.scenario, options)
    weights = read_weights(arguments.weights)
    warn_unused(arguments, () if log else _TRACE_FLAGS, "this scenario replays no log")
    warn_unused(arguments, ("out",) if arguments.no_picture else (), "there is no picture")
    if log:
        print(log_text(log), file=sys.stderr if arguments.json else sys.stdout, flush=True)
        for warning in log.warnings:
            warn(warning)
    scenario = with_sensor(scenario, arguments.sensor)
    with inside("argument"):
        scenario = schema.change(scenario, changes | given_flags(arguments, _FLAGS))
    if not scenario.sensor.is_random:
        warn_unused(arguments, ("seed",), "nothing is random with this sensor")
    folder = output_folder(arguments.out, "drive") if arguments.out else None  # refused early
    table = _table_path(arguments)
    steps = StepLog() if table else None
    with SlowWork() as progress:
        own = drive(weights, scenario, watch=partial(progress.report, "Driving fuzzy"), log=steps)
        driven, ours = {"fuzzy": Matched(own, scenario.time_gap, "ours")}, measure(own)
        for name, kind in BASELINES.items():
            watch = partial(progress.report, f"Matching {name} to our time gap, this run")
            driven[name] = drive_matched(kind, scenario, ours.mean_time_gap, watch)
    drives = {name: each.run for name, each in driven.items()}
    results = {
        name: schema.plain(measure(each.run)) | {"time_gap": each.time_gap, "filter": each.filter}
        for name, each in driven.items()
    }
    data: dict[str, Any] = {
        "world": "builtin",
        "duration": scenario.duration,
        "sensor": schema.plain(scenario.sensor),
        "trace": log and log_data(log),
        "controllers": results,
    }
    lines = [
        f"Sensor: {sensor_words(scenario.sensor)}",
        f"Driven {in_the_world()}:",
        drive_text(results),
    ]
    if table and steps:
        write_atomically(table, csv_text(steps.rows))
        data["csv"] = str(table)
        lines.append(f"Every step: {table}")
    if not arguments.no_picture and can_draw():
        from ..report.drive_picture import drive_picture
        from ..report.figures import save

        path = (folder or output_folder(None, "drive")) / f"drive.{arguments.picture_format}"
        title = f"{scenario.about or arguments.scenario}\n({in_the_world()})"
        save(drive_picture(title, drives), path)
        data["picture"] = str(path)
        lines.append(f"Picture: {data['picture']}")
    emit(arguments, data, "\n".join(lines))
    return 1 if ours.collision else 0
