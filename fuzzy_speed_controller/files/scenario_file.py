"""Scenarios from a shipped name, a YAML file, or a CSV file of the leader's speeds."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..world.scenario import Leader, Scenario
from ..world.sensor import SensorSettings
from .shipped import locate
from .trace_file import read_trace
from .trace_header import TraceOptions
from .yaml_io import parse_json, read_yaml


@dataclass(frozen=True)
class _Replay(TraceOptions):
    file: str = ""


def read_scenario(source: str, options: TraceOptions) -> Scenario:
    path = locate("scenarios", source)
    if path.suffix.lower() not in (".yaml", ".yml"):
        return _replaying(path, options, {"about": path.name})
    with inside(path):
        data = read_yaml(path)
        if not isinstance(data, dict):
            return schema.build(Scenario, data)
        keys = _lowered(data)
        if isinstance(name := keys.get("sensor"), str):
            beside = path.parent / os.path.expanduser(name)
            profile = with_sensor(Scenario(), str(beside) if beside.is_file() else name).sensor
            keys["sensor"] = schema.plain(profile)
        if "replay" not in keys:
            return schema.build(Scenario, keys if isinstance(name, str) else data)
        replay = keys.pop("replay")
        with inside("replay"):
            chosen = schema.build(_Replay, {"file": replay} if isinstance(replay, str) else replay)
            if not chosen.file:
                raise InputError("file: missing")
        return _replaying(path.parent / os.path.expanduser(chosen.file), chosen, keys)


def with_sensor(scenario: Scenario, profile: str) -> Scenario:
    """The keys of a shipped profile or a file, in place of those of the scenario's sensor."""
    if not profile:
        return scenario
    with inside("sensor"):
        path = locate("sensors", profile)
        with inside(path):
            sensor = schema.build(SensorSettings, read_yaml(path), scenario.sensor)
    return replace(scenario, sensor=sensor)


def scenario_from_parameter(value: str, options: TraceOptions, sensor: str) -> Scenario | None:
    if not value:
        return None
    with inside("scenario"):
        if value.startswith("{"):
            scenario = schema.build(Scenario, parse_json(value))
        else:
            scenario = read_scenario(value, options)
    return with_sensor(scenario, sensor)


def _lowered(data: dict[Any, Any]) -> dict[str, Any]:
    return {str(key).lower(): value for key, value in data.items()}


def _replaying(path: Path, options: TraceOptions, rest: dict[str, Any]) -> Scenario:
    trace = read_trace(path, options)
    base = Scenario(leader=Leader(trace=trace))
    set_speed = min(max(base.set_speed, max(trace.speeds) + 2), 70)
    with inside(path.name):
        return schema.build(
            Scenario, {"duration": trace.times[-1], "set_speed": set_speed} | rest, base
        )
