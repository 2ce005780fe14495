"""Silhouettes on the page: their fill, their edge and their name."""

import textwrap
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.path import Path

from ...arrays import Floats, wrap360
from ...obstruction.silhouette import Silhouette
from ..labels import Places
from .projection import Projection

_NAME_COLUMNS = 28


@dataclass(frozen=True, eq=False)
class Outline:
    """One silhouette in page coordinates, and where its name could go."""

    fill: Path
    edges: list[Floats]
    name_places: list[Places]


def wrapped_name(name: str) -> str:
    return "\n".join(textwrap.wrap(name, _NAME_COLUMNS, max_lines=2, placeholder=" …"))


def outline(
    seen: Silhouette, projection: Projection, azimuths: tuple[float, float], top_deg: float, crowded: bool
) -> Outline | None:
    """Trace the very bands that the energy sum tests. Names keep within the azimuths and top given."""
    left = projection.centre_deg - 180
    across = np.concatenate(
        [[left + 1e-7], np.sort(projection.unwrapped(seen.outline_azimuths())), [left + 360 - 1e-7]]
    )
    lower, upper = seen.bands(wrap360(across))
    count = (upper > lower).sum(axis=0)
    if not count.any():
        return None

    def trace(azimuth: Floats, altitude: Floats) -> Floats:
        return projection.xy(azimuth, altitude, unwrap=False)

    rings, edges = [], []
    cuts = [0, *(np.flatnonzero(np.diff(count)) + 1).tolist(), across.size]
    for start, stop in pairwise(cuts):
        # Reach on to the next stretch, so that no hairline shows between two of the same thing.
        x = np.append(
            across[start:stop], across[stop] if stop < across.size and count[stop] else across[stop - 1]
        )
        for band in range(count[start]):
            bottom, top = (np.append(side[band, start:stop], side[band, stop - 1]) for side in (lower, upper))
            ring = np.vstack([trace(x, top), trace(x[::-1], bottom[::-1])])
            rings.append(Path(np.vstack([ring, ring[:1]]), closed=True))
            edges += [trace(x, side) for side in (bottom, top) if ((side > 0) & (side < 90)).any()]
        if start:
            # An upright edge runs wherever one side of the cut is hidden and the other is not.
            ends = np.sort(
                np.concatenate(
                    [side[: count[at], at] for side in (lower, upper) for at in (start - 1, start)]
                )
            )
            edges += [
                trace(across[start], np.linspace(low, high, 2))
                for low, high in ends.reshape(-1, 2)
                if high > low
            ]
    fill = Path.make_compound_path(*rings)
    return Outline(fill, edges, _name_places(seen, projection, fill, azimuths, top_deg, crowded))


def _name_places(
    seen: Silhouette,
    projection: Projection,
    fill: Path,
    azimuths: tuple[float, float],
    top_deg: float,
    crowded: bool,
) -> list[Places]:
    """Inside it, near the middle, if the name fits; else off its edge, where in a crowd it needs a leader."""
    left, width = seen.span_deg
    count = 41 if width < 120 else 121
    across = projection.unwrapped(left + width * (np.arange(count) + 0.5) / count)
    lower, upper = (side[0] for side in seen.bands(wrap360(across)))
    shown = (upper > lower) & (across >= azimuths[0]) & (across <= azimuths[1]) & (lower < top_deg)
    if not shown.any():
        return []
    across, lower, upper = across[shown], lower[shown], np.minimum(upper[shown], top_deg)
    off_middle = np.abs(np.linspace(-1, 1, across.size)) * (width < 300)
    thinness = 1 - (upper - lower) / (upper - lower).max()
    heights = np.linspace(0.06, 0.94, 15)[:, None]
    within = projection.xy(across, lower + (upper - lower) * heights).reshape(-1, 2)
    costs = (4 * off_middle + 3 * thinness + 4 * np.abs(heights - 0.45)).ravel()
    hangs = upper >= top_deg
    edge = np.where(hangs & (lower > 0), lower, upper)[::2]
    outward = np.where(hangs, -1.0, 1.0)[::2]
    rim, off_rim = projection.xy(across[::2], edge), projection.xy(across[::2], edge + outward)
    rim_costs = (6 * off_middle + 6 * thinness)[::2]
    turns = (0, 30, -30, 60, -60, 90, -90, 180)
    beside = Places(rim, rim_costs + 12, off_rim, turns[:-1], gaps_pt=(1.5,))
    away = Places(rim, rim_costs + 24, off_rim, turns, gaps_pt=(11, 18, 28, 42, 62, 90, 130), leader=True)
    return [Places(within, costs, inside=fill), away, *([] if crowded else [beside])]
