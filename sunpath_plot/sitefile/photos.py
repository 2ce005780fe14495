"""The ``photos`` of a site or a point, as obstructions."""

import json
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ..base.arrays import Flags, Ints, Pixels
from ..base.errors import Advice, Message, printable
from ..formats.photo.masks import default_mask, found_mask, read_mask
from ..formats.photo.picture import Picture
from ..geometry.distance import distance_km
from ..obstruction.masked import Masked
from ..obstruction.obstruction import Foliage, Obstruction
from ..photo.behind import with_skyline_behind
from ..photo.collage import Collage, Plate
from ..photo.levelling import Levelled
from ..photo.padding import unseen_in
from ..photo.regions import polygon_flags, with_crown_closed
from .camera import CameraReader, NoNorth
from .keys import PHOTO, REGION
from .obstructions import read_transmittance, trimmed_as_proposed
from .survey import Fields, Survey
from .tree import Node
from .yaml_text import plain_data

_SAME_PLACE_KM = 2


@dataclass(frozen=True)
class PhotoPlace:
    """Where a photo says it was taken."""

    name: str
    latitude_deg: float
    longitude_deg: float
    elevation_m: None = None
    utc_offset_h: None = None


@dataclass(frozen=True)
class _Part:
    name: str
    photo: str
    kind: str = "other"
    transmittance: float | Foliage = 0.0
    proposed: Node | None = None
    is_the_rest: bool = False


def photo_entries(node: Node | None) -> list[Node]:
    return node.one_or_more("- {file: garden.jpg, lens: sphere, heading: 130}") if node else []


def photo_fields(node: Node) -> dict[str, Node]:
    return PHOTO.fields_or_file(node)


def _picture(survey: Survey, node: Node, fields: Fields) -> Picture:
    file = PHOTO.require(node, fields, "file", "this photo")
    return survey.remembered(lambda: Picture(survey.path(file)), "picture", file)


def opened_photo(survey: Survey, node: Node) -> CameraReader:
    fields = photo_fields(node)
    return CameraReader(survey, node, fields, _picture(survey, node, fields))


def place_of(picture: Picture) -> list[PhotoPlace]:
    return [PhotoPlace(picture.path.name, *picture.tags.place_deg)] if picture.tags.place_deg else []


def photo_places(survey: Survey, node: Node | None) -> list[PhotoPlace]:
    pictures = (_picture(survey, entry, photo_fields(entry)) for entry in photo_entries(node))
    return [place for picture in pictures for place in place_of(picture)]


def read_photos(survey: Survey, node: Node | None) -> list[Obstruction]:
    """Each region, and the remainder of each photo."""
    parts: list[_Part] = []
    plates = [survey.attempt(partial(_plate, survey, entry, parts), None) for entry in photo_entries(node)]
    collage = Collage([plate for plate in plates if plate])
    return [_obstruction(survey, part, Masked(collage, number)) for number, part in enumerate(parts)]


def _obstruction(survey: Survey, part: _Part, shape: Masked) -> Obstruction:
    typed = (("photo", part.photo), ("part", "the rest" if part.is_the_rest else "a region"))
    found = Obstruction(
        part.name, shape, part.kind, part.transmittance, measured=("heading", "level"), typed=typed
    )
    if part.proposed is None:
        return found
    if part.proposed.is_mapping:
        return trimmed_as_proposed(found, part.proposed)
    REGION.read(survey, {"proposed": part.proposed}, "proposed")
    return replace(found, becomes=())


def _plate(survey: Survey, node: Node, parts: list[_Part]) -> Plate | None:
    """Its own parts are added to the others."""
    fields, reader = photo_fields(node), opened_photo(survey, node)
    picture = reader.picture
    try:
        camera, aim = reader.aimed()
    except NoNorth:
        if not survey.sources.allows_unfinished_sites:
            raise
        _leave_out(survey, node, f"{reader.name} does not count yet, as {reader.lack}.")
        return None
    picture.require_whole()
    for place in place_of(picture):
        away_km = distance_km(
            place.latitude_deg, place.longitude_deg, survey.latitude_deg, survey.longitude_deg
        )
        if away_km > _SAME_PLACE_KM:
            survey.warnings.append(
                f"{place.name} was taken {away_km:,.0f} km from the site. Is it the right photo?"
            )
    sky, name = sky_of(survey, fields, reader), printable(reader.name)
    is_fresh = not mask_path(survey, fields, picture).exists()
    for warning in reader.examined(sky, (camera, aim), is_fresh):
        if warning.is_impossible:
            if not survey.sources.allows_unfinished_sites:
                raise node.error(f"{reader.name}: ", warning.words)
            _leave_out(survey, node, Message(f"{reader.name} does not count yet, as ", warning.words))
            return None
    rest, closed = len(parts), sky
    numbers: Ints = np.array(rest, dtype=np.int16)
    parts.append(_Part(PHOTO.read(survey, fields, "name", name), name, is_the_rest=True))
    example = "- {name: Oak, kind: deciduous, polygon: [[410, 220], [690, 220], [690, 560]]}"
    for region in fields["regions"].items(example) if "regions" in fields else []:
        part, within = _region(survey, region, reader, sky.shape, len(parts))
        if not (sky[within] < 250).any():
            survey.warn(region, f"there is only sky inside {part.name}. Check its polygon.")
        closed = with_crown_closed(closed, within) if part.kind == "deciduous" else closed
        numbers = np.where(within, np.int16(len(parts)), numbers)
        parts.append(part)
    unseen = unseen_in(picture.preview, reader.lens, closed)
    plate = Plate(name, camera, aim, closed, numbers, picture.rgba, unseen, reader.month)
    trees = [at for at in range(rest + 1, len(parts)) if parts[at].kind not in ("building", "terrain")]
    return with_skyline_behind(plate, sky, trees, rest) if trees else plate


def _leave_out(survey: Survey, node: Node, why: str) -> None:
    """The editor shows a photo that cannot be aimed yet, so that it can be marked."""
    survey.unaimed.append(json.dumps(plain_data(node)))
    survey.warnings.append(why)


def mask_path(survey: Survey, fields: Fields, picture: Picture) -> Path:
    if "mask" not in fields:
        return default_mask(picture.path)
    return survey.folder / survey.words(fields["mask"], multiline=True).replace("\\", "/")


def sky_of(survey: Survey, fields: Fields, reader: CameraReader) -> Pixels:
    picture = reader.picture
    level = None if mask_path(survey, fields, picture).exists() else Levelled.if_needed(reader.as_held)
    sky = survey.remembered(
        partial(_kept_or_found, survey, fields, reader), picture, fields.get("mask"), reader.lens, level
    )
    return survey.sources.mended(picture.path, (picture.width, picture.height), sky)


def _kept_or_found(survey: Survey, fields: Fields, reader: CameraReader) -> Pixels:
    picture = reader.picture
    path = mask_path(survey, fields, picture)
    if "mask" in fields and path != default_mask(picture.path):
        path = survey.path(fields["mask"])
    survey.files.append(path)
    if not path.exists():
        cause = f"{reader.name} has no mask, so its sky was found afresh, and nobody has checked it. "
        cure = Advice("Run sunpath photo on it, and look at the result.", "Look at it in the Photo tab.")
        survey.warnings.append(Message(cause, cure))
        return found_mask(picture, reader.as_held)
    sky, warning = read_mask(path, picture, reader.lens)
    survey.warnings += filter(None, [warning])
    return sky


def _region(
    survey: Survey, node: Node, reader: CameraReader, shape: tuple[int, ...], number: int
) -> tuple[_Part, Flags]:
    fields = REGION.fields(node)
    kind = REGION.read(survey, fields, "kind", "other")
    name = REGION.read(survey, fields, "name", f"Region {number}")
    polygon, example = REGION.require(node, fields, "polygon", name), REGION.keys["polygon"].example
    corners = np.array([reader.pixel(corner, f"a corner of {name}") for corner in polygon.items(example)])
    if len(corners) < 3:
        raise polygon.error("polygon needs at least three corners", Advice(f", such as {example}"), ".")
    within = polygon_flags(corners / [reader.picture.width, reader.picture.height], shape)
    through = read_transmittance(survey, fields, kind)
    return _Part(name, printable(reader.name), kind, through, fields.get("proposed")), within
