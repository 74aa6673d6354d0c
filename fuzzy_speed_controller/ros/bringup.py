"""Which processes each launch file starts, with which parameters. This module needs no ROS.

`fuzzy-speed train` uses the same plan. A parameter comes from, in rising order: the shipped file,
the launch file's own choices, the user's `params_file`, and the launch arguments.
"""

import json
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..files.parameter_file import read_parameters
from ..files.shipped import config_folder
from ..files.weights_file import read_weights
from ..files.yaml_io import parse_yaml
from ..training import check_run
from .isolation import free_namespace
from .settings import NODES, WAIT

WORLD, CONTROLLER, TRAINER = "world_node", "controller_node", "trainer_node"


@dataclass(frozen=True)
class Process:
    executable: str
    namespace: str
    settings: Any
    use_sim_time: bool = False

    def arguments(self) -> list[str]:
        """The command line that gives the node its namespace and parameters."""
        defaults = {key: value for key, value, _ in schema.leaves(NODES[self.executable]())}
        values = {k: v for k, v, _ in schema.leaves(self.settings) if v != defaults[k]}
        words = ["--ros-args", "-r", f"__ns:=/{self.namespace}"]
        for key, value in {**values, "use_sim_time": self.use_sim_time}.items():
            words += ["-p", f"{key}:={json.dumps(value, ensure_ascii=False)}"]
        return words


@dataclass(frozen=True)
class Launch:
    """`nodes` holds what this launch file chooses for each node, `exposed` its arguments."""

    nodes: dict[str, dict[str, Any]]
    exposed: dict[str, tuple[str, ...]]  # parameter -> the nodes that take it
    check: Callable[[dict[str, Any]], object] = lambda _: None
    own: dict[str, str] = field(default_factory=dict)  # further arguments -> description

    def arguments(self) -> dict[str, str]:
        """Every argument's description. An argument left empty leaves the parameter alone."""
        described = {
            "namespace": "The namespace of all nodes.",
            "params_file": "A ROS parameter file, applied over the shipped one.",
        }
        for key, (node, *_) in self.exposed.items():
            leaves = {name: rest for name, *rest in schema.leaves(self.settings(node, {}))}
            default, about = leaves[key]
            unit = f" {about['unit']}" if about["unit"] else ""
            shown = f" Unless given: {default}{unit}." if default != "" else ""
            described[key] = about["doc"] + shown
        return described | self.own

    def settings(self, node: str, given: Mapping[str, Any]) -> Any:
        return self._process(node, given, _namespace(given)).settings

    def plan(self, given: Mapping[str, Any]) -> list[Process]:
        """The processes, once every value and file has been checked."""
        namespace = _namespace(given)
        processes = [self._process(node, given, namespace) for node in self.nodes]
        self.check({process.executable: process.settings for process in processes})
        if TRAINER in self.nodes:
            namespace = free_namespace(namespace)
        return [Process(p.executable, namespace, p.settings, p.use_sim_time) for p in processes]

    def _process(self, node: str, given: Mapping[str, Any], namespace: str) -> Process:
        layers = [_file_layer(config_folder() / "defaults.yaml", node, namespace)]
        layers.append(("the launch file", self.nodes[node]))
        if given.get("params_file"):
            path = Path(os.path.expanduser(given["params_file"]))
            layers.append(_file_layer(path, node, namespace))
        chosen = {
            key: _value(key, given[key])
            for key, takers in self.exposed.items()
            if node in takers and given.get(key) not in (None, "")
        }
        settings, sim_time = NODES[node](), False
        for place, values in [*layers, ("argument", chosen)]:
            rest = dict(values)
            sim_time = str(rest.pop("use_sim_time", sim_time)).lower() == "true"
            with inside(place):
                settings = schema.change(settings, rest)
        return Process(node, namespace, settings, sim_time)


def _file_layer(path: Path, node: str, namespace: str) -> tuple[str, dict[str, Any]]:
    with inside(path):
        return f"{path}: {node}", read_parameters(path, node, namespace)


def _value(key: str, given: Any) -> Any:
    with inside(f"argument: {key}"):
        return parse_yaml(given) if isinstance(given, str) and given.startswith("[") else given


def _namespace(given: Mapping[str, Any]) -> str:
    namespace = str(given.get("namespace") or "").strip("/")
    if namespace and not re.fullmatch(r"[A-Za-z_]\w*(/[A-Za-z_]\w*)*", namespace, re.ASCII):
        raise InputError(f"namespace: '{namespace}' may hold only letters, digits, _ and /")
    return namespace


TRAIN = Launch(
    nodes={WORLD: {}, CONTROLLER: {"episode": WAIT}, TRAINER: {}},
    exposed={key: (TRAINER,) for key, _, _ in schema.leaves(NODES[TRAINER]())},
    check=lambda settings: check_run(settings[TRAINER]),
)

FOLLOW = Launch(
    nodes={WORLD: {"mode": "realtime", "wait_for_controller": True}, CONTROLLER: {}},
    exposed={
        "weights": (CONTROLLER,),
        "band": (CONTROLLER, WORLD),
        **dict.fromkeys(("gap", "speed", "lead_speed", "speed_factor"), (WORLD,)),
    },
    check=lambda settings: read_weights(settings[CONTROLLER].weights),
)
