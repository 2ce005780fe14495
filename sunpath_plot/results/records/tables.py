"""The tables of insolation and of the sun as records."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime, timedelta, timezone
from typing import TYPE_CHECKING

from ...site import Site
from .parts import FORMAT, collector_record, site_record, span_records
from .writing import Record

if TYPE_CHECKING:
    from ...assessment.tables.insolation import Column, Insolation
    from ...assessment.tables.sun_tables import SunDay, SunPosition


def _column(column: "Column") -> Record:
    shaded = asdict(column.shaded) if column.shaded else None
    return {"collector": collector_record(column.collector), **asdict(column.unshaded), "shaded": shaded}


def insolation_record(result: "Insolation") -> Record:
    return {
        "format": FORMAT,
        "site": site_record(result.site),
        "point": result.point,
        "date": result.date,
        "time": result.time,
        **_column(result.own),
        "columns": [_column(column) for column in result.columns],
        "working": vars(result.working) if result.working else None,
        "noon_tilts": [vars(tilt) for tilt in result.noon_tilts],
        "warnings": result.warnings,
    }


def insolation_rows(result: "Insolation") -> list[Record]:
    """Make a CSV row for each collector and hour, or for each collector and month."""
    rows = []
    for column in map(_column, result.columns):
        # Where nothing casts shade, the shaded columns repeat the unshaded ones.
        shaded = column["shaded"] or column
        if result.date:
            for hour, shaded_hour in zip(column["hours"], shaded["hours"], strict=True):
                in_shade = {f"shaded_{key}": value for key, value in shaded_hour.items() if key != "time"}
                rows.append({"date": result.date, **hour, **in_shade, **column["collector"]})
        else:
            pairs = zip(column["months_kwh_m2_day"], shaded["months_kwh_m2_day"], strict=True)
            for month, (unshaded_kwh_m2, shaded_kwh_m2) in enumerate(pairs, 1):
                light = {"kwh_m2_day": unshaded_kwh_m2, "shaded_kwh_m2_day": shaded_kwh_m2}
                rows.append({"month": month, **light, **column["collector"]})
    return rows


def _iso(site: Site, moment: datetime | None) -> str | None:
    """Write a time in ISO 8601, whose offsets are whole minutes. With no longitude there is no offset."""
    if moment is None:
        return None
    minutes = round((moment.utcoffset() or timedelta()).total_seconds() / 60)
    return moment.replace(
        tzinfo=None if site.longitude_deg is None else timezone(timedelta(minutes=minutes))
    ).isoformat()


def position_record(site: Site, position: "SunPosition") -> Record:
    fields = {key: value for key, value in vars(position).items() if key not in ("time", "note")}
    return {key: _iso(site, value) if isinstance(value, datetime) else value for key, value in fields.items()}


def almanac_record(site: Site, day: "SunDay") -> Record:
    record = {
        key: _iso(site, value) if isinstance(value, datetime) else value for key, value in vars(day).items()
    }
    del record["twilights"], record["skyline"], record["on_collector"], record["is_ever_behind"]
    for name, (dawn, dusk) in day.twilights.items():
        record |= {f"{name}_dawn": _iso(site, dawn), f"{name}_dusk": _iso(site, dusk)}
    if day.skyline:
        record |= {
            "first_sun": day.skyline.first_sun,
            "last_sun": day.skyline.last_sun,
            "direct_sun_hours": day.skyline.hours_over_skyline,
        }
    return record | {"on_collector": span_records(day.on_collector)}


def moment_record(site: Site, position: "SunPosition", day: "SunDay") -> Record:
    """Record the sun at one moment, with that day's almanac."""
    return position_record(site, position) | almanac_record(site, day)


def sun_record(site: Site, time: str, warnings: Sequence[str], fields: Record) -> Record:
    return {"format": FORMAT, "site": site_record(site), **fields, "time": time, "warnings": warnings}
