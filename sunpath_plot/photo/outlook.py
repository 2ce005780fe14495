"""What can be told of a photo before its sky is found: where a fisheye's circle is, and which way is up."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import Flags, Floats, Pixels
from .lenses import Circle, Fisheye, Lens, Sphere

WORKING_SIZE = 1600
"""The longer side of the copy that the sky is found in, and so of a new mask."""

CIRCLE_SIZE = 480
"""The size of picture that :func:`find_circle` expects."""

_AROUND = np.exp(2j * np.pi * np.arange(96) / 96)
_LEAST_RIM = 0.02


@dataclass(frozen=True, eq=False)
class View:
    """Which pixels are in the lens's view, and how high each is in it: 0 is surely ground, and 1 is high."""

    inside: Flags
    height: Floats


def view_through(lens: Lens, shape: tuple[int, ...]) -> View:
    """For a copy of the picture with so many rows and columns. It needs no pose."""
    y = (np.arange(shape[0], dtype=np.float32)[:, None] + 0.5) * (lens.height / shape[0])
    x = (np.arange(shape[1], dtype=np.float32) + 0.5) * (lens.width / shape[1])
    if isinstance(lens, Fisheye):
        out = np.hypot(x - lens.circle[0], y - lens.circle[1]) / lens.circle[2]
        return View(out <= 1, (0.995 - out) / 0.6)
    if isinstance(lens, Sphere):
        # The camera may have leant a little.
        altitude = 90 - (y + lens.top) * 360 / lens.full_width
        height = (altitude + 12) / (min(float(altitude[0, 0]), 60) + 12)
    else:
        height = (0.99 - y / lens.height) / 0.96
    return View(np.ones(shape[:2], dtype=bool), np.broadcast_to(height, shape[:2]))


def find_circle(rgba: Pixels, width: int) -> Circle | None:
    """The rim at which a picture meets its blank surround, in the pixels of an original so wide."""
    pixels = rgba[..., :3] * (rgba[..., 3:] / np.float32(255))
    rows, columns = pixels.shape[:2]
    corners = pixels[np.ix_([0, 1, 2, -3, -2, -1], [0, 1, 2, -3, -2, -1])].reshape(-1, 3)
    surround = np.median(corners, axis=0)
    if np.median(np.abs(corners - surround)) > 8 or 45 < surround.max() < 235:
        return None
    content = np.abs(pixels - surround).max(axis=-1)
    content = np.sqrt(content / max(float(np.percentile(content, 99.5)), 1))
    bright = np.argwhere(content > 0.65) @ np.array([1j, 1]) + (0.5 + 0.5j)
    # Only the outermost can be left out of a circle, so they are enough to test it by.
    sector = (np.angle(from_middle := bright - complex(columns, rows) / 2) * 8).astype(int)
    outermost = np.array(
        [bright[sector == one][np.argmax(np.abs(from_middle[sector == one]))] for one in set(sector.tolist())]
    )
    if not outermost.size:
        return None

    def at(points: np.ndarray) -> tuple[Floats, Flags]:
        x, y = np.floor(points.real).astype(int), np.floor(points.imag).astype(int)
        inside = (x >= 0) & (x < columns) & (y >= 0) & (y < rows)
        return content[y.clip(0, rows - 1), x.clip(0, columns - 1)] * inside, inside

    def rim(circles: Floats, step: float) -> Floats:
        """How much of each circle has a picture just inside it, and none just outside."""
        centres, radii = (circles[:, 0] + 1j * circles[:, 1])[:, None], circles[:, 2:]
        (inner, _), (outer, shown) = (at(centres + (radii + side) * _AROUND) for side in (-step, step))
        drops = (np.clip(inner - outer, -0.2, 0.2) * shown).sum(axis=1) / np.maximum(
            shown.sum(axis=1), 0.6 * _AROUND.size
        )
        return drops - 0.5 * (np.abs(outermost - centres) > radii + step).mean(axis=1)

    short = min(rows, columns)
    step = short / 70
    offsets = np.arange(-6, 7) * step
    radii = np.arange(0.28 * short, 0.48 * np.hypot(rows, columns), step)
    circles = np.array(list(product(columns / 2 + offsets, rows / 2 + offsets, radii)))
    while True:
        scores = rim(circles, max(step, 1.0))
        best = circles[np.argmax(scores)]
        if step < 0.3:
            x, y, radius = (best * width / columns).round().tolist()
            return (x, y, radius) if scores.max() > _LEAST_RIM else None
        step /= 2
        circles = best + step * np.array(list(product(range(-3, 4), repeat=3)))
