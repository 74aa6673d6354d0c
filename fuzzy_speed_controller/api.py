"""The Python interface."""

import os
from pathlib import Path

from .base import schema
from .control.decider import Decider
from .control.driver import Driver
from .control.settings import ControlSettings
from .files.weights_file import read_weights


class Controller:
    """Learned rules, ready to drive. Make one with `load`. Every quantity is SI."""

    def __init__(self, _driver: Driver) -> None:
        self._driver = _driver

    @classmethod
    def load(
        cls, weights: str | os.PathLike[str], *, band: tuple[float, float] | None = None
    ) -> "Controller":
        """Open shipped weights by name, a weights file or a run's folder.

        Raises `InputError` for a bad file or setting.
        """
        settings = schema.build(ControlSettings, {} if band is None else {"band": band})
        source = weights if isinstance(weights, str) else Path(weights)
        return cls(Driver(Decider(read_weights(source)), settings))

    def step(self, gap: float, speed: float, lead_speed: float, dt: float = 1.0) -> float:
        """The acceleration to command, `dt` seconds after the last step."""
        return self._driver.step(float(gap), float(speed), float(lead_speed), float(dt))

    def reset(self) -> None:
        """Forget the past, as before the first step."""
        self._driver.reset()
