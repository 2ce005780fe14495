"""From one or more files to a meter's rows."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ...base.errors import SunpathError
from ...base.saving import PathLike
from ...light.meter import Meter
from .. import limits
from ..archives import read_table_text
from ..tables import parse_json, split_lines
from ..weather.stamps import Stamps
from .channels import WHAT_WAS_MADE, Sought, checked_roles, stated_holding
from .json_log import json_as_lines
from .moments import seconds_of
from .table import Column, read_column


def read_meter(
    paths: Sequence[PathLike],
    columns: Mapping[str, str],
    sheet: str | None = None,
    sought: Sought = WHAT_WAS_MADE,
) -> Meter:
    """The rows of some files from one meter. ``columns`` names a table's columns by role."""
    if len(paths) > limits.LOG_FILES:
        raise SunpathError(f"A log may have at most {limits.LOG_FILES:,} files.")
    columns, stamps = checked_roles(columns), Stamps()
    files = [os.fspath(path) for path in paths]
    read: list[Column] = []
    notes: list[str] = []
    for file in files:
        lines, own_notes = _lines(file, sheet)
        read.append(read_column(lines, file, columns, stamps, sought))
        notes += own_notes
        if len(stamps) > limits.LOG_ROWS:
            raise SunpathError(f"a log may have at most {limits.LOG_ROWS:,} rows in all.", file)
    first = read[0].channel
    name = files[0] if len(files) == 1 else f"{files[0]} and {len(files) - 1} more"
    for file, column in zip(files, read, strict=True):
        if (column.channel.holds, column.channel.is_light) != (first.holds, first.is_light):
            raise SunpathError(
                f"it has {column.channel.name}, but {Path(files[0]).name} has {first.name}. Give files of "
                "one kind.",
                file,
            )
    if not len(stamps):
        raise SunpathError("it has no readings.", name)
    zoned_share = sum(clock.zone_min is not None for clock in stamps.clocks) / len(stamps)
    if 0.01 < zoned_share < 0.99:
        raise SunpathError("some of its times have a time zone, and some have none. Export them alike.", name)
    holds = stated_holding(columns)
    return Meter(
        name=name,
        seconds=seconds_of(stamps, name),
        values=np.concatenate([_in_unit_of(one, read[0]) for one in read]),
        has_zone=zoned_share > 0.5 or read[0].time_words - {"time", "timestamp", "date"} == {"utc"},
        holds="energy" if (holds, first.holds) == ("irradiance", "energy") else holds or first.holds,
        is_stated=holds is not None,
        unit_size=first.unit_size,
        is_per_area=first.is_light or holds == "irradiance",
        is_level="poa" not in columns and (first.is_level or "ghi" in columns),
        is_stamped_at_end="end" in read[0].time_words,
        is_named=first.is_named or holds is not None,
        notes=(*notes[:1], f"The readings are from {first.name}."),
    )


def matching_files(paths: Sequence[Path]) -> list[Path]:
    """The files that some names stand for. Windows leaves a pattern such as ``*.csv`` to the program."""
    found: list[Path] = []
    for path in paths:
        is_pattern = not path.exists() and {"*", "?"} & set(path.name)
        found += (is_pattern and sorted(path.parent.glob(path.name))) or [path]
    return found


def _lines(file: str, sheet: str | None) -> tuple[list[str], tuple[str, ...]]:
    source = read_table_text(file, "log", limits.LOG_BYTES, sheet)
    start = source.text[:100].lstrip()
    if start[:1] == "{" or (start[:1] == "[" and start[1:].lstrip()[:1] in '[{]"'):
        return json_as_lines(parse_json(source.text, file)), source.notes
    return split_lines(source.text, file, limits.LOG_ROWS, "rows"), source.notes


def _in_unit_of(column: Column, first: Column) -> np.ndarray:
    """One export may be in watts, and the next in kilowatts."""
    own, wanted = column.channel.unit_size, first.channel.unit_size
    return column.numbers * (own / wanted if own and wanted else 1)
