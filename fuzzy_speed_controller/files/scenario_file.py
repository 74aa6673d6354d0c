"""Scenarios from a shipped name, a YAML file, or a CSV file of the leader's speeds."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..world.scenario import Leader, Scenario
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
        if not isinstance(data, dict) or "replay" not in (keys := _lowered(data)):
            return schema.build(Scenario, data)
        replay = keys.pop("replay")
        with inside("replay"):
            chosen = schema.build(_Replay, {"file": replay} if isinstance(replay, str) else replay)
            if not chosen.file:
                raise InputError("file: missing")
        return _replaying(path.parent / os.path.expanduser(chosen.file), chosen, keys)


def scenario_from_parameter(value: str, options: TraceOptions) -> Scenario | None:
    with inside("scenario"):
        if value.startswith("{"):
            return schema.build(Scenario, parse_json(value))
        return read_scenario(value, options) if value else None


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
