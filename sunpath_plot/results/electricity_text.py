"""Electricity and money in words, rounded to what is known of them."""

import math
from typing import NamedTuple

from ..assessment.results import Assessment, ObstructionResult, Trim
from ..base.choices import MOST_LIKELY_KWP, WIRINGS
from ..site import Site
from ..site.panels import USUAL_PANEL_W
from . import conclusions, panel_text, phrases
from .phrases import number, percent

Gain = ObstructionResult | Trim
# Optimisers that would win less than this share of the yield are said to win next to nothing.
_WORTH_TELLING_PERCENT = 0.1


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


class Change(NamedTuple):
    """How much more electricity a change gives in a year, and what that is worth. A loss is negative."""

    kwh: float
    value: float | None


def change(result: Assessment) -> Change | None:
    """What a change does to the yield, if there is one and both yields are known."""
    before, after = result.year, result.against.year if result.against else None
    if after is None or after.yield_kwh is None or before.yield_kwh is None:
        return None
    value = None if after.value is None or before.value is None else after.value - before.value
    return Change(after.yield_kwh - before.yield_kwh, value)


def _the_panels(result: Assessment) -> str:
    """Say how many panels there are, or their size, with whatever a reader might not expect of them."""
    if result.panels:
        return panel_text.counted(result.panels)
    sizes = {place.collector.kwp for place in result.averaged if place.collector.kwp}
    if len(sizes) != 1:
        return "the panels"
    kwp = sizes.pop()
    # The count shows up a size that was meant in watts.
    count = f" (about {rounded(kwp * 1000 / USUAL_PANEL_W)} panels)" if kwp > MOST_LIKELY_KWP else ""
    return f"{kwp:g} kWp{count or ' of panels'}"


def _is_left_on_the_ground(result: Assessment) -> bool:
    """Whether panels at no height are among things that have one, which would shade them less on a roof."""
    site = result.site
    has_heights = any(
        not one.shape.is_far and (one.shape.angles is None or "height" in dict(one.typed))
        for one in site.all_obstructions
    )
    is_low = all(place.position_m[2] == 0 for place in result.averaged)
    return has_heights and is_low and not site.surface_cell_m


def sentences(result: Assessment, opening: str = "") -> list[str]:
    """Say what the panels would make in a year, or what a change would do to that, and what shade takes.

    There is nothing to say without panels. The first sentence begins with ``opening``.
    """
    site, year, opening = result.site, result.year, phrases.in_years(result) + opening
    if year.yield_kwh is None:
        return _under_a_clear_sky(result, opening) if result.panels else []
    panels, where = _the_panels(result), phrases.over_the_places(result)
    if result.panels:
        # Their yield is a sum and not a mean, so it needs a place only if it is some of the site's panels.
        where = f" on {result.panels[0].area}" if len(result.panels) < len(site.panels) else ""
    elif _is_left_on_the_ground(result):
        panels += " at ground level"
    made = f"about {rounded(year.yield_kwh)} kWh a year"
    worth = "" if year.value is None else f", worth about {money(site, year.value)}"
    found = [f"{opening}{panels} would make {made}{where}{worth}."]
    if difference := change(result):
        amount = kwh_and_money(site, abs(difference.kwh), difference.value and abs(difference.value))
        deed = f"{'cost' if difference.kwh < 0 else 'win'} about {amount} a year for"
        deed = deed if abs(difference.kwh) >= 0.5 else "make no difference to"
        found = [
            f"{opening}the change would {deed} {panels}{where}.",
            f"Before it, the panels make {made}{worth}.",
        ]
    found = [phrases.capitalised(found[0]), *found[1:], f"That is usually good to about {accuracy(site)}."]
    if result.today:
        found.append(
            f"As things stand today, they would make about {rounded(result.today.year.yield_kwh)} kWh."
        )
    lost = kwh_and_money(site, year.yield_lost_kwh, year.value_lost)
    if result.panels and not _is_shaded(result):
        return [*found, "Nothing shades them."]
    if result.panels:
        light, electricity = (
            panel_text.light_lost_percent(result),
            panel_text.electricity_lost_percent(result),
        )
        shares = f"{percent(light)} of their light and {percent(electricity)} of their electricity"
        return [*found, f"Shade takes {shares}, or about {lost}.", *_of_the_wiring(result)]
    return [*found, f"With no shade they would make about {lost} more."] if site.all_obstructions else found


def _under_a_clear_sky(result: Assessment, opening: str) -> list[str]:
    """A clear sky gives no kWh, so say what share of the panels' electricity shade takes."""
    shown = result.against if result.against and result.against.panels else result
    lost, before = (percent(panel_text.electricity_lost_percent(one)) for one in (shown, result))
    lead = f"shade takes {lost} of the electricity from {panel_text.counted(shown.panels)}"
    if shown is not result:
        lead = f"after the change, {lead}, against {before} before"
    found = [
        phrases.capitalised(f"{opening}{lead}{phrases.if_cloudless(result.site)}."),
        f"It takes {percent(panel_text.light_lost_percent(shown))} of their light.",
    ]
    if result.today:
        today = percent(panel_text.electricity_lost_percent(result.today))
        found.append(f"As things stand today, it takes {today} of the electricity.")
    return found + (_of_the_wiring(shown) if _is_shaded(shown) else [])


def _is_shaded(result: Assessment) -> bool:
    return panel_text.electricity_lost_percent(result, "string") >= 0.05


def _of_the_wiring(result: Assessment) -> list[str]:
    """Say what rows of racks take from each other, and what optimisers would win."""
    found = []
    if (by_rows := panel_text.rows_take_percent(result)) >= 0.05:
        found.append(f"Rows that shade each other take {percent(by_rows)} of the electricity.")
    in_strings, alone = (panel_text.electricity_lost_percent(result, wiring) for wiring in WIRINGS)
    wirings = {one.wiring for one in result.panels}
    subject = "Optimisers or micro-inverters" + (" on every panel" if len(wirings) > 1 else "")
    subject += " would win" if wirings == {"string"} else " win"
    if in_strings - alone < _WORTH_TELLING_PERCENT:
        return [*found, f"{subject} next to nothing."]
    if result.year.yield_kwh is None:
        return [
            *found,
            f"The loss is {percent(in_strings)} in a string, and {percent(alone)} with optimisers.",
        ]
    kwh = panel_text.whole_kwh(result, "per-panel") - panel_text.whole_kwh(result, "string")
    value = kwh * result.site.tariff.value_of_a_kwh if result.site.tariff else None
    return [*found, f"{subject} about {kwh_and_money(result.site, kwh, value)} a year over plain strings."]


def costliest(result: Assessment) -> list[str]:
    """Name the obstruction that takes the most light from the whole site, after any change."""
    opening, result = "After the change, the" if result.against else "The", result.against or result
    if len(result.site.all_obstructions) < 2 or not result.obstructions:
        return []
    found, together = result.ranked_by_light[0], conclusions.hiding_each_other(result)
    is_trifling = (
        (found.yield_regained_percent or 0) < 0.05 if result.panels else found.light_regained_kwh_m2 < 0.5
    )
    if is_trifling:
        return together
    if found.yield_regained_kwh is None and result.panels:
        cost = f"{percent(found.yield_regained_percent)} of the electricity"
    elif found.yield_regained_kwh is None:
        share = percent(100 * found.light_regained_kwh_m2 / result.year.total_kwh_m2)
        cost = f"{number(found.light_regained_kwh_m2)} kWh/m², or {share} of all light"
    else:
        cost = f"about {kwh_and_money(result.site, found.yield_regained_kwh, found.value_regained)} a year"
    return [f"{opening} costliest obstruction is {found.name}: it alone takes {cost}.", *together]


def assumptions(result: Assessment) -> list[str]:
    """State what the panels are, how light was turned into electricity, and electricity into money."""
    if result.panels:
        found = panel_text.assumptions(result)
    elif result.year.yield_kwh is not None:
        ratio = result.point().collector.performance_ratio
        found = [f"The panels deliver {ratio * 100:g} % of their rating, after heat and other losses."]
    else:
        return []
    return found if result.year.yield_kwh is None else found + _tariff(result.site)


def _tariff(site: Site) -> list[str]:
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
