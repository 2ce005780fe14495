"""The one reader of dates, and of moments, months and time zones, whether typed or in a table."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import available_timezones

from ..base.errors import SunpathError
from ..geometry.zones import zone_named
from .times import Clock, hour_of, try_clock, try_offset
from .values import plain, shown

# English, German, French, Spanish, Italian, Portuguese and Dutch, with no accents.
_MONTH_WORDS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
# A leading day of the week in English, German, Dutch or French: "mon ", "tuesday, " or "montag, ".
_WEEKDAY = re.compile(
    r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+(tag|dag)|mittwoch|(lun|mar|mercre|jeu|vendre|same)di|dimanche)"
    r"\.?,? "
)
# What says nothing of the date: the "st" of "21st", the "of" or "de" of "21 de junio", and the Chinese and
# Japanese signs for year, month and day.
_FILLERS = re.compile(r"(?<=[0-9])(st|nd|rd|th|er)\b|\b(of|the|de|del|den)\b|[年月日]")
_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
# A moment with its digits run together: "2025013114", "202501311430" or PVGIS's "20250131:1430". The groups
# are the date, the hour, the minute and any "z".
_PACKED = re.compile(r"(?i)((?:19|20)[0-9]{6})[:t _-]?([0-2][0-9]):?([0-5][0-9])?(?:[0-5][0-9])?(z?)")
# A whole date, and then a time that is set off or written as in a file's name or a server's log:
# "2025-01-31-14:30", "2025-01-31_14-30-00" or "31/Jan/2025:14:30:00". The groups are the date, the hour, the
# minute and any zone.
_JOINED = re.compile(
    r"(?i)([0-9]{4}[-./][0-9]{1,2}[-./][0-9]{1,2}|[0-9]{1,2}[-./]\w{1,3}[-./][0-9]{4})"
    r"(?: ?- ?|[:_]|[t ](?=..-|..\...\.))"
    r"([0-2]?[0-9])[-:.]([0-5][0-9])(?:[-:.][0-5][0-9](?![:0-9]))?( ?(?:z|[ap]m|[+-][0-9]{2}:?[0-9]{2}))?"
)
# Years written with two digits run from 1970 to 2069.
_FIRST_SHORT_YEAR = 70
_ANY_LEAP_YEAR = 2024


class Day(NamedTuple):
    """A day that some year has. A typical year's 29 February need not be in a leap year."""

    year: int
    month: int
    day: int


def _folded(text: str) -> str:
    """In lower case, and with no accents."""
    letters = unicodedata.normalize("NFKD", plain(text[:80]).lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=256)
def try_month(text: str) -> int | None:
    """A month from 1 to 12, by its number or by three or more letters of its name."""
    word = _folded(text).rstrip(".")
    if re.fullmatch("[0-9]{1,2}", word):
        return int(word) if 1 <= int(word) <= 12 else None
    fitting = [
        number
        for number, names in enumerate(_MONTH_WORDS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return fitting[0] if len(fitting) == 1 else None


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


def day(text: str, label: str, usual_year: int | None = None) -> date:
    """A date spelt in any way that can mean only one day. A time beside it is passed over.

    With no year it is in ``usual_year``, which by default is this year.
    """
    year = usual_year or date.today().year
    written = text if _real_days(text, year) else next((part for part, _ in dates_with_times(text)), text)
    if not (readings := _real_days(written, year)):
        example = "a day such as Apr 15" if usual_year else "a real date, such as 2026-05-04"
        raise SunpathError(f"{label} is {shown(text)}, but must be {example}.")
    return _only(readings, text, label)


def day_of_any_year(text: str, label: str) -> tuple[int, int]:
    """A month and a day, as in ``Apr 15``. A year, if given, is not kept."""
    found = day(text, label, _ANY_LEAP_YEAR)
    if (found.month, found.day) == (2, 29):
        raise SunpathError(f"{label} is 29 February, which most years lack. Use 28 February.")
    return found.month, found.day


def moment(text: str, label: str) -> datetime:
    """A date and a time of day, in either order, with a UTC offset only if one is typed."""
    for written, clock in dates_with_times(text):
        if readings := _real_days(written, date.today().year):
            offset = None if clock.zone_min is None else timezone(timedelta(minutes=clock.zone_min))
            midnight = datetime.combine(_only(readings, text, label), time(), offset)
            with suppress(OverflowError):
                return midnight + timedelta(seconds=round(hour_of(clock, text, label) * 3600))
    raise SunpathError(f'{label} is {shown(text)}, but must be a date and time, such as "2026-06-21 14:30".')


def _only(readings: set[date], text: str, label: str) -> date:
    """The one day that the text can mean. If it can mean several, the error offers each."""
    if len(readings) > 1:
        either = " or ".join(reading.isoformat() for reading in sorted(readings))
        raise SunpathError(f"{label} is {shown(text)}, which is ambiguous. Write {either}.")
    return min(readings)


def _real_days(text: str, usual_year: int) -> set[date]:
    """Every day of the calendar that a typed date could mean."""
    if (ahead := _DAYS_FROM_TODAY.get(_folded(text))) is not None:
        return {date.today() + timedelta(days=ahead)}
    found = set()
    for way in ways_to_read([text], usual_year):
        with suppress(ValueError):
            found.add(date(*way[text]))
    return found


def ways_to_read(texts: Iterable[str], usual_year: int) -> list[dict[str, Day]]:
    """The day of each text, in every likeliest way of reading them all in the same order."""
    found = {text: days_by_order(text, usual_year) for text in texts}
    ways = [{text: day for text, days in found.items() if (day := days[order])} for order in range(3)]
    fitting = [way for order, way in enumerate(ways) if len(way) == len(found) and way not in ways[:order]]
    if len(fitting) < 2:
        return fitting
    # Read the right way round, one day follows another.
    most = max(map(_days_in_a_row, fitting))
    likeliest = [way for way in fitting if _days_in_a_row(way) == most]
    # Wherever dates are written with points, as in "4.5.", "4.5.26" and "4. 5. 2026", the day comes first.
    has_points = all(re.fullmatch(r"[0-9]+\. ?[0-9]+(\. ?[0-9]*)?\.?", _bare(text)) for text in found)
    return [ways[1]] if len(likeliest) > 1 and has_points else likeliest


def _days_in_a_row(way: dict[str, Day]) -> int:
    days = set(way.values())
    return sum((year, month, day + 1) in days for year, month, day in days)


def _bare(text: str) -> str:
    """A date folded, and less any day of the week."""
    return _WEEKDAY.sub("", _folded(text).strip(", "))


@lru_cache(maxsize=20_000)
def days_by_order(text: str, usual_year: int) -> tuple[Day | None, ...]:
    """The day that a text means with its month first, with its day first, and with a short year first.

    A date that shows its own order, by a month's name or by a long year at its start, means one day in all.
    """
    # "20260621" becomes "2026-06-21".
    text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", _bare(text))
    # The words are the runs of letters and of digits, so "21jun2026" has three.
    words = re.findall("[a-z]+|[0-9]+", _FILLERS.sub(" ", text))
    long_years = [word for word in words if re.fullmatch("[0-9]{4}", word)]
    rest, year = [word for word in words if word not in long_years], "".join(long_years)
    # In "jun 9.30" the last two numbers are a time, and not a day and a year.
    if len(words) == 3 and not year and len(words[2]) == 2 and not re.search(r"\w [0-9]+\.[0-9]", text):
        year = rest.pop()
    # Only cameras write a date with colons, and they put the year first.
    is_a_time = ":" in text and not re.fullmatch("[0-9]{4}:[0-9]{2}:[0-9]{2}", text)
    if len(rest) != 2 or len(long_years) > 1 or is_a_time:
        return (None,) * 3
    month_first, day_first = (_day(year, one, other, usual_year) for one, other in (rest, rest[::-1]))
    if not "".join(rest).isdigit():
        return (month_first or day_first,) * 3
    if words[0] in long_years:
        return (month_first,) * 3
    # Only in the form "26-06-21" may a short year come first.
    may_be_year_first = re.fullmatch("[0-9]{2}-[0-9]{2}-[0-9]{2}", text)
    return month_first, day_first, _day(rest[0], rest[1], year, usual_year) if may_be_year_first else None


def _day(year: str, month_word: str, day_word: str, usual_year: int) -> Day | None:
    with suppress(ValueError, OverflowError):
        found = date(_ANY_LEAP_YEAR, try_month(month_word) or 0, int(day_word))
        return Day(_full_year(year, usual_year), found.month, found.day)
    return None


def _full_year(typed: str, usual_year: int) -> int:
    """The year that was typed with two digits or four, or ``usual_year`` if none was."""
    if len(typed) != 2:
        return int(typed or usual_year)
    return int(typed) + (1900 if int(typed) >= _FIRST_SHORT_YEAR else 2000)


def unpacked(text: str) -> str:
    """A moment such as ``202501311430`` as ``20250131 14:30``, and any other text as it is."""
    parts = _PACKED.fullmatch(text) or _JOINED.fullmatch(text)
    return f"{parts[1]} {parts[2]}:{parts[3] or '00'}{parts[4] or ''}" if parts else text


def dates_with_times(text: str) -> Iterator[tuple[str, Clock]]:
    """Each way of cutting a text into a date's text and a time of day, longest date first."""
    text = unpacked(_folded(text))
    # A cut is the "t" of "2026-06-21t14:30", a "_", a comma before a time, or a space with any comma before
    # it and any "at", "on", "um" or "a" after it.
    cuts = list(re.finditer(r"(?<=[0-9])[t_](?=[0-9])|,(?=[0-9]+:)|,? (?:(?:at|on|um|a) )?", text))
    date_first = [(text[: cut.start()], text[cut.end() :]) for cut in reversed(cuts)]
    time_first = [(text[cut.end() :], text[: cut.start()]) for cut in cuts]
    for written, time_text in date_first + time_first:
        days = days_by_order(written, _ANY_LEAP_YEAR)
        if (any(days) or written in _DAYS_FROM_TODAY) and (clock := try_clock(time_text)):
            # A bare number is a day or a year, unless it follows a date that has its year.
            may_be_bare = text.startswith(written) and days == days_by_order(written, _ANY_LEAP_YEAR + 1)
            if may_be_bare or not time_text.isdigit():
                yield written, clock


def zone(text: str, label: str = "timezone") -> tzinfo:
    """An IANA name in any letter case, or an offset such as ``-7``, ``+5:30`` or ``UTC-07:00``."""
    clean = plain(text[:80])
    if (offset := try_offset(clean.lower())) is not None:
        return offset
    name = clean.replace(" ", "_")
    # A name that is already written as IANA does, such as "America/New_York", needs no slow search of the
    # list.
    if re.fullmatch(r"[A-Z][A-Za-z]+(/[A-Z][A-Za-z_+-]*[a-z0-9])+", name):
        with suppress(KeyError, ValueError, OSError):
            return zone_named(name)
    names = {known.lower(): known for known in available_timezones() - {"localtime"}}
    if name.lower() in names:
        return zone_named(names[name.lower()])
    from difflib import get_close_matches

    near = sorted(known for known in names if known.endswith("/" + name.lower()))
    near = near or get_close_matches(name.lower(), sorted(names), n=1, cutoff=0.75)
    usual = "Use a name such as America/Denver, or an offset such as -7."
    cure = f"Did you mean {names[near[0]]}?" if near else usual
    raise SunpathError(f"{label} is {shown(text)}, which is not a time zone. {cure}")
