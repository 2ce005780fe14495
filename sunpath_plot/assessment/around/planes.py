"""Finding the flat pieces of a cloud of points, by growing regions from its flattest places."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from ...base.arrays import Floats, Ints, cosd

_NEIGHBOURS = 12
# A point joins a region if it is this near to its plane, and its own neighbourhood is tilted about as much.
_NEAR_M, _ALIKE_DEG = 0.1, 25
# A seed's neighbourhood is this flat, and no steeper than a roof.
_SEED_ROUGHNESS_M, _STEEPEST_DEG = 0.05, 72
_AT_ONCE = 100_000


def fitted_plane(points: Floats) -> tuple[Floats, Floats]:
    """The centre of some points (rows), and the upward unit normal of the plane nearest to them."""
    centre = points.mean(axis=0)
    normal = np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 0]
    return centre, normal if normal[2] > 0 else -normal


def flat_regions(points: Floats, fewest: int) -> Iterator[Ints]:
    """The indices of the points (rows) in each flat region that has at least ``fewest`` of them."""
    if len(points) <= _NEIGHBOURS:
        return
    neighbours = KDTree(points).query(points, _NEIGHBOURS)[1]
    normals, roughness = np.empty_like(points), np.empty(len(points))
    for start in range(0, len(points), _AT_ONCE):
        batch = slice(start, start + _AT_ONCE)
        around = points[neighbours[batch]]
        around -= around.mean(axis=1, keepdims=True)
        spreads, axes = np.linalg.eigh(around.transpose(0, 2, 1) @ around)
        normals[batch], roughness[batch] = axes[..., 0], np.sqrt(np.abs(spreads[:, 0]) / _NEIGHBOURS)
    is_free, was_tried = np.ones(len(points), dtype=bool), np.zeros(len(points), dtype=bool)
    seeds = np.flatnonzero((roughness < _SEED_ROUGHNESS_M) & (np.abs(normals[:, 2]) > cosd(_STEEPEST_DEG)))
    for seed in seeds[np.argsort(roughness[seeds], kind="stable")].tolist():
        if was_tried[seed]:
            continue
        region = front = np.array([seed])
        centre, normal, is_free[seed] = points[seed], normals[seed], False
        while front.size:
            beside = np.unique(neighbours[front])
            beside = beside[is_free[beside]]
            is_near = np.abs((points[beside] - centre) @ normal) < _NEAR_M
            front = beside[is_near & (np.abs(normals[beside] @ normal) > cosd(_ALIKE_DEG))]
            is_free[front] = False
            region = np.append(region, front)
            if front.size and region.size >= _NEIGHBOURS:
                centre, normal = fitted_plane(points[region])
        was_tried[region] = True
        if region.size < fewest:
            is_free[region] = True
        elif abs(normal[2]) > cosd(_STEEPEST_DEG):
            # Points at a face's edge have bent neighbourhoods, so they join by being in its plane alone.
            beside = np.unique(neighbours[region])
            yield np.union1d(region, beside[np.abs((points[beside] - centre) @ normal) < _NEAR_M])
