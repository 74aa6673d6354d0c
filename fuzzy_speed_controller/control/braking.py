"""The steady braking that avoids a leader, from the kinematics of both cars."""

LEAST_ROOM = 0.1  # m, which keeps the answer finite. More brakes too softly in the last metre.


def braking_to_avoid(room: float, speed: float, lead_speed: float, lead_braking: float) -> float:
    """The least steady braking that uses up no more than `room`, if the leader brakes to rest.

    With v our speed, u the leader's and b its braking, that is b + (v - u)^2 / (2 room) if the
    speeds meet while it still moves, and else v^2 / (2 (room + u^2 / 2b)).
    """
    room, closing = max(room, LEAST_ROOM), max(speed - lead_speed, 0.0)
    if lead_braking <= 0 or 2 * room * lead_braking < closing * lead_speed:
        return max(lead_braking, 0.0) + closing * closing / (2 * room)
    return speed * speed / (2 * room + lead_speed * lead_speed / lead_braking)
