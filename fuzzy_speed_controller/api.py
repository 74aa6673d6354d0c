"""The Python interface."""

import math
import os
from pathlib import Path

from .base import schema
from .base.errors import InputError
from .control.decider import Decider
from .control.driver import Driver, Status
from .control.settings import ControlSettings
from .files.weights_file import read_weights


class Controller:
    """Learned rules, ready to drive. Make one with `load`. Every quantity is SI."""

    def __init__(self, _driver: Driver) -> None:
        self._driver = _driver

    @classmethod
    def load(
        cls,
        weights: str | os.PathLike[str],
        *,
        band: tuple[float, float] | None = None,
        time_gap: float | None = None,
        set_speed: float | None = None,
        standstill_gap: float | None = None,
        response_time: float | None = None,
        timeout: float | None = None,
        scale: float | None = None,
    ) -> "Controller":
        """Open shipped weights by name, a weights file or a run's folder.

        `band` asks for the paper's task and `time_gap` for cruise control; with neither, the
        weights do what they were learned for. The settings are the controller node's parameters
        of the same names. Raises `InputError` for a bad file or setting.
        """
        if band is not None and time_gap is not None:
            raise InputError("give either band or time_gap, not both")
        given = {
            "keep": "band" if band is not None else "auto" if time_gap is None else "time_gap",
            "band": band,
            "time_gap": time_gap,
            "set_speed": set_speed,
            "standstill_gap": standstill_gap,
            "response_time": response_time,
            "timeout": timeout,
            "scale": scale,
        }
        settings = schema.build(ControlSettings, {k: v for k, v in given.items() if v is not None})
        source = weights if isinstance(weights, str) else Path(weights)
        return cls(Driver(Decider(read_weights(source)), settings))

    def step(
        self, gap: float, speed: float, lead_speed: float | None = None, dt: float | None = None
    ) -> float:
        """The acceleration to command, `dt` seconds after the last step.

        `gap` is inf on a clear road and NaN when the sensor has failed. Without `lead_speed` it
        is estimated from the gap. Without `dt` it is the step that the weights were learned at.
        """
        lead = math.nan if lead_speed is None else float(lead_speed)
        return self._driver.step(float(gap), float(speed), lead, float(dt or 0.0))

    def reset(self) -> None:
        """Forget the past, as before the first step."""
        self._driver.reset()

    @property
    def status(self) -> Status:
        """`state`, `reason`, `limiter` and `target_gap`: why the last command was what it was."""
        return self._driver.public_status()
