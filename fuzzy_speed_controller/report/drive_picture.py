"""The picture of a drive beside the baselines."""

import numpy as np
from matplotlib.figure import Figure

from ..learning.drives import Drive
from .figures import BLUE, GREEN, GREY, ORANGE, new_figure


def drive_picture(title: str, drives: dict[str, Drive]) -> Figure:
    """The first drive is ours. A platoon gets a fourth plot, of all its cars."""
    ours = next(iter(drives.values()))
    platoon, time = len(ours.speed) > 1, np.arange(ours.speed.shape[1]) * ours.dt
    figure = new_figure(11, 9.5 if platoon else 7.5, title)
    gap, speed, command, *rest = axes = figure.subplots(4 if platoon else 3, sharex=True)
    ahead = np.where(np.isfinite(ours.gap[0]), ours.lead_speed[0], np.nan)
    speed.plot(time, ahead, color=GREY, linestyle="--", label="leader")
    for (name, run), colour in zip(drives.items(), (BLUE, ORANGE, GREEN), strict=False):
        own = np.arange(run.speed.shape[1]) * run.dt
        for each, values in ((gap, run.gap), (speed, run.speed), (command, run.command)):
            width, layer = (1.8, 3) if run is ours else (1.0, 2)
            each.plot(own, values[0], color=colour, label=name, linewidth=width, zorder=layer)
    if (guarded := ours.guarded[0] > 0).any():
        command.plot(time[guarded], ours.command[0, guarded], "r.", label="guard", zorder=4)
    for each in rest:
        each.plot(time, ahead, color=GREY, linestyle="--", label="leader")
        for index, speeds in enumerate(ours.speed, start=1):
            label = f"car {index}" if index in (1, len(ours.speed)) else None
            each.plot(
                time, speeds, color=BLUE, alpha=0.2 + 0.8 * index / len(ours.speed), label=label
            )
    labels = ("gap (m)", "speed (m/s)", "command (m/s²)", "our platoon (m/s)")
    for each, label in zip(axes, labels, strict=False):
        each.set_ylabel(label)
        each.grid(alpha=0.3)
        each.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    gap.set_ylim(bottom=0)
    axes[-1].set_xlabel("time (s)")
    return figure
