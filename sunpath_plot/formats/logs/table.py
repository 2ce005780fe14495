"""A log laid out as a table: where its rows begin, and which columns have the times and the numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import Message, SunpathError
from .. import values
from ..columns import Header, Heading
from ..tables import Row, cells_of, delimiter_of
from ..weather.stamps import Stamp, Stamps, row_stamp, stamp_of, time_columns, try_stamp
from .channels import Channel, Sought, time_roles
from .choosing import Sample, chosen_channels

_FIRST_ROW_WITHIN_LINES = 200
_MOST_HEADER_ROWS = 8
_SAMPLED_ROWS = 3000
_MOST_ENTITIES = 500
# What a channel does over a day is judged from so many runs of rows.
_RUNS, _ROWS_A_RUN = 8, 1500
# Home Assistant's names for its times, and then those of other programs that a weather file would not have.
_OTHER_TIMES = "last changed|last updated|start( time)?|end( at| time)?|date and time|datum und uhrzeit|ts"
_ENTITY = "entity( id)?|statistic id|sensor( id| name)?|(friendly )?name|device( id| name)?|serial( number)?"
# The unit at the end of a reading such as "1,234.5 kWh" or "800 W/m2".
_UNIT = re.compile(r"(?i)[km]?wh?(?:/m[2²])?$")
_PREFIXES = {"k": 1e3, "m": 1e6}


@dataclass(frozen=True, eq=False)
class Column:
    """The numbers of a chosen channel in one file, and the places of their times in the ``Stamps``."""

    channel: Channel
    numbers: Floats
    stamps: Ints
    time_words: set[str]
    """The words of the header over its times, such as ``utc`` or ``end``."""


class NoRows(SunpathError):
    """A file has no row with a time in it."""


class Table:
    """One file's rows. ``columns`` is what the user said of it."""

    def __init__(self, lines: Sequence[str], file: str, columns: Mapping[str, str], sought: Sought) -> None:
        self._lines, self._file, self._sought = lines, file, sought
        self._first, self._header, self._titles, self._clock = _layout(
            lines, file, time_roles(columns), sought
        )
        free = self._header.without(self._clock.values())
        self._entity = _titled(free, self._titles, columns["entity"]) if "entity" in columns else None
        # An entity may be named by its column, which leaves the choice among its values still to be made.
        self._columns = {role: name for role, name in columns.items() if role != "entity" or not self._entity}
        self._entity = self._entity or self._telling_apart(free.headings) or free.first(_ENTITY)

    def _stamp(self, cells: Sequence[str]) -> Stamp | None:
        clock = self._clock
        if len(clock) == 1 and "time" in clock:
            return try_stamp(clock["time"].cell(cells))
        if len(clock) == 2 and "date" in clock and "time" in clock and ":" in clock["time"].cell(cells):
            return stamp_of(clock["date"].cell(cells), clock["time"].cell(cells))
        return row_stamp(clock, cells)

    @cached_property
    def _sampled_rows(self) -> list[list[str]]:
        """The cells of some runs of rows, from all through the file."""
        count, lines = len(self._lines) - self._first, self._lines
        starts = range(self._first, len(lines), max(count // _RUNS, _ROWS_A_RUN))
        return [
            cells_of(line, self._header.delimiter) for at in starts for line in lines[at : at + _ROWS_A_RUN]
        ]

    def _telling_apart(self, free: Sequence[Heading]) -> Heading | None:
        """Where each time comes several times over, the column that says whose each row is."""
        rows = self._sampled_rows if len(free) > 1 else []
        # Devices keep their own clocks, so the same minute is the same time.
        times = (
            [stamp and (stamp[0], int(stamp[1].minutes)) for stamp in self._sampled_stamps] if rows else []
        )
        if len(set(times)) > 0.75 * len(times) or not rows:
            return None
        # A column that is named as the devices' comes first, since others may happen to tell them apart too.
        for heading in sorted(free, key=lambda one: not re.fullmatch(_ENTITY, one.name)):
            names = [heading.cell(cells) for cells in rows]
            is_few = 1 < len(set(names)) <= min(_MOST_ENTITIES, 3 * len(times) / len(set(times)))
            if is_few and len(set(zip(times, names, strict=True))) > 0.95 * len(rows):
                return heading
        return None

    @cached_property
    def _sampled_stamps(self) -> list[Stamp | None]:
        return list(map(self._stamp, self._sampled_rows))

    @cached_property
    def _sampled_minutes(self) -> Floats:
        return np.array([stamp[1].minutes if stamp else np.nan for stamp in self._sampled_stamps])

    @cached_property
    def _sampled_entities(self) -> dict[str | None, list[int]]:
        found: dict[str | None, list[int]] = {None: []}
        for at in np.flatnonzero(~np.isnan(self._sampled_minutes)).tolist():
            for name in (None, self._entity.cell(self._sampled_rows[at])) if self._entity else (None,):
                found.setdefault(name, []).append(at)
        return found

    def _sample(self, channel: Channel) -> Sample:
        rows = self._sampled_entities.get(channel.entity, [])
        texts = [channel.column.cell(self._sampled_rows[at]) for at in rows]
        return Sample(self._sampled_minutes[rows], _numbers(texts))

    def chosen(self, earlier: Sequence[Channel] = ()) -> list[Channel]:
        """The channels to read: those that were chosen in an ``earlier`` file, if this one has them."""
        channels = _channels(
            self._lines, self._first, self._header, self._titles, self._clock, self._entity, self._file
        )
        if same := [one for one in channels if one in earlier]:
            return same
        return chosen_channels(channels, self._columns, self._file, self._sought, cache(self._sample))

    def read(self, channels: Sequence[Channel], stamps: Stamps) -> list[Column]:
        """Read some channels, and add the times of their rows to the stamps."""
        entity, delimiter = self._entity, self._header.delimiter
        needed = [*(one.column for one in channels), *self._clock.values(), *([entity] if entity else [])]
        rows_of: dict[str | None, list[int]] = {one.entity: [] for one in channels}
        texts: list[list[str]] = [[] for _ in channels]
        readers = {
            name: [
                (one.column.cell, into.append)
                for one, into in zip(channels, texts, strict=True)
                if one.entity == name
            ]
            for name in rows_of
        }
        is_by_entity, unread = entity is not None and None not in rows_of, []
        for number, cells in _rows(self._lines, self._first, delimiter, max(one.index for one in needed)):
            name = entity.cell(cells) if entity and is_by_entity else None
            if name not in rows_of:
                continue
            if stamps.add(self._stamp(cells)):
                rows_of[name].append(len(stamps.clocks) - 1)
                for cell, keep in readers[name]:
                    keep(cell(cells))
            else:
                unread.append(number)
        # A sum at the foot, or a header that comes again, is passed over.
        if len(unread) > 10 + 0.05 * sum(map(len, rows_of.values())):
            place = next(iter(self._clock.values())).place
            raise SunpathError(f"the date or time in {place} cannot be read.", self._file, unread[0])
        self._refuse_decimal_commas()
        words = {word for one in self._clock.values() for word in one.words}
        return [
            Column(one, _numbers(own, one.unit_size), np.array(rows_of[one.entity], dtype=np.int64), words)
            for one, own in zip(channels, texts, strict=True)
        ]

    def _refuse_decimal_commas(self) -> None:
        if self._header.delimiter == "," and self._header.line >= 0:
            sample = self._lines[self._first :: max((len(self._lines) - self._first) // 200, 1)]
            width = self._header.headings[-1].index + 1
            if sum(len(cells_of(line, ",")) > width for line in sample) > len(sample) / 10:
                raise SunpathError(
                    "its rows have more cells than its header. Write decimals with a point.", self._file
                )


def _rows(lines: Sequence[str], first: int, delimiter: str | None, last_column: int) -> Iterator[Row]:
    """Each line's number and its cells. A wide row is cut only as far as it is needed."""
    for index in range(first, len(lines)):
        line = lines[index]
        if line.strip(",;\t "):
            cells = cells_of(line, delimiter) if '"' in line else line.split(delimiter, last_column + 1)
            yield index + 1, cells


def _layout(
    lines: Sequence[str], file: str, named: Mapping[str, str], sought: Sought
) -> tuple[int, Header, dict[int, tuple[str, ...]], dict[str, Heading]]:
    """Find the first row that has a time.

    Returns:
        Its index, the header above it, every title over each column, and the columns of its time by role.
    """
    lacking = None
    for index, line in enumerate(lines[:_FIRST_ROW_WITHIN_LINES]):
        delimiter = delimiter_of(line[:20_000])
        cells = [cell.strip() for cell in cells_of(line[:20_000], delimiter)]
        if not re.search("[0-9]", line) or _is_a_remark(lines, index, cells):
            continue
        header, titles = _header_above(lines, index, delimiter, len(cells))
        chosen = {role: _titled(header, titles, typed) for role, typed in named.items()}
        if None in chosen.values():
            lacking = next(named[role] for role, one in chosen.items() if one is None), header
            continue
        clock = _clock(header, {role: one for role, one in chosen.items() if one}, cells)
        if clock and row_stamp(clock, cells):
            return index, header, titles, clock
    if lacking:
        raise SunpathError(f"it has no column called {values.shown(lacking[0])}.", file)
    raise (SunpathError if sum(map(bool, lines)) > _MOST_HEADER_ROWS else NoRows)(
        Message(
            "no dates and times were found in it. A log is a table with a time and a reading in each row. If "
            "this is one, name its columns",
            sought.example({"time": "Stamp", "power": "Watts"}),
            ".",
        ),
        file,
    )


def _is_a_remark(lines: Sequence[str], index: int, cells: Sequence[str]) -> bool:
    """Whether a line is one such as ``Exported on, 2025-01-31 14:00``, above the table."""

    def digits_first(row: Sequence[str]) -> bool:
        return any(cell.strip(' "')[:1].isdigit() for cell in row[:1])

    below = next((line for line in lines[index + 1 : index + 5] if line.strip(",;\t ")), None)
    if below is None:
        return False
    next_cells = cells_of(below[:20_000], delimiter_of(below[:20_000]))
    # The rows of a table begin alike: all with a digit, or all with the name of a sensor.
    has_name_like_next = not digits_first(next_cells) and len(cells) >= 3 and re.search("[0-9]", below)
    return not (digits_first(next_cells) if digits_first(cells) else has_name_like_next)


def _header_above(
    lines: Sequence[str], first: int, delimiter: str | None, width: int
) -> tuple[Header, dict[int, tuple[str, ...]]]:
    """A heading for every column, from the rows just above the first that are as wide as the table."""
    rows: list[list[str]] = []
    for index in range(first - 1, max(first - 1 - _MOST_HEADER_ROWS, -1), -1):
        cells = [cell.strip(' "#')[:200] for cell in cells_of(lines[index][:20_000], delimiter)]
        if rows and len(cells) < max(len(rows[-1]) - 1, 2):
            break
        # A row that has a time is no heading, though it may lack its reading.
        if cells and not any(":" in cell and try_stamp(cell) for cell in cells):
            rows.append(cells)
    width = max(map(len, rows), default=width)
    titles = {
        column: tuple(row[column] for row in reversed(rows) if column < len(row) and row[column])
        for column in range(width)
    }
    # A column goes by the nearest title that is no unit or format, such as [Wh] or dd.MM.yyyy.
    names = {
        column: next((one for one in reversed(found) if not re.match(r"(?i)[\[(]|dd?\W|mm\W|yy", one)), "")
        for column, found in titles.items()
    }
    headings = tuple(Heading.of(column, name) for column, name in names.items())
    return Header(first - 1 if rows else -1, delimiter, headings), titles


def _titled(header: Header, titles: Mapping[int, tuple[str, ...]], typed: str) -> Heading | None:
    by_title = (one for one in header.headings if Channel(one, titles[one.index]).is_called(typed))
    by_letter = (one for one in header.headings if Channel(one, ()).letter == typed)
    return next(by_title, None) or next(by_letter, None)


def _clock(header: Header, chosen: dict[str, Heading], cells: Sequence[str]) -> dict[str, Heading]:
    if not chosen and (other := header.first(_OTHER_TIMES)) and try_stamp(other.cell(cells)):
        chosen = {"time": other}
    # A large reading would pass for a count of seconds or days, so times that are written out come first.
    written_out = [cell if values.try_number(cell) is None else "" for cell in cells]
    found = time_columns(header, chosen, written_out) or time_columns(header, chosen, cells)
    if list(found) == ["time"] and ":" not in found["time"].cell(cells):
        # The date has a column of its own, whose name was not recognised, and the time may follow it.
        beside = (one for one in header.headings if re.match("[0-9]{1,2}:[0-9]{2}", one.cell(cells)))
        if time := next(beside, None):
            return {"date": found["time"], "time": time}
    return found


def _channels(
    lines: Sequence[str],
    first: int,
    header: Header,
    titles: Mapping[int, tuple[str, ...]],
    clock: Mapping[str, Heading],
    entity: Heading | None,
    file: str,
) -> list[Channel]:
    """Each column that has numbers, once for each entity if the rows are of several."""
    stride = max((len(lines) - first) // _SAMPLED_ROWS, 1) | 1
    sample = [cells_of(line, header.delimiter) for line in lines[first::stride]]
    free = header.without([*clock.values(), *([entity] if entity else [])]).headings
    found = [
        Channel(one, titles[one.index])
        for one in free
        if any(values.try_number(_UNIT.sub("", text)) is not None for text in set(map(one.cell, sample)))
    ]
    if not found:
        raise SunpathError("it has times, but no readings beside them.", file)
    if entity is None:
        return found
    rows = _rows(lines, first, header.delimiter, entity.index)
    names = dict.fromkeys(entity.cell(cells) for _, cells in rows)
    names.pop(entity.text, None)
    if len(names) > _MOST_ENTITIES:
        raise SunpathError(f"it may have the rows of at most {_MOST_ENTITIES} sensors. Export fewer.", file)
    if len(names) == 1 and len(found) == 1 and not replace(found[0], entity=next(iter(names))).rank:
        # A lone sensor was exported on purpose, whatever it is called.
        return found
    return [replace(channel, entity=name) for name in names for channel in found]


def _numbers(texts: list[str], unit_size: float | None = None) -> Floats:
    """A column's numbers, with NaN for any word such as ``unavailable``.

    Some portals write ``373 W`` in one cell and ``1.2 kW`` in the next. Those are put into one unit.
    """
    by_size: dict[float | None, dict[str, str]] = defaultdict(dict)
    for text in set(texts):
        unit = _UNIT.search(text)
        by_size[unit and _PREFIXES.get(unit[0][0].lower(), 1.0)][text] = _UNIT.sub("", text)
    wanted = unit_size or min(filter(None, by_size), default=1.0)
    numbers: dict[str, np.float64] = {}
    # Each unit's cells are judged apart, since "1.552 kW" beside "373 W" has no mark for thousands.
    for size, bare in by_size.items():
        found = values.column_numbers(bare.values())
        numbers |= {text: np.float64(found[bare[text]]) * ((size or wanted) / wanted) for text in bare}
    return np.array([numbers[text] for text in texts], dtype=float)
