"""Which points of a sweep are worth a row."""

from dataclasses import replace
from typing import Any, NamedTuple

from ..settings import TrainSettings


class Point(NamedTuple):
    settings: TrainSettings
    swept: dict[str, Any]  # the values that the sweep gave it


def affected(grid: list[Point]) -> tuple[list[Point], list[str]]:
    """The points that can differ from each other, and the methods that are left out altogether.

    A method is swept only over the settings that it uses. If the sweep affects no method at all,
    each keeps one point.
    """
    distinct: dict[str, Point] = {}
    for settings, swept in grid:
        used = {name: value for name, value in swept.items() if settings.uses(name)}
        unused = {name: getattr(TrainSettings, name) for name in swept if name not in used}
        point = Point(replace(settings, **unused), used)
        distinct.setdefault(repr(point), point)
    kept = [each for each in distinct.values() if each.swept] or list(distinct.values())
    methods = {each.settings.method for each in kept}
    left_out = (each.settings.method for each in grid if each.settings.method not in methods)
    return kept, list(dict.fromkeys(left_out))
