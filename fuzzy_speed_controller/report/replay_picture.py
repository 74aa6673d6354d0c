"""The picture of a replayed bag: what was seen, believed and commanded."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..control.ceiling import URGENT
from ..control.follower import COURSE_TIME
from .figures import BLUE, GREEN, GREY, ORANGE, new_figure
from .replay_words import Answer, Snapshot


def replay_picture(title: str, answers: list[Answer], hardest: Snapshot | None) -> Figure:
    figure = new_figure(13 if hardest else 10, 7.5, title)
    grid = figure.add_gridspec(3, 2, width_ratios=(3, 1)) if hardest else figure.add_gridspec(3)
    gap = figure.add_subplot(grid[0, 0])
    speed, command = (figure.add_subplot(grid[row, 0], sharex=gap) for row in (1, 2))

    def column(name: str) -> Any:
        values = np.array([getattr(each, name) for each in answers])
        return np.where(np.isfinite(values), values, np.nan)

    time = column("time")
    gap.plot(time, column("seen"), ".", color=ORANGE, markersize=4, label="seen")
    gap.plot(time, column("gap"), color=BLUE, label="believed")
    gap.plot(time, column("target_gap"), "--", color=GREEN, label="target")
    gap.set_ylim(bottom=0)
    speed.plot(time, column("speed"), color=BLUE, label="ours, as recorded")
    speed.plot(time, column("lead_speed"), "--", color=GREY, label="the leader's, as believed")
    command.plot(time, column("command"), color=BLUE, label="command")
    for marked, style, label in (
        ([each.limiter in URGENT for each in answers], "r.", "guard"),
        ([each.state in ("stopping", "waiting") for each in answers], "kx", "no valid input"),
    ):
        if any(marked):
            command.plot(time[marked], column("command")[marked], style, label=label)
    for axes, label in ((gap, "gap (m)"), (speed, "speed (m/s)"), (command, "command (m/s²)")):
        axes.set_ylabel(label)
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8)
    command.set_xlabel("time (s)")
    if hardest:
        _from_above(figure.add_subplot(grid[:, 1]), hardest)
    return figure


def _from_above(axes: Any, snapshot: Snapshot) -> None:
    """Ahead is up."""
    answer, obstacles, detections, path, corridor, bumper = snapshot
    sides = np.exp(1j * np.angle(np.gradient(path))) * 1j * corridor / 2
    strip = np.append(path + sides, (path - sides)[::-1])
    axes.fill(strip.imag, strip.real, color=GREEN, alpha=0.2, label="corridor")
    if len(obstacles):
        axes.plot(obstacles.imag, obstacles.real, ".", color=GREY, markersize=1, label="obstacles")
    axes.plot(detections.imag, detections.real, ".", color=ORANGE, markersize=3, label="detections")
    axes.plot([0], [0], "^", color=BLUE, label="sensor")
    reach = 1.5 * (answer.gap + bumper) if np.isfinite(answer.gap) else 25 * corridor
    reach = max(reach, 10 * corridor)
    if course := answer.braking_for:
        now, later = course.ends
        axes.plot(now.imag, now.real, "ro", fillstyle="none", markersize=12, label="braking for")
        label = f"its next {COURSE_TIME:g} s"
        axes.plot(course.ends.imag, course.ends.real, "r--", linewidth=1, label=label)
        reach = max(reach, 1.3 * now.real, 1.1 * later.real, 5.5 * abs(now.imag))
    axes.set(xlim=(reach / 5, -reach / 5), ylim=(-corridor, reach), aspect="equal")
    axes.set(
        xlabel="left (m)", ylabel="ahead (m)", title=f"At the hardest braking, {answer.time:.1f} s"
    )
    axes.legend(fontsize=8, loc="upper left")
