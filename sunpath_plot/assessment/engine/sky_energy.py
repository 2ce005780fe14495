"""The year's light summed over the sky once, so that any patch of sky costs two look-ups."""

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from .directions import GOLDEN_FRACTION
from .exposure import LEVEL, Exposure
from .shade import Shade
from .sky_view import GRID, ROW_EDGES_DEG, cell_shares

AZIMUTH_BINS = 2880
_ALTITUDE_BINS = 900


class SkyEnergy:
    """A summed-area table over azimuth and altitude.

    Entry [i, j] totals what comes from the bins before azimuth edge i and below altitude edge j. For each
    season it has three quantities: the beam and all light on the collector, in watt-minutes per m², and the
    minutes of sun.

    Args:
        exposure: The collector's unshaded light through the year.
        seasons: For each season, which minutes of the exposure's track belong to it.
        backdrop: Shade that is the same from every point, as a photo's is. Only what gets past it counts.
    """

    def __init__(self, exposure: Exposure, seasons: list[Flags], backdrop: Shade | None = None) -> None:
        track = exposure.track
        column = np.minimum((track.azimuth_deg * (AZIMUTH_BINS / 360)).astype(np.int64), AZIMUTH_BINS - 1)
        row = np.minimum((track.altitude_deg * (_ALTITUDE_BINS / 90)).astype(np.int64), _ALTITUDE_BINS - 1)
        bins = column * _ALTITUDE_BINS + row
        beam, sunlight = exposure.beam, exposure.sunlight
        sun_minutes = exposure.is_in_front.astype(beam.dtype)
        if backdrop:
            beam, sunlight = beam * backdrop.transmittance, sunlight * backdrop.transmittance
            sun_minutes[backdrop.is_shaded] = 0
        sums = np.zeros((AZIMUTH_BINS + 1, _ALTITUDE_BINS + 1, len(seasons), 3), dtype=np.float32)
        for season, in_season in enumerate(seasons):
            for quantity, values in enumerate((beam, sunlight, sun_minutes)):
                binned = np.bincount(bins[in_season], values[in_season], AZIMUTH_BINS * _ALTITUDE_BINS)
                grid = binned.reshape(AZIMUTH_BINS, _ALTITUDE_BINS).astype(float, copy=False)
                if values is sunlight:
                    # All light is what comes from the sun's direction, and the rest of the sky's too.
                    grid += _skylight(exposure, in_season, backdrop)
                sums[1:, 1:, season, quantity] = grid.cumsum(axis=1, out=grid).cumsum(axis=0, out=grid)
        # Azimuth and altitude share one axis, so that a look-up is a single fast ``take``.
        self._sums = sums.reshape(-1, len(seasons), 3)

    def below(self, first_bin: Ints, last_bin: Ints, altitude_deg: Floats) -> Floats:
        """Total what comes from some patches of sky, each of which runs from the horizon up to an altitude.

        Args:
            first_bin: Each patch's first azimuth bin.
            last_bin: The bin at which it ends, which is not itself counted.
            altitude_deg: Its top.

        Returns:
            An array of patches × seasons × the three quantities.
        """
        # Rounding each column at a different threshold makes the errors along an edge cancel.
        dither = first_bin * GOLDEN_FRACTION % 1
        row = (altitude_deg * (_ALTITUDE_BINS / 90) + dither).astype(np.int64)
        right, left = (
            self._sums.take(edge * (_ALTITUDE_BINS + 1) + row, axis=0) for edge in (last_bin, first_bin)
        )
        return right - left


def _skylight(exposure: Exposure, in_season: Flags, backdrop: Shade | None) -> Floats:
    """The diffuse light that each bin of sky gives the collector in a season, directly and off the ground."""
    normals, normal_of_minute = exposure.orientations
    normal_of_minute = np.broadcast_to(normal_of_minute, in_season.shape)[in_season]
    level_shares, _ = cell_shares(LEVEL)
    by_cell = exposure.ground_skylight[in_season].sum(dtype=float) * level_shares[0]
    for light, shares in zip((exposure.even, exposure.horizon), cell_shares(normals), strict=True):
        by_cell += np.bincount(normal_of_minute, light[in_season], normals.shape[1]) @ shares
    if backdrop:
        # Months count by their light. The tiny addition lets a season with no light be averaged too.
        weights = np.bincount(exposure.track.month[in_season], exposure.even[in_season], 12) + 1e-9
        opacities = [backdrop.sky_view.opacity_grid(month) for month in range(12)]
        by_cell *= 1 - np.average(opacities, axis=0, weights=weights)
    # The sky view's cells are coarser than the bins, so each one's light is shared evenly among its bins.
    bins_across = AZIMUTH_BINS // GRID[0]
    bins_up = np.rint(np.diff(ROW_EDGES_DEG) * _ALTITUDE_BINS / 90).astype(np.int64)
    per_bin = by_cell.reshape(GRID) / (bins_across * bins_up)
    return per_bin.repeat(bins_up, axis=1).repeat(bins_across, axis=0)
