"""From messages to the commands of a test drive: all that its node decides, with no ROS in it."""

import math
from dataclasses import replace
from typing import Any

from ..calibration.trial import Trial
from ..control.actuator import Command
from ..driving.driver import Driver
from ..files.weights_file import read_weights
from ..inputs.fields import installed_example
from ..inputs.messages import SECOND
from ..inputs.settings import ControllerSettings
from ..inputs.sources import Examples, Source
from .recorder import Arrival, Recorder, command_readers

FIRST_INPUT = 15.0  # s of wall time to wait for the simulator
STALLED = 5.0  # s of wall time without a reading, whatever the simulated clock does
LOST = "the input was lost"


class TrialDriver:
    """The controller's own inputs and perception watch the road. Its commands are not used."""

    def __init__(
        self, settings: ControllerSettings, distance: float, example: Examples = installed_example
    ) -> None:
        no_limit = replace(settings.speed_limit, topic="")  # a planner at rest would forbid it all
        self.settings = replace(
            settings, keep="time_gap", enabled=True, episode="", speed_limit=no_limit
        )
        self.driver = Driver(self.settings, read_weights("road"), example, obeyed=False)
        output, speed = settings.output, settings.speed
        self._kinds = list(command_readers(example(output.topic, output.type), output))
        self.recorder = Recorder(speed, example(speed.topic, speed.type), self._kinds)
        self.trial = Trial(settings, distance, self._kinds)
        self.started = False  # whether the input has been good
        self.commanded = False
        self._heard_at = self._stepped_at = math.nan  # s of wall time; s by the listener's clock

    def take(self, source: Source, message: Any, now: float, arrival: Arrival) -> Command | None:
        driver, before = self.driver, self.driver.latest
        if source.role == "speed":
            self.recorder.take_speed(message, arrival)
        if not driver.take(source, message, now, arrival.clock):
            return None
        if driver.latest and driver.latest is not before:
            _, reading, dt, _ = driver.latest
            if self.started and math.isnan(dt):
                self.trial.stop("the simulator's time jumped")
            self._step(reading.speed, reading.gap, dt, now)
            if self.started:
                self._heard_at = arrival.wall / SECOND
        return self.trial.command

    def watch(self, now: float, wall: float) -> Command | None:
        """Call this often. While no reading comes, it gives the commands of a stop."""
        if math.isnan(self._heard_at):
            self._heard_at = wall
        if wall - self._heard_at > (STALLED if self.started else FIRST_INPUT):
            self.trial.stop(f"{LOST}: {self.fault(now)}")
            self.trial.over = True
        if not self.driver.watch(now):
            return None
        self._step(math.nan, math.nan, now - self._stepped_at, now)
        return self.trial.command

    def end(self, why: str) -> None:
        """A car that is under way is stopped first."""
        self.trial.stop(why)
        self.trial.over |= not self.started

    def sent(self, command: Command, stamp: int, arrival: Arrival) -> None:
        self.commanded = True
        values = [getattr(command, kind) for kind in self._kinds]
        self.recorder.take_command(values, stamp, arrival)

    def stamp(self, clock: int) -> int:
        """For a command: that of the observation that it answers, or else the time."""
        observed = self.driver.latest.stamp if self.driver.latest else 0
        paired = self.settings.sync == "stamps" and not self.driver.silent
        return observed if observed and paired else clock or observed

    def fault(self, now: float) -> str:
        streams = self.driver.inputs.streams()
        if unheard := [getattr(self.settings, r).topic for r in streams if not streams[r].count]:
            return f"nothing came on {' or '.join(unheard)}"
        reason = self.driver.follower.decision.status.reason if self.driver.latest else ""
        return reason or self.driver.observer.silence(now) or "no readings with matching stamps"

    def _step(self, speed: float, gap: float, dt: float, now: float) -> None:
        """Until the input is good the car is braked, as a simulator may wait for a command."""
        follower, self._stepped_at = self.driver.follower, now
        _, status, believed, *_ = follower.decision
        if status.state != "stopping":
            self.started = True
        elif self.started:
            self.trial.stop(f"{LOST}: {status.reason}")
        if not abs(speed - believed.speed) < math.inf or follower.perception.refuses_the_speed:
            speed = believed.speed
        if self.started and dt > 0 and math.isfinite(speed):
            nearest = gap if gap < believed.gap else believed.gap
            self.trial.step(speed, nearest, follower.settings.max_range or math.inf, dt)
