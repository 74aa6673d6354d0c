"""From messages to commands: all that the controller node decides, with no ROS in it.

The node, `replay` and `connect` each feed one. `now` is the listener's clock in seconds.
"""

import math
from dataclasses import replace
from typing import Any

from ..control.actuator import Command, target_speed
from ..control.follower import Decision
from ..control.pedals import Pedals
from ..control.speed_loop import SpeedLoop
from ..control.tasks import follower_for
from ..control.weights import Weights
from ..inputs.fields import installed_example
from ..inputs.observer import Observed, Observer
from ..inputs.sensors.sensor import stated_sight
from ..inputs.settings import ControllerSettings
from ..inputs.sources import Examples, Inputs, Source
from ..inputs.speed_limit import sends_only_a_speed
from ..inputs.steering import Steering
from ..perception.detection import Frame, Sight
from ..world.observation import Observation
from .standstill import NO_ANSWER, Stall

WATCH_INTERVAL = 0.05  # s between two calls of `watch`
_LONGEST_RESPONSE = 3.0  # s that the setting allows


class Driver:
    def __init__(
        self,
        settings: ControllerSettings,
        weights: Weights,
        example: Examples = installed_example,
        pedals: Pedals | None = None,
        obeyed: bool = True,
        steering: Steering | None = None,
        in_a_namespace: bool = False,
    ) -> None:
        """A recorded car has not `obeyed`, so its speed cannot be held against our commands."""
        self.settings, self._pedals, self._obeyed = settings, pedals, obeyed
        self.inputs = Inputs(settings, example, weights.period, in_a_namespace)
        self.observer, self.steering, self._loop = Observer(self.inputs), steering, SpeedLoop()
        self.start_following(weights, settings)
        self.latest: Observed | None = None
        self._fitted = Sight(), 0.0  # to the sensor's sight and lateness
        self.restart()

    def start_following(self, weights: Weights, settings: ControllerSettings) -> None:
        """Start with a new follower, which knows nothing of the past."""
        limit, base = self.inputs.limit, self._loop if sends_only_a_speed(settings.output) else None
        self.follower = follower_for(weights, settings, base, bool(limit and limit.goes_straight))

    def restart(self) -> None:
        self.follower.reset()
        self._loop.reset()
        if self._pedals:
            self._pedals.reset()
        self.inputs.sensor.restart()
        self._allowed_speed = 0.0  # m/s, by all but a planner's command
        self.command: Command | None = None
        self.silent = False  # the commands are the watchdog's
        self._observed_at = self._stepped_at = math.nan  # s
        self._stall = Stall()

    def configure(self, settings: ControllerSettings) -> None:
        self.settings = self.inputs.car.settings = settings
        sight, lateness = self._fitted
        response_time = min(settings.response_time + lateness, _LONGEST_RESPONSE)
        if self.inputs.sensor.is_spatial and 0 < sight.most < (settings.max_range or 0.0):
            settings = replace(settings, max_range=None)  # A scan holds nothing beyond its range.
        self.follower.configure(replace(settings.seeing(*sight), response_time=response_time))

    def take(self, source: Source, message: Any, now: float, clock: int = 0) -> Command | None:
        """The command, if this message completes an observation. `clock` is simulated, in ns.

        A gap that is not worked on gets the standing command, as a simulator may wait for one.
        """
        if source.role == "context":
            source.take(message, now)
            return None
        if source.role == "limit":
            source.take(message, now)
            if self.steering and self.steering.topic == source.topic:
                self.steering.take(message, now)  # A speed and its turn rate go out together.
            return self._pass_on(now)
        gaps = self.inputs.sensor.messages
        count = gaps.count
        self.observer.take(source, message, now, clock)
        is_gap = source.sensor is self.inputs.sensor
        by_stamps = self.settings.sync == "stamps"
        if not (self.settings.enabled and (is_gap or by_stamps or gaps.count != count)):
            return None
        if (index := self.observer.due(now)) is not None:
            return self._answer(index, now)
        waits = by_stamps and gaps.count != count and not self.inputs.sensor.is_spatial
        return self.command if is_gap and not waits else None

    def _pass_on(self, now: float) -> Command | None:
        """Send a planner's command on at once, unless stamps pair each command with a gap."""
        limit = self.inputs.limit
        if not (self.command and limit and limit.goes_straight):
            return None
        speed = limit.obeyed(self._allowed_speed, now, self.settings)
        self.command = self.command._replace(speed=speed)
        return self.command if self.settings.sync == "latest" else None

    def _answer(self, index: int, now: float) -> Command:
        sensor = self.inputs.sensor
        sight = stated_sight(sensor.messages.values[index], sensor.gap)
        if self.inputs.limit:
            self.inputs.car.commanded_curvature = self.inputs.limit.curvature
        self.latest = self.observer.observe(index, now)
        if (fitted := (sight, round(self.observer.lateness, 2))) != self._fitted:
            self._fitted = fitted
            self.configure(self.settings)
        _, reading, dt, fault = self.latest
        speed_jumped = self.follower.perception.refuses_the_speed
        we_jumped = speed_jumped and self.inputs.car.pose_confirms_speed(now)
        if math.isnan(dt) or we_jumped or sensor.remounted:
            self.follower.forget_the_road()
        if self.silent or math.isnan(dt):
            dt = min(sensor.messages.interval, self.follower.rules.weights.period)
        self._observed_at, self.silent = now, False
        if self._obeyed and self._stall.is_found(reading.speed, self.follower, dt):
            reading, fault = reading._replace(speed=math.nan), NO_ANSWER
            self.follower.time_out(0.0)
        return self._step(reading, dt, now, fault, sensor.frame)

    def watch(self, now: float) -> Command | None:
        """Call this often. While no observation comes, it gives the commands of a stop."""
        if now < self._stepped_at:  # the clock jumped back: count from here
            self._observed_at = self._stepped_at = now
        patience = self.inputs.sensor.messages.patience(self.settings.timeout)
        if not (now - self._observed_at > patience and now > self._stepped_at):
            return None
        elapsed = now - self._stepped_at
        dt = elapsed if self.silent else min(WATCH_INTERVAL, elapsed)
        self.follower.time_out(elapsed - dt)
        self.silent = True
        fault = self.observer.silence(now) or "no new readings with matching stamps"
        reading = Observation(math.nan, self.observer.speed_alone(now, elapsed), math.nan)
        return self._step(reading, dt, now, fault, None)

    def _step(
        self, reading: Observation, dt: float, now: float, fault: str, frame: Frame | None
    ) -> Command:
        limit, follower, self._stepped_at = self.inputs.limit, self.follower, now
        if limit:
            follower.speed_limit = limit.limit(now, self.settings)
        decision, dt = self._decide(reading, dt, fault, frame), follower.step_length(dt)
        speed = self._allowed_speed = target_speed(decision, self._loop, follower.settings, dt)
        if limit:
            speed = limit.obeyed(speed, now, self.settings)
        self._loop.send(max(speed, 0.0), decision.acceleration, dt)
        pedal = self._pedals.press(decision, follower.settings, dt) if self._pedals else 0.0
        self.command = Command(decision.acceleration, speed, pedal)
        return self.command

    def _decide(self, reading: Observation, dt: float, fault: str, frame: Frame | None) -> Decision:
        return self.follower.step(reading, dt, fault, frame)

    def steer(self, command: Command, now: float) -> float:
        """The steering that goes out with a command."""
        steering, limit, settings = self.steering, self.inputs.limit, self.settings
        if not steering:
            return 0.0
        if not (limit and limit.is_planner_command and steering.is_turn_rate):
            return steering.at(command.speed, now, settings.timeout)
        if limit.is_stale(now, settings):
            return 0.0
        return steering.at(command.speed, now, limit.timeout(settings), spot=settings.corridor / 2)

    def is_idle(self, now: float) -> bool:
        """Whether to send nothing, as endless zeros would shut out the base's other sources.

        A simulator that pairs commands with readings may wait for each, and so always gets one.
        """
        limit = self.inputs.limit
        return bool(limit and self.settings.sync == "latest" and limit.is_idle(now, self.settings))

    def complaints(self, now: float, quiet_when_idle: bool = False) -> list[str]:
        """What is wrong with the messages that have come."""
        found = [*self.observer.complaints(now), self.inputs.paths.complaint]
        if self.inputs.limit and not (quiet_when_idle and self.is_idle(now)):
            found += self.inputs.limit.complaints(now, self.settings)
        return list(filter(None, found))
