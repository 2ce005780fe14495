"""Where in the sun's band of sky the year's unshaded beam on a collector comes from."""

import numpy as np

from ...base.arrays import Floats, ratio
from ...geometry.paths import noon_declinations_deg
from ...geometry.sun import Sun
from ...geometry.year import TWENTY_FIRSTS
from .exposure import Exposure

# The curves of January and May lie too close to the solstices' to leave room for a figure.
_CELL_EDGES = [TWENTY_FIRSTS[month] for month in (11, 1, 2, 3, 5)]
_BLUR_DECLINATION_DEG, _BLUR_HOUR_ANGLE_DEG = 4.0, 4.0


class BeamSources:
    """The year's beam on a collector, by the sun's declination and hour angle."""

    def __init__(self, sun: Sun, exposure: Exposure) -> None:
        self._sun, track = sun, exposure.track
        self._declination = track.declination_deg
        self._hour_angle = sun.equatorial(track.azimuth_deg, track.altitude_deg)[1]
        self._beam = exposure.beam.astype(float)

    def cells(self, up: Floats, along: Floats) -> tuple[Floats, Floats, Floats]:
        """Places (azimuth, altitude) in each cell between month curves and solar hours, and its percentage.

        The places are a row for each cell, at these shares of its height and of its sunlit length.
        """
        curves = noon_declinations_deg(self._sun, _CELL_EDGES)
        band = np.searchsorted(curves[1:-1], self._declination)
        cell = band * 24 + np.clip(self._hour_angle // 15 + 12, 0, 23).astype(np.int64)
        used = np.unique(cell)
        first, last = np.array([np.percentile(self._hour_angle[cell == one], [0, 100]) for one in used]).T
        declination = curves[used // 24, None] + np.diff(curves)[used // 24, None] * up
        hour_angle = first[:, None] + (last - first)[:, None] * along
        azimuth, altitude, _ = self._sun.position(declination, hour_angle)
        return azimuth, altitude, 100 * np.bincount(cell, self._beam)[used] / (self._beam.sum() or 1)

    def strength_w_m2(self, azimuth_deg: Floats, altitude_deg: Floats) -> Floats:
        """The mean beam on the collector while the sun stands near each direction."""
        rows, columns = np.arange(-24.0, 25), np.arange(-180.0, 181)
        declination, hour_angle = self._sun.equatorial(azimuth_deg, altitude_deg)
        off_row = np.clip(declination, -24, 24).reshape(-1, 1) - (rows[1:] - 0.5)
        off_column = (np.arange(-180, 181)[:, None] - (columns[1:] - 0.5) + 180) % 360 - 180
        near_row = np.exp(-0.5 * (off_row / _BLUR_DECLINATION_DEG) ** 2)
        near_column = np.exp(-0.5 * (off_column / _BLUR_HOUR_ANGLE_DEG) ** 2)
        column, share = np.divmod(np.clip(hour_angle.reshape(-1, 1) + 180, 0, 359.999), 1)
        left = column.ravel().astype(int)

        def blurred(weights: Floats | None) -> Floats:
            sums = np.histogram2d(self._declination, self._hour_angle, (rows, columns), weights=weights)[0]
            by_hour = near_column @ sums.T
            return ((by_hour[left] * (1 - share) + by_hour[left + 1] * share) * near_row).sum(axis=1)

        return ratio(blurred(self._beam), blurred(None)).reshape(declination.shape)
