"""A photo's mask: white is sky, black is solid, and grey lets that share through."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from ...base.arrays import Flags, Pixels
from ...photo.lenses import Camera, Fisheye, Lens, Sphere
from ...photo.levelling import Levelled
from ...photo.outlook import WORKING_SIZE, view_through
from ...photo.padding import in_bars, padding_of
from .picture import Picture, grey_of

_LARGEST, _SAMPLE_SIZE = 4096, 200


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
    sky, warning = _sky_in(mask, photo)
    # A threshold in another program leaves black bars black. That says nothing of what stood there.
    bars = in_bars(lens, sky.shape)
    if bars.any() and sky[bars].mean() < 64:
        sky = np.where(bars, np.uint8(255), sky)
    return sky, warning


def _sky_in(mask: Picture, photo: Picture) -> tuple[Pixels, str | None]:
    """By its greys, or by what is transparent in it where its colours cannot be shares of light."""
    rgba = mask.rgba(_LARGEST)
    every = max(len(rgba) // _SAMPLE_SIZE, 1)
    sample, opacity = rgba[::every, ::every], rgba[..., 3]
    colours = sample[sample[..., 3] > 250][:, :3]
    greys = colours.mean(axis=-1)
    is_coloured = colours.size > 0 and (np.ptp(colours, axis=-1) > 20).mean() > 0.1
    is_shaded = np.unique(greys // 4).size > 12 and ((greys > 25) & (greys < 230)).mean() > 0.6
    if opacity.min() < 128:
        if is_coloured or is_shaded or mask.path.samefile(photo.path):
            return 255 - opacity, None
        if greys.size and (greys > 230).mean() > 0.99:
            # Only the sky was painted, in white on a clear layer.
            return opacity.copy(), None
    sky = grey_of(rgba)
    if sky.max() == 1:
        # Programs that label pixels write 1 for sky.
        return sky * np.uint8(255), None
    if is_coloured or (is_shaded and np.unique(greys // 8).size > 20):
        looks = "in colour" if is_coloured else "mostly grey"
        return sky, f"{mask.path.name} is {looks}, like a photo. In a mask, white is sky and black is solid."
    return sky, None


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
    camera: Camera,
    strokes: Pixels | None = None,
    canopy: bool = False,
    progress: Callable[[float], None] = lambda _: None,
) -> Pixels:
    """The sky as the finder sees it. Padding is left white, which makes it unseen.

    ``camera`` needs only its lens and its level.
    """
    from ...photo.filters import filled

    rgba = photo.rgba(WORKING_SIZE)
    padding = padding_of(photo.preview, camera.lens, rgba.shape)
    rgba = filled(rgba, padding)
    if level := Levelled.if_needed(camera):
        upright, padded = level.upright(rgba), level.upright(padding.astype(np.uint8)) > 0
        strokes = None if strokes is None else level.upright(strokes)
        sky = _sky_of_upright(upright, level.lens(upright.shape), padded, strokes, canopy, progress)
        sky = level.as_taken(sky, rgba.shape)
    else:
        sky = _sky_of_upright(rgba, camera.lens, padding, strokes, canopy, progress)
    return (sky | padding).astype(np.uint8) * np.uint8(255)


def _sky_of_upright(
    rgba: Pixels,
    lens: Lens,
    padding: Flags,
    strokes: Pixels | None,
    canopy: bool,
    progress: Callable[[float], None],
) -> Flags:
    from ...photo.sky import canopy_sky, find_sky
    from ...photo.woods import threshold_is_better

    viewer = partial(view_through, lens)
    by_threshold = canopy_sky(rgba, viewer, strokes)
    if canopy:
        return by_threshold
    found, view = find_sky(rgba, viewer, strokes, progress), viewer(rgba.shape)
    may_be_sky = view.inside & (view.height > 0) & ~padding
    sees_all = isinstance(lens, Sphere | Fisheye)
    return by_threshold if threshold_is_better(rgba, found, by_threshold, may_be_sky, sees_all) else found


def found_sun(photo: Picture, sky: Pixels) -> tuple[float, float] | None:
    """The sun's pixel in the photo, where it is plain."""
    from ...photo.filters import resized
    from ...photo.sun_spot import find_sun

    rgba = photo.rgba(WORKING_SIZE)
    spot = find_sun(rgba, resized(sky.astype(np.float32), rgba.shape) > 127)
    scale = photo.width / rgba.shape[1]
    return spot and (round(spot[0] * scale), round(spot[1] * scale))
