"""What all pictures share. Importing this needs matplotlib."""

import io
import textwrap
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..files.atomic import write_atomically
from ..fuzzy.policy import Policy
from ..learning.episode import Record
from .fonts import drawable, fit_fonts
from .words import sentence

BLUE = "#0072b2"
ORANGE = "#d55e00"
GREEN = "#009e73"
GREY = "#777777"
_VARYING = {"png": "Software", "svg": "Date", "pdf": "CreationDate"}  # in each format's metadata


def new_figure(width: float, height: float, title: str) -> Figure:
    figure = Figure(figsize=(width, height), dpi=90, layout="constrained")
    figure.suptitle(literal(title))
    return figure


def literal(text: str) -> str:
    """Users' words, kept from being read as TeX, or as a label that a legend leaves out."""
    shield = "\N{ZERO WIDTH SPACE}" if text.startswith("_") else ""
    return shield + drawable(text).replace("$", r"\$")


def rendered(figure: Figure, kind: str = "png") -> bytes:
    """As png, svg or pdf. It holds no date, so the same figure gives the same file."""
    buffer = io.BytesIO()
    fit_fonts(figure)
    with rc_context({"svg.hashsalt": "fixed"}):
        figure.savefig(buffer, format=kind, metadata={_VARYING[kind]: None})
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    """In the format that the suffix names."""
    write_atomically(path, rendered(figure, path.suffix[1:]))


def draw_episode(axes: list[Axes], record: Record) -> None:
    """Gap, speed and acceleration against time, on three axes."""
    gap, speed, acceleration = axes
    time, half = np.arange(record.steps + 1) * record.dt, record.width / 2
    band = record.target - half, record.target + half
    gap.fill_between(time, *band, color=GREEN, alpha=0.15, linewidth=0, label="band")
    gap.plot(time, record.gap, color=BLUE, label="gap")
    gap.set_ylabel("gap (m)")
    speed.plot(time, record.lead_speed, color=GREY, linestyle="--", label="leader")
    speed.plot(time, record.speed, color=BLUE, label="follower")
    speed.set_ylabel("speed (m/s)")
    acceleration.stairs(
        np.diff(record.speed) / record.dt, time, color=BLUE, baseline=None, linewidth=1.5
    )
    acceleration.set(ylabel="acceleration (m/s²)", xlabel="time (s)")
    gap.legend()
    speed.legend()
    for each in axes:
        each.grid(alpha=0.3)


def draw_weights(axes: Axes, policy: Policy) -> None:
    """A bar for each rule, or for the 40 strongest."""
    base = policy.rule_base
    shown = np.sort(np.argsort(-policy.theta)[:40])
    leaning = (base.consequents @ policy.grid)[shown]
    colours = [GREEN if y > 1e-6 else ORANGE if y < -1e-6 else GREY for y in leaning]
    labels = [
        literal(f"{textwrap.fill(sentence(base.rules[index]), 66)}  {index + 1:>2}")
        for index in shown
    ]
    axes.barh(range(len(shown)), policy.theta[shown], color=colours)
    axes.set_yticks(range(len(shown)), labels, fontsize=8)
    axes.axvline(1 / len(base.rules), color=GREY, linestyle=":")
    axes.set(xlabel="weight (dotted: equal weights)", ylim=(len(shown) - 0.4, -0.6))
