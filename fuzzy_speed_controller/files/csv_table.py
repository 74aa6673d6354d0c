"""Rows of named values as CSV."""

import csv
import io
from typing import Any


def csv_text(rows: list[dict[str, Any]], header: bool = True) -> str:
    """The columns are all names of all rows, in the order in which they appear."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    if header:
        writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
