"""A year's electricity in words."""

from typing import NamedTuple

from ..assessment.results import Assessment, ObstructionResult, Trim
from ..base.choices import MOST_LIKELY_KWP, WIRINGS
from ..site.panels import USUAL_PANEL_W
from . import bill_text, conclusions, panel_text, phrases
from .amounts import kwh_and_money, money, power, rounded
from .phrases import number, percent

Gain = ObstructionResult | Trim
ACCURACY = "±10 %"
"""A year's yield is this near to the meter for about five systems in six. ``docs/validation.md`` has more."""

# Optimisers that would win less than this share of the yield are said to win next to nothing.
_WORTH_TELLING_PERCENT = 0.1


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


def the_panels(result: Assessment) -> tuple[str, str]:
    """Say how many panels there are, or their size, and then where they are if that needs saying."""
    site = result.site
    if result.panels:
        # Their yield is a sum and not a mean, so it needs a place only if it is some of the site's panels.
        where = f" on {result.panels[0].area}" if len(result.panels) < len(site.panels) else ""
        return panel_text.counted(result.panels), where
    if laid_out := [
        place for place in result.averaged if place.area_m2 and place.shorthand and place.shorthand.count
    ]:
        kwp = sum(place.shorthand.kwp for place in laid_out if place.shorthand)
        return _sized(kwp), f" on {phrases.listed([place.name for place in laid_out], 3)}"
    if result.year.yield_kwh == 0 and not result.site.has_kwp:
        return "no panels", ""
    sizes = {place.collector.kwp for place in result.averaged if place.collector.kwp}
    panels = _sized(sizes.pop()) if len(sizes) == 1 else "the panels"
    return panels + " at ground level" * _is_left_on_the_ground(result), phrases.over_the_places(result)


def _sized(kwp: float) -> str:
    # The count shows up a size that was meant in watts.
    count = f" (about {rounded(kwp * 1000 / USUAL_PANEL_W)} panels)" if kwp > MOST_LIKELY_KWP else ""
    return f"{power(round(kwp, 6), 'kWp')}{count or ' of panels'}"


def _the_change(result: Assessment, difference: Change, panels: str) -> str:
    """Say what a change does to the yield. One of a battery changes only the money."""
    site, (kwh, value) = result.site, difference
    before, after = (_size_of(one) for one in (result, result.against or result))
    whose = f" for {panels}" if before == after else f", with {after} in place of {before}"
    if abs(kwh) >= 0.5 and kwh * (value or 0) >= 0:
        amount = kwh_and_money(site, abs(kwh), value and abs(value))
        return f"the change would {'cost' if kwh < 0 else 'win'} about {amount} a year{whose}"
    if value and abs(value) >= 0.5:
        return (
            f"the change would {'cost' if value < 0 else 'win'} about {money(site, abs(value))} a year{whose}"
        )
    return f"the change would make no difference to {panels}"


def _size_of(result: Assessment) -> str:
    return the_panels(result)[0].removesuffix(" at ground level")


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
    panels, where = the_panels(result)
    made = f"about {rounded(year.yield_kwh)} kWh a year"
    worth, assumed = "", bill_text.at_an_assumed_use(site)
    if year.value is not None:
        worth = f", worth about {money(site, year.value, year.value_range)}"
    found = [f"{opening}{panels} would make {made}{where}{worth}{assumed}."]
    if difference := change(result):
        found = [
            f"{opening}{_the_change(result, difference, panels + where)}{assumed}.",
            f"Before it, the panels make {made}{worth}.",
            *bill_text.after_the_change(result),
        ]
    sure = f"The yield is good to {ACCURACY} for about five systems in six."
    found = [phrases.capitalised(found[0]), *found[1:], sure, *bill_text.sentences(result)]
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
    value = result.value_of_optimisers and max(result.value_of_optimisers, 0)
    return [*found, f"{subject} about {kwh_and_money(result.site, kwh, value)} a year over plain strings."]


def costliest(result: Assessment) -> list[str]:
    """Name the obstruction that takes the most light from the whole site, after any change."""
    opening, result = "After the change, the" if result.against else "The", result.against or result
    if len(result.site.all_obstructions) < 2 or not result.obstructions:
        return []
    found, together = result.ranked_by_light[0], conclusions.hiding_each_other(result)
    share_of_yield = found.yield_regained_percent
    if found.light_regained_kwh_m2 < 0.5 if share_of_yield is None else share_of_yield < 0.05:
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
    found = panel_text.assumptions(result) if result.panels else _of_the_shorthand(result)
    if result.year.yield_kwh is None:
        return found
    ratios = {one.panels.performance_ratio for one in result.panels}
    ratios = ratios or {place.collector.performance_ratio for place in result.averaged if place.shorthand}
    if None in ratios:
        snow = "Snow takes up to half of a cold month's yield, but slides off steep panels."
        found += [
            "Reflection, heat and a 96 % inverter are modelled, with the place's usual air temperature. "
            "Dirt, wiring and other losses take 11.4 %.",
            *[snow] * bool(result.year.snow_lost_kwh),
            *["The panels are kept clear of snow."] * (not result.site.snow),
        ]
    found += [
        f"With a performance ratio of {ratio:g}, panels deliver that share of their rating before shade."
        for ratio in sorted(filter(None, ratios))
    ]
    return found + bill_text.assumptions(result)


def _of_the_shorthand(result: Assessment) -> list[str]:
    """Say what a ``kwp`` was taken to be, wherever its panels were shaded cell by cell."""
    counts = {
        place.name: place.shorthand.count
        for place in result.averaged
        if place.shorthand and place.shorthand.count
    }
    if not counts:
        return []
    if result.averaged[0].area_m2:
        laid = phrases.listed([f"{count} on {name}" for name, count in counts.items()])
        how = f"laid out in the best places, with a string on each area: {laid}"
    else:
        sizes = " or ".join(map(str, sorted(set(counts.values()))))
        how = f"a block of {sizes} on one string, centred on {'each' if len(counts) > 1 else 'the'} point"
    return [
        f"The panels are taken to be of the usual size, with half-cut cells, and {how}. Shade is found for "
        "every cell."
    ]


def caveats(result: Assessment) -> list[str]:
    """Say where a ``kwp`` could not be taken as panels, which leaves out the mismatch in their string."""
    by_reason: dict[str, list[str]] = {}
    for place in result.averaged:
        if place.shorthand and place.shorthand.why_not:
            by_reason.setdefault(place.shorthand.why_not, []).append(place.name)
    first, is_one = result.averaged[0], len(result.averaged) == 1
    alike = "as their area is on average" if first.area_m2 else "as the point is"
    found = [
        f"The panels{'' if is_one else f' {first.preposition} {phrases.listed(names, 3)}'} are all taken "
        f"to be shaded {alike}, since {reason}."
        for reason, names in by_reason.items()
    ]
    return [
        *found,
        *["A shadow on part of a string may cost more."] * bool(found),
        *bill_text.caveats(result),
    ]
