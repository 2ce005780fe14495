"""The parts that the records of several commands share."""

from collections.abc import Iterable

from ...light.collector import Collector
from ...site import Site
from .. import phrases
from .writing import Record

FORMAT = 1


def site_record(site: Site) -> Record:
    return {
        "name": site.name,
        "latitude_deg": float(site.latitude_deg),
        "longitude_deg": site.longitude_deg,
        "timezone": str(site.timezone) if site.timezone else None,
        "magnetic_declination_deg": site.declination.east_deg if site.declination else None,
        "magnetic_declination_source": site.declination.source if site.declination else None,
        "elevation_m": float(site.elevation_m),
        "survey_height_m": site.survey_height_m,
        "sky": phrases.sky(site),
        "plan_heading_deg": float(site.plan_heading_deg),
        "place": site.place or None,
        **({"credits": site.surroundings.credits} if site.surroundings else {}),
        "currency": (site.tariff and site.tariff.currency) or None,
    }


def collector_record(collector: Collector) -> Record:
    fixed = collector.mount == "fixed"
    return {
        "mount": collector.mount,
        "tilt_deg": collector.tilt_deg if fixed else None,
        "azimuth_deg": collector.azimuth_deg if fixed else None,
        "max_rotation_deg": None if fixed else collector.max_rotation_deg,
    }


def span_records(spans: Iterable[tuple[str, str]]) -> list[Record]:
    return [{"from": start, "to": end} for start, end in spans]
