"""A study's folder: its state so far, from which it resumes, and its results."""

import hashlib
import json
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..learning.settings import TrainSettings
from ..learning.study.rows import COLUMNS, Row
from ..learning.study.tally import Tally
from .atomic import write_atomically
from .csv_table import csv_text
from .versions import without_version
from .yaml_io import read_json

FORMAT_VERSION = 1


@dataclass(frozen=True)
class _State:
    fingerprint: str
    tallies: tuple[Tally, ...]


def _fingerprint(rows: list[Row]) -> str:
    """Of all that decides the results. Defaults are left out, so that new settings may come."""
    defaults = {name: value for name, value, _ in schema.leaves(TrainSettings())}
    described = []
    for plan in (row.plan for row in rows):
        chosen = {k: v for k, v, _ in schema.leaves(plan.settings) if v != defaults[k]}
        recipe = plan.recipe and {
            field.name: value
            for field in fields(plan.recipe)
            if (value := getattr(plan.recipe, field.name)) != field.default
        }
        # The case of the user's names changes no result.
        named = json.dumps(
            schema.plain((plan.rule_base, plan.problems, recipe)), ensure_ascii=False
        )
        described.append([chosen, json.loads(named.lower())])
    return hashlib.sha256(json.dumps(described).encode()).hexdigest()


class StudyFolder:
    def __init__(self, path: Path, rows: list[Row]) -> None:
        self.path, self._state = path, path / "state.json"
        self._fingerprint, self._rows = _fingerprint(rows), len(rows)

    def _read(self) -> _State:
        with inside(self._state):
            data = without_version(read_json(self._state), "study", FORMAT_VERSION)
            return schema.build(_State, data)

    @property
    def has_a_state(self) -> bool:
        return self._state.exists()

    def has_begun(self) -> bool:
        """Whether that state is of this very study."""
        return self._read().fingerprint == self._fingerprint

    def tallies(self, runs: int) -> list[Tally]:
        """What an earlier start of this very study has done."""
        if not self.has_a_state:
            if (self.path / "study.json").exists():
                raise InputError(f"{self.path}: holds another study; --overwrite replaces it")
            return [Tally()] * self._rows
        state = self._read()
        if state.fingerprint != self._fingerprint or any(t.runs > runs for t in state.tallies):
            raise InputError(
                f"{self.path}: holds a study with other settings or more runs; "
                "choose another folder, or replace it with --overwrite"
            )
        return list(state.tallies)

    def save_state(self, tallies: list[Tally]) -> None:
        state = schema.plain(_State(self._fingerprint, tuple(tallies)))
        write_atomically(self._state, json.dumps({"format_version": FORMAT_VERSION, **state}))

    def save_results(self, data: dict[str, Any]) -> None:
        document = {"format_version": FORMAT_VERSION, **data}
        write_atomically(self.path / "study.json", json.dumps(document, indent=1))
        write_atomically(self.path / "study.csv", csv_text([_flat(row) for row in data["rows"]]))


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    flat = {"method": row["method"], "reward": row["reward"], **row["swept"], "runs": row["runs"]}
    for name in COLUMNS:
        low, high = row["intervals"][name] or (None, None)
        flat |= {name: row[name], f"{name}_low": low, f"{name}_high": high}
        flat[f"{name}_paper"] = (row["paper"] or {}).get(name)
    return flat
