"""Setting a map's buildings and trees into a grid, each with its top and the open air beneath it."""

from collections.abc import Sequence

import numpy as np
import shapely
from rasterio import Affine
from rasterio.features import rasterize

from ...base.arrays import Floats, Ints, direction
from ...obstruction.relief import Tier, bilinear
from .mapped import Mapped

# A roof's shape is known only over a rectangle. On any other outline it is taken as flat, at half its rise.
_RECTANGULAR = 0.75
# On wider cells than this, too, a roof is taken as flat.
_SHAPED_TO_M = 2.0
# A part rests on what is under it unless there is this much air between them.
_LEAST_GAP_M = 1.0


def burnt(things: Sequence[Mapped], grid: Tier, earth: Floats) -> tuple[Floats, Floats]:
    """The top of the things over each cell, and their underside. Each is NaN where there is none."""
    tops, bases = np.full((2, *earth.shape), np.nan, np.float32)
    outlines = shapely.transform([one.outline for one in things], lambda xy: grid.indices(*xy.T).T)
    chosen = np.flatnonzero(shapely.intersects(outlines, shapely.box(-1, -1, *earth.shape[::-1])))
    if not chosen.size:
        return tops, bases
    things, outlines = [things[index] for index in chosen.tolist()], outlines[chosen]
    middles = shapely.get_coordinates(shapely.centroid([one.whole or one.outline for one in things]))
    feet = bilinear(earth, *np.clip(grid.indices(*middles.T).T, 0, np.array(earth.shape[::-1]) - 1).T)
    heights_m, gaps_m = np.array([(one.height_m, one.base_m) for one in things]).T

    def last_over_each_cell(order: Ints) -> Ints:
        """The index of the last of some things that is over each cell, or -1."""
        found = np.full(earth.shape, -1, np.int32)
        if order.size:
            shapes = zip(outlines[order], order.tolist(), strict=True)
            rasterize(shapes, out=found, transform=Affine.translation(-0.5, -0.5))
        return found

    def tops_of(owner: Ints) -> Floats:
        # A wood follows the ground, where a building has one level.
        is_tree = things[0].is_tree
        found = np.where(owner < 0, np.nan, (earth if is_tree else feet[owner]) + heights_m[owner])
        return found - _under_the_ridge_m(things, owner, grid)

    by_top = np.argsort(np.nan_to_num(feet) + heights_m, kind="stable")
    solid = tops_of(last_over_each_cell(by_top[gaps_m[by_top] == 0]))
    raised = by_top[gaps_m[by_top] > 0]
    if not raised.size:
        return solid.astype(np.float32), bases
    highest = last_over_each_cell(raised)
    aloft = tops_of(highest)
    lowest = last_over_each_cell(raised[np.argsort(-gaps_m[raised], kind="stable")])
    under = (earth if things[0].is_tree else feet[lowest]) + gaps_m[lowest]
    if things[0].is_tree:
        aloft -= _in_from_the_ends_m(things, highest, grid)[0]
        under += _in_from_the_ends_m(things, lowest, grid)[1]
    # A cell has one top and one base. Under a raised thing, either a low one or the gap above it is lost.
    is_open = ~np.isnan(aloft) & ~(under - solid < np.maximum(solid - earth, _LEAST_GAP_M))
    return np.fmax(solid, aloft).astype(np.float32), np.where(is_open, under, np.nan).astype(np.float32)


def _in_from_the_ends_m(trees: Sequence[Mapped], owner: Ints, grid: Tier) -> Floats:
    """How far the crown over each cell is below its tree's top, and how far above its tree's base."""
    found = np.zeros((2, *owner.shape))
    row, column = np.nonzero((owner >= 0) & np.array([one.crown is not None for one in trees])[owner])
    which = owner[row, column]
    left, bottom, right, top = shapely.bounds([one.outline for one in trees])[which].T
    x, y = grid.places(column.astype(float), row.astype(float))
    out = np.minimum(np.hypot(2 * x - left - right, 2 * y - bottom - top) / (right - left), 1)
    depth_m, is_cone = np.array([(one.height_m - one.base_m, one.crown == "cone") for one in trees])[which].T
    rounded = (1 - np.sqrt(1 - out**2)) / 2
    found[:, row, column] = depth_m * np.where(is_cone, [out, 0 * out], rounded)
    return found


def _under_the_ridge_m(things: Sequence[Mapped], owner: Ints, grid: Tier) -> Floats:
    """How far each cell's roof is below the top of its building."""
    below = np.zeros(owner.shape)
    for index in np.unique(owner[owner >= 0]).tolist():
        thing = things[index]
        if thing.roof:
            block, places = grid.cells_near(shapely.get_coordinates(thing.outline), 0)
            is_its = owner[block] == index
            share = _share_of_rise(thing, places[:, is_its]) if grid.cell_m <= _SHAPED_TO_M else 0.5
            below[block][is_its] = thing.roof.rise_m * (1 - share)
    return below


def _share_of_rise(thing: Mapped, places: Floats) -> Floats | float:
    """How far up a roof is at some places (columns), from 0 at its eaves to 1 at its top."""
    assert thing.roof is not None
    roof, box = thing.roof, shapely.oriented_envelope(thing.outline)
    if thing.outline.area < _RECTANGULAR * box.area:
        return 0.5
    corners = shapely.get_coordinates(box)[:4]
    sides = sorted(np.diff(corners[:3], axis=0), key=np.linalg.norm, reverse=not roof.is_across)
    if roof.facing_deg is not None:
        facing = direction(roof.facing_deg, 0.0)[:2]
        sides.sort(key=lambda side: abs(side @ facing) / np.linalg.norm(side))
        sides[1] = sides[1] * np.sign(sides[1] @ facing)
    # These run from -1 to 1 along the ridge and across it, and the second rises the way that the roof faces.
    along, across = (2 * side @ (places - corners.mean(axis=0)[:, None]) / (side @ side) for side in sides)
    from_the_end = (1 - np.abs(along)) * max(np.linalg.norm(sides[0]) / np.linalg.norm(sides[1]), 1)
    shares = {
        "hipped": np.minimum(1 - np.abs(across), from_the_end),
        "pyramidal": 1 - np.maximum(np.abs(along), np.abs(across)),
        "cone": 1 - np.hypot(along, across),
        "skillion": 0.5 if roof.facing_deg is None else (1 - across) / 2,
        **dict.fromkeys(("dome", "onion"), np.sqrt(np.maximum(1 - along**2 - across**2, 0))),
        **dict.fromkeys(("round", "gambrel", "mansard"), np.sqrt(np.maximum(1 - across**2, 0))),
    }
    return np.clip(shares.get(roof.shape, 1 - np.abs(across)), 0, 1)
