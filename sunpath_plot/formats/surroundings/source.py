"""What every file of heights can answer, and the blocks of heights that are read from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from pyproj import CRS

from ...base.arrays import Floats
from .entry import Entry
from .systems import Box, Origin, metres_a_height

COARSE_M = 5.0
"""A surface whose heights are further apart than this shows only the lie of the land."""


@dataclass(frozen=True, eq=False)
class Block:
    """Heights in metres on part of a file's own grid. A layer that the file does not have is ``None``.

    Attributes:
        to_index: Turns the system's x, y and 1 into a column and a row. Whole numbers are cells' centres.
        cell_m: The size of a cell, which is larger than the file's in a block that reaches far.
        ground: The bare earth.
        bare: The surface, leaving out known trees.
        top: The surface with the trees.
        canopy: The heights of trees above the ground.
    """

    to_index: Floats
    cell_m: float
    ground: Floats | None = None
    bare: Floats | None = None
    top: Floats | None = None
    canopy: Floats | None = None

    @property
    def layers(self) -> dict[str, Floats]:
        named = {name: getattr(self, name) for name in ("ground", "bare", "top", "canopy")}
        return {name: heights for name, heights in named.items() if heights is not None}


class Source(ABC):
    """A grid or a cloud whose header has been read.

    Attributes:
        entry: What the site file says of it.
        name: What messages call it.
        system: Its coordinate system, once that is known.
        box: Its extent in that system.
        credit: The credit that its own tags ask for.
        has_trees: Whether it tells trees from the rest. That is known once it has been read.
        has_a_hole_here: Whether it has no height at the survey point. That too is known once it is read.
    """

    entry: Entry
    name: str
    system: CRS | None
    box: Box
    credit: str | None = None
    has_trees = False
    has_a_hole_here = False
    returns: Floats | None = None
    _unit: str | None
    """The unit of heights that the file itself states, if any."""

    @property
    def known_system(self) -> CRS:
        assert self.system is not None
        return self.system

    @property
    def metres_a_height(self) -> float:
        """The unit of its heights."""
        return metres_a_height(self.known_system, self.entry.height_unit or self._unit)

    @abstractmethod
    def to_index(self) -> Floats:
        """The matrix that turns x, y and 1 into a column and a row of its finest grid."""

    @abstractmethod
    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        """Read the heights round the survey point, the finest block first.

        That block reaches at least ``fine_m``. A cloud also keeps its ``returns`` within ``returns_m``.
        """

    def cell_m(self, origin: Origin) -> float:
        """The size of its cells at the site."""
        cells_a_metre = self.to_index()[:, :2] @ origin.affine(self.known_system)[:, :2]
        return float(f"{1 / np.sqrt(abs(np.linalg.det(cells_a_metre))):.3g}")
