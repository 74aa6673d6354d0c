"""What a replayed bag showed, as text and as data. Every quantity is in real units."""

import math
from collections import Counter
from typing import Any, NamedTuple

from ..base.arrays import Points
from ..control.follower import Course

_MOST_REASONS = 8


class Answer(NamedTuple):
    """To one reading of the gap."""

    time: float  # s from the first reading
    seen: float  # m: the gap in this reading alone
    gap: float = math.inf  # m, as believed
    speed: float = math.nan  # m/s
    lead_speed: float = math.nan  # m/s, as believed
    target_gap: float = math.nan  # m
    command: float = 0.0  # m/s^2
    state: str = "waiting"
    limiter: str = ""
    reason: str = "no speed goes with this reading, so no command is sent"
    braking_for: Course | None = None

    @property
    def braking(self) -> float:
        """The brake that only holds a standing car does not count."""
        return -math.inf if self.state == "holding" else -self.command


class Snapshot(NamedTuple):
    """One reading from above. Points are ahead of the sensor, and to its left."""

    answer: Answer
    obstacles: Points  # of a cloud
    detections: Points
    path: Points
    corridor: float  # m wide
    bumper: float  # m


def answer_data(answer: Answer) -> dict[str, Any]:
    *values, course = answer
    data: dict[str, Any] = {
        name: value if not isinstance(value, float) or math.isfinite(value) else None
        for name, value in zip(answer._fields, values, strict=False)
    }
    data["braking_for"] = course and {
        "gap": course.gap,
        "x": course.place.real,
        "y": course.place.imag,
        "vx": course.velocity.real,
        "vy": course.velocity.imag,
        "enters_in": course.enters_in,
    }
    return data


def _object(course: Course | None) -> str:
    if course is None:
        return "for no object"
    words = f"{course.gap:.3g} m ahead at {round(course.velocity.real, 1) + 0:.1f} m/s"
    if not course.enters_in:
        return f"for a leader {words}"
    side = "left" if course.place.imag > 0 else "right"
    return (
        f"for an object {words}, which is {abs(course.place.imag):.2g} m to the {side} "
        f"and is expected in our way in {course.enters_in:.1f} s"
    )


def _shares(names: list[str]) -> str:
    counts = Counter(names).most_common()
    return ", ".join(f"{name} in {count}" for name, count in counts if name) or "nothing"


def _gaps(gaps: list[float]) -> str:
    found = [gap for gap in gaps if math.isfinite(gap)]
    span = f", from {min(found):.3g} to {max(found):.3g} m ahead" if found else ""
    return f"in {len(found)}{span}"


def replay_text(answers: list[Answer]) -> str:
    hardest, commands = max(answers, key=lambda each: each.braking), [e.command for e in answers]
    invalid = sum(math.isnan(each.seen) for each in answers)
    lines = [
        f"{len(answers)} readings in {answers[-1].time:.1f} s.",
        f"Seen:      something in our way {_gaps([each.seen for each in answers])}; "
        f"no valid gap in {invalid}",
        f"Believed:  a leader {_gaps([each.gap for each in answers])}",
        f"State:     {_shares([each.state for each in answers])}",
        f"Commanded: from {min(commands):+.2f} to {max(commands):+.2f} "
        f"m/s^2; limited by {_shares([each.limiter for each in answers])}",
    ]
    if hardest.braking > 0:
        why = [_object(hardest.braking_for), hardest.limiter, hardest.reason]
        lines.append(
            f"The hardest braking is at {hardest.time:.1f} s, from {hardest.speed:.1f} m/s: "
            + "; ".join(filter(None, why))
        )
    reasons = Counter(each.reason for each in answers if each.reason)
    lines += [f"In {count}: {reason}" for reason, count in reasons.most_common(_MOST_REASONS)]
    return "\n".join(lines)
