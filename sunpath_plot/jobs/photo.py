"""From a photo to its mask, a picture to check it by, and its lines for the site file."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..assessment.study import Study
from ..base.arrays import Pixels
from ..base.errors import SunpathError, printable
from ..base.saving import PathLike, check_output, write_whole
from ..formats.photo.masks import found_mask, found_sun, read_mask, read_strokes
from ..formats.photo.picture import Picture, png_bytes
from ..obstruction.masked import Masked
from ..obstruction.obstruction import Obstruction
from ..photo.collage import Collage, Plate
from ..photo.lenses import Fisheye
from ..photo.outlook import WORKING_SIZE
from ..photo.padding import unseen_in
from ..site import Site
from ..site.arguments import checked
from ..sitefile.camera import Aimed, CameraReader, NoNorth
from ..sitefile.mapping import mapping_tree
from ..sitefile.opening import opened
from ..sitefile.overrides import Overrides
from ..sitefile.photos import mask_path, photo_entries, photo_fields, place_of
from ..sitefile.site_reader import SiteReader, photo_nodes
from ..sitefile.survey import Survey
from ..sitefile.tree import Node
from ..sitefile.yaml_text import flow, plain_data
from .replacing import refuse_other_photos_mask, refuse_to_lose


@dataclass(frozen=True)
class MaskedPhoto:
    """The files written, the ``lines`` for the site file, and the sun's pixel where it is plain."""

    mask: Path
    check: Path
    lines: str
    sun_pixel: tuple[float, float] | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@checked("site", "heading")
def mask_photo(
    path: PathLike,
    *,
    site: PathLike | None = None,
    mask: PathLike | None = None,
    strokes: PathLike | None = None,
    canopy: bool = False,
    force: bool = False,
    check_only: bool = False,
    latitude_deg: float | None = None,
    longitude_deg: float | None = None,
    timezone: str | None = None,
    progress: Callable[[float], None] | None = None,
    **keys: Any,
) -> MaskedPhoto:
    """Find the sky in a photo, and write its mask and a picture to check it by.

    Args:
        path: The photo, which is only read.
        site: A site file, for the place, the bearings, and whatever it already says of this photo. By
            default there is none.
        mask: The PNG to write. By default the one that the site names, or the photo's name and ``-sky.png``.
        strokes: A picture that corrects the mask: a clear layer with white on sky and black on what is not.
            By default there is none.
        canopy: Use one threshold, as suits a picture from under trees. By default false.
        force: Replace a mask that exists. By default false.
        check_only: Keep the mask that exists, and draw its check picture again. By default false.
        latitude_deg: Degrees north of the equator. By default the site file's, or else the photo's own.
        longitude_deg: Degrees east of Greenwich, with the same default.
        timezone: The zone of the camera's clock, such as ``America/Denver`` or ``-7``. By default the site
            file's, or else it is looked up from the place.
        progress: Called with the share of the work that is done, from 0 to 1. By default nothing is called.
        keys: Those of a photo in the site file, such as ``lens``, ``heading`` and ``marks``.

    Returns:
        The paths of the ``mask`` and of the ``check`` picture, the ``lines`` to put in the site file, the
        ``sun_pixel`` if the sun was found, and any ``notes`` and ``warnings``.

    Raises:
        SunpathError: If the photo cannot be read, or the mask exists and ``force`` is not given.

    Example:
        >>> found = mask_photo("obstructions/carport.jpg", lens="sphere", heading=180, mask="sky.png")
        >>> found.check.name
        'sky-check.png'
    """
    photo = Picture(path)
    advance = progress or (lambda _: None)
    survey, place, entry = _setting(photo, site, Overrides(latitude_deg, longitude_deg, timezone=timezone))
    typed = photo_fields(entry) if entry else {}
    given = {key: value for key, value in keys.items() if value is not None}
    if {"heading", "marks"} & set(given):
        typed = {key: node for key, node in typed.items() if key not in ("heading", "marks")}
    node = mapping_tree(given)
    fields = typed | photo_fields(node)
    target = mask_path(survey, fields, photo) if mask is None else Path(mask)
    check = target.with_name(f"{target.stem}-check.png")
    inputs = [photo.path, *survey.files, *filter(None, [strokes])]
    if not check_only:
        refuse_other_photos_mask(target, photo.path)
        _require_free(target, inputs, force)
    check_output(check, inputs)
    refuse_to_lose(check, [Path(site)] if site else [], force)
    reader = CameraReader(survey, entry or node, fields, photo)
    lens, aimed = reader.lens, _aimed(reader, place is not None)
    if check_only:
        sky, warning = read_mask(target, photo, lens)
        survey.warnings += filter(None, [warning])
    else:
        layer = read_strokes(Path(strokes), photo) if strokes else None
        sky = found_mask(photo, reader.as_held, layer, canopy, lambda share: advance(0.6 * share))
    advance(0.6)

    sun = found_sun(photo, sky)
    remark = ""
    data = {key: plain_data(value) for key, value in fields.items() if key not in ("file", "mask")}
    if sun and not {"heading", "marks"} & set(fields):
        aimed, remark = _aimed_by_the_sun(reader, sun, data, place is not None, aimed)
    elif sun:
        survey.warnings += _marks_off_the_sun(data.get("marks"), sun, photo)
    if aimed is None:
        survey.notes.append(_what_is_lacking(place, data))
    photo_warnings = reader.examined(sky, aimed, is_fresh=not check_only)
    # The mask is worth keeping even where a site would refuse the photo as it is aimed.
    survey.warnings += [
        f"{reader.name}: {warning.words}" for warning in photo_warnings if warning.is_impossible
    ]
    objection = next((warning.brief for warning in photo_warnings if warning.brief), "")
    study = _study(place, photo, aimed, sky) if place and aimed else None

    from ..render.photo import check_chart

    picture = check_chart(
        printable(photo.path.name), lens, photo.rgba(WORKING_SIZE), sky, sun, study, objection
    ).to_bytes()
    if not check_only:
        write_whole(target, png_bytes(sky), inputs, overwrite=force)
    write_whole(check, picture, inputs)
    paths = {"file": _relative(photo.path, survey.folder), "mask": _relative(target, survey.folder)}
    data = paths | {"lens": reader.lens_name} | data
    if isinstance(lens, Fisheye):
        data.setdefault("circle", list(lens.circle))
    pairs = "\n    ".join(f"{key}: {flow(value)}" for key, value in data.items())
    lines = f"photos:\n  - {pairs}{remark}\n"
    warnings = dict.fromkeys([*survey.warnings, *(study.warnings if study else ())])
    return MaskedPhoto(target, check, lines, sun, tuple(dict.fromkeys(survey.notes)), tuple(warnings))


def _setting(
    photo: Picture, site: PathLike | None, overrides: Overrides
) -> tuple[Survey, Site | None, Node | None]:
    """The site without its photos, if there is a place, and its entry for this one."""
    survey, root = opened(site)
    own = None
    for entry in (entry for node in (photo_nodes(root) if root else []) for entry in photo_entries(node)):
        fields = photo_fields(entry)
        file = survey.folder / fields["file"].as_typed().replace("\\", "/") if "file" in fields else Path()
        if file.is_file() and file.samefile(photo.path):
            own = own or entry
        else:
            survey.files += [file, survey.folder / fields["mask"].as_typed()] if "mask" in fields else [file]
    if overrides.latitude_deg is None and not (root and root.child("latitude")):
        for found in place_of(photo):
            overrides = replace(overrides, latitude_deg=found.latitude_deg, longitude_deg=found.longitude_deg)
            survey.notes.append(f"The place is taken from {found.name}.")
    has_place = root and any(map(root.child, ("latitude", "location", "place", "weather", "horizon")))
    if overrides.latitude_deg is None and not has_place:
        return survey, None, own
    place = SiteReader(survey, root, overrides, photo_reader=lambda *_: []).site("")
    survey.sun = place.sun
    return survey, place, own


def _require_free(target: Path, inputs: Sequence[PathLike], force: bool) -> None:
    """Refuse a mask's name if it is not a PNG's, is an input's, or is taken and ``force`` is not given."""
    check_output(target, inputs)
    if target.suffix.lower() != ".png":
        raise SunpathError("a mask is a PNG, so its name must end in .png.", str(target))
    if target.exists() and not force:
        raise SunpathError(
            "this mask exists, and may have been mended, so it was left as it is. Add --force to replace it, "
            "or --check to look at it.",
            str(target),
        )


def _aimed(reader: CameraReader, has_place: bool) -> Aimed | None:
    """The aimed camera, or ``None`` if north is unknown, since a mask needs no north.

    A heading or a mark that was given but is wrong is still refused.
    """
    try:
        return reader.aimed() if has_place or not reader.needs_a_place else None
    except NoNorth:
        return None


def _aimed_by_the_sun(
    reader: CameraReader,
    sun: tuple[float, float],
    data: dict[str, Any],
    has_place: bool,
    otherwise: Aimed | None,
) -> tuple[Aimed | None, str]:
    """Add the sun's mark to the data if it fits the time and the place, and else offer it as a comment."""
    marks = [{"pixel": list(sun), "sun": "taken" if reader.picture.tags.taken else "YYYY-MM-DD HH:MM"}]
    tried = reader.with_marks(mapping_tree({"marks": marks}).children[1]) if has_place else None
    if tried is None:
        offer = "The sun seems to be here. If it is, and the time is right, use:"
        return otherwise, f"\n    # {offer}\n    # marks: {flow(marks)}"
    data["marks"] = marks
    return tried, "   # the sun, as found: check it in the picture"


def _marks_off_the_sun(marks: Any, sun: tuple[float, float], photo: Picture) -> list[str]:
    """A warning for each mark of the sun that is far from where the sun was found."""
    pixels = [mark["pixel"] for mark in (marks if isinstance(marks, list) else []) if "sun" in mark]
    return [
        f"{photo.path.name}: the sun is marked at {x}, {y}, but seems to be at {sun[0]}, {sun[1]}. Count "
        f"pixels in the photo itself, which is {photo.width} by {photo.height}, and not in the check picture."
        for x, y in (one for one in pixels if isinstance(one, list))
        if math.dist(sun, (float(x), float(y))) > photo.width / 40
    ]


def _what_is_lacking(place: Site | None, data: dict[str, Any]) -> str:
    """The note that says what must be added before the check picture can show the sun's paths."""
    lacking = []
    if place is None:
        lacking.append("the place (--site, or --lat and --lon)")
    if data.get("lens") == "panorama":
        lacking.append("two marks (--sun, --mark)")
    elif not {"heading", "marks"} & set(data):
        lacking.append("north (--sun X,Y, --mark or --heading)")
    return f"The sun's paths are not drawn without {' and '.join(lacking) or 'a --field-of-view'}."


def _study(place: Site, photo: Picture, aimed: Aimed, sky: Pixels) -> Study:
    """A study of the place with this photo as its only obstruction, for the check picture."""
    name = printable(photo.path.name)
    unseen = unseen_in(photo.preview, aimed[0].lens, sky)
    shape = Masked(Collage([Plate(name, *aimed, sky, Plate.ALL_ONE, photo.rgba, unseen)]), 0)
    return Study(replace(place, obstructions=(Obstruction(name, shape),), points=(), warnings=()))


def _relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # On another drive.
        return file.resolve().as_posix()
