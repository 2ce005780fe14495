"""A map's features as things with a top and a base. A building's parts take the place of its outline."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from ...base.arrays import tand
from .entry import Entry
from .source import CROWN_BASE_SHARE
from .tags import STOREY_M, Heights

GUESSED_M, GUESSED_TREE_M = 6.0, 10.0
_HEDGE_M, _WALL_M = 1.0, 0.6
_CLOSED_FENCES = ("wood", "concrete", "corrugated_metal", "panel", "brick", "stone", "plastic")
# What its parts leave of an outline is only careless drawing unless it is this wide.
_SLIVER_M = 1.5
# A building that is higher than this is seldom so all over.
_TOWER_M = 30
_USUAL_PITCH_DEG = 30


@dataclass(frozen=True)
class Roof:
    """A roof that is not flat.

    Attributes:
        shape: OpenStreetMap's word for it.
        rise_m: Its height above its eaves.
        is_across: Whether its ridge runs across the longer side.
        facing_deg: The way that its main face looks, if that is given.
    """

    shape: str
    rise_m: float
    is_across: bool = False
    facing_deg: float | None = None


@dataclass(frozen=True, eq=False)
class Mapped:
    """A building, a part of one or a tree.

    Its outline is in metres east and north, and its heights are above the ground at the middle of ``whole``,
    which is the outline of its building if it is a part.
    """

    name: str
    outline: Geometry
    height_m: float
    is_tree: bool = False
    is_guessed: bool = False
    base_m: float = 0.0
    roof: Roof | None = None
    whole: Geometry | None = None
    crown: str | None = None
    """``round`` or ``cone``, for a single tree, whose outline is a circle."""


def mapped_things(
    found: Sequence[tuple[str, Heights, Geometry]], entry: Entry, left_out: Counter[str]
) -> tuple[list[Mapped], list[Mapped]]:
    """What casts shade, and each whole building, from the kind, the tags and the outline of each feature."""
    built: dict[str, list[Mapped]] = {"building": [], "part": []}
    others = []
    for kind, heights, shape in found:
        if kind in built:
            if why := heights.why_absent:
                left_out[f"buildings that are {why}"] += 1
            else:
                built[kind].append(_building(heights, shape))
        elif kind == "fence" and heights.word("fence_type", "material") not in _CLOSED_FENCES:
            left_out["fences that are not said to be closed"] += 1
        elif kind in ("hedge", "wall", "fence"):
            if height_m := heights.top_m:
                width_m = max(heights.length_m("width") or (_HEDGE_M if kind == "hedge" else 0), _WALL_M)
                others.append(Mapped("", shape.buffer(width_m / 2), height_m, kind == "hedge"))
            else:
                left_out["hedges, walls and fences with no height"] += 1
        elif tree := _tree(heights, shape, entry):
            others.append(tree)
        else:
            left_out["trees with no height"] += 1
    solids, lone_parts = _with_parts(built["building"], built["part"])
    return [*solids, *others], [*built["building"], *lone_parts]


def _building(heights: Heights, shape: Geometry) -> Mapped:
    tags, stated_m = heights.tags, heights.top_m
    form, rise_m = heights.word("roof:shape", "roof_shape"), heights.roof_m
    is_pitched = form not in ("", "flat")
    top_m = stated_m or GUESSED_M + rise_m
    if is_pitched and not rise_m:
        rise_m = _rise_m(shape, heights.number("roof:angle"), form)
        # A count of storeys leaves the roof out.
        top_m += rise_m if stated_m and not heights.length_m(*heights.height_keys) else 0
        rise_m = min(rise_m, top_m / 2)
    base_m, roof = heights.base_m(top_m), None
    if base_m >= top_m:
        # Some mappers count a raised part's height or its storeys from its own underside.
        top_m = base_m + (stated_m or STOREY_M)
    if is_pitched:
        is_across = heights.word("roof:orientation", "roof_orientation") == "across"
        facing_deg = heights.bearing_deg("roof:direction", "roof_direction")
        roof = Roof(form, min(rise_m, top_m - base_m), is_across, facing_deg)
    address = (str(tags[key]) for key in ("addr:street", "addr:housenumber") if key in tags)
    name = str(tags.get("name") or " ".join(address))
    return Mapped(name, shape, top_m, is_guessed=not stated_m, base_m=base_m, roof=roof)


def _rise_m(outline: Geometry, pitch_deg: float | None, form: str) -> float:
    """The height of a roof that has a shape and no height, from its pitch or else a usual one."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(outline))[:3], axis=0)
    run_m = float(np.linalg.norm(sides, axis=1).min()) / (1 if form == "skillion" else 2)
    if pitch_deg and 0 < pitch_deg < 80:
        return run_m * float(tand(pitch_deg))
    return min(run_m * float(tand(_USUAL_PITCH_DEG)), 1.0 if form == "skillion" else STOREY_M)


def _tree(heights: Heights, shape: Geometry, entry: Entry) -> Mapped | None:
    stated_m = heights.length_m(*heights.height_keys)
    height_m = stated_m or (GUESSED_TREE_M if entry.tree_height_m is None else entry.tree_height_m)
    if not height_m:
        return None
    width_m = heights.length_m("diameter_crown")
    radius_m = width_m / 2 if width_m else heights.length_m("radius") or height_m / 3
    base_m = CROWN_BASE_SHARE * height_m if entry.crown_base_m is None else entry.crown_base_m
    outline = shape if shape.area else shape.buffer(radius_m, quad_segs=6)
    # A single tree has the shape that it would if it were drawn, unless it is to be solid.
    is_shaped = shape.geom_type == "Point" and base_m > 0
    crown = ("cone" if heights.word("leaf_type") == "needleleaved" else "round") if is_shaped else None
    return Mapped("", outline, height_m, True, not stated_m, min(base_m, 0.9 * height_m), crown=crown)


def _with_parts(buildings: Sequence[Mapped], parts: Sequence[Mapped]) -> tuple[list[Mapped], list[Mapped]]:
    """The solids that buildings and parts make, and the parts that are in no building."""
    if not parts or not buildings:
        return [*buildings, *parts], list(parts)
    outlines, pieces = (np.array([one.outline for one in group]) for group in (buildings, parts))
    part, building = shapely.STRtree(outlines).query(pieces, "intersects")
    share = shapely.area(shapely.intersection(pieces[part], outlines[building])) / shapely.area(pieces[part])
    owned: dict[int, list[Mapped]] = {}
    owner_of = dict(zip(*(index[share > 0.5].tolist() for index in (part, building)), strict=True))
    for index, owner in owner_of.items():
        owned.setdefault(owner, []).append(parts[index])
    lone = [one for index, one in enumerate(parts) if index not in owner_of]
    solids = [solid for index, one in enumerate(buildings) for solid in _solids(one, owned.get(index, []))]
    return [*solids, *lone], lone


def _solids(building: Mapped, parts: Sequence[Mapped]) -> list[Mapped]:
    """One building's parts, and whatever they leave of its outline, since many are mapped only in part."""
    if not parts:
        return [building]
    # A part with no height of its own is as high as its building.
    parts = [
        replace(one, height_m=building.height_m, is_guessed=building.is_guessed)
        if one.is_guessed and building.height_m > one.base_m
        else one
        for one in parts
    ]
    parts = [replace(one, name=building.name, whole=building.outline) for one in parts]
    # What begins above the outline's own height stands on it, as a spire does.
    within = [one for one in parts if one.base_m < building.height_m - 0.5 or building.is_guessed]
    rest = (
        building.outline - shapely.union_all([one.outline for one in within]) if within else building.outline
    )
    rest = rest.buffer(-_SLIVER_M / 2, join_style="mitre").buffer(_SLIVER_M / 2, join_style="mitre")
    if rest.is_empty:
        return parts
    left = replace(building, outline=rest, whole=building.outline)
    tallest_m, lowest_m = (pick(one.height_m for one in parts) for pick in (max, min))
    if abs(tallest_m - building.height_m) < 1 and (lowest_m < tallest_m - 1 or tallest_m > _TOWER_M):
        # An outline has the height of its tallest part, which then says nothing of the rest.
        height_m = lowest_m if lowest_m < tallest_m - 1 else GUESSED_M
        left = replace(left, height_m=max(height_m, left.base_m + 1), is_guessed=True, roof=None)
    return [*parts, left]
