"""What was read from a log, as text and as data."""

from typing import Any

from ..base.schema import plain
from ..files.logs.samples import Log


def log_data(log: Log) -> dict[str, Any]:
    return {
        **plain(log.source),
        "duration": log.trace.times[-1],
        "top_speed": max(log.trace.speeds),
        "rows": log.rows,
        "skipped_rows": log.skipped_rows,
        "merged_rows": log.merged_rows,
        "notes": log.notes,
        "warnings": log.warnings,
    }


def log_text(log: Log) -> str:
    source, top = log.source, max(log.trace.speeds)
    whose = f" of vehicle {source.vehicle}" if source.vehicle else ""
    return (
        f"Read {log.rows} rows{whose}: '{source.time_column}' ({source.time_unit}) and "
        f"'{source.speed_column}' ({source.speed_unit}). {log.trace.times[-1]:g} s, with a top "
        f"speed of {top:.2f} m/s ({top * 3.6:.0f} km/h)."
        + "".join(f" {n[0].upper()}{n[1:]}." for n in log.notes)
    )
