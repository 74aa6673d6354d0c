"""The controller's states, and the changes between them as a pure function."""

from typing import Literal, NamedTuple

State = Literal["following", "cruising", "holding", "stopping"]

STANDING = 0.12  # m/s
_ROLLED_AWAY = 1.0  # m/s
_NEAR = 0.8  # m beyond the standstill gap at which a standing car holds
_LEFT = 1.5  # m beyond it at which the leader has left, however slowly
_LEADER_STILL, _LEADER_MOVING = 0.15, 0.25  # m/s


class Scene(NamedTuple):
    input_lost: bool
    speed: float  # m/s
    beyond: float  # m beyond the standstill gap; inf on a clear road
    lead_speed: float  # m/s, less what noise could explain
    set_speed: float  # m/s


def next_state(state: State, scene: Scene) -> State:
    """`following` stands for either way of driving: which of the two binds is decided later."""
    if scene.input_lost:
        return "stopping"
    if scene.speed > (_ROLLED_AWAY if state == "holding" else STANDING):
        return "following"
    near, still = (_LEFT, _LEADER_MOVING) if state == "holding" else (_NEAR, _LEADER_STILL)
    waiting = scene.beyond < near and (scene.lead_speed < still or scene.beyond < -_LEFT)
    return "holding" if waiting or scene.set_speed == 0 else "following"
