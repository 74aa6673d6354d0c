"""Pictures of the sets and of the control surface."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..control.signals import SIGNALS, Situation
from ..control.weights import Weights
from ..fuzzy.sets import Shape, degrees
from .explanation import control_surface
from .figures import literal, new_figure


def _draw_terms(axes: Axes, terms: dict[str, Shape], low: float, high: float, scale: float) -> None:
    for name, shape in terms.items():
        if len(shape) == 1:
            axes.plot([shape[0][0] * scale] * 2, [0, shape[0][1]], label=literal(name))
        else:
            x = np.unique(np.clip([low, high, *(position for position, _ in shape)], low, high))
            axes.plot(x * scale, degrees(shape, x), label=literal(name))
    axes.set(ylabel="degree", ylim=(-0.05, 1.05))
    axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    axes.grid(alpha=0.3)


def sets_picture(weights: Weights) -> Figure:
    base = weights.policy.rule_base
    figure = new_figure(8, 2.6 + 2 * len(base.inputs), "The fuzzy sets")
    *above, last = figure.subplots(len(base.inputs) + 1)
    for axes, (name, variable) in zip(above, base.inputs.items(), strict=True):
        corners = [position for shape in variable.terms.values() for position, _ in shape]
        margin, signal = (max(corners) - min(corners)) / 5, SIGNALS[variable.signal]
        _draw_terms(axes, variable.terms, min(corners) - margin, max(corners) + margin, 1)
        axes.set_xlabel(literal(f"{name}: {signal.meaning} ({signal.unit})"))
    _draw_terms(last, base.output.terms, *base.output.range, base.output.scale)
    last.set_xlabel("command (m/s²)")
    return figure


def surface_picture(weights: Weights, around: Situation) -> Figure:
    gaps = np.linspace(0, max(2.5 * around.target, min(around.gap * 1.1, 300)), 81)
    closing = np.linspace(-10, 10, 81)
    commands = control_surface(weights, around, gaps, [around.speed] * 81, around.speed - closing)
    figure = new_figure(8, 5.5, f"What the rules ask for at {around.speed:g} m/s")
    axes, reach = figure.subplots(), max(np.abs(commands).max(), 0.1)
    levels = np.linspace(-reach, reach, 22)
    filled = axes.contourf(gaps, closing, commands.T, levels=levels, cmap="RdBu")
    figure.colorbar(filled, label="command (m/s²)", format="%.1f")
    if commands.min() < 0 < commands.max():
        axes.contour(gaps, closing, commands.T, levels=[0], colors="black", linewidths=1)
    axes.axvline(around.target, color="black", linestyle=":", label="target gap")
    axes.set(xlabel="gap (m)", ylabel="speed above the leader's (m/s)")
    axes.legend(loc="upper right")
    return figure
