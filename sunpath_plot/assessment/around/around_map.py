"""The year's light on every roof and garden of a neighbourhood."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...base.arrays import Flags, Floats, ratio
from ...base.choices import MAP_METRICS
from ...base.errors import SunpathError, require_choice, require_range, require_type
from ...geometry.year import DAYS_IN_MONTH
from ...light.collector import Collector
from ...obstruction.outlines import inside_polygon
from ...obstruction.plane import Plane
from ...obstruction.relief import STANDS_M, Cells, Tier
from ...obstruction.relief_edits import smoothed
from ...obstruction.silhouette import Silhouette
from ...site import Area, Site
from ...site.arguments import checked
from ...site.surroundings import ROOFS_NEED_M, Surroundings
from ..areas.area_map import AreaMap
from ..study import Study
from ..warnings import site_warnings
from .facets import on_facets
from .horizons import REACH_CELLS
from .light_table import LightTable
from .scene import Scene, scene_of
from .sweep import Sweep, unshaded

MOST_CELLS = 4_000_000
# The surface is fitted so many cells beyond the map, whose edge is then like the rest.
_FITTED_BEYOND = 6
# Finding the faces of roofs is slow, so it is done only this far from the survey point.
_FACES_WITHIN_M = 100


@dataclass(frozen=True, eq=False)
class AroundMap(AreaMap):
    """The result of :func:`map_around`: a map whose cells are those of the finest file's own grid.

    Attributes:
        radius_m: How far it reaches from the survey point.
        collector: The tilt and azimuth of every cell, or ``None`` if each has its own slope.
        surroundings: The heights that it was made from.
        window: The rows and columns of their finest grid that hold it.
        is_mapped: Which cells of that window are on the map.
        is_under_trees: For each cell of the map, whether a tree stands over it.
    """

    radius_m: float
    collector: Collector | None
    surroundings: Surroundings
    window: Cells
    is_mapped: Flags
    is_under_trees: Flags

    def on_the_grid(self, values: Floats | Flags) -> Floats:
        """A value for each cell, laid out in the window's rows and columns. It is NaN off the map."""
        grid = np.full(self.is_mapped.shape, np.nan, np.float32)
        grid[self.is_mapped] = values
        return grid

    @property
    def to_system(self) -> tuple[float, ...]:
        """GDAL's six numbers that turn the window's columns and rows into the file's system."""
        x, x_column, x_row, y, y_column, y_row = self.surroundings.to_system
        row, column = self.window[0].start, self.window[1].start
        x, y = x + column * x_column + row * x_row, y + column * y_column + row * y_row
        return x, x_column, x_row, y, y_column, y_row


@checked("site")
def map_around(
    site: Site | Study,
    radius_m: float,
    *,
    metric: str = "solar-access",
    months: Sequence[int] = (),
    collector: Collector | None = None,
    progress: Callable[[float], None] | None = None,
) -> AroundMap:
    """Find the light on the surface itself, in every cell of a site's surroundings within some distance.

    The surface is the ground and the roofs. Under a known tree it is what lies beneath the tree.

    Args:
        site: A site with ``surroundings``.
        radius_m: How far from the survey point to map, in metres.
        metric: ``solar-access`` (the default), ``beam-lost``, ``sun-hours`` or ``light``, as for
            :func:`map_area`. Every cell has all four.
        months: Those to count, from 1 to 12. By default the whole year.
        collector: A fixed tilt and azimuth for every cell. By default each has its own slope.
        progress: Called with the share of the work that is done, from 0 to 1. By default nothing is.

    Returns:
        The figures of each cell, as from :func:`map_area`.

    Raises:
        SunpathError: If the site has no surroundings, or that is over four million of their cells.

    Example:
        >>> street = map_around(load_site("obstructions/street.yaml"), 20, metric="light")
        >>> street.best.light_kwh_m2 > 1000
        True
    """
    site = Study.of(site).site
    require_choice("metric", metric, MAP_METRICS)
    require_type("collector", collector, Collector | None, "a Collector")
    if collector and collector.mount != "fixed":
        raise SunpathError("A map of the surroundings is for fixed surfaces, and not for a tracker.")
    for month in months:
        require_range("month", month, 1, 12)
    chosen = tuple(dict.fromkeys(months)) or tuple(range(1, 13))
    is_chosen = np.isin(np.arange(1, 13), chosen)
    surroundings = _fine_enough(site.required_surroundings(), radius_m)
    faces_m = [] if collector else _roof_faces_m(site, min(radius_m, _FACES_WITHIN_M))
    relief = smoothed(surroundings.relief, faces_m)
    tier = relief.tiers[0]
    scene = scene_of(site, tier)
    window, places, is_mapped = _cells_within(tier, scene.surface, radius_m)
    normals = np.zeros((3, *scene.surface.shape), np.float32)
    if collector:
        normals[:] = collector.normal(site.latitude_deg)[:, None, None]
    else:
        _lay_on_facets(tier, scene, window, normals)
        _lay_on_faces(tier, faces_m, scene, normals)
    normals = normals[:, *window]
    far = [Silhouette(one, (0, 0, 0)) for one in site.obstructions if one.shape.is_far]
    open_table = LightTable(site, is_chosen)
    table = LightTable(site, is_chosen, far) if far else open_table
    sweep = Sweep(relief, scene, window, is_mapped, normals[:, is_mapped], table)
    light, beam, minutes = sweep.run(progress or (lambda _: None))
    whole_light, whole_beam = unshaded(open_table, normals[:, is_mapped])
    corners = tuple((x * radius_m, y * radius_m, 0.0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    surface = scene.surface[window]
    tops = reduce(np.fmax, (grid[window] for grid in (scene.solid, scene.opaque.tops, scene.sheer.tops)))
    return AroundMap(
        site=site,
        areas=(Area(corners, float(f"{tier.cell_m:.3g}")),),
        metric=metric,
        months=chosen,
        positions_m=site.to_plan(np.vstack([places[:, is_mapped], surface[is_mapped]])),
        beam_lost_percent=np.clip(100 - 100 * ratio(beam, whole_beam, np.nan), 0, 100),
        solar_access_percent=np.clip(100 * ratio(light, whole_light, np.nan), 0, 100),
        sun_hours_a_day=minutes / 60 / DAYS_IN_MONTH[is_chosen].sum(),
        warnings=(*site_warnings(site), *scene.warnings),
        area_index=np.zeros(light.size, dtype=np.int64),
        light_kwh_m2=np.clip(light, 0, whole_light),
        radius_m=radius_m,
        collector=collector.at(site.latitude_deg) if collector else None,
        surroundings=surroundings,
        window=window,
        is_mapped=is_mapped,
        is_under_trees=(tops > surface + STANDS_M)[is_mapped],
    )


def _fine_enough(surroundings: Surroundings, radius_m: float) -> Surroundings:
    """The surroundings with a finest grid that holds the map, and as much round it as the grid is slid."""
    require_range("the distance to map", radius_m, 0.1, 1e6)
    tiers = surroundings.relief.tiers
    cells_a_m2 = abs(np.linalg.det(tiers[0].to_index[:, :2]))
    # Beyond the last grid there is nothing to map.
    radius_m = min(radius_m, tiers[-1].radius_m)
    if (cells := np.pi * radius_m**2 * cells_a_m2) > MOST_CELLS:
        most_m = np.sqrt(MOST_CELLS / np.pi / cells_a_m2)
        raise SunpathError(
            f"That is about {cells:,.0f} cells, and the most is {MOST_CELLS:,}. A distance of "
            f"{most_m // 10 * 10:,.0f} m would do."
        )
    return surroundings.reaching(radius_m + REACH_CELLS * tiers[0].cell_m)


def _lay_on_facets(tier: Tier, scene: Scene, window: Cells, normals: Floats) -> None:
    """Give each cell of a window its slope, and take off the roughness with which it would shade itself."""
    rows, columns = (
        slice(max(part.start - _FITTED_BEYOND, 0), part.stop + _FITTED_BEYOND) for part in window
    )
    heights, normals[:, rows, columns] = on_facets(tier, scene.surface[rows, columns])
    scene.lay((rows, columns), heights)


def _roof_faces_m(site: Site, radius_m: float) -> list[Floats]:
    """The corners of each face that ``find_roofs`` lists in lidar, whose returns say more than cells do."""
    surroundings = site.required_surroundings()
    if not surroundings.is_lidar or (surroundings.surface_cell_m or np.inf) >= ROOFS_NEED_M:
        return []
    from .faces import faces_near

    return [face.corners_m for face in faces_near(site, np.zeros(2), radius_m)[1] if not face.is_drawn_over]


def _lay_on_faces(tier: Tier, faces_m: Sequence[Floats], scene: Scene, normals: Floats) -> None:
    """Give each cell of a roof the height and the slope of its face, and so the light that the face has."""
    surface = scene.surface
    laid = np.full(surface.shape, np.inf, np.float32)
    for corners in faces_m:
        block, (x, y) = tier.cells_near(corners[:, :2], 0)
        plane = Plane(corners)
        heights = plane.lifted(np.stack([x, y], axis=-1))[..., 2]
        is_on_it = inside_polygon(corners[:, :2], x, y) & (surface[block] < heights + STANDS_M)
        # Two faces overlap a little at their ridge, where the roof is the lower of them.
        is_on_it &= heights < laid[block]
        laid[block][is_on_it] = heights[is_on_it]
        normals[:, block[0], block[1]][:, is_on_it] = (plane.normal / np.linalg.norm(plane.normal))[:, None]
    scene.lay(np.s_[:, :], np.where(np.isfinite(laid), laid, surface))


def _cells_within(tier: Tier, surface: Floats, radius_m: float) -> tuple[Cells, Floats, Flags]:
    """The smallest window that holds the known cells within a distance, their places, and which they are."""
    column, row = np.meshgrid(*(np.arange(count, dtype=np.float32) for count in surface.shape[::-1]))
    is_mapped = (np.hypot(*tier.places(column, row)) <= radius_m) & ~np.isnan(surface)
    if not is_mapped.any():
        raise SunpathError(f"No cell's centre is that near. They are {tier.cell_m:.2g} m apart.")
    rows, columns = (np.flatnonzero(is_mapped.any(axis=axis)).tolist() for axis in (1, 0))
    window = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    return window, tier.places(column[window].astype(float), row[window].astype(float)), is_mapped[window]
