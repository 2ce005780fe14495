"""The answer for solar panels: their electricity where that is known, or else the sunlight that is lost."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from ...assessment.results import AreaResult, Assessment, ObstructionResult, Period
from ...site import Site
from .. import area_text, bill_text, conclusions, electricity_text, panel_text, period_text, phrases
from ..amounts import bare_money, currency, kwh_and_money, money, rounded
from ..answer import Answer, Figure, compared
from ..electricity_text import ACCURACY, Gain
from ..layout import Table
from ..phrases import number, percent
from .purpose import GainColumns, Purpose


class Solar(Purpose):
    name = "solar"
    is_for_panels = True
    report_title = "Site shading assessment"
    report_sections = ("panels", "places", "map", "months", "obstructions", "skies", "rules", "changes")
    label, area_noun = "Solar panels", "Area"
    tools = ("House", "Chimney", "Tree", "Building", "Fence", "Area", "Point")
    starting_keys: ClassVar = {"collector": {"tilt": 30}}

    def _led(self, result: Assessment, place: str | None, months: Sequence[int]) -> Answer:
        result = result.only(place) if place else result
        opening = ""
        if result.against and result.against.panels and not result.panels:
            # The panels are only proposed, so they have no before.
            opening, result = "after the change, ", result.against
        if result.period:
            return self._for_a_period(result, result.period)
        made, lost = electricity_text.sentences(result, opening), conclusions.beam_lost(result)
        costs = electricity_text.costliest(result)
        if made and (result.panels or not conclusions.has_shade(result)):
            lost = [] if result.panels else ["Nothing is taken to be in the way."]
        lead, *rest = [*made, *costs, *lost] if made else [*lost, *costs]
        has_yield = result.year.yield_kwh is not None
        figures = _yield_figures(result) if has_yield else _loss_figures(result)
        details = (*conclusions.the_change(result), *rest, *area_text.sunniest(result))
        return Answer(self.name, "electricity" if has_yield else "loss", lead, details, tuple(figures))

    def _for_a_period(self, result: Assessment, period: Period) -> Answer:
        shown = result.against or result
        if has_yield := shown.year.yield_kwh is not None:
            lead, *rest = period_text.of_electricity(
                result, period, "".join(electricity_text.the_panels(shown))
            )
        else:
            lead, *rest = period_text.of_light(result, period)
        details, figures = (*conclusions.the_change(result), *rest), period_text.figures(result, period)
        return Answer(self.name, "electricity" if has_yield else "loss", lead, details, tuple(figures))

    def places_table(self, result: Assessment) -> Table | None:
        return area_text.light_table(result) if len(result.places) > 1 or result.areas else None

    def own_figure(self, site: Site, versions: Sequence[AreaResult], months: Sequence[int]) -> str:
        if all(one.year.yield_kwh is not None for one in versions):
            return f"makes {phrases.changing(rounded(one.year.yield_kwh) for one in versions)} kWh"
        return f"gets {phrases.changing(number(one.year.shaded_total_kwh_m2) for one in versions)} kWh/m²"

    def ranked(self, result: Assessment) -> list[ObstructionResult]:
        return result.ranked_by_light

    def gain_columns(self, result: Assessment) -> GainColumns:
        columns: GainColumns = {}
        if result.year.yield_kwh is not None:
            columns["Electricity\nkWh"] = lambda one: rounded(one.yield_regained_kwh)
        elif result.panels:
            columns["Of the\nelectricity"] = lambda one: percent(one.yield_regained_percent)
        if result.year.value is not None and result.site.tariff:
            columns[f"Money\n{result.site.tariff.currency}"] = lambda one: bare_money(
                one.value_regained, one.value_regained_range
            )
        columns["All light\nkWh/m²"] = lambda one: number(one.light_regained_kwh_m2, 1)
        return columns

    def gain(self, result: Assessment) -> tuple[str, Callable[[Gain], str]]:
        if result.year.yield_kwh is not None:
            site = result.site
            return "Electricity", lambda one: kwh_and_money(
                site, one.yield_regained_kwh, one.value_regained, "–"
            )
        if result.panels:
            return "Electricity", lambda one: percent(one.yield_regained_percent)
        return "Light", lambda one: f"{number(one.light_regained_kwh_m2, 1)} kWh/m²"

    def brief_costs(self, found: Sequence[ObstructionResult]) -> tuple[str, list[str]]:
        if any(one.yield_regained_kwh is not None for one in found):
            return "Electricity that each takes a year", [
                f"{rounded(one.yield_regained_kwh)} kWh" for one in found
            ]
        return "Direct sunlight that each takes", [percent(one.beam_regained_percent) for one in found]


def _shares(result: Assessment) -> list[Figure]:
    tof = f"with a TOF of {percent((result.against or result).year.tof_percent)}"
    return [
        *compared(
            result,
            "Solar access",
            lambda one: one.year.solar_access_percent,
            "%",
            "of all light gets through",
        ),
        *compared(result, "TSRF", lambda one: one.year.tsrf_percent, "%", tof),
    ]


def _loss_figures(result: Assessment) -> list[Figure]:
    def lost_as(wiring: str, name: str) -> list[Figure]:
        return compared(
            result,
            name,
            lambda one: panel_text.electricity_lost_percent(one, wiring),
            "%",
            "of the electricity",
        )

    if panel_text.has_panels_throughout(result):
        by_wiring = [
            *lost_as("string", "Lost in plain strings"),
            *lost_as("per-panel", "Lost with optimisers"),
        ]
        is_optimised = all(one.wiring == "per-panel" for one in result.panels)
        return [*(by_wiring[::-1] if is_optimised else by_wiring), *_shares(result)]
    spread = (result.against or result).year.beam_lost_range_percent
    likely = (
        f"likely {phrases.loss_range(*spread)}"
        if spread and spread[1] > spread[0]
        else "of the direct sunlight"
    )
    if result.averaged[0].area_m2:
        last = compared(
            result, "Light", lambda one: one.year.shaded_total_kwh_m2, "kWh/m²", "a year", decimals=0
        )
    else:
        hours = f"of {number(result.year.sun_hours)} a year"
        last = compared(result, "Hours shaded", lambda one: one.year.sun_hours_lost, "h", hours, decimals=0)
    return [
        *compared(result, "Beam lost", lambda one: one.year.beam_lost_percent, "%", likely),
        *_shares(result),
        *last,
    ]


def _yield_figures(result: Assessment) -> list[Figure]:
    """A change is given as a difference. Two totals that are rounded to what is known would not show it."""
    site, year = result.site, result.year

    def kwh(name: str, amount: float | None, remark: str, signed: bool = False) -> list[Figure]:
        text = rounded(amount, signed).replace("-", "−")
        return [] if amount is None else [Figure(name, amount, "kWh", f"{text} kWh", remark)]

    def worth(name: str, amount: float | None, of_kwh: float, remark: str) -> list[Figure]:
        if amount is None or site.tariff is None:
            return []
        ends = site.tariff.value_range(abs(of_kwh), abs(amount))
        return [Figure(name, amount, currency(site), money(site, abs(amount), ends, "–"), remark)]

    if change := electricity_text.change(result):
        is_less = (change.value or change.kwh) < 0
        return [
            *kwh("The change", change.kwh, "a year", signed=True),
            *worth("Worth", change.value, change.kwh, f"a year {'less' if is_less else 'more'}"),
            *kwh("Electricity before", year.yield_kwh, f"a year, {ACCURACY}"),
            *_shares(result)[:1],
        ]
    at_home = f", with {year.self_use_percent or 0:.0f} % used at home" * bill_text.has_a_home(site)
    figures = [
        *kwh("Electricity", year.yield_kwh, f"a year, {ACCURACY}"),
        *worth("Worth", year.value, year.yield_kwh or 0, f"a year{at_home}"),
        *_used_at_home(result),
        *kwh("Shade takes", year.yield_lost_kwh, "a year"),
    ]
    if not result.panels:
        return figures + _shares(result)
    for wiring, name in (("string", "In plain strings"), ("per-panel", "With optimisers")):
        made = panel_text.whole_kwh(result, wiring)
        figures.append(Figure(name, made, "kWh", f"{number(made)} kWh", "a year"))
    return figures


def _used_at_home(result: Assessment) -> list[Figure]:
    """With a tariff this share stands under the money, so it has a figure of its own only without one."""
    share = result.year.self_use_percent
    if result.site.tariff or share is None or not bill_text.has_a_home(result.site):
        return []
    return [Figure("Used at home", share, "%", f"{share:.0f} %", "of the electricity")]
