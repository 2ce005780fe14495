"""A site reduced to what other tools can hold: one skyline, or a table of loss."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, ratio
from ...obstruction.silhouette import Silhouette
from ..engine.shade import transmittance_toward
from ..study import Study

_OVERHEAD_DEG = 89.9
_MOST_CORNERS = 1000


@dataclass(frozen=True, eq=False)
class Skyline:
    """The top of everything at each whole degree and at the corners between, and what was simplified."""

    azimuths_deg: Floats
    altitudes_deg: Floats
    simplified: tuple[str, ...]


def skyline(study: Study) -> Skyline:
    """Reduce a point's silhouettes to one skyline.

    Gaps under them are filled, see-through ones are made solid, and what hangs overhead is left out.
    """
    silhouettes = study.silhouettes
    corners = np.concatenate([np.empty(0), *(silhouette.landmarks_deg() for silhouette in silhouettes)])
    hundredths = np.rint(100 * corners[:, None]) + np.array([-1, 0, 1])
    azimuths = np.union1d(np.arange(360.0), hundredths % 36000 / 100 if corners.size <= _MOST_CORNERS else [])
    whole = azimuths % 1 == 0
    # Only a whole horizon can say that the skyline is below level.
    surveyed = (silhouette.obstruction.shape for silhouette in silhouettes)
    horizons = [angles for shape in surveyed if shape.is_far and (angles := shape.angles) and angles.closed]
    tops = np.max([shape.hidden(azimuths)[1][0] for shape in horizons] or [np.zeros(azimuths.size)], axis=0)
    overhead, raised, see_through, missed = [], [], [], []
    for silhouette in silhouettes:
        obstruction = silhouette.obstruction
        lower, upper = silhouette.bands(azimuths)
        if ((lower > 0) & (upper > _OVERHEAD_DEG)).any():
            overhead.append(obstruction.name)
            # A photo's crowns are not overhead just because one branch is.
            upper = np.where((lower > 0) & ((upper > _OVERHEAD_DEG) | (not silhouette.is_mask)), 0, upper)
        elif (lower > 0).any():
            raised.append(obstruction.name)
        elif upper.any() and not upper[:, whole].any():
            missed.append(obstruction.name)
        if obstruction.monthly_transmittance.any() or (silhouette.is_mask and _is_grey(silhouette)):
            see_through.append(obstruction.name)
        tops = np.where(upper.any(axis=0), np.maximum(tops, upper.max(axis=0)), tops)
    notes = (
        (overhead, "A skyline cannot hang overhead, so this is left out"),
        (raised, "A skyline has no gaps, so the sky is filled in under"),
        (see_through, "A skyline is opaque, so no light passes through"),
        (missed, "Formats with one height for each whole degree miss"),
    )
    between = np.abs(tops - np.interp(azimuths, azimuths[whole], tops[whole], period=360)) > 0.25
    # A degree that needs one corner keeps them all, so that a step has both its ends.
    kept = whole | np.isin(np.floor(azimuths), np.floor(azimuths[between]))
    simplified = tuple(f"{words}: {', '.join(names)}." for names, words in notes if names)
    return Skyline(azimuths[kept], tops[kept], simplified)


def _is_grey(silhouette: Silhouette) -> bool:
    """Whether a mask is partly see-through over more than its edges."""
    cover = silhouette.cover(*np.meshgrid(np.arange(0.5, 360), np.arange(0.5, 90)))
    return bool(((cover > 0.05) & (cover < 0.95)).mean() > 0.01)


def loss_by_direction(study: Study) -> Floats:
    """Percent of the beam lost around each whole altitude (rows, 0 to 90) and azimuth (0 to 360).

    Where the sun passes, months count by the beam that they bring from there; elsewhere equally.
    """
    exposure = study.exposure
    track, silhouettes = exposure.track, study.silhouettes
    altitudes, azimuths = (grid.ravel() for grid in np.mgrid[0:91, 0:360].astype(float))
    through = transmittance_toward(silhouettes, azimuths, np.maximum(altitudes, 0.01))
    row, column = (np.rint(angle).astype(np.int64) for angle in (track.altitude_deg, track.azimuth_deg))
    node = row * 360 + column % 360
    beam = np.bincount(node, exposure.beam, altitudes.size)
    lost = np.bincount(node, exposure.beam * (1 - study.shade.transmittance), altitudes.size)
    table = 100 * np.where(beam > 0, ratio(lost, beam), 1 - through.mean(axis=0)).reshape(91, 360)
    return np.hstack([table, table[:, :1]])


def sky_diffuse_loss_percent(study: Study) -> float:
    """The share of the year's sky light on the collector, circumsolar included, that shade takes."""
    exposure = study.exposure
    shaded = exposure.shaded(study.shade).diffuse.sum(dtype=float)
    return max(100 - 100 * float(shaded / (exposure.unshaded.diffuse.sum(dtype=float) or 1)), 0.0)
