"""What an assessment comes to, in sentences."""

from ..assessment.results import Assessment
from . import electricity_text, panel_text, phrases
from .phrases import loss_range, number, percent, worst_month


def solar_verdict(result: Assessment) -> list[str]:
    """Give the answer for solar panels, which leads with their electricity where that is known."""
    costliest = electricity_text.costliest(result)
    if result.panels:
        return [*panel_text.verdict(result), *costliest, *out_of_frame(result)]
    if result.against and result.against.panels:
        lead, *rest = panel_text.verdict(result.against)
        return [f"After the change, {lead[0].lower()}{lead[1:]}", *rest, *out_of_frame(result.against)]
    made = electricity_text.yearly_yield(result)
    if made and not result.site.all_obstructions and not result.against:
        return [*made, "Nothing is taken to be in the way."]
    if made:
        return [*made, *costliest, *_beam_lost(result), *out_of_frame(result)]
    return [*_beam_lost(result), *costliest, *out_of_frame(result)]


def verdict(result: Assessment) -> list[str]:
    """Give the answer in terms of direct sunlight, the most important sentence first."""
    sentences, point = _beam_lost(result), result.point()
    costliest = next(iter(point.ranked_obstructions), None)
    if costliest and len(point.obstructions) > 1 and costliest.beam_regained_kwh_m2 >= 0.5:
        sentences.append(
            f"{'There, the' if len(result.points) > 1 else 'The'} costliest obstruction is {costliest.name}: "
            f"it alone takes {number(costliest.beam_regained_kwh_m2)} kWh/m², or "
            f"{percent(costliest.beam_regained_percent)}."
        )
    return sentences + out_of_frame(result)


def _beam_lost(result: Assessment) -> list[str]:
    """Say how much direct sunlight shade takes, and when and where it takes the most."""
    year = result.year
    several = len(result.points) > 1
    if year.beam_lost_percent is None:
        return ["No direct sunlight reaches this collector, even with nothing in the way."]
    if not result.site.all_obstructions and not result.against:
        return [
            (
                f"Nothing is in the way, so none of the year's {number(year.beam_kwh_m2)} kWh/m² of direct "
                "sunlight is lost."
            )
        ]
    opening = f"In {result.years:g} years, shade takes" if result.years else "Shade takes"
    lead = f"{opening} {percent(year.beam_lost_percent)} of the year's direct sunlight"
    lead += phrases.over_the_places(result)
    amount = f"{number(year.beam_lost_kwh_m2)} of {number(year.beam_kwh_m2)} kWh/m²."
    sentences = [f"{lead}.", f"That is {amount}"] if several else [f"{lead}: {amount}"]
    if other := result.against:
        sentences.append(
            f"After the change ({_other_name(result, other)}), it takes "
            f"{percent(other.year.beam_lost_percent)}."
        )
    if result.today:
        sentences.append(f"As things stand today, it takes {percent(result.today.year.beam_lost_percent)}.")
    if worst := worst_month(result.months):
        a_dark_month_loses_more = any((month.beam_lost_percent or 0) > worst[1] for month in result.months)
        opening = "Apart from those with next to no sun, the" if a_dark_month_loses_more else "The"
        sentences.append(f"{opening} worst month is {worst[0]}, which loses {percent(worst[1])}.")
    point = result.point()
    if several:
        # The worst point is chosen by solar access, so another may lose more of its beam.
        lost = point.year.beam_lost_percent
        loses_most_beam = all((one.year.beam_lost_percent or 0) <= (lost or 0) for one in result.points)
        measure = "" if loses_most_beam else ", by solar access,"
        noun = "area" if result.site.assessed_points[0].is_centre else "point"
        sentences.append(f"The worst {noun}{measure} is {point.name}, which loses {percent(lost)}.")
    return sentences


def out_of_frame(result: Assessment) -> list[str]:
    """Say how much sunlight the photos do not cover, unless that would be printed as 0.0 %."""
    unseen_percent = result.year.unseen_beam_percent or 0
    if unseen_percent < 0.05:
        return []
    return [
        f"{percent(unseen_percent)} of the sunlight comes from outside the photos, where only what is typed "
        "in can shade it."
    ]


def planning_verdict(result: Assessment) -> list[str]:
    """Give the answer for a planning study, which leads with the hours of sun that the change takes."""
    if not result.against:
        return verdict(result)
    before, after = result.year, result.against.year
    hours = round(after.sun_hours_lost) - round(before.sun_hours_lost)
    where = phrases.capitalised(phrases.over_the_places(result).lstrip(", ")) or "At the survey point"
    if hours == 0:
        change = "takes no sun"
    elif hours > 0:
        change = f"takes {number(hours)} hours of sun a year"
    else:
        change = f"gives back {number(-hours)} hours of sun a year"
    return [
        f"{where}, the change {change}.",
        f"Shade takes {percent(before.beam_lost_percent)} of the year's direct sunlight before it, and "
        f"{percent(after.beam_lost_percent)} after.",
        *out_of_frame(result.against),
    ]


def the_change(result: Assessment) -> str | None:
    """Say which obstructions a change adds, removes, lowers or alters."""
    if not result.against:
        return None
    before, after = (
        {one.name: dict(one.typed) for one in version.site.all_obstructions}
        for version in (result, result.against)
    )
    altered = [name for name in after if name in before and after[name] != before[name]]
    trims = {name: after[name].get("proposed", "").partition("lower by ")[2] for name in altered}
    deeds = {
        "adds": [name for name in after if name not in before],
        "removes": [name for name in before if name not in after],
        "lowers": [f"{name} by {trims[name]}" for name in altered if trims[name]],
        "alters": [name for name in altered if not trims[name]],
    }
    clauses = [f"{verb} {phrases.listed(names, 3)}" for verb, names in deeds.items() if names]
    return f"The change {phrases.listed(clauses)}." if clauses else None


def _other_name(result: Assessment, other: Assessment) -> str:
    """Find a name for the changed site that tells it from the first."""
    site = other.site
    if site.name.endswith(", as proposed"):
        return "as proposed"
    if site.name and site.name != result.site.name:
        return site.name
    if site.files:
        return site.files[0].name
    return "the other site"


def uncertainty(result: Assessment) -> list[str]:
    """Give the likely range of the loss and what causes it, if any angle was measured."""
    if result.year.beam_lost_range_percent is None or not any(
        obstruction.measured for obstruction in result.site.all_obstructions
    ):
        return []
    accuracy = result.site.accuracy
    measured = {angle for obstruction in result.site.all_obstructions for angle in obstruction.measured}
    causes = []
    if "azimuth" in measured:
        causes.append(
            f"a compass good to {accuracy.compass_deg:g}° and a protractor to {accuracy.protractor_deg:g}°"
        )
    if "heading" in measured:
        causes.append("the likely error in each photo's north and level")
    sentences = [
        f"With {', and '.join(causes)}, the loss{' of direct sunlight' if result.panels else ''} is "
        f"{loss_range(*result.year.beam_lost_range_percent)} (5th to 95th percentile)."
    ]
    if weak := result.weakest_reading:
        sentences.append(f"The reading most worth taking again is for {weak.obstruction}: {weak.reading}.")
    return sentences


def comparisons(result: Assessment) -> list[tuple[str, Assessment, str, Assessment]]:
    """List the comparisons to show, each as (title before, result before, title after, result after)."""
    found = []
    if result.today:
        found.append(("Today", result.today, f"In {result.years:g} years", result))
    if result.against:
        later = f", in {result.years:g} years" if result.years else ""
        name = _other_name(result, result.against)
        after = (
            phrases.capitalised(name)
            if name.lower().startswith(("after", "as proposed"))
            else f"After: {name}"
        )
        found.append((f"Before{later}", result, f"{after}{later}", result.against))
    return found


# Each has a label, the field of the year's figures, and the decimals to show.
_COMPARED = (
    ("Beam lost, %", "beam_lost_percent", 1),
    ("Beam lost, kWh/m²", "beam_lost_kwh_m2", 0),
    ("Solar access, %", "solar_access_percent", 1),
    ("TSRF, %", "tsrf_percent", 1),
    ("Hours shaded", "sun_hours_lost", 0),
)


def comparison_rows(before: Assessment, after: Assessment, is_solar: bool = True) -> list[list[str]]:
    """Make a row of label, before, after and difference for each figure that both results have."""
    pairs = [
        (label, getattr(before.year, key), getattr(after.year, key), decimals)
        for label, key, decimals in _COMPARED
        if is_solar or key != "tsrf_percent"
    ]
    rows = [
        [label, number(old, decimals), number(new, decimals), _difference(old, new, decimals)]
        for label, old, new, decimals in pairs
        if None not in (old, new)
    ]
    return _yields_compared(before, after) + rows if is_solar else rows


def _difference(old: float, new: float, decimals: int) -> str:
    """Write the difference of two figures as they are shown, so that a reader's own subtraction agrees."""
    return number(round(new, decimals) - round(old, decimals), decimals, signed=True)


def _yields_compared(before: Assessment, after: Assessment) -> list[list[str]]:
    currency = before.site.tariff.currency if before.site.tariff else ""
    pairs = [
        ("Yield, kWh", before.year.yield_kwh, after.year.yield_kwh),
        (f"Value, {currency}" if currency else "Value", before.year.value, after.year.value),
    ]
    return [
        [label, number(old), number(new), _difference(old, new, 0)]
        for label, old, new in pairs
        if old is not None and new is not None
    ]


def criteria(result: Assessment) -> list[tuple[str, bool]]:
    """Put each of the report's thresholds in words, with whether the point that does worst meets it."""
    details = result.site.report
    found = []
    for label, key, least in (
        ("TSRF", "tsrf_percent", details.min_tsrf_percent),
        ("Solar access", "solar_access_percent", details.min_solar_access_percent),
    ):
        if least is not None:
            value, name = min((getattr(point.year, key) or 0, point.name) for point in result.points)
            if result.panels:
                value, name = min((getattr(one, key), one.area) for one in result.panels)
            # A miss must not be printed as the threshold itself.
            shown = percent(value) if value >= least or round(value, 1) < least else f"{value:.3f} %"
            worst = "on the worst area" if result.site.assessed_points[0].is_centre else "at the worst point"
            where = f" {worst}, {name}" if len(result.points) > 1 else ""
            where += ", before the change" if result.against else ""
            found.append(
                (
                    f"{label} of at least {least:g} %: {'met' if value >= least else 'not met'} "
                    f"({shown}{where}).",
                    value >= least,
                )
            )
    return found
