"""Where panels can go on an area: the places of a tidy grid, or the positions that were given.

Panels are fitted in flat coordinates, in metres: along a row, and then up the slope. For racks the second is
level, and runs from the front of a row to its back.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Self

import numpy as np
import shapely
from shapely import Geometry

from ..base.arrays import Flags, Floats, Ints, cosd, direction, sind, tand, turned
from ..base.choices import METRES_A_FOOT
from ..base.errors import KeyName, Message, SunpathError
from ..light.collector import Collector, equator_azimuth_deg
from ..obstruction.obstruction import Obstruction
from ..obstruction.plane import Plane
from ..obstruction.polygons import polygon
from .area import Area
from .panels import MOST_PANELS, PANEL_CORNERS, Panels
from .site import Site

_MOST_PLACES = 5 * MOST_PANELS
# Positions are typed to a few decimals, so panels may overlap or overhang by this much.
_ROUNDING_M = 0.012
# Whatever reaches these heights above the area is in a panel's way.
_CLEARANCES_M = (0.02, 0.25)
_LOWEST_NOON_DEG = 15


@dataclass(frozen=True, eq=False)
class Mounting:
    """How each panel of a string is turned, and the flat coordinates that go with it.

    Attributes:
        area: What the panels are on.
        panels: What was asked for.
        orientation: ``portrait`` or ``landscape``.
        collector: The panels' tilt and true azimuth.
        along_row: A level unit vector, in the plan's axes.
        up_slope: The unit vector at right angles to it in a panel's plane.
        row_pitch_m: From one row to the next, in flat coordinates.
    """

    area: Area
    panels: Panels
    orientation: str
    collector: Collector
    along_row: Floats
    up_slope: Floats
    row_pitch_m: float

    @classmethod
    def of(cls, site: Site, panels: Panels, orientation: str) -> Self:
        area, latitude = site.area_named(panels.area), site.latitude_deg
        rise = panels.size_m[1] if orientation == "portrait" else panels.size_m[0]
        tilt, azimuth = area.tilt_deg, area.azimuth_deg(site.plan_heading_deg, latitude)
        pitch = rise + panels.gap_m
        if panels.tilt_deg is not None:
            tilt = panels.tilt_deg
            azimuth = equator_azimuth_deg(latitude) if panels.azimuth_deg is None else panels.azimuth_deg
            noon_deg = max(66.56 - abs(latitude), _LOWEST_NOON_DEG)
            clear = float(rise * (cosd(tilt) + sind(tilt) / tand(noon_deg)))
            pitch = panels.row_spacing_m or round(clear + panels.gap_m, 2)
        front = direction(azimuth - site.plan_heading_deg, 0.0)
        along_row = np.array([-front[1], front[0], 0])
        if not tilt and panels.tilt_deg is None:
            along_row = np.append(area.longest_side, 0)
        up_slope = turned(along_row, -90) * cosd(tilt) + [0, 0, sind(tilt)]
        return cls(area, panels, orientation, Collector(tilt, azimuth), along_row, up_slope, pitch)

    @property
    def is_on_racks(self) -> bool:
        return self.panels.tilt_deg is not None

    @property
    def extent_m(self) -> Floats:
        """A panel's size along its row and up its slope."""
        return np.array(self.panels.size_m if self.orientation == "portrait" else self.panels.size_m[::-1])

    @property
    def footprint_m(self) -> Floats:
        """The room that a panel takes in flat coordinates. An upright one still takes a little."""
        depth_share = max(np.hypot(*self.up_slope[:2]), 0.04) if self.is_on_racks else 1
        return self.extent_m * [1, depth_share]

    @cached_property
    def to_flat(self) -> Floats:
        """The matrix that turns rows of x and y on the plan into flat coordinates."""
        stretch = 1 if self.is_on_racks else 1 / np.hypot(*self.up_slope[:2])
        return np.column_stack([self.along_row[:2], turned(self.along_row, -90)[:2] * stretch])

    def flattened(self, on_plan: Geometry) -> Geometry:
        return shapely.transform(on_plan, lambda xy: xy @ self.to_flat)

    def boxes(self, flat_m: Floats, less_m: float = 1e-6) -> np.ndarray:
        """The rectangles of panels with these centres (rows), made smaller all round by ``less_m``."""
        half = self.footprint_m / 2 - less_m
        return shapely.box(*(flat_m - half).T, *(flat_m + half).T)


@dataclass(frozen=True, eq=False)
class Layout:
    """Some panels in their places. ``positions_m`` has a row of x and y on the plan for each one's centre.

    ``slots`` has each one's row and column, if they are from a grid.
    """

    mounting: Mounting
    positions_m: Floats
    slots: Ints | None = None

    def __len__(self) -> int:
        return len(self.positions_m)

    def __getitem__(self, chosen: Flags | Ints | slice) -> Self:
        slots = None if self.slots is None else self.slots[chosen]
        return replace(self, positions_m=self.positions_m[chosen], slots=slots)

    @property
    def flat_m(self) -> Floats:
        return self.positions_m @ self.mounting.to_flat

    @cached_property
    def corners_m(self) -> Floats:
        """Each panel's four corners from its lower left, as x, y and height. Its lowest touches the area."""
        mounting = self.mounting
        offsets = PANEL_CORNERS * mounting.extent_m @ np.array([mounting.along_row, mounting.up_slope])
        corners = np.pad(self.positions_m, ((0, 0), (0, 1)))[:, None] + offsets
        under = mounting.area.heights_m(corners[..., 0], corners[..., 1])
        corners[..., 2] += (under - corners[..., 2]).max(axis=1, keepdims=True)
        return corners

    def outlines(self) -> np.ndarray:
        """Each panel's room on the plan, as a polygon that is smaller by what rounding allows."""
        to_plan = np.linalg.inv(self.mounting.to_flat)
        return shapely.transform(self.mounting.boxes(self.flat_m, _ROUNDING_M), lambda xy: xy @ to_plan)

    def clear_of(self, others: Sequence["Layout"]) -> Flags:
        """Which of these panels overlap none of some others, on the same area or on one that overlaps it."""
        is_clear = np.ones(len(self), dtype=bool)
        for other in others:
            mine = shapely.STRtree(other.outlines()).query(self.outlines(), "intersects")[0]
            heights = (one.mounting.area.heights_m(*self.positions_m[mine].T) for one in (self, other))
            # Panels on a carport are not in the way of those on the ground beneath it.
            is_clear[mine[np.abs(np.subtract(*heights)) < 1]] = False
        return is_clear


def possible_layouts(site: Site, panels: Panels, taken: Sequence[Layout] = ()) -> list[Layout]:
    """Find every place that some panels could take, for each way round that has room for them.

    Args:
        site: The site that has their area.
        panels: What was asked for. With ``positions_m``, the one layout has just those.
        taken: Other strings that have their places already.

    Raises:
        SunpathError: If they do not fit. It says how many do, or which position is wrong.
    """
    ways = ("portrait", "landscape") if panels.orientation == "best" else (panels.orientation,)
    mountings = [Mounting.of(site, panels, way) for way in ways]
    if panels.positions_m:
        return [_as_given(site, mountings, taken)]
    roomy = [one for one in mountings if one.row_pitch_m >= one.footprint_m[1] - 1e-9]
    if not roomy:
        depth = _in_units(site, mountings[-1].footprint_m[1])
        raise SunpathError(
            Message(
                f"Each row on {panels.area} is {depth:.2f} {site.units} deep, which is more than its ",
                KeyName("row_spacing"),
                ". That is the distance from the front of one row to the front of the next.",
            )
        )
    grids = [_grid(site, mounting) for mounting in roomy]
    free = [grid[grid.clear_of(taken)] for grid in grids]
    most = max(map(len, free))
    if most < (panels.count or 1):
        beside = " beside the other panels" if most < max(map(len, grids)) else ""
        fit = {0: "No panel fits", 1: "Only 1 panel fits"}.get(most, f"Only {most} panels fit")
        asked = f", and count is {panels.count}" if panels.count else ""
        raise SunpathError(
            f"{fit} on {panels.area}{beside}{asked}. They keep a margin of "
            f"{_in_units(site, panels.margin_m):.2g} {site.units} from its edges and from what stands on it."
        )
    if not panels.count and most > MOST_PANELS:
        raise SunpathError(
            f"{most:,} panels fit on {panels.area}, and a site may have at most {MOST_PANELS:,}. Give a "
            "count."
        )
    return [layout for layout in free if len(layout) >= (panels.count or 1)]


def _in_units(site: Site, metres: float) -> float:
    return metres / METRES_A_FOOT if site.units == "ft" else metres


def _as_given(site: Site, mountings: Sequence[Mounting], taken: Sequence[Layout]) -> Layout:
    """The given positions, the first way round in which they fit. Else the fault of the nearest miss."""
    layouts = [Layout(mounting, np.array(mounting.panels.positions_m)) for mounting in mountings]
    faults = [faults_of(site, layout, taken) for layout in layouts]
    fewest = min(faults, key=len)
    if fewest:
        more = f" There are {len(fewest) - 1} more such faults." if len(fewest) > 2 else ""
        raise SunpathError(" ".join(fewest[: 2 if len(fewest) == 2 else 1]) + more)
    return layouts[faults.index(fewest)]


def faults_of(site: Site, layout: Layout, taken: Sequence[Layout] = ()) -> list[str]:
    """A sentence for each panel that is off its area, or overlaps another panel or an obstruction."""
    area, outlines = layout.mounting.area, layout.outlines()

    def panel(index: int) -> str:
        x, y = (f"{round(_in_units(site, part), 3):zg}" for part in layout.positions_m[index].tolist())
        return f"{index + 1}, at [{x}, {y}],"

    off = np.flatnonzero(~shapely.covers(shapely.Polygon(area.outline_m), outlines))
    found = [f"Panel {panel(index)} is not wholly on {area.name}." for index in off.tolist()]
    tree = shapely.STRtree(outlines)
    for first, second in tree.query(outlines, "intersects").T.tolist():
        if first < second:
            found.append(f"On {area.name}, panel {panel(first)} overlaps panel {panel(second)[:-1]}.")
    for obstruction, ground in _standing_on(site, layout.mounting):
        for index in tree.query(ground, "intersects").tolist():
            found.append(f"On {area.name}, panel {panel(index)} runs into {obstruction.name}.")
    for index in np.flatnonzero(~layout.clear_of(taken)).tolist():
        found.append(f"On {area.name}, panel {panel(index)} overlaps one of another string.")
    return found


def _standing_on(site: Site, mounting: Mounting) -> list[tuple[Obstruction, Geometry]]:
    """Each obstruction that is in the way of panels on an area, with the part of the plan that it takes."""
    area = mounting.area
    corners = site.to_true(np.array(area.corners_m).T).T
    rack_top_m = mounting.extent_m[1] * mounting.up_slope[2]
    heights = (*_CLEARANCES_M, rack_top_m) if mounting.is_on_racks else _CLEARANCES_M
    planes = [Plane(corners + np.array([0, 0, height])) for height in heights if height >= _CLEARANCES_M[0]]
    # Something just off the area still needs its margin.
    near = shapely.Polygon(corners[:, :2]).buffer(mounting.panels.margin_m + _ROUNDING_M)
    found = []
    for obstruction in site.obstructions_over(area):
        shape = obstruction.shape
        plan = shape.plan()
        if shape.is_far or (
            plan is not None and not near.intersects(shapely.envelope(shapely.linestrings(plan)))
        ):
            continue
        ground = shapely.union_all([polygon(shape.section(plane)) for plane in planes])
        if not shape.is_solid:
            line = shapely.linestrings(plan) & near
            if (planes[0].lifted(shapely.get_coordinates(line))[:, 2] < (shape.top_m or 0)).any():
                ground = line
        if not ground.is_empty:
            found.append((obstruction, shapely.transform(ground, lambda xy: site.to_plan(xy.T).T)))
    return found


def _grid(site: Site, mounting: Mounting) -> Layout:
    """The grid with the most places that keep their margins."""
    margin = mounting.panels.margin_m
    room = mounting.flattened(shapely.Polygon(mounting.area.outline_m)).buffer(-margin, join_style="mitre")
    for _, ground in _standing_on(site, mounting):
        room -= mounting.flattened(ground).buffer(max(margin, 1e-7))
    size = mounting.footprint_m
    pitch = (size[0] + mounting.panels.gap_m, mounting.row_pitch_m)
    if room.area / math.prod(pitch) > _MOST_PLACES:
        raise SunpathError(
            f"{mounting.area.name} has room for over {_MOST_PLACES:,} panels, which is too many places to "
            "choose from. Draw a smaller area."
        )
    flat, slots = _fullest_grid(room, (size[0], size[1]), pitch)
    return Layout(mounting, flat @ np.linalg.inv(mounting.to_flat), slots)


# A site's panels are fitted as it is read, and again as it is assessed.
@lru_cache(maxsize=32)
def _fullest_grid(
    room: Geometry, size: tuple[float, float], pitch: tuple[float, float]
) -> tuple[Floats, Ints]:
    """Slide a grid about, and return the centres and the slots of the most rectangles that fit in a region.

    Of grids that hold as many, the one that is most nearly centred is taken.
    """
    best: tuple[Floats, Ints] = np.empty((0, 2)), np.empty((0, 2), dtype=np.int64)
    if room.is_empty:
        return best
    low, high = np.reshape(room.bounds, (2, 2))
    half = np.array(size) / 2 - 1e-6
    across, up = (_lines(low[axis] + half[axis], high[axis] - half[axis], pitch[axis]) for axis in (0, 1))
    shapely.prepare(room)
    best_score = 0.0
    for xs, ys in product(across, up):
        if xs.size * ys.size <= best_score:
            continue
        slots = np.indices((ys.size, xs.size)).reshape(2, -1).T
        centres = np.column_stack([xs[slots[:, 1]], ys[slots[:, 0]]])
        fits = np.flatnonzero(shapely.contains_xy(room, *centres.T))
        if fits.size <= best_score:
            continue
        corners = centres[fits] - half + 1e-7, centres[fits] + half - 1e-7
        fits = fits[shapely.covers(room, shapely.box(*corners[0].T, *corners[1].T))]
        if fits.size:
            middle = (centres[fits].min(axis=0) + centres[fits].max(axis=0)) / 2
            score = fits.size - 0.5 * float(np.abs((middle - (low + high) / 2) / (high - low)).sum().round(6))
            if score > best_score:
                best_score, best = score, (centres[fits], slots[fits])
    return best


def _lines(first: float, last: float, pitch: float) -> list[Floats]:
    """Ways to set evenly spaced lines between two limits: centred, against either end, and slid between."""
    if last < first:
        return []
    slack = (last - first) % pitch
    offsets = [slack / 2, (slack + pitch) / 2, 0, slack, *(pitch * np.arange(1, 8) / 8)]
    return [np.arange(first + offset, last + 1e-9, pitch) for offset in offsets]
