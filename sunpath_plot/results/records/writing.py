"""Records as lines of JSON and rows of CSV."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

Record = dict[str, Any]


def json_line(record: Record) -> str:
    return json.dumps(_plain(record), allow_nan=False)


def _plain(value: Any) -> Any:
    """Convert a value, and all that it holds, to the types that JSON has."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return round(value, 6) + 0.0  # Adding zero turns -0.0 into 0.0.
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value


def csv_text(rows: Sequence[Mapping[str, Any]], header: bool = True) -> str:
    """Write rows that all have the same keys as CSV."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    if header and rows:
        writer.writerow(rows[0])
    writer.writerows([_csv_cell(value) for value in row.values()] for row in rows)
    return out.getvalue()


def _csv_cell(value: Any) -> Any:
    """Flatten a value into one cell. Text that a spreadsheet would run as a formula gets an apostrophe."""
    if isinstance(value, list | tuple):
        value = "; ".join("-".join(item.values()) if isinstance(item, dict) else item for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@") else _plain(value)
