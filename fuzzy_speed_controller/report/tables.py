"""Tables that read well in a terminal and paste into Markdown."""

from typing import Any

from ..learning.study.rows import COUNTS
from .words import T_IN, in_the_world

_TABLES = {
    "Training problems (the paper's Table 3)": {
        "solved": "solved %",
        "smooth": "smooth %",
        "mean_passes": "passes",
        "mean_t_in": "t_in s",
    },
    "Test problems (the paper's Table 4)": {
        "passes_tests": "pass all %",
        "general": "all smoothly %",
        "general_share": "% of the smooth",
        "mean_test_t_in": "t_in s",
    },
}


def table(header: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def _cell(row: dict[str, Any], name: str) -> str:
    def shown(value: float, runs: int) -> str:
        percent = 100 / runs if name in COUNTS else 100 if name == "general_share" else 1
        return f"{value * percent:.1f}"

    parts = ["-" if row[name] is None else shown(row[name], row["runs"])]
    if interval := row["intervals"][name]:
        parts.append("[" + ", ".join(shown(end, row["runs"]) for end in interval) + "]")
    if paper := row["paper"]:
        parts.append(f"({shown(paper[name], paper['runs'])})")
    return " ".join(parts)


def study_text(rows: list[dict[str, Any]]) -> str:
    legend = "Cells: ours [95% interval] (the paper's)."
    parts = [f"{rows[0]['runs']} runs a row, {in_the_world()}. {legend}\n{T_IN}"]
    for title, columns in _TABLES.items():
        cells = [[row["label"], *(_cell(row, name) for name in columns)] for row in rows]
        parts += [title, table(["", *columns.values()], cells)]
    return "\n\n".join(parts)


_DRIVE_ROWS = {
    "collision": ("collision", "{}"),
    "filter": ("filter", "{}"),
    "time_gap": ("time gap setting s", "{:.2f}"),
    "mean_time_gap": ("mean time gap s", "{:.2f}"),
    "min_gap": ("least gap m", "{:.1f}"),
    "rms_jerk": ("RMS jerk m/s^3", "{:.3f}"),
    "close_call_time": ("time under 5 s to collision s", "{:.1f}"),
    "hardest_braking": ("hardest braking m/s^2", "{:.1f}"),
    "guard_share": ("steps with the guard", "{:.2%}"),
    "comfort_breaches": ("steps past comfort limits", "{}"),
}


def drive_text(results: dict[str, dict[str, Any]]) -> str:
    def cell(value: Any, form: str) -> str:
        if isinstance(value, bool):
            return "YES" if value else "no"
        return "-" if value is None else form.format(value)

    rows = [
        [title, *(cell(each[key], form) for each in results.values())]
        for key, (title, form) in _DRIVE_ROWS.items()
    ]
    worst = [max(filter(None, each["swing_ratios"]), default=None) for each in results.values()]
    rows.append(["worst swing over the car ahead's", *(cell(ratio, "{:.3f}") for ratio in worst)])
    return table(["", *results], rows)
