"""Which processes each launch file starts, with which parameters. This module needs no ROS.

`fuzzy-speed train` uses the same plan. A parameter comes from, in rising order: the shipped file,
the launch file's own choices, the simulator's preset, the user's `params_file`, and the arguments.
"""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...base import extras, schema
from ...base.errors import InputError, inside, refuse, unknown
from ...files import shipped
from ...files.logs.options import TraceOptions
from ...files.parameter_file import read_parameters
from ...files.scenario_file import scenario_from_parameter
from ...files.weights_file import weights_from_parameter
from ...files.yaml_io import parse_yaml
from ...gazebo.script import Script
from ...judging import Judging
from ...learning.episode import cruise_settings
from ...report.progress import warn
from ...training import check_run
from ..settings import NODES, WAIT, car_prefix, for_another_node
from ..wire import RESET
from .isolation import claim_namespace, free_namespace
from .simulation import Simulation, for_a_drive, for_a_training

WORLD = "world_node"
CONTROLLER = "controller_node"
TRAINER = "trainer_node"
LEADER = "leader_node"
_OF_LAUNCH_ITSELF = (
    "sigterm_timeout",
    "sigkill_timeout",
    "emulate_tty",
    "launch-prefix",
    "launch-prefix-filter",
)
Given = Mapping[str, Any]
Layer = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Process:
    node: str
    namespace: str
    settings: Any
    use_sim_time: bool = False
    simulator: str = ""  # behind the world node, in place of our own physics
    simulation: Simulation | None = None  # the Gazebo that this node needs

    @property
    def executable(self) -> str:
        return f"{self.simulator}_node" if self.simulator else self.node

    def arguments(self) -> list[str]:
        """The command line that gives the node its namespace and parameters."""
        defaults = {key: value for key, value, _ in schema.leaves(NODES[self.node]())}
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
    own: dict[str, str] = field(default_factory=dict)  # further arguments -> description
    in_sumo: bool = False

    def arguments(self) -> dict[str, str]:
        """Every argument's description. An argument left empty leaves the parameter alone."""
        described = {
            "namespace": "The namespace of all nodes.",
            "params_file": "A ROS parameter file, applied over the shipped one.",
        }
        leaves = {
            node: {name: rest for name, *rest in schema.leaves(self.settings(node, {}))}
            for node in self.nodes
        }
        for key, (node, *_) in self.exposed.items():
            default, about = leaves[node][key]
            unit = f" {about['unit']}" if about["unit"] else ""
            shown = f" Unless given: {default}{unit}." if default != "" else ""
            described[key] = about["doc"] + shown
        return described | self.own

    def check_names(self, typed: list[str]) -> None:
        """`ros2 launch` itself passes over a misspelt argument in silence."""
        known = [*self.arguments(), *_OF_LAUNCH_ITSELF]
        refuse(unknown("argument", name, known) for name in typed if name not in known)

    def settings(self, node: str, given: Given) -> Any:
        return self._process(node, given).settings

    def plan(self, given: Given) -> list[Process]:
        """The processes, once every value and file has been checked."""
        if TRAINER in self.nodes:
            processes = self._training(given)
        elif LEADER in self.nodes:
            processes = self._drive_in_gazebo(given)
        elif WORLD in self.nodes:
            processes = self._world_and_followers(given)
        else:
            processes = [self._process(CONTROLLER, given)]
        for process in processes:
            if process.simulator == "sumo":
                extras.require("libsumo", "drive in SUMO")
            if process.node == CONTROLLER:
                weights_from_parameter(process.settings.weights)
        return processes

    def _training(self, given: Given) -> list[Process]:
        """An external world is the user's to start, and its preset goes to the controller."""
        trainer = self._process(TRAINER, given, {"wait_for_plot": switch(given, "plot")})
        world = trainer.settings.world or ("sumo" if switch(given, "sumo") else "builtin")
        if switch(given, "sumo") and world != "sumo":
            raise InputError(f"sumo: contradicts world, which is {world}")
        settings = replace(trainer.settings, world=world)
        if settings.evaluate:
            weights = Judging(settings.evaluate, settings).weights
        else:
            weights = check_run(settings)[1].latest
        trainer = replace(trainer, settings=settings)
        if world == "external":
            claim_namespace(trainer.namespace)
            return [self._process(CONTROLLER, given, preset=settings.sim), trainer]
        if settings.reset_service != RESET:
            raise InputError("reset_service: is for an external world; set world to external too")
        namespace = free_namespace(trainer.namespace)
        world_node = replace(
            self._process(WORLD, given),
            simulator="" if world == "builtin" else world,
            simulation=for_a_training(weights.period) if world == "gazebo" else None,
        )
        processes = [world_node, self._process(CONTROLLER, given), trainer]
        return [replace(each, namespace=namespace) for each in processes]

    def _drive_in_gazebo(self, given: Given) -> list[Process]:
        leader = self._process(LEADER, given)
        road, _ = scenario_from_parameter(leader.settings.scenario, leader.settings, "")
        if road is None:
            raise InputError("scenario: must not be empty")
        script = Script(road)
        if left_out := script.left_out():
            warn(f"Gazebo plays {leader.settings.scenario} without {' or '.join(left_out)}")
        fitting = {"keep": "time_gap", "time_gap": road.time_gap, "set_speed": road.set_speed}
        preset = str(shipped.config_folder() / "gazebo/controller.yaml")
        controller = self._process(CONTROLLER, given, fitting, preset)
        simulation = for_a_drive(script, switch(given, "gui"), switch(given, "camera"))
        return [controller, replace(leader, simulation=simulation)]

    def _world_and_followers(self, given: Given) -> list[Process]:
        """Cruise control gets a scenario, and a scenario road weights, unless told otherwise."""
        world = replace(self._process(WORLD, given), simulator="sumo" if self.in_sumo else "")
        controller = self._process(CONTROLLER, given)
        if not world.settings.scenario:
            cruise = given.get("time_gap") or given.get("set_speed") or world.settings.sensor
            if not cruise and weights_from_parameter(controller.settings.weights).task == "paper":
                return [world, controller]
            world = replace(world, settings=replace(world.settings, scenario="stop-and-go"))
        road, log = scenario_from_parameter(
            world.settings.scenario, world.settings, world.settings.sensor
        )
        assert road is not None
        unused = ["gap", "speed", "lead_speed", "band", *(() if log else vars(TraceOptions()))]
        for name in filter(given.get, unused):
            warn(f"{name} is ignored: the scenario {world.settings.scenario} has no use for it")
        if self.in_sumo:
            with inside(f"scenario: {world.settings.scenario}"):
                road.check_for_sumo()
        suited = cruise_settings(road)
        fitting = {"weights": "road"} | {
            name: getattr(suited, name)
            for name in ("keep", "time_gap", "set_speed", "response_time", "max_braking")
        }
        first = self._process(CONTROLLER, given, fitting)
        spaces = (f"{first.namespace}/{car_prefix(car)}" for car in range(road.followers))
        return [world, *(replace(first, namespace=each.strip("/")) for each in spaces)]

    def _process(
        self, node: str, given: Given, fitting: Given | None = None, preset: str = ""
    ) -> Process:
        namespace = namespace_of(given)
        layers = [_file_layer(shipped.config_folder() / "defaults.yaml", node, namespace)]
        layers.append(("the launch file", {**self.nodes[node], **(fitting or {})}))
        if "sim" in self.own:  # A training's own `sim` reaches the controller only as `preset`.
            preset = given.get("sim") or ""
        if preset:
            layers.append(_file_layer(shipped.locate("sims", preset), node, namespace))
        if given.get("params_file"):
            path = Path(os.path.expanduser(given["params_file"]))
            layers.append(_file_layer(path, node, namespace))
        keys = [key for key, takers in self.exposed.items() if node in takers] + ["use_sim_time"]
        chosen = {key: _value(key, given[key]) for key in keys if given.get(key) not in (None, "")}
        settings, sim_time = NODES[node](), False
        for place, values in [*layers, ("argument", chosen)]:
            with inside(place):
                sim_time = switch(values, "use_sim_time") if "use_sim_time" in values else sim_time
                settings = schema.change(
                    settings, {key: value for key, value in values.items() if key != "use_sim_time"}
                )
        return Process(node, namespace, settings, sim_time)


def switch(given: Given, name: str) -> bool:
    with inside(name):
        return schema.build(bool, given.get(name) or False)


def _file_layer(path: Path, node: str, namespace: str) -> Layer:
    with inside(path):
        values = read_parameters(path, node, namespace, lambda key: for_another_node(key, node))
        if not values and not any(read_parameters(path, other, namespace) for other in NODES):
            raise InputError(f"has no section for any of {', '.join(NODES)} in /{namespace}")
    return f"{path}: {node}", values


def _value(key: str, given: Any) -> Any:
    with inside(f"argument: {key}"):
        return parse_yaml(given) if isinstance(given, str) and given.startswith("[") else given


def namespace_of(given: Given) -> str:
    namespace = str(given.get("namespace") or "").strip("/")
    if namespace and not re.fullmatch(r"[A-Za-z_]\w*(/[A-Za-z_]\w*)*", namespace, re.ASCII):
        raise InputError(f"namespace: '{namespace}' may hold only letters, digits, _ and /")
    return namespace


def _all_of(node: str, *but: str) -> dict[str, tuple[str, ...]]:
    return {key: (node,) for key, _, _ in schema.leaves(NODES[node]()) if key not in but}


_VIEWS = {"rviz": "true opens rviz on the markers.", "plot": "true opens rqt on the plot topics."}
_PACED = {"mode": "realtime", "wait_for_controller": True}
_DRIVING: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("weights", "time_gap", "set_speed"), (CONTROLLER,)),
    **dict.fromkeys(("scenario", "sensor", *vars(TraceOptions()), "speed_factor"), (WORLD,)),
}

TRAIN = Launch(
    nodes={WORLD: {}, CONTROLLER: {"episode": WAIT}, TRAINER: {}},
    exposed=_all_of(TRAINER),
    own={"sumo": "true is the same as world:=sumo.", **_VIEWS},
)

FOLLOW = Launch(
    nodes={WORLD: _PACED, CONTROLLER: {"use_sim_time": True}},
    exposed={
        **_DRIVING,
        "band": (CONTROLLER, WORLD),
        **dict.fromkeys(("gap", "speed", "lead_speed"), (WORLD,)),
    },
    own=_VIEWS,
)

SUMO = Launch(
    nodes={
        WORLD: {**_PACED, "scenario": "stop-and-go"},
        CONTROLLER: {"use_sim_time": True, "weights": "road"},
    },
    exposed=_DRIVING,
    own=_VIEWS,
    in_sumo=True,
)

GAZEBO = Launch(
    nodes={CONTROLLER: {}, LEADER: {}},
    exposed={
        **dict.fromkeys(("weights", "time_gap", "set_speed"), (CONTROLLER,)),
        **_all_of(LEADER),
    },
    own={"gui": "true opens Gazebo's own window.", **_VIEWS},
)

CONTROLLER_ALONE = Launch(
    nodes={CONTROLLER: {"weights": "road"}},
    exposed=_all_of(CONTROLLER, "episode"),
    own={
        "sim": f"A simulator's preset ({', '.join(shipped.names('sims'))}), or a file like one.",
        "use_sim_time": "true or false, over what the preset says.",
        **_VIEWS,
    },
)
