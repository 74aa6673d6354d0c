"""Another node's steering, which goes into our command for as long as it keeps coming."""

from typing import Any

from .fields import getter, load_type, number_reader, usual_fields
from .settings import Input
from .stream import Stream

_WILDEST = 1e3  # beyond which a value is a fault


class Steering:
    def __init__(self, settings: Input, output: Any, output_field: str) -> None:
        """`output` is the type of our command."""
        self.topic = settings.topic
        self.kind = load_type(settings.type) if settings.type else output
        example = self.kind()
        usual = usual_fields(example)
        field = output_field if self.kind is output else usual.steering
        self._read = number_reader(example, settings, field)
        self._values = Stream[float]()  # by arrival, as its stamps are another node's business
        self.is_turn_rate = "angular" in output_field
        self._read_speed = self.is_turn_rate and usual.speed and getter(example, usual.speed)
        self._meant_speed = 0.0  # m/s at which a turn rate was meant; 0 if that is not said

    def take(self, message: Any, now: float) -> bool:
        """Whether the steering has changed."""
        if not abs(value := self._read(message)) < _WILDEST:
            return False
        changed = not self._values.count or value != self._values.values[-1]
        self._values.add(0, value, now)
        self._meant_speed = self._read_speed(message) if self._read_speed else 0.0
        return changed

    def at(self, speed: float, now: float, timeout: float, spot: float = 0.0) -> float:
        """A turn rate that was meant for a higher speed is lowered, which keeps its curvature.

        A turn with a radius below `spot` is one on the spot. It is kept, or a robot that we have
        stopped could not turn away.
        """
        value, meant = self._values.fresh(now, timeout, otherwise=0.0), self._meant_speed
        slowed = 0 <= speed < meant or meant < speed < 0
        return value * speed / meant if slowed and abs(meant) >= spot * abs(value) else value

    def complaints(self, now: float, timeout: float, turn_asked_on: str = "") -> list[str]:
        """`turn_asked_on` is the topic of a planner that asks for a turn, but does not steer."""
        if turn_asked_on and not self._values.count:
            return [
                f"no steering yet on {self.topic}, so the car goes straight; "
                f"to turn as asked, set steering.topic to {turn_asked_on}"
            ]
        stale = self._values.is_stale(now, timeout)
        return [f"stale steering on {self.topic}, so the car goes straight"] if stale else []
