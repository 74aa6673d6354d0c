"""Scenarios from a shipped name, a YAML file, or a log of the leader's speeds."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..world.scenario import Leader, Scenario
from ..world.sensor import SensorSettings
from .logs.options import TraceOptions, given_options
from .logs.reading import read_log
from .logs.samples import Log
from .shipped import locate, names
from .yaml_io import parse_json, read_yaml


@dataclass(frozen=True)
class _Replay(TraceOptions):
    file: str = ""


def read_scenario(source: str, options: TraceOptions) -> Scenario:
    return read_scenario_and_log(source, options)[0]


def read_scenario_and_log(source: str, options: TraceOptions) -> tuple[Scenario, Log | None]:
    """With the log that its leader replays, if any. `options` go over those in a YAML file."""
    path = locate("scenarios", source)
    if path.suffix.lower() not in (".yaml", ".yml") or path.name == "metadata.yaml":
        return _replaying(path, options, {"about": path.name})
    with inside(path):
        data = read_yaml(path)
        if not isinstance(data, dict):
            return schema.build(Scenario, data), None
        keys = with_profile_read(data, path)
        if "replay" not in keys:
            return schema.build(Scenario, keys), None
        with inside("replay"):
            source_path, chosen = named_trace(keys.pop("replay"), path)
        return _replaying(source_path, schema.change(chosen, given_options(options)), keys)


def shipped_scenarios() -> dict[str, Scenario]:
    return {name: read_scenario(name, TraceOptions()) for name in names("scenarios")}


def with_profile_read(data: dict[Any, Any], path: Path) -> dict[str, Any]:
    """The keys of the file at `path`, with those of the profile that its `sensor` may name."""
    keys = {str(key).strip().lower(): value for key, value in data.items()}
    if len(keys) < len(data):
        raise InputError("two keys differ only in letter case")
    if isinstance(name := keys.get("sensor"), str):
        beside = path.parent / os.path.expanduser(name)
        profile = with_sensor(Scenario(), str(beside) if beside.is_file() else name).sensor
        keys["sensor"] = schema.plain(profile)
    return keys


def named_trace(entry: object, path: Path) -> tuple[Path, TraceOptions]:
    """The trace that the file at `path` names, alone or as `file` among its options."""
    chosen = schema.build(_Replay, {"file": entry} if isinstance(entry, str) else entry)
    if not chosen.file:
        raise InputError("file: missing")
    return path.parent / os.path.expanduser(chosen.file), chosen


def with_sensor(scenario: Scenario, profile: str) -> Scenario:
    """The keys of a shipped profile or a file, in place of those of the scenario's sensor."""
    if not profile:
        return scenario
    with inside("sensor"):
        path = locate("sensors", profile)
        with inside(path):
            sensor = schema.build(SensorSettings, read_yaml(path), scenario.sensor)
    return replace(scenario, sensor=sensor)


def scenario_from_parameter(
    value: str, options: TraceOptions, sensor: str
) -> tuple[Scenario | None, Log | None]:
    if not value:
        return None, None
    with inside("scenario"):
        if value.startswith("{"):
            scenario, log = schema.build(Scenario, parse_json(value)), None
        else:
            scenario, log = read_scenario_and_log(value, options)
    return with_sensor(scenario, sensor), log


def _replaying(path: Path, options: TraceOptions, rest: dict[str, Any]) -> tuple[Scenario, Log]:
    log = read_log(path, options)
    base = Scenario(leader=Leader(trace=log.trace))
    duration = log.trace.times[-1]
    set_speed = min(max(base.set_speed, max(log.trace.speeds) + 2), 70)
    fitting = {
        "duration": duration,
        "set_speed": set_speed,
        "dt": min(base.dt, max(duration / 3, 1e-3)),
    }
    with inside(path.name):
        return schema.build(Scenario, fitting | rest, base), log
