"""A photo in the editor: its pictures, what is marked on it, and finding its sky."""

import io
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from msgspec import to_builtins
from PIL import Image, ImageFilter

from ..assessment.study import Study
from ..base.arrays import Pixels, atan2d, tand
from ..base.choices import FISHEYES
from ..base.errors import SunpathError
from ..base.saving import write_whole
from ..formats.photo.masks import found_mask, found_sun
from ..formats.photo.optics import likeliest_lens
from ..formats.photo.picture import Picture, png_bytes
from ..formats.values import try_number
from ..photo.circles import is_the_rim
from ..photo.collage import Plate
from ..photo.lenses import Circle, Cylinder, Fisheye, Flat, Lens
from ..render.sunpath.lens import LensProjection, frame_of
from ..sitefile.camera import CameraReader
from ..sitefile.mapping import mapping_tree
from ..sitefile.photos import opened_photo, photo_fields, sky_of
from . import sky_scene
from .draft import Draft, Record
from .forms import LENSES
from .records import XY, Photo, PhotoMark, PhotoStep, Steps, SunLines, UploadedPhoto
from .requests import NewPhoto
from .workspace import Workspace, safe_stem

_SHOWN_SIZE = 2000
_NOT_SKY = (214, 30, 140)


def reader_at(draft: Draft, path: Steps) -> CameraReader:
    """The reader of the photo at a path.

    Its notes and warnings are dropped, since reading the site has given them already.
    """
    node = draft.node_at(path)
    survey = replace(draft.survey, files=[], notes=[], warnings=[], mistakes=[])
    if node is None or "photos" not in path[-2:]:
        raise SunpathError("There is no such photo.")
    return opened_photo(survey, node)


def describe(picture: Picture) -> UploadedPhoto:
    """What to offer for a photo that has just been dropped in."""
    picture.require_whole()
    tags = picture.tags
    return {
        "file": picture.path.name,
        "kind": "photo",
        "lens": likeliest_lens(picture),
        "lenses": LENSES,
        "knows_its_width": bool(tags.focal_35_mm),
        "place": tags.place_deg,
    }


def _new_mask(workspace: Workspace, photo: Path, sky: Pixels) -> str:
    """Write a mask to a new file that is named after its photo, and return the file's name."""
    path = workspace.new_file(f"{safe_stem(photo.stem, 'photo')}-sky", ".png")
    write_whole(path, png_bytes(sky))
    return path.name


def _first_circle(reader: CameraReader) -> Circle:
    """A guess at a fisheye's circle, which the page shows for the user to correct.

    Where the rim is hidden, the circle is taken to reach the frame.
    """
    picture = reader.picture
    if picture.circle and is_the_rim(picture.thumbnail, picture.width, picture.circle):
        return picture.circle
    return reader.inscribed_circle


def new_entry(
    draft: Draft, workspace: Workspace, photo: NewPhoto, advance: Callable[[float], None]
) -> Record:
    """A new photo's entry for the site file, with its sky found and written as a mask.

    The sun is marked too, if it is plain to see and fits the time at which the photo was taken.
    """
    survey = replace(draft.survey, files=[], notes=[], warnings=[], mistakes=[])
    entry: Record = to_builtins(photo)
    reader = opened_photo(survey, mapping_tree(entry))
    picture = reader.picture
    if photo.lens in FISHEYES:
        reader.require_one_view()
        entry = entry | {"circle": list(_first_circle(reader))}
        reader = opened_photo(survey, mapping_tree(entry))
    sky = found_mask(picture, reader.as_held, progress=advance)
    entry = {"file": photo.file, "mask": _new_mask(workspace, picture.path, sky)} | entry
    if sun := found_sun(picture, sky):
        marks = [{"pixel": list(sun), "sun": "taken"}]
        # A mapping's children are its key and then its value.
        marks_node = mapping_tree({"marks": marks}).children[1]
        if reader.with_marks(marks_node):
            return entry | {"marks": marks}
    return entry


def found_again(
    draft: Draft, workspace: Workspace, path: Steps, canopy: bool, advance: Callable[[float], None]
) -> str:
    """Find a photo's sky afresh, and return the new mask's name. ``canopy`` means under trees."""
    reader = reader_at(draft, path)
    sky = found_mask(reader.picture, reader.as_held, None, canopy, advance)
    return _new_mask(workspace, reader.picture.path, sky)


def kept_mask(draft: Draft, workspace: Workspace, path: Steps) -> str:
    """Write the brushed mask to a new file, so that undo can go back to the old, and return its name."""
    return _new_mask(workspace, reader_at(draft, path).picture.path, _sky(draft, path))


def _sky(draft: Draft, path: Steps) -> Pixels:
    """A photo's mask, with any brush strokes on it."""
    node = draft.node_at(path)
    survey = replace(draft.survey, files=[], notes=[], warnings=[])
    assert node
    return sky_of(survey, photo_fields(node), reader_at(draft, path))


def scene(draft: Draft, study: Study, path: Steps) -> Photo:
    """What the photo view draws over the photo at a path."""
    reader = reader_at(draft, path)
    lens, picture = reader.lens, reader.picture

    def pixel(at: Steps) -> XY:
        node = draft.node_at(at)
        # A draft has been read without error, so each mark and corner has its pixel.
        assert node
        return reader.pixel(node, "")

    lines: SunLines | None = None
    plate = next((plate for plate in study.photos.plates if plate.name == reader.name), None)
    if plate and draft.is_aimed(path):
        projection = LensProjection("photo", study.curves.equator_azimuth_deg, camera=plate.camera)
        lines = sky_scene.sun_lines(study, projection)
    rings = {
        region: [pixel(corner) for corner in draft.entries((*region, "polygon"))]
        for region in draft.entries((*path, "regions"))
    }
    marks = [
        PhotoMark(at=pixel((*mark, "pixel")), path=mark, is_sun=draft.typed_at((*mark, "sun")) is not None)
        for mark in draft.entries((*path, "marks"))
    ]
    mask_name = str(draft.typed_at((*path, "mask")))
    mask_key = hash((draft.file_name(path), mask_name, draft.survey.sources.mending))
    return {
        "path": path,
        "size": (picture.width, picture.height),
        "frame": frame_of(lens) if isinstance(lens, Fisheye) else (0, lens.width, lens.height, 0),
        "circle": lens.circle if isinstance(lens, Fisheye) else None,
        "has_time": picture.tags.taken is not None,
        "step": None if lines else _next_step(draft, path, lens),
        "marks": marks,
        "regions": [
            {"path": region, "corners": ring, "after": _trimmed(draft, region, ring, plate) if plate else []}
            for region, ring in rings.items()
        ],
        "lines": lines,
        "photo_key": draft.file_name(path),
        "mask_key": str(mask_key),
    }


def _trimmed(draft: Draft, region: Steps, ring: list[XY], plate: Plate) -> list[XY]:
    """A ring as it would be after a trim that is proposed, or nothing if there is none."""
    typed = draft.typed_at((*region, "proposed", "lower_by"))
    if typed is None or not ring:
        return []
    azimuth, altitude = plate.camera.to_sky(*np.array(ring, dtype=float).T)
    kept = 1 - (try_number(str(typed).removesuffix("%").strip()) or 0) / 100
    x, y, *_ = plate.camera.to_pixels(azimuth, np.minimum(altitude, atan2d(kept * tand(altitude), 1.0)))
    return list(sky_scene.rounded(np.stack([x, y], axis=1))) if np.isfinite([x, y]).all() else []


def _next_step(draft: Draft, path: Steps, lens: Lens) -> PhotoStep:
    """What a photo that does not count yet needs next."""
    marks = len(draft.entries((*path, "marks")))
    if isinstance(lens, Flat) and not lens.field_of_view_deg and marks < 2:
        return "field of view"
    if not marks and draft.typed_at((*path, "heading")) is None:
        return "sun"
    return "second mark" if isinstance(lens, Cylinder) and marks < 2 else "check"


def _encoded(rgba: Pixels) -> bytes:
    """A picture as a JPEG, or as a PNG if any of it is transparent."""
    out = io.BytesIO()
    if rgba[..., 3].min() < 255:
        return png_bytes(rgba)
    Image.fromarray(rgba[..., :3]).save(out, "JPEG", quality=86)
    return out.getvalue()


def photo_picture(draft: Draft, path: Steps) -> bytes:
    """The photo, at a size that suits the page."""
    return _encoded(reader_at(draft, path).picture.rgba(_SHOWN_SIZE))


def mask_picture(draft: Draft, path: Steps) -> bytes:
    """A line round the sky, and a faint tint over the rest that lets the photo show."""
    sky = _sky(draft, path)
    width = 2 * max(max(sky.shape) // 750, 1) + 1
    grown = np.asarray(Image.fromarray(sky).filter(ImageFilter.MaxFilter(width)))
    rgba = np.empty((*sky.shape, 4), np.uint8)
    rgba[..., :3] = _NOT_SKY
    rgba[..., 3] = np.where((grown > 127) & (sky <= 127), 235, (255 - sky) * 0.13)
    return png_bytes(rgba)


def backdrop(study: Study) -> bytes:
    """The point's photos all round, from 6° below level to the zenith, centred on the equator."""
    centre = study.curves.equator_azimuth_deg
    # These are the middles of pixels that are a sixth of a degree across.
    azimuth, altitude = np.meshgrid(
        centre + np.arange(-180 + 1 / 12, 180, 1 / 6), np.arange(90 - 1 / 12, -6, -1 / 6)
    )
    return _encoded(study.photos.colours(azimuth, altitude))
