"""From times and speeds as they were logged to a trace, and an account of what that took."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...base.errors import InputError
from ...world.scenario import Trace

MOST_ROWS = 1_000_000
_FASTEST = 100.0  # m/s
_REVERSING = 5.0  # m/s backwards, beyond which a speed is wrong
_JITTER = 0.5  # m/s backwards that noise may explain
_APART = 5.0  # m/s between two speeds at one time, which then are not one car's
_HOLE = 5.0  # s between two rows
_HOLE_STEPS = 10  # usual steps between them
_MUCH = 0.1  # of the time


@dataclass(frozen=True)
class Source:
    time_column: str
    time_unit: str
    speed_column: str
    speed_unit: str
    vehicle: str = ""


@dataclass(frozen=True)
class Log:
    trace: Trace
    source: Source
    rows: int
    skipped_rows: int
    merged_rows: int
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def as_log(
    times: Array, speeds: Array, source: Source, place: Callable[[int], str], warnings: list[str]
) -> Log:
    """Both are SI, with NaN for what is missing. `place` names a row for a message."""
    kept, notes = np.flatnonzero(~np.isnan(times + speeds)), []
    if len(kept) > 2 and (np.diff(times[kept]) <= 0).all() and np.ptp(times[kept]):
        kept = kept[::-1]
        notes.append("read from the last row up, as its times fall")
    steps = np.diff(times[kept])
    if (steps < 0).any():
        row = kept[int((steps < 0).argmax()) + 1]
        raise InputError(f"{place(row)}: the time is not after the one before")
    wild = (speeds[kept] > _FASTEST) | (speeds[kept] < -_REVERSING)
    if wild.any():
        row = kept[int(wild.argmax())]
        raise InputError(f"{place(row)}: {speeds[row]:g} m/s is not a car's speed")
    moments = np.round(times[kept] - (times[kept[0]] if len(kept) else 0.0), 6)
    moments, first, counts = np.unique(moments, return_index=True, return_counts=True)
    if len(moments) < 2:
        raise InputError(f"fewer than two times have a speed in '{source.speed_column}'")
    _check_one_car(speeds[kept], first, lambda index: place(kept[index]))
    merged = np.add.reduceat(speeds[kept], first) / counts
    if reversing := int((merged < -_JITTER).sum()):
        warnings.append(f"{_rows(reversing)} of reversing taken as standing")
    if skipped := len(times) - len(kept):
        notes.append(f"skipped {_rows(skipped)} without a time or a speed")
    if repeats := len(kept) - len(moments):
        notes.append(f"merged {_rows(repeats)} with a repeated time, by the mean")
    warnings += _lost_time(times, moments, skipped)
    trace = Trace(tuple(moments.tolist()), tuple(np.maximum(merged, 0).tolist()))
    return Log(trace, source, len(times), skipped, repeats, tuple(notes), tuple(warnings))


def _rows(count: int) -> str:
    return f"{count} row{'s' * (count != 1)}"


def _check_one_car(speeds: Array, first: Any, place: Callable[[int], str]) -> None:
    apart = np.maximum.reduceat(speeds, first) - np.minimum.reduceat(speeds, first) > _APART
    if apart.mean() > _MUCH:
        raise InputError(
            f"{place(int(first[apart.argmax()]))}: rows with one time have very different speeds. "
            "Are there several vehicles? Call their column 'vehicle', and give --vehicle"
        )


def _lost_time(times: Array, moments: Any, skipped: int) -> list[str]:
    whole, steps = float(np.nanmax(times) - np.nanmin(times)), np.diff(moments)
    holes = steps[steps > max(_HOLE, _HOLE_STEPS * float(np.median(steps)))]
    if (lost := whole - moments[-1] + holes.sum()) > _MUCH * whole and skipped > 1:
        return [f"{skipped} of {len(times)} rows, and {lost:g} of {whole:g} s, have no speed"]
    if len(holes):
        return [f"no speed for up to {holes.max():g} s at a time; such holes are bridged by a line"]
    return []
