"""The share of the horizon's brightening that gets past some obstructions, before and after a change."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, direction, ratio
from ...light.daylight import HORIZON_BAND_DEG
from ...obstruction.silhouette import Silhouette
from ..engine.directions import GOLDEN_FRACTION

_RAYS = np.arange(1440) + 0.5
_AZIMUTHS_DEG, _ALTITUDES_DEG = 360 * _RAYS / _RAYS.size, HORIZON_BAND_DEG * (_RAYS * GOLDEN_FRACTION % 1)
_TOWARD = direction(_AZIMUTHS_DEG, _ALTITUDES_DEG)


class Horizon:
    """The band of sky along the horizon, as a surface with some ``normal`` sees it past some silhouettes."""

    def __init__(self, silhouettes: Sequence[Silhouette], normal: Floats) -> None:
        caught = np.maximum(normal @ _TOWARD, 0)
        self._weights = ratio(caught, caught.sum())
        self._hits = {one: one.hides(_AZIMUTHS_DEG, _ALTITUDES_DEG) for one in silhouettes}
        self._through = np.ones((_RAYS.size, 12))
        for silhouette, hits in self._hits.items():
            self._through[hits] *= _let_through(silhouette)
        self.lost = self._weights @ (1 - self._through)
        """The share of its light that is hidden in each month."""

    def regained(self, silhouette: Silhouette, trimmed: Silhouette | None) -> Floats:
        """The share that each month would regain if a silhouette went, or were only as ``trimmed``."""
        hits, own = self._hits[silhouette], _let_through(silhouette)
        if trimmed and hits.size:
            hits = np.delete(hits, trimmed.hides(_AZIMUTHS_DEG[hits], _ALTITUDES_DEG[hits]))
        return self._weights[hits] @ self._through[hits] * (1 - own) / own


def _let_through(silhouette: Silhouette) -> Floats:
    """An opaque thing is taken to pass a trace, so that it can be divided out again."""
    return np.maximum(silhouette.obstruction.monthly_transmittance, 1e-9)
