"""A site's finest grid of heights, with its drawn obstructions set into it."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...obstruction.obstruction import Obstruction
from ...obstruction.outlines import inside_polygon
from ...obstruction.relief import STANDS_M, Tier
from ...obstruction.shape import Shape
from ...site import Site

_LEVELS, _HALVINGS = 16, 7


@dataclass(frozen=True, eq=False)
class Scene:
    """Grids of heights on one tier's cells. Each is NaN where there is nothing.

    Attributes:
        surface: What is mapped: the ground and the roofs.
        opaque: The tops of all that lets no light through.
        sheer: The tops of what lets some through, if there is any such thing.
        transmittance: What that lets through in each month.
        warnings: Sentences on what could not be set in as it is.
    """

    surface: Floats
    opaque: Floats
    sheer: Floats | None
    transmittance: Floats
    warnings: tuple[str, ...]


def scene_of(site: Site, tier: Tier) -> Scene:
    surface, opaque, sheer = tier.bare.copy(), tier.bare.copy(), np.full_like(tier.bare, np.nan)
    see_through: list[Obstruction] = []
    drawn = [one for one in site.obstructions if one.shape.plan() is not None]
    for one in [one for one in site.obstructions if one.shape.is_from_files and one.is_tree] + drawn:
        is_sheer = bool(one.monthly_transmittance.any())
        see_through += [one] if is_sheer else []
        if (plan := one.shape.plan()) is None:
            block = slice(None), slice(None)
            tops = np.where(tier.top > tier.bare + STANDS_M, tier.top, np.nan)
        else:
            block, places = tier.cells_near(plan, 0)
            tops = _tops(one.shape, plan, places, tier.cell_m)
        grids = [sheer] if is_sheer else [opaque, surface] if one.shape.has_walls else [opaque]
        for grid in grids:
            grid[block] = np.fmax(grid[block], tops)
    warnings = []
    if len({tuple(one.monthly_transmittance) for one in see_through}) > 1:
        warnings.append(
            f"On this map, all that is see-through lets as much light through as {see_through[0].name} does."
        )
    if drawn and tier.cell_m > 2:
        warnings.append(
            f"The map's cells are {tier.cell_m:.0f} m wide, so drawn obstructions may fall between them."
        )
    if not see_through:
        return Scene(surface, opaque, None, np.zeros(12), tuple(warnings))
    return Scene(surface, opaque, sheer, see_through[0].monthly_transmittance, tuple(warnings))


def _tops(shape: Shape, plan_m: Floats, places: Floats, cell_m: float) -> Floats:
    """The height of a drawn shape's top over some cells, found by trying which heights are inside it."""
    x, y = places.reshape(2, -1)
    top_m = shape.top_m or 0.0
    if not shape.is_solid:
        line = np.vstack([plan_m, plan_m[-2:0:-1]])
        return np.where(inside_polygon(line, x, y, -0.71 * cell_m), top_m, np.nan).reshape(places.shape[1:])
    step = (top_m - shape.lift_m) / _LEVELS
    inside = np.full(x.size, np.nan)
    for height in shape.lift_m + step * (np.arange(_LEVELS) + 0.5):
        inside[shape.contains(np.stack([x, y, np.full(x.size, height)]))] = height
    for _ in range(_HALVINGS):
        step /= 2
        inside += np.where(shape.contains(np.stack([x, y, np.nan_to_num(inside + step)])), step, 0)
    return inside.reshape(places.shape[1:])
