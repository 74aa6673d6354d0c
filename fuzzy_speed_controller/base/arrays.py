"""The array types."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Points = NDArray[np.complex128]  # in a plane
Mask = NDArray[np.bool_]
