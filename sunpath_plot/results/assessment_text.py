"""An assessment or a map as text, leading with the answer."""

from itertools import zip_longest
from typing import TYPE_CHECKING

import numpy as np

from ..assessment.results import AreaResult, Assessment, Day
from ..site import Site
from . import bill_text, conclusions, electricity_text, panel_text, period_text, phrases, rule_text, tables
from .answer import Answer
from .layout import blocks, bullets, paragraph, table
from .phrases import number, percent
from .purposes import purpose_of
from .purposes.solar import Solar

if TYPE_CHECKING:
    from ..assessment.areas.area_map import AreaMap

_MOST_SPELLS = 8


def assessment_text(result: Assessment) -> str:
    """Set out an assessment for the terminal. The times of shade are for the worst place."""
    site, purpose, point = result.site, purpose_of(result.site), result.point()
    answer, where = purpose.answer(result), phrases.at_the_point(site, point.name)
    if answer.measure == "none":
        return blocks(_opening(site, answer))
    sun_goes_behind = (site.collector.is_chosen or point.area_m2) and any(
        day.is_ever_behind for day in point.days
    )
    verdicts = [verdict.sentence for verdict in answer.verdicts]
    if any(verdict.name in rule_text.TITLES for verdict in answer.verdicts):
        verdicts.append(rule_text.NO_COMPLIANCE)
    return blocks(
        _opening(site, answer, *conclusions.uncertainty(result)),
        "Verdicts\n" + bullets(verdicts) if verdicts else None,
        *(
            conclusions.comparison_table(one, purpose.is_for_panels)
            for one in conclusions.comparisons(result)
        ),
        period_text.table(result),
        bill_text.table(result),
        panel_text.wiring_table(result),
        purpose.places_table(result),
        _figures(result),
        *tables.months(result),
        tables.obstructions(result),
        tables.trims(result),
        _days(result, point, where) if point.obstructions or sun_goes_behind else None,
        "Assumptions\n" + bullets(_assumptions(result, point, where)),
    )


def _opening(site: Site, answer: Answer, *more: str) -> str:
    """The lead on lines of its own, and then what follows it."""
    lead = paragraph(f"{site.name}:" if site.name else None, answer.lead)
    return f"{lead}\n{paragraph(*answer.details, *answer.caveats, *more)}".strip()


def layout_text(result: Assessment) -> str:
    """Set out the panels alone for the terminal, ending with their positions."""
    site = result.site
    assumptions = [
        *electricity_text.assumptions(result),
        *_site_assumptions(site),
        phrases.not_modelled(site),
    ]
    return blocks(
        _opening(site, Solar().answer(result)),
        panel_text.wiring_table(result),
        "Assumptions\n" + bullets(assumptions),
        panel_text.positions_text(result),
    )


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
    title = f"The year{phrases.over_the_places(result)}{', before the change' * bool(result.against)}"
    if result.panels:
        title += ". Solar access, TOF and TSRF are the panels' own."
    return f"{paragraph(title)}\n{table(rows, left=(0, 2))}"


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
    title += ", before the change" * bool(result.against)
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
    when = " for the whole year" * bool(result.period)
    best = f"The best fixed collector{when} is {phrases.orientation(site, result.best_unshaded)}"
    if point.obstructions and point.best_shaded:
        best += f"; with the shade{where}, {phrases.orientation(site, point.best_shaded)}"
    collector = f"The collector{where} is {phrases.collector(site, point.collector)}. {best}."
    if point.area_m2:
        collector = f"The figures are means over all of each area. {best}."
    electricity = electricity_text.assumptions(result)
    return [collector, *electricity, *_site_assumptions(site), phrases.not_modelled(site)]


def _site_assumptions(site: Site) -> list[str | None]:
    return [
        f"{phrases.place(site)}. Survey height {phrases.survey_height(site, 'm')}.",
        phrases.correction(site),
        *site.notes,
        *phrases.credits(site),
        *phrases.see_through(site),
        phrases.assumed_shapes(site),
        f"{phrases.capitalised(phrases.sky(site))}. {site.sky_assumption}",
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
        f"{area.name} is mapped as {phrases.collector(site, site.collector_on(area))}." for area in site.areas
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
