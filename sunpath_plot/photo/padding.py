"""The blank parts that a program adds to a picture: straight bars, and the ragged top of a stitched one."""

import numpy as np

from ..base.arrays import Flags, Floats, Pixels
from .lenses import Bars, Cylinder, Lens, Sphere

# Black in a video frame is 16, and JPEG leaves a plain colour a few shades off.
_BLACK, _NOISE = 20, 24
# A bar ends along a straight line, across which at least this share of the pixels change.
_STRAIGHT_SHARE = 0.4
_CLEAR = -100
_BRIGHTNESS = np.array([0.3, 0.59, 0.11])


def find_bars(rgba: Pixels, size: tuple[int, int]) -> Bars:
    """The bars round a picture, in the pixels of an original of that width and height."""
    pixels = np.where(rgba[..., 3:] < 128, np.int16(_CLEAR), rgba[..., :3].astype(np.int16))
    columns = pixels.transpose(1, 0, 2)
    top, bottom, left, right = (_plain_lines(one) for one in (pixels, pixels[::-1], columns, columns[::-1]))
    rows_inside, columns_inside = slice(top, len(pixels) - bottom), slice(left, len(columns) - right)
    if top + bottom >= 0.9 * len(pixels) or left + right >= 0.9 * len(columns):
        return Bars()
    top, bottom = _bars_among(pixels[:, columns_inside], top, bottom, may_differ=True)
    left, right = _bars_among(columns[:, rows_inside], left, right, may_differ=False)
    if not top:
        # Black at the foot alone is more likely dark ground, or a patch that hides the tripod.
        bottom = 0
    across, down = size[0] / len(columns), size[1] / len(pixels)
    return Bars(left * across, top * down, right * across, bottom * down)


def _plain_lines(lines: Floats) -> int:
    """How many lines, from the first on, are all one shade of black, grey or white, or are clear."""
    colour = np.median(lines[0], axis=0)
    if np.ptp(colour) > 8:
        return 0
    for count, line in enumerate(lines):
        # JPEG bleeds colour across an edge, but hardly any brightness.
        apart = np.abs((line - colour) @ _BRIGHTNESS)
        if apart.mean() > _NOISE / 3 or (apart > _NOISE).mean() > 0.03:
            return count
    return len(lines)


def _ends_straight(lines: Floats, count: int) -> bool:
    reach = max(max(lines.shape) // 400, 1)
    if count <= reach or count + reach >= len(lines):
        return False
    step = np.abs(lines[count + reach] - lines[count - reach - 1]).max(axis=-1)
    return bool((step > _NOISE / 2).mean() > _STRAIGHT_SHARE)


def _bars_among(lines: Floats, first: int, last: int, may_differ: bool) -> tuple[int, int]:
    """Which of the plain lines at the two ends are bars, and not sky, snow or a wall."""
    colours = np.median(lines[0], axis=0), np.median(lines[-1], axis=0)
    is_straight = _ends_straight(lines, first), _ends_straight(lines[::-1], last)
    is_black = [colour.min() >= 0 and colour.max() <= _BLACK for colour in colours]
    is_pair = first > 0 and last > 0 and np.abs(colours[0] - colours[1]).max() <= 8
    is_even = abs(first - last) <= 3
    # Bars of one depth need only one plain edge, as the other may lie against ground of its own shade.
    if is_pair and (any(is_straight) if is_even else may_differ and all(is_straight)):
        return first, last
    # White or grey at one end alone is most likely a dull sky.
    return first if is_black[0] and is_straight[0] else 0, last if is_black[1] and is_straight[1] else 0


def in_bars(lens: Lens, shape: tuple[int, ...]) -> Flags:
    """The pixels of a copy of that shape that lie in a bar, or in the blur along its edge."""
    left, top, right, bottom = (bar + max(lens.width, lens.height) / 400 if bar else 0 for bar in lens.bars)
    y = (np.arange(shape[0])[:, None] + 0.5) * (lens.height / shape[0])
    x = (np.arange(shape[1]) + 0.5) * (lens.width / shape[1])
    return (x < left) | (x > lens.width - right) | (y < top) | (y > lens.height - bottom)


def unseen_in(rgba: Pixels, lens: Lens, sky: Pixels) -> Flags | None:
    """The padding that a mask leaves white. Whatever was painted there counts as seen."""
    if not padding_of(rgba, lens, rgba.shape).any():
        return None
    return padding_of(rgba, lens, sky.shape) & (sky > 250)


def padding_of(rgba: Pixels, lens: Lens, shape: tuple[int, ...]) -> Flags:
    """All the padding in a picture, as the pixels of a copy of that shape."""
    padding = in_bars(lens, shape)
    if not isinstance(lens, Sphere | Cylinder):
        return padding
    # A stitcher leaves pure black above the highest shot. A dark roof is seldom so pure.
    if (rgba[0, :, :3].max(axis=-1) <= _BLACK).mean() < 0.3:
        return padding
    light = np.where(rgba[..., 3] < 128, 255, rgba[..., :3].max(axis=-1))
    is_dark = light <= _BLACK
    depths = np.where(is_dark.all(axis=0), len(light), is_dark.argmin(axis=0))
    is_above = np.arange(len(light))[:, None] < depths
    if not 0.01 < is_above.mean() < 0.7 or np.percentile(light[is_above], 75) > 4:
        return padding
    # The black is blurred into the picture for a pixel or two.
    depths = np.max([np.roll(depths, by) for by in (-1, 0, 1)], axis=0)
    shares = np.where(depths > 0, depths + 2, 0) / len(light)
    in_each_column = shares[np.arange(shape[1]) * len(shares) // shape[1]]
    return padding | ((np.arange(shape[0])[:, None] + 0.5) / shape[0] < in_each_column)
