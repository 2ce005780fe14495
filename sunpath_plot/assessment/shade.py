"""What stands between a point and the sun at each moment."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..geometry.sun import SunTrack
from ..obstruction.silhouette import Silhouette
from .sky_view import SkyView


class Shade:
    """The silhouettes at a point, tested against the sun's centre along a track."""

    def __init__(self, silhouettes: Sequence[Silhouette], track: SunTrack) -> None:
        self.silhouettes = silhouettes
        self.track = track
        # Opaque layers are counted, not multiplied in, so that any one can be taken out again.
        self._opaque_layers = np.zeros(track.month.size, dtype=np.int16)
        self._filtered = np.ones(track.month.size)
        self._packed_hits = []
        for seen in silhouettes:
            hits = seen.hides(track.azimuth_deg, track.altitude_deg)
            through = seen.obstruction.monthly_transmittance[track.month[hits]]
            self._opaque_layers[hits] += through == 0
            self._filtered[hits] *= np.where(through == 0, 1, through)
            flags = np.zeros(track.month.size, dtype=bool)
            flags[hits] = through < 1
            self._packed_hits.append(np.packbits(flags))

    @cached_property
    def transmittance(self) -> Floats:
        """The share of the beam that gets through."""
        return self._filtered.astype(self.track.altitude_deg.dtype) * (self._opaque_layers == 0)

    @cached_property
    def is_shaded(self) -> Flags:
        """Whether the sun is up and behind something, see-through or not."""
        return (self.transmittance < 1) & (self.track.altitude_deg > 0)

    @cached_property
    def sky_view(self) -> SkyView:
        return SkyView(self.silhouettes)

    def cast_by(self, index: int) -> Flags:
        """When one obstruction dims the sun."""
        return np.unpackbits(self._packed_hits[index], count=self.track.month.size).view(bool)

    def gain_without(self, index: int) -> tuple[Ints, Floats]:
        """The moments that one obstruction shades, and how much the transmittance would rise without it."""
        hits = np.flatnonzero(self.cast_by(index))
        own = self.silhouettes[index].obstruction.monthly_transmittance[self.track.month[hits]]
        others = self._filtered[hits] / np.where(own == 0, 1, own) * (self._opaque_layers[hits] == (own == 0))
        return hits, others * (1 - own)


def transmittance_toward(
    silhouettes: Sequence[Silhouette], azimuth_deg: Floats, altitude_deg: Floats
) -> Floats:
    """The share of light that gets through from each direction: a row for each month."""
    through = np.ones((12, azimuth_deg.size))
    for seen in silhouettes:
        through[:, seen.hides(azimuth_deg, altitude_deg)] *= seen.obstruction.monthly_transmittance[:, None]
    return through
