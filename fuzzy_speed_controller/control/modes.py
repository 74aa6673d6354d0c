"""The controller's states, the changes between them, and the brake that holds the car."""

from typing import Literal, NamedTuple

from ..perception.motion import MOST_PULL, Motion

State = Literal["following", "cruising", "holding", "stopping"]

STANDING, _STILL = 0.12, 0.01  # m/s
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


def holding_brake(motion: Motion, held_for: float) -> float:
    """Come to rest softly, then press hard enough for any slope."""
    firm = -MOST_PULL - 0.1 + min(motion.pull, 0.0)
    if motion.speed < _STILL:
        return firm
    return max(-0.1 - abs(motion.pull) - 0.3 * held_for**2, firm)
