"""The report's sections that set a site's points side by side."""

from collections.abc import Callable

from ..assessment.results import AreaResult, Assessment, YearFigures
from ..base.choices import MONTH_ABBREVIATIONS
from ..render.sunpath.chart import SunPathChart
from ..results import garden_text, phrases
from ..results.phrases import number, percent
from .blocks import Block, heading, lead, table
from .subject import Subject


def points_table(subject: Subject, most: int | None = None) -> list[Block]:
    result = subject.result
    if len(result.points) < 2 or subject.result.site.assessed_points[0].is_centre:
        return []
    if subject.purpose == "garden":
        return [] if "hours" in subject.in_front else _hours_at_points(subject, most)
    columns: dict[str, Callable[[YearFigures], str]] = {
        "Beam lost": lambda year: percent(year.beam_lost_percent),
        "Solar access": lambda year: percent(year.solar_access_percent),
        "TOF": lambda year: percent(year.tof_percent),
        "TSRF": lambda year: percent(year.tsrf_percent),
        "Hours shaded": lambda year: number(year.sun_hours_lost),
    }
    if subject.purpose != "solar":
        del columns["TOF"], columns["TSRF"]
    named = [(point.name, point.year) for point in result.points[:most]]
    named += [
        (f"Mean of {len(result.points)}", result.year),
        (f"Worst: {result.worst_point}", result.point().year),
    ]
    rows = [[name, *(show(year) for show in columns.values())] for name, year in named]
    introduction = [heading("Point by point", 1)]
    if result.against:
        introduction.append(lead(subject.before_the_change))
    return [*introduction, table(["Point", *columns], rows, [2.4] + [1] * len(columns), totals=2)]


def _hours_at_points(subject: Subject, most: int | None = None) -> list[Block]:
    season = garden_text.growing_season(subject.result.site)
    spans = [season, *((month,) for month in range(1, 13))]
    rows = [
        [point.name, *(f"{garden_text.hours_a_day(point, months):.1f}" for months in spans)]
        for point in subject.result.points[:most]
    ]
    season_name = f"{MONTH_ABBREVIATIONS[season[0] - 1]}–{MONTH_ABBREVIATIONS[season[-1] - 1]}"
    return [
        heading("Point by point", 1),
        lead("Hours of direct sun a day.", subject.before_the_change),
        table(["Point", season_name, *MONTH_ABBREVIATIONS], rows, [3.2, 1.7] + [1] * 12),
    ]


def points_compared(subject: Subject, after: Assessment) -> list[Block]:
    later = {point.name: point.year for point in after.points}
    rows = [
        [
            point.name,
            *(number(year.sun_hours - year.sun_hours_lost) for year in (point.year, later[point.name])),
            *(percent(year.beam_lost_percent) for year in (point.year, later[point.name])),
        ]
        for point in subject.result.points
        if point.name in later
    ]
    header = [
        "Point",
        "Hours of sun\nbefore",
        "Hours of sun\nafter",
        "Beam lost\nbefore",
        "Beam lost\nafter",
    ]
    title = "At each point, over a year"
    if subject.result.site.assessed_points[0].is_centre:
        title, header[0] = "On each area, over a year", "Area"
    return [heading(title), table(header, rows, [2.4, 1, 1, 1, 1])] if rows else []


def points_together(subject: Subject) -> list[Block]:
    result = subject.result
    if subject.purpose != "solar":
        return points_table(subject) or [heading("Point by point", 1)]
    access = [
        [point.name, *(number(month.solar_access_percent) for month in point.months)]
        for point in result.points
    ]
    by_month = [
        heading("Solar access by month, %"),
        table(["Point", *MONTH_ABBREVIATIONS], access, [3.5] + [1] * 12),
    ]
    return points_table(subject) + by_month


def one_point(subject: Subject, point: AreaResult) -> list[Block]:
    site = subject.result.site
    moved = point.position_m != (0, 0, site.survey_height_m)
    figure = f"{percent(point.year.beam_lost_percent)} of the beam lost"
    if subject.purpose == "garden":
        season = garden_text.growing_season(site)
        figure = f"{garden_text.hours_a_day(point, season):.1f} h of sun a day, {phrases.months(season)}"
    return [
        heading(f"{'The centre of ' if site.assessed_points[0].is_centre else ''}{point.name}: {figure}"),
        lead(
            f"{phrases.capitalised(phrases.position(site, point.position_m))}." if moved else None,
            f"The {'collector' if subject.purpose == 'solar' else 'surface'} is "
            f"{phrases.collector(site, point.collector)}.",
        ),
        subject.figure(
            SunPathChart(subject.study, point=point.name, **subject.page(2.65)),
            f"The skyline at {point.name}",
        ),
    ]
