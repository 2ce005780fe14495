"""The shadows at one moment on a site's ground, roofs and areas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial

import numpy as np
import shapely
from shapely import Geometry

from ...base.arrays import Floats, direction, tand
from ...geometry.sun import SunTrack
from ...obstruction.obstruction import Obstruction
from ...obstruction.plane import GROUND, Draped, Plane
from ...obstruction.polygons import NOTHING, polygon, polygons_of
from ...obstruction.silhouette import Silhouette
from ...site import Site
from ..engine.shade import Shade
from ..results import percent

Cast = tuple[tuple[float, Geometry], ...]
"""Shadows by the share of the beam that they let through, darkest first. They do not overlap."""


@dataclass(frozen=True, eq=False)
class Moment:
    """The shadows at one time, as shapely polygons in the plan's own axes, in metres.

    Attributes:
        shaded_percent: The share of all the areas, by size, with no direct sun. It is ``None`` with no area.
        on_ground: The shadows on level ground.
        on_area: Those on the areas.
        behind: What far away hides the sun from the whole plan.
        is_behind_the_slope: Whether every area faces away from the sun.
        on_roofs: The shadows on roofs. A face that is turned from the sun is all in shadow.
        areas: The name of each of the site's ``areas``, with the share of it that has no direct sun.
    """

    date: date
    time: str
    azimuth_deg: float
    altitude_deg: float
    shaded_percent: float | None
    on_ground: Cast
    on_area: Cast
    behind: tuple[str, ...]
    is_behind_the_slope: bool
    on_roofs: Cast = ()
    areas: tuple[tuple[str, float | None], ...] = ()


@dataclass(frozen=True, eq=False)
class _Surface:
    """Part of a plane that shadows fall on, and the obstructions that can cast them there."""

    plane: Plane
    outline: Geometry
    casters: Sequence[Obstruction]

    def faces_away(self, sun: SunTrack) -> bool:
        return bool(sun.altitude_deg[0] > 0 and self.plane.normal @ sun.vectors[:, 0] <= 1e-6)


class ShadowPlan:
    """A site's ground, roofs and areas.

    What was open ``before`` a change, and is now built over, counts as shaded. Shadows on roofs are only for
    pictures, and are left out unless ``has_roofs``.
    """

    def __init__(
        self, site: Site, view_m: Floats, before: "ShadowPlan | None" = None, has_roofs: bool = True
    ) -> None:
        self.site = site
        self._near = [obstruction for obstruction in site.obstructions if not obstruction.shape.is_far]
        self._far = [Silhouette(one, (0, 0, 0)) for one in site.obstructions if one.shape.is_far]
        self._ground = _Surface(_ground(site, view_m), polygons_of(shapely.box(*view_m.ravel())), self._near)
        self._open: list[Geometry] = []
        self._areas: list[_Surface] = []
        for index, area in enumerate(site.areas):
            corners = np.array(area.corners_m)
            plane = Plane(site.to_true(corners.T).T) if corners[:, 2].any() or site.surroundings else GROUND
            solids = self._on_plan([polygon(one.shape.section(plane)) for one in self._near])
            self._open.append(polygons_of(shapely.Polygon(area.outline_m) - solids))
            whole = polygons_of(self._open[-1] | before._open[index]) if before else self._open[-1]
            self._areas.append(_Surface(plane, whole, self._near))
        self.open_area = _joined(self._open) if self._open else None
        self._roofs = self._visible_roofs() if has_roofs else []

    def _visible_roofs(self) -> list[_Surface]:
        """What is seen of each roof from above. A higher building hides a lower one that it overlaps."""
        found: list[_Surface] = []
        covered = NOTHING
        for building in sorted(self._near, key=lambda one: -(one.shape.top_m or 0)):
            faces = [(face, self._on_plan([shapely.Polygon(face[:, :2])])) for face in building.shape.faces()]
            for face, outline in faces:
                if (seen := polygons_of((outline & self._ground.outline) - covered)).area:
                    # A roof is convex, so it cannot shade those of its own faces that the sun is on.
                    higher = [one for one in self._near if (one.shape.top_m or np.inf) > face[:, 2].min()]
                    found.append(_Surface(Plane(face), seen, [one for one in higher if one is not building]))
            covered = _joined([covered, *(outline for _, outline in faces)]) if faces else covered
        return found

    def _on_plan(self, shapes: Sequence[Geometry]) -> Geometry:
        """Join polygons that are in east and north, and turn them to the plan's axes."""
        joined = shapely.union_all([NOTHING, *shapes])
        turned = shapely.transform(joined, lambda xy: self.site.to_plan(xy.T).T)
        return polygons_of(shapely.make_valid(turned))

    def at(self, day: date, time: str, sun: SunTrack) -> Moment:
        """The shadows at one moment. ``sun`` is a track of that moment alone, and ``time`` its label."""
        azimuth, altitude = float(sun.azimuth_deg[0]), float(sun.altitude_deg[0])
        far = Shade(self._far, sun)
        through = float(far.transmittance[0]) if altitude > 0 else 0.0
        behind = tuple(one.silhouette.obstruction.name for one in far.casts if altitude > 0 and one.flags[0])
        on_ground = self._cast(self._ground, sun, through)
        on_areas = [
            tuple((share, polygons_of(shape & area.outline)) for share, shape in on_ground)
            if area.plane is GROUND
            else self._cast(area, sun, through)
            for area in self._areas
        ]
        # A slope is larger than its outline on the plan.
        stretches = [float(np.linalg.norm(area.plane.normal)) for area in self._areas]
        sizes = [area.outline.area * stretch for area, stretch in zip(self._areas, stretches, strict=True)]
        shaded = [
            min(sum(shape.area for _, shape in cast) * stretch, size)
            for cast, stretch, size in zip(on_areas, stretches, sizes, strict=True)
        ]
        return Moment(
            date=day,
            time=time,
            azimuth_deg=azimuth,
            altitude_deg=altitude,
            shaded_percent=percent(sum(shaded), sum(sizes)),
            on_ground=on_ground,
            on_area=_together(on_areas),
            behind=behind,
            is_behind_the_slope=bool(self._areas) and all(area.faces_away(sun) for area in self._areas),
            on_roofs=_together([self._cast(roof, sun, through) for roof in self._reached_roofs(sun)]),
            areas=tuple(
                (area.name, percent(part, size))
                for area, part, size in zip(self.site.areas, shaded, sizes, strict=False)
            ),
        )

    @cached_property
    def _extents(self) -> dict[Obstruction, Floats]:
        """The corners of each near obstruction's outline, as rows of east and north."""
        return {one: plan for one in self._near if (plan := one.shape.plan()) is not None}

    def _reached_roofs(self, sun: SunTrack) -> Iterator[_Surface]:
        """Each roof, with only those obstructions whose shadows could reach it from this sun."""
        axes = direction(float(sun.azimuth_deg[0]) + np.array([0.0, 90]), 0.0)[:2]
        slope = float(tand(max(float(sun.altitude_deg[0]), 0.01)))
        # Each box is the least and the most of how far toward the sun, and how far to its right.
        boxes = {one: _box(plan @ axes) for one, plan in self._extents.items()} if self._roofs else {}
        for roof in self._roofs:
            near, left, far, right = _box(roof.plane.corners_m[:, :2] @ axes)
            lowest = float(roof.plane.corners_m[:, 2].min())
            casters = []
            for one in roof.casters:
                if box := boxes.get(one):
                    reach = ((one.shape.top_m or np.inf) - lowest) / slope
                    if box[3] <= left or box[1] >= right or box[2] <= near or box[0] - reach >= far:
                        continue
                casters.append(one)
            yield replace(roof, casters=casters)

    def _cast(self, surface: _Surface, sun: SunTrack, through: float) -> Cast:
        """The shadows on a surface, where ``through`` of the beam has got past what is far away."""
        within, through = surface.outline, 0.0 if surface.faces_away(sun) else through
        groups: dict[float, list[Obstruction]] = {}
        for obstruction in surface.casters if through else ():
            groups.setdefault(float(obstruction.monthly_transmittance[sun.month[0]]), []).append(obstruction)
        found = []
        angles = (float(sun.azimuth_deg[0]), float(sun.altitude_deg[0]))
        for share in sorted(set(groups) - {1.0}):
            shadows = [polygon(one.shape.shadow(surface.plane, *angles)) for one in groups[share]]
            shape = self._on_plan(shadows)
            found.append((share * through, polygons_of(shape & within)))
            within = polygons_of(within - shape)
        return (*found, (through, within)) if through < 1 else tuple(found)


def _ground(site: Site, view_m: Floats) -> Plane:
    """Level ground, or with surroundings their own surface, roofs and all, over the part that is in view."""
    if site.surroundings is None:
        return GROUND
    relief = site.surroundings.relief
    x, y = site.to_true(np.reshape(np.meshgrid(*view_m.T), (2, -1)))
    level_m = float(np.nan_to_num(relief.ground_heights(x.mean(keepdims=True), y.mean(keepdims=True))[0]))
    return Draped(np.column_stack([x, y, np.full(4, level_m)]), partial(relief.heights, "bare"))


def _box(places: Floats) -> list[float]:
    return [*places.min(axis=0).tolist(), *places.max(axis=0).tolist()]


def _joined(shapes: Sequence[Geometry]) -> Geometry:
    return shapes[0] if len(shapes) == 1 else polygons_of(shapely.union_all(shapes, grid_size=1e-7))


def _together(casts: Sequence[Cast]) -> Cast:
    """The shadows on several surfaces as one cast."""
    shapes: dict[float, list[Geometry]] = {}
    for cast in casts:
        for share, shape in cast:
            shapes.setdefault(share, []).append(shape)
    return tuple((share, _joined(shapes[share])) for share in sorted(shapes))
