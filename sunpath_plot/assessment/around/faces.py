"""From a site's surroundings to the outlines of the roofs' faces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from ...base.arrays import Floats, cosd
from ...obstruction.plane import at_height
from ...obstruction.relief import STANDS_M
from ...site import Site
from ...site.surroundings import Outline, Surroundings
from .planes import fitted_plane, flat_regions

BEYOND_M = 25
"""Points are taken this far beyond the distance asked for, so that faces are found whole."""

_SMALLEST_M2, _NARROWEST_M = 5, 1.2
_LOWEST_ROOF_M = 1.8
_LEVEL_DEG = 3
# Eaves may reach this far beyond a building's outline on a map.
_EAVES_M = 0.8
# An outline that fills this share of its rectangle is taken to be that rectangle.
_RECTANGULAR = 0.8


@dataclass(frozen=True, eq=False)
class Face:
    """Its corners, as rows of east, north and up, and the building that it is on, if that is known."""

    corners_m: Floats
    building: Outline | None

    @property
    def is_drawn_over(self) -> bool:
        """Whether a drawn building has taken the place of its own."""
        return self.building is not None and self.building.is_drawn


def faces_near(site: Site, spot_m: Floats, radius_m: float) -> tuple[Surroundings, list[Face]]:
    """The site's surroundings, read finely enough to reach some faces round a spot, and those faces."""
    reach_m = float(np.hypot(*spot_m)) + radius_m
    surroundings = site.required_surroundings().reaching(reach_m + 2 * BEYOND_M, reach_m + BEYOND_M)
    drawn = [one for one in site.obstructions if one.shape.has_walls and not one.is_tree]
    outlines = [Outline(one.name, plan, True) for one in drawn if (plan := one.shape.plan()) is not None]
    replaced = surroundings.mostly_under([one.ring_m for one in outlines])
    outlines += [one for one in surroundings.outlines if one not in replaced]
    return surroundings, _faces_within(surroundings, outlines, radius_m, spot_m)


def _faces_within(
    surroundings: Surroundings, outlines: Sequence[Outline], radius_m: float, spot_m: Floats
) -> list[Face]:
    """The faces whose centres are within a distance of a spot (east and north), and any that it is on."""
    spot = shapely.Point(spot_m)
    points = _roof_points(surroundings, float(np.hypot(*spot_m)) + radius_m + BEYOND_M)
    points = points[np.hypot(*(points[:, :2] - spot_m).T) <= radius_m + BEYOND_M]
    if not len(points):
        return []
    spacing_m = float(np.sqrt(len(np.unique(np.floor(points[:, :2]), axis=0)) / len(points)))
    spacing_m = max(spacing_m, 0 if surroundings.returns_m is not None else surroundings.relief.cell_m)
    footprints = shapely.make_valid([shapely.Polygon(one.ring_m) for one in outlines]) if outlines else []
    tree = shapely.STRtree(footprints)
    found = []
    for region in flat_regions(points, max(round(0.6 * _SMALLEST_M2 / spacing_m**2), 6)):
        centre, normal = fitted_plane(points[region])
        if np.hypot(*(points[region, :2] - spot_m).T).min() > radius_m:
            continue
        if normal[2] > cosd(_LEVEL_DEG):
            normal = np.array([0.0, 0, 1])
        for outline, owner in _by_building(_outline(points[region, :2], normal, spacing_m), tree):
            is_near = outline.centroid.distance(spot) <= radius_m or outline.contains(spot)
            is_large = outline.area / normal[2] >= _SMALLEST_M2
            if is_near and is_large and not outline.buffer(-_NARROWEST_M * normal[2] / 2).is_empty:
                plan = shapely.get_coordinates(outline.exterior)[:-1]
                heights = centre[2] - (plan - centre[:2]) @ normal[:2] / normal[2]
                found.append(Face(at_height(plan, heights), None if owner is None else outlines[owner]))
    return found


def _roof_points(surroundings: Surroundings, within_m: float) -> Floats:
    """Lidar's own returns, or else the cells of the finest grid, that are high enough to be on a roof."""
    relief, points = surroundings.undrawn or surroundings.relief, surroundings.returns_m
    if points is None:
        tier = relief.tiers[0]
        block, places = tier.cells_near(np.zeros((1, 2)), within_m)
        is_open = tier.top[block] < tier.bare[block] + STANDS_M
        points = np.column_stack([*places[:, is_open], tier.bare[block][is_open]])
    return points[points[:, 2] > relief.earth_heights(points[:, 0], points[:, 1]) + _LOWEST_ROOF_M]


def _outline(plan_m: Floats, normal: Floats, spacing_m: float) -> Geometry:
    """A simple outline round a face's points: a rectangle square to its slope, or a few straight sides."""
    # GEOS can fail to join points that are all but in line, as a turned grid's are. A millimetre parts them.
    cloud = shapely.multipoints(plan_m + np.random.default_rng(0).uniform(-1e-3, 1e-3, plan_m.shape))
    hull = shapely.concave_hull(cloud, ratio=0.35)
    box = hull.minimum_rotated_rectangle
    if normal[:2].any():
        x, y = normal[:2] / np.hypot(*normal[:2])
        turn = np.array([[x, y], [-y, x]])
        squared = shapely.transform(hull, lambda xy: xy @ turn.T)
        box = shapely.transform(squared.envelope, lambda xy: xy @ turn)
    if hull.area > _RECTANGULAR * box.area:
        # The box is drawn in until it is as large as the face, since stray points have pushed it out.
        return box.buffer(-(box.area - hull.area) / box.length / 2, join_style="mitre")
    return hull.simplify(max(1.2 * spacing_m, 0.3))


def _by_building(outline: Geometry, footprints: shapely.STRtree) -> Iterator[tuple[Geometry, int | None]]:
    """Cut a face where it runs from one building to the next. Each piece has its building's index."""
    touched = footprints.query(outline, "intersects").tolist()
    touched = [index for index in touched if (outline & footprints.geometries[index]).area > _SMALLEST_M2 / 3]
    pieces: list[tuple[Geometry, int | None]] = [] if touched else [(outline, None)]
    for index in touched:
        others = shapely.union_all([footprints.geometries[other] for other in touched if other != index])
        footprint = footprints.geometries[index]
        own = footprint.buffer(_EAVES_M, join_style="mitre") - (others - footprint)
        # What is left of the eaves in front of a neighbour is a thin strip, which is dropped.
        inset_m = _EAVES_M / 2 + 0.02
        piece = (outline & own).buffer(-inset_m, join_style="mitre").buffer(inset_m, join_style="mitre")
        pieces.append((piece.simplify(0.05), index))
    for piece, owner in pieces:
        yield from (
            (part, owner) for part in shapely.get_parts(piece) if part.geom_type == "Polygon" and part.area
        )
