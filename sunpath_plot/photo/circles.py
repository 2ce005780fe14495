"""Finding the circle in which a fisheye's picture lies, and telling whether it can be believed."""

from itertools import product

import numpy as np

from ..base.arrays import Flags, Floats, Pixels
from .lenses import Circle

CIRCLE_SIZE = 480
"""The size of picture that these functions expect."""

# Places in a picture are complex numbers here, x + yj. These are 96 even steps round a circle of radius 1.
_AROUND = np.exp(2j * np.pi * np.arange(96) / 96)
_LEAST_RIM = 0.02
# A pixel this many shades from the surround is part of the picture.
_VISIBLE = 12


def _apart_from_surround(rgba: Pixels) -> Floats | None:
    """How far each pixel's colour is from the black or white of the corners, if they are blank."""
    pixels = rgba[..., :3] * (rgba[..., 3:] / np.float32(255))
    corners = pixels[np.ix_([0, 1, 2, -3, -2, -1], [0, 1, 2, -3, -2, -1])].reshape(-1, 3)
    surround = np.median(corners, axis=0)
    if np.median(np.abs(corners - surround)) > 8 or 45 < surround.max() < 235:
        return None
    return np.asarray(np.abs(pixels - surround).max(axis=-1))


def find_circle(rgba: Pixels, width: int) -> Circle | None:
    """The rim at which a picture meets its blank surround, in the pixels of an original so wide."""
    if (apart := _apart_from_surround(rgba)) is None:
        return None
    rows, columns = apart.shape
    content = np.sqrt(apart / max(float(np.percentile(apart, 99.5)), 1))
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
        return np.where(inside, content[y.clip(0, rows - 1), x.clip(0, columns - 1)], 0), inside

    def rim(circles: Floats, step: float) -> Floats:
        """How much of each circle has a picture just inside it, and none just outside."""
        centres, radii = (circles[:, 0] + 1j * circles[:, 1])[:, None], circles[:, 2:]
        (inner, _), (outer, shown) = (at(centres + (radii + side) * _AROUND) for side in (-step, step))
        total = np.where(shown, np.clip(inner - outer, -0.2, 0.2), 0).sum(axis=1)
        drops = total / np.maximum(shown.sum(axis=1), 0.6 * _AROUND.size)
        return drops - 0.5 * (np.abs(outermost - centres) > radii + step).mean(axis=1)

    short = min(rows, columns)
    step = short / 70
    offsets = np.arange(-6, 7) * step
    radii = np.arange(0.28 * short, 0.48 * np.hypot(rows, columns), step)
    # Try a coarse grid of centres and radii, and then ever finer grids around the best so far.
    circles = np.array(list(product(columns / 2 + offsets, rows / 2 + offsets, radii)))
    while True:
        scores = rim(circles, max(step, 1.0))
        best = circles[np.argmax(scores)]
        if step < 0.3:
            x, y, radius = (best * width / columns).round().tolist()
            return (x, y, radius) if scores.max() > _LEAST_RIM else None
        step /= 2
        circles = best + step * np.array(list(product(range(-3, 4), repeat=3)))


def is_the_rim(rgba: Pixels, width: int, circle: Circle) -> bool:
    """Whether a circle that was found is the lens's own, and not a skyline as black as the surround."""
    if (apart := _apart_from_surround(rgba)) is None:
        return False
    rows, columns = apart.shape
    x, y, radius = np.array(circle) * columns / width
    radii = np.arange(0.8, 1.15, 0.0025) * radius
    points = complex(x, y) + _AROUND[:, None] * radii
    column, row = np.floor(points.real).astype(int), np.floor(points.imag).astype(int)
    in_frame = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
    on_spokes = apart[row.clip(0, rows - 1), column.clip(0, columns - 1)]
    is_content = in_frame & (on_spokes > _VISIBLE)
    # Along each spoke that crosses the circle inside the frame, the picture should end on the circle.
    ends = np.where(is_content, radii, 0).max(axis=1)[in_frame[:, np.searchsorted(radii, radius)]]
    round_share = (np.abs(ends - radius) < max(0.008 * radius, 1.5)).mean() if ends.size else 0

    # Stray light inside the barrel can make a faint ring, well outside the picture.
    just_inside = on_spokes[in_frame & (radii < radius)]
    if not just_inside.size or np.percentile(just_inside, 95) < 3.5 * _VISIBLE:
        return False

    content = apart[apart > _VISIBLE]
    shows_only_sky = content.size == 0 or (content < 0.5 * np.median(content)).mean() < 0.03
    if not shows_only_sky:
        return bool(round_share > 0.4)
    # A level hedge makes a circle too, but a smaller one than a camera would.
    return bool(round_share > 0.8 and 2 * radius > 0.9 * min(rows, columns))


def two_circles(rgba: Pixels, width: int) -> tuple[Circle, Circle] | None:
    """The circles of a picture that has one in each half, side by side or one above the other."""
    if min(rgba.shape[:2]) < 32 or (apart := _apart_from_surround(rgba)) is None:
        return None
    scale = width / apart.shape[1]
    for axis in (1, 0):
        # Two circles have a waist between them, where a single one is widest.
        breadths = (apart > _VISIBLE).mean(axis=1 - axis)
        middle, reach = len(breadths) // 2, len(breadths) // 50 + 1
        narrower_half = min(breadths[: middle - reach].max(), breadths[middle + reach :].max())
        if breadths[middle - reach : middle + reach].min() >= 0.7 * narrower_half:
            continue
        first, second = (
            find_circle(half, round(half.shape[1] * scale)) for half in np.split(rgba, [middle], axis)
        )
        if first and second and abs(first[2] / second[2] - 1) < 0.15:
            shift = round(middle * scale)
            x, y, radius = second
            return first, (x + shift, y, radius) if axis == 1 else (x, y + shift, radius)
    return None
