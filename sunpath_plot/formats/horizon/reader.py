"""Recognising a horizon file by its content, and taking out its columns."""

import os
import re
from contextlib import suppress
from dataclasses import replace
from datetime import timezone

import numpy as np

from ...errors import SunpathError
from .. import dates, limits, values
from ..files import PathLike, read_text
from ..tables import cells_of, delimiter_of, parse_json, rows_after, split_lines
from .profile import GRASS, HEIGHTS, NAMED, PAIRS, SUNEYE, HorizonFile

_AZIMUTH_NAMES = (
    "azimuth",
    "horizon azimuth",
    "compass heading",
    "az",
    "azi",
    "azimut",
    "bearing",
    "heading",
    "direction",
)
# In order of trust: beside "altitude" or an angle, "elevation" is metres.
_ALTITUDE_NAMES = (
    "h hor", "elevation angle", "altitude angle", "horizon angle", "horizon elevation", "horizon height",
    "horizon altitude", "altitude", "alt", "angle", "horizon", "elevation", "elev", "el", "height",
)  # fmt: skip
_HEADER_WITHIN_LINES = 200
# A spreadsheet's errors begin with # too.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")
_NOT_A_NUMBER = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|#.*)", re.IGNORECASE)
_SITE_KEY = re.compile(
    r"^\W*(obstructions|points|horizon|weather|latitude|lat)[\"']? *:(?: |$)", re.IGNORECASE | re.MULTILINE
)


def is_site_file(text: str) -> bool:
    """Whether this is a YAML site, rather than a horizon with a title such as ``Latitude: 45``."""
    has_bare_numbers = re.search(r"^[ \t]*[+-]?[0-9][0-9.]*[ \t,;]+[+-]?[0-9]", text, re.MULTILINE)
    keys = {key.lower() for key in _SITE_KEY.findall(text)}
    return (
        bool(keys - {"latitude", "lat", "horizon"} or (keys and not has_bare_numbers))
        and '"outputs"' not in text
    )


def read_horizon_file(path: PathLike) -> HorizonFile:
    return parse_horizon(read_text(path, "horizon file", limits.HORIZON_BYTES), os.fspath(path))


def parse_horizon(text: str, file: str) -> HorizonFile:
    start = text.lstrip()[:1]
    if start == "{":
        return _pvgis_json(text, file)
    if start == "<":
        raise SunpathError("this is XML or a web page. Export the horizon as two columns of text.", file)
    lines = split_lines(text, file, limits.HORIZON_POINTS, "points")
    if re.search(r"^horizon:", text, re.MULTILINE) and is_site_file(text):
        return _yaml(text, file)
    found = _table(lines, file)
    head = "\n".join(
        line[:200] for line in lines[: found.lines[0] - 1 if found.lines else 0][:_HEADER_WITHIN_LINES]
    )
    if stated := re.search(r"azimuth 0 = (south|north)\W+west positive", head, re.IGNORECASE):
        found = replace(found, format="text .hor", bearings=f"west-of-{stated[1].lower()}")
    return _with_place(found, head)


def _with_place(found: HorizonFile, head: str) -> HorizonFile:
    """Take the place from a preamble such as PVGIS's or SunEye's."""

    def entry(key: str) -> str:
        match = re.search(
            rf"^\W*{key}(?: \([^)]*\))?:[\s,;\"]*([^\n;\t\"]+)", head, re.IGNORECASE | re.MULTILINE
        )
        return match[1].strip(", ") if match else ""

    with suppress(SunpathError):
        found = replace(
            found,
            latitude_deg=values.latitude(entry("latitude")),
            longitude_deg=values.longitude(entry("longitude")),
        )
        if isinstance(zone := dates.zone(entry("time zone") or "?"), timezone):
            found = replace(found, utc_offset_h=zone.utcoffset(None).total_seconds() / 3600)
    return found


def _pvgis_json(text: str, file: str) -> HorizonFile:
    document = parse_json(text, file)
    try:
        pairs = np.array(
            [(float(row["A"]), float(row["H_hor"])) for row in document["outputs"]["horizon_profile"]]
        )
        if not 0 < len(pairs) <= limits.HORIZON_POINTS or not np.isfinite(pairs).all():
            raise ValueError
    except (KeyError, TypeError, ValueError, OverflowError):
        message = (
            "this JSON is not a PVGIS horizon, which has numbers A and H_hor in outputs.horizon_profile."
        )
        raise SunpathError(message, file) from None
    found = HorizonFile(file, "PVGIS JSON", pairs[:, 0], {"": pairs[:, 1]}, bearings="west-of-south")
    with suppress(KeyError, TypeError):
        place = document["inputs"]["location"]
        found = _with_place(found, f"latitude: {place['latitude']}\nlongitude: {place['longitude']}")
    return found


def _yaml(text: str, file: str) -> HorizonFile:
    """The ``yaml`` export: a site file with a horizon and no more."""
    from pathlib import Path

    from ..site.survey import Survey
    from ..site.tree import parse_tree

    fields = parse_tree(text, file).fields(("name", "latitude", "longitude", "horizon"), "a horizon in YAML")
    if "horizon" not in fields:
        raise SunpathError("this YAML has no horizon.", file)
    azimuths, altitudes = Survey(Path(), []).readings(fields["horizon"], fewest=1)
    return HorizonFile(file, "YAML", azimuths, {"": altitudes}, bearings="true")


def _table(lines: list[str], file: str) -> HorizonFile:
    for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        header = line[:20_000].lstrip("#/% \t")
        delimiter = delimiter_of(header)
        cells = cells_of(header if delimiter else re.sub(r" +(?=[(\[])", "", header), delimiter)
        names = [_column_name(cell) for cell in cells]
        skylines = [
            column
            for column, cell in enumerate(cells)
            if re.search(r"Elevation \(0.90\)", cell, re.IGNORECASE)
        ]
        if skylines and names[0] == "compass heading":
            return _suneye(lines, file, index, delimiter, {column: cells[column] for column in skylines})
        azimuth_names = ("a",) if "h hor" in names else _AZIMUTH_NAMES
        azimuth = next((names.index(name) for name in azimuth_names if name in names), None)
        altitude = next((names.index(name) for name in _ALTITUDE_NAMES if name in names), None)
        count = sum(bool(cell.strip()) for cell in cells)
        if azimuth is None or altitude is None or (count > 2 and line.lstrip()[:1] == "#" and not delimiter):
            continue
        if count == 2:
            numbers, rows = _loose_rows(lines, file, index + 1)
            pairs = _pairs(numbers, rows, file)
            table = pairs if azimuth < altitude else pairs[:, ::-1]
        elif delimiter or len(_numbers(next(iter(lines[index + 1 : index + 2]), "")) or []) == count:
            numbers, table = _columns(lines, file, index, delimiter, [azimuth, altitude])
        else:
            continue
        kind, bearings = NAMED, None
        if names[altitude] == "h hor":
            kind, bearings = "PVGIS CSV", "west-of-south"
        elif (names[azimuth], names[altitude]) == ("azimuth", "horizon height"):
            kind = GRASS
        return HorizonFile(file, kind, table[:, 0], {"": table[:, 1]}, numbers, bearings)
    return _bare_numbers(lines, file)


def _column_name(cell: str) -> str:
    name = cell[:100].strip(' "').lower()
    if re.search(r"[(\[_ ](m|ft|metres|meters|feet)\b", name):
        return ""
    name = re.sub(r"[(\[].*|°|[_ ]deg(rees)?$", "", name)
    return " ".join(name.replace("_", " ").split())


def _suneye(
    lines: list[str], file: str, header: int, delimiter: str | None, titles: dict[int, str]
) -> HorizonFile:
    if len(titles) > limits.POINTS + 2:
        raise SunpathError(f"it may have at most {limits.POINTS} skylines.", file)
    numbers, table = _columns(lines, file, header, delimiter, [0, *titles])
    names = [
        (
            title.partition(" ")[0].lower()
            if title.rstrip().endswith("Session")
            else title.rpartition(")")[2].strip()
        )
        for title in titles.values()
    ]
    names = [name or f"Skyline {number}" for number, name in enumerate(names, 1)]
    return HorizonFile(file, SUNEYE, table[:, 0], dict(zip(names, table.T[1:], strict=True)), numbers, "true")


def _columns(
    lines: list[str], file: str, header: int, delimiter: str | None, wanted: list[int]
) -> tuple[list[int], np.ndarray]:
    """Chosen columns under a header. A row with no number in them, such as a legend, is passed over."""
    numbers, rows = [], []
    width = len(cells_of(lines[header], delimiter))
    for number, cells in rows_after(lines, header, delimiter):
        texts = [cells[column].strip() if column < len(cells) else "" for column in wanted]
        row = [values.try_angle(text) for text in texts]
        if row[0] is None:
            row[0] = values.try_compass(texts[0])
        if _COMMENT.match(cells[0].lstrip()) or all(value is None for value in row):
            continue
        if None in row:
            raise SunpathError(
                f"an angle is needed where this row has {values.shown(texts[row.index(None)])}.", file, number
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


def _tokens(line: str) -> list[str]:
    """Split at tabs, spaces and semicolons, or else at commas. A comma that is left is a decimal one."""
    line = _COMMENT.split(line, 1)[0] if "#" in line else line
    if '"' in line:
        line = re.sub(r'"\s*([-+−]?[0-9]+),([0-9]+)\s*°?"', r"\1.\2", line).replace('"', "")
    tokens = [
        token
        for part in line.replace(";", " ").replace("|", " ").replace("°", " ").split()
        if (token := part.strip(","))
    ]
    if len(tokens) == 1 or any(token.count(",") + ("." in token) > 1 for token in tokens):
        return [piece for token in tokens for piece in token.split(",") if piece]
    return tokens


def _numbers(line: str) -> list[float] | None:
    tokens = _tokens(line)
    row = [values.try_angle(token) for token in tokens]
    if len(row) == 2 and row[0] is None:
        row[0] = values.try_compass(tokens[0])
    numbers = [value for value in row if value is not None]
    return numbers if len(numbers) == len(row) else None


def _loose_rows(lines: list[str], file: str, first: int) -> tuple[list[int], list[list[float]]]:
    """Lines of numbers with any separators. Lines with words are comments, unless they look mistyped."""
    numbers, rows = [], []
    for number, line in enumerate(lines[first:], first + 1):
        if len(line) > 2 * limits.HORIZON_POINTS and sum(map(line.count, ",;\t")) > limits.HORIZON_POINTS:
            raise SunpathError(f"it may have at most {limits.HORIZON_POINTS:,} points.", file, number)
        if row := _numbers(line):
            numbers.append(number)
            rows.append(row)
        elif row is None and _looks_mistyped(line, among_data=bool(rows or first)):
            raise SunpathError(
                f"{values.shown(line.strip())} is not all numbers. Mend it, or put # before a remark.",
                file,
                number,
            )
    if not rows:
        raise SunpathError(
            "there are no readings in it. A horizon file has an azimuth and an altitude on each line.", file
        )
    return numbers, rows


def _looks_mistyped(line: str, among_data: bool) -> bool:
    tokens = _tokens(line)
    angles = [
        value for token in tokens if (value := values.try_angle(token)) is not None and abs(value) <= 360
    ]
    starts_with_digit = bool(re.match(r"[-+−]?[0-9]", tokens[0]))
    if angles and _NOT_A_NUMBER.fullmatch(tokens[0]):
        return True
    if among_data and ":" not in line and re.search(r"[,;\t] *[-+]?[0-9.]+$", line.strip(" \t,;")) and angles:
        return True
    if among_data:
        return starts_with_digit and (bool(angles) or len(tokens) <= 2)
    return starts_with_digit and bool(angles) and (len(tokens) == 2 or 2 * len(angles) > len(tokens))


def _pairs(numbers: list[int], rows: list[list[float]], file: str) -> np.ndarray:
    for number, row in zip(numbers, rows, strict=True):
        if len(row) != 2:
            cure = (
                "Write decimals with a point, or name the columns in a header."
                if len(row) > 2
                else "Add the other."
            )
            raise SunpathError(
                f"each line needs an azimuth and an altitude, but this has {len(row)} value(s). {cure}",
                file,
                number,
            )
    return np.array(rows)


def _bare_numbers(lines: list[str], file: str) -> HorizonFile:
    numbers, rows = _loose_rows(lines, file, 0)
    is_one_row, is_one_column = len(rows) == 1, all(len(row) == 1 for row in rows)
    # A column of heights with decimal commas would otherwise pass for pairs.
    if not is_one_row and all(
        re.fullmatch(r"[0-8]?[0-9](,[0-9]+)?", lines[number - 1].strip(" \t;")) for number in numbers
    ):
        firsts = [row[0] for row in rows]
        if not is_one_column and (firsts != sorted(set(firsts)) or any(len(row) == 1 for row in rows)):
            rows, is_one_column = (
                [[values.number(lines[number - 1].strip(" \t;"), "height")] for number in numbers],
                True,
            )
    if not (is_one_row or is_one_column):
        pairs = _pairs(numbers, rows, file)
        return HorizonFile(file, PAIRS, pairs[:, 0], {"": pairs[:, 1]}, numbers)
    heights = np.array(rows).ravel()
    if heights.size < 3:
        raise SunpathError(
            "there are too few readings to make a horizon. Give them all round the circle.", file, numbers[0]
        )
    azimuths = np.arange(heights.size) * (360 / heights.size)
    return HorizonFile(
        file, HEIGHTS, azimuths, {"": heights}, numbers * heights.size if is_one_row else numbers, "true"
    )
