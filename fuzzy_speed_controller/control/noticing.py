"""The time gap that a noisy sensor adds, since it hides the start of a leader's braking."""

import math

from .signals import USUAL_TIME_GAP

SIGMAS = 3.0  # of noise by which braking has moved a leader once it shows. Fewer keeps less room.
ALLOWED = 0.1  # s for noticing that the guard's reaction time holds already
MEMORY = 5.0  # s over which the noise is averaged. Shorter makes the target gap hunt.


class Noticing:
    def __init__(self) -> None:
        self._noise = 0.0  # m

    def observe(self, noise: float, dt: float) -> None:
        self._noise += (noise - self._noise) * dt / (dt + MEMORY)

    def time_gap(self, asked: float, lead_braking: float) -> float:
        """The usual time gap has that much to spare, so it is never raised beyond that."""
        hidden_for = math.sqrt(2 * SIGMAS * self._noise / lead_braking)
        return max(asked, min(asked + hidden_for - ALLOWED, USUAL_TIME_GAP))
