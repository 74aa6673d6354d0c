"""The controller's states, the changes between them, and the brake that holds the car."""

import math
from typing import Literal, NamedTuple

from ..perception.motion import MOST_PULL, Motion

State = Literal["following", "cruising", "holding", "stopping"]

STANDING, _STILL, _SLIPPING = 0.12, 0.01, 0.02  # m/s
_LEVEL = 0.2  # m/s^2 of pull
_CHANGING_PEDALS = 0.5  # s; uphill the brake must be on before the car stands
_ROLLED_AWAY = 1.0  # m/s
_NEAR = 0.8  # m beyond the standstill gap at which a standing car holds
_LEFT = 1.5  # m beyond it at which the leader has left, however slowly
_LEADER_STILL, _LEADER_MOVING = 0.15, 0.25  # m/s


class Scene(NamedTuple):
    input_lost: bool
    motion: Motion
    beyond: float  # m beyond the standstill gap; inf on a clear road, -inf in the blind zone
    lead_speed: float  # m/s, less what noise could explain
    set_speed: float  # m/s


def next_state(state: State, scene: Scene) -> State:
    """`following` stands for either way of driving: which of the two binds is decided later."""
    if scene.input_lost:
        return "stopping"
    slow = STANDING + _CHANGING_PEDALS * max(-scene.motion.pull, 0.0)
    if scene.motion.speed > (_ROLLED_AWAY if state == "holding" else slow):
        return "following"
    near, still = (_LEFT, _LEADER_MOVING) if state == "holding" else (_NEAR, _LEADER_STILL)
    waiting = scene.beyond < near and (scene.lead_speed < still or scene.beyond < -_LEFT)
    return "holding" if waiting or scene.set_speed == 0 else "following"


class Hold:
    """Come to rest softly. On the level a light brake does, and makes for a smooth start."""

    def __init__(self) -> None:
        self._rolling_for, self._slowest = 0.0, math.inf
        self._firm = True  # until the car has driven, and so felt the slope

    def release(self, motion: Motion) -> None:
        if motion.speed > _ROLLED_AWAY:
            self._firm = False
        self._rolling_for, self._slowest = 0.0, math.inf

    def brake(self, motion: Motion, dt: float) -> float:
        speed, slope = abs(motion.speed), abs(motion.pull)
        self._slowest = min(self._slowest, speed)
        if speed > self._slowest + _SLIPPING or (speed < _STILL and slope > _LEVEL):
            self._firm = True
        firm = -MOST_PULL - 0.1 + min(motion.pull, 0.0)
        light = -0.1 - slope - 0.1 * self._rolling_for**2
        self._rolling_for += dt * (speed > _STILL)
        return firm if self._firm else max(light, firm)
