"""How a study's results change with each setting that was swept."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..learning.study.rows import COUNTS
from .figures import literal, new_figure
from .words import in_the_world

_PANELS = {
    "solved": "runs solved (%)",
    "smooth": "runs smooth (%)",
    "general": "runs that pass all tests smoothly (%)",
    "mean_t_in": "mean t_in of the smooth runs (s)",
}
RowData = dict[str, Any]


def sweep_picture(rows: list[RowData]) -> Figure | None:
    names = list(dict.fromkeys(name for row in rows for name in row["swept"]))
    if not names:
        return None
    title = f"{rows[0]['runs']} runs for each point, {in_the_world()}, with 95% intervals"
    figure = new_figure(14, 0.6 + 3.4 * len(names), title)
    for line, name in zip(
        figure.subplots(len(names), len(_PANELS), squeeze=False), names, strict=True
    ):
        for axes, (column, label) in zip(line, _PANELS.items(), strict=True):
            for series, points in _series(rows, name).items():
                _draw(axes, literal(series), points, name, column)
            axes.set(xlabel=name, ylabel=label)
            axes.tick_params(axis="x", labelrotation=30)
            axes.grid(alpha=0.3)
        line[-1].legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _series(rows: list[RowData], name: str) -> dict[str, list[RowData]]:
    """The rows that differ only in this setting belong together."""
    found: dict[str, list[RowData]] = {}
    for row in rows:
        if name in row["swept"]:
            others = (f"{key}={value}" for key, value in row["swept"].items() if key != name)
            found.setdefault(" ".join([row["method"], row["reward"], *others]), []).append(row)
    return found


def _draw(axes: Axes, label: str, rows: list[RowData], name: str, column: str) -> None:
    points = []
    for row in (each for each in rows if each[column] is not None):
        unit, at = 100 / row["runs"] if column in COUNTS else 1, row["swept"][name]
        low, high = row["intervals"][column] or (row[column],) * 2
        below, above = max(row[column] - low, 0), max(high - row[column], 0)
        place = literal(str(at)) if isinstance(at, bool | str) else at
        points.append((place, row[column] * unit, below * unit, above * unit))
    places, values, *errors = zip(*sorted(points), strict=True) if points else [()] * 4
    axes.errorbar(places, values, errors, marker="o", markersize=4, capsize=3, label=label)
