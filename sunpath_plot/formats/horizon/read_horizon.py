"""Recognising a horizon file by its content, and taking out its columns."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timezone

import numpy as np

from ...base.errors import Advice, Message, SunpathError
from .. import dates, limits, values
from ..archives import TableText
from ..columns import (
    DISTANCE,
    LENGTHS,
    PLACE,
    Header,
    Heading,
    in_degrees,
    likeliest_header,
    possible_headers,
    unit_warning,
    unrecognised,
)
from ..tables import cells_of, parse_json, rows_after, split_lines
from ..values import length_m
from .bare import bare_numbers
from .loose import COMMENT, loose_rows, numbers_in, pairs
from .named import Candidates, altitude_column, candidates, chosen_of_two, is_from_zenith
from .profile import GRASS, NAMED, SUNEYE, HorizonFile, HorizonOptions

_HEADER_WITHIN_LINES = 200
# A SunEye heads each skyline "Elevation (0-90)".
_SUNEYE_SKYLINE = re.compile(r"Elevation \(0.90\)", re.IGNORECASE)
# "0 = S", "0° is south", "Süd = 0" or "azimuth (from south)". The 0 must stand alone, so "180 = S" does not
# match.
_ZERO_AT_SOUTH = (
    r"(?<![0-9.])0 ?°? ?(=|is) ?s(outh|ud|üd)?\b|\bs(outh|ud|üd)? ?= ?0(?![0-9.])|azimuth?\W+from south"
)


def horizon_from(source: TableText, file: str, options: HorizonOptions) -> HorizonFile:
    found = parse_horizon(source.text, file, options.columns, options.length_unit)
    return replace(found, notes=[*source.notes, *found.notes])


def parse_horizon(
    text: str, file: str, columns: str | Mapping[str, str] | None = None, length_unit: str = "m"
) -> HorizonFile:
    """A horizon file's numbers. ``columns`` is the user's layout, or their name for the column of each
    role.
    """
    start = text.lstrip()[:1]
    if start == "{":
        return _pvgis_json(text, file)
    if start == "<":
        raise SunpathError("this is XML or a web page. Export the horizon as two columns of text.", file)
    lines = split_lines(text, file, limits.HORIZON_POINTS, "points")
    found = _table(lines, file, columns, length_unit)
    above = lines[: found.lines[0] - 1] if found.lines else []
    head = "\n".join(line[:200] for line in above[:_HEADER_WITHIN_LINES])
    # The line that our own export for PVsyst begins with: "azimuth 0 = south, west positive".
    if stated := re.search(r"azimuth 0 = (south|north)\W+west positive", head, re.IGNORECASE):
        found = replace(found, format="text .hor", bearings=f"west-of-{stated[1].lower()}")
    elif found.bearings is None:
        found = _with_zero_at_south(found, head)
    return _with_place(replace(found, remarks=head), head)


def _with_zero_at_south(found: HorizonFile, head: str) -> HorizonFile:
    """Heed a header or a remark such as ``Azimuth (0 = S, 90 = W)``."""
    if not re.search(_ZERO_AT_SOUTH, head, re.IGNORECASE):
        return found
    for side, other in (("west", "east"), ("east", "west")):
        word, other_word = f"{side[0]}({side[1:]})?", f"{other[0]}({other[1:]})?"
        # For the west, this matches "90 = W", "west: +90" and "west is positive". The search below adds "-90
        # = E" and "positive west".
        positive = rf"(?<![-−0-9])90 ?°? ?[=:] ?{word}\b|\b{word} ?[=:] ?\+?90|{side} (is )?positive"
        if re.search(rf"{positive}|[-−]90 ?°? ?[=:] ?{other_word}\b|positive {side}", head, re.IGNORECASE):
            return replace(found, bearings=f"{side}-of-south")
    return replace(found, says_from_south=True)


def _with_place(found: HorizonFile, head: str) -> HorizonFile:
    """Take the place from a preamble such as PVGIS's or SunEye's."""

    def entry(key: str) -> str:
        # The value on a line such as "Latitude: 47.4" or "# Latitude (decimal degrees): 47.4".
        pattern = rf"^\W*{key}(?: \([^)]*\))?:[\s,;\"]*([^\n;\t\"]+)"
        match = re.search(pattern, head, re.IGNORECASE | re.MULTILINE)
        return match[1].strip(", ") if match else ""

    with suppress(SunpathError):
        latitude, longitude = values.latitude(entry("latitude")), values.longitude(entry("longitude"))
        found = replace(found, latitude_deg=latitude, longitude_deg=longitude)
        if isinstance(zone := dates.zone(entry("time zone") or "?"), timezone):
            found = replace(found, utc_offset_h=zone.utcoffset(None).total_seconds() / 3600)
    return found


def _pvgis_json(text: str, file: str) -> HorizonFile:
    document = parse_json(text, file)
    try:
        rows = document["outputs"]["horizon_profile"]
        read = np.array([(float(row["A"]), float(row["H_hor"])) for row in rows])
        if not 0 < len(read) <= limits.HORIZON_POINTS or not np.isfinite(read).all():
            raise ValueError
    except (KeyError, TypeError, ValueError, OverflowError):
        message = (
            "this JSON is not a PVGIS horizon, which has numbers A and H_hor in outputs.horizon_profile."
        )
        raise SunpathError(message, file) from None
    found = HorizonFile(file, "PVGIS JSON", read[:, 0], {"": read[:, 1]}, bearings="west-of-south")
    with suppress(KeyError, TypeError):
        place = document["inputs"]["location"]
        found = _with_place(found, f"latitude: {place['latitude']}\nlongitude: {place['longitude']}")
    return found


def _table(
    lines: list[str], file: str, said: str | Mapping[str, str] | None, length_unit: str
) -> HorizonFile:
    """The horizon under the first header that fits, or else in bare numbers.

    ``said`` is the user's layout, or their name for the column of each role.
    """
    layout, columns = (said, {}) if isinstance(said, str) else (None, said or {})
    for header in possible_headers(lines):
        titles = {one.index: one.text for one in header.headings if _SUNEYE_SKYLINE.search(one.text)}
        if titles and header.headings[0].name == "compass heading" and not columns:
            return _suneye(lines, file, header.line, header.delimiter, titles)
        chosen = header.chosen(columns)
        count = len(header.headings)
        following = numbers_in(next(iter(lines[header.line + 1 : header.line + 2]), "")) or []
        if count == 2 and len(following) == 2 and not columns:
            chosen = chosen_of_two(header, layout)
        if chosen is None or (offered := candidates(header, chosen, file)) is None:
            continue
        is_remark = lines[header.line].lstrip()[:1] == "#" or len(following) != count
        if count == 2 or header.delimiter or not is_remark:
            if layout and not chosen:
                _require_layout(layout, header, offered, file)
            return _named(lines, file, header, offered, chosen, length_unit)
    likeliest = likeliest_header(lines)
    try:
        found = None if columns else bare_numbers(lines, file, layout)
        # Bare numbers are degrees, so a header that says otherwise must be understood.
        if found and not (likeliest and found.lines and _is_not_degrees(likeliest, found.lines[0])):
            return found
    except SunpathError:
        if not likeliest or len(likeliest.headings) < 3:
            raise
    raise unrecognised(lines, file, "an azimuth and an altitude", "{azimuth: Dir, altitude: Up}", columns)


def _require_layout(layout: str, header: Header, offered: Candidates, file: str) -> None:
    """A layout is for bare numbers. Beside a header's names it may only agree with them."""
    is_azimuth_first = offered.azimuth.index < offered.wanted[1].index
    if layout != ("azimuth-altitude" if is_azimuth_first else "altitude-azimuth"):
        cause = f"its columns have names, {header.listed}, so {layout} does not say which are meant."
        example = Advice(", as in columns: {azimuth: Dir, altitude: Up}")
        raise SunpathError(Message(f"{cause} Name them", example, "."), file, header.line + 1)


def _is_not_degrees(header: Header, first_row: int) -> bool:
    """Whether a header just above pairs of numbers says that they are not both in degrees."""
    is_over_pairs = len(header.headings) == 2 and first_row - header.line <= 3
    has_other_unit = any(one.unit not in (None, "deg") for one in header.headings)
    return is_over_pairs and (has_other_unit or header.first(DISTANCE, PLACE) is not None)


def _named(
    lines: list[str],
    file: str,
    header: Header,
    offered: Candidates,
    chosen: Mapping[str, Heading],
    length_unit: str,
) -> HorizonFile:
    """The horizon in a table whose header names its columns, as angles or as heights and distances."""
    is_chosen = "altitude" in chosen or "zenith" in chosen
    rows = [cells for _, cells in rows_after(lines[: header.line + 2000], header.line, header.delimiter)]
    if len(offered.altitudes) > 1:
        filled = [
            one
            for one in offered.altitudes
            if any(values.try_angle(_bare(one.cell(row))) is not None for row in rows)
        ]
        offered = replace(offered, altitudes=filled or offered.altitudes)
    wanted = offered.wanted
    in_cells = [_unit_in_cells(one, rows, file) for one in wanted]
    if len(header.headings) == 2 and not any(in_cells):
        numbers, loose = loose_rows(lines, file, header.line + 1)
        table = pairs(numbers, loose, file)
        if wanted[0].index >= wanted[1].index:
            table = table[:, ::-1]
    else:
        numbers, table = _columns(lines, file, header.line, header.delimiter, [one.index for one in wanted])
    if offered.height:
        # Unlike angles, lengths may run to thousands.
        for place, one in enumerate(wanted[1:], 1):
            texts = [_bare(one.cell(cells_of(lines[number - 1], header.delimiter))) for number in numbers]
            lengths = values.column_numbers(texts)
            table[:, place] = [
                lengths[text] or read for text, read in zip(texts, table[:, place], strict=True)
            ]
    # A row of units may stand under the names.
    units = [
        typed or one.unit or Heading.of(0, f"x ({one.cell(rows[0])})").unit
        for one, typed in zip(wanted, in_cells, strict=True)
    ]
    found = {
        replace(one, unit=unit): np.array([in_degrees(value, unit) for value in column.tolist()])
        for one, unit, column in zip(wanted, units, table.T, strict=True)
    }
    azimuth, *others = found
    bearings = "magnetic" if {"magnetic", "mag"} & azimuth.words else None
    if "true" in azimuth.words and found[azimuth].min() >= 0:
        bearings = "true"
    read = HorizonFile(file, NAMED, found[azimuth], {}, numbers, bearings)
    if offered.height:
        unit = others[0].unit or others[1].unit or length_unit
        heights, distances = (found[one] * length_m("1", "", one.unit or unit) for one in others)
        if (distances <= 0).any():
            raise SunpathError("a distance must be more than 0.", file, numbers[int(np.argmin(distances))])
        assumed = f"{others[0].text} was taken for a length in {unit}, as there are distances."
        return replace(
            read,
            format="heights and distances",
            altitudes={"": heights},
            distances_m=distances,
            is_from_eye=others[0].datum == "eye",
            warnings=[] if others[0].unit else [f"{assumed} Put its unit in the header."],
        )
    angles = {one: found[one] for one in others if is_chosen or one.unit not in LENGTHS}
    if not angles or (is_chosen and others[0].unit in LENGTHS):
        raise SunpathError(
            f"{others[0].place} is a length. Add distances, or give angles.", file, header.line + 1
        )
    from_zenith = {
        one: angles[one] for one in angles if is_from_zenith(one, angles[one], chosen, header, file)
    }
    # A total station turned to its second face reads over 180°, and its bearings are then reversed.
    angles |= {one: np.abs(180 - zenith) - 90 for one, zenith in from_zenith.items()}
    altitude, warning = (others[0], None) if is_chosen else altitude_column(header, angles, file)
    if altitude.unit == "%" and np.abs(found[altitude]).max() < 0.9:
        warning = (
            f"every slope in {altitude.text} is under 1.5 %. If they are fractions, multiply them by 100."
        )
    if altitude.name == "h hor":
        read = replace(read, format="PVGIS CSV", bearings="west-of-south")
    elif (azimuth.name, altitude.name) == ("azimuth", "horizon height"):
        read = replace(read, format=GRASS)
    if altitude in from_zenith:
        azimuths = np.where(found[altitude] > 180, (read.azimuths + 180) % 360, read.azimuths)
        read = replace(read, azimuths=azimuths, notes=[f"{altitude.text} was read as down from the zenith."])
    # A zenith angle stays as it is, since the user's angle_unit may yet say that it is in radians.
    stays_from_zenith = altitude in from_zenith and found[altitude].max() <= 180
    had_a_choice = len(header.headings) > 2 and read.format == NAMED
    return replace(
        read,
        altitudes={"": found[altitude] if stays_from_zenith else angles[altitude]},
        is_from_zenith=stays_from_zenith,
        altitude_unit=altitude.unit,
        unit_warning=unit_warning(altitude),
        warnings=[warning] if warning else [],
        columns=f"{azimuth.text} and {altitude.text}" if had_a_choice else "",
    )


def _unit_in_cells(column: Heading, rows: list[list[str]], file: str) -> str | None:
    # The unit at the end of a cell such as "12%", "14 m" or "46ft".
    units = {found[1] for row in rows if (found := re.search("[0-9] ?(%|m|ft)$", column.cell(row)))}
    if len(units) > 1:
        raise SunpathError(f"{column.place} mixes units. Keep to one.", file)
    return units.pop() if units else None


def _bare(text: str) -> str:
    """A cell less that unit, so that ``14 m`` becomes ``14``."""
    return re.sub(" ?(%|m|ft)$", "", text) if text[-1:] in "%mt" else text


def _suneye(
    lines: list[str], file: str, header: int, delimiter: str | None, titles: dict[int, str]
) -> HorizonFile:
    """A SunEye export's skylines. ``titles`` has the heading of each, by its column's index."""
    if len(titles) > limits.POINTS + 2:
        raise SunpathError(f"it may have at most {limits.POINTS} skylines.", file)
    rows = [cells for _, cells in rows_after(lines, header, delimiter)]
    blank = [
        column for column in titles if not any("".join(row[column : column + 1]).strip() for row in rows)
    ]
    warnings = [f"{titles[column]} is blank, and was skipped." for column in blank]
    titles = {column: title for column, title in titles.items() if column not in blank}
    if not titles:
        raise SunpathError("there are no rows of numbers under its header.", file, header + 1)
    numbers, table = _columns(lines, file, header, delimiter, [0, *titles])
    if np.ptp(table[:, 0]) < 359:
        raise SunpathError(
            f"it ends at azimuth {table[-1, 0]:g}, so it is truncated: a SunEye file runs from 0 to 360. "
            "Export it again.",
            file,
            numbers[-1],
        )
    names = [_skyline_name(title) or f"Skyline {number}" for number, title in enumerate(titles.values(), 1)]
    skylines = dict(zip(names, table.T[1:], strict=True))
    return HorizonFile(file, SUNEYE, table[:, 0], skylines, numbers, "true", warnings=warnings)


def _skyline_name(title: str) -> str:
    """The first word for a whole session's average or maximum, and otherwise what follows the brackets."""
    is_of_session = title.rstrip().endswith("Session")
    return title.partition(" ")[0].lower() if is_of_session else title.rpartition(")")[2].strip()


def _columns(
    lines: list[str], file: str, header: int, delimiter: str | None, wanted: list[int]
) -> tuple[list[int], np.ndarray]:
    """Chosen columns under a header. A row with no number in them, such as a legend, is passed over."""
    numbers, rows = [], []
    width = len(cells_of(lines[header], delimiter))
    for number, cells in rows_after(lines, header, delimiter):
        texts = [cells[column].strip() if column < len(cells) else "" for column in wanted]
        row = [values.try_angle(_bare(text)) for text in texts]
        if row[0] is None:
            row[0] = values.try_compass(texts[0])
        if COMMENT.match(cells[0].lstrip()) or all(value is None for value in row):
            continue
        if None in row:
            raise SunpathError(
                f"a number is needed where this row has {values.shown(texts[row.index(None)])}.", file, number
            )
        if len(cells) > width and delimiter == ",":
            raise SunpathError(
                "this row has more cells than the header. Write decimals with a point.", file, number
            )
        numbers.append(number)
        rows.append(row)
    if not rows:
        raise SunpathError("there are no rows of numbers under its header.", file, header + 1)
    return numbers, np.array(rows, dtype=float)
