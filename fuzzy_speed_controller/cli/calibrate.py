"""Measure a car's delay, lag, engine, brakes and pedals, and write them into its preset."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..base import extras, interrupts, schema
from ..base.errors import InputError, RunError, inside
from ..base.schema import setting
from ..calibration.trial import NO_DISTANCE, USUAL_DISTANCE
from ..files import shipped
from ..files.atomic import ensure_writable, write_atomically
from ..files.logs.reading import is_a_bag
from ..files.logs.recording import open_bag
from ..files.parameter_file import parameters_in
from ..files.preset_file import edited, new_preset
from ..files.text import rewritten
from ..files.yaml_io import parse_yaml, read_yaml_text
from ..inputs.settings import ControllerSettings
from ..report.calibration_words import (
    findings_data,
    findings_text,
    measured_parameters,
)
from ..report.progress import can_draw, note
from ..ros.launching.bringup import CONTROLLER, CONTROLLER_ALONE
from ..tools.recorded_drive import chosen_topics, recorded
from ..tools.recorder import Recorder
from ..tools.trial_driver import LOST, TrialDriver
from .common import (
    add_picture_flag,
    add_set_flag,
    add_setting_flags,
    controller_changes,
    emit,
    given_flags,
)

_USUAL_FILE = "my_sim.yaml"


@dataclass(frozen=True)
class _Driving:
    drive: bool = setting(False, "Make a test drive in the running simulator. It moves the car.")
    distance: float | None = setting(
        None, "The most that it drives. Default: 200 times `scale`.", "m", 0.1, 10_000
    )


class _Drive(NamedTuple):
    name: str
    recorder: Recorder
    chosen: dict[str, Any]  # the parameters of its topics
    notes: list[str]
    facts: dict[str, Any]  # for the JSON


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("bag", nargs="?", help="A bag with the commands and the speeds of a drive.")
    add_setting_flags(parser, _Driving(), ("drive", "distance"), show_defaults=False)
    parser.add_argument("--sim", metavar="PRESET", help=CONTROLLER_ALONE.own["sim"])
    add_set_flag(parser, "A parameter of the controller, such as output.topic=/cmd_vel.")
    parser.add_argument(
        "--out",
        metavar="FILE",
        help=f"The preset to write into. Default: your own --sim file, or else {_USUAL_FILE}",
    )
    add_picture_flag(parser)
    parser.add_argument("--no-picture", action="store_true", help="Draw no picture beside it.")


def run(arguments: Namespace) -> int:
    with inside("argument"):
        driving = schema.build(_Driving, given_flags(arguments, ("drive", "distance")))
    if driving.drive == (arguments.bag is not None):
        raise InputError("give either a bag, or --drive for a test drive that moves the car")
    if driving.distance and not driving.drive:
        raise InputError("--distance: is for --drive")
    changes = controller_changes(arguments)
    source, out = _files(arguments)
    [launched] = CONTROLLER_ALONE.plan({"sim": source and source.absolute(), "weights": "road"})
    with inside("--set"):
        settings = schema.change(launched.settings, changes)
    for module in ("scipy", "ruamel.yaml"):
        extras.require(module, "calibrate")
    in_preset = set(_parameters(source))
    _parameters(out if out.exists() else None)  # a fault in it shows before the work
    ensure_writable(out.parent)
    if driving.drive:
        drive = _test_drive(settings, driving.distance, launched.use_sim_time)
    else:
        drive = _from_bag(arguments.bag, settings, in_preset, set(changes))
    from ..calibration.evidence import measure

    with inside(drive.name):
        logs, latency = drive.recorder.logs()
    found = measure(logs)
    notes = [*drive.notes, *found.notes]
    if latency:
        notes.append(f"the speeds come {latency:.2f} s late, which counts towards response_time")
    topics = {
        r: drive.chosen.get(f"{r}.topic", getattr(settings, r).topic) for r in ("speed", "output")
    }
    data = findings_data(found) | drive.facts | {"topics": topics, "notes": notes, "preset": None}
    closing = [f"Nothing was measured, so {out} is not written."]
    if values := measured_parameters(found, latency):
        notes += _write(values, out, source, changes if source else drive.chosen | changes)
        data["preset"] = str(out)
        closing = [f"Wrote {out}. To train for it: fuzzy-speed train --task road --sim {out}"]
    if found.samples and not arguments.no_picture and can_draw():
        from ..report.calibration_picture import calibration_picture
        from ..report.figures import save

        picture = out.with_name(f"{out.stem}-calibration.{arguments.picture_format}")
        save(calibration_picture(Path(drive.name).name, found), picture)
        data["picture"] = str(picture)
        closing.append(f"Picture: {picture}")
    read = f"The speed is {topics['speed']}, and the command {topics['output']}."
    lines = [read, findings_text(found), *(f"Note: {each}." for each in notes), *closing]
    emit(arguments, data, "\n".join(lines))
    return 1 if driving.drive and not data["preset"] else 0


def _is_shipped(path: Path) -> bool:
    return shipped.config_folder().resolve() in path.resolve().parents


def _files(arguments: Namespace) -> tuple[Path | None, Path]:
    """The preset that describes the simulator, if there is any, and the one to write."""
    source = shipped.locate("sims", arguments.sim) if arguments.sim else None
    own = source if source and not _is_shipped(source) else None
    out = Path(os.path.expanduser(arguments.out or own or _USUAL_FILE))
    if os.path.isdir(out):
        raise InputError(f"{out}: is a folder; --out names the preset's file")
    if source and not own and not arguments.out and os.path.exists(out):
        raise InputError(f"{out}: exists, and may be of another car; name the file with --out")
    return source or (out if os.path.exists(out) else None), out


def _parameters(path: Path | None) -> dict[str, Any]:
    with inside(path):
        return parameters_in(parse_yaml(read_yaml_text(path)), CONTROLLER) if path else {}


def _from_bag(name: str, settings: ControllerSettings, preset: set[str], given: set[str]) -> _Drive:
    path = Path(os.path.expanduser(name))
    path = path.parent if path.name == "metadata.yaml" else path
    with inside(path):
        if not is_a_bag(path):
            raise InputError("not a bag" if path.exists() else "no such file or folder")
        with open_bag(path) as bag:
            chosen, notes = chosen_topics(bag, settings, preset, given)
            return _Drive(str(path), recorded(bag, settings, chosen), chosen, notes, {})


def _test_drive(settings: ControllerSettings, distance: float | None, simulated: bool) -> _Drive:
    if not settings.set_speed:
        raise InputError("set_speed: is 0, and a test drive keeps to it")
    extras.require("rclpy", "make a test drive")
    from ..ros.tools.trial import drive

    driver = TrialDriver(settings, distance or USUAL_DISTANCE * settings.scale)
    trial, domain = driver.trial, os.environ.get("ROS_DOMAIN_ID") or "0"
    note(
        f"Test drive in ROS domain {domain}: the car will go at most {trial.distance:.4g} m, at up "
        f"to about {trial.top_speed:.2g} m/s, and brake fully. Ctrl-C stops it."
    )
    drive(driver, simulated)
    note(f"The car went {trial.travelled:.3g} m.")
    interrupts.check()
    if not driver.started:
        hint = f"Is the simulator running, unpaused, in domain {domain}? connect finds its topics."
        raise RunError(f"{trial.ended_by}\n{hint}" if LOST in trial.ended_by else trial.ended_by)
    early = trial.ended_by not in ("", NO_DISTANCE)
    notes = [f"the test drive ended early: {trial.ended_by}".rstrip(".")] if early else []
    facts = {"distance": round(trial.travelled, 2), "ended_by": trial.ended_by or None}
    chosen = {"weights": "road", "use_sim_time": simulated}
    return _Drive("the test drive", driver.recorder, chosen, notes, {"drive": facts})


def _write(
    measured: dict[str, Any], out: Path, source: Path | None, described: dict[str, Any]
) -> list[str]:
    """A file that exists gets the measurement alone, and a new one what is `described` too."""
    source, values = (out, measured) if out.exists() else (source, described | measured)
    before = _parameters(source)
    content = new_preset(values).encode()
    if source:
        with inside(source):
            content = rewritten(source.read_bytes(), lambda text: edited(text, values))
    write_atomically(out.resolve(), content)
    return [
        f"{name} was {before[name]}, and is now {value}"
        for name, value in measured.items()
        if before.get(name, value) != value
    ]
