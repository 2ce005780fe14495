"""An assessment or a map as text, leading with the answer."""

from itertools import zip_longest
from typing import TYPE_CHECKING

import numpy as np

from ..assessment.results import AreaResult, Assessment, Day, MonthFigures, YearFigures
from ..base.choices import MONTH_ABBREVIATIONS
from ..site import Site
from . import area_text, conclusions, electricity_text, garden_text, panel_text, phrases, rule_text
from .electricity_text import Costed
from .layout import blocks, bullets, paragraph, table
from .phrases import number, percent

if TYPE_CHECKING:
    from ..assessment.areas.area_map import AreaMap

_MOST_SPELLS = 8


def assessment_text(result: Assessment) -> str:
    """Set out an assessment for the terminal. The details of shade are for the worst point."""
    site = result.site
    point = result.point()
    where = phrases.at_the_point(site, point.name)
    is_solar = site.report.purpose == "solar"
    if is_solar:
        lead, *rest = *conclusions.solar_verdict(result), *area_text.sunniest(result)
    else:
        is_of_beds = site.report.purpose == "garden" and site.assessed_points[0].is_centre
        answer = garden_text.verdict(result, None, None) if is_of_beds else conclusions.verdict(result)
        lead, *rest = (
            *answer,
            *(panel_text.verdict if result.panels else electricity_text.yearly_yield)(result),
        )
    sun_goes_behind = (site.collector.is_chosen or site.assessed_points[0].is_centre) and any(
        day.is_ever_behind for day in point.days
    )
    return blocks(
        paragraph(f"{site.name}:" if site.name else None, lead)
        + "\n"
        + paragraph(
            *rest,
            rule_text.summary(result),
            *conclusions.uncertainty(result),
        ),
        *(
            "Before and "
            f"after\n{table([['', old, new, 'Difference'], *conclusions.comparison_rows(before, after)])}"
            for old, before, new, after in conclusions.comparisons(result)
        ),
        rule_text.rules_text(result),
        None if is_solar else area_text.areas_text(result),
        "All that follows is before the change." if result.against else None,
        panel_text.strings_text(result),
        area_text.areas_text(result) if is_solar else None,
        _figures(result),
        bullets(text for text, _ in conclusions.criteria(result)),
        _points(result),
        _months(result),
        _costs(site, *electricity_text.costed(result))
        if is_solar
        else _obstructions(*electricity_text.costed(result)),
        _days(result, point, where) if point.obstructions or sun_goes_behind else None,
        "Assumptions\n" + bullets(_assumptions(result, point, where)),
    ).replace("\n\n\n", "\n\n")


def _figures(result: Assessment) -> str:
    year = result.year
    rows = [
        ["Beam lost", percent(year.beam_lost_percent), "direct sunlight taken by shade"],
        ["Solar access", percent(year.solar_access_percent), "all light, with shade against without"],
        ["Sun-path access", percent(year.sunpath_access_percent), "the same, as a paper chart counts it"],
        [
            "TOF",
            percent(year.tof_percent),
            f"this tilt and direction against the best ({result.site.sky.short_name})",
        ],
        ["TSRF", percent(year.tsrf_percent), "solar access × TOF"],
        [
            "Hours shaded",
            f"{number(year.sun_hours_lost)} h",
            f"of {number(year.sun_hours)} with the sun in front",
        ],
    ]
    return table(rows, left=(0, 2))


def _points(result: Assessment) -> str | None:
    if len(result.points) == 1 or result.site.assessed_points[0].is_centre:
        return None
    named = [
        (f"{point.name} (worst)" if point.name == result.worst_point else point.name, point.year)
        for point in result.points
    ]
    rows = [
        [
            name,
            percent(year.beam_lost_percent),
            percent(year.solar_access_percent),
            percent(year.tsrf_percent),
            number(year.sun_hours_lost),
        ]
        for name, year in [*named, ("Mean", result.year)]
    ]
    return "Points\n" + table([["", "Beam lost", "Solar access", "TSRF", "Hours shaded"], *rows])


def _months(result: Assessment) -> str:
    header = zip(*month_columns(result), strict=True)
    return "Month by month\n" + table([*map(list, header), *month_rows(result)])


def month_columns(result: Assessment) -> list[tuple[str, str]]:
    """Give the two lines of each heading of the monthly table."""
    electricity = [] if result.year.yield_kwh is None else [("Electricity", "kWh")]
    light = [("Beam", "kWh/m²"), ("Beam lost", "kWh/m²"), ("Beam", "lost"), ("All light", "kWh/m²")]
    return [("", ""), *electricity, *light, ("Solar", "access"), ("Hours", "in front"), ("Hours", "shaded")]


def month_rows(result: Assessment) -> list[list[str]]:
    """Make the rows of the monthly table, which the terminal and the report share. The last is the year."""

    def row(label: str, figures: MonthFigures | YearFigures) -> list[str]:
        electricity = [] if figures.yield_kwh is None else [electricity_text.rounded(figures.yield_kwh)]
        return [
            label,
            *electricity,
            number(figures.beam_kwh_m2, 1),
            number(figures.beam_lost_kwh_m2, 1),
            percent(figures.beam_lost_percent),
            number(figures.total_kwh_m2, 1),
            percent(figures.solar_access_percent),
            number(figures.sun_hours),
            number(figures.sun_hours_lost),
        ]

    return [*map(row, MONTH_ABBREVIATIONS, result.months), row("Year", result.year)]


def _costs(site: Site, point: Costed, where: str) -> str | None:
    """Tabulate what each obstruction and each trim is worth to solar panels, the costliest first."""
    if not point.obstructions:
        return None
    columns = electricity_text.gain_columns(site, point)
    header = zip(("", ""), *columns, ("Beam", "kWh/m²"), ("Of the", "beam"), strict=True)
    rows = [
        [
            found.name,
            *(show(found) for show in columns.values()),
            number(found.beam_regained_kwh_m2, 1),
            percent(found.beam_regained_percent),
        ]
        for found in point.ranked_by_light
    ]
    text = f"Regained a year{where} if one obstruction went\n{table([*map(list, header), *rows])}"
    measure, trees = electricity_text.trim_rows(site, point)
    if trees:
        trims = [["", "10 %", "25 %", "50 %", "Felled"], *([tree.name, *cells] for tree, cells in trees)]
        text += f"\n\n{measure} by lowering a tree's top\n{table(trims)}"
    return text


def _obstructions(point: Costed, where: str) -> str | None:
    if not point.obstructions:
        return None
    has_trims = any(found.trims for found in point.obstructions)
    rows = [["", "Removed", "Of the beam", *(["Top lowered 10 %", "25 %", "50 %"] if has_trims else [])]]
    for found in point.ranked_obstructions:
        trims = [number(trim.beam_regained_kwh_m2, 1) for trim in found.trims]
        if has_trims and not trims:
            trims = ["", "", ""]
        rows.append(
            [found.name, number(found.beam_regained_kwh_m2, 1), percent(found.beam_regained_percent), *trims]
        )
    return f"Beam regained{where} if one obstruction went, kWh/m² a year\n{table(rows)}"


def _days(result: Assessment, point: AreaResult, where: str) -> str:
    """Tabulate the times of sun and shade. A day takes as many lines as its longest column needs."""
    sun_goes_behind = any(day.is_ever_behind for day in point.days)
    header = ["", "First sun", "Last sun"]
    if sun_goes_behind:
        header.append("On the collector")
    rows = [[*header, "In shade"]]
    for day in point.days:
        columns = [[phrases.day(day.date)], [day.first_sun or phrases.DASH], [day.last_sun or phrases.DASH]]
        if sun_goes_behind:
            columns.append(_lines_on_collector(day))
        columns.append(_lines_in_shade(day))
        rows += map(list, zip_longest(*columns, fillvalue=""))
    title = f"Sun and shade{where}, in {phrases.time_basis(result.site, result.time)}"
    return f"{title}\n{table(rows, left=(0, 3, 4))}"


def _lines_on_collector(day: Day) -> list[str]:
    if len(day.on_collector) > _MOST_SPELLS:
        return [f"{phrases.first_to_last(day.on_collector)}, on and off"]
    return phrases.spans(day.on_collector)


def _lines_in_shade(day: Day) -> list[str]:
    if not day.shaded:
        return ["never" if day.first_sun else "the sun does not rise"]
    lines = []
    for spell, is_broken in phrases.joined_spells(day.shaded, _MOST_SPELLS):
        line = f"{spell.start}-{spell.end} {phrases.listed(spell.by, 4)}"
        lines.append(f"{line}, on and off" if is_broken else line)
    return lines


def _assumptions(result: Assessment, point: AreaResult, where: str) -> list[str | None]:
    site = result.site
    best = f"The best fixed collector is {phrases.orientation(site, result.best_unshaded)}"
    if point.obstructions and point.best_shaded:
        best += f"; with the shade{where}, {phrases.orientation(site, point.best_shaded)}"
    collector = f"The collector{where} is {phrases.collector(site, point.collector)}. {best}."
    if site.assessed_points[0].is_centre:
        collector = f"The figures are means over all of each area. {best}."
    electricity = panel_text.assumptions(result) if result.panels else electricity_text.assumptions(result)
    return [collector, *electricity, *_site_assumptions(site), phrases.not_modelled(site)]


def _site_assumptions(site: Site) -> list[str | None]:
    return [
        f"{phrases.place(site)}. Survey height {phrases.length(site.survey_height_m)} above the ground.",
        phrases.correction(site),
        *site.notes,
        *phrases.credits(site),
        *phrases.see_through(site),
        phrases.boxed_trees(site),
        f"{phrases.capitalised(phrases.sky(site))}. {site.sky.assumption}",
    ]


def map_text(area_map: "AreaMap") -> str:
    """Set out a map's best spot and the range of its cells for the terminal."""
    site, best = area_map.site, area_map.best
    if best is None:
        return blocks(
            "No cell has any light to map: each is inside a solid, or the sun does not rise in these months."
        )
    in_feet = f" ({phrases.position(site, best.position_m)})" if site.units == "ft" else ""
    on_area = f", on {best.area}" if best.area else ""
    rows = [["", "Best spot", "Lowest", "Mean", "Highest"]]
    for label, at_best, values in (
        ("Solar access, %", best.solar_access_percent, area_map.solar_access_percent),
        ("Beam lost, %", best.beam_lost_percent, area_map.beam_lost_percent),
        ("Hours of direct sun a day", best.sun_hours_a_day, area_map.sun_hours_a_day),
        ("Light, kWh/m²", best.light_kwh_m2, area_map.light_kwh_m2),
    ):
        if (known := values[~np.isnan(values)]).size:
            rows.append(
                [
                    label,
                    *(
                        number(value, 1)
                        for value in (at_best, known.min(), area_map.mean(values), known.max())
                    ),
                ]
            )
    return blocks(
        paragraph(
            f"{site.name}:" if site.name else None,
            "Every cell is alike."
            if area_map.is_even
            else (
                f"The best spot over {phrases.months(area_map.months)} is "
                f"{phrases.position(site, best.position_m, 'm')}{in_feet}{on_area}."
            ),
            f"This is in {site.years_grown:g} years." if site.years_grown else None,
            f"The map has {area_map.values.size:,} cells, {phrases.spacing(area_map.areas)} apart.",
        ),
        table(rows),
        _area_by_area(area_map),
        "Assumptions\n"
        + bullets([*_mapped_collectors(site), *_site_assumptions(site), phrases.NOT_MODELLED]),
    )


def _mapped_collectors(site: Site) -> list[str]:
    return [
        f"{area.name or 'The collector'} is "
        f"{'mapped as ' if area.name else ''}{phrases.collector(site, site.collector_on(area))}."
        for area in site.areas
    ]


def _area_by_area(area_map: "AreaMap") -> str | None:
    """Tabulate each area's means, if there are several."""
    if len(area_map.areas) < 2:
        return None
    rows = [["Means", "Solar access, %", "Beam lost, %", "Hours of sun a day"]]
    for index, area in enumerate(area_map.areas):
        cells = []
        for values in (area_map.solar_access_percent, area_map.beam_lost_percent, area_map.sun_hours_a_day):
            known = values[(area_map.area_index == index) & ~np.isnan(values)]
            cells.append(number(known.mean() if known.size else None, 1))
        rows.append([area.name, *cells])
    return table(rows)
