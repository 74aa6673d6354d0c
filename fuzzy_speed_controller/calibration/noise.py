"""What no command explains, as a filter that leaves the errors of prediction.

The speed that a model misses is the sensor's white noise, plus the integral of a white
acceleration (bumps), plus the double integral of a white jerk (the slope, which so may be anything
and may change). Its second differences have a banded covariance, whose Cholesky factor is a Kalman
filter for it. The filter is causal, so the fit stays unbiased where a controller has fed the noise
back into the commands (Ljung, System Identification, on prediction errors in closed loop).
"""

import numpy as np
from scipy.linalg import cholesky_banded
from scipy.linalg.lapack import dtbtrs
from scipy.optimize import minimize
from scipy.sparse import csr_matrix, diags

from ..base.arrays import Array
from .samples import Samples

# Deviations of the speed, the bumps and the slope, in top speeds and seconds.
_FIRST = (3e-3, 3e-3, 3e-3)
_LEAST = (2e-4, 1e-4, 5e-5)  # These keep an exact simulator's rounding from being evidence.
_MOST = 1.0
# The slope may change by this much in a second. A higher value takes a model's faults for hills.
HILLY = 0.2  # m/s^2


class Noise:
    def __init__(self, samples: Samples, hilly: float = HILLY) -> None:
        times, steps = samples.log.times, np.flatnonzero(samples.usable)
        lengths, count = np.diff(times)[steps], len(steps)
        rows, columns = np.tile(np.arange(count), 2), np.append(steps, steps + 1)
        rates = csr_matrix(
            (np.append(-1 / lengths, 1 / lengths), (rows, columns)), (count, len(times))
        )
        changes = diags([-1.0, 1.0], [0, 1], (count - 1, count))
        self._differences = (changes @ rates).tocsr() / samples.top_speed
        covariances = (
            (changes @ rates) @ (changes @ rates).T,
            changes @ diags(1 / lengths) @ changes.T,
            diags(np.diff(times[steps] + lengths / 2)),
        )
        self._bands = np.array(
            [[np.pad(each.diagonal(k), (0, k)) for k in range(3)] for each in covariances]
        )
        self._factor = self._factor_for(np.log(_FIRST))
        self._most = _MOST, _MOST, min(hilly / samples.top_speed, _MOST)

    def _factor_for(self, logarithms: Array) -> Array:
        covariance = np.tensordot(np.exp(2 * logarithms), self._bands, 1)
        factor: Array = cholesky_banded(covariance, lower=True, check_finite=False)
        return factor

    def innovations(self, missed: Array) -> Array:
        """Independent and of deviation 1, if the model is right."""
        white: Array = dtbtrs(self._factor, self._differences @ missed, uplo="L")[0]
        return white

    def surprise(self, missed: Array) -> float:
        """The negative log-likelihood, for each sample."""
        return float(np.mean(self.innovations(missed) ** 2 / 2 + np.log(self._factor[0])))

    def adapt(self, missed: Array) -> None:
        """Take on the likeliest deviations."""

        def surprise(logarithms: Array) -> float:
            self._factor = self._factor_for(logarithms)
            return self.surprise(missed)

        first = np.log(np.minimum(_FIRST, self._most))
        simplex = first + 2 * np.vstack([np.zeros(3), np.diag([1, 1, -1])])
        found = minimize(
            surprise,
            simplex[0],
            method="Nelder-Mead",
            bounds=np.log([_LEAST, self._most]).T,
            options={"initial_simplex": simplex, "xatol": 0.1, "fatol": 1e-4},
        )
        self._factor = self._factor_for(found.x)
