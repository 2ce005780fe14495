"""The dates and times of a table in no fixed format."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from functools import lru_cache

from .. import dates, values
from ..columns import Header, Heading
from ..times import Clock, minutes_after_points, try_clock
from .table import Fault

# These three sets of patterns match the whole of a Heading's name. First, columns with one part each.
_PARTS = {
    "year": "year|yr|yyyy|jahr",
    "month": "month|mo|mon|mm|monat",
    "day": "day|dy|dd|tag|doy|day of year",
    "hour": "hour|hr|hh|stunde",
    "minute": "minute|min|mi",
}
# "date", "local date" or "datum utc".
_DATE = "(local |utc )?(date|datum|fecha|data)( local| utc)?"
# "time", "utc timestamp", "time mst" or "period end", or a zone alone, such as "pst".
_TIME = (
    "(local |utc )?(date ?time|time ?stamp|time|zeit|uhrzeit|zeitstempel|hora|heure)( local| utc| [a-z]+t)?"
    "|(observation )?period( start| end)?|mess datum|[ecmph]st|akst|utc|gmt"
)
# A date with no year is put in one that has no leap day.
_USUAL_YEAR = 2001
# A zone's abbreviation, as in "14:30 CET". It is passed over, since a table's clock is held against the sun.
_ZONE_NAME = re.compile(" ?[A-Za-z]{2,5}$")
# What may follow a time: the end of its period, as in "09:00 - 09:15", or its zone in words, in brackets.
_AFTER_A_STAMP = re.compile(r"(?<=:[0-9]{2}) [-–] [0-9].*:.*| \(.*")

Stamp = tuple[str, Clock]
"""A date as it is written, and a time of day. What they mean may depend on the table's other rows."""


class Stamps:
    """Gathers the stamps of a table. Whether the day or the month comes first is settled last."""

    def __init__(self) -> None:
        self.written: list[str] = []
        self.clocks: list[Clock] = []

    def __len__(self) -> int:
        return len(self.clocks)

    def add(self, stamp: Stamp | None) -> bool:
        """Add a stamp, and return whether there was one."""
        if stamp:
            self.written.append(stamp[0])
            self.clocks.append(stamp[1])
        return stamp is not None

    def day_by_text(self) -> dict[str, dates.Day]:
        ways = dates.ways_to_read(dict.fromkeys(self.written), _USUAL_YEAR)
        if not ways:
            raise Fault("some of its dates have the day first, and some the month. Write them as 2025-01-31.")
        if len(ways) > 1:
            text = next(text for text, day in ways[0].items() if day != ways[1][text])
            either = " or ".join("{}-{:02}-{:02}".format(*day) for day in sorted({way[text] for way in ways}))
            raise Fault(
                f"its date {values.shown(text)} is ambiguous, and no other settles it. Write {either}."
            )
        return ways[0]

    def days(self) -> list[dates.Day]:
        return list(map(self.day_by_text().__getitem__, self.written))

    def minutes(self) -> list[float]:
        """Each time of day from midnight, by its own clock."""
        if (after_points := minutes_after_points({clock.after_point for clock in self.clocks})) is None:
            raise Fault(
                "the digits after its times' points could be minutes or fractions. Write them as 9:30."
            )
        # A spreadsheet's 9.17 stands for 9:10.
        whole = {digits: round(minutes) for digits, minutes in after_points.items()}
        return [minutes + whole[after_point] for minutes, after_point, _ in self.clocks]


def time_columns(header: Header, chosen: Mapping[str, Heading], row: Sequence[str]) -> dict[str, Heading]:
    """The columns that give the moment: by their names, else the first whose cell reads as one."""
    free = header.without(chosen.values())
    patterns = {"date": _DATE, "time": _TIME, **_PARTS}
    found = {role: one for role, name in patterns.items() if (one := chosen.get(role) or free.first(name))}
    whole = [found[role] for role in ("time", "date") if role in found]
    others = [*header.headings, Heading.of(0, "")]
    if "time" in chosen or not ({"date", "day"} & set(found) and {"time", "hour"} & set(found)):
        for heading in whole or others:
            text = heading.cell(row)
            if (whole or not text.isdigit()) and try_stamp(text) and len(text) > 7 and "date" not in chosen:
                return {"time": heading}
    has_day = "date" in found or "day" in found
    return found if has_day and ("time" in found or "hour" in found) else {}


def row_stamp(columns: Mapping[str, Heading], cells: Sequence[str]) -> Stamp | None:
    """A row's moment from its time columns, which are given by role, or ``None`` if it has none."""
    texts = {role: heading.cell(cells) for role, heading in columns.items()}
    if len(texts) == 1:
        return try_stamp(texts["time"])
    day = texts.get("date") or texts.get("day", "")
    if "date" not in texts and day.isdigit() and len(day) <= 3:
        year = texts.get("year", "")
        year = year if re.fullmatch("[12][0-9]{3}", year) else str(_USUAL_YEAR)
        if "month" in texts:
            day = f"{year}-{texts['month']}-{day}"
        else:
            day = f"{datetime(int(year), 1, 1) + timedelta(days=int(day) - 1):%Y-%m-%d}"
    clock = texts.get("time") or texts.get("hour", "")
    hour = None if ":" in clock else values.try_number(clock)
    if hour is None or (texts.get("time") and hour <= 24 and "minute" not in texts):
        return stamp_of(day, clock)
    minute, written = values.try_number(texts.get("minute", "0")), _try_date(day)
    if minute is None or written is None or not 0 <= hour <= 2400:
        return None
    # A number over 24 is hours and minutes run together, such as 1430.
    return written, Clock(round(hour * 60 + minute if hour <= 24 else hour // 100 * 60 + hour % 100))


def try_stamp(text: str) -> Stamp | None:
    """A date with or without a time. Of an ISO period, its start."""
    text = text[:60].strip()
    text = text.partition("/")[0] if text[4:5] == "-" else text
    # There may be millions of rows, so most are cut before their hour, and each distinct half is read once.
    cut = text.find(":") - 2
    if cut > 0 and (written := _try_date(text[:cut])) and (clock := _try_clock(text[cut:])):
        return written, clock
    plain = dates.unpacked(_AFTER_A_STAMP.sub("", text).replace(" GMT+", "+").replace(" GMT-", "-"))
    if plain != text:
        return try_stamp(plain)
    # Eight digits such as "20250131" are a date. Any other number counts days or seconds.
    if (count := values.try_number(text)) is not None and not re.fullmatch("(19|20)[0-9]{6}", text):
        return _counted(count)
    if written := _try_date(text):
        return written, Clock(0)
    stamps = (stamp for one in (text, _ZONE_NAME.sub("", text)) for stamp in dates.dates_with_times(one))
    return next((stamp for stamp in stamps if _try_date(stamp[0])), None)


def stamp_of(date_text: str, clock_text: str) -> Stamp | None:
    """A stamp from a date and a time of day that are written apart."""
    written = _try_date(date_text)
    return (written, clock) if written and (clock := _try_clock(clock_text)) else None


@lru_cache(maxsize=20_000)
def _try_date(text: str) -> str | None:
    """The text of a date, less a workbook's midnight or the T that a time follows."""
    written = re.sub("( 00:00:00|(?<=[0-9])[Tt])$", "", text.strip(" _,-"))
    return written if any(dates.days_by_order(written, _USUAL_YEAR)) else None


@lru_cache(maxsize=100_000)
def _try_clock(text: str) -> Clock | None:
    text = text.lstrip("Tt_,")
    return try_clock(text) or try_clock(_ZONE_NAME.sub("", text))


def _counted(count: float) -> Stamp | None:
    """Unix seconds or milliseconds, or a spreadsheet's days."""
    if 20_000 < count < 70_000:
        moment, zone = datetime(1899, 12, 30) + timedelta(seconds=round(count * 86400)), ""
    elif 1e8 < count < 4e9 or 1e11 < count < 4e12:
        moment, zone = datetime(1970, 1, 1) + timedelta(seconds=count if count < 4e9 else count / 1000), "z"
    else:
        return None
    text = moment.isoformat()
    return stamp_of(text[:10], text[11:16] + zone)
