"""What an assessment comes to, in sentences."""

from ..assessment.results import AreaResult, Assessment
from ..assessment.results import percent as percent_of
from ..base.choices import MONTH_NAMES
from ..obstruction.obstruction import Foliage
from ..site import Site
from . import phrases, rule_text
from .layout import Table
from .phrases import loss_range, name_of, number, percent, worst_month

# Something hides others, or is hidden by them, if this share of the year's beam is behind both.
_OVERLAP_SHARE = 0.005


def has_shade(result: Assessment) -> bool:
    """Whether anything is in the way, before a change or after it."""
    return bool(result.site.all_obstructions or result.against)


def beam_lost(result: Assessment) -> list[str]:
    """Say how much direct sunlight shade takes, and when and where it takes the most."""
    year, several, sky = result.year, len(result.averaged) > 1, phrases.if_cloudless(result.site)
    if year.beam_lost_percent is None:
        return [f"No direct sunlight reaches this collector, even with nothing in the way{sky}."]
    if not has_shade(result):
        beam = f"{number(year.beam_kwh_m2)} kWh/m² of direct sunlight{phrases.over_the_places(result)}"
        return [f"Nothing is in the way, so none is lost of the year's {beam}{sky}."]
    shown = result.against or result
    lead = f"{phrases.in_years(result)}{'after the change, ' * bool(result.against)}shade takes "
    lead += f"{percent(shown.year.beam_lost_percent)} of the year's direct sunlight"
    lead += phrases.over_the_places(shown)
    amount = f"{number(shown.year.beam_lost_kwh_m2)} of {number(shown.year.beam_kwh_m2)} kWh/m²."
    if result.against:
        lead += f", against {percent(year.beam_lost_percent)} before"
    lead = phrases.capitalised(lead + sky)
    sentences = [f"{lead}." if several or result.against else f"{lead}: {amount}"]
    # Where places face different ways, the mean of their shares is not the share of their mean.
    share = percent_of(shown.year.beam_lost_kwh_m2, shown.year.beam_kwh_m2) or 0
    if (several or result.against) and abs(share - (shown.year.beam_lost_percent or 0)) < 0.5:
        sentences.append(f"The loss is {amount}")
    if worst := worst_month(shown.months):
        a_dark_month_loses_more = any((month.beam_lost_percent or 0) > worst[1] for month in shown.months)
        opening = "Apart from those with next to no sun, the" if a_dark_month_loses_more else "The"
        sentences.append(f"{opening} worst month is {worst[0]}, which loses {percent(worst[1])}.")
    if several:
        # The worst place is chosen by solar access, so another may lose more of its beam.
        place = shown.point()
        lost = place.year.beam_lost_percent
        loses_most_beam = all((one.year.beam_lost_percent or 0) <= (lost or 0) for one in shown.averaged)
        measure = "" if loses_most_beam else ", by solar access,"
        sentences.append(f"The worst {place.noun}{measure} is {name_of(place)}, which loses {percent(lost)}.")
    if result.today:
        sentences.append(f"As things stand today, it takes {percent(result.today.year.beam_lost_percent)}.")
    return sentences


def hiding_each_other(place: Assessment | AreaResult) -> list[str]:
    """Name the things that stand behind each other, if more is lost to that than to any one thing alone."""
    beam, lost = place.year.beam_kwh_m2, place.year.beam_lost_kwh_m2
    alone = {found.name: found.beam_regained_kwh_m2 for found in place.obstructions}
    overlapping = [
        found.name
        for found in sorted(place.obstructions, key=lambda found: -found.beam_hidden_kwh_m2)
        if found.beam_hidden_kwh_m2 - found.beam_regained_kwh_m2 > _OVERLAP_SHARE * beam
    ]
    if len(overlapping) < 2 or lost - sum(alone.values()) <= max(alone.values()):
        return []
    together = lost - sum(kwh_m2 for name, kwh_m2 in alone.items() if name not in overlapping)
    return [
        f"{phrases.listed(overlapping, 6)} hide each other, so removing any one regains little. Together "
        f"they take about {percent_of(together, beam):.0f} % of the direct sunlight."
    ]


def costliest_at_the_worst(result: Assessment) -> list[str]:
    """Say what takes the most direct sunlight from the place that does worst, after any change."""
    if result.against:
        place = result.point()
        before = [
            f"Before the change{phrases.where(result.site, place)}, {one}" for one in hiding_each_other(place)
        ]
        return [*costliest_at_the_worst(result.against), *before]
    place, there = result.point(), "There, " * (len(result.averaged) > 1)
    if together := hiding_each_other(place):
        return [there + together[0]]
    costliest = next(iter(place.ranked_obstructions), None)
    if costliest is None or len(place.obstructions) < 2 or costliest.beam_regained_kwh_m2 < 0.5:
        return []
    cost = f"{number(costliest.beam_regained_kwh_m2)} kWh/m², or {percent(costliest.beam_regained_percent)}"
    return [
        phrases.capitalised(f"{there}the costliest obstruction is {costliest.name}: it alone takes {cost}.")
    ]


def hides_longest(result: Assessment) -> list[str]:
    """Name what hides the sun for the most hours of the year, after any change."""
    result = result.against or result
    worst = max(result.obstructions, key=lambda found: found.sun_hours_hidden, default=None)
    if worst is None or worst.sun_hours_hidden < 1:
        return []
    hours = f"{number(worst.sun_hours_hidden)} hours a year{phrases.over_the_places(result)}"
    return [f"{worst.name} hides the sun longest: {hours}."]


def caveats(result: Assessment) -> tuple[str, ...]:
    """Say what the answer leaves out, or cannot know."""
    found = []
    if (unseen_percent := result.year.unseen_beam_percent or 0) >= 0.05:
        found.append(
            f"{percent(unseen_percent)} of the sunlight comes from outside the photos, where only what is "
            "typed in can shade it."
        )
    return (
        *found,
        *_read_from_above(result.site),
        *_bare_in_photos(result.site),
        *rule_text.passed_over(result.against or result),
    )


def _read_from_above(site: Site) -> list[str]:
    """What has no distance can only be seen as the surveyor saw it, even from a bed on the ground."""
    far = [one.name for one in site.all_obstructions if one.lacks_a_distance]
    is_on_the_ground = any(point.position_m[2] == 0 for point in site.assessed_points)
    if not (far and is_on_the_ground and site.survey_height_m > 0):
        return []
    return [
        f"With no distance, {phrases.listed(far, 4)} can only be taken as seen from the survey height. "
        "From the ground, anything near hides more sun than this. Give it a distance, or survey from "
        "lower down."
    ]


def _bare_in_photos(site: Site) -> list[str]:
    """A photo from out of the leaf months shows less shade than summer has, and cannot say where."""
    bare = [
        f"{plate.name} in {MONTH_NAMES[plate.month - 1]}"
        for photos in dict.fromkeys(one.shape.photos for one in site.all_obstructions)
        for plate in (photos.plates if photos else ())
        if plate.month and Foliage(0, 1, *site.leaf_months).by_month[plate.month - 1]
    ]
    if not bare:
        return []
    return [
        f"Trees were bare when {'a photo was' if len(bare) == 1 else 'photos were'} taken "
        f"({phrases.listed(bare, 3)}). Any that is not ringed as deciduous counts as bare all year, "
        "so summer's shade will be more. Ring each bare tree in the photo."
    ]


def the_change(result: Assessment) -> list[str]:
    """Say which obstructions a change adds, removes, lowers or alters."""
    if not result.against:
        return []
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
    return [f"The change {phrases.listed(clauses)}."] if clauses else []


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


def comparison_table(compared: tuple[str, Assessment, str, Assessment], with_tsrf: bool) -> Table:
    """Make a row of before, after and difference for each figure that both results have."""
    title_before, before, title_after, after = compared
    pairs = [
        (label, getattr(before.year, key), getattr(after.year, key), decimals)
        for label, key, decimals in _COMPARED
        if with_tsrf or key != "tsrf_percent"
    ]
    rows = [
        [label, number(old, decimals), number(new, decimals), _difference(old, new, decimals)]
        for label, old, new, decimals in pairs
        if None not in (old, new)
    ]
    header = ["", title_before, title_after, "Difference"]
    return Table(
        f"The year's figures before and after{phrases.over_the_places(after)}"
        + ". The yield, solar access and TSRF are the panels' own" * bool(before.panels or after.panels),
        header,
        _yields_compared(before, after) + rows,
    )


def _difference(old: float, new: float, decimals: int) -> str:
    """Write the difference of two figures as they are shown, so that a reader's own subtraction agrees."""
    return number(round(new, decimals) - round(old, decimals), decimals, signed=True)


def _yields_compared(before: Assessment, after: Assessment) -> list[list[str]]:
    currency = before.site.tariff.currency if before.site.tariff else ""
    unsold = " of what is used" if before.year.value_range else ""
    pairs = [
        ("Yield, kWh", before.year.yield_kwh, after.year.yield_kwh),
        (f"Value{unsold}, {currency}".removesuffix(", "), before.year.value, after.year.value),
    ]
    return [
        [label, number(old), number(new), _difference(old, new, 0)]
        for label, old, new in pairs
        if old is not None and new is not None
    ]
