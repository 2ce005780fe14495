"""The sky's diffuse light that would be regained if one obstruction went, or were trimmed.

Working the whole sky out again without each obstruction would take a time that grows as the square of their
number. Instead the light is added up once, up each strip of the sky, and any band's share is then read off as
the difference between the sums at its two edges.
"""

from functools import cached_property

import numpy as np

from ...base.arrays import Floats, Ints
from ...obstruction.silhouette import Silhouette
from .sky_view import CELL_WIDTH_DEG, GRID, ROW_EDGES_DEG, SkyView, cell_means, mask_cover, mask_samples

# Altitudes are under this, so one number can sort places by strip and then by altitude.
_STRIP_KEY = 128.0


class SkyGains:
    """``light`` is what each cell of the sky (columns) would give in each season with nothing in the way."""

    def __init__(self, view: SkyView, light: Floats) -> None:
        self._view, self._light = view, light
        self._index = {silhouette: index for index, silhouette in enumerate(view.outlined + view.masks)}

    def gain(self, silhouette: Silhouette, trimmed: Silhouette | None = None) -> float:
        """The light regained if a silhouette went, or if only what ``trimmed`` covers were left of it."""
        index = self._index[silhouette]
        gain = self._mask_gain(index, trimmed) if silhouette.is_mask else self._outline_gain(index, trimmed)
        # Perez's horizon may be darker than the rest of the sky, but hiding it cannot add light.
        return max(gain, 0.0)

    def _mask_gain(self, index: int, trimmed: Silhouette | None) -> float:
        view, first = self._view, len(self._view.outlined)
        covers = [mask_cover(mask.obstruction) for mask in view.masks]
        cleared = covers[index - first]
        if trimmed:
            (azimuths, altitudes), covered = mask_samples(), cleared > 0
            cleared = cleared.copy()
            left = trimmed.cover(azimuths[covered], altitudes[covered])
            cleared[covered] = np.maximum(cleared[covered] - left, 0)
        total = 0.0
        past_outlines = self._light * (1 - view.opacity_of_outlines)
        for light, through in zip(past_outlines, view.transmittances, strict=True):
            gained = cleared * (1 - through[index])
            for other, cover in enumerate(covers, first):
                if other != index:
                    gained *= 1 - cover * (1 - through[other])
            total += float(light @ cell_means(gained))
        return total

    def _outline_gain(self, index: int, trimmed: Silhouette | None) -> float:
        strips, (lower, upper) = self._view.bands[index]
        hidden = self._between(index, strips, lower, upper)
        if trimmed:
            left = trimmed.bands(self._view.strip_middles_deg[strips])
            for bottom, top in zip(*left, strict=True):
                hidden -= self._between(index, strips, np.maximum(lower, bottom), np.minimum(upper, top))
        return hidden

    def _between(self, index: int, strips: Ints, lower: Floats, upper: Floats) -> float:
        """The light that one outline alone takes from some bands, which lie within its own."""
        filled = upper > lower
        if not filled.any():
            return 0.0
        strips = np.broadcast_to(strips, filled.shape)[filled]
        by_opaque_count = (self._sums(strips, upper[filled]) - self._sums(strips, lower[filled])).sum(axis=2)
        total = 0.0
        by_season = self._view.transmittances[:, index]
        for behind_none, behind_one, own in zip(*by_opaque_count, by_season, strict=True):
            # An opaque outline matters where it is the only one. What gets past a see-through one is only
            # its own share of what reaches it.
            total += behind_one if own == 0 else behind_none * (1 - own) / own
        return float(total)

    def _sums(self, strips: Ints, altitude_deg: Floats) -> Floats:
        """The running sums of :attr:`_running` at any places in the strips."""
        keys, open_below, through, sums = self._running
        edge = np.maximum(np.searchsorted(keys, strips * _STRIP_KEY + altitude_deg, side="right") - 1, 0)
        past_edge = self._open_below(strips, altitude_deg) - open_below[:, edge]
        return sums[..., edge] + through[..., edge] * past_edge

    @cached_property
    def _running(self) -> tuple[Floats, Floats, Floats, Floats]:
        """At each edge of the layers: its key, :meth:`_open_below` it, what passes above it, and the sum so
        far.

        The last two count the see-through layers alone. They have a row for the sky that is behind no opaque
        layer, and one for the sky that is behind exactly one. Their other axes are the season and the edge.
        """
        layers = self._view.layers
        own = self._view.transmittances[:, layers.owner]
        opaque_count = np.cumsum(np.where(own == 0, layers.enters, 0), axis=1)
        filtered = np.exp(np.cumsum(np.log(np.where(own == 0, 1, own)) * layers.enters, axis=1))
        through = np.array([np.where(opaque_count == count, filtered, 0) for count in (0, 1)])
        open_below = self._open_below(layers.column, layers.altitude_deg)
        pieces = through[..., :-1] * np.where(np.diff(layers.column) == 0, np.diff(open_below), 0)
        sums = np.concatenate([np.zeros_like(through[..., :1]), np.cumsum(pieces, axis=2)], axis=2)
        return layers.column * _STRIP_KEY + layers.altitude_deg, open_below, through, sums

    def _open_below(self, strips: Ints, altitude_deg: Floats) -> Floats:
        """The light of some strips below some altitudes, if there were no outlines: a row for each season."""
        view = self._view
        height_in_rows = np.interp(altitude_deg, ROW_EDGES_DEG, np.arange(GRID[1] + 1.0))
        row = np.minimum(height_in_rows.astype(np.int64), GRID[1] - 1)
        cell = (view.strip_middles_deg[strips] // CELL_WIDTH_DEG).astype(np.int64) * GRID[1] + row
        light, up_to_top = self._cells
        width_deg = view.strip_edges_deg[strips + 1] - view.strip_edges_deg[strips]
        return (up_to_top[:, cell] - light[:, cell] * (row + 1 - height_in_rows)) * width_deg / CELL_WIDTH_DEG

    @cached_property
    def _cells(self) -> tuple[Floats, Floats]:
        """Each cell's light past the masks, and its sum up each column as far as that cell's top."""
        light = self._light * self._view.past_masks if self._view.masks else self._light
        return light, np.cumsum(light.reshape(-1, *GRID), axis=2).reshape(light.shape)
