"""From a vehicle's width and top speed, which its owner knows, to the scale and the corridor."""

from ..perception.scanner import CORRIDOR

CAR_WIDTH = 1.8  # m: the car that the rules were learned for
# The rules were learned for speeds up to this.
CAR_SPEED = 40.0  # m/s
# The corridor is this much wider on each side, since a body overhangs the legs that a scan sees.
SIDE_MARGIN = 0.15  # m, at any scale
# Under a planner this margin is used, since the planner has chosen the gap that it passes.
DOOR_MARGIN = 0.04  # m


def scale_for(width: float | None, top_speed: float | None) -> float:
    """The scale of the smallest model of a car that is as wide as the vehicle, and as fast.

    A top speed alone says nothing of the size, as a car may be slow. A lorry keeps a car's gaps.
    """
    if width is None:
        return 1.0
    return min(max(width / CAR_WIDTH, (top_speed or 0.0) / CAR_SPEED), 1.0)


def corridor_for(width: float | None, scale: float) -> float:
    return width + 2 * SIDE_MARGIN if width else CORRIDOR * scale
