"""How far a site's surroundings go toward the sun, and whether they end too soon or have holes on the way."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Flags, direction
from ...base.choices import COMPASS_POINTS
from ...obstruction.relief import bilinear
from .maps import Map
from .merging import Merged
from .source import Source
from .systems import Origin

NEARBY_M = 100
"""Data that ends nearer than this leaves out shade that may matter."""

_NEARBY_CELLS = 30
_HOLES_SHARE = 0.03


def in_words(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 2000 else f"{metres / 1000:,.0f} km"


class Reach:
    """Looks along rays toward the sun's side of the sky.

    Args:
        whole: The merged files.
        origin: The survey point.
        detailed: The files that show buildings, and not only the lie of the land.
        has_heights: Whether any file gives heights. If none does, the level ground is only assumed.
    """

    def __init__(
        self, whole: Merged, origin: Origin, detailed: Sequence[Source | Map], has_heights: bool
    ) -> None:
        relief, latitude = whole.relief, origin.latitude_deg
        # Outside the tropics, little light comes from the poleward half of the sky.
        self._azimuths = np.arange(0.0, 360, 5)
        if abs(latitude) >= 24:
            self._azimuths = (np.arange(-90.0, 91, 5) + (180 if latitude > 0 else 0)) % 360
        self._steps = np.geomspace(relief.cell_m, relief.tiers[-1].radius_m, 400)
        x, y = direction(self._azimuths, 0.0)[:2, :, None] * self._steps
        self.notes: list[str] = []
        self.warnings: list[str] = []
        is_known = ~np.isnan(relief.heights("bare", x, y))
        is_detailed = np.zeros_like(is_known)
        for system in {file.system for file in detailed if file.system}:
            across, up = origin.to_system(system, x, y)
            for left, bottom, right, top in (file.box for file in detailed if file.system == system):
                is_detailed |= (across >= left) & (up >= bottom) & (across <= right) & (up <= top)
        if detailed:
            self._tell("buildings and trees", is_known & is_detailed, NEARBY_M)
        if has_heights and (is_known & ~is_detailed).mean() > 0.02:
            self._tell("terrain", is_known, max(NEARBY_M, _NEARBY_CELLS * relief.cell_m))
        self.notes.append("Nothing beyond that casts shade.")
        is_near = self._steps < 100 * relief.cell_m
        cells = relief.tiers[0].indices(x[:, is_near], y[:, is_near])
        in_holes = bilinear(whole.holes.astype(np.float32), *cells)
        share = np.average(np.nan_to_num(in_holes).mean(axis=0), weights=self._steps[is_near])
        if share > _HOLES_SHARE:
            self.warnings.append(
                f"{100 * share:.0f} % of the data near the site, toward the sun, is holes. They were filled "
                "from their edges, so whatever stands in them casts no shade."
            )

    def _tell(self, what: str, is_known: Flags, nearby_m: float) -> None:
        reach_m = np.where(is_known, self._steps, 0).max(axis=1)
        least, most = (in_words(float(f"{value:.2g}")) for value in (reach_m.min(), reach_m.max()))
        extent = least if least == most else f"from {least} to {most}"
        subject = "That" if self.notes else "Toward the sun, the data"
        self.notes.append(f"{subject} on {what} reaches {extent}.")
        if reach_m.min() < nearby_m:
            point = COMPASS_POINTS[round(self._azimuths[reach_m.argmin()] / 22.5) % 16]
            self.warnings.append(
                f"The data on {what} ends {least} away to the {point}, so shade from beyond there is left "
                "out. Add the next tile, or a wider file."
            )
