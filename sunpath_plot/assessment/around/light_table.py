"""The light from above any altitude in each direction, in a form that suits a surface of any slope.

Light on a plane is the plane's normal times the sum of the vectors toward all the light in front of it. So
one table of summed vectors serves every cell of a map, however each is tilted.
"""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Flags, Floats, Ints, cosd, direction, tand
from ...light.daylight import HORIZON_BAND_DEG
from ...obstruction.silhouette import Silhouette
from ...site import Site
from ..engine.exposure import KWH_PER_WATT_MINUTE, year_daylight
from ..engine.shade import Shade, transmittance_toward

AZIMUTHS_DEG = np.arange(1.5, 360, 3)
_ROWS = 600
BINS = 30
"""What has sky under it is found only to the nearest of so many bins of rows."""

_ROWS_A_BIN = _ROWS // BINS
_BITS_OF_A_BYTE = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(np.float32)
_SKY_STEP_DEG = 0.2


def row_of(slopes: Floats) -> Ints:
    """The table's row for a skyline of some tangent. Rows are nearly even in altitude, with no arctangent."""
    return (_ROWS + 0.5 - _ROWS / (1 + slopes)).astype(np.int32)


def seen_past(sums: Floats, rows: Ints, hidden: Ints | None) -> Floats:
    """What comes from above some skylines, less that from the bins whose bits are set in ``hidden``.

    ``sums`` is one azimuth of a table. The first bit is for the bin at the zenith.
    """
    if hidden is None:
        return sums.take(rows, axis=0)
    # The bin that a skyline is in is hidden whole, or else it is open down to that skyline.
    own = ((_ROWS - rows) // _ROWS_A_BIN).astype(np.uint32)
    rows = np.where(hidden >> own & 1, _ROWS - own * _ROWS_A_BIN, rows)
    hidden = hidden & (np.uint32(1) << own) - 1
    found, in_bins = sums.take(rows, axis=0), np.diff(sums[::-_ROWS_A_BIN], axis=0)
    for first in range(0, BINS, 8):
        of_byte = _BITS_OF_A_BYTE[:, : BINS - first] @ in_bins[first : first + 8]
        found -= of_byte.take(hidden >> first & 255, axis=0)
    return found


class LightTable:
    """Sums, in kWh/m², of what comes from above each row (second axis) of each azimuth (first axis).

    Args:
        site: The place and its sky.
        is_chosen: The months to count.
        far: What shades every cell alike. Only what gets past it is counted.
    """

    def __init__(self, site: Site, is_chosen: Flags, far: Sequence[Silhouette] = ()) -> None:
        track, self._albedo = site.sun.year(), np.array(site.albedo)
        light, shade = year_daylight(site.sky, site.sun), Shade(far, track)
        self._track, self._is_chosen, self._is_sunny = track, is_chosen, ~shade.is_shaded
        self._beam = light.beam * shade.transmittance * KWH_PER_WATT_MINUTE
        self._sunlight = (light.beam + light.circumsolar) * shade.transmittance * KWH_PER_WATT_MINUTE
        self._even, self._horizon = (
            track.monthly_sums(part, float) * KWH_PER_WATT_MINUTE for part in (light.even, light.horizon)
        )
        altitudes = np.arange(_SKY_STEP_DEG / 2, 90, _SKY_STEP_DEG)
        altitude, azimuth = (part.ravel() for part in np.meshgrid(altitudes, AZIMUTHS_DEG))
        self._sky = azimuth, altitude, transmittance_toward(far, azimuth, altitude)
        self._made: dict[bytes, tuple[Floats, Floats]] = {}

    def sums(self, weights: Floats, counts_sun: Flags) -> tuple[Floats, Floats]:
        """Make two tables, with each month's light multiplied by a weight, and its minutes counted or not.

        Returns:
            The east, north and up of all light and then of the beam; and the light that level ground
            reflects, with the minutes of sun.
        """
        key = weights.tobytes() + counts_sun.tobytes()
        if key not in self._made:
            self._made[key] = self._tables(weights, counts_sun)
        return self._made[key]

    def _tables(self, weights: Floats, counts_sun: Flags) -> tuple[Floats, Floats]:
        track, weights = self._track, weights * self._is_chosen
        azimuth, altitude, through = self._sky
        toward = direction(azimuth, altitude)
        solid_angle = cosd(altitude) * np.radians(_SKY_STEP_DEG) * np.radians(3)
        even = (weights * self._even) @ through * solid_angle / np.pi
        is_low = altitude < HORIZON_BAND_DEG
        # Perez's bright horizon is given as what it puts on a wall, so that fixes its strength.
        on_a_wall = np.maximum(toward[1], 0)[is_low] @ solid_angle[is_low]
        horizon = (weights * self._horizon) @ through * solid_angle * is_low / on_a_wall
        from_sky = [(even + horizon) * toward[0], (even + horizon) * toward[1], even * toward[2]]
        ground = (weights * self._even * self._albedo) @ through * solid_angle / np.pi * toward[2]
        sky_sums = _summed(azimuth, altitude, [*from_sky, ground])

        beam, sunlight = (part * weights[track.month] for part in (self._beam, self._sunlight))
        minutes = self._is_sunny & (self._is_chosen & counts_sun)[track.month]
        ground = sunlight * track.vectors[2] * self._albedo[track.month]
        from_sun = [*(sunlight * track.vectors), *(beam * track.vectors), ground, minutes]
        sums = _summed(track.azimuth_deg, track.altitude_deg, from_sun)
        sums[..., [0, 1, 2, 6]] += sky_sums
        return sums[..., :6].astype(np.float32, order="C"), sums[..., 6:].astype(np.float32, order="C")


def _summed(azimuth_deg: Floats, altitude_deg: Floats, values: Sequence[Floats | Flags]) -> Floats:
    """Entry [azimuth, row, value] totals the samples in that azimuth's column that are above that row."""
    column = (azimuth_deg / 3).astype(np.int64) % AZIMUTHS_DEG.size
    row = np.minimum(_ROWS - _ROWS / (1 + tand(np.clip(altitude_deg, 0, 89.9))), _ROWS - 1).astype(np.int64)
    size = AZIMUTHS_DEG.size * (_ROWS + 1)
    binned = np.stack([np.bincount(column * (_ROWS + 1) + row, one, size) for one in values], axis=-1)
    return binned.reshape(AZIMUTHS_DEG.size, _ROWS + 1, -1)[:, ::-1].cumsum(axis=1, dtype=float)[:, ::-1]
