"""Obstructions from a spreadsheet. Each row becomes the keys that a site file would have."""

import math
import os
import re
from collections.abc import Mapping
from functools import partial

from ...choices import SHAPES
from ...errors import SunpathError, located
from .. import columns as names
from .. import limits, values
from ..archives import read_table_text
from ..columns import ANGLES, LENGTHS, Header, Heading, in_degrees, possible_headers, unrecognised
from ..tables import rows_after, split_lines, with_cells_unwrapped
from . import keys
from .survey import Survey, require
from .tree import Node

_BASE = "(altitude of )?(base|bottom|underside|gap( under)?|unten)( (altitude|angle|height))?"
# Each role, its names, and the units that it may have. A column goes to the first role that fits.
_ROLES = (
    (
        "name",
        "((obstruction|object|obstacle) )?name|obstruction|obstacle|obje[ck]t|label|bezeichnung|what",
        None,
    ),
    ("kind", "kind( and shape)?|type|category|art|typ", None),
    ("shape", "shape|form", None),
    ("left", names.LEFT, ANGLES),
    ("right", names.RIGHT, ANGLES),
    ("azimuth", f"((centre|center|middle) )?{names.AZIMUTH}|centre|center", ANGLES),
    ("width", names.WIDTH, None),
    ("top", "(altitude of )?top( (altitude|angle|elevation))?", ANGLES),
    ("top", "(altitude|alt|elevation|elev)( angle)?|angle|inclination|slope|hohenwinkel", ANGLES),
    ("base_height", "base height|clearance", LENGTHS),
    ("base", _BASE, ANGLES),
    ("base_height", _BASE, LENGTHS),
    ("height", f"{names.HEIGHT}|top( height)?", LENGTHS),
    ("top", names.HEIGHT, ANGLES),
    ("distance", names.DISTANCE, LENGTHS),
    ("transmittance", "transmittance|transmission|light let through", None),
)
_SITE_KEYS = {"top": "altitude"}
_Cells = dict[str, Node]


def blank_survey(units: str) -> str:
    """The header of a spreadsheet to fill in."""
    angles = "Left (deg),Right (deg),Top (deg),Base (deg)"
    return f"Name,Kind,Shape,{angles},Height ({units}),Distance ({units}),Notes\n"


def survey_rows(survey: Survey, node: Node) -> list[Node]:
    """The obstructions in the file that a node names."""
    fields = node.fields(keys.SURVEY_FILE, "a file of obstructions") if node.is_mapping else {"file": node}
    columns, sheet = survey.table_options(fields, keys.SURVEY_COLUMNS)
    path = survey.path(require(node, fields, "file", "obstructions", "survey.csv"))
    source, file = read_table_text(path, "table of obstructions", limits.SURVEY_BYTES, sheet), os.fspath(path)
    lines = with_cells_unwrapped(split_lines(source.text, file, 10 * limits.OBSTRUCTIONS, "rows"))
    if lines[-1].count('"') % 2 and lines[-1] not in source.text:
        raise SunpathError("a quote opened in this row is never closed.", file, len(lines))
    header, roles = _header(lines, file, columns)
    survey.legacy_files |= {file} if source.is_legacy else set()
    rows = [
        {
            role: _cell(file, number, role, one, text)
            for role, one in roles.items()
            if (text := one.cell(cells))
        }
        for number, cells in _checked_rows(survey, lines, header, file)
    ]
    groups = _grouped([row for row in rows if row])
    things = [survey.attempt(partial(_thing, survey, group, roles), None) for group in groups]
    ignored = header.without(roles.values())
    survey.notes.append(
        f"Read {len(groups)} obstruction(s) from {path.name}: "
        + ", ".join(role if one.name == role else f"{role} from {one.text}" for role, one in roles.items())
        + "."
        + f" Columns ignored: {ignored.listed}." * bool(ignored.headings)
    )
    survey.notes += source.notes
    if not groups:
        survey.warnings.append(located("it has no rows under its header, so it hides nothing.", file))
    for said, other in (("magnetic", "true"), ("true", "magnetic")):
        if survey.bearings.name == other and any(said in one.words for one in roles.values()):
            doubt = f"its header says {said}, but it was read by the site's bearings, which are {other}."
            survey.warnings.append(located(doubt, file, header.line + 1))
    return [thing for thing in things if thing]


def _checked_rows(survey: Survey, lines: list[str], header: Header, file: str) -> list[tuple[int, list[str]]]:
    """All but remarks, and a first row of units."""
    rows: list[tuple[int, list[str]]] = []
    for number, cells in rows_after(lines, header.line, header.delimiter):
        if header.delimiter == "," and len(cells) > header.headings[-1].index + 1:
            message = "this row has more cells than the header. Write decimals with a point."
            survey.mistakes.append(SunpathError(message, file, number))
        elif not cells[0].startswith("# ") and (rows or re.search("[0-9]", "".join(cells)) or len(cells) < 4):
            rows.append((number, cells))
    return rows


def _header(lines: list[str], file: str, columns: Mapping[str, str]) -> tuple[Header, dict[str, Heading]]:
    for header in possible_headers(lines):
        if (roles := header.chosen(columns)) is None:
            continue
        for role, pattern, units in _ROLES:
            if role not in roles and (found := header.without(roles.values()).first(pattern, units=units)):
                roles[role] = found
        has_edges = {"left", "right"} <= set(roles) or {"azimuth", "width"} <= set(roles)
        if has_edges and {"top", "height"} & set(roles):
            if (
                "top" not in roles
                and "distance" not in roles
                and not roles["height"].unit
                and "height" not in columns
            ):
                break
            return header, dict(sorted(roles.items(), key=lambda pair: pair[1].index))
    lacking = "left and right (or azimuth and width), and top (or height and distance)"
    raise unrecognised(lines, file, lacking, "{left: From, right: To, top: Angle}", columns)


def _cell(file: str, row: int, role: str, heading: Heading, text: str) -> Node:
    """A cell, with its column's unit worked in."""
    number = values.try_number(values.plain(text).removesuffix("%").strip())
    unit = "%" if text.endswith("%") else heading.unit
    if number is not None and unit in LENGTHS:
        text = f"{text} {unit}"
    elif number is not None and role == "transmittance":
        text = f"{number} %" if unit == "%" else text
    elif number is not None and unit in ANGLES[1:]:
        text = f"{in_degrees(number, unit):.6g}"
    node = Node(file, row, text)
    node.label, node.where = role, f"row {row}, {heading.place}: "
    return node


def _grouped(rows: list[_Cells]) -> list[list[_Cells]]:
    """A row is one thing; but rows with one bearing each, under one name, are the corners of one thing."""

    def is_corner(row: _Cells) -> bool:
        return not {"right", "width"} & set(row)

    groups: list[list[_Cells]] = []
    for row in rows:
        first = groups[-1][0] if groups else None
        same_name = first and (
            "name" not in row or ("name" in first and row["name"].text == first["name"].text)
        )
        if first and same_name and is_corner(first) and is_corner(row):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _holding(like: Node, children: list[Node], is_mapping: bool = False) -> Node:
    node = Node(like.file, like.line, is_mapping=is_mapping)
    node.children, node.where = children, f"row {like.line}: "
    return node


def _thing(survey: Survey, rows: list[_Cells], roles: Mapping[str, Heading]) -> Node:
    cells = dict(rows[0])
    anywhere = next(iter(cells.values()))

    def needed(row: _Cells, *choices: str) -> Node:
        if found := next((row[role] for role in choices if role in row), None):
            return found
        line = next(iter(row.values())).line
        place = next((roles[role].place for role in choices if role in roles), choices[0])
        raise SunpathError(
            f"row {line}, {place} is empty. Fill it in, or delete the row.", anywhere.file, line
        )

    if "kind" in cells:
        words = re.split(r"[ ,;/]+", cells["kind"].as_typed().lower())
        shapes, others = (
            [word for word in words if word in SHAPES],
            [word for word in words if word not in SHAPES],
        )
        kind = cells.pop("kind")
        cells = {"shape": kind.saying(shapes[0])} | cells if shapes else cells
        cells |= {"kind": kind.saying(" ".join(others))} if others else {}
    if len(rows) > 1:
        pairs = [
            _holding(needed(row, "left", "azimuth"), [needed(row, "left", "azimuth"), needed(row, "top")])
            for row in rows
        ]
        is_built = "kind" not in cells or cells["kind"].read(values.kind) in ("building", "other")
        place = {"corners" if is_built else "outline": _holding(anywhere, pairs)}
        if sum("distance" in row for row in rows) > 1:
            place["distance"] = _holding(anywhere, [needed(row, "distance") for row in rows])
        del cells["top"]
    else:
        needed(cells, "top", "height")
        if "azimuth" in cells and "left" not in cells:
            edges = _edges_about(survey, cells["azimuth"], needed(cells, "width"), cells.get("distance"))
        else:
            edges = [needed(cells, "left", "azimuth"), needed(cells, "right")]
        place = {"azimuth": _holding(anywhere, edges)}
    kept = {
        _SITE_KEYS.get(role, role): cell
        for role, cell in cells.items()
        if role not in ("left", "right", "azimuth", "width")
    }
    entries = [part for key, value in (place | kept | place).items() for part in (value.saying(key), value)]
    return _holding(anywhere, entries, is_mapping=True)


def _edges_about(survey: Survey, middle: Node, width: Node, distance: Node | None) -> list[Node]:
    """Left and right in the site's own bearings. A width that is a length needs the distance."""
    if values.try_angle(width.as_typed()) is None and distance:
        half = math.degrees(math.atan2(survey.size(width) / 2, survey.size(distance)))
    else:
        half = width.read(lambda text, label: values.within(values.angle(text, label), 0, 359.9, label)) / 2
    true = survey.azimuth(middle)
    return [middle.saying(f"{survey.bearings.from_true(true + side) % 360:.10g}") for side in (-half, half)]
