"""Whether a node keeps up with its readings."""

import time

# The node warns if readings take more than this share of the wall time.
BUSIEST = 0.8


class Load:
    """Work on a reading inside `with`, and call `measure` now and then."""

    def __init__(self) -> None:
        self._since = self._began = time.monotonic()
        self._busy = 0.0  # s
        self.complaints: list[str] = []

    def __enter__(self) -> None:
        self._began = time.monotonic()

    def __exit__(self, *_: object) -> None:
        self._busy += time.monotonic() - self._began

    def measure(self) -> None:
        now = time.monotonic()
        behind = self._busy > BUSIEST * (now - self._since)
        self._since, self._busy = now, 0.0
        self.complaints = [
            "falling behind: readings come as fast as they can be worked on"
        ] * behind
