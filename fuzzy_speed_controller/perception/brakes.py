"""What our brakes really give, from how the car has answered them.

While we brake, a straight line is fitted by least squares with a fading memory:

    acceleration = gain * braking force asked + grade acceleration

Weak brakes lower the gain, and a hill adds to the second term. A car that a driver controls, or
that was recorded, shows next to no gain, and then nothing is concluded. A car that answers sooner
than we were told lowers the gain too. So the force that is on its way is tried as a further term,
and the higher gain counts.
"""

import math

# The fit forgets with this time constant, counted only while we brake.
MEMORY = 5.0  # s
# Two errors that are this far apart are taken to be independent.
INDEPENDENT = 0.4  # s
# Nothing is concluded unless the commands vary by this deviation, or late brakes would seem weak.
LEAST_SPREAD = 0.25  # m/s^2
# This regularises the term for the force that is on its way.
LEAST_COMING = 0.02  # m/s^2
# The brakes get the benefit of this much uncertainty in the gain, against false alarms.
SIGMAS = 2.0  # standard deviations
# With a lower gain than this, the car is not obeying us, and a driver may have taken over.
LEAST_GAIN = 0.3
# From this gain on, the brakes count as sound.
USUAL_GAIN = 0.9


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
        uncertainty = SIGMAS * math.sqrt(unexplained / aa * INDEPENDENT / self._time)
        cc += LEAST_COMING**2 * self._time
        gain_if_sooner = (ag * cc - ac * cg) / (aa * cc - ac * ac)
        most_gain = max(gain, gain_if_sooner) + uncertainty
        self.obey = gain - uncertainty > LEAST_GAIN
        self.share = min(most_gain / USUAL_GAIN, 1.0) if self.obey else 1.0
