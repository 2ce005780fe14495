"""What stands between a point and the sun at each moment."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from ...geometry.sun import SunTrack
from ...obstruction.silhouette import Silhouette, let_through
from .sky_view import SkyView


class Cast:
    """The moments of a track at which one silhouette dims the sun.

    A site may have hundreds of these, each for a year of minutes, so the flags are packed into bits.
    """

    def __init__(self, silhouette: Silhouette, track: SunTrack) -> None:
        self.silhouette = silhouette
        self.month = track.month
        hits, cover = silhouette.covers(track.azimuth_deg, track.altitude_deg)
        flags = np.zeros(track.month.size, dtype=bool)
        flags[hits] = silhouette.obstruction.monthly_transmittance[track.month[hits]] < 1
        self.is_opaque = cover is None and not silhouette.obstruction.monthly_transmittance.any()
        self._packed = np.packbits(flags)
        self.cover = None if cover is None else cover[flags[hits]]

    @property
    def flags(self) -> Flags:
        """Whether it dims the sun, at each moment of the track."""
        return np.unpackbits(self._packed, count=self.month.size).view(bool)

    def dimming(self) -> tuple[Ints, Floats]:
        """The indices of the moments at which it dims the sun, and the share of the beam left at each."""
        return _dimming(self)


@lru_cache(maxsize=32)
def _dimming(cast: Cast) -> tuple[Ints, Floats]:
    hits = np.flatnonzero(cast.flags)
    return hits, let_through(cast.silhouette.obstruction.monthly_transmittance[cast.month[hits]], cast.cover)


class Shade:
    """The silhouettes at a point, tested against the sun's centre along a track.

    ``casts`` and ``sky_view`` may be given where they are already known.
    """

    def __init__(
        self,
        silhouettes: Sequence[Silhouette],
        track: SunTrack,
        casts: Sequence[Cast] | None = None,
        sky_view: SkyView | None = None,
    ) -> None:
        self.silhouettes, self.track = silhouettes, track
        self.casts = [Cast(silhouette, track) for silhouette in silhouettes] if casts is None else casts
        self.sky_view = sky_view or SkyView(silhouettes)
        # Opaque layers are counted, not multiplied in, so that any one can be taken out again.
        self._opaque_layers = np.zeros(track.month.size, dtype=np.int16)
        # This is the share of the beam that gets through the layers that are not opaque.
        self._filtered = np.ones(track.month.size)
        for cast in self.casts:
            if cast.is_opaque:
                self._opaque_layers += cast.flags
            else:
                hits, through = cast.dimming()
                self._opaque_layers[hits[through == 0]] += 1
                self._filtered[hits] *= np.where(through == 0, 1, through)

    @cached_property
    def transmittance(self) -> Floats:
        """The share of the beam that gets through."""
        return np.where(self._opaque_layers == 0, self._filtered.astype(self.track.altitude_deg.dtype), 0)

    @cached_property
    def is_shaded(self) -> Flags:
        """Whether the sun is up and behind something, see-through or not."""
        return (self.transmittance < 1) & (self.track.altitude_deg > 0)

    def gain_without(self, index: int) -> tuple[Ints, Floats]:
        """The moments that one obstruction shades, and how much the transmittance would rise without it."""
        hits, own = self.casts[index].dimming()
        if self.casts[index].is_opaque:
            return hits, np.where(self._opaque_layers[hits] == 1, self._filtered[hits], 0)
        # A tree or a mask may be opaque at only some moments. There it was counted, and not multiplied in.
        own_opaque_layers = np.where(own == 0, 1, 0)
        own_filter = np.where(own == 0, 1, own)
        is_blocked_by_others = self._opaque_layers[hits] != own_opaque_layers
        past_others = np.where(is_blocked_by_others, 0, self._filtered[hits] / own_filter)
        return hits, past_others * (1 - own)


def transmittance_toward(
    silhouettes: Sequence[Silhouette], azimuth_deg: Floats, altitude_deg: Floats
) -> Floats:
    """The share of light that gets through from each direction: a row for each month."""
    through = np.ones((12, azimuth_deg.size))
    for silhouette in silhouettes:
        hits, cover = silhouette.covers(azimuth_deg, altitude_deg)
        through[:, hits] *= let_through(silhouette.obstruction.monthly_transmittance[:, None], cover)
    return through
