"""A column of times, as people log them, in seconds."""

import re
from datetime import datetime, timezone
from typing import NamedTuple

import numpy as np

from ...base import extras
from ...base.arrays import Array
from ...base.errors import InputError
from .numbers import Column, looks_numeric, quantities
from .units import TIME_UNITS

_DAY = 86_400.0  # s
_SPARSEST = 300.0  # s between rows, from which times are no Unix times of a drive
_SPARSEST_COUNT = 5.0  # s between rows, from which they are no count of microseconds
_QUICKEST = 1e6  # ns between a simulator's rows
_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?")
_EPOCHS = {"ns": 1e17, "us": 1e14, "ms": 1e11}  # Unix time since 1973 is at least this
_SPARSE = 20.0  # s between rows, beyond which the unit may rather be ms
_MANY = 50  # rows, which is more than anyone types
_SERIALS = 25_000, 75_000  # days since 1900
_RUN = 10  # rows, from which a pattern is no chance
_SUMMER = r".DT|A[CE]DT|[CEWM]ES[TZ]|BST"


class Times(NamedTuple):
    seconds: Array  # NaN where there is none
    unit: str
    notes: list[str]


def read_times(column: Column, dates: list[str] | None, stated: str | None, chosen: str) -> Times:
    first = next((text for text in column.cells if re.search(r"\d", text)), "0")
    if looks_numeric(first):
        return _counted(column, stated, chosen)
    cells = column.cells
    if dates and re.match(r"\d\d?:", first):
        cells = [f"{date} {time}" if time else "" for date, time in zip(dates, cells, strict=True)]
    elif _CLOCK.fullmatch(first):
        return Times(_past_midnight(_clock(column, stated or chosen)), "clock time", [])
    column = column._replace(cells=cells)
    seconds = _dated(column, day_first=False)
    if not _span(seconds) < _DAY:  # 01/02 and then 02/02 is a night and not a month
        seconds = min(seconds, _dated(column, day_first=True), key=_span)
    if not dates and re.match(r"\d\d?:", first):
        return Times(_past_midnight(seconds), "clock time", [])
    return Times(seconds, "date and time", [])


def _span(seconds: Array) -> float:
    return float(np.abs(np.diff(seconds[~np.isnan(seconds)])).sum())


def _counted(column: Column, stated: str | None, chosen: str) -> Times:
    values, stated = quantities(column, TIME_UNITS, stated)
    if stated and chosen not in ("auto", stated):
        raise InputError(f"'{column.title}' is in {stated}, but --time-unit says {chosen}")
    known, notes = values[~np.isnan(values)], []
    unit = stated or (chosen if chosen != "auto" else None)
    if unit is None and len(known):
        unit, simulated = _unit_of_large(known)
        if simulated:
            notes.append(f"'{column.title}' is taken as simulated ns; if not, give --time-unit")
    if unit is None and (clock := _run_together(values)) is not None:
        return Times(_past_midnight(clock), "clock time as hhmmss", [])
    steps = np.diff(np.unique(known))
    step = float(np.median(steps)) if unit is None and len(steps) else 1.0
    if step < 1e-3 and _SERIALS[0] < known[0] < _SERIALS[1]:
        return Times(np.round((values - known[0]) * _DAY, 2), "days, as in a spreadsheet", [])
    if step >= _SPARSE:
        doubt = f"'{column.title}' has no unit, and its rows are {step:g} apart; give --time-unit"
        if len(steps) > _MANY:
            raise InputError(f"{doubt} (time_unit in YAML or ROS)")
        notes.append(f"{doubt} if those are not seconds")
    origin = known[0] if len(known) else 0.0
    return Times((values - origin) * TIME_UNITS[unit or "s"], unit or "s", notes)


def _unit_of_large(times: Array) -> tuple[str | None, bool]:
    """The unit, and whether that is a simulator's nanoseconds rather than Unix time.

    Unix time has a size of its own in each unit. A simulator counts from 0, so its times may have
    any size, and show in rows that would be absurdly far apart in any other unit.
    """
    unit = next((name for name, least in _EPOCHS.items() if np.median(times) >= least), None)
    steps = np.diff(np.unique(times))
    step = float(np.median(steps)) if len(steps) else 0.0
    apart = step * TIME_UNITS[unit or "us"]
    simulated = (
        unit != "ns" and step >= _QUICKEST and apart >= (_SPARSEST if unit else _SPARSEST_COUNT)
    )
    return "ns" if simulated else unit, simulated


def _run_together(values: Array) -> Array | None:
    """Clock times such as 123825 or 123825300, known by their skipping from 59 to 00."""
    for per_second in (1, 1000):
        hours, rest = np.divmod(values / per_second, 10_000)
        minutes, seconds = np.divmod(rest, 100)
        clock = hours * 3600 + minutes * 60 + seconds
        moments = np.unique(clock[~np.isnan(clock)])
        if len(moments) < _RUN or (hours > 23).any() or (np.fmax(minutes, seconds) >= 60).any():
            continue
        crossing = np.diff(moments)[np.diff(moments // 60) > 0]
        if moments[-1] >= 600 and len(crossing) and np.median(crossing) < _SPARSE / 2:
            return np.asarray(clock)
    return None


def _clock(column: Column, unit: str) -> Array:
    seconds = np.full(len(column.cells), np.nan)
    for index, text in column.filled():
        if not (found := _CLOCK.fullmatch(text)):
            raise column.fault(index, "a time such as 10:00:00")
        first, second, third, fraction = found.groups()
        if third is None and not fraction and unit not in ("s", "min"):
            raise InputError(
                f"line {column.lines[index]}: '{text}' may be h:min or min:s; "
                "give --time-unit min or --time-unit s, for its last part"
            )
        count = int(first) * 60 + int(second)
        count = count * 60 + int(third) if third else count
        part = float(fraction.replace(",", ".")) if fraction else 0.0
        seconds[index] = (count + part) * (60 if third is None and unit == "min" else 1)
    return seconds


def _past_midnight(seconds: Array) -> Array:
    known = ~np.isnan(seconds)
    steps = np.diff(seconds[known], prepend=seconds[known][:1])
    seconds[known] += _DAY * (steps < -0.75 * _DAY).cumsum()
    return seconds


def _offset(zone: str | None, seconds: int | None) -> int:
    """Only differences count, so a zone's name need only say whether it is summer."""
    return seconds if seconds is not None else 3600 * bool(re.fullmatch(_SUMMER, zone or ""))


def _dated(column: Column, day_first: bool) -> Array:
    extras.require("dateutil", "read dates")
    from dateutil import parser

    seconds, origin = np.full(len(column.cells), np.nan), None
    for index, text in column.filled():
        try:
            if ":" not in text:
                raise ValueError
            try:
                moment = datetime.fromisoformat(text)  # many times quicker
            except ValueError:
                # dateutil would read GMT+1 as POSIX does, an hour behind.
                text = re.sub(r"(?:GMT|UTC)(?=[-+]\d)", "", text)
                first = day_first and not re.match(r"\d{4}", text)
                moment = parser.parse(
                    text, default=datetime(2000, 1, 1), dayfirst=first, tzinfos=_offset
                )
            moment = moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)
            origin = origin or moment
            seconds[index] = (moment - origin).total_seconds()
        except (ValueError, OverflowError):
            raise column.fault(index, "a date and a time of day") from None
    return seconds
