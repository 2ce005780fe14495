"""What a picture's tags and shape say of its lens: its kind, its scale and its level row."""

import math
from dataclasses import dataclass

from ...base.errors import KeyName, Message
from .picture import Picture

_FULL_FRAME_DIAGONAL_MM = 43.27
_LENS_OF_PROJECTION = {"equirectangular": "sphere", "spherical": "sphere", "cylindrical": "panorama"}
# A phone's main camera is like a 35 mm camera's lens of between these focal lengths.
_MAIN_CAMERA_MM = (22, 30)
_SENSOR_SHAPES = (4 / 3, 3 / 2)


def tagged_lens(picture: Picture) -> str | None:
    """The lens that its GPano tags name, if they name one that is known here."""
    tags = picture.tags
    if tags.projection or not tags.panorama:
        return _LENS_OF_PROJECTION.get(tags.projection)
    # Only a cylinder's rows are counted from the level, so only its top is far above the first.
    return "panorama" if tags.panorama.get("croppedareatoppixels", 0) < -10 else "sphere"


def likeliest_lens(picture: Picture) -> str:
    """From its tags, or else a guess from its shape."""
    if lens := tagged_lens(picture):
        return lens
    shape = picture.width / picture.height
    if abs(shape - 2) < 0.01:
        return "sphere"
    if shape > 2.4:
        return "panorama"
    return "fisheye" if picture.circle else "flat"


@dataclass(frozen=True)
class Crop:
    """In the picture's own pixels: the width of a whole turn, and the row of the level if that is known.

    ``aside_deg`` is how far the picture's middle is to the right of the whole panorama's.
    """

    full_width: float
    level_row: float | None
    aside_deg: float


def tagged_crop(picture: Picture) -> Crop | None:
    """Its place in the whole panorama, unless the tags are missing or it has been cropped again since."""
    tags = picture.tags.panorama
    width, height, full_width, full_height = (
        tags.get(f"{name}pixels", 0)
        for name in ("croppedareaimagewidth", "croppedareaimageheight", "fullpanowidth", "fullpanoheight")
    )
    if min(width, height, full_width) <= 0 or width > 1.12 * full_width:
        return None
    # The tags go stale when the picture is resized.
    scale = picture.width / width
    if abs(height * scale / picture.height - 1) >= 0.02:
        return None
    top, left = tags.get("croppedareatoppixels"), tags.get("croppedarealeftpixels")
    level_row = None
    if tagged_lens(picture) == "panorama":
        # Google counts a cylinder's top from the level, so that it is negative. Others count as for a sphere.
        if top is not None and top < 0:
            level_row = -top * scale
        elif top is not None and full_height > height:
            level_row = (full_height / 2 - top) * scale
    elif abs(2 * height / full_width - 1) < 0.02:
        level_row = picture.height / 2
    elif top is not None and full_height != height and top + height <= 0.51 * full_width:
        level_row = ((full_height or full_width / 2) / 2 - top) * scale
    aside_deg = 0 if left is None else 360 * ((left + width / 2) / full_width - 0.5)
    return Crop(round(full_width * scale, 3), level_row, aside_deg)


def _shape_of(width: float, height: float) -> float:
    return max(width, height) / min(width, height)


def tagged_field_of_view(picture: Picture, width: float, height: float) -> tuple[float, str | None]:
    """Degrees across an ordinary photo of that size, or 0 if it does not say, and any warning about them.

    The 35 mm focal length is that of the sensor's whole diagonal. Some cameras lengthen it when they zoom
    digitally or crop to another shape, and others do not.
    """
    tags = picture.tags
    if tags.focal_35_mm is None:
        return 0.0, None

    def across_deg(focal_mm: float, diagonal: float) -> float:
        return 2 * math.degrees(math.atan(width / 2 / (focal_mm * diagonal / _FULL_FRAME_DIAGONAL_MM)))

    long, short = max(width, height), min(width, height)
    diagonal, causes = math.hypot(width, height), []
    if not any(abs(long / short / shape - 1) < 0.03 for shape in _SENSOR_SHAPES):
        # A wide mode keeps the long side of a 4:3 sensor, and a square mode keeps the short side.
        diagonal = max(long * 5 / 4, short * 5 / 3)
        causes.append("its shape is not a sensor's, so it was cropped")
    elif tags.size_as_taken and abs(_shape_of(*tags.size_as_taken) / (long / short) - 1) > 0.03:
        causes.append("it was cropped after it was taken")
    # The likelier focal length comes first. An iPhone's always includes its zoom.
    focals_mm = [tags.focal_35_mm]
    if tags.digital_zoom > 1.03 and tags.make != "apple":
        causes.append(f"it was zoomed digitally by {tags.digital_zoom:.2g} times")
        is_included = _MAIN_CAMERA_MM[0] <= tags.focal_35_mm / tags.digital_zoom <= _MAIN_CAMERA_MM[1]
        focals_mm.insert(1 if is_included else 0, tags.focal_35_mm * tags.digital_zoom)
    likeliest_deg = across_deg(focals_mm[0], diagonal)
    if not causes:
        return likeliest_deg, None
    other_deg = across_deg(focals_mm[-1], math.hypot(width, height))
    other = Message("; read the other way, they give ", KeyName("field_of_view"), f": {other_deg:.1f}")
    return likeliest_deg, Message(
        f"{' and '.join(causes)}, and its tags may not allow for that. It was taken to have ",
        KeyName("field_of_view"),
        f": {likeliest_deg:.1f}",
        other if abs(other_deg - likeliest_deg) > 0.5 else "",
        ". Add the right one, or use a photo that is neither zoomed nor cropped.",
    )
