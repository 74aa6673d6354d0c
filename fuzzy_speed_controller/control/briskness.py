"""A small vehicle keeps a model's gaps, but it need not have a model's engine.

At a scale of 0.1, the rules ask for a tenth of a car's acceleration. The vehicle may take up to all
of it, as long as the rules would still ask to speed up at the speed that this brings. So the rules
choose the speed as before, and in steady following nothing changes.
"""

from collections.abc import Callable

from .inference import Inference
from .signals import Situation

CLEAR_TIME = 1.0  # s of acceleration that the set speed must allow. Shorter overshoots it.
LEADER_TIME = 4.0  # s of it that each leader must allow. Shorter lets a leader's swings grow.
_HALVINGS = 8  # of the search, which leave an error below 0.4% of the most


def briskly(
    wish: float,
    scale: float,
    speed: float,
    situations: list[Situation],
    rules: Inference,
    band: Callable[[float], tuple[float, float]],
) -> float:
    """The highest acceleration that the rules allow, from `wish` to as much in real units.

    All is at full size. The first situation is the set speed's, and the others are the leaders'.
    """

    def at(later_speed: float, situation: Situation) -> Situation:
        target, width = band(later_speed)
        return situation._replace(speed=later_speed, target=target, width=width)

    def is_allowed(acceleration: float) -> bool:
        clear = at(speed + acceleration * CLEAR_TIME, situations[0])
        behind = [at(speed + acceleration * LEADER_TIME, each) for each in situations[1:]]
        return rules.would_speed_up([clear._replace(gap=clear.target), *behind])

    low, high = wish, wish / scale
    if is_allowed(low):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if is_allowed(middle) else (low, middle)
    return low
