"""Obstructions from a spreadsheet. Each row becomes the keys that a site file would have."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..base.choices import SHAPES
from ..base.errors import Advice, Message, SunpathError, located
from ..formats import columns as names
from ..formats import limits, values
from ..formats.archives import read_table_text
from ..formats.columns import ANGLES, LENGTHS, Header, Heading, in_degrees, possible_headers, unrecognised
from ..formats.tables import Row, rows_after, split_lines, with_cells_unwrapped
from .keys import SURVEY_COLUMNS, SURVEY_FILE
from .survey import Survey
from .tree import Node, range_ends

_BASE = "(altitude of )?(base|bottom|underside|gap( under)?|unten)( (altitude|angle|height))?"
_ANGLE_OR_LENGTH = "altitude|alt|elevation|elev"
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
    ("top", f"(({_ANGLE_OR_LENGTH}) )?angle|inclination|hohenwinkel", ANGLES),
    ("top", f"{_ANGLE_OR_LENGTH}|slope", ANGLES),
    ("top", names.ZENITH, ANGLES),
    ("base_height", "base height|clearance", LENGTHS),
    ("base", _BASE, ANGLES),
    ("base_height", _BASE, LENGTHS),
    ("height", f"{names.HEIGHT}|top( height)?", LENGTHS),
    ("top", names.HEIGHT, ANGLES),
    ("distance", names.DISTANCE, LENGTHS),
    ("transmittance", "transmittance|transmission|light let through", None),
    ("leaf_months", "leaf months|months in leaf|in leaf", None),
)
_SITE_KEYS = {"top": "altitude"}
_Cells = dict[str, Node]
_Roles = dict[str, Heading]


def blank_survey(units: str) -> str:
    """The header of a spreadsheet to fill in."""
    angles = "Left (deg),Right (deg),Top (deg),Base (deg)"
    return f"Name,Kind,Shape,{angles},Height ({units}),Distance ({units}),Notes\n"


def survey_rows(survey: Survey, node: Node) -> list[Node]:
    """The obstructions in the file that a node names."""
    fields = SURVEY_FILE.fields_or_file(node)
    columns, sheet = survey.column_names(fields, SURVEY_COLUMNS), SURVEY_FILE.read(survey, fields, "sheet")
    path = SURVEY_FILE.read_required(survey, node, fields, "file", "obstructions")
    source, file = read_table_text(path, "table of obstructions", limits.SURVEY_BYTES, sheet), os.fspath(path)
    lines = with_cells_unwrapped(split_lines(source.text, file, 10 * limits.OBSTRUCTIONS, "rows"))
    if lines[-1].count('"') % 2 and lines[-1] not in source.text:
        raise SunpathError("a quote opened in this row is never closed.", file, len(lines))
    header, roles, last_of_head = _header(lines, file, columns)
    body = _checked_rows(survey, lines, header, last_of_head, file)
    roles = _settled(survey, header, roles, body, file, columns)
    if source.is_legacy:
        survey.legacy_files.add(file)
    rows = (_with_range_split(_filled_cells(file, row, roles)) for row in body)
    groups = _grouped([row for row in rows if row])
    obstructions = [survey.attempt(partial(_obstruction, survey, group, roles), None) for group in groups]
    survey.notes.append(_how_it_was_read(path.name, len(groups), header, roles))
    survey.notes += source.notes
    if not groups:
        survey.warnings.append(located("it has no rows under its header, so it hides nothing.", file))
    for said, other in (("magnetic", "true"), ("true", "magnetic")):
        if survey.bearings.name == other and any(said in one.words for one in roles.values()):
            warning = f"its header says {said}, but it was read by the site's bearings, which are {other}."
            survey.warnings.append(located(warning, file, header.line + 1))
    return [obstruction for obstruction in obstructions if obstruction]


def _how_it_was_read(name: str, count: int, header: Header, roles: _Roles) -> str:
    used = ", ".join(role if one.name == role else f"{role} from {one.text}" for role, one in roles.items())
    note = f"Read {count} {'obstruction' if count == 1 else 'obstructions'} from {name}: {used}."
    ignored = header.without(roles.values())
    return f"{note} Columns ignored: {ignored.listed}." if ignored.headings else note


def _checked_rows(survey: Survey, lines: list[str], header: Header, after: int, file: str) -> list[Row]:
    """All but remarks."""
    rows: list[Row] = []
    for number, cells in rows_after(lines, after, header.delimiter):
        if header.delimiter == "," and len(cells) > header.headings[-1].index + 1:
            message = "this row has more cells than the header. Write decimals with a point."
            survey.mistakes.append(SunpathError(message, file, number))
        elif not cells[0].startswith("# "):
            rows.append((number, cells))
        elif len(cells) > 2:
            survey.warnings.append(located("this row begins with #, so it was left out.", file, number))
    return rows


def _header(lines: list[str], file: str, columns: Mapping[str, str]) -> tuple[Header, _Roles, int]:
    """The header, its columns by role, and the index of its last line, which may be a row of units."""
    for bare in possible_headers(lines):
        number, cells = next(rows_after(lines, bare.line, bare.delimiter), (0, []))
        header = bare.with_units(cells) or bare
        if (roles := header.chosen(columns)) is None:
            continue
        # Beside a latitude, ALT is the surveyor's own height above the sea.
        gps = [one for one in header.matching("alt") if not one.unit and header.first(names.PLACE)]
        for role, pattern, units in _ROLES:
            free = header.without([*roles.values(), *gps])
            if role not in roles and (found := free.first(pattern, units=units)):
                roles[role] = found
        has_edges = {"left", "right"} <= set(roles) or {"azimuth", "width"} <= set(roles)
        # One column of bearings will do where names gather its rows, or its cells hold both edges.
        if "azimuth" in roles and ("name" in roles or _edges_in(roles["azimuth"].cell(cells))):
            has_edges = True
        if has_edges and {"top", "height"} & set(roles):
            if not ({"top", "distance"} & set(roles) or roles["height"].unit or "height" in columns):
                break
            in_order = dict(sorted(roles.items(), key=lambda pair: pair[1].index))
            return header, in_order, bare.line if header is bare else number - 1
    lacking = "left and right (or azimuth and width), and top (or height and distance)"
    raise unrecognised(lines, file, lacking, "{left: From, right: To, top: Angle}", columns)


def _settled(
    survey: Survey, header: Header, roles: _Roles, body: list[Row], file: str, columns: Mapping[str, str]
) -> _Roles:
    """Ask, or warn, where a column could mean two obstructions."""
    line = header.line + 1
    if (height := roles.get("height")) and height.datum and "height" not in columns:
        message = f"{height.place} is above the {height.datum}. Give heights above the ground, or angles."
        raise SunpathError(message, file, line)
    top, width = roles.get("top"), roles.get("width")
    vague = header.matching(_ANGLE_OR_LENGTH, ANGLES)
    if top and top in vague and "top" not in columns:
        has_place = header.first(names.PLACE)
        rivals = [one for one in vague if one.unit] or [
            one for one in vague if not (has_place and one.name == "alt")
        ]
        if len(rivals) > 1:
            cause = f"{' or '.join(one.text for one in rivals)} could be the angle of the top."
            example = Advice(f", as in columns: {{top: {rivals[-1].text}}}")
            raise SunpathError(Message(f"{cause} Say which column is", example, "."), file, line)
        roles = roles | {"top": rivals[0]}
        if has_place and not rivals[0].unit:
            warning = f"{top.text} was taken for degrees above level, and not for a height above the sea."
            survey.warnings.append(located(warning, file, line))
    if top and _has_bare_number(top, body) and (slope_warning := names.unit_warning(top)):
        survey.warnings.append(located(slope_warning, file, line))
    if width and not width.unit and "distance" in roles and "left" not in roles:
        if width.words & {"crown", "spread"}:
            return roles | {"width": replace(width, unit=survey.units)}
        if "angular" not in width.words and _has_bare_number(width, body):
            warning = (
                f"{width.text} was taken for degrees. Say which in its header: (deg) or ({survey.units})."
            )
            survey.warnings.append(located(warning, file, line))
    return roles


def _has_bare_number(column: Heading, body: list[Row]) -> bool:
    """Whether any of a column's cells leaves its unit to be guessed."""
    return any(values.try_number(column.cell(cells)) is not None for _, cells in body)


def _edges_in(text: str) -> list[str]:
    """The two bearings in a cell such as ``118-141`` or ``SE to S``, or else nothing."""
    if values.try_angle(text) is not None or values.try_compass(text) is not None:
        return []
    edges = range_ends(text) or re.split(" ?/ ?", text)
    return edges if len(edges) == 2 else []


def _with_range_split(row: _Cells) -> _Cells:
    bearings = row.get("azimuth") or row.get("left")
    if bearings is None or {"right", "width"} & set(row) or not (edges := _edges_in(bearings.as_typed())):
        return row
    others = {role: cell for role, cell in row.items() if cell is not bearings}
    return others | {"left": bearings.saying(edges[0]), "right": bearings.saying(edges[1])}


def _filled_cells(file: str, row: Row, roles: _Roles) -> _Cells:
    number, cells = row
    texts = {role: heading.cell(cells) for role, heading in roles.items()}
    return {role: _cell(file, number, role, roles[role], text) for role, text in texts.items() if text}


def _cell(file: str, row: int, role: str, heading: Heading, text: str) -> Node:
    """A cell, with its column's unit worked in."""
    number = values.try_number(values.plain(text).removesuffix("%"))
    unit = "%" if text.endswith("%") else heading.unit
    if number is not None and unit in LENGTHS:
        text = f"{text} {unit}"
    elif number is not None and role == "transmittance":
        text = f"{number} %" if unit == "%" else text
    elif number is not None and unit in ANGLES[1:]:
        text = f"{in_degrees(number, unit):.6g}"
    if re.fullmatch(names.ZENITH, heading.name) and (zenith := values.try_angle(text)) is not None:
        text = f"{90 - zenith:.6g}"
    return Node(file, row, text, where=f"row {row}, {heading.place}: ", label=role)


def _grouped(rows: list[_Cells]) -> list[list[_Cells]]:
    """A row is one obstruction; but rows with one bearing each, under one name, are the corners of one
    obstruction.
    """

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
    return Node(like.file, like.line, is_mapping=is_mapping, children=children, where=f"row {like.line}: ")


def _obstruction(survey: Survey, rows: list[_Cells], roles: Mapping[str, Heading]) -> Node:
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
        shapes = [word for word in words if word in SHAPES]
        others = [word for word in words if word not in SHAPES]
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
        if not {"right", "width"} & {*roles, *cells}:
            raise anywhere.error(
                "one bearing gives it no width. Add a row for its other edge under the same name, or write "
                "both edges in the cell, as in 118-141."
            )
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
