"""The Python interface."""

import math
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from .base import schema
from .base.errors import InputError
from .control.follower import Follower, Status
from .control.obstacles import Obstacle, look_at
from .control.settings import ControlSettings
from .control.tasks import follower_for, reconfigured
from .files.weights_file import read_weights
from .perception.scanner import Scanner
from .world.observation import Observation


class Controller:
    """Learned rules, ready to drive. Make one with `load`. Every quantity is SI."""

    def __init__(self, _follower: Follower) -> None:
        self._follower, self._scanner = _follower, Scanner()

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
        width: float | None = None,
        top_speed: float | None = None,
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
        given = {name: value for name, value in locals().items() if name not in ("cls", "weights")}
        settings = _changed(ControlSettings(), given)
        source = weights if isinstance(weights, str) else Path(weights)
        return cls(follower_for(read_weights(source), settings))

    def configure(
        self,
        *,
        band: tuple[float, float] | None = None,
        time_gap: float | None = None,
        set_speed: float | None = None,
        standstill_gap: float | None = None,
        response_time: float | None = None,
        timeout: float | None = None,
        width: float | None = None,
        top_speed: float | None = None,
        scale: float | None = None,
        min_range: float | None = None,
        max_range: float | None = None,
        max_braking: float | None = None,
        lead_braking: float | None = None,
    ) -> None:
        """Change settings while driving. They are those of `load`, and the others stay as they are.

        The leader is not forgotten, and the command follows on within the comfort limits. A change
        between `band` and `time_gap`, or of the scale, starts afresh. Raises `InputError` for a bad
        setting, and then changes nothing.
        """
        given = {name: value for name, value in locals().items() if name != "self"}
        self._follower = reconfigured(self._follower, _changed(self._follower.settings, given))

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

    def step_objects(
        self,
        objects: Iterable[Obstacle],
        speed: float,
        yaw_rate: float = 0.0,
        dt: float | None = None,
    ) -> float:
        """As `step`, from all that the sensor sees. It also brakes for what will cut in or cross.

        An empty list is a clear road. `yaw_rate` is ours, in rad/s to the left. The objects need
        no order and no identity: they are tracked from step to step by their places.
        """
        follower, speed = self._follower, float(speed)
        step, motion = follower.step_length(float(dt or 0.0)), (speed, float(yaw_rate))
        frame, gap, fault = look_at(objects, self._scanner, motion, follower.settings, step)
        return follower.step(Observation(gap, speed, math.nan), step, fault, frame).acceleration

    def reset(self) -> None:
        """Forget the past, as before the first step. This releases a hold in the blind zone."""
        self._follower.reset()
        self._scanner = Scanner()

    @property
    def status(self) -> Status:
        """`state`, `reason`, `limiter` and `target_gap`: why the last command was what it was."""
        return self._follower.decision.status


def _changed(settings: ControlSettings, arguments: dict[str, Any]) -> ControlSettings:
    """With the arguments that are not None."""
    given = {name: value for name, value in arguments.items() if value is not None}
    if "band" in given and "time_gap" in given:
        raise InputError("give either band or time_gap, not both")
    if "band" in given or "time_gap" in given:
        given["keep"] = "band" if "band" in given else "time_gap"
    if given.get("max_range") == math.inf:
        del given["max_range"]
        settings = replace(settings, max_range=None)
    return schema.build(ControlSettings, given, settings)
