"""The parameters and names of the nodes. This module needs no ROS."""

from dataclasses import dataclass
from typing import Any, Literal

from ..base.schema import leaves, setting
from ..files.logs.options import TraceOptions
from ..inputs.settings import ControllerSettings
from ..training import RunSettings
from ..world.problems import Problem
from .wire import RESET

WAIT = "wait"  # the controller's `episode` between two episodes


@dataclass(frozen=True)
class WorldSettings(TraceOptions, Problem):
    scenario: str = setting(
        "", "A shipped name, a YAML file, a log, a bag or JSON. Empty: the paper's world."
    )
    sensor: str = setting("", "A profile over the scenario's sensor: rough, real or a YAML file.")
    mode: Literal["lockstep", "realtime"] = setting(
        "lockstep", "lockstep: one step for each command. realtime: paced by the wall clock."
    )
    speed_factor: float = setting(
        1.0, "Simulated seconds for each real one, in realtime mode.", "", 0.01, 1000
    )
    wait_for_controller: bool = setting(False, "In realtime mode, start at the first command.")
    publish_clock: bool = setting(True, "Publish /clock. Only one world in a domain should.")

    def __post_init__(self) -> None:
        TraceOptions.__post_init__(self)
        Problem.__post_init__(self)


@dataclass(frozen=True)
class TrainerSettings(RunSettings):
    reset_service: str = setting(RESET, "The world's Trigger or Empty that starts an episode.")
    evaluate: str = setting("", "Weights to judge in the world, in place of a training.")
    startup_timeout: float = setting(60.0, "How long to wait for the other nodes.", "s", 0.1, 1e6)
    stop_nodes: bool = setting(True, "End the world and the controller when training finishes.")
    wait_for_plot: bool = setting(
        False, "Start once training/reward has a subscriber, or after `startup_timeout`."
    )


@dataclass(frozen=True)
class LeaderSettings(TraceOptions):
    scenario: str = setting("stop-and-go", "A shipped name, a YAML file, a log or a bag.")
    json: bool = setting(False, "Print the verdict as one JSON object.")


NODES: dict[str, Any] = {
    "leader_node": LeaderSettings,
    "world_node": WorldSettings,
    "controller_node": ControllerSettings,
    "trainer_node": TrainerSettings,
}


def car_prefix(car: int) -> str:
    """The first follower's topics are the world's own; the others' lie in car2/, car3/ and on."""
    return f"car{car + 1}/" if car else ""


def for_another_node(key: str, node: str) -> bool:
    """A parameter file's /** section reaches every node, with keys that are meant for one."""
    owners = {name for name, kind in NODES.items() for leaf, _, _ in leaves(kind()) if leaf == key}
    return bool(owners) and node not in owners
