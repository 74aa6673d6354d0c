"""A leader's speeds from CSV, as loggers and spreadsheets write it."""

import csv
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from ..base.errors import InputError, inside, unknown
from ..base.schema import setting
from ..world.scenario import Trace
from ..world.units import KMH
from .text import read_text

MOST_BYTES, MOST_ROWS, _MOST_TITLE_ROWS = 2**27, 1_000_000, 50
_UNITS = {"m/s": 1.0, "km/h": KMH, "mph": 0.44704}
_SPEED_SPELLINGS = {
    "m/s": "m/s|mps|m_s|m s-1",
    "km/h": "km/h|kmh|km_h|kph|kmph|km/hr",
    "mph": "mph",
}
_TIME_SPELLINGS = {1.0: "s|secs?|seconds", 1e-3: "ms", 1e-9: "ns", 60.0: "min|minutes"}
_TIME_NAMES = ("time", "t", "cycsecs", "timestamp", "stamp", "seconds", "secs")
_SPEED_NAMES = ("leadspeed", "leaderspeed", "speed1", "speed", "velocity", "cycmps", "v")
# Published data sets whose headers give no unit: the columns that mark each, and its unit.
_KNOWN = (
    ({"cycsecs", "cycmps"}, "m/s"),  # FASTSim drive cycles
    ({"speed1", "speed2", "ivs1"}, "m/s"),  # OpenACC
    ({"velocity", "spacegap", "relativevelocity"}, "km/h"),  # the I-24 drives
)
_MISSING = ("", "nan", "na", "n/a", "#n/a", "null", "none", "-")


@dataclass(frozen=True)
class TraceOptions:
    speed_unit: Literal["auto", "m/s", "km/h", "mph"] = setting(
        "auto", "Of a trace's speeds, where its header does not say: m/s, km/h or mph."
    )
    speed_column: str = setting("", "The trace's column of speeds, if it is not found by name.")
    time_column: str = setting("", "The trace's column of times, if it is not found by name.")


def read_trace(path: Path, options: TraceOptions) -> Trace:
    with inside(path):
        text = read_text(path, MOST_BYTES, numbers_only=True)
        try:
            return _parse(text, options)
        except csv.Error as error:
            raise InputError(f"not readable as CSV: {error}") from None


def _suffix(title: str, spellings: str) -> re.Match[str] | None:
    return re.search(rf"[\s_\[(/,]+(in )?({spellings})[\])\s]*$", title.strip().lower())


def _name(title: str) -> str:
    """A column's title without its unit, case and punctuation."""
    found = _suffix(title, "|".join([*_SPEED_SPELLINGS.values(), *_TIME_SPELLINGS.values()]))
    bare = title.strip()[: found.start()] if found else re.sub(r"[\[(].*", "", title)
    return re.sub(r"[\W_]", "", bare.lower())


def _column(header: list[str], wanted: str, usual: tuple[str, ...]) -> int | None:
    exact = [title.strip().lower() for title in header]
    if wanted and wanted.strip().lower() in exact:
        return exact.index(wanted.strip().lower())
    names = [_name(title) for title in header]
    return next(
        (names.index(n) for n in ([_name(wanted)] if wanted else usual) if n in names), None
    )


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader if any(cell.strip() for cell in row))


def _find_header(text: str, options: TraceOptions) -> tuple[str, int, list[str], int, int]:
    """The delimiter, the header's line and cells, and the columns of time and speed."""
    start, widest = "\n".join(text.split("\n", 2 * _MOST_TITLE_ROWS)[: 2 * _MOST_TITLE_ROWS]), [""]
    for delimiter in ";\t|,":
        for line, row in _rows(start, delimiter):
            time = _column(row, options.time_column, _TIME_NAMES)
            speed = _column(row, options.speed_column, _SPEED_NAMES)
            if time is not None and speed is not None and time != speed:
                return delimiter, line, row, time, speed
            widest = max(widest, row, key=len)
    wrong = [name for name in (options.time_column, options.speed_column) if name]
    hints = [unknown("column", n, widest) for n in wrong if _column(widest, n, ()) is None]
    usual = "no header names a time and a speed; name them with --time-column and --speed-column"
    raise InputError(*hints or [usual])


def _speed_unit(header: list[str], column: int, line: int, chosen: str) -> str:
    title, names = header[column], {_name(title) for title in header}
    stated = next((unit for unit, words in _SPEED_SPELLINGS.items() if _suffix(title, words)), None)
    if stated and chosen not in ("auto", stated):
        raise InputError(f"line {line}: '{title}' is in {stated}, but --speed-unit says {chosen}")
    known = next((unit for marks, unit in _KNOWN if marks <= names), None)
    if unit := stated or (known if chosen == "auto" else chosen):
        return unit
    raise InputError(
        f"line {line}: '{title}' does not say if it is m/s, km/h or mph; give --speed-unit "
        f"(speed_unit in YAML or ROS), or call the column '{_name(title)} (m/s)'"
    )


def _number(cell: str, line: int, title: str) -> float:
    text = cell.strip().replace("\N{MINUS SIGN}", "-")
    if text.lower() in _MISSING:
        return math.nan
    try:
        if math.isfinite(value := float(text.replace(",", "."))) and "_" not in text:
            return value
    except ValueError:
        pass
    raise InputError(f"line {line}: '{title}': expected a plain number, found '{text[:30]}'")


def _parse(text: str, options: TraceOptions) -> Trace:
    delimiter, first, header, time, speed = _find_header(text, options)
    unit = _speed_unit(header, speed, first, options.speed_unit)
    found = (scale for scale, words in _TIME_SPELLINGS.items() if _suffix(header[time], words))
    to_seconds = next(found, 1.0)
    samples: list[tuple[float, float]] = []
    marks: dict[str, int] = {}
    for line, row in _rows(text, delimiter):
        if line <= first or row == header or row[0].startswith("#"):
            continue
        if any(cell.strip() for cell in row[len(header) :]):
            raise InputError(
                f"line {line}: more cells than the header has; are decimal commas in them?"
            )
        cells = [row[column] if column < len(row) else "" for column in (time, speed)]
        marks |= {mark: line for mark in ".," if mark in cells[0] or mark in cells[1]}
        if len(marks) > 1:
            raise InputError(
                f"line {line}: numbers have both '.' and ','; drop the thousands marks"
            )
        t = _number(cells[0], line, header[time]) * to_seconds
        v = _number(cells[1], line, header[speed]) * _UNITS[unit]
        if math.isnan(t + v) or (samples and samples[-1] == (t, v)):
            continue
        if samples and t <= samples[-1][0]:
            raise InputError(f"line {line}: time {cells[0].strip()} is not after the one before")
        if not -0.5 <= v <= 100:
            raise InputError(f"line {line}: {cells[1].strip()} {unit} is not a car's speed")
        samples.append((t, v))
        if len(samples) > MOST_ROWS:
            raise InputError(f"line {line}: more than the limit of {MOST_ROWS} rows")
    if len(samples) < 2:
        raise InputError(f"fewer than two rows of numbers below the header on line {first}")
    times, speeds = np.array(samples).T
    return Trace(
        tuple(np.round(times - times[0], 6).tolist()), tuple(np.maximum(speeds, 0).tolist())
    )
