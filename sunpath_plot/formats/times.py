"""The one reader of times of day, and of offsets from UTC, whether typed or in a table."""

import re
from collections.abc import Collection
from datetime import UTC, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from ..base.errors import SunpathError
from .values import plain, shown, try_number

_MINUTE = timedelta(minutes=1)
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "12 noon": "12:00", "midnight": "24:00"}
# "am", "pm", "a.m." or "p. m.".
_HALF_OF_DAY = r"(?P<half>[ap])\.? ?m\.?"
# A time of day in lower case.
_TIME = re.compile(
    r"(?P<hour>[0-9]{1,2})"  # The hour may stand alone: "9".
    # Minutes, and perhaps seconds, may follow: "9:30", "9h30", "0930" or "9:30:15".
    r"(?:(?: ?[:h] ?|(?=[0-9]{2}))(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9]|60)(?:[.,][0-9]+)?)?"
    # Or a point may, with minutes or a fraction after it: "9.30" or "9.5".
    r"|[.,](?P<after_point>[0-9]+))?"
    # A word may end it: "3 pm", "15 uhr" or "9 o'clock".
    rf" ?(?:{_HALF_OF_DAY}|h|hrs?|uhr|o'? ?clock)?"
    # An offset from UTC may follow: "z", "utc+2" or "-07:00".
    r" ?(?P<offset>z|(?:utc|gmt).*|[+-] ?[0-9][0-9:.]*)?"
)


class Clock(NamedTuple):
    """A time of day. Digits after a point are not in ``minutes``, as they may be minutes or a fraction."""

    minutes: float
    after_point: str = ""
    zone_min: float | None = None


def try_clock(text: str) -> Clock | None:
    """A time of day with any offset from UTC, or ``None`` if the text is not one."""
    clean = plain(text[:60]).lower()
    if not (parts := _TIME.fullmatch(_NAMED_TIMES.get(clean, clean))):
        return None
    whole, after_point = int(parts["hour"]), parts["after_point"] or ""
    if parts["half"] and whole <= 12:
        whole = whole % 12 + (12 if parts["half"] == "p" else 0)
    minutes = 60 * whole + int(parts["minute"] or 0) + int(parts["second"] or 0) / 60
    zone = try_offset(parts["offset"]) if parts["offset"] else None
    is_past_midnight = minutes > 24 * 60 or (whole == 24 and after_point.strip("0"))
    if is_past_midnight or (parts["offset"] and not zone):
        return None
    return Clock(minutes, after_point, zone.utcoffset(None) / _MINUTE if zone else None)


def minutes_after_points(column: Collection[str]) -> dict[str, float] | None:
    """The minutes that the digits after each point of some times stand for, or ``None`` if it is unclear.

    Much of Europe writes 9:30 as 9.30, while a spreadsheet writes it as 9.5.
    """
    telling = {digits for digits in column if digits.strip("0")}
    is_half_hourly = telling == {"50"} and "00" in column
    if is_half_hourly or any(
        digits == "5" or int(digits.ljust(2, "0")) >= 60 or digits[2:] for digits in telling
    ):
        return {digits: 60 * float(f"0.{digits}") for digits in column}
    if telling and all(len(digits) == 1 or digits == "25" for digits in telling):
        return None
    return {digits: int(digits.ljust(2, "0")) for digits in column}


def hour_of(clock: Clock, text: str, label: str) -> float:
    """The hours from midnight of a time that was typed as ``text``. One such as ``9.25`` is asked about."""
    digits = clock.after_point
    if (after_points := minutes_after_points([digits])) is None:
        whole = round(clock.minutes / 60)
        raise SunpathError(
            f"{label} is {shown(text)}, which is ambiguous. Write {whole}:{digits.ljust(2, '0')} or "
            f"{whole}:{60 * float(f'0.{digits}'):02.0f}."
        )
    return (clock.minutes + after_points[digits]) / 60


def try_hour(text: str, label: str) -> float | None:
    """A time of day with no offset, in hours from midnight, or ``None`` if the text is not one."""
    clock = try_clock(text)
    return hour_of(clock, text, label) if clock and clock.zone_min is None else None


def hour(text: str, label: str) -> float:
    """A time of day in hours from midnight: ``9``, ``9:30``, ``9.30``, ``9h30``, ``3 pm`` or ``noon``."""
    if (found := try_hour(text, label)) is None:
        raise SunpathError(f"{label} is {shown(text)}, but must be a time of day, such as 9, 9:30 or 15:00.")
    return found


def hours(text: str, label: str) -> list[float]:
    """Times of day with commas or semicolons between them."""
    return [hour(part, label) for part in re.split("[,;]", text)]


@lru_cache(maxsize=64)
def try_offset(text: str) -> timezone | None:
    """A fixed offset from UTC in lower case, such as ``-7``, ``+5:30``, ``utc-07:00`` or ``z``."""
    if text in ("z", "utc", "gmt"):
        return UTC
    # Drop the leading word and all spaces, so that "utc -7" becomes "-7".
    bare = re.sub("^(utc|gmt)| ", "", text)
    # A sign, hours and minutes: "+5:30" or "5:30", or with no colon "+0530", which needs its sign.
    parts = re.fullmatch("([+-]?)([0-9]{1,2}):([0-5][0-9])", bare) or re.fullmatch(
        "([+-])([0-9]{2})([0-5][0-9])", bare
    )
    offset_h = try_number(bare)
    if parts:
        offset_h = (-1 if parts[1] == "-" else 1) * (int(parts[2]) + int(parts[3]) / 60)
    if offset_h is None or not -12 <= offset_h <= 14:
        return None
    return timezone(timedelta(minutes=round(offset_h * 60)))
