"""What every file of heights can answer, and the blocks of heights that are read from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.errors import KeyName, Message
from .placed import Placed
from .systems import Origin

COARSE_M = 5.0
"""A surface whose heights are further apart than this shows only the lie of the land."""

CROWN_BASE_SHARE = 0.25
"""A crown whose underside is not known begins at this share of its tree's height."""

_LAYERS = ("ground", "bare", "top", "canopy", "bare_gap", "top_gap")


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
        bare_gap: The open air under what is built, as a share of its height. It is 0 where that is solid.
        top_gap: The same for the trees, or for a canopy.
    """

    to_index: Floats
    cell_m: float
    ground: Floats | None = None
    bare: Floats | None = None
    top: Floats | None = None
    canopy: Floats | None = None
    bare_gap: Floats | None = None
    top_gap: Floats | None = None

    @property
    def layers(self) -> dict[str, Floats]:
        return {name: heights for name in _LAYERS if (heights := getattr(self, name)) is not None}


def gap_share(gap_m: Floats | float, height_m: Floats) -> Floats:
    """The share of each thing's height that is open air. A gap that leaves nothing of it leaves a tenth."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.nan_to_num(np.clip(gap_m / height_m, 0, 0.9)).astype(np.float32)


def too_high_message(cause: str) -> str:
    return Message(
        f"{cause}, so they seem to be in a smaller unit than it says. If they are, give that, as in ",
        KeyName("height_unit"),
        ": cm.",
    )


class Source(Placed, ABC):
    """A grid or a cloud. These attributes are known once it has been read.

    Attributes:
        has_trees: Whether it tells trees from the rest.
        has_a_hole_here: Whether it has no height at the survey point.
        wall_share: How far walls stand out from the centres of its cells, as a share of a cell.
        returns: A cloud's returns from what may be roofs, if they were asked for.
    """

    has_returns = False
    """Whether it is a cloud, and so can give the returns that its cells were made from."""
    has_trees = False
    has_a_hole_here = False
    wall_share = 0.5
    returns: Floats | None = None

    @abstractmethod
    def to_index(self) -> Floats:
        """The matrix that turns x, y and 1 into a column and a row of its finest grid."""

    @abstractmethod
    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        """Read the heights round the survey point, the finest block first.

        That block reaches at least ``fine_m``. A cloud also keeps its ``returns`` within ``returns_m``.
        """

    def bring_toward(self, origin: Origin) -> None:
        """Count its x from the survey point's side of the 180th meridian, if it may be on the other."""

    def cell_m(self, origin: Origin) -> float:
        """The size of its cells at the site."""
        cells_a_metre = self.to_index()[:, :2] @ origin.affine(self.known_system)[:, :2]
        return float(f"{1 / np.sqrt(abs(np.linalg.det(cells_a_metre))):.3g}")
