"""Many samples of the sky, gathered into a few thousand directions that stand in columns.

A shape answers for a whole column at once, with the altitudes that it hides there. So the work for each
point goes with the number of columns, and not with the number of minutes in a year.
"""

from functools import cache, cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ...base.arrays import Floats, Ints
from ...obstruction.obstruction import Obstruction
from ...obstruction.silhouette import Silhouette
from .sky_view import CELL_WIDTH_DEG, GRID, ROW_EDGES_DEG

# The multiples of the golden ratio have fractional parts that spread evenly from 0 to 1.
GOLDEN_FRACTION = 0.6180339887498949
_LOOKUPS_A_DEGREE = 16
_SKY_ROW_DEG = 4


class Directions:
    """Bins of azimuth and altitude that hold at least one sample, in order of column and then of altitude.

    Each column's rows begin at another altitude, so that the errors along a level edge cancel.

    Args:
        azimuth_deg: Each sample's azimuth.
        altitude_deg: Each sample's altitude.
        width_deg: The width of a column. It must go into 360.
        height_deg: The height of a row.

    Attributes:
        of_sample: The index of each sample's direction.
        column_azimuth_deg: The middle of each column that has any samples.
        column: The index of each direction's column.
        altitude_deg: The mean altitude of each direction's samples.
    """

    def __init__(
        self, azimuth_deg: Floats, altitude_deg: Floats, width_deg: float, height_deg: float
    ) -> None:
        self._samples = azimuth_deg, altitude_deg
        self._covers: WeakKeyDictionary[Obstruction, Floats] = WeakKeyDictionary()
        column = (azimuth_deg / width_deg).astype(np.int64) % round(360 / width_deg)
        rows = int(90 / height_deg) + 2
        codes = column * rows + (altitude_deg / height_deg + column * GOLDEN_FRACTION % 1).astype(np.int64)
        counts = np.bincount(codes)
        self.of_sample: Ints = (np.cumsum(counts > 0) - 1)[codes]
        self._counts = counts[counts > 0]
        columns, self.column = np.unique(np.flatnonzero(counts) // rows, return_inverse=True)
        self.column_azimuth_deg = (columns + 0.5) * width_deg
        self.altitude_deg = self.mean(altitude_deg)

    def __len__(self) -> int:
        return self._counts.size

    def mean(self, at_samples: Floats) -> Floats:
        """Each direction's mean of a value that is given for each sample."""
        return np.bincount(self.of_sample, at_samples) / self._counts

    def sums(self, at_samples: Floats) -> Floats:
        """Each direction's sum, for each row of a table that has a column for each sample."""
        return np.array([np.bincount(self.of_sample, row) for row in at_samples], dtype=float)

    def monthly_sums(self, at_samples: Floats, month: Ints) -> Floats:
        """The sum of a value for each direction (rows) and month, given each sample's month."""
        sums = np.bincount(self.of_sample * 12 + month, at_samples, len(self) * 12)
        return sums.reshape(-1, 12).astype(float)

    def cover(self, obstruction: Obstruction) -> Floats:
        """The share of each direction's samples that something far away hides."""
        if obstruction not in self._covers:
            self._covers[obstruction] = self.mean(Silhouette(obstruction, (0, 0, 0)).cover(*self._samples))
        return self._covers[obstruction]

    @cached_property
    def fingerprint(self) -> bytes:
        """A key that is the same for any two that have the same directions."""
        parts = (self.column_azimuth_deg, self.column, self.altitude_deg)
        return b"".join(part.tobytes() for part in parts)

    @cached_property
    def lowest_deg(self) -> Floats:
        """The altitude of the lowest direction in each column."""
        return self.altitude_deg[np.flatnonzero(np.diff(self.column, prepend=-1))]

    @cached_property
    def _first_above(self) -> Ints:
        # Altitudes are under 128, so one key sorts by column and then by altitude.
        altitudes = np.arange(90 * _LOOKUPS_A_DEGREE + 1) / _LOOKUPS_A_DEGREE
        wanted = np.arange(self.column_azimuth_deg.size)[:, None] * 128.0 + altitudes
        return np.searchsorted(self.column * 128.0 + self.altitude_deg, wanted).astype(np.int32)

    def first_above(self, column: Ints, altitude_deg: Floats) -> Ints:
        """The index of a column's first direction above an altitude. If none is, it is one past its last."""
        return self._first_above[column, (altitude_deg * _LOOKUPS_A_DEGREE + 0.5).astype(np.int64)]


@cache
def sky_directions() -> Directions:
    """The whole sky. Its samples are the cells of the sky view, in their order."""
    middles = (ROW_EDGES_DEG[1:] + ROW_EDGES_DEG[:-1]) / 2
    altitude, azimuth = np.meshgrid(middles, (np.arange(GRID[0]) + 0.5) * CELL_WIDTH_DEG)
    return Directions(azimuth.ravel(), altitude.ravel(), CELL_WIDTH_DEG, _SKY_ROW_DEG)
