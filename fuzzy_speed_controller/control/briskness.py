"""A small vehicle keeps a model's gaps, but it need not have a model's engine.

At a scale of 0.1, the rules ask for a tenth of a car's acceleration. The vehicle may take up to all
of it, as long as the rules would still ask to speed up at the speed that this brings. So the rules
choose the speed as before, and in steady following nothing changes.
"""

from collections.abc import Callable

from .inference import Inference
from .signals import Situation

# The set speed must allow the acceleration for this long, or the vehicle would overshoot it.
CLEAR_TIME = 1.0  # s
# Each leader must allow it for this long, which keeps a platoon string stable.
LEADER_TIME = 4.0  # s
_HALVINGS = 8  # of the search, which leave an error below 0.4% of the most


def briskly(
    requested: float,
    scale: float,
    speed: float,
    situations: list[Situation],
    rules: Inference,
    band: Callable[[float], tuple[float, float]],
) -> float:
    """The highest acceleration that the rules allow, from `requested` to as much in real units.

    All is at full size. The first situation is the set speed's, and the others are the leaders'.
    """

    def at(later_speed: float, situation: Situation) -> Situation:
        target, width = band(later_speed)
        return situation._replace(speed=later_speed, target=target, width=width)

    def is_allowed(acceleration: float) -> bool:
        clear = at(speed + acceleration * CLEAR_TIME, situations[0])
        behind = [at(speed + acceleration * LEADER_TIME, each) for each in situations[1:]]
        return rules.would_speed_up([clear._replace(gap=clear.target), *behind])

    low, high = requested, requested / scale
    if is_allowed(low):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if is_allowed(middle) else (low, middle)
    return low
