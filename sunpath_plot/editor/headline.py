"""The answer in large type, for the site's purpose and for what is selected.

Each figure is rounded and named by the functions that the report uses, so that the two always agree.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..assessment.results import AreaResult, Assessment, RuleResult
from ..base.choices import MONTH_NAMES
from ..geometry.year import DAYS_IN_MONTH
from ..results import electricity_text, garden_text, panel_text, phrases, rule_text
from ..results.electricity_text import rounded
from ..results.phrases import number, percent
from .draft import Draft
from .records import Figure, Headline, HeadlineKind, MonthBar

Part = Assessment | AreaResult
YEAR = tuple(range(1, 13))
_MOST_BEDS = 6
# Photos that miss more of the beam than this give no answer, unless something else is known to be in the way.
_MOST_UNSEEN_PERCENT = 50


def prompt(words: str) -> Headline:
    """No figure, and words on what must be done to get one."""
    return {"kind": "none", "figures": [], "prompt": words, "bars_title": "", "bars": []}


def not_ready(draft: Draft) -> Headline | None:
    """What to do first, if the site is too unfinished for any figure to be true."""
    site = draft.site
    if draft.survey.unaimed:
        return prompt("There is no figure until the photo is aimed. Open the Photo tab, and follow its hint.")
    is_solar = site.report.purpose == "solar"
    if draft.is_indoors:
        return prompt("Click a face of the roof." if is_solar else "Draw the bed or the garden that matters.")
    if (
        is_solar
        and site.surroundings
        and site.surroundings.surface_cell_m
        and not (site.points or site.areas)
    ):
        # Until the user has said where to stand, the survey point may be anywhere in the tile.
        return (
            None
            if site.collector.kwp or draft.paths
            else prompt("Click your house, and then a face of its roof.")
        )
    return None


def headline(result: Assessment, subject: str | None, months: Sequence[int]) -> Headline:
    """``subject`` names an area or a point, or is ``None`` for the whole site.

    ``months`` are for hours of sun.
    """
    site = result.site
    unseen = result.year.unseen_beam_percent or 0
    if unseen > _MOST_UNSEEN_PERCENT and all(one.shape.photos is not None for one in site.all_obstructions):
        return prompt(
            f"The photos see only {100 - unseen:.0f} % of the year's direct sunlight, which is too little "
            "for a figure. Add one that faces the sun's paths."
        )
    if site.report.purpose == "solar":
        return _solar(result, subject)
    pairs = [pair for pair in rule_text.paired(result) if subject in (None, pair[1].subject)]
    if site.report.purpose == "planning" and pairs:
        return _judged(result, subject, *min(pairs, key=lambda pair: (pair[1].met, pair[1].ratio or 1)))
    if site.report.purpose == "planning" and not (site.areas or site.points):
        return prompt("Draw the garden that the plans may shade, or put in a window.")
    return _hours(result, subject, months)


def part_named(result: Assessment | None, name: str | None) -> Part | None:
    """One area or point of a result, or with no name all of it."""
    if result is None or name is None:
        return result
    parts: list[AreaResult] = [*result.areas, *result.points]
    return next((part for part in parts if part.name == name), None)


def _before_and_after(result: Assessment, name: str | None, figure: Callable[[Part], str], unit: str) -> str:
    """A figure, or two in a comparison, as in ``7.2 → 5.1 h``."""
    parts = (part_named(result, name), part_named(result.against, name))
    return " → ".join(figure(part) for part in parts if part) + unit


def _solar(result: Assessment, name: str | None) -> Headline:
    if result.against and result.against.panels and not result.panels:
        result = result.against
    part = part_named(result, name) or part_named(result.against, name) or result
    where = "" if name is None else f" {'on' if isinstance(part, AreaResult) else 'at'} {name}"
    strings = tuple(one for one in result.panels if name in (None, one.area))
    if strings or (part.year.yield_kwh is not None and not result.panels):
        return _electricity(replace(result, panels=strings), name, part, where)
    if isinstance(part, AreaResult):
        light = _before_and_after(result, name, lambda one: number(one.year.shaded_total_kwh_m2), " kWh/m²")
        figures: list[Figure] = [
            {"value": light, "words": f"of light a year{where}"},
            {"value": percent(part.year.solar_access_percent), "words": "of it gets past the shade"},
        ]
        bars = [
            (month.shaded_total_kwh_m2, month.total_kwh_m2 - month.shaded_total_kwh_m2)
            for month in part.months
        ]
        return _with_bars("light", figures, "Light by month, and what shade takes", bars, "kWh/m²")
    return _loss(result, name, part, where or phrases.over_the_places(result))


def _loss(result: Assessment, name: str | None, part: Part, where: str) -> Headline:
    figures: list[Figure] = [
        {
            "value": percent(part.year.beam_lost_percent),
            "words": f"of the year's direct sunlight is lost{where}",
        }
    ]
    if after := part_named(result.against, name):
        figures.append({"value": percent(after.year.beam_lost_percent), "words": "after the change"})
    bars = [(month.beam_kwh_m2 - month.beam_lost_kwh_m2, month.beam_lost_kwh_m2) for month in part.months]
    return _with_bars("loss", figures, "Direct sunlight by month, and what shade takes", bars, "kWh/m²")


def _electricity(result: Assessment, name: str | None, part: Part, where: str) -> Headline:
    """``result`` has only the strings that the part has."""
    site, year = result.site, part.year
    wirings = (("string", "in plain strings"), ("per-panel", "with optimisers"))
    if year.yield_kwh is None:
        found = _loss(result, name, part, where)
        found["figures"] = [
            {
                "value": percent(panel_text.electricity_lost_percent(result, wiring)),
                "words": f"of the electricity is lost {words}",
            }
            for wiring, words in wirings
        ]
        return found
    source = f" from {panel_text.counted(result.panels)}" if result.panels else ""
    accuracy = electricity_text.accuracy(site).replace(" ", "\N{NO-BREAK SPACE}")
    made = f"a year{source}{where}, good to about {accuracy}"
    figures: list[Figure] = [{"value": f"{rounded(year.yield_kwh)} kWh", "words": made}]
    if year.value is not None:
        figures.append({"value": electricity_text.money(site, year.value), "words": "a year"})
    after = part_named(result.against, name)
    if after and after.year.yield_kwh is not None:
        change = after.year.yield_kwh - year.yield_kwh
        worth = (
            ""
            if year.value is None
            else f" ({electricity_text.money(site, abs((after.year.value or 0) - year.value))})"
        )
        words = f"after the change{worth}"
        figures.append({"value": f"{rounded(change, signed=True)} kWh", "words": words})
    for wiring, words in wirings if result.panels else ():
        figures.append({"value": f"{number(panel_text.whole_kwh(result, wiring))} kWh", "words": words})
    bars = [(month.yield_kwh or 0, month.yield_lost_kwh or 0) for month in part.months]
    return _with_bars("electricity", figures, "Electricity by month, and what shade takes", bars, "kWh")


def _hours(result: Assessment, name: str | None, months: Sequence[int]) -> Headline:
    site = result.site
    names: Sequence[str | None] = [name]
    if site.points or site.areas:
        # What is selected comes first.
        names = [*dict.fromkeys(filter(None, [name, *(part.name for part in result.points)]))][:_MOST_BEDS]
    figures: list[Figure] = []
    for one in names:
        value = _before_and_after(
            result, one, lambda part: f"{garden_text.hours_a_day(part, months):.1f}", " h"
        )
        last = part_named(result.against, one) or part_named(result, one) or result
        kind = garden_text.exposure(garden_text.hours_a_day(last, months))
        # Full sun and part shade are words for plants, and say nothing of a window.
        is_garden = site.report.purpose == "garden"
        figures.append({"value": value, "words": (one or "This spot") + (f": {kind}" if is_garden else "")})
    return _with_bars("hours", figures, _hours_title(result, name), _hours_bars(result, name), "h", 1)


def _hours_title(result: Assessment, name: str | None) -> str:
    where = f"on {name}" if name else "by month" + phrases.over_the_places(result)
    return f"Hours of sun and of shade {where}" + (", after the change" if result.against else "")


def _hours_bars(result: Assessment, name: str | None) -> list[tuple[float, float]]:
    part = part_named(result.against, name) or part_named(result, name) or result
    return [
        ((month.sun_hours - month.sun_hours_lost) / days, month.sun_hours_lost / days)
        for month, days in zip(part.months, DAYS_IN_MONTH.tolist(), strict=True)
    ]


def _judged(result: Assessment, name: str | None, before: RuleResult | None, after: RuleResult) -> Headline:
    """The verdict of the rule that does worst, and its figures."""
    title = rule_text.full_title(after)
    figures: list[Figure] = [{"value": rule_text.outcome(after), "words": title, "is_met": after.met}]
    if before:
        figures += [
            {"value": rule_text.value(before), "words": "before"},
            {"value": rule_text.value(after), "words": "after"},
        ]
        if after.rule.kept_share and after.ratio is not None:
            figures.append({"value": rule_text.ratio(after), "words": "of what it had"})
    else:
        figures.append({"value": rule_text.value(after), "words": "as the site stands"})
    found = _with_bars("rule", figures, _hours_title(result, name), _hours_bars(result, name), "h", 1)
    found["note"] = rule_text.measure(after)
    return found


def _with_bars(
    kind: HeadlineKind,
    figures: list[Figure],
    title: str,
    sizes: Sequence[tuple[float, float]],
    unit: str,
    decimals: int = 0,
) -> Headline:
    bars: list[MonthBar] = [
        {
            "name": name,
            "got": round(got, 2),
            "lost": round(lost, 2),
            "words": f"{name}: {number(got, decimals)} {unit}, and shade takes {number(lost, decimals)}",
        }
        for name, (got, lost) in zip(MONTH_NAMES, sizes, strict=True)
    ]
    return {"kind": kind, "figures": figures, "prompt": "", "bars_title": title, "bars": bars}
