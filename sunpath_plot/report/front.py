"""Page 1, which stands alone: the title, the people, the answer and a picture of why."""

import textwrap
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from ..assessment.areas.area_map import map_area
from ..assessment.results import Assessment, MonthFigures
from ..base.choices import MONTH_ABBREVIATIONS
from ..render.page import Chart
from ..render.panels import panels_chart
from ..render.plan import map_chart
from ..render.sunpath.chart import SunPathChart
from ..render.sunpath.obstructions import are_numbered
from ..results import area_text, conclusions, garden_text, phrases, rule_text, verdicts
from ..results.amounts import daily_unit, monthly_kwh, rounded
from ..results.answer import Figure
from ..results.phrases import number
from .blocks import Block, table
from .planning import rule_chart, rules_table
from .subject import Subject
from .typeset import Picture
from .what_ifs import charts_of

_MOST_COSTS, _MOST_RULES, _MOST_ROWS = 4, 5, 10
# The answer's paragraph has about this many letters for each inch of its height.
_LETTERS_AN_INCH = 560
# The title, the people and the tiles take about this much of the page's height, and a line of a table this.
_FIXED_IN, _ROW_IN = 3.5, 0.2
_TITLE_IN, _TWO_CHARTS_IN = 0.4, 4.8
# A sun-path chart looks stretched if it is taller than this share of its width.
_TALLEST_SKY = 0.64


def front_page(subject: Subject) -> dict[str, Any]:
    """Gather the template's data for page 1."""
    result, answer, site = subject.result, subject.answer, subject.result.site
    people = [
        ("Prepared for", site.report.prepared_for),
        ("Prepared by", site.report.prepared_by),
        ("Surveyed", phrases.day(site.surveyed, year=True) if site.surveyed else None),
        ("Date", phrases.day(site.report.dated or date.today(), year=True)),
    ]
    words = " ".join([*answer.details, *answer.caveats])
    rules = rules_table(result) if answer.measure == "rule" and len(result.rules) <= _MOST_RULES else None
    criteria, costs, months = _criteria(subject), _costs(subject), _month_rows(subject)
    lines = len(criteria) + (2.75 * len(rules["rows"]) + 1.5 if rules else 0)
    lines += len(costs["table"]["rows"]) + 2.75 if costs else 0
    lines += 0.8 * min(len(site.report.notes) // 110 + 1, 5) if site.report.notes else 0
    room_in = subject.document.height_in - _FIXED_IN - len(words) / _LETTERS_AN_INCH - _ROW_IN * lines
    months_in = _ROW_IN * (len(months) + 1.75) if months else 0
    if conclusions.comparisons(result) and not result.areas and room_in - months_in < _TWO_CHARTS_IN:
        # The charts of before and after need the room, and a later page has the months.
        months, months_in = [], 0
    if rules:
        subject.in_front.add("rules")
    if months and answer.measure == "hours":
        subject.in_front.add("places")
    pictures = [(title, Picture.of(chart)) for title, chart in _pictures(subject, room_in - months_in)]
    return {
        "kind": subject.purpose.report_title,
        "title": site.name or "Open site",
        "place": " · ".join(filter(None, [site.report.address, phrases.place(site)])),
        "people": [pair for pair in people if pair[1]],
        "lead": answer.lead,
        "verdict": words,
        "tiles": list(map(_tile, answer.figures)),
        "criteria": criteria,
        "rules": rules,
        "months": [["", *MONTH_ABBREVIATIONS], *months] if months else [],
        "costs": costs,
        "pictures": pictures,
        "basis": " ".join(filter(None, _basis(subject))),
    }


def _tile(figure: Figure) -> tuple[str, str, str, str]:
    """A large figure's name, its number, the unit that follows in smaller type, and its remark."""
    digits = figure.text.removesuffix(f" {figure.unit}")
    name = textwrap.shorten(figure.name, 36, placeholder="…")
    return name, digits, figure.text[len(digits) :], figure.remark


def _criteria(subject: Subject) -> list[tuple[str, bool]]:
    """A line for each threshold where it does worst, and one for the rules unless they are the lead."""
    if not subject.answer.verdicts:
        return []
    worst = {one.name: one for one in reversed(verdicts.of_thresholds(subject.result))}
    lines = [(one.sentence, one.met) for one in subject.answer.verdicts if one in worst.values()]
    if subject.answer.measure != "rule" and (pairs := rule_text.paired(subject.result)):
        lines.append((rule_text.summary(subject.result), pairs[0][1].met))
    return lines


def _month_rows(subject: Subject) -> list[list[str]]:
    """The lead's own measure in each month, before any change and after it."""
    result, measure = subject.result, subject.answer.measure
    if measure == "hours":
        rows = area_text.hours_table(result).rows
        return list(map(list, rows)) if len(rows) <= _MOST_ROWS else []
    columns: dict[str, Callable[[MonthFigures], str]] = {}
    if measure == "electricity" and result.period:
        times, unit = daily_unit(min(month.yield_kwh_a_day or 0 for month in result.months))
        for day, name in (("usual", "yield_kwh_a_day"), ("dull", "dull_day_kwh")):
            columns[f"A {day} day, {unit}"] = partial(_a_day, name, times)
    elif measure == "electricity":
        columns["Electricity, kWh"] = lambda month: monthly_kwh(month.yield_kwh)
        columns["Shade takes, kWh"] = lambda month: rounded(month.yield_lost_kwh)
    elif measure == "loss" and not result.panels:
        columns["Beam lost, %"] = lambda month: number(month.beam_lost_percent)
    elif measure != "loss":
        return []
    columns["Solar access, %"] = lambda month: number(month.solar_access_percent)
    if not result.against:
        return [[label, *map(show, result.months)] for label, show in columns.items()]
    label, show = next(iter(columns.items()))
    versions = (("before", result), ("after", result.against))
    return [[f"{label}, {when}", *map(show, version.months)] for when, version in versions]


def _a_day(figure: str, times: float, month: MonthFigures) -> str:
    return rounded((getattr(month, figure) or 0) * times, most_decimals=int(times == 1))


def _costs(subject: Subject) -> Block | None:
    """Tabulate what removing each of the costliest obstructions would win back, and trimming each tree."""
    result = subject.result
    if subject.answer.measure not in ("electricity", "loss") or conclusions.comparisons(result):
        return None
    ranked = [found for found in subject.purpose.ranked(result) if found.light_regained_kwh_m2 >= 0.05]
    if not (shown := ranked[:_MOST_COSTS]):
        return None
    if all(found in shown for found in result.obstructions if found.trims):
        subject.in_front.add("trims")
    has_trees, (measure, show) = any(found.trims for found in shown), subject.purpose.gain(result)
    rows = []
    for found in shown:
        trims = list(map(show, found.trims)) or [phrases.DASH] * 3
        rows.append([textwrap.shorten(found.name, 40), show(found), *trims * has_trees])
    corner = f"The costliest {len(shown)} of {len(ranked)}" if len(ranked) > len(shown) else ""
    header = [corner, "If it went", *["Lowered by a tenth", "By a quarter", "By a half"] * has_trees]
    title = (
        f"{measure} that could be won back in a year{phrases.over_the_places(result) * (not result.panels)}"
    )
    # Money with no currency is spelt out, and so needs wider cells.
    name_in, cell_in = (1.1, 1.45) if any(len(cell) > 19 for row in rows for cell in row[1:]) else (1.7, 1.1)
    return {"title": title, "table": table(header, rows, [name_in] + [cell_in] * (len(header) - 1))}


def _pictures(subject: Subject, height_in: float) -> list[tuple[str, Chart]]:
    """A plan of what the answer is about, if it has one, or else the sun's paths. Each has its title."""
    result, measure, page = subject.result, subject.answer.measure, subject.page(height_in)
    latest = result.against or result
    if measure in ("electricity", "loss") and latest.panels:
        title = "Each panel's kWh a year"
        if measure == "loss":
            title = "Each panel's yield, as a percentage of an unshaded one's"
        return [(title + ", after the change" * bool(result.against), panels_chart(latest, **page))]
    if measure == "rule" and (judged := next((one for _, one in rule_text.paired(result) if one.grid), None)):
        subject.in_front.add("rule plan")
        return [(rule_text.full_title(judged), rule_chart(result, judged, page))]
    if measure == "hours" and latest.areas:
        return [_hours_map(subject, page)]
    if measure != "none" and (comparisons := conclusions.comparisons(result)):
        subject.in_front.add("change")
        return list(charts_of(subject, comparisons[-1], (height_in - _TITLE_IN) / 2))
    subject.in_front |= {"paths", "photo"}
    study = subject.study
    title = "The sun's paths" + " and what blocks them" * bool(study.silhouettes)
    page = subject.page(min(height_in, _TALLEST_SKY * subject.document.width_in))
    chart = SunPathChart(study, photo=bool(study.photos.plates), **page)
    return [(title + phrases.at_the_point(study.site, study.point.name), chart)]


def _hours_map(subject: Subject, page: dict[str, Any]) -> tuple[str, Chart]:
    """Map the hours of sun after any change. What was in the open before it, and is built over, has none."""
    months = subject.purpose.months_of(subject.result)
    studies = [study for study in (subject.study, subject.after) if study and study.site.areas]
    maps = [map_area(study, metric="sun-hours", months=months) for study in studies]
    shown = maps[-1] = maps[-1].after(maps[0])
    subject.warnings += shown.warnings
    title = f"Hours of direct sun a day, {phrases.months(months)}{', after the change' * bool(subject.after)}"
    if shown.best:
        title += f": {phrases.changing(garden_text.full_sun(one) for one in maps if one.best)} in full sun"
    return title, map_chart(shown, **page)


def _basis(subject: Subject) -> list[str | None]:
    """The small print at the foot of the page, on what its figures are for."""
    result, measure, site = subject.result, subject.answer.measure, subject.result.site
    basis: list[str | None] = []
    if measure == "hours":
        basis += [
            "The table gives hours of direct sun a day." * ("places" in subject.in_front),
            garden_text.BASIS,
        ]
    elif measure != "none":
        basis += [f"{_what_was_assessed(result)}, under the {site.sky.description}."]
        basis += [rule_text.NO_COMPLIANCE if measure == "rule" else phrases.overstatement(site)]
    if "paths" in subject.in_front and are_numbered(subject.study.silhouettes):
        basis.append("Numbers on the chart are those under What casts the shade.")
    return [*basis, phrases.north(subject.study.photos.plates), *phrases.credits(site)]


def _what_was_assessed(result: Assessment) -> str:
    places = result.averaged
    if result.panels:
        return "Shade is found for every cell of every panel"
    if places[0].area_m2:
        return f"Figures are for all of {phrases.listed([area.name for area in places], 4)}"
    if len({place.collector for place in places}) > 1:
        return "Figures are for each point's own collector"
    return f"Figures are for {phrases.a_collector(result.site, places[0].collector)}"
