"""The report's sections that set a site's points and areas side by side."""

from dataclasses import replace

from ..assessment.areas.area_map import map_area
from ..assessment.results import AreaResult
from ..base.choices import MONTH_ABBREVIATIONS
from ..render.plan import map_chart
from ..render.sunpath.chart import SunPathChart
from ..results import area_text, phrases
from ..results.layout import Table
from ..results.phrases import number, percent
from .blocks import Block, heading, lead, shared_table
from .subject import Subject


def places_section(subject: Subject, most: int | None = None) -> list[Block]:
    """Tabulate the places, or only the first ``most``, unless page 1 has them."""
    result, purpose = subject.result, subject.purpose
    if "places" in subject.in_front or (found := purpose.places_table(result)) is None:
        return []
    if most and len(found.rows) - found.totals > most:
        found = replace(found, rows=[*found.rows[:most], *found.rows[len(found.rows) - found.totals :]])
    sunniest = area_text.sunniest(result) if purpose.is_for_panels else []
    blocks = [heading("Place by place", 1), *shared_table(found, *sunniest)]
    if most or not purpose.is_for_panels or len(result.places) < 2:
        return blocks
    rows = [
        [one.name, *(number(month.solar_access_percent) for month in one.months)] for one in result.places
    ]
    return blocks + shared_table(Table("Solar access by month, %", ["", *MONTH_ABBREVIATIONS], rows))


def sky_of_a_place(subject: Subject, place: AreaResult) -> list[Block]:
    """Draw the sun's paths from one point, or from an area's centre."""
    site, purpose = subject.result.site, subject.purpose
    is_moved = place.position_m != site.survey_point.position_m
    figure = purpose.own_figure(site, [place], purpose.months_of(subject.result))
    return [
        heading(f"{place.name} {figure}"),
        lead(
            "The chart is from its centre." if place.area_m2 else None,
            f"It is {phrases.position(site, place.position_m)}." if is_moved else None,
            f"The {'collector' if purpose.is_for_panels else 'surface'} is "
            f"{phrases.collector(site, place.collector)}, and loses "
            f"{percent(place.year.beam_lost_percent)} of the beam"
            f"{' over the whole area' * bool(place.area_m2)}.",
        ),
        subject.figure(
            SunPathChart(subject.study, point=place.name, **subject.page(2.65)),
            f"The skyline at {place.name}",
        ),
    ]


def map_section(subject: Subject) -> list[Block]:
    """Map the solar access over the site's areas, or their light if they have several slopes."""
    site = subject.result.site
    if not site.areas:
        return []
    is_of_light = len({site.collector_on(area) for area in site.areas}) > 1
    area_map = map_area(subject.study, metric="light" if is_of_light else "solar-access")
    subject.warnings += area_map.warnings
    spot = None
    if (best := area_map.best) and not area_map.is_even:
        has = f"{number(best.light_kwh_m2)} kWh/m²" if is_of_light else percent(best.solar_access_percent)
        spot = f"The best spot has {has}, and is {phrases.position(site, best.position_m)}."
    return [
        heading(f"Across {phrases.the_areas(site)}"),
        lead(
            f"{'Light' if is_of_light else 'Solar access'} over the year, in cells "
            f"{phrases.spacing(area_map.areas, site.units)} apart.",
            spot,
        ),
        subject.figure(map_chart(area_map, **subject.page(4.6)), "A plan of solar access"),
    ]
