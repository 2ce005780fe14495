"""What public data says of the land round a site."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..obstruction.relief import Relief

ROOFS_NEED_M = 2.0
"""Heights that are further apart than this do not show a roof's faces."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A building on a map or on the plan: its name, and its outer ring as rows of east and north."""

    name: str
    ring_m: Floats
    is_drawn: bool = False


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The files of a site's ``surroundings``, merged. What casts shade is also among its obstructions.

    Attributes:
        relief: The heights, above the site's z = 0, less whatever a drawn building has taken the place of.
        surface_cell_m: The distance between the measured heights of roofs at the site, if there are any.
        outlines: The buildings on any maps.
        credits: A line for each source that asks for one.
        system: The coordinate system of the finest grid, as WKT.
        to_system: GDAL's six numbers that turn that grid's columns and rows into that system.
        returns_m: Lidar's returns from what may be roofs, as rows of east, north and up, if they were asked
            for.
        reread: Reads the files again, with the finest grid reaching a distance in metres, and with the
            returns within another.
        undrawn: The heights before any drawn building took a place in them, if one did.
        is_lidar: Whether the surface at the site is from lidar.
    """

    relief: Relief
    surface_cell_m: float | None
    outlines: tuple[Outline, ...]
    credits: tuple[str, ...]
    system: str
    to_system: tuple[float, ...]
    returns_m: Floats | None = None
    reread: Callable[[float, float], "Surroundings"] | None = field(default=None, repr=False)
    undrawn: Relief | None = None
    is_lidar: bool = False

    def changed(self, change: Callable[["Surroundings"], "Surroundings"]) -> "Surroundings":
        """With a change that is made again whenever the files are."""
        reread = self.reread
        return replace(
            change(self),
            reread=reread and (lambda fine_m, returns_m: reread(fine_m, returns_m).changed(change)),
        )

    def above(self, level_m: float) -> "Surroundings":
        """With its heights measured from another level."""

        returns = None if self.returns_m is None else self.returns_m - [0, 0, level_m]
        undrawn = self.undrawn and self.undrawn.above(level_m)
        return replace(self, relief=self.relief.above(level_m), returns_m=returns, undrawn=undrawn)

    def mostly_under(self, plans_m: Sequence[Floats]) -> list[Outline]:
        """The mapped buildings that are more than half covered by some outlines."""
        if not plans_m or not self.outlines:
            return []
        import shapely

        covered = shapely.union_all(shapely.make_valid([shapely.Polygon(plan) for plan in plans_m]))
        near = [self.outlines[at] for at in np.flatnonzero(shapely.intersects(self._boxes, covered)).tolist()]
        mapped = shapely.make_valid([shapely.Polygon(one.ring_m) for one in near]) if near else []
        return [
            one for one, shape in zip(near, mapped, strict=True) if (shape & covered).area > shape.area / 2
        ]

    @cached_property
    def _boxes(self) -> Any:
        import shapely

        return shapely.box(
            *np.transpose([(*one.ring_m.min(axis=0), *one.ring_m.max(axis=0)) for one in self.outlines])
        )

    def reaching(self, fine_m: float, returns_m: float = 0) -> "Surroundings":
        """These surroundings, read again if their finest grid falls short or lidar's returns are wanted."""
        tiers = self.relief.tiers
        is_enough = not returns_m and (len(tiers) == 1 or tiers[0].radius_m >= fine_m)
        return self if is_enough or self.reread is None else self.reread(fine_m, returns_m)
