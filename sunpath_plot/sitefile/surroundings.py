"""The site's ``surroundings``: its files, and the keys that go with them."""

import glob
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Floats, turned
from ..base.choices import TREE_KINDS
from ..base.errors import Advice, SunpathError
from ..formats import values
from ..formats.surroundings.entry import Entry, require_gis
from ..obstruction import relief_edits
from ..obstruction.obstruction import Foliage
from ..obstruction.outlines import inside_polygon
from ..site.surroundings import Surroundings
from .areas import AREA_KEYS
from .keys import SURROUNDINGS
from .land import Land, level_here_m, with_room_for
from .obstructions import read_obstructions, read_transmittance
from .shapes import read_polygon
from .survey import Fields, Survey
from .tree import Node

if TYPE_CHECKING:
    from ..formats.surroundings.read_surroundings import Files, Reading

_SIDECARS = (".prj", ".tfw", ".xml", ".ovr", ".msk", ".lax")
_EXAMPLE = "[street.laz, {file: hills.tif, holds: terrain}]"


class SurroundingsReader:
    """Reads the headers of the files at once, and their heights when the site's place is known."""

    def __init__(self, survey: Survey, node: Node) -> None:
        self._survey, self._node = survey, node
        self._items = [SURROUNDINGS.fields_or_file(item) for item in node.one_or_more(_EXAMPLE)]
        if not self._items:
            raise node.error("surroundings is empty. Name its files", Advice(f", as in {_EXAMPLE}"), ".")
        with node.blamed():
            require_gis()
        self._files: Files = survey.remembered(self._opened, "headers", node, survey.units)

    def _opened(self) -> "Files":
        from ..formats.surroundings.read_surroundings import Files

        entries: list[Entry] = []
        for fields in self._items:
            file = SURROUNDINGS.require(self._node, fields, "file")
            keys = SURROUNDINGS.filled(self._survey, fields)
            paths = self._paths(file)
            group = Path(file.as_typed()).name if len(paths) > 1 else None
            entries += [Entry(path, group=group, **keys) for path in paths]
        with self._node.blamed():
            return Files(entries)

    def _paths(self, node: Node) -> list[Path]:
        """The file that is named, or all that a pattern with ``*`` or ``?`` matches."""
        survey, text = self._survey, node.as_typed().replace("\\", "/")
        if not {"*", "?"} & set(text):
            return [survey.path(node)]
        from ..formats.surroundings.grids import is_our_picture

        found = sorted(glob.glob(str(Path(text).expanduser()), root_dir=survey.folder))  # noqa: PTH207
        found = [name for name in found if Path(name).suffix.lower() not in _SIDECARS]
        found = [name for name in found if not is_our_picture(survey.folder / name)]
        if not found:
            raise node.error(f"no file matches {text}. Paths are relative to the site file.")
        return [survey.path(node.saying(name)) for name in found]

    def place_of(self, node: Node) -> tuple[float, float]:
        """The latitude and the longitude of a ``grid_position``."""
        x, y = (item.read(values.number, "grid_position") for item in node.items("[84870.9, 447576.1]", (2,)))
        with node.blamed():
            return self._files.degrees_of(x, y)

    def read(self, fine_m: float) -> Land:
        """Read the heights round the survey point. The finest grid reaches ``fine_m`` or more."""
        survey = self._survey
        key = (survey.latitude_deg, survey.longitude_deg, survey.plan_heading_deg, survey.units, fine_m)
        return survey.remembered(partial(self._land, fine_m), "surroundings", self._node, *key)

    def _land(self, fine_m: float) -> Land:
        from ..formats.surroundings.systems import Origin

        survey = self._survey
        assert survey.longitude_deg is not None
        read = partial(self._files.read, Origin(survey.latitude_deg, survey.longitude_deg))
        cleared, proposed = self._clearings()
        with self._node.blamed():
            reading = read(fine_m)
        survey.notes += reading.notes
        survey.warnings += reading.warnings

        def reread(fine_m: float, returns_m: float) -> Surroundings:
            return replace(read(fine_m, returns_m).surroundings, reread=reread)

        standing = replace(reading.surroundings, reread=reread).changed(partial(_cleared, cleared))
        standing = standing.changed(partial(Surroundings.above, level_m=level_here_m(standing)))
        as_proposed = relief_edits.cleared(standing.relief, proposed) if proposed else None
        return Land(standing, as_proposed, reading.has_trees, *self._trees(reading))

    def _clearings(self) -> tuple[list[Floats], list[Floats]]:
        """The outlines that are clear already, and those that are proposed, as rows of east and north."""
        cleared: list[Floats] = []
        proposed: list[Floats] = []
        for fields in self._items:
            node = fields.get("proposed")
            if node and node.is_mapping:
                changes = node.fields(("clear",))
                proposed += self._outlines(SURROUNDINGS.require(node, changes, "clear", "proposed"))
            elif node and "clear" not in fields:
                raise node.error(
                    "proposed goes with clear, which gives the outlines of what would be taken down."
                )
            if "clear" in fields:
                is_proposed = (
                    node
                    and not node.is_mapping
                    and (node.as_typed().lower() in ("new", "removed") or node.read(values.yes_or_no))
                )
                (proposed if is_proposed else cleared).extend(self._outlines(fields["clear"]))
        return cleared, proposed

    def _outlines(self, node: Node) -> list[Floats]:
        listed = node.items("[[[2, -9], [8, -9], [8, -3], [2, -3]]]")
        is_one_outline = bool(listed and listed[0].children and not listed[0].children[0].is_list)
        outlines = []
        for outline in [node] if is_one_outline else listed:
            outline.label = "clear"
            outlines.append(
                turned(read_polygon(self._survey, outline, (2,)).T, self._survey.plan_heading_deg).T
            )
        return outlines

    def _trees(self, reading: "Reading") -> tuple[str, float | Foliage]:
        """The kind of the trees, and the light that they let through."""
        survey = self._survey
        found: dict[tuple[str, float | Foliage], Node] = {}
        for fields in self._items:
            if node := fields.get("kind") or fields.get("transmittance") or fields.get("leaf_months"):
                kind = SURROUNDINGS.read(survey, fields, "kind", "tree")
                if kind not in TREE_KINDS:
                    raise node.error(
                        "kind says what a file's trees are: tree, deciduous or evergreen. For bare earth, "
                        "write holds: terrain."
                    )
                found[kind, read_transmittance(survey, fields, kind)] = node
        for node in list(found.values())[1:]:
            raise node.error("all the trees of the surroundings are of one kind. Give each file the same.")
        for node in found.values() if not reading.has_trees else ():
            survey.warn(node, "nothing in the surroundings tells trees from buildings, so all are opaque.")
        return next(iter(found), ("tree", 0.0))


def settled_land(survey: Survey, reader: SurroundingsReader, fields: Fields, survey_height_m: float) -> Land:
    """Read the surroundings, make room in them for drawn buildings, and tell the survey of both."""
    places = _typed_places_m(survey, fields)
    land = reader.read(_reach_to_m(places))
    # This is only a first look at the obstructions. What is wrong with them is told when they are read.
    scratch = replace(survey, files=[], notes=[], warnings=[], mistakes=[], origins={})
    read = partial(read_obstructions, scratch, fields.get("obstructions"), (0, 0, survey_height_m))
    middles = np.reshape([one.mean(axis=0) for one in places if not np.isnan(one).any()], (-1, 3)).T
    land, survey.in_its_place = with_room_for(land, list(scratch.attempt(read, {})), middles)
    survey.relief = land.surroundings.relief
    if survey.in_its_place:
        survey.notes.append("What the surroundings have where a building is drawn is left out.")
    if (roof_m := -level_here_m(land.surroundings)) > 1:
        survey.notes.append(
            f"Heights are measured from the surroundings' roof at the survey point, {roof_m:.1f} m up. "
            "From the ground, some of the site's places would be indoors or underground."
        )
    return land


def _cleared(outlines: Sequence[Floats], found: Surroundings) -> Surroundings:
    if not outlines:
        return found
    returns = found.returns_m
    for outline in outlines:
        returns = None if returns is None else returns[~inside_polygon(outline, returns[:, 0], returns[:, 1])]
    return replace(found, relief=relief_edits.cleared(found.relief, outlines), returns_m=returns)


def _typed_places_m(survey: Survey, fields: Fields) -> list[Floats]:
    """A first look at the site's points and areas: each one's corners, as rows of east, north and up.

    A height that is not typed is NaN.
    """
    found = []
    nodes = [fields[key] for key in ("points", *AREA_KEYS) if key in fields]
    while nodes:
        node = nodes.pop()
        for key in ("position", "corners"):
            if (place := node.child(key)) and place.children:
                corners = place.children if key == "corners" else [place]
                typed = np.array([_first_three(survey, corner) for corner in corners])
                typed[:, :2] = np.nan_to_num(typed[:, :2])
                found.append(turned(typed.T, survey.plan_heading_deg).T)
        nodes += node.children if node.is_list else []
    return found


def _first_three(survey: Survey, corner: Node) -> list[float]:
    lengths = [np.nan] * 3
    for index, part in enumerate(corner.children[:3]):
        with suppress(SunpathError):
            lengths[index] = values.length_m(part.text or "", "position", survey.units)
    return lengths


def _reach_to_m(places_m: Sequence[Floats]) -> float:
    """How far the finest grid must reach to hold some places."""
    furthest_m = max((float(np.hypot(*one[:, :2].T).max()) for one in places_m), default=0)
    # It is rounded up, so that a small move in the editor does not read the files again.
    return min(100 * float(np.ceil(furthest_m / 100)) + 50, 1000) if furthest_m else 0.0
