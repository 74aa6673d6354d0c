"""The adapter from a command to any simulator's message, with the steering passed through."""

from collections.abc import Callable
from typing import Any

from rclpy.duration import Duration

from ..base.errors import InputError, inside
from ..control.actuator import Command
from ..control.pedals import Pedals
from ..inputs.fields import command_fields, load_type, setter, stamps_in, usual_fields
from ..inputs.messages import set_stamp
from ..inputs.settings import ControllerSettings
from ..inputs.speed_limit import steering_of
from ..inputs.steering import Steering
from . import qos
from .rivals import Rivals


class CommandOutput:
    def __init__(self, node: Any, settings: ControllerSettings) -> None:
        output, steering = settings.output, steering_of(settings)
        with inside("output"):
            kind = load_type(output.type)
            self._message = kind()
            speed, acceleration = command_fields(self._message, output)
            steer = output.steering_field or usual_fields(self._message).steering
            if steering.topic and not steer:
                raise InputError(f"name the steering_field of {kind.__name__}")
            self._speed, self._acceleration, self._steer = map(
                self._setter, (speed, acceleration, steer)
            )
            self._throttle, self._brake = map(
                self._setter, (output.throttle_field, output.brake_field)
            )
        self._one_pedal = output.throttle_field == output.brake_field
        said = output.throttle_gain, output.brake_gain, output.throttle_curve, output.brake_curve
        self.pedals = Pedals(*said) if output.throttle_field else None
        self._speed_scale, self._stamps = output.speed_scale, stamps_in(self._message)
        self.publisher = node.create_publisher(kind, output.topic, qos.SPEAK)
        self.rivals = Rivals(node, self.publisher)
        with inside("steering"):
            self.steering = Steering(steering, kind, steer) if steering.topic else None

    def _setter(self, path: str) -> Callable[[float], None]:
        return setter(self._message, path) if path else lambda _: None

    def send(self, stamp: int, command: Command, steering: float = 0.0) -> None:
        self._steer(steering)
        for each in self._stamps:
            set_stamp(each, stamp)
        self._acceleration(command.acceleration)
        self._speed(command.speed * self._speed_scale)
        self._brake(max(-command.pedal, 0.0))
        self._throttle(command.pedal if self._one_pedal else max(command.pedal, 0.0))
        self.rivals.note_our_own(self._message)
        self.publisher.publish(self._message)

    def send_last(self, stamp: int, command: Command, steering: float) -> None:
        self.send(stamp, command, steering)
        self.publisher.wait_for_all_acked(Duration(seconds=0.3))
