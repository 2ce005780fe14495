"""Silhouettes traced on a mesh: a photo's parts on any chart, and anything on a photo."""

import numpy as np
from matplotlib.path import Path

from ...base.arrays import Floats
from ..labels import Places, around
from ..regions import region


def traced(xy: Floats, cover: Floats, least: float = 0.5) -> tuple[Path, list[Floats]]:
    """The fill of what is covered at least so much, and its outlines."""
    path = region(xy[..., 0], xy[..., 1], cover, least)
    starts = np.flatnonzero(np.asarray(path.codes) == Path.MOVETO)
    return path, np.split(np.asarray(path.vertices), starts[1:]) if starts.size else []


def name_places(xy: Floats, cover: Floats) -> list[Places]:
    """Offer places for a name: where the silhouette is thickest, or else with a leader to there."""
    every = max(max(cover.shape) // 150, 1)
    xy = xy[::every, ::every]
    solid = cover[::every, ::every] >= 0.5
    # Blurring leaves the highest values furthest from any edge.
    depth = solid.astype(float)
    for _ in range(12):
        padded = np.pad(depth, 1)
        depth = (depth + padded[2:, 1:-1] + padded[:-2, 1:-1] + padded[1:-1, 2:] + padded[1:-1, :-2]) / 5
    anchors, costs = xy[solid], 40 * (depth.max() - depth[solid])
    thickest = np.argsort(costs)[:: max(len(costs) // 400, 1)]
    anchors, costs = anchors[thickest], costs[thickest]
    return [Places(anchors, costs), around(anchors[:20], (14, 28, 50), leader=True, cost=45.0)]
