"""From a pixel to the sky, and back.

A pixel is x and y from the top left corner of the picture as displayed. In a camera's own axes x is to the
right, y ahead and z up; a fisheye looks along z, with y toward the top of its picture.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, atan2d, cosd, direction, sind, tand, wrap360

Circle = tuple[float, float, float]
Sighting = tuple[Floats, Floats, Flags]
"""x, y, and whether each direction is in the picture."""

# Each fisheye's distance from the centre at an angle from its axis, and the inverse.
_LAWS: dict[str, tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]] = {
    "fisheye": (lambda angle: angle, lambda radius: radius),
    "equisolid": (lambda angle: np.sin(angle / 2), lambda radius: 2 * np.arcsin(np.minimum(radius, 1))),
    "stereographic": (lambda angle: np.tan(angle / 2), lambda radius: 2 * np.arctan(radius)),
    "orthographic": (np.sin, lambda radius: np.arcsin(np.minimum(radius, 1))),
}


class Bars(NamedTuple):
    """How many pixels of blank padding lie along each side of a picture."""

    left: float = 0.0
    top: float = 0.0
    right: float = 0.0
    bottom: float = 0.0


@dataclass(frozen=True)
class Lens(ABC):
    """How a picture's pixels map to directions. A field of view is measured inside the ``bars``."""

    width: int
    height: int
    bars: Bars = field(default=Bars(), kw_only=True)

    axis: ClassVar[int] = 1
    """Which of the camera's axes passes through the middle of the picture."""

    @property
    def inner_width(self) -> float:
        return self.width - self.bars.left - self.bars.right

    @property
    def inner_height(self) -> float:
        return self.height - self.bars.top - self.bars.bottom

    @property
    def middle_x(self) -> float:
        return self.bars.left + self.inner_width / 2

    @property
    def middle_y(self) -> float:
        return self.bars.top + self.inner_height / 2

    @abstractmethod
    def rays(self, x: Floats, y: Floats) -> Floats:
        """Unit vectors in the camera's axes, along the first axis."""

    @abstractmethod
    def pixels(self, rays: Floats) -> Sighting:
        """Where unit vectors in the camera's axes fall in the picture. It is the inverse of ``rays``."""

    def shows(self, x: Floats, y: Floats) -> Flags:
        """Whether each pixel is part of the picture."""
        return (x >= 0) & (x <= self.width) & (y >= 0) & (y <= self.height)


@dataclass(frozen=True)
class Sphere(Lens):
    """Equirectangular. A cropped one is part of a ``full_width``, and starts ``top`` rows down."""

    full_width: float
    top: float = 0.0

    def rays(self, x: Floats, y: Floats) -> Floats:
        step = 360 / self.full_width
        return direction((x - self._ahead_x) * step, 90 - (y + self.top) * step * self._stretch)

    def pixels(self, rays: Floats) -> Sighting:
        step = 360 / self.full_width
        x = self._ahead_x + atan2d(rays[0], rays[1]) / step
        y = (90 - atan2d(rays[2], np.hypot(rays[0], rays[1]))) / (step * self._stretch) - self.top
        return x, y, np.ones(x.shape, dtype=bool) if self._is_whole else self.shows(x, y)

    @property
    def _ahead_x(self) -> float:
        """Bars may frame a whole sphere, or may fill out a part of one to the whole."""
        return self.middle_x if self.full_width < self.width else self.width / 2

    @property
    def _is_whole(self) -> bool:
        return self.full_width == self.width and not self.top and abs(2 * self.height / self.width - 1) < 0.03

    @property
    def _stretch(self) -> float:
        """A whole sphere that is a pixel or two from 2:1 still runs from pole to pole."""
        return self.width / 2 / self.height if self._is_whole else 1.0


@dataclass(frozen=True)
class Cylinder(Lens):
    """A phone's sweep: azimuth in proportion to x, and tan altitude to y."""

    field_of_view_deg: float
    level_row: float

    @property
    def focal(self) -> float:
        """The cylinder's radius, in pixels."""
        return self.inner_width / float(np.radians(self.field_of_view_deg))

    def rays(self, x: Floats, y: Floats) -> Floats:
        return direction(np.degrees((x - self.middle_x) / self.focal), atan2d(self.level_row - y, self.focal))

    def pixels(self, rays: Floats) -> Sighting:
        x = self.middle_x + self.focal * np.arctan2(rays[0], rays[1])
        y = self.level_row - self.focal * rays[2] / np.maximum(np.hypot(rays[0], rays[1]), 1e-6)
        return x, y, self.shows(x, y)


@dataclass(frozen=True)
class Flat(Lens):
    """An ordinary photo. Its field of view is across its width."""

    field_of_view_deg: float

    @property
    def focal(self) -> float:
        """The focal length, in pixels."""
        return self.inner_width / 2 / float(tand(self.field_of_view_deg / 2))

    def rays(self, x: Floats, y: Floats) -> Floats:
        rays = np.stack(np.broadcast_arrays(x - self.middle_x, self.focal, self.middle_y - y))
        return rays / np.linalg.norm(rays, axis=0)

    def pixels(self, rays: Floats) -> Sighting:
        scale = self.focal / np.maximum(rays[1], 1e-6)
        x, y = self.middle_x + rays[0] * scale, self.middle_y - rays[2] * scale
        return x, y, self.shows(x, y) & (rays[1] > 0)


@dataclass(frozen=True)
class Fisheye(Lens):
    """A lens that looks up, so that what is to the right on the ground is to the left in the picture."""

    law: str
    circle: Circle
    field_of_view_deg: float = 180.0

    axis: ClassVar[int] = 2

    @property
    def _scale(self) -> float:
        return self.circle[2] / float(_LAWS[self.law][0](np.radians(np.array(self.field_of_view_deg / 2))))

    def rays(self, x: Floats, y: Floats) -> Floats:
        left, up = self.circle[0] - x, self.circle[1] - y
        off_axis = np.degrees(_LAWS[self.law][1](np.hypot(left, up) / self._scale))
        return direction(atan2d(left, up), 90 - off_axis)

    def pixels(self, rays: Floats) -> Sighting:
        across = np.maximum(np.hypot(rays[0], rays[1]), 1e-9)
        off_axis = np.arctan2(across, rays[2])
        reach = self._scale * _LAWS[self.law][0](off_axis) / across
        x, y = self.circle[0] - rays[0] * reach, self.circle[1] - rays[1] * reach
        return x, y, super().shows(x, y) & (off_axis <= np.radians(self.field_of_view_deg / 2) + 1e-6)

    def shows(self, x: Floats, y: Floats) -> Flags:
        from_centre = np.hypot(x - self.circle[0], y - self.circle[1])
        return super().shows(x, y) & (from_centre <= self.circle[2] + 0.5)


def rotation(heading_deg: float, pitch_deg: float, roll_deg: float) -> Floats:
    """Rz(-heading) Rx(pitch) Ry(roll): from a camera's axes to east, north and up."""
    angles = np.array([heading_deg, pitch_deg, roll_deg], dtype=float)
    (ch, cp, cr), (sh, sp, sr) = cosd(angles), sind(angles)
    turn = np.array([[ch, sh, 0], [-sh, ch, 0], [0, 0, 1]])
    pitch = np.array([[1, 0, 0], [0, cp, -sp], [0, sp, cp]])
    roll = np.array([[cr, 0, sr], [0, 1, 0], [-sr, 0, cr]])
    return turn @ pitch @ roll


def angles_of(turn: Floats) -> tuple[float, float, float]:
    """The heading, pitch and roll of a rotation."""
    pitch = atan2d(turn[2, 1], np.hypot(turn[0, 1], turn[1, 1]))
    return float(atan2d(turn[0, 1], turn[1, 1])) % 360, float(pitch), float(atan2d(-turn[2, 0], turn[2, 2]))


@dataclass(frozen=True)
class Camera:
    """A lens and the way it faced. Positive pitch raises what is ahead; positive roll lowers the right."""

    lens: Lens
    heading_deg: float = 0.0
    pitch_deg: float = 0.0
    roll_deg: float = 0.0
    is_mirrored: bool = False

    @cached_property
    def turn(self) -> Floats:
        """The matrix that takes the camera's axes to east, north and up."""
        mirror = [-1, 1, 1] if self.is_mirrored else [1, 1, 1]
        return rotation(self.heading_deg, self.pitch_deg, self.roll_deg) * mirror

    def turned(self, by: Floats) -> "Camera":
        """The same camera after a rotation of the world."""
        heading, pitch, roll = angles_of(by @ rotation(self.heading_deg, self.pitch_deg, self.roll_deg))
        return replace(self, heading_deg=heading, pitch_deg=pitch, roll_deg=roll)

    def directions(self, x: Floats, y: Floats) -> Floats:
        """Unit vectors of east, north and up."""
        return np.tensordot(self.turn, self.lens.rays(x, y), 1)

    def to_sky(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The azimuth and altitude of each pixel, in degrees."""
        east, north, up = self.directions(x, y)
        return wrap360(atan2d(east, north)), atan2d(up, np.hypot(east, north))

    def rays(self, directions: Floats) -> Floats:
        """Unit vectors of east, north and up, turned into the camera's own axes."""
        return np.tensordot(self.turn.T.astype(directions.dtype), directions, 1)

    def to_pixels(self, azimuth_deg: Floats, altitude_deg: Floats) -> Sighting:
        return self.lens.pixels(self.rays(direction(azimuth_deg, altitude_deg)))

    def nearness(self, azimuth_deg: Floats, altitude_deg: Floats) -> float:
        """The cosine of a direction's angle from the middle of the picture."""
        return float(self.rays(direction(azimuth_deg, altitude_deg))[self.lens.axis])
