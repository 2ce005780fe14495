"""What a camera recorded: where, when and which way. Any of it may be absent, a placeholder or stale."""

import math
import re
import struct
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone
from typing import Any, TypeVar

from PIL import Image

_Value = TypeVar("_Value")
_EXIF, _GPS = 0x8769, 0x8825
_TAKEN, _TAKEN_OFFSET, _MAKER_NOTE, _FOCAL_35, _LENS_MODEL = 36867, 36881, 37500, 41989, 42036
_APPLE_GRAVITY = 8


@dataclass(frozen=True)
class Tags:
    """``taken`` has a zone only if the photo says. ``sphere`` has the numbers of its GPano tags."""

    place_deg: tuple[float, float] | None = None
    taken: datetime | None = None
    is_gps_time: bool = False
    heading_deg: float | None = None
    heading_is_magnetic: bool = False
    level_deg: tuple[float, float] | None = None
    focal_35_mm: float | None = None
    sphere: Mapping[str, float] = field(default_factory=dict)


def _tried(read: Callable[[], _Value]) -> _Value | None:
    with suppress(LookupError, TypeError, ValueError, ArithmeticError, AttributeError, struct.error):
        return read()
    return None


def read_tags(tags: Image.Exif, xmp: str) -> Tags:
    exif, gps = (_tried(lambda: tags.get_ifd(_EXIF)) or {}), (_tried(lambda: tags.get_ifd(_GPS)) or {})
    pairs = re.findall(r"""GPano:(\w+)\s*(?:=\s*["']|>)\s*(-?[0-9]{1,9}(?:\.[0-9]+)?)\s*["'<]""", xmp)
    heading, focal = _tried(lambda: float(gps[17])), _tried(lambda: float(exif[_FOCAL_35]))
    return Tags(
        place_deg=_tried(lambda: _place(gps)),
        taken=_taken(exif, gps),
        is_gps_time=_TAKEN not in exif,
        heading_deg=heading if heading and 0 < heading <= 360 else None,
        heading_is_magnetic=gps.get(16) == "M",
        level_deg=_tried(lambda: _apple_level(exif)),
        focal_35_mm=focal if focal and focal > 0 else None,
        sphere={name: float(value) for name, value in pairs},
    )


def _sexagesimal(parts: Any) -> float:
    return sum(float(part) / 60**place for place, part in enumerate(parts))


def _place(gps: Mapping[int, Any]) -> tuple[float, float] | None:
    latitude, longitude = (_sexagesimal(gps[tag + 1]) * (-1 if gps[tag][0] in "SW" else 1) for tag in (1, 3))
    is_real = abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude)
    return (round(latitude, 6), round(longitude, 6)) if is_real else None


def _taken(exif: Mapping[int, Any], gps: Mapping[int, Any]) -> datetime | None:
    """A GPS stamp is UTC on most cameras but local on some, so it serves only to show the clock's offset."""
    clock = _tried(lambda: datetime.strptime(exif[_TAKEN].strip("\0 ")[:19], "%Y:%m:%d %H:%M:%S"))
    fix = _tried(lambda: datetime.strptime(gps[29], "%Y:%m:%d") + timedelta(hours=_sexagesimal(gps[7])))
    if clock is None:
        return fix and fix.replace(tzinfo=UTC)
    if zone := _tried(lambda: datetime.strptime(exif[_TAKEN_OFFSET].strip("\0 "), "%z").tzinfo):
        return clock.replace(tzinfo=zone)
    quarters = (clock - fix) / timedelta(minutes=15) if fix else 0
    if 0 < abs(round(quarters)) <= 56 and abs(quarters - round(quarters)) < 0.1:
        return clock.replace(tzinfo=timezone(round(quarters) * timedelta(minutes=15)))
    return clock


def _apple_level(exif: Mapping[int, Any]) -> tuple[float, float] | None:
    """Pitch and roll from the phone's sense of up: x to its left, y to its foot, z along the back camera."""
    note = exif[_MAKER_NOTE]
    if not note.startswith(b"Apple iOS") or "front" in str(exif.get(_LENS_MODEL, "")):
        return None
    for entry in range(struct.unpack_from(">H", note, 14)[0]):
        tag, _, _, offset = struct.unpack_from(">HHII", note, 16 + 12 * entry)
        if tag == _APPLE_GRAVITY:
            fractions = struct.unpack_from(">6i", note, offset)
            x, y, z = (above / below for above, below in zip(fractions[::2], fractions[1::2], strict=True))
            # The picture is shown whichever way up is nearest.
            lean = (math.degrees(math.atan2(-x, -y)) + 45) % 90 - 45
            return (
                (math.degrees(math.atan2(z, math.hypot(x, y))), -lean)
                if 0.8 < math.hypot(x, y, z) < 1.2
                else None
            )
    return None
