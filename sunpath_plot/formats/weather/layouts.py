"""Each weather format's header, columns and time convention.

pvlib's readers are not used: they give no line for a fault, fail on Latin-1 headers and on files saved from
a spreadsheet, and label their rows in different ways. The tests check these readers against them.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...errors import SunpathError
from .. import values
from ..tables import Row, cells_of, delimiter_of, parse_json, rows_after

_HEADER_WITHIN_LINES = 60
_CUT_SHORT = "the file is cut short in the middle of this row. Download it again."
# PVGIS's satellite scans Europe about nine minutes past the hour. Older files do not say so.
_USUAL_PVGIS_OFFSET_H = 0.15


@dataclass
class Table:
    """A file's rows as text. Each stamp is a line number, month, day and minute of the day.

    The light belongs ``offset_min`` after the stamp, plus ``offset_steps`` of the time between rows.
    """

    format: str
    latitude_deg: float
    longitude_deg: float
    elevation_m: float | None
    stamp_zone_h: float
    site_zone_h: float | None
    offset_min: float = 0.0
    offset_steps: float = 0.0
    includes_terrain: bool = False
    stamps: list[tuple[int, int, int, float]] = field(default_factory=list)
    light: list[list[str]] = field(default_factory=list)
    """Global, beam normal and diffuse for each stamp. Empty text is a missing value."""

    def add(
        self, line: int, stamp: Sequence[float], cells: Sequence[str], columns: Iterable[int | None]
    ) -> None:
        month, day, minute = stamp
        self.stamps.append((line, int(month), int(day), minute))
        self.light.append(
            ["" if column is None or column >= len(cells) else cells[column] for column in columns]
        )


class _Fault(Exception):
    def __init__(self, message: str, line: int | None) -> None:
        self.message, self.line = message, line


def read_table(text: str, lines: list[str], file: str) -> Table:
    """Recognise the format, and take out its rows."""
    if text.lstrip()[:1] == "{":
        return _pvgis_json(text, file)
    layouts = (
        (r'"?LOCATION"? *[,;\t]', _epw),
        (r'"?Date \(MM/DD/YYYY\)', _tmy3),
        (r'(.*[,;\t])?"?time ?\(UTC\)', _pvgis_csv),
        (r"(?=.*\bMonth\b)(?=.*\bDay\b)(?=.*\bHour\b)(?=.*\bYear\b).*[,;\t]", _sam),
        (r"[0-9]{5} .*[NS] +[0-9]+ +[0-9]+ [EW] *[0-9]+ +[0-9]+ +-?[0-9]+$", _tmy2),
    )
    for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        for pattern, read in layouts:
            if re.match(pattern, line[:1000].strip(), re.IGNORECASE):
                try:
                    return read(lines, index)
                except _Fault as fault:
                    raise SunpathError(fault.message, file, fault.line) from None
    raise SunpathError(
        "this is not a weather file in a known format: TMY2, TMY3, EPW, PVGIS CSV or JSON, or NSRDB "
        "or SAM CSV.",
        file,
    )


def _whole_numbers(texts: Sequence[str], count: int, line: int) -> list[int]:
    try:
        numbers = [int(text) if text.isdigit() else int(values.number(text, "")) for text in texts]
        if len(numbers) == count and max(map(abs, numbers)) < 10_000:
            return numbers
    except ValueError:
        pass
    raise _Fault("this row's date or time cannot be read. Is the file damaged or cut short?", line)


def _place(texts: Sequence[str], line: int) -> tuple[float, float, float | None, float]:
    """From the texts of latitude, longitude, elevation and time zone."""
    try:
        latitude, longitude, elevation, zone = texts
        height = values.try_number(values.plain(elevation))
        return (
            values.latitude(latitude),
            values.longitude(longitude),
            height if height is not None and -500 <= height <= 9000 else None,
            values.within(values.number(zone, "the time zone"), -12, 14, "the time zone"),
        )
    except SunpathError as error:
        raise _Fault(f"in the header, {error.message}", line) from None
    except ValueError:
        raise _Fault("the header lacks the place or the time zone.", line) from None


def _rows_before(lines: list[str], header: int, delimiter: str | None) -> list[list[str]]:
    return [cells for _, cells in rows_after(lines[:header], -1, delimiter)]


def _columns(header: Sequence[str], names: Iterable[Sequence[str]]) -> list[int | None]:
    bare = [re.sub(r" *\(w.*", "", cell.strip().lower()) for cell in header]
    return [next((bare.index(name) for name in choices if name in bare), None) for choices in names]


def _data_rows(
    lines: list[str], header: int, date_column: int, columns: Iterable[int | None]
) -> Iterator[Row]:
    """The rows that have a date. Others, such as units or a legend, are passed over."""
    needed = max((column for column in columns if column is not None), default=0)
    narrowest, last = None, None
    for row in rows_after(lines, header, delimiter_of(lines[header])):
        if re.match(r"\s*[0-9]+(\W[0-9]|\s*$)", "".join(row[1][date_column : date_column + 1])):
            if last:
                narrowest = min(narrowest or len(last[1]), len(last[1]))
                yield last
            last = row
    if last and narrowest and len(last[1]) < min(needed + 2, narrowest):
        raise _Fault(_CUT_SHORT, last[0])
    if last:
        yield last


def _tmy2(lines: list[str], header: int) -> Table:
    head = re.search(
        r"(-?[0-9]+) ([NS]) +([0-9]+) +([0-9]+) ([EW]) *([0-9]+) +([0-9]+) +(-?[0-9]+)$",
        lines[header].strip(),
    )
    texts = (
        [f"{head[3]}:{head[4]} {head[2]}", f"{head[6]}:{head[7]} {head[5]}", head[8], head[1]] if head else []
    )
    latitude, longitude, elevation, zone = _place(texts, header + 1)
    table = Table("TMY2", latitude, longitude, elevation, zone, zone, offset_min=-30)
    for number, line in enumerate(lines[header + 1 :], header + 2):
        if row := line.strip():
            if len(row) < 34:
                raise _Fault(_CUT_SHORT, number)
            month, day, hour = _whole_numbers([row[2:4], row[4:6], row[6:8]], 3, number)
            table.add(number, (month, day, hour * 60), [row[16:20], row[22:26], row[28:32]], range(3))
    return table


def _tmy3(lines: list[str], header: int) -> Table:
    delimiter = delimiter_of(lines[header])
    above = [cells[-4:] for cells in _rows_before(lines, header, delimiter) if len(cells) >= 7]
    station = next((cells for cells in above if values.try_number(values.plain(cells[1])) is not None), [])
    latitude, longitude, elevation, zone = _place(station[1:] + station[:1], max(header, 1))
    table = Table("TMY3", latitude, longitude, elevation, zone, zone, offset_steps=-0.5)
    columns = _columns(cells_of(lines[header], delimiter), (["ghi"], ["dni"], ["dhi"]))
    for number, cells in _data_rows(lines, header, 0, columns):
        parts = _whole_numbers(re.split("[-/.]", cells[0].strip()), 3, number)
        clock = "".join(cells[1:2]).strip().lower()
        hour, minute = _whole_numbers(re.findall("[0-9]+", clock)[:2], 2, number)
        hour = (hour % 12 + 12 * clock.endswith("pm") or 24) if clock.endswith("m") else hour
        table.add(number, (*(parts[1:] if parts[0] > 31 else parts[:2]), hour * 60 + minute), cells, columns)
    if sum(month > 12 for _, month, _, _ in table.stamps) > len(table.stamps) / 4:
        table.stamps = [(line, month, day, minute) for line, day, month, minute in table.stamps]
    return table


def _epw(lines: list[str], header: int) -> Table:
    delimiter = delimiter_of(lines[header])
    location = cells_of(lines[header], delimiter)
    latitude, longitude, elevation, zone = _place(
        [location[i] for i in (-4, -3, -1, -2)] if len(location) > 4 else [], header + 1
    )
    table = Table("EPW", latitude, longitude, elevation, zone, zone, offset_steps=0.5)
    if "ECMWF/ERA" in lines[header] and "unknown" in lines[header]:
        offset = _pvgis_offset_h(lines[header : header + _HEADER_WITHIN_LINES], _USUAL_PVGIS_OFFSET_H - 1)
        table = Table(
            "PVGIS EPW", latitude, longitude, elevation, 0, None, 60 * (offset + 1), includes_terrain=True
        )
    periods = re.search(
        r"DATA PERIODS\W+[0-9]+\W+([1-9][0-9]?)",
        "\n".join(lines[: header + _HEADER_WITHIN_LINES]),
        re.IGNORECASE,
    )
    columns, per_hour, previous, place_in_hour = (13, 14, 15), int(periods[1]) if periods else 1, None, 0
    for number, cells in _data_rows(lines, header, 0, columns):
        # Files disagree on what the minute field means, so rows within an hour are counted instead.
        stamp = _whole_numbers(cells[1:4], 3, number)
        place_in_hour, previous = place_in_hour + 1 if stamp == previous and per_hour > 1 else 0, stamp
        table.add(number, (*stamp[:2], (stamp[2] - 1 + place_in_hour / per_hour) * 60), cells, columns)
    return table


def _sam(lines: list[str], header: int) -> Table:
    delimiter = delimiter_of(lines[header])
    above = pairwise(_rows_before(lines, header, delimiter))
    keys, entries = next(
        (pair for pair in above if _columns(pair[0], [["latitude", "lat"]]) != [None]), ([], [])
    )
    about = {key.strip().lower(): entry for key, entry in zip(keys, entries, strict=False)}
    wanted = (("latitude", "lat"), ("longitude", "lon"), ("elevation", "elev"), ("time zone", "tz"))
    texts = [about.get(long, about.get(short, "")) for long, short in wanted]
    latitude, longitude, elevation, zone = _place(texts, max(header, 1))
    site_zone = _place([*texts[:3], about.get("local time zone") or texts[3]], header)[3]
    titles = cells_of(lines[header], delimiter)
    *clock_columns, minute_column = _columns(titles, (["month"], ["day"], ["hour"], ["minute"]))
    columns = _columns(titles, (["ghi", "gh", "global"], ["dni", "dn", "beam"], ["dhi", "df", "diffuse"]))
    kind = "NSRDB CSV" if about.get("source", "").strip().upper() == "NSRDB" else "SAM CSV"
    table = Table(
        kind,
        latitude,
        longitude,
        elevation,
        zone,
        site_zone,
        offset_steps=0.5 if minute_column is None else 0,
    )
    hours = []
    for number, cells in _data_rows(lines, header, clock_columns[0] or 0, columns):
        texts = [
            cells[column]
            for column in (*clock_columns, minute_column)
            if column is not None and column < len(cells)
        ]
        month, day, hour, minute = _whole_numbers(texts + ["0"] * (minute_column is None), 4, number)
        table.add(number, (month, day, hour * 60 + minute), cells, columns)
        hours.append(hour)
    if minute_column is None and hours:
        per_hour = next((count for count, hour in enumerate(hours) if hour != hours[0]), 1)
        first_hour = 60 * (max(hours) == 24)
        table.stamps = [
            (line, month, day, minute - first_hour + row % per_hour * 60 / per_hour)
            for row, (line, month, day, minute) in enumerate(table.stamps)
        ]
    return table


def _pvgis_entry(lines: Iterable[str], key: str) -> str:
    for line in lines:
        if found := re.search(rf"{key}[^:]*:[\s,;\"]*([-+−]?[0-9]+(?:[.,][0-9]+)?)", line[:300]):
            return found[1]
    return ""


def _pvgis_offset_h(lines: Iterable[str], otherwise: float) -> float:
    stated = values.try_number(values.plain(_pvgis_entry(lines, "Irradiance Time Offset")))
    return otherwise if stated is None or abs(stated) > 24 else stated


def _pvgis_stamp(text: str, line: int) -> tuple[int, int, int]:
    digits = re.sub("[^0-9]", "", text)
    month, day, hour, minute = _whole_numbers(re.findall("..", digits[4:12]), 4, line)
    return month, day, hour * 60 + minute


def _pvgis_table(kind: str, place: Sequence[str], includes_terrain: bool) -> Table:
    latitude, longitude, elevation, _ = _place([*place, "0"], 1)
    return Table(kind, latitude, longitude, elevation, 0, None, includes_terrain=includes_terrain)


def _usual_offset_h(table: Table) -> float:
    """Older files have the offset in their stamps, or not at all."""
    return 0.0 if any(minute % 60 for *_, minute in table.stamps[:1]) else _USUAL_PVGIS_OFFSET_H


def _pvgis_csv(lines: list[str], header: int) -> Table:
    delimiter, head = delimiter_of(lines[header]), lines[:header]
    table = _pvgis_table(
        "PVGIS CSV", [_pvgis_entry(head, key) for key in ("Latitude", "Longitude", "Elevation")], True
    )
    names = (["time(utc)", "time (utc)"], ["g(h)"], ["gb(n)"], ["gd(h)"])
    stamp_column, *columns = _columns(cells_of(lines[header], delimiter), names)
    for number, cells in _data_rows(lines, header, stamp_column or 0, columns):
        table.add(number, _pvgis_stamp(cells[stamp_column or 0], number), cells, columns)
    table.offset_min = 60 * _pvgis_offset_h(head, _usual_offset_h(table))
    return table


def _pvgis_json(text: str, file: str) -> Table:
    document = parse_json(text, file)
    try:
        place, rows = document["inputs"]["location"], document["outputs"]["tmy_hourly"]
        includes_terrain = bool(document["inputs"].get("meteo_data", {}).get("use_horizon", True))
        table = _pvgis_table(
            "PVGIS JSON",
            [str(place.get(key, "")) for key in ("latitude", "longitude", "elevation")],
            includes_terrain,
        )
        for row in rows:
            light = ["" if row.get(key) is None else str(row[key]) for key in ("G(h)", "Gb(n)", "Gd(h)")]
            table.add(0, _pvgis_stamp(row["time(UTC)"], 0), light, range(3))
        stated = f"Irradiance Time Offset: {place.get('irradiance_time_offset', '')}"
    except _Fault as fault:
        raise SunpathError(fault.message, file) from None
    except (KeyError, TypeError, AttributeError):
        raise SunpathError(
            "this JSON is not a PVGIS typical year, which has outputs.tmy_hourly.", file
        ) from None
    table.offset_min = 60 * _pvgis_offset_h([stated], _usual_offset_h(table))
    return table
