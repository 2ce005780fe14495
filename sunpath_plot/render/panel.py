"""One plan of a site, in a box on an Axes whose units are points."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import to_rgba
from matplotlib.image import AxesImage
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from shapely import Geometry
from shapely.geometry.polygon import orient

from ..base.arrays import Floats
from ..base.choices import METRES_A_FOOT
from ..obstruction.obstruction import Obstruction
from ..site import Site
from . import fonts
from .labels import Places, around, wrapped_name
from .page import Chart
from .plan_parts import draw_north, fading_body, spots_along
from .scales import round_values

_MOST_NAMES = 12


def areas_of(shape: Geometry) -> Geometry:
    """Keep only a shape's areas. Shapes that only touch meet in lines, which GEOS may fail to cut again."""
    return shape if shape.geom_type.endswith("Polygon") else shape.buffer(0)


class Panel:
    """One plan, drawn as large as will fit in a box.

    Args:
        chart: The chart to draw on. The units of its Axes are points.
        view_m: The lower left and upper right corners of the ground to show, on the plan.
        corner: The box's lower left corner, in points.
        size: Its width and height, in points. A smaller plan is centred at the top.
    """

    def __init__(self, chart: Chart, view_m: Floats, corner: Floats, size: Floats) -> None:
        self._chart = chart
        self._outlines: list[Path] = []
        self._per_metre = float((size / np.ptp(view_m, axis=0)).min())
        self._size = np.ptp(view_m, axis=0) * self._per_metre
        self._corner = corner + (size - self._size) * [0.5, 1]
        self._view_m = view_m
        self._box = shapely.box(*view_m.ravel())

    def to_page(self, plan_m: Floats) -> Floats:
        return self._corner + (plan_m - self._view_m[0]) * self._per_metre

    def paint(self, shape: Geometry, zorder: float, **style: Any) -> Path | None:
        """Fill the part of a shape that is in view, and return its outline on the page, if it has one."""
        parts = shapely.get_parts(areas_of(shape) & self._box)
        rings = [
            ring for part in parts[shapely.area(parts) > 1e-6] for ring in shapely.get_rings(orient(part))
        ]
        if not rings:
            return None
        path = Path.make_compound_path(
            *(Path(self.to_page(np.array(ring.coords)), closed=True) for ring in rings)
        )
        self._chart.ax.add_artist(PathPatch(path, zorder=zorder, **style))
        return path

    def _fill(self, ring_m: Floats, zorder: float, colour: Any) -> Path | None:
        return self.paint(shapely.make_valid(shapely.Polygon(ring_m)), zorder, facecolor=colour, linewidth=0)

    def _stroke(self, lines_m: list[Floats], width: float, zorder: float, **style: Any) -> list[Floats]:
        """Draw the parts of some lines that are in view, and return them in points."""
        in_view = [shapely.clip_by_rect(shapely.linestrings(line), *self._view_m.ravel()) for line in lines_m]
        cut = [part for line in in_view for part in shapely.get_parts(line)]
        lines = [self.to_page(np.array(part.coords)) for part in cut if part.length]
        self._chart.add_lines(lines, linewidth=width * self._chart.scale, zorder=zorder, **style)
        return lines

    def ground(self) -> None:
        ax, theme, corner = self._chart.ax, self._chart.theme, (self._corner[0], self._corner[1])
        ax.add_artist(Rectangle(corner, *self._size, facecolor=theme.ground, linewidth=0, zorder=1))
        if (surroundings := self._chart.site.surroundings) is not None:
            right, top = self._corner + self._size
            extent = (corner[0], right, corner[1], top)
            image = AxesImage(ax, origin="lower", interpolation="bilinear", extent=extent, zorder=1.5)
            image.set_data(self._chart.relief_picture(surroundings.relief, self._view_m))
            ax.add_image(image)
        ax.add_artist(
            Rectangle(corner, *self._size, fill=False, edgecolor=theme.hour, lw=0.5, zorder=8, clip_on=False)
        )

    def obstructions(self, site: Site, before: Site | None = None, with_names: bool = False) -> None:
        """Draw the obstructions that have a place. Those that were not there ``before`` have a heavy edge."""
        chart = self._chart
        old = {(obstruction.name, obstruction.typed) for obstruction in (before or site).obstructions}
        placed = [(one, plan) for one in site.obstructions if (plan := one.shape.plan()) is not None]
        for obstruction, plan in placed:
            plan = chart.site.to_plan(plan.T).T
            fill, edge = chart.palette.fill_and_edge(obstruction)
            is_new = (obstruction.name, obstruction.typed) not in old
            inside = None
            width = 2.4  # A wall or a fence is only a line, so it is a thick one.
            if obstruction.shape.is_solid:
                width = 1.6 if is_new else 0.7
                # A tree is see-through and lies over the shadows. A building is a pale, opaque tint.
                colour = to_rgba(fill, 0.6) if obstruction.is_tree else 0.4 * np.array(to_rgba(fill)) + 0.6
                inside = self._fill(plan, 5 if obstruction.is_tree else 3, colour)
            for ring in fading_body(obstruction, plan):
                width = 1.2
                self._fill(ring, 3, to_rgba(fill, 0.1))
            lines = self._stroke([plan], width, 6, color=chart.theme.chosen if is_new else edge)
            self._outlines += map(Path, lines)
            ridges = [chart.site.to_plan(ridge.T).T for ridge in obstruction.shape.ridges()]
            self._stroke(ridges, 0.5, 6, color=edge)
            if with_names and lines and (is_new or len(placed) <= _MOST_NAMES):
                self._name(obstruction, lines, inside)

    def _name(self, obstruction: Obstruction, lines: list[Floats], inside: Path | None) -> None:
        chart = self._chart
        chart.labels.avoid(lines, 1)
        rim = np.vstack([spots_along(line, 24) for line in lines])
        middle = (rim.min(axis=0) + rim.max(axis=0)) / 2
        frame = Path(np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * self._size + self._corner)
        holds_its_middle = inside is not None and inside.contains_point(middle)
        anchor = np.array([middle if holds_its_middle else rim[len(rim) // 2]])
        # A name merely beside an obstruction could be taken for its neighbour's.
        away = replace(around(anchor, (10, 16, 24, 34, 46), leader=True, cost=25), within=frame)
        places = [away] if inside is None else [Places(anchor, inside=inside), away]
        self._backed(wrapped_name(obstruction.name), places, 1, bold=True)

    def _backed(self, text: str, places: list[Places], rank: int, bold: bool) -> None:
        """Add a label on a pale backing, in a size that suits the panel's."""
        size = float(np.clip(self._size[0] / 27 / self._chart.scale, 6.4, 10))
        label = self._chart.label(text, places, rank, size, bold=bold)
        label.set_bbox({"boxstyle": "round,pad=0.08", "facecolor": "#FFFFFFC8", "linewidth": 0})

    def area_and_points(self, with_names: bool = False) -> None:
        chart, site = self._chart, self._chart.site
        for area in site.areas:
            ring = np.vstack([area.outline_m, area.outline_m[:1]])
            lines = self._stroke([ring], 0.9, 7, color=chart.theme.ink)
            if with_names:
                self._keep_clear(shapely.Polygon(ring), lines)
            if with_names and len(site.areas) <= _MOST_NAMES:
                spot = self.to_page(area.centre_m()[None, :2])
                inside = Places(spot, inside=Path(self.to_page(ring)))
                places = [inside, around(spot, (10, 18, 28), leader=True, cost=25)]
                self._backed(wrapped_name(area.name), places, 0, bold=False)
        for point in site.points[:_MOST_NAMES]:
            spot = self.to_page(np.array([point.position_m[:2]]))
            chart.mark(spot, 4.5, marker="o", markeredgewidth=0.8)
            if with_names:
                self._backed(wrapped_name(point.name), [around(spot, (4, 7))], 0, bold=False)

    def _keep_clear(self, area: Geometry, outline: list[Floats]) -> None:
        """Rule the area with lines that only the labels know of, so that names keep off its shadows."""
        left, bottom, right, top = area.bounds
        ruling = shapely.get_parts(
            shapely.MultiLineString([[(left, y), (right, y)] for y in np.linspace(bottom, top, 24)]) & area
        )
        self._chart.labels.avoid([*outline, *(self.to_page(np.array(one.coords)) for one in ruling)], 0.5)

    def north_and_scale(self) -> None:
        """Draw the north arrow, and a scale bar in whichever other corner crosses the fewest outlines."""
        chart, scale = self._chart, self._chart.scale
        draw_north(chart, self._corner + self._size - 17 * scale, 7 * scale, 9)
        unit = METRES_A_FOOT if chart.site.units == "ft" else 1.0
        length = round_values(0, self._size[0] / self._per_metre / unit, 6)[1]
        start = self._corner + 7 * scale
        across = length * unit * self._per_metre
        area = [Path(self.to_page(one.outline_m)) for one in chart.site.areas]
        room = self._size - np.array([across + 14 * scale, 24 * scale])

        def crossings(at: Floats) -> int:
            box = Bbox([at, at + np.array([across, 12])])
            return sum(one.intersects_bbox(box) for one in (*area, *self._outlines))

        start = min((start + room * corner for corner in ([0, 0], [1, 0], [0, 1])), key=crossings)
        bar = start + np.array([[0, 3], [0, 0], [across, 0], [across, 3]])
        chart.add_lines([bar], colors=chart.theme.ink, linewidths=0.9, zorder=9)
        chart.write(f"{length:g} {chart.site.units}", (start[0] + across / 2, start[1] + 2), 8, va="bottom")
        chart.labels.reserve(start + np.array([across / 2, 5]), (across + 4, 18 * scale))

    def sun(self, toward: Floats) -> None:
        """Draw a small sun on the edge that the light comes from. ``toward`` points at it on the plan."""
        chart, half = self._chart, self._size / 2
        at = self._corner + half + toward * (half / np.maximum(np.abs(toward), 1e-9)).min()
        disc = Circle((at[0], at[1]), 4.2 * chart.scale, zorder=9, clip_on=False)
        disc.set(facecolor=chart.theme.sun, edgecolor="white", linewidth=1)
        chart.ax.add_artist(disc)
        chart.labels.reserve(at, (10 * chart.scale,) * 2)

    def caption(self, title: str, figure: str, remark: str) -> None:
        """Write a title and a figure above the plan, with a remark under them."""
        chart = self._chart
        left = self._corner[0]
        right, top = self._corner + self._size
        wide = sum(fonts.measure(text, 11 * chart.scale, True)[0] for text in (title, figure)) + 6
        size = 11 * min(self._size[0] / wide, 1)
        baseline = top + 18.5 * chart.scale
        chart.write(title, (left, baseline), size, bold=True, ha="left", va="baseline")
        chart.write(figure, (right, baseline), size, chart.theme.shade, True, ha="right", va="baseline")
        remark = fonts.fitted(remark, 9 * chart.scale, self._size[0])
        chart.write(remark, (left, top + 6.5 * chart.scale), 9, chart.theme.muted, ha="left", va="baseline")
