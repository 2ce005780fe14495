"""Overlapping silhouettes, flattened into steps of opacity up each column of the sky."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .shape import Bands

# Transmittances multiply, so optical depths add. This one stands for opaque.
_OPAQUE_DEPTH = 40.0


@dataclass(frozen=True, eq=False)
class Layers:
    """Every band's two edges, sorted by column and then by altitude."""

    column: Ints
    altitude_deg: Floats
    owner: Ints
    enters: Floats

    @classmethod
    def of(cls, silhouettes: Sequence[tuple[Ints, Bands]]) -> "Layers":
        """From each obstruction's columns, and its merged bands in them."""
        columns: list[Ints] = [np.empty(0, dtype=np.int64)]
        altitudes: list[Floats] = [np.empty(0)]
        counts = []
        for column, (lower, upper) in silhouettes:
            filled = upper > lower
            columns += [np.broadcast_to(column, filled.shape)[filled]] * 2
            altitudes += [lower[filled], upper[filled]]
            counts += [columns[-1].size] * 2
        column, altitude = np.concatenate(columns), np.concatenate(altitudes)
        order = np.argsort(column * 128.0 + altitude, kind="stable")
        piece = np.repeat(np.arange(len(counts)), counts)[order]
        return cls(column[order], altitude[order], piece >> 1, 1.0 - 2 * (piece & 1))

    def opacity_steps(self, transmittances: Floats) -> Floats:
        """How much the opacity rises at each edge, going up, given each obstruction's transmittance."""
        depths = -np.log(np.maximum(transmittances, np.exp(-_OPAQUE_DEPTH)))
        opacity = 1 - np.exp(-np.cumsum(depths[self.owner] * self.enters))
        return np.diff(opacity, prepend=0.0)

    def cover_steps(self, transmittances: Floats) -> Floats:
        """The same, counting anything that dims the sun at all as opaque."""
        return self.opacity_steps((transmittances >= 1).astype(float))
