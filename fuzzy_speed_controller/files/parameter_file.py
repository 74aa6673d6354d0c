"""ROS parameter files, read here so that every way of starting a node applies them alike."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..base.schema import flatten
from .yaml_io import read_yaml

MARKER = "ros__parameters"


def read_parameters(
    path: Path, node: str, namespace: str = "", foreign: Callable[[str], bool] = lambda _: False
) -> dict[str, Any]:
    """The file's dotted parameters for a node. A bare node name applies in any namespace.

    `foreign` keys are passed over in sections that end in a wildcard.
    """
    return parameters_in(read_yaml(path), node, namespace, foreign)


def parameters_in(
    data: object, node: str, namespace: str = "", foreign: Callable[[str], bool] = lambda _: False
) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for pattern, parameters in _sections(data, []):
        if applies_to(pattern, node, namespace):
            flat = {key.lower(): value for key, value in flatten(parameters).items()}
            found |= {k: v for k, v in flat.items() if not (pattern.endswith("*") and foreign(k))}
    return found


def applies_to(pattern: str, node: str, namespace: str = "") -> bool:
    full_name = "/".join(part for part in (*namespace.split("/"), node) if part)
    return pattern == node or _matches(pattern, full_name)


def _sections(data: object, names: list[str]) -> list[tuple[str, dict[str, Any]]]:
    if not isinstance(data, dict):
        place = "/".join(names) or "the top level"
        raise InputError(f"{place}: expected a node name with '{MARKER}' below it")
    sections = []
    for key, value in data.items():
        if str(key).lower() != MARKER:
            sections += _sections(value, [*names, str(key).strip("/").lower()])
        elif names and isinstance(value, dict):
            sections.append(("/".join(names), value))
        else:
            raise InputError(f"'{MARKER}' needs a node name above it and parameters below it")
    return sections


def _matches(pattern: str, name: str) -> bool:
    wildcards = {"**": "(/[^/]+)*", "*": "/[^/]+"}
    regex = "".join(wildcards.get(part, "/" + re.escape(part)) for part in pattern.split("/"))
    return re.fullmatch(regex, "/" + name.lower()) is not None
