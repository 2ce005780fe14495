"""A photo's mask: white is sky, black is solid, and grey lets that share through."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from ...arrays import Pixels
from ...photo.lenses import Fisheye, Lens, Sphere
from ...photo.outlook import WORKING_SIZE, view_through
from .picture import Picture

_LEAST_SKY = 0.005
_LARGEST = 4096


def default_mask(photo: Path) -> Path:
    return photo.with_name(f"{photo.stem}-sky.png")


def _require_shape(layer: Picture, photo: Picture, what: str) -> None:
    if abs(layer.height - layer.width * photo.height / photo.width) > max(0.01 * layer.height, 1.5):
        raise layer.error(
            f"{what} is {layer.width} × {layer.height} pixels, which is not the shape of {photo.path.name}, "
            f"at {photo.width} × {photo.height}. It may be smaller, but not cropped or turned."
        )


def read_mask(path: Path, photo: Picture, lens: Lens) -> tuple[Pixels, str | None]:
    """The mask, and a warning if it does not look like one."""
    mask = Picture(path, "mask")
    _require_shape(mask, photo, "this mask")
    sky = mask.grey(_LARGEST)
    every = max(len(sky) // 100, 1)
    sample = sky[::every, ::every]
    view = view_through(lens, sample.shape)
    high, low = (sample[view.inside & part] for part in (view.height > 0.7, view.height < 0.1))
    if high.size and low.size and high.mean() < 20 and low.mean() > 235:
        return (
            sky,
            f"{path.name} is black above and white below. In a mask, white is sky: should it be inverted?",
        )
    if np.unique(sample // 8).size > 20 and ((sample > 25) & (sample < 230)).mean() > 0.6:
        return sky, f"{path.name} is mostly grey, like a photo. In a mask, white is sky and black is solid."
    if _is_skyless(sky, lens):
        return sky, f"{path.name} shows next to no sky, so nearly all sun is lost. Look at it: white is sky."
    return sky, None


def _is_skyless(sky: Pixels, lens: Lens) -> bool:
    """A photo of part of the sky may well be all wall."""
    if not isinstance(lens, Sphere | Fisheye):
        return False
    every = max(len(sky) // 200, 1)
    sample = sky[::every, ::every]
    view = view_through(lens, sample.shape)
    seen = sample[view.inside & (view.height > 0)]
    return bool(seen.size) and bool(seen.mean() < 255 * _LEAST_SKY)


def read_strokes(path: Path, photo: Picture) -> Pixels:
    layer = Picture(path, "layer of strokes")
    _require_shape(layer, photo, "this layer")
    strokes = layer.rgba(WORKING_SIZE)
    if strokes[..., 3].min() > 127:
        raise layer.error(
            "strokes go on a clear layer, white on sky and black on what is not. Save it as a transparent "
            "PNG."
        )
    return strokes


def found_mask(
    photo: Picture,
    lens: Lens,
    strokes: Pixels | None = None,
    canopy: bool = False,
    progress: Callable[[float], None] = lambda _: None,
) -> Pixels:
    from ...photo.sky import canopy_sky, find_sky

    rgba, viewer = photo.rgba(WORKING_SIZE), partial(view_through, lens)
    if not canopy:
        sky = find_sky(rgba, viewer, strokes, progress).astype(np.uint8) * np.uint8(255)
    # Under dense trees, no patch of sky is large enough to learn from.
    if canopy or _is_skyless(sky, lens):
        sky = canopy_sky(rgba, viewer, strokes).astype(np.uint8) * np.uint8(255)
    return sky


def found_sun(photo: Picture, sky: Pixels) -> tuple[float, float] | None:
    """The sun's pixel in the photo, where it is plain."""
    from ...photo.filters import resized
    from ...photo.sun_spot import find_sun

    rgba = photo.rgba(WORKING_SIZE)
    spot = find_sun(rgba, resized(sky.astype(np.float32), rgba.shape) > 127)
    scale = photo.width / rgba.shape[1]
    return spot and (round(spot[0] * scale), round(spot[1] * scale))
