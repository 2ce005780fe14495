"""Page 1 for solar panels."""

import textwrap
from collections.abc import Callable

from ...assessment.results import Assessment
from ...base.choices import MONTH_ABBREVIATIONS
from ...render.panels import panels_chart
from ...render.sunpath.obstructions import are_numbered
from ...results import area_text, conclusions, electricity_text, panel_text, phrases
from ...results.electricity_text import rounded
from ...results.phrases import number, percent
from ..blocks import table
from ..subject import Subject
from .parts import Page, Tile, month_rows, picture, room_in, rule_lines, sky_picture, tile

_MOST_COSTS = 4
# The answer's paragraph has about this many letters for each inch of its height.
_LETTERS_AN_INCH = 560
_TWO_CHARTS_IN = 4.8


def solar_page(subject: Subject) -> Page:
    result, site = subject.result, subject.result.site
    if result.panels:
        return _with_panels(subject)
    spread = result.year.beam_lost_range_percent
    likely = (
        f"likely {phrases.loss_range(*spread)}" if spread and spread[1] > spread[0] else "of direct sunlight"
    )
    tiles = [
        tile(result, "Beam lost", lambda one: percent(one.year.beam_lost_percent), likely),
        tile(
            result,
            "Solar access",
            lambda one: percent(one.year.solar_access_percent),
            "of all light gets through",
        ),
        tile(result, "TSRF", lambda one: percent(one.year.tsrf_percent), "solar access × TOF"),
        tile(
            result,
            "Hours shaded",
            lambda one: number(one.year.sun_hours_lost),
            f"of {number(result.year.sun_hours)} a year",
        ),
    ]
    if not result.against:
        # A comparison's tiles are wider, and leave no room for this one.
        tiles.insert(2, ("TOF", percent(result.year.tof_percent), "of the best tilt's light"))
    months = month_rows(
        result, "Beam lost, %", lambda one: [number(month.beam_lost_percent) for month in one.months]
    )
    if not result.against:
        months.append(["Solar access, %", *(number(month.solar_access_percent) for month in result.months)])
    less_in = 0.2 if result.rules else 0
    if result.year.yield_kwh is not None:
        with_tof = f"with a TOF of {percent(result.year.tof_percent)}"
        tsrf = tile(result, "TSRF", lambda one: percent(one.year.tsrf_percent), with_tof)
        tiles = [*_yield_tiles(result), tiles[1], tsrf]
        if result.against:
            tiles = tiles[:-1][:4]
        made = month_rows(
            result, "Electricity, kWh", lambda one: [rounded(month.yield_kwh) for month in one.months]
        )
        months = made if result.against else [*made, *months]
    costs = None if conclusions.comparisons(result) else _costs(subject)
    sentences = [*conclusions.solar_verdict(result), *area_text.sunniest(result)]
    less_in += _height_in(costs) + len(" ".join(sentences)) / _LETTERS_AN_INCH - 0.95
    if conclusions.comparisons(result) and room_in(subject, less_in + 0.2 * len(months)) < _TWO_CHARTS_IN:
        # The charts of before and after need the room, and the next page has the months.
        months, less_in = [], less_in - 0.35
    less_in += 0.2 * len(months)
    share_a_collector = len({one.collector for one in result.points}) == 1
    collector = (
        phrases.a_collector(site, result.point().collector)
        if share_a_collector
        else "each point's own collector"
    )
    if site.assessed_points[0].is_centre:
        collector = f"all of {phrases.listed([area.name for area in result.areas], 4)}"
    return sky_picture(subject, less_in) | {
        "sentences": sentences,
        "costs": costs,
        "tiles": tiles,
        "months": [["", *MONTH_ABBREVIATIONS], *months] if months else [],
        "criteria": conclusions.criteria(result) + rule_lines(result),
        "basis": [
            f"Figures are for {collector}, under the {site.sky.description}.",
            phrases.overstatement(site),
            "Numbers on the chart are those under What casts the shade."
            if are_numbered(subject.study.silhouettes) and not subject.after
            else None,
        ],
    }


def _with_panels(subject: Subject) -> Page:
    """Lead with the panels' electricity, over a plan of their layout."""
    result, site = subject.result, subject.result.site

    def lost(wiring: str) -> Callable[[Assessment], str]:
        return lambda one: percent(panel_text.electricity_lost_percent(one, wiring) if one.panels else None)

    tiles = [
        tile(result, "Lost in a string", lost("string"), "of the electricity"),
        tile(result, "With optimisers", lost("per-panel"), "of it is lost"),
    ]
    months = month_rows(
        result, "Solar access, %", lambda one: [number(month.solar_access_percent) for month in one.months]
    )
    if result.year.yield_kwh is None:
        light = tile(
            result,
            "Light lost",
            lambda one: percent(panel_text.light_lost_percent(one) if one.panels else None),
            "on the panels",
        )
        tiles.append(light)
    else:
        tiles = _yield_tiles(result) + ([] if result.against else tiles)
        months = month_rows(
            result, "Electricity, kWh", lambda one: [rounded(month.yield_kwh) for month in one.months]
        )
        if not result.against:
            months.append(["Shade takes, kWh", *(rounded(month.yield_lost_kwh) for month in result.months)])
    shown = result.against if result.against and result.against.panels else result
    title = (
        "Each panel's yield, as a percentage of an unshaded one's"
        if site.sky.is_cloudless
        else "Each panel's kWh a year"
    )
    if shown is not result:
        title += ", after the change"
    costs = None if result.against else _costs(subject)
    less_in = (0.4 if result.rules else 0.2) + _height_in(costs)
    return picture(subject, title, lambda page: panels_chart(shown, **page), less_in) | {
        "costs": costs,
        "sentences": conclusions.solar_verdict(result),
        "tiles": tiles,
        "months": [["", *MONTH_ABBREVIATIONS], *months],
        "criteria": conclusions.criteria(result) + rule_lines(result),
        "basis": [
            f"Shade is found for every cell of every panel, under the {site.sky.description}.",
            phrases.overstatement(site),
        ],
    }


def _yield_tiles(result: Assessment) -> list[Tile]:
    """Make the tiles for a year's electricity, what it is worth, and what shade or a change makes of it.

    A change is given as a difference. Two totals that are rounded to what is known would not show it.
    """
    site, year = result.site, result.year
    currency = f", {site.tariff.currency}" if site.tariff and site.tariff.currency else ""
    when = "before the change" if result.against else "a year"
    tiles = [("Electricity, kWh", rounded(year.yield_kwh), f"{when}, {electricity_text.accuracy(site)}")]
    if year.value is not None:
        tiles.append((f"Worth{currency}", rounded(year.value), when))
    after = result.against.year if result.against else None
    if after is None or after.yield_kwh is None or year.yield_kwh is None:
        return [*tiles, ("Shade takes, kWh", rounded(year.yield_lost_kwh), when)]
    changes = [("The change, kWh", after.yield_kwh - year.yield_kwh)]
    if after.value is not None and year.value is not None:
        changes.append((f"The change{currency}", after.value - year.value))
    return tiles + [
        (name, rounded(change, signed=True).replace("-", "−"), "a year") for name, change in changes
    ]


def _costs(subject: Subject) -> Page | None:
    """Tabulate what removing each of the costliest obstructions would win back, and trimming each tree."""
    result, site = subject.result, subject.result.site
    costed, where = electricity_text.costed(result)
    ranked = [found for found in costed.ranked_by_light if found.light_regained_kwh_m2 >= 0.05]
    if not (shown := ranked[:_MOST_COSTS]):
        return None
    if all(found in shown for found in costed.obstructions if found.trims):
        subject.in_front.add("trims")
    has_trees = any(found.trims for found in shown)
    rows = []
    for found in shown:
        trims = [electricity_text.gain(site, trim) for trim in found.trims] or [phrases.DASH] * 3
        rows.append(
            [textwrap.shorten(found.name, 40), electricity_text.gain(site, found), *trims * has_trees]
        )
    header = ["", "If it went", *["Lowered by a tenth", "By a quarter", "By a half"] * has_trees]
    title = f"{electricity_text.measure_of_gains(costed)} that could be won back in a year{where}"
    if len(ranked) > len(shown):
        header[0] = f"The costliest {len(shown)} of {len(ranked)}"
    return {"title": title, "table": table(header, rows, [1.7] + [1.1] * (len(header) - 1))}


def _height_in(costs: Page | None) -> float:
    return 0.55 + 0.2 * len(costs["table"]["rows"]) if costs else 0
