"""What our brakes really give, from how the car has answered them.

While we brake, a straight line is fitted by least squares with a fading memory:

    acceleration = gain * braking force asked + pull of the slope

Weak brakes lower the gain, and a hill adds to the pull. A car that a driver has taken over, or
that was recorded, shows next to no gain, and then nothing is concluded.
"""

import math

MEMORY = 5.0  # s of braking. Longer is surer, and slower to see brakes fade or recover.
INDEPENDENT = 0.4  # s between two errors that owe nothing to each other. Longer doubts more.
LEAST_SPREAD = 0.25  # m/s^2 of deviation in what was asked. Less takes late brakes for weak ones.
SIGMAS = 2.0  # of doubt that the gain gets. Fewer notices sooner, and raises false alarms.
LEAST_GAIN = 0.3  # below which the car does not obey us. Less takes a driver for weak brakes.
USUAL_GAIN = 0.9  # from which the brakes count as sound. More minds every small shortfall.


class Brakes:
    def __init__(self) -> None:
        self.share = 1.0  # of what is asked that they are taken to give
        self.obey = False  # the car has been seen to follow them
        self._time = 0.0  # s of evidence
        self._asked = self._got = 0.0  # m/s^2: the means
        self._aa = self._ag = self._gg = 0.0  # the sums of squares and products about the means

    def observe(self, asked: float, got: float, dt: float) -> None:
        """Both are accelerations, smoothed alike."""
        kept = MEMORY / (MEMORY + dt)
        self._time = self._time * kept + dt
        off_asked, off_got, step = asked - self._asked, got - self._got, dt / self._time
        self._asked += off_asked * step
        self._got += off_got * step
        weight = dt * (1 - step)
        self._aa = self._aa * kept + weight * off_asked * off_asked
        self._ag = self._ag * kept + weight * off_asked * off_got
        self._gg = self._gg * kept + weight * off_got * off_got
        if self._aa > LEAST_SPREAD**2 * self._time and self._time > 3 * INDEPENDENT:
            self._conclude()

    def _conclude(self) -> None:
        gain = self._ag / self._aa
        unexplained = max(self._gg - gain * self._ag, 0.0)
        doubt = SIGMAS * math.sqrt(unexplained / self._aa * INDEPENDENT / self._time)
        self.obey = gain - doubt > LEAST_GAIN
        self.share = min((gain + doubt) / USUAL_GAIN, 1.0) if self.obey else 1.0
