"""Find out how a CSV file is laid out: its delimiter, and the columns and units of a trace."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..base.errors import InputError, unknown
from ..base.schema import setting
from ..world.units import KMH

_MOST_TITLE_LINES = 100
SPEED_UNITS = {"m/s": 1.0, "km/h": KMH, "mph": 0.44704}
_SPEED_SPELLINGS = {
    "m/s": "m/s|mps|m_s|m s-1|m/sec",
    "km/h": "km/h|kmh|km_h|kph|kmph|km/hr",
    "mph": "mph|mi/h",
}
_TIME_SPELLINGS = {
    1.0: "s|secs?|seconds",
    1e-3: "ms|msecs?|milliseconds",
    1e-6: "us|\N{GREEK SMALL LETTER MU}s|usecs?|microseconds",
    1e-9: "ns|nsecs?|nanoseconds",
    60.0: "mins?|minutes",
    3600.0: "h|hrs?|hours",
}
_SPELLINGS = (*_SPEED_SPELLINGS.values(), *_TIME_SPELLINGS.values())
_ANY_UNIT = "|".join(_SPELLINGS)
_TIME_NAMES = ("time", "t", "cycsecs", "timestamp", "stamp", "seconds", "secs")
_SPEED_NAMES = ("leadspeed", "leaderspeed", "speed1", "speed", "velocity", "cycmps", "v")
# Published data sets whose headers give no unit: the columns that mark each, and its unit.
_KNOWN = (
    ({"cycsecs", "cycmps"}, "m/s"),  # FASTSim drive cycles
    ({"speed1", "speed2", "ivs1"}, "m/s"),  # OpenACC
    ({"velocity", "spacegap", "relativevelocity"}, "km/h"),  # the I-24 drives
)


@dataclass(frozen=True)
class TraceOptions:
    speed_unit: Literal["auto", "m/s", "km/h", "mph"] = setting(
        "auto", "Of a trace's speeds, where its header does not say: m/s, km/h or mph."
    )
    speed_column: str = setting("", "The trace's column of speeds, if it is not found by name.")
    time_column: str = setting("", "The trace's column of times, if it is not found by name.")


class Layout(NamedTuple):
    delimiter: str
    last_line: int  # of the header
    header: list[str]
    time: int  # its column
    speed: int
    seconds: float  # in one unit of time
    speed_unit: str


def rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds anything, after its line number."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader if any(cell.strip() for cell in row))


def find_layout(text: str, options: TraceOptions) -> Layout:
    start, widest = "\n".join(text.split("\n", _MOST_TITLE_LINES)[:_MOST_TITLE_LINES]), [""]
    for delimiter in ";\t|,":
        remaining = rows(start, delimiter)
        for line, row in remaining:
            time = _column(row, options.time_column, _TIME_NAMES)
            speed = _column(row, options.speed_column, _SPEED_NAMES)
            if time is None or speed is None or time == speed:
                widest = max(widest, row, key=len)
                continue
            titles = [row[time], row[speed]]
            next_line, below = next(remaining, (line, []))
            if units := _units_in(below, (time, speed)):
                line = next_line
                titles = [_with_unit(t, u, line) for t, u in zip(titles, units, strict=True)]
            unit = _speed_unit(titles[1], row, line, options.speed_unit)
            return Layout(delimiter, line, row, time, speed, _seconds(titles[0]), unit)
    wrong = [name for name in (options.time_column, options.speed_column) if name]
    hints = [unknown("column", n, widest) for n in wrong if _column(widest, n, ()) is None]
    usual = "no header names a time and a speed; name them with --time-column and --speed-column"
    raise InputError(*hints or [usual])


def _plain(title: str) -> str:
    return unicodedata.normalize("NFKC", title).strip().lower()


def _suffix(title: str, spellings: str) -> re.Match[str] | None:
    return re.search(rf"(?<![\s_\[(/,])[\s_\[(/,]+(in )?({spellings})[\])\s]*$", _plain(title))


def _name(title: str) -> str:
    """A column's title without its unit, case and punctuation."""
    found = _suffix(title, _ANY_UNIT)
    return re.sub(r"[\[(].*|[\W_]", "", _plain(title)[: found.start() if found else None])


def _column(header: list[str], wanted: str, usual: tuple[str, ...]) -> int | None:
    exact = [title.strip().lower() for title in header]
    if wanted and wanted.strip().lower() in exact:
        return exact.index(wanted.strip().lower())
    names = [_name(title) for title in header]
    return next(
        (names.index(n) for n in ([_name(wanted)] if wanted else usual) if n in names), None
    )


def _units_in(row: list[str], columns: tuple[int, int]) -> list[str]:
    """The unit in each column, or "" where it has none; nothing if this is no row of units."""
    cells = [_plain(row[column]).strip("[]() -") if column < len(row) else "" for column in columns]
    are_units = any(cells) and all(re.fullmatch(_ANY_UNIT, cell) for cell in cells if cell)
    return cells if are_units else []


def _with_unit(title: str, unit: str, line: int) -> str:
    """A title together with the unit that stands below it."""
    if not unit:
        return title
    stated = next((words for words in _SPELLINGS if _suffix(title, words)), unit)
    if not re.fullmatch(stated, unit):
        raise InputError(f"line {line}: the unit {unit} contradicts the title '{title}'")
    return f"{title} ({unit})"


def _seconds(title: str) -> float:
    return next((scale for scale, words in _TIME_SPELLINGS.items() if _suffix(title, words)), 1.0)


def _speed_unit(title: str, header: list[str], line: int, chosen: str) -> str:
    names = set(map(_name, header))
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
