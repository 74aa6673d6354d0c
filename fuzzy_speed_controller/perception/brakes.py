"""What our brakes really give, from how the car has answered them.

While we brake, a straight line is fitted by least squares with a fading memory:

    acceleration = gain * braking force asked + pull of the slope

Weak brakes lower the gain, and a hill adds to the pull. A car that a driver has taken over, or
that was recorded, shows next to no gain, and then nothing is concluded. A car that answers sooner
than we were told lowers the gain too. So the force that is on its way is tried as a further term,
and the higher gain counts.
"""

import math

MEMORY = 5.0  # s of braking. Longer is surer, and slower to see brakes fade or recover.
INDEPENDENT = 0.4  # s between two errors that owe nothing to each other. Longer doubts more.
LEAST_SPREAD = 0.25  # m/s^2 of deviation in what was asked. Less takes late brakes for weak ones.
LEAST_COMING = 0.02  # m/s^2 on its way that can explain anything. More takes quick brakes for weak.
SIGMAS = 2.0  # of doubt that the gain gets. Fewer notices sooner, and raises false alarms.
LEAST_GAIN = 0.3  # below which the car does not obey us. Less takes a driver for weak brakes.
USUAL_GAIN = 0.9  # from which the brakes count as sound. More minds every small shortfall.


class Brakes:
    def __init__(self) -> None:
        self.share = 1.0  # of what is asked that they are taken to give
        self.obey = False  # the car has been seen to follow them
        self._time = 0.0  # s of evidence
        self._means = 0.0, 0.0, 0.0  # m/s^2: what was asked, what was coming, and what we got
        self._aa = self._ac = self._ag = 0.0  # the sums of their products about the means
        self._cc = self._cg = self._gg = 0.0

    def observe(self, sent: float, asked: float, got: float, dt: float) -> None:
        """All are accelerations, smoothed alike. `asked` is `sent` after the response time."""
        kept = MEMORY / (MEMORY + dt)
        self._time = self._time * kept + dt
        (mean_asked, mean_coming, mean_got), step = self._means, dt / self._time
        a, c, g = asked - mean_asked, sent - asked - mean_coming, got - mean_got
        self._means = mean_asked + a * step, mean_coming + c * step, mean_got + g * step
        weight = dt * (1 - step)
        self._aa = self._aa * kept + weight * a * a
        self._ac = self._ac * kept + weight * a * c
        self._ag = self._ag * kept + weight * a * g
        self._cc = self._cc * kept + weight * c * c
        self._cg = self._cg * kept + weight * c * g
        self._gg = self._gg * kept + weight * g * g
        if self._aa > LEAST_SPREAD**2 * self._time and self._time > 3 * INDEPENDENT:
            self._conclude()

    def _conclude(self) -> None:
        aa, ac, ag, cc, cg, gg = self._aa, self._ac, self._ag, self._cc, self._cg, self._gg
        gain = ag / aa
        unexplained = max(gg - gain * ag, 0.0)
        doubt = SIGMAS * math.sqrt(unexplained / aa * INDEPENDENT / self._time)
        cc += LEAST_COMING**2 * self._time
        gain_if_sooner = (ag * cc - ac * cg) / (aa * cc - ac * ac)
        most_gain = max(gain, gain_if_sooner) + doubt
        self.obey = gain - doubt > LEAST_GAIN
        self.share = min(most_gain / USUAL_GAIN, 1.0) if self.obey else 1.0
