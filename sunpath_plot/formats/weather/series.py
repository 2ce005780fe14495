"""Any table of times and irradiance: Solargis, CAMS, Open-Meteo, PVGIS's series, DWD's years, a logger."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .. import values
from ..columns import Header, Heading, possible_headers
from ..preamble import Preamble
from ..tables import Row, rows_after
from ..times import try_offset
from .german_grid import german_grid_place
from .stamps import Stamps, row_stamp, time_columns
from .table import Fault, Table

# What may follow the name of some light, as in "global irradiance" or "solar rad avg".
_ENDING = r"( (irradiance|irradiation|radiation|rad))?( (avg|mean|instant))?"
# A name that begins so does not say that its sensor is level.
_VAGUE = "irradiance|solar|pyranometer"
# In the order of a Table's light.
# Each matches the whole of a Heading's name: "global horizontal irradiance", "direct normal", "diffuse
# radiation avg", or PVGIS's G(h) as "g h". "bhi" is the beam on the level.
_LIGHT = {
    "ghi": f"(ghi|g h|gh|g i|glob ?hor|global( horizontal| solar)?|shortwave|solar( rad)?|irradiance"
    f"|globalstrahlung|allsky sfc sw dwn|swgdn|pyranometer){_ENDING}",
    "dni": f"(dni|bni|gb n|dn|(direct|beam) normal|allsky sfc sw dni){_ENDING}",
    "dhi": f"(dhi|dif|gd h|gd i|diff ?hor|diffuse( horizontal)?|diffusstrahlung|allsky sfc sw diff){_ENDING}",
    "bhi": f"(bhi|gb i|beam ?hor|(direct|beam) horizontal|direct radiation|direktstrahlung){_ENDING}",
}
# In brackets after a name, these make it another quantity.
_NOT_THE_LIGHT = {"clear", "clearsky", "poa", "tilted", "inclined", "flag", "flags", "qc", "uncertainty"}
_NOT_THE_MEAN = {"min", "max", "minimum", "maximum", "std", "stdev", "sd"}
# A word that gives away each source, in the lines above or below the table.
_SOURCES = {"Solargis": "solargis", "CAMS": r"\bcams\b", "Open-Meteo": "utc_offset_seconds", "PVGIS": "pvgis"}
# Columns that say which place a row is for: "station id", "site name" or "lat".
_STATION = "location id|stations? ?(id|no|number|name)?|stn|site( id| name)?|lat|latitude|lon|longitude"
# DWD's measurements, whose names say that they are sums in J/cm².
_GERMAN_SUMS = {"ghi": "fg lberg|gs 10", "dhi": "fd lberg|ds 10"}


def read_series(lines: list[str], columns: Mapping[str, str]) -> Table | None:
    """The rows under the first header that names a moment and some light, if there is one."""
    for header in possible_headers(lines):
        chosen = header.chosen(columns)
        if chosen is None or not (light := _light_columns(header, chosen)):
            continue
        rows = rows_after(lines, header.line, header.delimiter)
        # A row or two of units may come first.
        samples = [cells for _, (_, cells) in zip(range(4), rows, strict=False)]
        if clock := next(filter(None, (time_columns(header, chosen, cells) for cells in samples)), None):
            table = _described(lines, header, clock, light, samples[0])
            _add_rows(table, list(rows_after(lines, header.line, header.delimiter)), header, clock, light)
            return table
    return None


def _is_german_year(header: Header) -> bool:
    """Whether these are the columns of one of DWD's test reference years."""
    names = {heading.name for heading in header.headings}
    return {"mm", "dd", "hh", "b", "d"} <= names and ({"rw", "hw"} <= names or {"rg", "is"} <= names)


def _light_columns(header: Header, chosen: Mapping[str, Heading]) -> list[Heading | None]:
    """The columns of GHI, DNI, DHI and level beam, or an empty list if they are too few to use."""
    patterns = {"bhi": "b", "dhi": "d"} if _is_german_year(header) else _LIGHT
    if header.first(_GERMAN_SUMS["ghi"]):
        patterns = _GERMAN_SUMS
    usable = [one for one in header.without(chosen.values()).headings if not one.words & _NOT_THE_LIGHT]
    # A mean before an extreme, and a plain GHI before a sensor that may be tilted.
    usable.sort(key=lambda one: (bool(one.words & _NOT_THE_MEAN), bool(re.match(_VAGUE, one.name))))
    free = replace(header, headings=tuple(usable))
    ghi, dni, dhi, level_beam = (
        chosen.get(role) or (free.first(patterns[role]) if role in patterns else None) for role in _LIGHT
    )
    if not dni and not level_beam:
        dni = free.first(f"(beam|direct){_ENDING}")
    is_enough = ghi or (dhi and (dni or level_beam))
    return [ghi, dni, dhi, level_beam] if is_enough else []


def _described(
    lines: list[str],
    header: Header,
    clock: Mapping[str, Heading],
    light: Sequence[Heading | None],
    first_row: Sequence[str],
) -> Table:
    """An empty table, with what the preamble and the header say of the place, the times and the units."""
    preamble = Preamble(lines[: header.line])
    head = preamble.text
    around = "\n".join([head, *lines[-20:]]).lower()
    source = next((name for name, sign in _SOURCES.items() if re.search(sign, around)), "")
    table = Table(f"{source} table".strip(), None, None, None, None, None, is_firm=False, is_series=True)
    table.latitude_deg, table.longitude_deg = preamble.place or (None, None)
    table.elevation_m = preamble.elevation_m
    table.units = [_light_unit(one, first_row) if one else None for one in light]
    table.stamp_zone_h = _stated_zone_h(preamble, clock)
    if _is_german_year(header):
        east, north = (preamble.number(key) for key in ("rechtswert", "hochwert"))
        if east and north and 3e6 < east < 5e6 and 2e6 < north < 4e6:
            table.latitude_deg, table.longitude_deg = german_grid_place(east, north)
        table.format = "DWD TRY"
        table.is_firm = True
        table.stamp_zone_h = 1
        table.offset_steps = -0.5
        # The years of 2010 all say that they are in UTC+1, but some stations' light is by the sundial.
        table.may_be_solar_time = header.first("rg") is not None
    elif header.first(_GERMAN_SUMS["ghi"]):
        table.format = "DWD table"
        table.stamp_zone_h = 0
        table.offset_steps = -0.5
        table.units = [unit or "j/cm2" for unit in table.units]
    # PVsyst's files begin as in "#Meteo hourly data" or "#TMY sub-hourly data".
    elif re.match(r"#\W*(meteo|tmy|weather data) (sub-?)?hourly data", head, re.IGNORECASE):
        table.format = "PVsyst table"
        table.offset_steps = 0.5
    # PVWatts names itself, or has a line "Requested Location" or "Lat (deg N)".
    elif re.search(r"pvwatts|^\W*requested location|lat \(deg n\)", head, re.IGNORECASE | re.MULTILINE):
        table.format = "PVWatts table"
        table.offset_steps = 0.5
    elif any("period" in one.name and "end" not in one.name for one in clock.values()):
        table.offset_steps = 0.5
        if header.first("toa") and "observation period" in (one.name for one in clock.values()):
            if re.search("time reference: *true solar", head, re.IGNORECASE):
                raise Fault("its times are true solar time. Download it again from CAMS in universal time.")
            table.units = [unit or "wh/m2" for unit in table.units]
            table.stamp_zone_h = 0
            table.format = "CAMS table"
            table.is_firm = True
    elif any("end" in one.words for one in clock.values()) or source == "Open-Meteo":
        is_instant = any(one and "instant" in one.words for one in light)
        table.offset_steps = 0.0 if is_instant else -0.5
    # PVGIS's G(i), Gb(i) and Gd(i) are light on an inclined plane.
    if any(one and re.fullmatch("g[bd]? i", one.name) for one in light):
        if preamble.number("slope") != 0 or "tracking" in head.lower():
            raise Fault(
                "its light is on a slope or a tracker. Download it again from PVGIS with a slope of 0."
            )
        table.format = "PVGIS table"
        table.stamp_zone_h = 0
        table.includes_terrain = True
    return table


def _light_unit(column: Heading, first_row: Sequence[str]) -> str | None:
    # The "Rad" of "Solar Rad." is radiation.
    stated = None if column.unit == "rad" else column.unit
    return stated or Heading.of(0, f"x ({column.cell(first_row)})").unit


def _stated_zone_h(preamble: Preamble, clock: Mapping[str, Heading]) -> float | None:
    """The stamps' offset from UTC in hours, if the preamble or a time column's heading states it."""
    head = preamble.text
    if (seconds := preamble.number("utc_offset_seconds")) is not None:
        return seconds / 3600 if abs(seconds) <= 14 * 3600 else None
    # PVsyst gives the place's zone as a bare number, and says apart if its times are universal instead.
    if head.startswith("#") and (zone_h := preamble.number("time zone")) is not None and abs(zone_h) <= 14:
        # The pattern matches "#Time reference;UT" and "Time reference: Universal".
        return 0 if re.search(r"time reference\W+(ut|universal)", head, re.IGNORECASE) else zone_h
    # The rest of a line such as "Time zone: UTC+1", "Timezone UTC+1" or "Time reference (local): -7".
    said = re.search(r"time ?(?:zone|reference)(?: +(?=utc|gmt)|[^:\n]*:)(.*)", head, re.IGNORECASE)
    words = " ".join([said[1] if said else "", *(one.text for one in clock.values())]).lower()
    # A signed offset at the start, or after utc or gmt: "-7", "utc+05:30" or "gmt+5.5".
    if stated := re.search(r"(?:^\W*?|utc|gmt) ?([+-][0-9]+(?:[:.][0-9]+)?)\b", values.plain(words)):
        offset = try_offset(stated[1])
        return offset.utcoffset(None).total_seconds() / 3600 if offset else None
    return 0 if re.search("utc|gmt|universal", words) else None


def _add_rows(
    table: Table,
    rows: list[Row],
    header: Header,
    clock: Mapping[str, Heading],
    light: Sequence[Heading | None],
) -> None:
    """Add each row that has a date to the table, and note which columns were read."""
    stamps, kept = Stamps(), []
    for number, cells in rows:
        if stamps.add(row_stamp(clock, cells)):
            kept.append((number, cells))
        elif stamps and any(re.match("[0-9]", one.cell(cells)) for one in clock.values()) and len(cells) > 1:
            raise Fault(f"the date or time in {next(iter(clock.values())).place} cannot be read.", number)
    _require_one_place(header, kept)
    width = header.headings[-1].index + 1
    indices = [one.index if one else None for one in light]
    stamped = zip(stamps.days(), stamps.minutes(), kept, strict=True)
    for (year, month, day), minute, (number, cells) in stamped:
        if len(cells) > width and header.delimiter == ",":
            raise Fault("this row has more cells than the header. Write decimals with a point.", number)
        table.add(number, (month, day, minute), cells, indices)
        table.years.append(year)
    if stamps and None not in (zones_min := [one.zone_min for one in stamps.clocks]):
        table.stamp_zone_h, table.zone_offsets_min = 0, np.array(zones_min)
    used = zip(("GHI", "DNI", "DHI", "level beam"), light, strict=True)
    table.notes.append("read " + ", ".join(f"{name} from {one.text}" for name, one in used if one) + ".")


def _require_one_place(header: Header, rows: list[Row]) -> None:
    """Refuse a table in which the station or its coordinates change from row to row."""
    for column in header.matching(_STATION) if rows else ():
        first = column.cell(rows[0][1])
        for number, cells in rows:
            other = column.cell(cells)
            one, two = values.try_number(first), values.try_number(other)
            # A receiver's own latitude wanders a little from row to row.
            is_same = other in (first, "") or (one is not None and two is not None and abs(one - two) < 0.1)
            if first and not is_same:
                raise Fault(
                    f"it holds more than one place: {column.place} changes here from {first} to {other}. "
                    "Keep the rows of one.",
                    number,
                )


def json_as_lines(document: Any) -> list[str] | None:
    """PVGIS's or Open-Meteo's hourly JSON, laid out as their CSV is."""
    with suppress(KeyError, TypeError, AttributeError, IndexError):
        if "hourly" in document:
            about, columns = document, document["hourly"]
            units = document.get("hourly_units", {})
            names = [f"{key} ({units.get(key, '')})" for key in columns]
            rows: Iterable[Any] = zip(*columns.values(), strict=False)
        else:
            inputs, hours = document["inputs"], document["outputs"]["hourly"]
            fixed = inputs["mounting_system"].get("fixed", {})
            about = inputs["location"] | {"slope": fixed.get("slope", {}).get("value")}
            names, rows = list(hours[0]), (hour.values() for hour in hours)
        head = [f"{key}: {value}" for key, value in about.items() if isinstance(value, int | float)]
        return [*head, *("\t".join(map(str, row)) for row in (names, *rows))]
    return None
