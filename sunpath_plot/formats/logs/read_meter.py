"""From one or more files to a meter's rows."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from ...base.saving import PathLike
from ...light.meter import Meter, only_rises
from .. import limits
from ..archives import read_table_texts
from ..tables import parse_json, split_lines
from ..weather.stamps import Stamps
from .channels import WHAT_WAS_MADE, Channel, Sought, checked_roles, stated_holding, typed_channels
from .choosing import SUM
from .json_log import json_as_lines
from .moments import seconds_of
from .table import Column, NoRows, Table

# Beside the name of an entity, these say nothing more.
_PLAIN_TITLES = ("state", "value")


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
    files, notes, read = _read_all([os.fspath(path) for path in paths], columns, sheet, stamps, sought)
    first = read[0].channel
    name = os.fspath(paths[0]) if len(paths) == 1 else f"{files[0]} and {len(paths) - 1} more"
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
    are_several = any(typed.casefold() == SUM or "+" in typed for typed in typed_channels(columns))
    is_summed = are_several and len(read) > 1
    seconds = seconds_of(stamps, name)
    parts = [(seconds[one.stamps], _in_unit_of(one, read[0])) for one in read]
    names = [_full_name(one.channel) for one in read]
    seconds, values = _summed(parts, names, sought) if is_summed else np.hstack(parts)
    told = " and ".join(dict.fromkeys(names))
    return Meter(
        name=name,
        seconds=seconds,
        values=values,
        has_zone=zoned_share > 0.5 or read[0].time_words - {"time", "timestamp", "date"} == {"utc"},
        holds="energy" if (holds, first.holds) == ("irradiance", "energy") else holds or first.holds,
        is_stated=holds is not None,
        unit_size=first.unit_size,
        is_per_area=first.is_light or holds == "irradiance",
        is_level="poa" not in columns and (first.is_level or "ghi" in columns),
        is_stamped_at_end="end" in read[0].time_words,
        is_named=first.is_named or holds is not None,
        notes=(
            *notes,
            f"The readings are the sum of {told}." if is_summed else f"The readings are from {names[0]}.",
        ),
    )


def matching_files(paths: Sequence[Path]) -> list[Path]:
    """The files that some names stand for. Windows leaves a pattern such as ``*.csv`` to the program."""
    found: list[Path] = []
    for path in paths:
        is_pattern = not path.exists() and {"*", "?"} & set(path.name)
        found += (is_pattern and sorted(path.parent.glob(path.name))) or [path]
    return found


def _read_all(
    paths: Sequence[str], columns: Mapping[str, str], sheet: str | None, stamps: Stamps, sought: Sought
) -> tuple[list[str], list[str], list[Column]]:
    """The chosen columns of every table in some files: the file of each, some notes, and the columns."""
    files: list[str] = []
    notes: list[str] = []
    read: list[Column] = []
    empty: list[NoRows] = []
    chosen: list[Channel] = []
    for file, source in (
        one for path in paths for one in read_table_texts(path, "log", limits.LOG_BYTES, sheet)
    ):
        try:
            table = Table(_lines(source.text, file), file, columns, sought)
        except NoRows as error:
            empty.append(error)
            continue
        chosen = table.chosen(chosen)
        read += table.read(chosen, stamps)
        files += [file] * len(chosen)
        notes = notes or list(source.notes[:1])
        if len(stamps) > limits.LOG_ROWS:
            raise SunpathError(f"a log may have at most {limits.LOG_ROWS:,} rows in all.", file)
    if not read:
        raise empty[0]
    return (
        files,
        notes + [f"Files with no readings in them are passed over: {len(empty)}."] * bool(empty),
        read,
    )


def _full_name(channel: Channel) -> str:
    has_both = channel.entity and channel.title.lower() not in _PLAIN_TITLES
    return f"{channel.title} of {channel.entity}" if has_both else channel.name


def _lines(text: str, file: str) -> list[str]:
    start = text[:100].lstrip()
    if start[:1] == "{" or (start[:1] == "[" and start[1:].lstrip()[:1] in '[{]"'):
        return json_as_lines(parse_json(text, file))
    return split_lines(text, file, limits.LOG_ROWS, "rows")


def _summed(parts: Sequence[tuple[Floats, Floats]], names: Sequence[str], sought: Sought) -> Floats:
    """The times and the sum of several meters, each of which may be in several parts that have one name."""
    if len(set(names)) == 1:
        # The meters have a file each, so the rows that have one time are added.
        seconds, values = np.hstack(parts)
        distinct, row = np.unique(seconds, return_inverse=True)
        return np.array([distinct, np.bincount(row, values)])
    meters = []
    for name in dict.fromkeys(names):
        rows = np.hstack([part for part, own in zip(parts, names, strict=True) if own == name])
        rows = rows[:, np.isfinite(rows).all(axis=0)]
        meters += [rows[:, np.argsort(rows[0], kind="stable")]] if rows.shape[1] > 1 else []
    if not meters:
        return np.hstack(parts)
    if not sought.is_sunlight:
        # The registers of one meter take turns, and one that is not counting may be blank.
        seconds = np.unique(np.concatenate([times for times, _ in meters]))
        held = [np.interp(seconds, *one) * (only_rises(one[1]) | np.isin(seconds, one[0])) for one in meters]
        return np.array([seconds, np.sum(held, axis=0)])
    # Inverters keep their own clocks. A gap in one of them would pass for shade, so it is a gap in the sum.
    seconds = max(meters, key=lambda one: one.size)[0]
    total = np.zeros(seconds.size)
    for times, values in meters:
        after = np.searchsorted(times, seconds).clip(1, times.size - 1)
        nearest_s = np.minimum(np.abs(times[after] - seconds), np.abs(times[after - 1] - seconds))
        total += np.where(
            nearest_s < 0.75 * np.median(np.diff(times)), np.interp(seconds, times, values), np.nan
        )
    return np.array([seconds, total])


def _in_unit_of(column: Column, first: Column) -> np.ndarray:
    """One export may be in watts, and the next in kilowatts."""
    own, wanted = column.channel.unit_size, first.channel.unit_size
    return column.numbers * (own / wanted if own and wanted else 1)
