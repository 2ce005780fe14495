"""Standing a picture upright for the sky's finder, which takes the top of a picture for up."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Flags, Pixels, cosd
from .lenses import Bars, Camera, Flat, Lens, Sphere

# The finder allows for a sphere that leans by up to this much.
_ALLOWED_DEG = 10


@dataclass(frozen=True)
class Levelled:
    """A camera that leant so far that its picture must be redrawn as a level one would have seen it."""

    camera: Camera

    @classmethod
    def if_needed(cls, camera: Camera) -> Self | None:
        if isinstance(camera.lens, Sphere):
            return cls(camera) if camera.turn[2, 2] < cosd(_ALLOWED_DEG) else None
        return cls(camera) if isinstance(camera.lens, Flat) and abs(camera.roll_deg) > 45 else None

    @property
    def _quarter_turns(self) -> int:
        """How many anticlockwise quarter turns stand an ordinary photo upright."""
        return round(self.camera.roll_deg / 90) * (1 if self.camera.is_mirrored else -1)

    def lens(self, shape: tuple[int, ...]) -> Lens:
        """The lens of an upright picture that has so many rows and columns."""
        if isinstance(self.camera.lens, Sphere):
            return Sphere(shape[1], shape[0], shape[1])
        return replace(self.camera.lens, width=shape[1], height=shape[0], bars=Bars())

    def upright(self, pixels: Pixels) -> Pixels:
        if not isinstance(self.camera.lens, Sphere):
            return np.rot90(pixels, self._quarter_turns)
        shape = (max(pixels.shape) // 2, max(pixels.shape) // 2 * 2)
        return _redrawn(pixels, self.camera, Camera(self.lens(shape)), shape)

    def as_taken(self, flags: Flags, shape: tuple[int, ...]) -> Flags:
        """What was found in the upright picture, on a copy of the photo that has that shape."""
        if not isinstance(self.camera.lens, Sphere):
            return np.rot90(flags, -self._quarter_turns)
        return _redrawn(flags.astype(np.uint8), Camera(self.lens(flags.shape)), self.camera, shape) > 0


def _redrawn(pixels: Pixels, by: Camera, wanted: Camera, shape: tuple[int, ...]) -> Pixels:
    """One camera's picture as another would see it, from the nearest pixels."""
    y, x = (np.indices(shape[:2], dtype=np.float32) + 0.5) * (wanted.lens.width / shape[1])
    x, y, _ = by.lens.pixels(by.rays(wanted.directions(x, y)))
    rows, columns = pixels.shape[:2]
    row, column = (
        (y * (rows / by.lens.height)).astype(np.intp),
        (x * (columns / by.lens.width)).astype(np.intp),
    )
    return pixels[row.clip(0, rows - 1), column.clip(0, columns - 1)]
