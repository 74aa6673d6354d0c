"""A calibration's model over the drive that it was fitted to."""

import numpy as np
from matplotlib.figure import Figure

from ..base.arrays import Array
from ..calibration.findings import Findings
from .figures import BLUE, GREEN, GREY, ORANGE, new_figure

# A speed's change is shown over this time. A longer one would blur the lag.
_SPAN = 0.3  # s
_COMMANDS = {"acceleration": "command (m/s²)", "speed": "target (m/s)", "pedal": "pedal"}


def calibration_picture(name: str, found: Findings) -> Figure:
    assert found.samples
    log = found.samples.log
    figure = new_figure(11, 7, f"Calibration: {name}")
    layout = [[row] * 3 + ["curve"] * bool(found.curves) for row in ("command", "speed", "change")]
    axes = figure.subplot_mosaic(layout)  # type: ignore[arg-type]
    command, speed, change = axes["command"], axes["speed"], axes["change"]
    held = np.append(log.command_times, log.times[-1]), np.append(log.commands, log.commands[-1])
    command.step(*held, where="post", color=GREEN, linewidth=1)
    command.set_ylabel(_COMMANDS[found.kind])
    speed.plot(log.times, log.speeds, ".", color=GREY, markersize=3, label="measured")
    change.plot(log.times, _change(log.times, log.speeds), ".", color=GREY, markersize=3)
    if found.modelled is not None:
        fitted = found.fitted_speeds()
        label = "model" if found.kind == "speed" else "model, restarted on a fitted slope every 8 s"
        speed.plot(log.times, fitted, color=BLUE, linewidth=1.2, label=label)
        change.plot(log.times, _change(log.times, fitted), color=BLUE, linewidth=1.2)
    for limit, sign in (("max_acceleration", 1), ("max_braking", -1)):
        if limit in found.shown:
            label = "limits" * (not change.get_legend_handles_labels()[0])
            change.axhline(sign * found.shown[limit], color=ORANGE, linestyle="--", label=label)
            change.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderpad=0)
    speed.set_ylabel("speed (m/s)")
    speed.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderpad=0, ncol=2)
    change.set(ylabel="acceleration (m/s²)", xlabel="time (s)")
    for each in (command, speed):
        each.sharex(change)
    for (pedal, curve), colour in zip(found.curves.items(), (BLUE, ORANGE), strict=False):
        axes["curve"].plot(*np.transpose([(0, 0), *curve]), "o-", color=colour, label=pedal)
        axes["curve"].set(xlabel="pedal", ylabel="gives (m/s²)", xlim=(0, 1.03))
        axes["curve"].legend()
    change.autoscale(axis="x")
    return figure


def _change(times: Array, speeds: Array) -> Array:
    after, before = (np.interp(times + side * _SPAN / 2, times, speeds) for side in (1, -1))
    change: Array = (after - before) / _SPAN
    return change
