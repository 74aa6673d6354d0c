"""Where on a car a range sensor's echo comes from.

The echo may hop between the bumper, the rear window and an axle. The Kalman filter follows the
echo, so this keeps its depth: how far beyond the car's rear it lies.
"""

import math

# Anything new must last this long to be believed. A longer time ignores more ghosts.
CONFIRMING_TIME = 0.25  # s
# After the echo hops away from us, the nearer echo is forgotten with this time constant.
ECHO_MEMORY = 20.0  # s


class Echo:
    def __init__(self) -> None:
        self.depth = 0.0  # m; negative while an echo from nearer than the rear is unconfirmed
        self._rear_held_at = 0.0  # s at which the echo was last no nearer than the rear
        self._came_back_at = -math.inf  # s at which it last came back from a hop away
        self._hops: list[tuple[float, float]] = []  # the time and size of each in a row, one way

    def fade(self, dt: float) -> None:
        if self.depth > 0:
            self.depth *= math.exp(-dt / ECHO_MEMORY)

    def hops_back(self, change: float, bound: float) -> bool:
        """Whether it comes nearer straight after a hop away, both times by more than `bound`."""
        has_just_hopped_away = bool(self._hops) and self._hops[-1][1] > bound
        return has_just_hopped_away and change < -bound

    def hides_an_approach(self, change: float) -> bool:
        """Whether it comes nearer twice in a row, and has lately hopped to and fro.

        Such an echo breaks every run of jumps, so `keeps_hopping_one_way` cannot show the approach.
        """
        if not self._hops:
            return False
        time, size = self._hops[-1]
        return size < 0 and change < 0 and time - self._came_back_at < ECHO_MEMORY

    def stays_on_the_car(self, change: float) -> bool:
        """Whether it would end up no farther in front of the rear than it now is behind it."""
        return change > -2 * self.depth

    def hop(self, time: float, size: float, deviation: float, noise: float) -> None:
        """Take the jump in a reading, which may be 0. `deviation` is that of the innovation."""
        self.depth += size
        if self.hops_back(size, deviation):
            self._came_back_at = time
        if size < -deviation:  # A hop back ends at the rear, or errors would pile up one way.
            self.depth = min(self.depth, 0.0)
        if self.depth >= -noise:
            self._rear_held_at = time
        elif time - self._rear_held_at > CONFIRMING_TIME:  # This nearer part is the true rear.
            self.depth = 0.0
        if self._hops and size * self._hops[-1][1] <= 0:
            self._hops.clear()
        if size:
            self._hops.append((time, size))

    @property
    def keeps_hopping_one_way(self) -> bool:
        """Whether it has done so for longer than an echo on a car can."""
        return len(self._hops) > 2 and self._hops[-1][0] - self._hops[0][0] > CONFIRMING_TIME
