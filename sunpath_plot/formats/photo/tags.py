"""What a camera recorded: where, when and which way. Any of it may be absent, a placeholder or stale."""

import math
import re
import struct
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone
from functools import partial
from typing import Any, TypeVar

from PIL import Image

_Value = TypeVar("_Value")
_EXIF, _GPS = 0x8769, 0x8825
# The numbers of EXIF's tags.
_MAKE = 271
_TAKEN = 36867
_TAKEN_OFFSET = 36881
_MAKER_NOTE = 37500
_WIDTH, _HEIGHT = 40962, 40963
_DIGITAL_ZOOM = 41988
_FOCAL_35 = 41989
_LENS_MODEL = 42036
_GPS_LATITUDE_SIDE, _GPS_LATITUDE = 1, 2
_GPS_LONGITUDE_SIDE, _GPS_LONGITUDE = 3, 4
_GPS_TIME, _GPS_DATE = 7, 29
_GPS_HEADING_NORTH, _GPS_HEADING = 16, 17
_APPLE_GRAVITY = 8
_PANORAMA_NAMESPACE = "http://ns.google.com/photos/1.0/panorama"


@dataclass(frozen=True)
class Tags:
    """``taken`` has a zone only if the photo says. ``size_as_taken`` is its size before any editing.

    ``projection`` and ``panorama`` are from its GPano tags: the numbers by name, all in lower case.
    """

    place_deg: tuple[float, float] | None = None
    taken: datetime | None = None
    is_gps_time: bool = False
    heading_deg: float | None = None
    heading_is_magnetic: bool = False
    level_deg: tuple[float, float] | None = None
    focal_35_mm: float | None = None
    digital_zoom: float = 1.0
    size_as_taken: tuple[int, int] | None = None
    make: str = ""
    projection: str = ""
    panorama: Mapping[str, float] = field(default_factory=dict)


def _tried(read: Callable[[], _Value]) -> _Value | None:
    """What ``read`` gives, or ``None`` if the tag that it reads is absent or malformed."""
    with suppress(LookupError, TypeError, ValueError, ArithmeticError, AttributeError, struct.error):
        return read()
    return None


def read_tags(tags: Image.Exif, xmp: str) -> Tags:
    """Gather what is usable from a picture's EXIF tags and the text of its XMP."""
    exif, gps = (_tried(lambda: tags.get_ifd(_EXIF)) or {}), (_tried(lambda: tags.get_ifd(_GPS)) or {})
    panorama = _panorama_tags(xmp)
    numbers = {name: _tried(partial(float, text)) for name, text in panorama.items()}
    size = _tried(lambda: (int(exif[_WIDTH]), int(exif[_HEIGHT])))
    zoom = _tried(lambda: float(exif[_DIGITAL_ZOOM]))
    heading = _tried(lambda: float(gps[_GPS_HEADING]))
    focal = _tried(lambda: float(exif[_FOCAL_35]))
    return Tags(
        place_deg=_tried(lambda: _place(gps)),
        taken=_taken(exif, gps),
        is_gps_time=_clock(exif) is None,
        heading_deg=heading if heading and 0 < heading <= 360 else None,
        heading_is_magnetic=_text(gps.get(_GPS_HEADING_NORTH, "")).upper().startswith("M"),
        level_deg=_tried(lambda: _apple_level(exif)),
        focal_35_mm=focal if focal and focal > 0 else None,
        # No zoom is written as 0, as 1, and by some phones as 100.
        digital_zoom=zoom if zoom and 1 < zoom < 100 else 1.0,
        size_as_taken=size if size and min(size) > 0 else None,
        make=_text(tags.get(_MAKE, "")).lower(),
        projection=panorama.get("projectiontype", "").lower(),
        panorama={name: value for name, value in numbers.items() if value is not None and abs(value) < 1e9},
    )


def _text(value: object) -> str:
    """Cameras write words as text or as bytes, and pad them with spaces or zeros."""
    return (value.decode("latin-1") if isinstance(value, bytes) else str(value)).strip("\0 ")


def _panorama_tags(xmp: str) -> dict[str, str]:
    """XMP may write each as an attribute or as an element, and under any prefix that it declares."""
    # Any other prefix is declared as in xmlns:pano="http://ns.google.com/photos/1.0/panorama".
    prefixes = ["GPano", *re.findall(rf"""xmlns:(\w{{1,40}})\s*=\s*["']{_PANORAMA_NAMESPACE}""", xmp)]
    # The name and value of GPano:FullPanoWidthPixels="4000" or of <GPano:FullPanoWidthPixels>4000<. A closing
    # tag has a slash before its prefix, and does not match.
    pattern = rf"""(?<![\w/])(?:{"|".join(prefixes)}):(\w+)\s*(?:=\s*["']|>)([^"'<>]{{1,200}})["'<]"""
    return {name.lower(): text.strip() for name, text in re.findall(pattern, xmp, re.IGNORECASE)}


def _sexagesimal(parts: Any) -> float:
    """Some apps write one decimal number, and some write 0/0 for the seconds."""
    first, *rest = (float(part) for part in (parts if isinstance(parts, tuple | list) else [parts]))
    fractions = (abs(part) / 60**place for place, part in enumerate(rest, 1) if math.isfinite(part))
    return abs(first) + sum(fractions)


def _coordinate(parts: Any, side: object, sides: str) -> float:
    """Without a letter for its side of the equator or of Greenwich, it could be either, so it is not used."""
    sign = {sides[0]: 1, sides[1]: -1}[_text(side)[:1].upper()]
    is_negative = float(parts[0] if isinstance(parts, tuple | list) else parts) < 0
    return _sexagesimal(parts) * (-1 if is_negative else sign)


def _written_moment(value: object, form: str) -> datetime:
    """EXIF has colons in its dates, but some programs write dashes or slashes."""
    # All but the digits become spaces, so "2026:05:04 14:32:00" becomes "2026 05 04 14 32 00".
    return datetime.strptime(re.sub(r"\D+", " ", _text(value)[:19]), form)


def _place(gps: Mapping[int, Any]) -> tuple[float, float] | None:
    latitude = _coordinate(gps[_GPS_LATITUDE], gps[_GPS_LATITUDE_SIDE], "NS")
    longitude = _coordinate(gps[_GPS_LONGITUDE], gps[_GPS_LONGITUDE_SIDE], "EW")
    is_real = abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude)
    return (round(latitude, 6), round(longitude, 6)) if is_real else None


def _clock(exif: Mapping[int, Any]) -> datetime | None:
    return _tried(lambda: _written_moment(exif[_TAKEN], "%Y %m %d %H %M %S"))


def _taken(exif: Mapping[int, Any], gps: Mapping[int, Any]) -> datetime | None:
    """A GPS stamp is UTC on most cameras but local on some, so it serves only to show the clock's offset."""
    clock = _clock(exif)
    fix = _tried(
        lambda: _written_moment(gps[_GPS_DATE], "%Y %m %d") + timedelta(hours=_sexagesimal(gps[_GPS_TIME]))
    )
    if clock is None:
        return fix and fix.replace(tzinfo=UTC)
    if zone := _tried(lambda: datetime.strptime(_text(exif[_TAKEN_OFFSET]), "%z").tzinfo):
        return clock.replace(tzinfo=zone)
    quarters = (clock - fix) / timedelta(minutes=15) if fix else 0
    if 0 < abs(round(quarters)) <= 56 and abs(quarters - round(quarters)) < 0.1:
        return clock.replace(tzinfo=timezone(round(quarters) * timedelta(minutes=15)))
    return clock


def _apple_level(exif: Mapping[int, Any]) -> tuple[float, float] | None:
    """Pitch and roll from the phone's sense of up: x to its left, y to its foot, z along the back camera."""
    note = exif[_MAKER_NOTE]
    if not note.startswith(b"Apple iOS") or "front" in _text(exif.get(_LENS_MODEL, "")).lower():
        return None
    for entry in range(struct.unpack_from(">H", note, 14)[0]):
        tag, _, _, offset = struct.unpack_from(">HHII", note, 16 + 12 * entry)
        if tag == _APPLE_GRAVITY:
            fractions = struct.unpack_from(">6i", note, offset)
            x, y, z = (above / below for above, below in zip(fractions[::2], fractions[1::2], strict=True))
            # The picture is shown whichever way up is nearest.
            lean = (math.degrees(math.atan2(-x, -y)) + 45) % 90 - 45
            is_at_rest = 0.8 < math.hypot(x, y, z) < 1.2
            return (math.degrees(math.atan2(z, math.hypot(x, y))), -lean) if is_at_rest else None
    return None
