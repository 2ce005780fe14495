"""A plane on which light is wanted: a roof's face, a bed or a lawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats, atan2d, turned, wrap180
from ..base.choices import COMPASS_POINTS
from ..base.errors import SunpathError, require_type, suggestion
from ..base.stated import Stated
from ..light.collector import Collector, equator_azimuth_deg
from ..obstruction.obstruction import Obstruction
from ..obstruction.outlines import inside_polygon
from ..obstruction.shape import Position

# A slope under this is level, and faces no way.
LEVEL_DEG = 0.05
_CELLS_ALONG = 60
# A face that is turned this far from the side that was asked for is not on that side at all.
_SQUARE_DEG = 85


@dataclass(frozen=True)
class Area:
    """A level or sloping plane that is mapped cell by cell.

    Args:
        corners_m: Three or more corners in order, each as x and y on the plan and a height, in metres.
        spacing_m: The distance between its cells on the plan, in metres.
        name: What results call it. By default a site numbers it.
        collector: What catches the light on it. By default it takes light on its own plane.
        roof: The name of the building whose face it is, so that it follows a proposed change to that roof.
            By default none.

    Example:
        >>> lawn = Area(((-4, -3, 0), (4, -3, 0), (4, 3, 0), (-4, 3, 0)), spacing_m=0.25, name="Lawn")
        >>> lawn.size_m2
        48.0
    """

    corners_m: tuple[Position, ...]
    spacing_m: float
    name: str = ""
    collector: Collector | None = None
    roof: str = ""

    def __post_init__(self) -> None:
        require_type("An Area's name", self.name, str, "text")
        require_type("An Area's collector", self.collector, Collector | None, "a Collector")
        try:
            corners = tuple((float(x), float(y), float(z)) for x, y, z in self.corners_m)
        except (TypeError, ValueError):
            corners = ()
        if len(corners) < 3:
            raise SunpathError("An Area needs three or more corners, each as (x, y, z) in metres.")
        object.__setattr__(self, "corners_m", corners)

    @classmethod
    def through(cls, corners_m: Floats, name: str = "", roof: str = "") -> Self:
        """The area with these corners (rows), and cells of a round size that suits it."""
        longest = float(np.ptp(corners_m[:, :2], axis=0).max())
        return cls(tuple(corners_m.tolist()), float(f"{longest / _CELLS_ALONG:.1g}"), name, roof=roof)

    @property
    def normal(self) -> Floats:
        """A vector square to it, in the plan's axes, with an upward part of 1."""
        offsets = np.array(self.corners_m) - np.mean(self.corners_m, axis=0)
        return np.append(-np.linalg.lstsq(offsets[:, :2], offsets[:, 2], rcond=None)[0], 1)

    @property
    def outline_m(self) -> Floats:
        """Its corners on the plan, as rows of x and y."""
        return np.array(self.corners_m)[:, :2]

    @property
    def size_m2(self) -> float:
        """Its size along its own slope."""
        x, y = (self.outline_m - self.outline_m[0]).T
        return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 * np.linalg.norm(self.normal))

    @property
    def tilt_deg(self) -> float:
        """Its slope from level."""
        tilt = float(atan2d(np.hypot(*self.normal[:2]), 1.0))
        return round(tilt, 9) if tilt >= LEVEL_DEG else 0.0

    @property
    def longest_side(self) -> Floats:
        """A unit vector on the plan, along its longest side."""
        sides = np.roll(self.outline_m, -1, axis=0) - self.outline_m
        longest = sides[np.argmax(np.hypot(*sides.T).round(6))]
        return longest / np.hypot(*longest)

    def azimuth_deg(self, plan_heading_deg: float, latitude_deg: float = 0.0) -> float:
        """The true bearing down its slope. A level area is said to face the equator."""
        if not self.tilt_deg:
            return equator_azimuth_deg(latitude_deg)
        east, north, _ = turned(self.normal, plan_heading_deg)
        return Stated(round(float(atan2d(east, north)), 9) % 360)

    def heights_m(self, x: Floats, y: Floats) -> Floats:
        """The heights at places on the plan, on the plane that best fits the corners. All are in metres."""
        corners = np.array(self.corners_m)
        centre, slopes = corners.mean(axis=0), -self.normal
        return centre[2] + slopes[0] * (x - centre[0]) + slopes[1] * (y - centre[1])

    def samples_m(self, count: int = 400) -> Floats:
        """About ``count`` places that stand for equal parts of it, as columns of x, y and height."""
        east, north = self.longest_side
        axes = np.array([[east, north], [-north, east]])
        square = self.outline_m @ axes.T
        low, size = square.min(axis=0), np.ptp(square, axis=0)
        # A thin outline that fills little of its box must not make the grid endless.
        step = math.sqrt(max(self.size_m2 / np.linalg.norm(self.normal), size.prod() / 50) / count)
        counts = np.clip(np.rint(size / step), 1, count)
        middles = [
            start + (np.arange(n) + 0.5) * extent / n
            for start, extent, n in zip(low, size, counts, strict=True)
        ]
        x, y = axes.T @ np.reshape(np.meshgrid(*middles), (2, -1))
        inside = inside_polygon(self.outline_m, x, y, margin_m=-1e-9)
        x, y = (x[inside], y[inside]) if inside.any() else self.outline_m.T
        return np.stack([x, y, self.heights_m(x, y)])

    def centre_m(self) -> Floats:
        """Its centre of gravity, as x, y and height. That of an L-shaped area may be off it."""
        start = self.outline_m - self.outline_m[0]
        end = np.roll(start, -1, axis=0)
        triangles = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
        x, y = self.outline_m[0] + triangles @ (start + end) / (3 * triangles.sum() or 1)
        return np.array([x, y, self.heights_m(x, y)]).round(9)

    def following(self, obstructions: Sequence[Obstruction], plan_heading_deg: float) -> Self:
        """The same face of its roof among other obstructions. It stays as it is if that face has gone."""
        if not self.roof:
            return self
        try:
            side = self.azimuth_deg(plan_heading_deg) if self.tilt_deg else None
            face = roof_face(building_named(self.roof, obstructions), side, plan_heading_deg)
        except SunpathError:
            return self
        return replace(self, corners_m=face.corners_m)


def lying_on(area: Area, collector: Collector, plan_heading_deg: float, latitude_deg: float) -> Collector:
    """A collector laid in an area's own plane. It keeps its rating."""
    azimuth = area.azimuth_deg(plan_heading_deg, latitude_deg)
    return replace(
        collector, mount="fixed", max_rotation_deg=None, tilt_deg=area.tilt_deg, azimuth_deg=azimuth
    )


def building_named(name: str, obstructions: Sequence[Obstruction]) -> Obstruction:
    """The one obstruction of this name, in any letter case, which must have a roof."""
    found = [one for one in obstructions if one.name.casefold() == name.casefold()]
    if len(found) > 1:
        raise SunpathError(f"{len(found)} obstructions are called {name}. Give each its own name.")
    if found and not found[0].shape.faces():
        raise SunpathError(
            f"{found[0].name} has no roof. Draw it with a footprint, or give the area corners."
        )
    if not found:
        buildings = [one.name for one in obstructions if one.shape.faces()]
        cure = suggestion(name, buildings) if buildings else "Draw one with a footprint and a height."
        raise SunpathError(f"there is no building called {name}. {cure}")
    return found[0]


def roof_face(building: Obstruction, side_deg: float | None, plan_heading_deg: float) -> Area:
    """The face of a roof that looks nearest to a true bearing. A roof of one face needs no bearing."""
    faces = [
        Area.through(turned(corners.T, -plan_heading_deg).T.round(9), roof=building.name)
        for corners in building.shape.faces()
    ]
    if len(faces) == 1 and (side_deg is None or not faces[0].tilt_deg):
        return faces[0]
    bearings = np.array([face.azimuth_deg(plan_heading_deg) for face in faces])
    sides = ", ".join(bearing_in_words(bearing) for bearing in sorted(bearings))
    if side_deg is None:
        raise SunpathError(f"{building.name} has {len(faces)} faces. Add a side, which is one of: {sides}.")
    turns = np.abs(wrap180(bearings - side_deg))
    wanted = bearing_in_words(side_deg)
    if turns.min() > _SQUARE_DEG:
        raise SunpathError(f"{building.name} has no face that looks {wanted}. Its roof faces {sides}.")
    if np.sum(turns < turns.min() + 1) > 1:
        raise SunpathError(f"two faces of {building.name} are equally near {wanted}. Choose one of: {sides}.")
    return faces[int(turns.argmin())]


def bearing_in_words(bearing_deg: float) -> str:
    """A true bearing with its point of the compass, as in ``140° (SE)``."""
    return f"{round(bearing_deg) % 360}° ({COMPASS_POINTS[round(bearing_deg / 22.5) % 16]})"
