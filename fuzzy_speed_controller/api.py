"""The Python interface."""

import math
import os
from pathlib import Path

from .base import schema
from .base.errors import InputError
from .control.follower import Follower, Status
from .control.settings import ControlSettings
from .control.tasks import follower_for
from .files.weights_file import read_weights
from .world.observation import Observation


class Controller:
    """Learned rules, ready to drive. Make one with `load`. Every quantity is SI."""

    def __init__(self, _follower: Follower) -> None:
        self._follower = _follower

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
        min_range: float | None = None,
        max_range: float | None = None,
        max_braking: float | None = None,
        lead_braking: float | None = None,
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
            "min_range": min_range,
            "max_range": None if max_range == math.inf else max_range,
            "max_braking": max_braking,
            "lead_braking": lead_braking,
        }
        settings = schema.build(ControlSettings, {k: v for k, v in given.items() if v is not None})
        source = weights if isinstance(weights, str) else Path(weights)
        return cls(follower_for(read_weights(source), settings))

    def step(
        self, gap: float, speed: float, lead_speed: float | None = None, dt: float | None = None
    ) -> float:
        """The acceleration to command, `dt` seconds after the last step.

        `gap` is inf when the sensor sees nothing, and NaN when it has failed. Without `lead_speed`
        it is estimated from the gap. Without `dt` it is the step that the weights were learned at.
        """
        lead = math.nan if lead_speed is None else float(lead_speed)
        reading = Observation(float(gap), float(speed), lead)
        return self._follower.step(reading, float(dt or 0.0)).acceleration

    def reset(self) -> None:
        """Forget the past, as before the first step. This releases a hold in the blind zone."""
        self._follower.reset()

    @property
    def status(self) -> Status:
        """`state`, `reason`, `limiter` and `target_gap`: why the last command was what it was."""
        return self._follower.decision.status
