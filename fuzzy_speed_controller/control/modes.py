"""The controller's states, the changes between them, and the brake that holds the car."""

import math
from typing import Literal, NamedTuple

from ..perception.motion import MOST_GRADE_ACCELERATION, ROLLING, STEADY, Motion

State = Literal["following", "cruising", "holding", "stopping"]

# Below this speed the hold may take over. A higher one ends a stop with a jolt.
STANDING = 0.06  # m/s
# A speedometer may read this much at rest.
STILL = 0.02  # m/s, at any scale
# Uphill, the brake goes on this long before the car stands, so that it does not roll back.
CHANGING_PEDALS = 0.5  # s
# Above this speed the hold has failed, and the rules take over again.
ROLLED_AWAY = 1.0  # m/s
# A standing car holds if it is within this distance beyond the standstill gap.
NEAR = 0.8  # m
# It moves off once the leader is this far beyond that gap, however slowly the leader went.
LEFT = 1.5  # m
# It also moves off once the leader surely has this speed.
LEADER_MOVING = 0.1  # m/s
# This much braking holds the car on the level.
LIGHT_BRAKE = 0.05  # m/s^2
# The firm brake gets this long to act before it grows.
PATIENCE = 0.9  # s
# It then grows by this much for each metre that the car rolls.
GROWTH = 10.0  # m/s^2 per m


class Scene(NamedTuple):
    input_lost: bool
    motion: Motion
    beyond: float  # m beyond the standstill gap; inf on a clear road, -inf in the blind zone
    lead_speed: float  # m/s, less what noise could explain
    set_speed: float  # m/s


def next_state(state: State, scene: Scene) -> State:
    """`following` also stands for `cruising`, since only the winning ceiling tells them apart."""
    if scene.input_lost:
        return "stopping"
    slow = STANDING + CHANGING_PEDALS * max(-scene.motion.grade_acceleration, 0.0)
    creeps_in = scene.beyond < -NEAR and scene.lead_speed < LEADER_MOVING
    if scene.motion.speed > (ROLLED_AWAY if state == "holding" or creeps_in else slow):
        return "following"
    near = LEFT if state == "holding" else NEAR
    waiting = scene.beyond < near and (scene.lead_speed < LEADER_MOVING or scene.beyond < -LEFT)
    return "holding" if waiting or scene.set_speed == 0 else "following"


class Hold:
    """Come to rest softly. On the level a light brake does, and makes for a smooth start.

    If the car rolls on, whatever the cause, the brake grows until it stands.
    """

    def __init__(self) -> None:
        self._rolling_for, self._slowest = 0.0, math.inf
        self._firm_for = self._rolled = 0.0  # s under the firm brake, and m once it has acted
        self._firm = True  # until the car has driven, and so felt the slope

    def release(self, motion: Motion) -> None:
        if motion.speed > ROLLED_AWAY:
            self._firm, self._firm_for, self._rolled = False, 0.0, 0.0
        self._rolling_for, self._slowest = 0.0, math.inf

    def brake(self, motion: Motion, scale: float, dt: float) -> float:
        speed, slope, still = abs(motion.speed), abs(motion.grade_acceleration), STILL / scale
        self._slowest = min(self._slowest, speed)
        uphill = max(-motion.grade_acceleration, 0.0)
        slips = speed > self._slowest + still or motion.speed > ROLLING + uphill
        light = -slope - LIGHT_BRAKE * (1 + self._rolling_for**2)  # ever firmer while it rolls
        firm = -max(MOST_GRADE_ACCELERATION, motion.grade_acceleration) - LIGHT_BRAKE - uphill
        stands_on_a_slope = speed < still and slope > STEADY
        self._firm = self._firm or slips or stands_on_a_slope or light < firm
        self._firm_for += dt * self._firm
        self._rolled += motion.speed * dt * (self._firm_for > PATIENCE and speed > still)
        self._rolling_for += dt * (speed > still)
        return firm - GROWTH * abs(self._rolled) if self._firm else light
