"""A site's finest grid of heights, with its drawn obstructions set into it."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...obstruction.obstruction import Obstruction
from ...obstruction.outlines import inside_polygon
from ...obstruction.probing import top_and_base
from ...obstruction.relief import STANDS_M, Cells, Tier, stands_out
from ...obstruction.shape import Shape
from ...site import Site
from .horizons import VOID

_WHOLE: Cells = (slice(None), slice(None))


@dataclass(frozen=True, eq=False)
class Aloft:
    """The tops and the undersides of things that light may pass beneath. They are NaN where there is none."""

    tops: Floats
    bases: Floats

    @classmethod
    def none_on(cls, tier: Tier) -> "Aloft":
        return cls(*np.full((2, *tier.top.shape), np.nan, np.float32))

    def add(self, block: Cells, tops: Floats, bases: Floats) -> None:
        """``bases`` is NaN where a thing reaches the ground."""
        self.tops[block] = np.fmax(self.tops[block], tops)
        self.bases[block] = np.fmin(self.bases[block], np.where(np.isnan(tops), np.nan, np.fmax(bases, VOID)))

    @property
    def is_empty(self) -> bool:
        return bool(np.isnan(self.tops).all())


@dataclass(frozen=True, eq=False)
class Scene:
    """Grids of heights on one tier's cells. Each is NaN where there is nothing.

    Attributes:
        surface: What is mapped: the ground and the roofs.
        solid: The tops of all that is opaque down to the ground.
        opaque: What is opaque, and may have light passing beneath it.
        sheer: What lets some light through.
        transmittance: What that lets through in each month.
        warnings: Sentences on what could not be set in as it is.
    """

    surface: Floats
    solid: Floats
    opaque: Aloft
    sheer: Aloft
    transmittance: Floats
    warnings: tuple[str, ...]

    def lay(self, block: Cells, heights: Floats) -> None:
        """Give part of the surface other heights. It casts its shade from those too."""
        np.copyto(self.solid[block], heights, where=self.solid[block] == self.surface[block])
        self.surface[block] = heights


def scene_of(site: Site, tier: Tier) -> Scene:
    surface, solid = tier.bare.copy(), tier.bare.copy()
    opaque, sheer = Aloft.none_on(tier), Aloft.none_on(tier)
    if tier.bare_base is not None:
        is_raised = ~np.isnan(tier.bare_base)
        opaque.add(_WHOLE, np.where(is_raised, tier.bare, np.nan), tier.bare_base)
        np.copyto(solid, tier.ground, where=is_raised)
    see_through: list[Obstruction] = []
    drawn = [one for one in site.obstructions if one.shape.plan() is not None]
    # Trees that the files do not tell from buildings are of no kind.
    trees = [
        one for one in site.obstructions if one.shape.is_from_files and (one.is_tree or one.kind == "other")
    ]
    for one in trees + drawn:
        if (plan := one.shape.plan()) is None:
            block, tops = _WHOLE, np.where(stands_out(tier, "top"), tier.top, np.nan)
            bases = np.full_like(tops, np.nan) if tier.top_base is None else tier.top_base
        else:
            block, places = tier.cells_near(plan, 0)
            tops, bases = _top_and_base(one.shape, plan, places, tier.cell_m)
        if one.monthly_transmittance.any():
            see_through.append(one)
            sheer.add(block, tops, bases)
            continue
        is_raised = bases > surface[block] + STANDS_M
        opaque.add(block, np.where(is_raised, tops, np.nan), bases)
        solid[block] = np.fmax(solid[block], np.where(is_raised, np.nan, tops))
        if one.shape.has_walls:
            surface[block] = np.fmax(surface[block], tops)
    warnings = []
    if len({tuple(one.monthly_transmittance) for one in see_through}) > 1:
        warnings.append(
            f"On this map, all that is see-through lets as much light through as {see_through[0].name} does."
        )
    if drawn and tier.cell_m > 2:
        warnings.append(
            f"The map's cells are {tier.cell_m:.0f} m wide, so drawn obstructions may fall between them."
        )
    through = see_through[0].monthly_transmittance if see_through else np.zeros(12)
    return Scene(surface, solid, opaque, sheer, through, tuple(warnings))


def _top_and_base(shape: Shape, plan_m: Floats, places: Floats, cell_m: float) -> tuple[Floats, Floats]:
    """A drawn shape's top and underside over some cells. A screen is one cell thick."""
    x, y = places.reshape(2, -1)
    top_m = shape.top_m or 0.0
    if not shape.is_solid:
        line = np.vstack([plan_m, plan_m[-2:0:-1]])
        tops = np.where(inside_polygon(line, x, y, -0.71 * cell_m), top_m, np.nan).reshape(places.shape[1:])
        return tops, np.full_like(tops, np.nan)
    tops, bases = top_and_base(shape, x, y)
    return tops.reshape(places.shape[1:]), bases.reshape(places.shape[1:])
