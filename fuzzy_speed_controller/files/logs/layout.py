"""Find out how a table of text is laid out: its delimiter, its header, and the columns to read."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...base.errors import InputError, refuse
from . import columns
from .numbers import is_missing
from .options import TraceOptions
from .units import ANY_UNIT, SPEED_UNITS, TIME_UNITS, plain, split_title, unit_named

_MOST_TITLE_LINES = 100
_MOST_HEADER_ROWS = 4
_DELIMITERS = ";\t|, "
_NUMBER = re.compile(r"\s*[-+\N{MINUS SIGN}]?[.,]?\d[\d.,]*([eE][-+]?\d+)?\s*")
Row = tuple[int, list[str]]  # after its line number


class Layout(NamedTuple):
    delimiter: str
    last_line: int  # of the header; 0 if there is none
    header: list[str]
    time: int  # its column
    speed: int
    time_unit: str | None  # where the header says
    speed_unit: str | None


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Each row that holds anything."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader if any(cell.strip() for cell in row))


def cell(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def find_layout(text: str, options: TraceOptions) -> Layout:
    start = "\n".join(text.split("\n", 2 * _MOST_TITLE_LINES)[: 2 * _MOST_TITLE_LINES])
    tables = {delimiter: list(rows(start, delimiter)) for delimiter in _DELIMITERS}
    best: tuple[int, int, list[str]] = (-1, 0, [])
    for delimiter, table in tables.items():
        for index, (_, row) in enumerate(islice(table, _MOST_TITLE_LINES)):
            header, below = _titles(row), table[index + 1 :]
            if len(header) < 2 or _is_data(header) or not _fits(header, below, options):
                continue
            times, speeds = _candidates(header, options)
            if times and speeds and times != speeds:
                return _settle(delimiter, table[index][0], header, below, options)
            best = max(
                best, (bool(times) + bool(speeds) + 2 * (delimiter != " "), len(header), header)
            )
    if options.time_column.isdecimal() and options.speed_column.isdecimal():
        for delimiter, table in tables.items():
            for line, row in table:
                header = [f"column {number + 1}" for number in range(len(row))]
                times, speeds = _candidates(header, options)
                if times and speeds and times != speeds and _begins_data(row, *times, *speeds):
                    return Layout(delimiter, line - 1, header, times[0], speeds[0], None, None)
    raise _no_header(best[2], options)


def _is_data(row: list[str]) -> bool:
    return 2 * sum(bool(_NUMBER.fullmatch(each)) for each in row) >= sum(map(bool, row))


def _is_a_time(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or re.search(r"\d:\d\d", text))


def _begins_data(row: list[str], time: int, speed: int) -> bool:
    return bool(_NUMBER.fullmatch(row[speed]) or (is_missing(row[speed]) and _is_a_time(row[time])))


def _titles(row: list[str]) -> list[str]:
    """The EPA's headers have only spaces between titles that each end in a unit."""
    titles = re.findall(rf"\s*(.+?[,(\[]\s*(?:{ANY_UNIT})[)\]]?)(?=\s|$)", row[0][:200], re.I)
    return [each[0] for each in titles] if len(row) == 1 and len(titles) > 1 else row


def _fits(header: list[str], below: list[Row], options: TraceOptions) -> bool:
    """Whether this is the header of the rows below it, and not a title or another delimiter's."""
    if options.time_column.isdecimal() and options.speed_column.isdecimal():
        time, speed = int(options.time_column) - 1, int(options.speed_column) - 1
        title = cell(header, speed)
        if not title or _NUMBER.fullmatch(title) or _is_a_time(cell(header, time)):
            return False
        # Its speeds may be missing for long, but its times are there.
        near = [row for _, row in below[:_MOST_HEADER_ROWS]]
        if not any(_is_data(row) or _is_a_time(cell(row, time)) for row in near):
            return False
    return not below or any(2 * len(row) > len(header) and len(row) > 1 for _, row in below[:20])


def _candidates(header: list[str], options: TraceOptions) -> tuple[list[int], list[int]]:
    time, speed = options.time_column, options.speed_column
    return (
        columns.named(header, time, TIME_UNITS) if time else columns.time_columns(header),
        columns.named(header, speed, SPEED_UNITS) if speed else columns.speed_columns(header),
    )


def _listed(header: list[str], indices: list[int], more: list[Row] | None = None) -> str:
    def described(index: int) -> str:
        below = [cell(row, index) for _, row in more or []]
        return f"{index + 1} '{' '.join(filter(None, [header[index].strip()[:60], *below]))}'"

    return ", ".join(map(described, indices[:20])) + (", ..." if len(indices) > 20 else "")


def _no_header(header: list[str], options: TraceOptions) -> InputError:
    every, faults = list(range(len(header))), []
    likely = {"time": columns.time_columns(header), "speed": columns.any_speeds(header)}
    for what, found in zip(likely, _candidates(header, options), strict=True):
        if (wanted := getattr(options, f"{what}_column")) and header and not found:
            faults.append(
                f"no column '{wanted}'; there are {_listed(header, likely[what] or every)}"
            )
    usual = "no header names a time and a speed; give --time-column and --speed-column, by name "
    usual += f"or number{f', from {_listed(header, every)}' if header else ''}"
    return InputError(*faults or [usual])


def _settle(
    delimiter: str, line: int, header: list[str], below: list[Row], options: TraceOptions
) -> Layout:
    times, speeds = _candidates(header, options)
    more: list[Row] = []  # further rows of the header: units, sources
    for number, row in below[:_MOST_HEADER_ROWS]:
        cells = [cell(row, column) for column in (*times, *speeds)]
        if any(re.match(r"\W*\d", each) for each in cells[: len(times)]) or re.search(
            r"\d\d", cells[0]
        ):
            break
        if any(map(_NUMBER.fullmatch, cells)):
            break
        more.append((number, row))
    refuse(
        f"line {line}: the {what} could be column {_listed(header, found, more)}; "
        f"choose with --{what}-column"
        for what, found in (("time", times), ("speed", speeds))
        if len(found) > 1
    )
    units = (
        _unit(header[found[0]], [(n, cell(row, found[0])) for n, row in more], among)
        for found, among in ((times, TIME_UNITS), (speeds, SPEED_UNITS))
    )
    return Layout(delimiter, more[-1][0] if more else line, header, times[0], speeds[0], *units)


def _unit(title: str, below: list[tuple[int, str]], among: dict[str, float]) -> str | None:
    unit = split_title(title, among)[1] or unit_named(title, among)
    unit = "ns" if plain(title) == "%time" else unit
    for line, word in below:
        if (found := unit_named(word, among)) and unit not in (None, found):
            raise InputError(f"line {line}: the unit {found} contradicts the title '{title}'")
        unit = unit or found
    return unit
