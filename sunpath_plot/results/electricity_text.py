"""Electricity and money in words, rounded to what is known of them."""

import math
from collections.abc import Callable

from ..assessment.results import AreaResult, Assessment, ObstructionResult, Trim
from ..site import Site
from . import phrases
from .phrases import number, percent

Gain = ObstructionResult | Trim
Costed = Assessment | AreaResult


def rounded(amount: float | None, signed: bool = False) -> str:
    """Write kWh or money to two figures, since a year's light is never known to better than a few percent."""
    if not amount:
        return number(amount, signed=signed)
    decimals = min(1 - math.floor(math.log10(abs(amount))), 0)
    return number(round(amount, decimals), signed=signed)


def money(site: Site, amount: float | None) -> str:
    """Write an amount as ``$710`` or ``710 USD``. With no currency, it must still not pass for kWh."""
    currency = (site.tariff and site.tariff.currency) or "in money"
    if not currency[-1].isalpha():
        return f"{currency}{rounded(amount)}"
    return f"{rounded(amount)} {currency}"


def kwh_and_money(site: Site, kwh: float | None, value: float | None) -> str:
    """Write a yield, and then what it is worth if that is known, as in ``140 kWh (22 USD)``."""
    return f"{rounded(kwh)} kWh" + ("" if value is None else f" ({money(site, value)})")


def accuracy(site: Site) -> str:
    return f"±{site.sky.accuracy_percent} %"


def yearly_yield(result: Assessment) -> list[str]:
    """Say what the panels would make in a year, what shade takes of it, and how well that is known."""
    site, year = result.site, result.year
    if year.yield_kwh is None:
        return []
    sizes = {point.collector.kwp for point in result.points} - {None}
    panels = f"{sizes.pop():g} kWp of panels" if len(sizes) == 1 else "the panels"
    lead = f"{panels} would make about {rounded(year.yield_kwh)} kWh a year"
    if result.years:
        lead = f"in {result.years:g} years, {lead}"
    lead += phrases.over_the_places(result)
    if year.value is not None:
        lead += f", worth about {money(site, year.value)}"
    sentences = [f"{phrases.capitalised(lead)}.", f"That is usually good to about {accuracy(site)}."]
    if site.all_obstructions:
        lost = kwh_and_money(site, year.yield_lost_kwh, year.value_lost)
        sentences.append(f"With no shade they would make about {lost} more.")
    return sentences + after_the_change(result)


def after_the_change(result: Assessment) -> list[str]:
    """Say how much more or less the panels would make at the changed site, if both yields are known."""
    before, after = result.year, result.against.year if result.against else None
    if after is None or after.yield_kwh is None or before.yield_kwh is None:
        return []
    change = after.yield_kwh - before.yield_kwh
    if abs(change) < 0.5:
        return ["After the change they would make the same."]
    value = None if after.value is None or before.value is None else abs(after.value - before.value)
    amount = kwh_and_money(result.site, abs(change), value)
    return [f"After the change they would make about {amount} {'less' if change < 0 else 'more'}."]


def costliest(result: Assessment) -> list[str]:
    """Name the obstruction that takes the most light from the whole site, if there are several."""
    if len(result.site.all_obstructions) < 2 or not result.obstructions:
        return []
    found = result.obstructions[0]
    is_trifling = (
        (found.yield_regained_percent or 0) < 0.05 if result.panels else found.light_regained_kwh_m2 < 0.5
    )
    if is_trifling:
        return []
    if found.yield_regained_kwh is None and result.panels:
        cost = f"{percent(found.yield_regained_percent)} of the electricity"
    elif found.yield_regained_kwh is None:
        share = percent(100 * found.light_regained_kwh_m2 / result.year.total_kwh_m2)
        cost = f"{number(found.light_regained_kwh_m2)} kWh/m², or {share} of all light"
    else:
        cost = f"about {kwh_and_money(result.site, found.yield_regained_kwh, found.value_regained)} a year"
    return [f"The costliest obstruction is {found.name}: it alone takes {cost}."]


def assumptions(result: Assessment) -> list[str]:
    """State how light was turned into electricity, and electricity into money."""
    if result.year.yield_kwh is None:
        return []
    ratio = result.point().collector.performance_ratio
    return [
        f"The panels deliver {ratio * 100:g} % of their rating, after heat and other losses.",
        *tariff(result.site),
    ]


def tariff(site: Site) -> list[str]:
    """State the prices, if there are any."""
    if (prices := site.tariff) is None:
        return []
    price, export = (
        f"{amount:g} {prices.currency}".strip() for amount in (prices.price, prices.export_price)
    )
    if prices.self_use == 1:
        return [f"Every kWh is taken to be used at home, and to save {price}."]
    return [
        f"{prices.self_use * 100:g} % of the yield is used at home and saves {price} a kWh. The rest earns "
        f"{export}."
    ]


def only_area_with_panels(result: Assessment) -> AreaResult | None:
    """Find the area that has all of the panels, if the site has other areas too."""
    with_panels = [area for area in result.areas if any(one.area == area.name for one in result.panels)]
    return with_panels[0] if len(with_panels) == 1 < len(result.areas) else None


def costed(result: Assessment) -> tuple[Costed, str]:
    """Choose whose costs to list, and give the words that say where they are.

    If one area has all of the panels, they are that area's. They are the whole site's if it has areas,
    panels or a yield, since the yield is the whole site's too.
    Otherwise they are the worst point's.
    """
    if area := only_area_with_panels(result):
        return area, f" on {area.name}"
    if result.panels or result.site.assessed_points[0].is_centre:
        return result, ""
    if result.year.yield_kwh is not None and len(result.points) > 1:
        return result, f" over the {len(result.points)} points"
    return result.point(), f" at {result.worst_point}" if result.site.points else ""


def _has_shares(point: Costed) -> bool:
    return any(found.yield_regained_percent is not None for found in point.obstructions)


def gain_columns(site: Site, point: Costed) -> dict[tuple[str, str], Callable[[Gain], str]]:
    """List the measures of what is regained, the most telling first, under their names and units."""
    columns: dict[tuple[str, str], Callable[[Gain], str]] = {}
    if point.year.yield_kwh is not None:
        columns["Electricity", "kWh"] = lambda one: rounded(one.yield_regained_kwh)
    elif _has_shares(point):
        columns["Of the", "electricity"] = lambda one: percent(one.yield_regained_percent)
    if point.year.value is not None and site.tariff:
        columns["Money", site.tariff.currency] = lambda one: rounded(one.value_regained)
    columns["All light", "kWh/m²"] = lambda one: number(one.light_regained_kwh_m2, 1)
    return columns


def measure_of_gains(point: Costed) -> str:
    """Name what :func:`gain` is a figure of."""
    return "Electricity" if point.year.yield_kwh is not None or _has_shares(point) else "Light"


def gain(site: Site, regained: Gain) -> str:
    """Write what a removal or a trim regains, in the most telling measure that is known."""
    if regained.yield_regained_kwh is not None:
        return kwh_and_money(site, regained.yield_regained_kwh, regained.value_regained)
    if regained.yield_regained_percent is not None:
        return percent(regained.yield_regained_percent)
    return f"{number(regained.light_regained_kwh_m2, 1)} kWh/m²"


def trims_and_felling(tree: ObstructionResult) -> list[Gain]:
    return [*tree.trims, tree]


def trim_rows(site: Site, point: Costed) -> tuple[str, list[tuple[ObstructionResult, list[str]]]]:
    """Name the measure of what trimming regains. Give each tree with that for each trim, and for felling."""
    trees = [tree for tree in point.ranked_by_light if tree.trims]
    rows = [(tree, [gain(site, one) for one in trims_and_felling(tree)]) for tree in trees]
    if measure_of_gains(point) == "Electricity":
        return "Electricity regained a year", rows
    bare = [(tree, [cell.removesuffix(" kWh/m²") for cell in cells]) for tree, cells in rows]
    return "All light regained, in kWh/m² a year,", bare
