"""Photos from one spot, joined into one sky."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from ..base.arrays import Flags, Floats, Ints, Pixels, direction
from .lenses import Camera

UNSEEN = -1
# Saving a mask can leave its black and white a shade off.
# This table gives the share of light that is stopped, for each of a mask's 256 shades.
_COVER = np.clip(1 - np.arange(256, dtype=np.float32) / 255, 0, 1)
_COVER[:4], _COVER[-4:] = 1, 0


@dataclass(frozen=True)
class Aim:
    """How a photo's north and level were found: ``typed``, ``marks``, ``sun``, ``tags`` or ``assumed``."""

    north: str
    level: str


@dataclass(frozen=True, eq=False)
class Plate:
    """An aimed photo and its mask.

    ``sky`` is the share of light let through, from 0 to 255, at any size. ``parts`` numbers the part that
    each of its pixels belongs to, or all of them. ``rgba`` gives the photo, at most so many pixels wide.
    ``unseen`` marks the mask's pixels that are only padding, if there are any. ``month`` is when it was
    taken, if that is known.
    """

    name: str
    camera: Camera
    aim: Aim
    sky: Pixels
    parts: Ints
    rgba: Callable[[int], Pixels]
    unseen: Flags | None = None
    month: int | None = None

    ALL_ONE: ClassVar[Ints] = np.zeros((), np.int16)


def _cells(camera: Camera, x: Floats, y: Floats, shape: tuple[int, ...]) -> tuple[Ints, Ints]:
    """The rows and columns of pixels in a copy of another size."""
    rows, columns = y * (shape[0] / camera.lens.height), x * (shape[1] / camera.lens.width)
    return np.clip(rows, 0, shape[0] - 1).astype(np.intp), np.clip(columns, 0, shape[1] - 1).astype(np.intp)


@dataclass(frozen=True, eq=False)
class Collage:
    """Several photos as one sky. Where they overlap, the one that sees a direction nearest its centre
    decides.
    """

    plates: Sequence[Plate]
    # Each of a photo's parts asks about the same directions in turn.
    _last: list[tuple[Floats, Floats, tuple[Floats, Ints]]] = field(default_factory=list, repr=False)

    def _sightings(
        self, azimuth_deg: Floats, altitude_deg: Floats
    ) -> list[tuple[Plate, Ints, Floats, Floats]]:
        """Each plate, the directions that it decides, and their pixels."""
        directions = direction(azimuth_deg.astype(np.float32), altitude_deg.astype(np.float32)).reshape(3, -1)
        nearest, decider = np.full(directions.shape[1], -2.0), np.full(directions.shape[1], UNSEEN)
        pixels = []
        for number, plate in enumerate(self.plates):
            rays = plate.camera.rays(directions)
            x, y, is_seen = plate.camera.lens.pixels(rays)
            if plate.unseen is not None:
                is_seen = is_seen & ~plate.unseen[_cells(plate.camera, x, y, plate.unseen.shape)]
            wins = is_seen & (rays[plate.camera.lens.axis] > nearest)
            nearest[wins], decider[wins] = rays[plate.camera.lens.axis][wins], number
            pixels.append((x, y))
        decided = (np.flatnonzero(decider == number) for number in range(len(self.plates)))
        return [
            (plate, at, x[at], y[at]) for plate, at, (x, y) in zip(self.plates, decided, pixels, strict=True)
        ]

    def look(self, azimuth_deg: Floats, altitude_deg: Floats) -> tuple[Floats, Ints]:
        """How much of each direction is covered, from 0 to 1, and by which part, or ``UNSEEN``."""
        for azimuths, altitudes, found in self._last[:]:
            if azimuths is azimuth_deg and altitudes is altitude_deg:
                return found
        cover, parts = np.zeros(azimuth_deg.size, np.float32), np.full(azimuth_deg.size, UNSEEN, np.int16)
        for plate, at, x, y in self._sightings(azimuth_deg, altitude_deg):
            cells = _cells(plate.camera, x, y, plate.sky.shape)
            cover[at] = _COVER[plate.sky[cells]]
            parts[at] = plate.parts[cells] if plate.parts.ndim else plate.parts
        found = cover.reshape(azimuth_deg.shape), parts.reshape(azimuth_deg.shape)
        self._last[:] = [*self._last[-2:], (azimuth_deg, altitude_deg, found)]
        return found

    def colours(self, azimuth_deg: Floats, altitude_deg: Floats, longest: int = 3000) -> Pixels:
        """Red, green, blue and opacity in each direction. What no photo sees is clear."""
        found = np.zeros((azimuth_deg.size, 4), np.uint8)
        for plate, at, x, y in self._sightings(azimuth_deg, altitude_deg):
            rgba = plate.rgba(longest)
            found[at] = rgba[_cells(plate.camera, x, y, rgba.shape)]
        return found.reshape(*azimuth_deg.shape, 4)

    def turned(self, turns: Sequence[Floats]) -> "Collage":
        """With each photo's camera rotated."""
        pairs = zip(self.plates, turns, strict=True)
        return Collage([replace(plate, camera=plate.camera.turned(turn)) for plate, turn in pairs])
