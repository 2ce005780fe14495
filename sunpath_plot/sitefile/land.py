"""The surroundings as obstructions: terrain, buildings and trees, less what is drawn in their place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np
import shapely

from ..base.arrays import Floats, turned
from ..obstruction import relief_edits
from ..obstruction.height_field import HeightField
from ..obstruction.lifted import Lifted
from ..obstruction.obstruction import Foliage, Obstruction
from ..obstruction.relief import STANDS_M, Layer, Relief, stands_out
from ..obstruction.shape import Shape
from ..site import Area
from ..site.surroundings import Surroundings
from .obstructions import is_new, lift_under_m

# A smaller thing, such as a chimney, is added to what the files have there.
_SMALLEST_BUILDING_M2 = 5
# A place that would be this far under a surface was not meant to be there.
_BURIED_M = 0.5

Outlines = tuple[tuple[tuple[float, ...], ...], ...]


@dataclass(frozen=True, eq=False)
class Land:
    """The surroundings as they stand and as they are proposed, and what their trees are like."""

    surroundings: Surroundings
    proposed: Relief | None
    has_trees: bool
    tree_kind: str
    transmittance: float | Foliage


def level_here_m(surroundings: Surroundings) -> float:
    """The height of the surface under the survey point."""
    return float(surroundings.relief.heights("bare", np.zeros(1), np.zeros(1))[0])


def with_room_for(land: Land, drawn: Sequence[Obstruction], typed_m: Floats) -> tuple[Land, list[Shape]]:
    """Take out what the files have where a building is drawn, and give the shapes that now stand there.

    If one takes the place of a roof under the survey point, heights are then measured from the ground. They
    stay on that roof only if they were typed from it, as the faces that are found there are.

    Args:
        land: The surroundings as the files have them.
        drawn: The site's obstructions, as they would stand on level ground.
        typed_m: The places (columns of east, north and up) whose heights were typed.
    """
    proposed = [after for one in drawn for after in ((one,) if is_new(one) else one.becomes or ())]
    standing, later = _replacing(land, [one for one in drawn if not is_new(one)]), _replacing(land, proposed)
    if not standing and not later:
        return land, []
    land = _with_room(land, _outlines(land, standing), _outlines(land, later))
    if (ground_m := level_here_m(land.surroundings)) < -STANDS_M:
        x, y, z = typed_m + np.array([[0], [0], [ground_m + _BURIED_M]])
        is_buried = z < land.surroundings.relief.heights("bare", x, y)
        for shape in _stood_on(land, standing):
            is_buried |= shape.contains(np.stack([x, y, z]))
        land = land if is_buried.any() else _from_the_ground(land)
    return land, _stood_on(land, standing)


def _stood_on(land: Land, shapes: Sequence[Shape]) -> list[Shape]:
    return [Lifted(shape, lift_under_m(land.surroundings.relief, shape)) for shape in shapes]


def _replacing(land: Land, drawn: Sequence[Obstruction]) -> list[Shape]:
    """The drawn buildings that stand where the files have something."""
    plans = ((one.shape, one.shape.plan()) for one in drawn if one.shape.has_walls and not one.is_tree)
    return [
        shape
        for shape, plan in plans
        if plan is not None
        and shapely.Polygon(plan).area >= _SMALLEST_BUILDING_M2
        and relief_edits.has_anything_in(land.surroundings.relief, plan)
    ]


def _outlines(land: Land, shapes: Sequence[Shape]) -> Outlines:
    """The footprints of some shapes, after the whole of each mapped outline that they mostly cover."""
    plans = [plan for shape in shapes if (plan := shape.plan()) is not None]
    whole = [one.ring_m for one in land.surroundings.mostly_under(plans)]
    return tuple(tuple(map(tuple, outline.tolist())) for outline in (*whole, *plans))


@lru_cache(maxsize=2)
def _with_room(land: Land, standing: Outlines, later: Outlines) -> Land:
    def replaced(relief: Relief, outlines: Outlines) -> Relief:
        return relief_edits.replaced(relief, [np.array(outline) for outline in outlines])

    def as_it_stands(found: Surroundings) -> Surroundings:
        return replace(found, relief=replaced(found.relief, standing), undrawn=found.relief)

    surroundings = land.surroundings.changed(as_it_stands) if standing else land.surroundings
    proposed = (
        replaced(land.proposed or land.surroundings.relief, standing + later)
        if land.proposed or later
        else None
    )
    return replace(land, surroundings=surroundings, proposed=proposed)


@lru_cache(maxsize=2)
def _from_the_ground(land: Land) -> Land:
    level_m = level_here_m(land.surroundings)
    surroundings = land.surroundings.changed(partial(Surroundings.above, level_m=level_m))
    return replace(land, surroundings=surroundings, proposed=land.proposed and land.proposed.above(level_m))


def land_obstructions(land: Land, areas: Sequence[Area], plan_heading_deg: float) -> list[Obstruction]:
    """The terrain, the buildings and the trees, with the roughness taken off the site's own areas."""
    corners = tuple(
        tuple(map(tuple, turned(np.array(area.corners_m).T, plan_heading_deg).T.tolist())) for area in areas
    )
    return list(_obstructions(land, corners))


# The editor reads the site at every change, and must get the same obstructions back to keep their shade.
@lru_cache(maxsize=2)
def _obstructions(land: Land, corners: Outlines) -> tuple[Obstruction, ...]:
    faces = [np.array(face) for face in corners]
    standing = relief_edits.smoothed(land.surroundings.relief, faces)
    proposed = relief_edits.smoothed(land.proposed, faces) if land.proposed else None
    built = ("Buildings", "building")
    if not standing.has_earth and not land.has_trees:
        built = ("Surroundings", "other")
    elif not land.has_trees and land.surroundings.surface_cell_m:
        built = ("Buildings and trees", "other")
    named: dict[tuple[Layer, ...], tuple[str, str]] = {("ground",): ("Terrain", "terrain")}
    # Where nothing tells trees from buildings, what is solid and what is aloft are one obstruction.
    named |= (
        {("bare",): built, ("top",): ("Trees", land.tree_kind)}
        if land.has_trees
        else {("bare", "top"): built}
    )
    found = []
    for layers, (name, kind) in named.items():
        if any(_is_there(standing, layer) for layer in layers):
            through = land.transmittance if layers == ("top",) else 0.0
            one = Obstruction(name, HeightField(standing, layers), kind, through)
            if proposed and kind != "terrain":
                after = replace(one, shape=HeightField(proposed, layers), typed=(("clear", "proposed"),))
                one = replace(one, becomes=(after,))
            found.append(one)
    return tuple(found)


def _is_there(relief: Relief, layer: Layer) -> bool:
    """Whether a layer has anything that could cast shade. Level ground has not."""
    for tier in relief.tiers:
        heights = getattr(tier, layer)[stands_out(tier, layer)]
        if heights.size and (layer != "ground" or np.ptp(heights) > 0):
            return True
    return False
