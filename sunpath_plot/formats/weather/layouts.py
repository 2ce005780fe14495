"""Each weather format's header, columns and time convention.

pvlib's readers are not used: they give no line for a fault, fail on Latin-1 headers and on files saved from
a spreadsheet, and label their rows in different ways. The tests check these readers against them.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ...base.errors import SunpathError
from .. import values
from ..columns import Header
from ..tables import Row, cells_of, delimiter_of, rows_after
from .stamps import Stamps, stamp_of
from .table import Fault, Table

_HEADER_WITHIN_LINES = 60
_CUT_SHORT = "the file is cut short in the middle of this row. Download it again."
_UNREAD = "this row's date or time cannot be read. Is the file damaged or cut short?"
# PVGIS's satellite scans Europe about nine minutes past the hour. Older files do not say so.
_USUAL_PVGIS_OFFSET_H = 0.15
_SMALL_NUMBERS = {text: number for number in range(2101) for text in (str(number), f"{number:02d}")}
# The whole names, in lower case, that SAM's files give to their entries, such as "elev" or "time zone".
_SAM_ELEVATION, _SAM_ZONE = "el|elev|elevation|site elevation|altitude", "tz|time ?zone"
_SAM_LONGITUDE = "lon|long|lng|longitude"
# The names of GHI, DNI and DHI in turn, such as "ghi", "beam" and "diffuse horizontal irradiance".
_SAM_LIGHT = (
    "gh|ghi|global( horizontal)?( irradiance)?",
    "dn|dni|beam|direct normal( irradiance)?",
    "df|dhi|diffuse( horizontal)?( irradiance)?",
)
# A cell that is a whole number, or begins with two numbers and a mark between: "1999", "01/31/1999" or
# "20070101:0010". A month's name may be either of the two, as in "31-Jan-99".
_STARTS_A_DATE = re.compile(r"\s*([0-9]+(\W[0-9]|\s*$|\W+\w+\W+[0-9]+\s*$)|\w+\W+[0-9]+\W+[0-9]+\s*$)")


def read_layout(lines: list[str]) -> Table | None:
    """The rows of a file in one of the fixed formats, if it is in one."""
    # Each format is known by the start of one line.
    layouts = (
        # LOCATION,Denver,CO,USA,...
        (r'"?LOCATION"? *[,;\t]', _epw),
        # Date (MM/DD/YYYY),Time (HH:MM),...
        (r'"?Date \(MM/DD/YYYY\)', _tmy3),
        # time(UTC),T2m,RH,G(h),... with those two names in either order.
        (r'(.*[,;\t])?"?time ?\(UTC\).*G\(h\)|.*G\(h\).*time ?\(UTC\)', _pvgis_csv),
        # Year,Month,Day,Hour,... with those four names in any order.
        (r"(?=.*\bMonth\b)(?=.*\bDay\b)(?=.*\bHour\b)(?=.*\bYear\b).*[,;\t]", _sam),
        # 23183 PHOENIX AZ -7 N 33 26 W 112 1 339
        (r"[0-9]{5} .*[NS] +[0-9]+ +[0-9]+ [EW] *[0-9]+ +[0-9]+ +-?[0-9]+$", _tmy2),
    )
    for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        for pattern, read in layouts:
            if re.match(pattern, line[:1000].strip(), re.IGNORECASE) and (table := read(lines, index)):
                return table
    return None


def _whole_numbers(texts: Sequence[str], count: int, line: int) -> list[int]:
    """The ``count`` numbers of a row's date or time. The usual ones are looked up, which is quicker."""
    usual: list[Any] = [*map(_SMALL_NUMBERS.get, texts)]
    if len(usual) == count and None not in usual:
        return usual
    try:
        numbers = [int(text) if text.isdigit() else int(values.number(text, "")) for text in texts]
        if len(numbers) == count and max(map(abs, numbers)) < 10_000:
            return numbers
    except ValueError:
        pass
    raise Fault(_UNREAD, line)


def _place(texts: Sequence[str], line: int) -> tuple[float, float, float | None, float]:
    """From the texts of latitude, longitude, elevation and time zone."""
    try:
        latitude, longitude, elevation, zone = texts
        height = values.try_number(elevation)
        return (
            values.latitude(latitude),
            values.longitude(longitude),
            height if height is not None and -500 <= height <= 9000 else None,
            values.within(values.number(zone, "the time zone"), -12, 14, "the time zone"),
        )
    except SunpathError as error:
        raise Fault(f"in the header, {error.message}", line) from None
    except ValueError:
        raise Fault("the header lacks the place or the time zone.", line) from None


def _columns(lines: list[str], header: int, *patterns: str) -> list[int | None]:
    """The index of the first column that fits each pattern, or ``None`` where there is none."""
    named = Header.of(lines, header)
    return [found.index if (found := named.first(pattern)) else None for pattern in patterns]


def _data_rows(
    lines: list[str], header: int, date_column: int, columns: Iterable[int | None]
) -> Iterator[Row]:
    """The rows that have a date. Others, such as units or a legend, are passed over."""
    needed = max((column for column in columns if column is not None), default=0)
    narrowest, last = None, None
    for row in rows_after(lines, header, delimiter_of(lines[header])):
        if date_column < len(row[1]) and _STARTS_A_DATE.match(row[1][date_column]):
            if last:
                narrowest = min(narrowest or len(last[1]), len(last[1]))
                yield last
            last = row
    if last and narrowest and len(last[1]) < min(needed + 2, narrowest):
        raise Fault(_CUT_SHORT, last[0])
    if last:
        yield last


def _tmy2(lines: list[str], header: int) -> Table:
    """A TMY2 file's rows. Here and in each reader below, ``header`` is the index of the matched line."""
    # The line ends as in "-7 N 33 26 W 112 1 339". The groups are the time zone (1), the latitude's side,
    # degrees and minutes (2 to 4), the longitude's (5 to 7), and the elevation (8).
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
                raise Fault(_CUT_SHORT, number)
            month, day, hour = _whole_numbers([row[2:4], row[4:6], row[6:8]], 3, number)
            # GHI, DNI and DHI stand at fixed places in the row.
            table.add(number, (month, day, hour * 60), [row[16:20], row[22:26], row[28:32]], range(3))
    return table


def _tmy3(lines: list[str], header: int) -> Table | None:
    """A TMY3 file's rows, or ``None`` if it only looks like one."""
    if header == 0 and not Header.of(lines, header).first("etr"):
        return None  # NREL's measuring stations head their dates the same way, under no line of place.
    delimiter = delimiter_of(lines[header])
    # The zone, place and elevation follow a name that may have commas, and other cells may follow them.
    candidates = (
        cells[start : start + 4]
        for _, cells in rows_after(lines[:header], -1, delimiter)
        for start in range(3, len(cells) - 3)
    )
    station = next((four for four in candidates if None not in map(values.try_number, four[:3])), [])
    latitude, longitude, elevation, zone = _place(station[1:] + station[:1], max(header, 1))
    table = Table("TMY3", latitude, longitude, elevation, zone, zone, offset_steps=-0.5)
    columns = _columns(lines, header, "ghi", "dni", "dhi")
    stamps, rows = Stamps(), []
    last = max(column or 1 for column in columns)
    for number, cells in _data_rows(lines, header, 0, columns):
        if not (len(cells) > 1 and stamps.add(stamp_of(cells[0], cells[1]))):
            raise Fault(_UNREAD, number)
        rows.append((number, tuple(cells[: last + 1])))
    for (number, kept), (_, month, day), minute in zip(rows, stamps.days(), stamps.minutes(), strict=True):
        # A row is stamped at the end of its hour, so 12 am is the end of the day.
        is_end_of_day = not minute and "m" in kept[1].lower()
        table.add(number, (month, day, 24 * 60 if is_end_of_day else minute), kept, columns)
    return table


def _has_epw_rows(lines: list[str], header: int, location: Sequence[str]) -> bool:
    below = "\n".join(lines[header : header + _HEADER_WITHIN_LINES]).upper()
    return "DATA PERIODS" in below or (len(location) > 4 and "IRRADIANCE" not in below)


def _epw(lines: list[str], header: int) -> Table | None:
    """An EnergyPlus weather file's rows, or ``None`` if it only looks like one."""
    delimiter = delimiter_of(lines[header])
    location = cells_of(lines[header], delimiter)
    if Header.of(lines, header).first("lat|latitude") or not _has_epw_rows(lines, header, location):
        return None  # SAM's row of names may begin with Location too, as may a line of PVWatts's.
    texts = [location[i] for i in (-4, -3, -1, -2)] if len(location) > 4 else []
    latitude, longitude, elevation, zone = _place(texts, header + 1)
    table = Table("EPW", latitude, longitude, elevation, zone, zone, offset_steps=0.5)
    if "ECMWF/ERA" in lines[header] and "unknown" in lines[header]:
        table = Table("PVGIS EPW", latitude, longitude, elevation, 0, None, includes_terrain=True)
        _set_pvgis_offset(table, lines[header : header + _HEADER_WITHIN_LINES], hours_late=1)
    # The second number of "DATA PERIODS,1,4,..." is how many rows there are in an hour.
    head = "\n".join(lines[: header + _HEADER_WITHIN_LINES])
    periods = re.search(r"DATA PERIODS\W+[0-9]+\W+([1-9][0-9]?)", head, re.IGNORECASE)
    columns = (13, 14, 15)  # GHI, DNI and DHI.
    per_hour = int(periods[1]) if periods else 1
    previous = None
    place_in_hour = 0
    for number, cells in _data_rows(lines, header, 0, columns):
        # Files disagree on what the minute field means, so rows within an hour are counted instead.
        stamp = _whole_numbers(cells[1:4], 3, number)
        place_in_hour = place_in_hour + 1 if stamp == previous and per_hour > 1 else 0
        previous = stamp
        table.add(number, (*stamp[:2], (stamp[2] - 1 + place_in_hour / per_hour) * 60), cells, columns)
    return table


def _sam(lines: list[str], header: int) -> Table | None:
    """The rows of a SAM or NSRDB file, or ``None`` if no pair of lines above its header gives a place."""
    delimiter = delimiter_of(lines[header])
    filled = [number - 1 for number, _ in rows_after(lines[:header], -1, delimiter)]
    pairs = (
        (Header.of(lines, keys), cells_of(lines[entries], delimiter)) for keys, entries in pairwise(filled)
    )
    placed = (pair for pair in pairs if pair[0].first("lat|latitude") and pair[0].first(_SAM_LONGITUDE))
    if (about := next(placed, None)) is None:
        return None

    def entry(pattern: str) -> str:
        return found.cell(about[1]) if (found := about[0].first(pattern)) else ""

    *texts, zone_text = map(entry, ("lat|latitude", _SAM_LONGITUDE, _SAM_ELEVATION, _SAM_ZONE))
    latitude, longitude, elevation, zone = _place([*texts, zone_text or "0"], max(header, 1))
    site_zone = _place([*texts, entry("local time zone") or zone_text or "0"], header)[3]
    *clock_columns, minute_column, year_column = _columns(
        lines, header, "month", "day", "hour", "minute|min", "year"
    )
    columns = _columns(lines, header, *_SAM_LIGHT)
    kind = "NSRDB CSV" if entry("source").upper() == "NSRDB" else "SAM CSV"
    offset_steps = 0.5 if minute_column is None else 0.0
    table = Table(kind, latitude, longitude, elevation, None, None, offset_steps=offset_steps)
    if zone_text:
        table.stamp_zone_h, table.utc_offset_h = zone, site_zone
    stamp_columns = [column for column in (*clock_columns, minute_column) if column is not None]
    hours = []
    for number, cells in _data_rows(lines, header, clock_columns[0] or 0, columns):
        texts = [cells[column] for column in stamp_columns if column < len(cells)]
        if minute_column is None:
            texts.append("0")
        month, day, hour, minute = _whole_numbers(texts, 4, number)
        table.add(number, (month, day, hour * 60 + minute), cells, columns)
        hours.append(hour)
        table.years.append(_SMALL_NUMBERS.get("".join(cells[year_column or 0 :][:1]).strip(), 0))
    if minute_column is None and hours:
        per_hour = next((count for count, hour in enumerate(hours) if hour != hours[0]), 1)
        # Hours that run to 24 are counted from 1.
        first_hour_min = 60 if max(hours) == 24 else 0
        table.stamps = [
            (line, month, day, minute - first_hour_min + row % per_hour * 60 / per_hour)
            for row, (line, month, day, minute) in enumerate(table.stamps)
        ]
    return table


def _pvgis_entry(lines: Iterable[str], key: str) -> str:
    for line in lines:
        # The number after the key and the next colon, as in "Latitude (decimal degrees): 45.000".
        if found := re.search(rf"{key}[^:]*:[\s,;\"]*([-+−]?[0-9]+(?:[.,][0-9]+)?)", line[:300]):
            return found[1]
    return ""


def _set_pvgis_offset(table: Table, head: Iterable[str], hours_late: int = 0) -> None:
    """Older files have the offset in their stamps, or not at all. An EPW's hours count from 1."""
    stated = values.try_number(_pvgis_entry(head, "Irradiance Time Offset"))
    if stated is not None and abs(stated) <= 24:
        table.offset_min = 60 * (stated + hours_late)
    elif not any(minute % 60 for *_, minute in table.stamps[:1]):
        table.offset_min, table.is_firm = 60 * _USUAL_PVGIS_OFFSET_H, False


def _pvgis_stamp(text: str, line: int) -> tuple[int, int, int]:
    """The month, the day and the minute of the day, from a stamp such as ``20070131:1410``."""
    digits = re.sub("[^0-9]", "", text)
    month, day, hour, minute = _whole_numbers(re.findall("..", digits[4:12]), 4, line)
    return month, day, hour * 60 + minute


def _pvgis_table(kind: str, place: Sequence[str], includes_terrain: bool) -> Table:
    latitude, longitude, elevation, _ = _place([*place, "0"], 1)
    return Table(kind, latitude, longitude, elevation, 0, None, includes_terrain=includes_terrain)


def _pvgis_csv(lines: list[str], header: int) -> Table:
    head = lines[:header]
    place = [_pvgis_entry(head, key) for key in ("Latitude", "Longitude", "Elevation")]
    table = _pvgis_table("PVGIS CSV", place, includes_terrain=True)
    stamp_column, *columns = _columns(lines, header, "time", "g h", "gb n", "gd h")
    for number, cells in _data_rows(lines, header, stamp_column or 0, columns):
        table.add(number, _pvgis_stamp(cells[stamp_column or 0], number), cells, columns)
    _set_pvgis_offset(table, head)
    return table


def read_pvgis_json(document: Any) -> Table:
    try:
        place, rows = document["inputs"]["location"], document["outputs"]["tmy_hourly"]
        includes_terrain = bool(document["inputs"].get("meteo_data", {}).get("use_horizon", True))
        texts = [str(place.get(key, "")) for key in ("latitude", "longitude", "elevation")]
        table = _pvgis_table("PVGIS JSON", texts, includes_terrain)
        for row in rows:
            light = ["" if row.get(key) is None else str(row[key]) for key in ("G(h)", "Gb(n)", "Gd(h)")]
            table.add(0, _pvgis_stamp(row["time(UTC)"], 0), light, range(3))
        stated = f"Irradiance Time Offset: {place.get('irradiance_time_offset', '')}"
    except (KeyError, TypeError, AttributeError):
        raise Fault("this JSON is not a PVGIS typical year, which has outputs.tmy_hourly.") from None
    _set_pvgis_offset(table, [stated])
    return table
