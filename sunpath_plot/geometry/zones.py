"""Time zones: looking them up, naming them, and their standard time."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def zone_at(latitude_deg: float, longitude_deg: float) -> tzinfo:
    """The time zone of a place, found offline. At sea it is the nautical zone."""
    import tzfpy

    name = tzfpy.get_tz(longitude_deg, latitude_deg)
    return ZoneInfo(name or f"Etc/GMT{-round(longitude_deg / 15):+d}")


def standard_offset(zone: tzinfo, day: date) -> timedelta:
    """The zone's offset from UTC on a day, without daylight saving."""
    noon = datetime.combine(day, time(12), zone)
    winter = noon.replace(month=1, day=15)
    # Ireland's rules call summer time standard, and winter a negative saving.
    moment = winter if (winter.dst() or timedelta()) < timedelta() else noon
    return (moment.utcoffset() or timedelta()) - max(moment.dst() or timedelta(), timedelta())


def moment_at(seconds: float, zone: tzinfo) -> datetime:
    """Seconds from 1970 as a date and time. Unlike ``fromtimestamp``, it works before 1970 on Windows."""
    return (_EPOCH + timedelta(seconds=seconds)).astimezone(zone)
