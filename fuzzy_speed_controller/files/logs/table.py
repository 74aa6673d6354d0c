"""A leader's speeds from a table of text, as loggers and spreadsheets write it."""

import contextlib
import csv
import re
from collections import Counter
from pathlib import Path

import numpy as np

from ...base.errors import InputError
from ..text import read_text
from . import columns
from .layout import Layout, cell, find_layout, rows
from .numbers import Column, quantities
from .options import TraceOptions
from .samples import MOST_ROWS, Log, Source, as_log
from .times import read_times
from .units import SPEED_UNITS

MOST_BYTES = 2**27
_BINARY = 0.02  # of control characters, beyond which a file is no text
_NO_FIX = -1.0  # what phones give for a speed that they do not know


def read_table(path: Path, options: TraceOptions) -> Log:
    text = read_text(path, MOST_BYTES, unread="")  # only its numbers matter
    text = text.replace("\0", "")  # some loggers pad their cells with these
    if (start := text[:2000].lstrip()).startswith("<"):
        what = "a GPX track" if "<gpx" in start else "XML"
        how = "GPSBabel's unicsv format" if "<gpx" in start else "xml2csv.py, if it is SUMO's,"
        raise InputError(f"this is {what}; turn it into CSV with times and speeds, by {how} say")
    if start.startswith(("{", "[{", "[\n")):
        raise InputError("this is JSON; save its times and speeds as CSV")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > len(start) * _BINARY:
        raise InputError("this is a binary file, and neither a table of text nor a bag")
    try:
        return _parse(text, find_layout(text, options), options)
    except csv.Error as error:
        raise InputError(f"not readable as CSV: {error}") from None


def _cells(text: str, layout: Layout, wanted: list[int]) -> tuple[list[int], list[list[str]]]:
    """The line of each row of data, and the wanted columns."""
    lines: list[int] = []
    found: list[list[str]] = [[] for _ in wanted]
    for line, row in rows(text, layout.delimiter):
        if line <= layout.last_line or row == layout.header or row[0].startswith("#"):
            continue
        if any(each.strip() for each in row[len(layout.header) :]):
            raise InputError(
                f"line {line}: more cells than the header has; are decimal commas in them?"
            )
        if len(lines) == MOST_ROWS:
            raise InputError(f"line {line}: more than the limit of {MOST_ROWS} rows")
        lines.append(line)
        for cells, column in zip(found, wanted, strict=True):
            cells.append(cell(row, column))
    return lines, found


def _one_vehicle(labels: dict[str, list[str]], times: list[str], wanted: str) -> list[int]:
    """The rows of the wanted vehicle or drive. `labels` are the columns that may name one."""
    if wanted and not labels:
        raise InputError(
            "--vehicle: no column has a title such as vehicle, id, trip or trajectory_number"
        )
    counted = {title: Counter(filter(None, names)) for title, names in labels.items()}
    # A column that only numbers the rows, or that never changes, tells nothing apart.
    telling = [title for title, counts in counted.items() if 1 < len(counts) < len(times)]
    if not (wanted or (telling and _begins_again(times))):
        return list(range(len(times)))
    title = (telling or list(labels))[0]
    names = list(counted[title])
    listed = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    if not wanted:
        raise InputError(
            f"holds {len(names)} vehicles or drives in '{title}'; "
            f"choose with --vehicle from {listed}"
        )
    if wanted not in names:
        raise InputError(f"--vehicle: there is no '{wanted}'; there are {listed}")
    return [index for index, name in enumerate(labels[title]) if name == wanted]


def _begins_again(times: list[str]) -> bool:
    """Whether the times repeat, or go both up and down, as no single drive's do."""
    with contextlib.suppress(ValueError):
        steps = np.diff([float(each.replace(",", ".")) for each in times if each])
        return not ((steps > 0).all() or (steps < 0).all())
    return len(set(times)) < len(times)


def _speed_unit(stated: str | None, layout: Layout, chosen: str) -> str:
    title, line = layout.header[layout.speed].strip(), max(layout.last_line, 1)
    if stated and chosen not in ("auto", stated):
        raise InputError(f"line {line}: '{title}' is in {stated}, but --speed-unit says {chosen}")
    if unit := stated or (columns.known_unit(layout.header) if chosen == "auto" else chosen):
        return unit
    raise InputError(
        f"line {line}: '{title}' does not say if it is m/s, km/h or mph; give --speed-unit "
        "(speed_unit in YAML or ROS), or put the unit in its title, as in 'speed (m/s)'"
    )


def _parse(text: str, layout: Layout, options: TraceOptions) -> Log:
    header = [title.strip() for title in layout.header]
    date = next((each for each in columns.date_columns(header) if each != layout.time), None)
    wanted = {"time": layout.time, "speed": layout.speed, "date": date}
    labelling = {f"label {each}": each for each in columns.vehicle_columns(header)}
    wanted |= labelling
    present = {name: column for name, column in wanted.items() if column is not None}
    lines, found = _cells(text, layout, list(present.values()))
    cells = dict(zip(present, found, strict=True))
    labels = {header[column]: cells.pop(key) for key, column in labelling.items()}
    kept = _one_vehicle(labels, cells["time"], options.vehicle)
    cells = {name: [column[index] for index in kept] for name, column in cells.items()}
    lines = [lines[index] for index in kept]
    time, speed = (Column(header[present[name]], cells[name], lines) for name in ("time", "speed"))
    _check_marks(time, speed)
    times = read_times(time, cells.get("date"), layout.time_unit, options.time_unit)
    speeds, stated = quantities(speed, SPEED_UNITS, layout.speed_unit)
    unit = _speed_unit(stated, layout, options.speed_unit)
    speeds[speeds == _NO_FIX] = np.nan
    source = Source(time.title, times.unit, speed.title, unit, options.vehicle)
    speeds *= SPEED_UNITS[unit]
    return as_log(times.seconds, speeds, source, lambda row: f"line {lines[row]}", times.notes)


def _check_marks(time: Column, speed: Column) -> None:
    """Beside decimal marks of one kind, the other kind parts thousands."""
    for mark, other in (".,", ",."):
        if any(mark in each for each in speed.cells):
            for index, text in time.filled():
                if other in text and ":" not in text:
                    raise InputError(
                        f"line {time.lines[index]}: numbers have both '.' and ','; "
                        "drop the thousands marks"
                    )
