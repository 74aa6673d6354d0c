"""The kinematics of braking."""

import math

# The room is taken to be at least this, which keeps the answer finite.
LEAST_ROOM = 0.1  # m


def braking_to_avoid(room: float, speed: float, lead_speed: float, lead_braking: float) -> float:
    """The least steady braking that uses up no more than `room`, if the leader brakes to rest.

    With v our speed, u the leader's and b its braking, that is b + (v - u)^2 / (2 room) if the
    speeds meet while it still moves, and else v^2 / (2 (room + u^2 / 2b)).
    """
    room, closing = max(room, LEAST_ROOM), max(speed - lead_speed, 0.0)
    if lead_braking <= 0 or 2 * room * lead_braking < closing * lead_speed:
        return max(lead_braking, 0.0) + closing * closing / (2 * room)
    return speed * speed / (2 * room + lead_speed * lead_speed / lead_braking)


def speed_to_stop_in(room: float, braking: float, reaction: float) -> float:
    """The speed v at which the stopping distance, v * reaction + v^2 / (2 braking), is `room`."""
    shed = braking * reaction
    return math.sqrt(shed * shed + 2 * braking * max(room, 0.0)) - shed
