"""runs.csv: the result of each training of a study, written as the study goes."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..base.errors import RunError
from ..learning.study.results import Results
from ..learning.study.rows import Row
from ..world.problems import TEST_PROBLEMS
from .atomic import write_atomically
from .csv_table import csv_text


class RunTable:
    def __init__(self, path: Path, rows: list[Row], done: list[int]) -> None:
        """Of an earlier start, only the runs that each row has `done` are kept."""
        self._path, self._rows = path, rows
        self._swept = list(dict.fromkeys(name for row in rows for name in row.swept))
        counts = {str(number): count for number, count in enumerate(done, start=1)}
        kept = [each for each in self._read() if _is_among(each, counts)] if any(done) else []
        self.missing = sum(done) - len(kept)  # An earlier release kept only their sums.
        self._has_a_header = bool(kept)
        write_atomically(path, csv_text(kept) if kept else "")

    def _read(self) -> list[dict[str, str]]:
        try:
            with self._path.open(newline="", encoding="utf-8", errors="replace") as file:
                return list(csv.DictReader(file))
        except (OSError, csv.Error):
            return []

    def add(self, index: int, runs: range, results: Results) -> None:
        text = csv_text(list(self._lines(index, runs, results)), header=not self._has_a_header)
        try:
            with self._path.open("a", newline="", encoding="utf-8") as file:
                file.write(text)
        except OSError as error:
            raise RunError(f"{self._path}: cannot be written: {error.strerror}") from None
        self._has_a_header = True

    def _lines(self, index: int, runs: range, results: Results) -> Iterator[dict[str, Any]]:
        row = self._rows[index]
        named: dict[str, Any] = {
            "row": index + 1,
            "method": row.plan.settings.method,
            "reward": row.reward,
        }
        named |= {name: row.swept.get(name) for name in self._swept}
        for run, *values in zip(runs, *(each.tolist() for each in results), strict=True):
            result = Results(*values)
            yield named | {
                "run": run,
                "passes": result.passes,
                "solved": int(result.solved),
                "smooth": int(result.smooth),
                "mean_t_in": result.t_in / len(row.plan.problems) if result.smooth else None,
                "passes_tests": int(result.passes_tests),
                "general": int(result.general),
                "mean_test_t_in": result.test_t_in / len(TEST_PROBLEMS) if result.general else None,
            }


def _is_among(line: dict[str, str], counts: dict[str, int]) -> bool:
    """A line that was cut short, or has too many cells, is not."""
    is_whole = None not in line and None not in line.values() and line.get("run", "").isdecimal()
    return is_whole and int(line["run"]) < counts.get(line.get("row", ""), 0)
