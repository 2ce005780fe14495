"""What was read from a photo, held against nature.

A site's ``photos``, ``sunpath photo`` and the editor all ask here. The impossible is refused, and the
unlikely draws a warning that names the likely cause. Each message follows the photo's name and a colon.
"""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Flags, Pixels
from ..base.errors import Advice, Message
from .circles import two_circles
from .lenses import Camera, Cylinder, Fisheye, Flat, Lens, Sphere
from .outlook import sampled, view_through
from .padding import padding_of

LEAST_SKY = 0.005
"""Less than this share of the view is next to no sky."""

# Even from a high mountain, the horizon is only about 3° below level.
_LOWEST_HORIZON_DEG = -3
# Sky so many degrees lower still, in such a share of the directions seen, is unlikely, or is impossible.
_UNLIKELY_DEPTH_DEG, _UNLIKELY_SHARE = 3, 0.2
_IMPOSSIBLE_DEPTH_DEG, _IMPOSSIBLE_SHARE = 8, 0.4
_SAMPLE_SIZE = 400


@dataclass(frozen=True)
class PhotoWarning:
    """A warning about a photo, in ``words``. One that ``is_impossible`` makes a site refuse the photo.

    ``brief`` is given where no figure should be believed, and stands in its place on the check picture.
    """

    words: str
    brief: str = ""
    is_impossible: bool = False


def of_the_picture(rgba: Pixels, width: int) -> PhotoWarning | None:
    """What no lens could have seen. ``rgba`` is a small copy of a picture that is so many pixels wide."""
    if (circles := two_circles(rgba, width)) is None:
        return None
    return PhotoWarning(
        "it shows two circles, as a 360° camera's picture does before it is stitched. Export the stitched "
        "2:1 picture from the camera's app. Or, if one lens pointed straight up, write lens: fisheye and "
        + " or ".join("circle: [{:g}, {:g}, {:g}]".format(*circle) for circle in circles)
        + ".",
        is_impossible=True,
    )


def of_the_mask(rgba: Pixels, lens: Lens, sky: Pixels, is_fresh: bool) -> list[PhotoWarning]:
    """Warnings about a photo's padding and its mask. A fresh mask is one that nobody has looked at."""
    sky = sampled(sky, _sample_shape(sky.shape))
    padding = padding_of(rgba, lens, sky.shape)
    view = view_through(lens, sky.shape)
    may_be_sky = view.inside & (view.height > 0) & ~padding
    small = sampled(rgba, sky.shape)
    blue = np.where(small[..., 3] < 128, np.uint8(255), small[..., 2])
    warnings = (
        _padded(padding, sky) or _banded(small, sky),
        _inverted(sky[may_be_sky], blue[may_be_sky])
        or _skyless(lens, sky[may_be_sky], blue[may_be_sky], is_fresh),
    )
    return [warning for warning in warnings if warning]


def _sample_shape(shape: tuple[int, ...]) -> tuple[int, int]:
    scale = min(_SAMPLE_SIZE / max(shape), 1)
    return max(round(shape[0] * scale), 1), max(round(shape[1] * scale), 1)


def _padded(padding: Flags, sky: Pixels) -> PhotoWarning | None:
    """A warning if a hundredth of the picture or more is blank padding."""
    if padding.mean() < 0.01:
        return None
    subject = f"{100 * padding.mean():.0f} % of it is blank, like the padding that some programs add"
    if sky[padding].mean() < 64:
        return PhotoWarning(
            f"{subject}, but its mask has that as solid. If it is padding, paint it white there."
        )
    return PhotoWarning(
        f"{subject}. That part is taken as unseen. If something solid stands there, type it in."
    )


def _banded(rgba: Pixels, sky: Pixels) -> PhotoWarning | None:
    """A plain band of any other colour along the top could be padding, or could be a roof."""
    rows = int(np.argmax(sky.mean(axis=1) > 10))
    if rows < 0.03 * len(sky) or sky[rows : rows + 3].mean(axis=1).max() < 180:
        return None
    if rgba[: max(rows - 3, 1), :, :3].std(axis=(0, 1)).max() > 3:
        return None
    return PhotoWarning(
        "a plain band runs straight along its top, and counts as solid. If it is padding, make it black, or "
        "paint the mask white there."
    )


def _inverted(sky: Pixels, blue: Pixels) -> PhotoWarning | None:
    """A warning if the mask's sky is the dark part of the blue channel, where sky is nearly always bright."""
    is_white, is_black = sky > 200, sky < 55
    if min(is_white.sum(), is_black.sum()) <= 0.02 * sky.size:
        return None
    if blue[is_white].mean() >= 0.6 * blue[is_black].mean():
        return None
    return PhotoWarning(
        "its mask is white where the photo is dark, and black where it is bright. In a mask, white is sky: "
        "should it be inverted?",
        "The mask seems to be inverted",
    )


def _skyless(lens: Lens, sky: Pixels, blue: Pixels, is_fresh: bool) -> PhotoWarning | None:
    """A warning if the mask has next to no sky where some would be expected."""
    if not sky.size or sky.mean() >= 255 * LEAST_SKY:
        return None
    # A photo of part of the sky may well be all wall, so a kept mask is believed unless the photo is bright.
    if not (is_fresh or isinstance(lens, Sphere | Fisheye) or (blue > 200).mean() > 0.03):
        return None
    return PhotoWarning(
        "its mask shows next to no sky, so nearly all the sun in its view is lost. Look at the mask, in "
        "which white is sky. Under trees, try sunpath photo --canopy.",
        "Next to no sky was found",
    )


def of_the_level(rgba: Pixels, camera: Camera, sky: Pixels, is_assumed: bool) -> PhotoWarning | None:
    """Open sky cannot lie below the level. A level that the user gave is only ever warned of."""
    azimuth, altitude = np.meshgrid(np.arange(1.0, 360, 2), np.arange(_LOWEST_HORIZON_DEG - 0.5, -60, -1))
    x, y, is_seen = camera.to_pixels(azimuth, altitude)
    lens, sky = camera.lens, sampled(sky, _sample_shape(sky.shape))
    rows = np.clip(y * len(sky) / lens.height, 0, len(sky) - 1).astype(np.intp)
    columns = np.clip(x * sky.shape[1] / lens.width, 0, sky.shape[1] - 1).astype(np.intp)
    is_seen = is_seen & ~padding_of(rgba, lens, sky.shape)[rows, columns]
    # The altitudes are a degree apart, so a count of those that are sky is a depth in degrees.
    depths_deg = (is_seen & (sky[rows, columns] > 200)).sum(axis=0)[is_seen.any(axis=0)]
    if depths_deg.size < 5 or (depths_deg >= _UNLIKELY_DEPTH_DEG).mean() < _UNLIKELY_SHARE:
        return None
    is_deep = bool((depths_deg >= _IMPOSSIBLE_DEPTH_DEG).mean() >= _IMPOSSIBLE_SHARE)
    if not is_assumed:
        cause = "Check its pitch, roll and marks, its lens and its field of view."
    elif isinstance(lens, Cylinder):
        cause = Message(
            "Its horizon is not across its middle: mark a pixel at eye level",
            Advice(", as in marks: [{pixel: [600, 1100], azimuth: 99, altitude: 0}]"),
            ".",
        )
    elif isinstance(lens, Flat):
        cause = "The camera looked up: add pitch, or a mark."
    else:
        cause = "The camera may have leant, or the lens may be another: add pitch and roll, or two marks."
    is_impossible = is_deep and is_assumed and isinstance(lens, Flat | Cylinder)
    otherwise = " If it was level, add pitch: 0." if is_impossible else ""
    lowest_deg = np.percentile(depths_deg, 90) - _LOWEST_HORIZON_DEG
    return PhotoWarning(
        Message(
            f"open sky lies as much as {lowest_deg:.0f}° below its level, where there can only be ground. ",
            cause,
            f" Or the mask has water, fog, snow or pale ground as sky.{otherwise}",
        ),
        "Sky lies below the level",
        is_impossible,
    )
