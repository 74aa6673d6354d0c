"""From messages to commands: all that the controller node decides, with no ROS in it.

The node, `replay` and `connect` each feed one. `now` is the listener's clock in seconds.
"""

import math
from typing import Any

from ..control.actuator import Command
from ..control.pedals import Pedals
from ..control.tasks import follower_for
from ..control.watchdog import Watchdog
from ..control.weights import Weights
from ..perception.detection import Sight
from ..perception.synchronizer import GAP, NAMES, SPEED, Stamped, Synchronizer
from .messages import SECOND, stamp_of
from .sensors import stated_sight
from .settings import ControllerSettings
from .sources import CONTEXT, Inputs, Source

ANOTHER_CLOCK = 60.0  # s between two stamps, beyond which they cannot be compared


class Driver:
    def __init__(
        self,
        settings: ControllerSettings,
        weights: Weights,
        inputs: Inputs,
        pedals: Pedals | None = None,
    ) -> None:
        self.settings, self.inputs = settings, inputs
        self.watchdog = Watchdog(follower_for(weights, settings), pedals)
        self.synchronizer = Synchronizer(bool(settings.lead_speed.topic))
        self.latest: Stamped | None = None
        self._sight, self._sensor_heard = Sight(), False
        self._stamps = [0] * len(NAMES)  # ns, of the newest message of each input
        self._late: dict[int, str] = {}

    def configure(self, settings: ControllerSettings) -> None:
        self.settings = settings
        self.watchdog.follower.configure(settings.seeing(*self._sight))
        for finder in self.inputs.finders:
            finder.settings = settings

    def take(self, source: Source, message: Any, now: float, clock: int = 0) -> Command | None:
        """The command, if this message completes an observation. `clock` is simulated, in ns."""
        if source.role == CONTEXT:
            source.read(message, now)
            return None
        if source.finder and not self._use_sensor(source, message):
            return None
        stamp, watchdog = stamp_of(message), self.watchdog
        value = math.nan if self._is_late(source.role, stamp, clock) else source.read(message, now)
        watchdog.note(source.role, value, now)
        if self.settings.sync == "stamps":
            complete = self.synchronizer.add(source.role, stamp, value)
        else:
            ready = source.role == GAP and not watchdog.unheard(SPEED)
            complete = (stamp, watchdog.latest(now)) if ready else None
        if not (complete and self.settings.enabled):
            return None
        self.latest = complete
        return watchdog.observe(*complete, now, self.inputs.finder.frame_at(complete[0]))

    def _use_sensor(self, source: Source, message: Any) -> bool:
        """A list under `objects` serves only until the gap's own topic is heard."""
        assert source.finder
        if source.finder is self.inputs.finders[0]:
            self._sensor_heard = True
        elif self._sensor_heard:
            return False
        self.inputs.finder = source.finder
        if (sight := stated_sight(message, source.finder.gap)) != self._sight:
            self._sight = sight
            self.configure(self.settings)
        return True

    def _is_late(self, role: int, stamp: int, clock: int) -> bool:
        """Whether a stamp is well behind the clock or another input's, as in a backlog."""
        self._stamps[role] = stamp
        ages = [(other - stamp) / SECOND for other in (clock, *self._stamps) if other and stamp]
        allowed = self.settings.timeout + self.settings.response_time
        self._late.pop(role, None)
        if any(allowed < age < ANOTHER_CLOCK for age in ages):
            self._late[role] = f"stale {NAMES[role]}: its stamps are over {allowed:g} s old"
        return role in self._late

    def complaints(self) -> list[str]:
        """What is wrong with the messages that have come."""
        found = *self._late.values(), self.inputs.finder.complaint, self.inputs.paths.complaint
        return [each for each in found if each]
