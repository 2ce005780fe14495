"""Dates, moments, months and time zones as people type them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import available_timezones

from ..choices import MONTH_NAMES
from ..errors import SunpathError
from ..geometry.zones import zone_named
from .values import plain, shown, try_number

_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)([0-9]{1,2})(?::([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)?|(?= ?[ap]m)) ?([ap]m)? ?(.*)$"
)


def try_month(text: str) -> int | None:
    word = plain(text).lower().rstrip(".")
    if re.fullmatch("[0-9]{1,2}", word):
        return int(word) if 1 <= int(word) <= 12 else None
    names = (name.lower() for name in MONTH_NAMES)
    return next((i for i, name in enumerate(names, 1) if len(word) >= 3 and name.startswith(word)), None)


def month(text: str, label: str) -> int:
    if (found := try_month(text)) is None:
        raise SunpathError(f"{label} has {shown(text)}, but needs a month, such as Apr or 4.")
    return found


def months(text: str, label: str) -> list[int]:
    """Months and ranges of them, such as ``Apr-Sep`` or ``11-2,6``."""
    found = []
    for part in plain(text).split(","):
        first, dash, last = part.partition("-")
        start, end = month(first, label), month(last if dash else first, label)
        found += [(start - 1 + step) % 12 + 1 for step in range((end - start) % 12 + 1)]
    return found


def day(text: str, label: str) -> date:
    """A date spelt in any way that can mean only one day. A time after it is passed over."""
    clean = _TIME.sub("", _WEEKDAY.sub("", plain(text[:80]).lower()))
    clean = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", clean)
    words = re.findall("[a-z]+|[0-9]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b| of\b", "", clean))
    years = [word for word in words if re.fullmatch("[0-9]{4}", word)]
    readings = set()
    if len(words) == 3 and len(years) == 1:
        first, second = (word for word in words if word != years[0])
        numeric_iso = words[0] == years[0] and second.isdigit()
        for month_word, day_word in [(first, second)] if numeric_iso else [(first, second), (second, first)]:
            with suppress(ValueError, OverflowError):
                readings.add(date(int(years[0]), try_month(month_word) or 0, int(day_word)))
    if len(readings) == 2 and re.fullmatch(r"[0-9]+\. ?[0-9]+\. ?[0-9]{4}\.?", clean):
        return date(int(years[0]), int(words[1]), int(words[0]))
    if len(readings) == 2:
        either = " or ".join(reading.isoformat() for reading in sorted(readings))
        raise SunpathError(f"{label} is {shown(text)}, which is ambiguous. Write {either}.")
    if not readings and not years and len(words) <= 2:
        raise SunpathError(
            f"{label} is {shown(text)}, but needs a year, a month and a day, such as 2025-05-04."
        )
    if not readings:
        raise SunpathError(f"{label} is {shown(text)}, but must be a real date, such as 2026-05-04.")
    return readings.pop()


def day_of_any_year(text: str, label: str) -> tuple[int, int]:
    """A month and a day, as in ``Apr 15``. A year, if given, is not kept."""
    has_year = re.search("[0-9]{4}", text)
    try:
        found = day(
            text if has_year else f"{text.strip().rstrip('.')}{'.' if '.' in text else ' '}2024", label
        )
    except SunpathError:
        if has_year:
            raise
        raise SunpathError(f"{label} is {shown(text)}, but must be a day such as Apr 15.") from None
    if (found.month, found.day) == (2, 29):
        raise SunpathError(f"{label} is 29 February, which most years lack. Use 28 February.")
    return found.month, found.day


def hour(text: str, label: str) -> float:
    """A time of day in hours: ``9``, ``9:30`` or ``3 pm``."""
    parts = re.fullmatch(
        r"([0-9]{1,2})(?:[:h]([0-5][0-9])|(\.5))? ?(am|pm|h)?", plain(text[:20]).lower().replace("noon", "12")
    )
    whole = int(parts[1]) if parts else 99
    if parts and parts[4] in ("am", "pm") and 1 <= whole <= 12:
        whole = whole % 12 + 12 * (parts[4] == "pm")
    if not parts or (found := whole + int(parts[2] or 0) / 60 + float(parts[3] or 0)) > 24:
        raise SunpathError(f"{label} is {shown(text)}, but must be a time of day, such as 9, 9:30 or 15:00.")
    return found


def hours(text: str, label: str) -> list[float]:
    return [hour(part, label) for part in text.split(",")]


def moment(text: str, label: str) -> datetime:
    """A date and a time of day, with a UTC offset only if one is typed."""
    text = re.sub("(?i)noon$", "12:00", text.strip())
    clock = _TIME.search(plain(text[:80]).lower())
    problem = SunpathError(
        f'{label} is {shown(text)}, but must be a date and time, such as "2026-06-21 14:30".'
    )
    if not clock:
        raise problem
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (clock[4] == "pm")
    offset = _try_offset(clock[5]) if clock[5] else None
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0) or (clock[5] and offset is None):
        raise problem
    midnight = datetime.combine(day(text, label), time(), offset)
    return midnight + timedelta(hours=hour if midnight.year < 9999 else 0, minutes=minute, seconds=second)


def zone(text: str, label: str = "timezone") -> tzinfo:
    """An IANA name in any letter case, or an offset such as ``-7``, ``+5:30`` or ``UTC-07:00``."""
    clean = plain(text[:80])
    if (offset := _try_offset(clean.lower())) is not None:
        return offset
    name = clean.replace(" ", "_")
    if re.fullmatch(r"[A-Z][A-Za-z]+(/[A-Z][A-Za-z_+-]*[a-z0-9])+", name):
        with suppress(KeyError, ValueError, OSError):
            return zone_named(name)
    names = {known.lower(): known for known in available_timezones() - {"localtime"}}
    if name.lower() in names:
        return zone_named(names[name.lower()])
    from difflib import get_close_matches

    near = sorted(known for known in names if known.endswith("/" + name.lower()))
    near = near or get_close_matches(name.lower(), sorted(names), n=1, cutoff=0.75)
    cure = (
        f"Did you mean {names[near[0]]}?"
        if near
        else "Use a name such as America/Denver, or an offset such as -7."
    )
    raise SunpathError(f"{label} is {shown(text)}, which is not a time zone. {cure}")


def _try_offset(text: str) -> tzinfo | None:
    if text in ("z", "utc", "gmt"):
        return UTC
    bare = re.sub("^(utc|gmt)| ", "", text)
    parts = re.fullmatch("([+-]?)([0-9]{1,2}):([0-5][0-9])", bare) or re.fullmatch(
        "([+-])([0-9]{2})([0-5][0-9])", bare
    )
    hours = (
        (-1 if parts[1] == "-" else 1) * (int(parts[2]) + int(parts[3]) / 60) if parts else try_number(bare)
    )
    if hours is None or not -12 <= hours <= 14:
        return None
    return timezone(timedelta(minutes=round(hours * 60)))
