"""A column of numbers, which may have decimal commas, units and holes."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.errors import InputError
from .units import plain, unit_named

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "no fix", "no data", "?"}
_QUANTITY = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*([^\W\d][^:]*)?")


def is_missing(text: str) -> bool:
    return text.strip().lower() in _MISSING


class Column(NamedTuple):
    title: str
    cells: list[str]
    lines: list[int]

    def filled(self) -> Iterator[tuple[int, str]]:
        return ((i, text) for i, text in enumerate(self.cells) if not is_missing(text))

    def fault(self, index: int, expected: str) -> InputError:
        found = f"expected {expected}, found '{self.cells[index][:40]}'"
        return InputError(f"line {self.lines[index]}: '{self.title}': {found}")


def looks_numeric(text: str) -> bool:
    return not re.search(r":|\d[-/]\d", text)


def quantities(
    column: Column, among: dict[str, float], unit: str | None
) -> tuple[Array, str | None]:
    """The numbers, and their unit if the title, which gave `unit`, or the cells say it."""
    values, marks = np.full(len(column.cells), np.nan), set()
    units: dict[str, str | None] = {}
    for index, text in column.filled():
        found = _QUANTITY.fullmatch(plain(text).replace("\N{MINUS SIGN}", "-"))
        if found and found[2] and found[2] not in units:
            units[found[2]] = unit_named(found[2], among)
        if not found or (found[2] and not units[found[2]]):
            raise column.fault(index, "a plain number")
        if found[2] and (unit := unit or units[found[2]]) != units[found[2]]:
            raise column.fault(index, f"{unit} as before")
        marks |= {mark for mark in ".," if mark in found[1]}
        if len(marks) > 1:
            line = column.lines[index]
            raise InputError(
                f"line {line}: numbers have both '.' and ','; drop the thousands marks"
            )
        values[index] = value = float(found[1].replace(",", "."))
        if not math.isfinite(value):
            raise column.fault(index, "a plain number")
    return values, unit
