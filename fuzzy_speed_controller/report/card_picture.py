"""The gain of swings against their period."""

from matplotlib.figure import Figure

from ..learning.card.criteria import MOST_GAIN, PERIODS, Card
from .figures import GREY, new_figure
from .words import in_the_world


def string_stability_picture(card: Card) -> Figure:
    title = f"How a swing in the leader's speed is passed on {in_the_world()} (clean sensor)"
    figure = new_figure(10, 4.2, title)
    whole, near = figure.subplots(1, 2)
    for axes in (whole, near):
        for each in card.string_stability:
            axes.semilogx(PERIODS, each.gains, "o-", ms=3, label=f"{each.time_gap:g} s")
        axes.axhline(MOST_GAIN, color=GREY, linestyle="--", label="limit")
        axes.set_xticks(PERIODS, [f"{period:g}" for period in PERIODS])
        axes.minorticks_off()
        axes.set_xlabel("period (s)")
        axes.grid(alpha=0.3)
    whole.set_ylabel("our swing over the leader's")
    whole.legend(title="time gap", fontsize=8)
    near.set(ylim=(0.96, 1.04), title="Near 1")
    return figure
