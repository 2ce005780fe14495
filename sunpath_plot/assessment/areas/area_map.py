"""Shade across a roof or a garden."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from ...base.choices import MAP_METRICS
from ...base.errors import Advice, Message, SunpathError, require_choice, require_range
from ...geometry.year import DAYS_IN_MONTH
from ...obstruction.obstruction import Obstruction
from ...obstruction.outlines import inside_polygon
from ...obstruction.shape import Position, Shape
from ...obstruction.silhouette import Silhouette
from ...site import Area, Site
from ...site.arguments import checked
from ..engine.exposure import KWH_PER_WATT_MINUTE, Exposure, Irradiance
from ..engine.shade import Shade
from ..engine.sky_columns import Skies
from ..engine.sky_energy import AZIMUTH_BINS, SkyEnergy
from ..engine.sky_view import seasons
from ..study import Study
from ..warnings import site_warnings, with_no_distance

MAX_CELLS = 250_000
# A column's width in bins, by the number of months. In one month, a sliver of sky can hold much of the light.
_COLUMN_BINS = (2, 2, 4, 4, 6, 6, 8, 8, 8, 12, 12, 16)
# These bound the memory of a run. A ray is one column of one cell's sky, tested against one obstruction.
_CELLS_AT_ONCE = 400
_RAYS_AT_ONCE = 1_000_000
_SEASONS_AT_ONCE = 4
_OVERHEAD_DEG = 85


@dataclass(frozen=True)
class Cell:
    """One place on the map. Inside a solid every figure is ``None``. ``area`` is its area's name."""

    position_m: Position
    beam_lost_percent: float | None
    solar_access_percent: float | None
    sun_hours_a_day: float | None
    light_kwh_m2: float | None = None
    area: str | None = None


@dataclass(frozen=True, eq=False)
class AreaMap:
    """The result of :func:`map_area`. Arrays have an entry for each cell, NaN inside a solid.

    The cells of all the ``areas`` come one area after another, and ``area_index`` says whose each is.
    """

    site: Site
    areas: tuple[Area, ...]
    metric: str
    months: tuple[int, ...]
    positions_m: Floats
    beam_lost_percent: Floats
    solar_access_percent: Floats
    sun_hours_a_day: Floats
    warnings: tuple[str, ...]
    area_index: Ints
    light_kwh_m2: Floats

    @property
    def weights(self) -> Floats:
        """The size of each cell along its area's slope, in square metres."""
        sizes = [area.spacing_m**2 * np.linalg.norm(area.normal) for area in self.areas]
        return np.array(sizes)[self.area_index]

    def mean(self, values: Floats) -> float:
        """The mean by size of a value in each cell, over those in the open."""
        known = ~np.isnan(values)
        return float(np.average(values[known], weights=self.weights[known]))

    @property
    def values(self) -> Floats:
        """The figure that ``metric`` names."""
        figures = (self.solar_access_percent, self.beam_lost_percent, self.sun_hours_a_day, self.light_kwh_m2)
        return figures[MAP_METRICS.index(self.metric)]

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return self._cells(slice(None))

    def _cells(self, chosen: slice) -> tuple[Cell, ...]:
        figures = (self.beam_lost_percent, self.solar_access_percent, self.sun_hours_a_day, self.light_kwh_m2)
        names = [self.areas[index].name or None for index in self.area_index[chosen].tolist()]
        values = np.column_stack([one[chosen] for one in figures]).tolist()
        return tuple(
            Cell((x, y, z), _known(beam_lost), _known(access), _known(hours), _known(light), name)
            for (x, y, z), (beam_lost, access, hours, light), name in zip(
                self.positions_m.T[chosen].tolist(), values, names, strict=True
            )
        )

    def after(self, before: "AreaMap") -> "AreaMap":
        """This map of hours after a change. What was open ``before``, and is built over, has no sun."""
        if not np.array_equal(before.positions_m[:2], self.positions_m[:2]):
            return self
        is_built_over = np.isnan(self.values) & ~np.isnan(before.values)
        return replace(self, sun_hours_a_day=np.where(is_built_over, 0, self.values))

    @property
    def is_even(self) -> bool:
        """Whether no cell is noticeably better than another."""
        known = self.values[~np.isnan(self.values)]
        return not known.size or bool(np.ptp(known) < 0.05)

    @cached_property
    def best(self) -> Cell | None:
        """The best cell by the metric. Among equals, the one with the most light.

        By hours of sun, a cell under a tree's crown is the best only if all are. The low sun may reach it
        for longest, but it has little light from the sky and little rain.
        """
        known = np.flatnonzero(~np.isnan(self.values))
        if not known.size:
            return None
        merit = np.round(-self.values if self.metric == "beam-lost" else self.values, 4)
        ranked = known[np.lexsort((-self.light_kwh_m2[known], -merit[known]))]
        index = int(self._first_in_the_open(ranked) if self.metric == "sun-hours" else ranked[0])
        return self._cells(slice(index, index + 1))[0]

    def _first_in_the_open(self, cells: Ints) -> int:
        """The first of some cells that has no tree overhead, or else the first of all."""
        trees = [one.shape for one in self.site.obstructions if one.is_tree and not one.shape.is_far]
        for start in range(0, cells.size, _CELLS_AT_ONCE):
            some = cells[start : start + _CELLS_AT_ONCE]
            points_m = self.site.to_true(self.positions_m[:, some])
            is_open = np.ones(some.size, dtype=bool)
            for tree, azimuth_deg in product(trees, (0.0, 180.0)):
                tops_deg = tree.bands(points_m, np.full(some.size, azimuth_deg))[1]
                is_open &= ~(tops_deg > _OVERHEAD_DEG).any(axis=0)
            if is_open.any():
                return int(some[is_open.argmax()])
        return int(cells[0])


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


@checked("site")
def map_area(
    site: Site | Study,
    *,
    metric: str = "solar-access",
    months: Sequence[int] = (),
    spacing_m: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> AreaMap:
    """Find the light at the centre of each cell of a site's ``areas``.

    Args:
        site: A site with ``areas``.
        metric: What picks the best cell and colours the picture: ``solar-access`` (the default),
            ``beam-lost``, ``sun-hours`` (direct sun a day) or ``light`` (kWh/m² with the shade). Every cell
            has all four.
        months: Those to count, from 1 to 12. By default the whole year.
        spacing_m: The distance between cells, in metres. By default the area's own.
        progress: Called with the share of the work that is done, from 0 to 1. By default nothing is.

    Returns:
        The solar access, the beam lost and the hours of sun a day in each cell, and which cell is best.

    Raises:
        SunpathError: If there is no area, or it has too many cells.

    Example:
        >>> bed = Area(((0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0)), spacing_m=1)
        >>> map_area(Site(latitude_deg=40, areas=(bed,))).solar_access_percent.tolist()
        [100.0, 100.0]
    """
    study = Study.of(site)
    site = study.site
    require_choice("metric", metric, MAP_METRICS)
    for month in months:
        require_range("month", month, 1, 12)
    areas = required_areas(site, "The site has no area to map.")
    spaced = tuple(area if spacing_m is None else replace(area, spacing_m=spacing_m) for area in areas)
    cells = [_cell_centres(area, site.units) for area in spaced]
    counts = [positions.shape[1] for positions in cells]
    if sum(counts) > MAX_CELLS:
        raise SunpathError(
            f"The areas have {sum(counts):,} cells, and the most is {MAX_CELLS:,}. Use a wider spacing, or "
            "map one area at a time."
        )
    chosen = tuple(dict.fromkeys(months)) or tuple(range(1, 13))
    is_chosen = np.isin(np.arange(1, 13), chosen)
    figures = []
    for index, (area, positions) in enumerate(zip(areas, cells, strict=True)):

        def advance(share: float, index: int = index) -> None:
            if progress:
                progress((sum(counts[:index]) + share * counts[index]) / sum(counts))

        figures.append(_figures(study, area, positions, is_chosen, advance))
    beam_lost, access, hours, light = np.hstack(figures)
    warnings = (site_warnings(site) if site.surroundings else study.warnings) + _map_warnings(site)
    area_index = np.repeat(np.arange(len(areas)), counts)
    return AreaMap(
        site, spaced, metric, chosen, np.hstack(cells), beam_lost, access, hours, warnings, area_index, light
    )


def _figures(
    study: Study, area: Area, positions: Floats, is_chosen: Flags, progress: Callable[[float], None]
) -> Floats:
    """Rows of the beam lost, solar access, hours of sun a day and light at some places on an area."""
    site = study.site
    exposure = study.open_field.exposure(site.collector_on(area))
    counted = is_chosen[exposure.track.month]

    def sums(light: Irradiance, is_sunny: Flags) -> Floats:
        """The beam, all light, and minutes of sun. ``whole`` and ``lost`` each have these three."""
        return np.array([light.beam[counted].sum(), light.total[counted].sum(), is_sunny[counted].sum()])

    whole = sums(exposure.unshaded, exposure.is_in_front)
    obstructions = site.shading(area)
    masks = [Silhouette(one, (0, 0, 0)) for one in obstructions if one.shape.photos is not None]
    others = [one for one in obstructions if one.shape.photos is None]
    backdrop = Shade(masks, exposure.track) if masks else None
    is_open = ~site.is_in_a_solid(positions)
    energy = partial(SkyEnergy, exposure, backdrop=backdrop)
    lost = np.full((positions.shape[1], 3), np.nan)
    points_m = site.to_true(positions[:, is_open])
    lost[is_open] = _losses(others, exposure, energy, is_chosen, points_m, progress)
    if backdrop:
        lost += whole - sums(exposure.shaded(backdrop), exposure.is_in_front & ~backdrop.is_shaded)
    lost = np.clip(lost, 0, whole)
    beam_lost, light_lost = (100 * lost[:, :2] / np.where(whole[:2] > 0, whole[:2], np.nan)).T
    hours = (whole[2] - lost[:, 2]) / 60 / DAYS_IN_MONTH[is_chosen].sum()
    return np.array([beam_lost, 100 - light_lost, hours, (whole[1] - lost[:, 1]) * KWH_PER_WATT_MINUTE])


def _map_warnings(site: Site) -> tuple[str, ...]:
    found = []
    typed = [obstruction for obstruction in site.obstructions if obstruction.shape.photos is None]
    if len(typed) < len(site.obstructions):
        found.append("What is in a photo counts as far away, so it shades every cell alike.")
    if far := with_no_distance(typed):
        found.append(
            f"With no distance, these shade every cell alike: {', '.join(far)}. Add a distance to each."
        )
    elif all(obstruction.shape.is_far for obstruction in site.obstructions):
        found.append("No obstruction has a distance or a place on the plan, so every cell is the same.")
    if any(point.obstructions for point in site.points):
        found.append("The map leaves out the obstructions that belong to a single point.")
    return tuple(found)


def required_areas(site: Site, otherwise: str) -> tuple[Area, ...]:
    """The site's areas. If it has none, the error begins with the sentence ``otherwise``."""
    if not site.areas:
        raise SunpathError(
            Message(
                f"{otherwise} Add one",
                Advice(", such as areas: [{name: Lawn, corners: [[-4, -3], [4, -3], [4, 3], [-4, 3]]}]"),
                ".",
            )
        )
    return site.areas


def cell_axes(corners: Floats, spacing_m: float, units: str) -> list[Floats]:
    """The x and the y of the middles of cells that cover some corners (rows)."""
    require_range("spacing", spacing_m, 1e-9, 1e6)
    low, size = corners.min(axis=0), np.ptp(corners, axis=0)
    counts = np.maximum(np.ceil(size / spacing_m - 1e-6), 1)
    if counts.prod() > MAX_CELLS:
        unit_m = 0.3048 if units == "ft" else 1
        enough = max(math.sqrt(size.prod() / MAX_CELLS), size.max() / MAX_CELLS) / unit_m
        scale = 10 ** math.floor(math.log10(enough))
        raise SunpathError(
            f"The area spans {counts.prod():,.0f} cells, and the most is {MAX_CELLS:,}. "
            f"A spacing of {math.ceil(enough * 1.05 / scale) * scale:g} {units} would do."
        )
    return [
        start + extent / 2 + (np.arange(count) - (count - 1) / 2) * spacing_m
        for start, extent, count in zip(low, size, counts, strict=True)
    ]


def _cell_centres(area: Area, units: str) -> Floats:
    corners = np.array(area.corners_m)[:, :2]
    x, y = (grid.ravel() for grid in np.meshgrid(*cell_axes(corners, area.spacing_m, units)))
    inside = inside_polygon(corners, x, y, margin_m=-1e-9)
    if not inside.any():
        raise SunpathError(f"No cell's centre falls within {area.name}. Use a smaller spacing.")
    return np.stack([x[inside], y[inside], area.heights_m(x[inside], y[inside])])


def _losses(
    obstructions: Sequence[Obstruction],
    exposure: Exposure,
    energy_in: Callable[[list[Flags]], SkyEnergy],
    is_chosen: Flags,
    points_m: Floats,
    progress: Callable[[float], None],
) -> Floats:
    """The beam, all light and minutes of sun hidden from each point (rows), of what gets past a backdrop."""
    count = points_m.shape[1]
    lost = np.zeros((count, 3))
    if not obstructions or not count:
        return lost
    transmittances, season_of_month = seasons(np.array([one.monthly_transmittance for one in obstructions]))
    used = sorted(set(season_of_month[is_chosen].tolist()))
    groups = [used[start : start + _SEASONS_AT_ONCE] for start in range(0, len(used), _SEASONS_AT_ONCE)]
    column_bins = _COLUMN_BINS[is_chosen.sum() - 1]
    shapes = [obstruction.shape for obstruction in obstructions]
    at_once = _batch_size(shapes, points_m, column_bins)
    for number, group in enumerate(groups):
        minutes = [(is_chosen & (season_of_month == season))[exposure.track.month] for season in group]
        energy = energy_in(minutes)
        for start in range(0, count, at_once):
            batch = slice(start, start + at_once)
            lost[batch] += _sweep(shapes, points_m[:, batch], energy, transmittances[group], column_bins)
            progress((number + min(start + at_once, count) / count) / len(groups))
        del energy
    return lost


def _batch_size(shapes: Sequence[Shape], points_m: Floats, column_bins: int) -> int:
    """How many cells to take at once. A batch has a fixed cost, so it is as large as memory allows."""
    sample = points_m[:, :: math.ceil(points_m.shape[1] / 50)]
    spanned_deg = sum(float(shape.span(sample)[1].mean()) for shape in shapes)
    # Cuts at corners about double the number of columns.
    rays_a_cell = 2 * (AZIMUTH_BINS / column_bins) * (1 + spanned_deg / 360)
    return int(np.clip(_RAYS_AT_ONCE / rays_a_cell, 1, _CELLS_AT_ONCE))


def _sweep(
    shapes: Sequence[Shape], points_m: Floats, energy: SkyEnergy, transmittances: Floats, column_bins: int
) -> Floats:
    """Cut each point's sky into columns, and add up what is hidden in each."""
    skies = Skies(shapes, points_m)
    columns = skies.columns(column_bins, transmittances)
    total = np.zeros((points_m.shape[1], 3))
    for layers in skies.layers(columns):
        lit = layers.lit_edges(transmittances.max(axis=0))
        raised = np.flatnonzero(layers.altitude_deg[lit] > 0)
        column, altitude = layers.column[lit[raised]], layers.altitude_deg[lit[raised]]
        below = energy.below(columns.first_bin[column], columns.last_bin[column], altitude)
        lost = np.zeros((3, raised.size))
        for season, through in enumerate(transmittances):
            lost[:2] -= below[:, season, :2].T * layers.opacity_steps(through, lit)[raised]
            lost[2] -= below[:, season, 2] * layers.cover_steps(through, lit)[raised]
        point = columns.point[column]
        total += np.stack([np.bincount(point, quantity, len(total)) for quantity in lost], axis=1)
    return total
