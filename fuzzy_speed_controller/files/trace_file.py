"""A leader's speeds from CSV, as loggers and spreadsheets write it."""

import csv
import math
from pathlib import Path

import numpy as np

from ..base.errors import InputError, inside
from ..world.scenario import Trace
from .text import read_text
from .trace_header import SPEED_UNITS, TraceOptions, find_layout, rows

MOST_BYTES, MOST_ROWS = 2**27, 1_000_000
_MISSING = ("", "nan", "na", "n/a", "#n/a", "null", "none", "-")


def read_trace(path: Path, options: TraceOptions) -> Trace:
    with inside(path):
        text = read_text(path, MOST_BYTES, unread="")  # only its numbers matter
        try:
            return _parse(text, options)
        except csv.Error as error:
            raise InputError(f"not readable as CSV: {error}") from None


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
    delimiter, first, header, time, speed, to_seconds, unit = find_layout(text, options)
    samples: list[tuple[float, float]] = []
    marks: dict[str, int] = {}
    for line, row in rows(text, delimiter):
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
        v = _number(cells[1], line, header[speed]) * SPEED_UNITS[unit]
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
