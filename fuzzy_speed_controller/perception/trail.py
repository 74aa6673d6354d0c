"""Where a leader has driven, as the sensor sees it now. It shows the road if no path is given."""

import numpy as np

SPACING = 1.0  # m between its points


class Trail:
    def __init__(self, start: complex) -> None:
        self._points = np.array([start])

    def move(self, shift: complex, turn: complex) -> None:
        """Shift and turn the trail by our own motion."""
        self._points = (self._points - shift) / turn

    def extend(self, position: complex) -> None:
        if abs(position - self._points[-1]) > SPACING:
            passed = max(int(np.argmax(self._points.real > 0)) - 1, 0)
            self._points = np.append(self._points[passed:], position)

    def is_followed(self, width: float) -> bool:
        """Whether we are on it, or have not got to it yet."""
        return bool(self._points[0].real > 0 or np.abs(self._points).min() <= width / 2)
