"""What the nodes agree on: names, and the controller's reports. This module needs no ROS."""

from dataclasses import dataclass

RESET = "world/reset"
COLLISION = "world/collision"
EPISODE_REPORT = "training/episode"
GAZEBO = "gazebo"  # the namespace of the topics between our nodes and our Gazebo world
FINISHED = "training/finished"


@dataclass(frozen=True)
class Report:
    """How the ordered episode stands. It is sent as JSON."""

    number: int  # of the order; 0 if there is none
    readings: int  # so far
    fault: str  # what keeps the episode from going on, if that is known
    scale: float  # of the vehicle
    top_speed: float | None  # m/s, of the vehicle
    pace: float  # simulated seconds for each real one, if the world runs freely; else 0
    backlog: float  # simulated seconds by which the controller fell behind such a world
    table: list[list[float]] | None  # the record, once it is complete
