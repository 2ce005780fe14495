"""What a map's readers give, and the part of a map that is worth keeping."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from shapely import Geometry

from .systems import Box

Tags = dict[str, Any]


class Feature(NamedTuple):
    """One thing on a map. If the file has only part of it, its shape is whatever corners are known."""

    tags: Tags
    shape: Geometry
    is_whole: bool = True


@dataclass
class Sieve:
    """Lets through what is within a box round a place, and notes the extent of all that it is shown.

    Attributes:
        x: The middle of the box, in the map's own system. With NaN nothing is let through.
        y: The same.
        across: Half of its width.
        up: Half of its height.
        turn: The x of a whole turn of the Earth, if the system is cut at the 180th meridian.
    """

    x: float = np.nan
    y: float = np.nan
    across: float = 0.0
    up: float = 0.0
    turn: float = 0.0
    _extent: list[float] = field(default_factory=lambda: [np.inf, np.inf, -np.inf, -np.inf])

    def keeps(self, left: float, bottom: float, right: float, top: float) -> bool:
        """Whether a thing's own box reaches into this one."""
        extent = self._extent
        if left < extent[0] or bottom < extent[1] or right > extent[2] or top > extent[3]:
            extent[:] = (
                min(left, extent[0]),
                min(bottom, extent[1]),
                max(right, extent[2]),
                max(top, extent[3]),
            )
        if not bottom - self.up <= self.y <= top + self.up:
            return False
        left, right = left - self.across - self.x, right + self.across - self.x
        return left <= 0 <= right or left <= self.turn <= right or left <= -self.turn <= right

    @property
    def box(self) -> Box | None:
        """The extent of all that it was shown, if that was anything."""
        left, bottom, right, top = self._extent
        return (left, bottom, right, top) if left <= right else None
