"""Putting two sites on the same terms, so that their difference is what was built or felled."""

from dataclasses import replace

from ..light.collector import Collector
from ..site import Site


def on_same_terms(site: Site, other: Site) -> Site:
    """``other`` under this site's sky and albedo, with its collector and points if it names none.

    A borrowed point leaves its own obstructions behind. Its warnings gain what else still differs.
    """
    label = other.name or "The other site"
    warnings = []
    if other.sky.description != site.sky.description or other.albedo != site.albedo:
        warnings.append(f"{label} is assessed with the first site's sky and albedo: {site.sky.description}.")
    same_place = other.latitude_deg == site.latitude_deg and other.longitude_deg in (None, site.longitude_deg)
    if same_place:
        other = replace(
            other, longitude_deg=site.longitude_deg, elevation_m=site.elevation_m, timezone=site.timezone
        )
    else:
        warnings.append(f"{label} is at another latitude or longitude, which is part of the difference.")
    if other.collector == Collector():
        other = replace(other, collector=site.collector)
    elif other.collector.at(site.latitude_deg) != site.collector.at(site.latitude_deg):
        warnings.append(f"{label} has another collector, which is part of the difference.")
    if not other.points:
        other = replace(other, points=tuple(replace(point, obstructions=()) for point in site.points))
    if [point.position_m for point in other.viewpoints] != [point.position_m for point in site.viewpoints]:
        warnings.append(f"{label} is assessed at other points, which is part of the difference.")
    return replace(
        other, sky=site.sky, albedo=site.albedo, textbook=site.textbook, warnings=(*other.warnings, *warnings)
    )


def at_point(site: Site, other: Site | None, name: str) -> tuple[Site, Site | None]:
    """Both sites with just one point. The other borrows it if it names none."""
    return site.only(name), other.only(name) if other and other.points else other
