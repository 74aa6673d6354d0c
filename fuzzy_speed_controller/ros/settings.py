"""The parameters of the nodes. This module needs no ROS."""

from dataclasses import dataclass
from typing import Any, Literal

from ..base.schema import setting
from ..control.settings import ControlSettings
from ..training import RunSettings
from ..world.problems import Problem

WAIT = "wait"  # the controller's `episode` between two episodes


@dataclass(frozen=True)
class WorldSettings(Problem):
    mode: Literal["lockstep", "realtime"] = setting(
        "lockstep", "lockstep: one step for each command. realtime: paced by the wall clock."
    )
    speed_factor: float = setting(
        1.0, "Simulated seconds for each real one, in realtime mode.", "", 0.01, 1000
    )
    wait_for_controller: bool = setting(False, "In realtime mode, start at the first command.")
    publish_clock: bool = setting(True, "Publish /clock. Only one world in a domain should.")


@dataclass(frozen=True)
class ControllerSettings(ControlSettings):
    weights: str = setting("paper-task", "A shipped name, a path, or a weights document as JSON.")
    episode: str = setting("", "The trainer's orders. Leave it empty to drive.")


@dataclass(frozen=True)
class TrainerSettings(RunSettings):
    startup_timeout: float = setting(60.0, "How long to wait for the other nodes.", "s", 0.1, 1e6)
    stop_nodes: bool = setting(True, "End the world and the controller when training finishes.")


NODES: dict[str, Any] = {
    "world_node": WorldSettings,
    "controller_node": ControllerSettings,
    "trainer_node": TrainerSettings,
}
