"""Sunlight rules and shadows in plain words."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from ..assessment.results import Assessment, RuleResult
from ..base.choices import MONTH_NAMES
from ..site import Site
from . import phrases
from .layout import blocks, bullets, paragraph, table

if TYPE_CHECKING:
    from ..assessment.areas.shadow_plan import Moment
    from ..assessment.areas.shadows import Shadows

NO_COMPLIANCE = (
    "Named rules follow published accounts of the standards. Each is applied as stated here, and no "
    "compliance is claimed."
)
TITLES = {
    "bre-garden": "Sun on the garden (BRE)",
    "bre-window": "Daylight at the window (BRE)",
    "en17037": "Sun at the window (EN 17037)",
    "nsw": "Midwinter sun (New South Wales)",
    "tno": "Late-winter sun (TNO)",
    "solar-window": "The solar window",
}
_KINDS = {
    "tree": "trees of no stated kind",
    "deciduous": "deciduous trees",
    "evergreen": "evergreens",
    "building": "buildings",
}


def title(result: RuleResult) -> str:
    return TITLES.get(result.name, result.name)


def full_title(result: RuleResult, joiner: str = ": ") -> str:
    """Give the rule's title, and then the name of what it judges."""
    return f"{title(result)}{joiner}{result.subject}"


def requirement(result: RuleResult) -> str:
    """State the test as it was applied."""
    rule = result.rule
    if result.day is None:
        text = f"A vertical sky component of at least {result.required:g} %"
    else:
        text = _sun_required(result, result.day)
    if rule.grades:
        text += f" ({', '.join(f'{least:g} is {name}' for least, name in rule.grades)})"
    if rule.kept_share:
        text += f"; or after a change, {rule.kept_share:g} of the value before"
    text += "."
    if rule.ignore:
        text += f" Left out: {phrases.listed(sorted(_KINDS.get(kind, kind) for kind in rule.ignore))}."
    return text


def _sun_required(result: RuleResult, day: date) -> str:
    """Say how much sun a rule asks for, and when. A rule with no ``hours`` allows no shade at all."""
    rule = result.rule
    if rule.hours:
        sunshine = f"at least {rule.hours:g} {phrases.plural(rule.hours, 'hour')} of direct sun"
    else:
        sunshine = "no shade"
    if result.grid:
        text = f"{result.required:g} % of the area gets {sunshine}"
    else:
        text = phrases.capitalised(sunshine)
        if rule.hours:
            text += " on its face"
    text += f" on {day.day} {MONTH_NAMES[day.month - 1]}"
    if rule.between_h:
        start, end = (phrases.clock(60 * hour).removeprefix("0") for hour in rule.between_h)
        text += f" between {start} and {end} {result.time} time"
    if result.min_altitude_deg:
        text += f", with the sun above {phrases.degrees(result.min_altitude_deg)}"
    if not rule.hours:
        text += f", which is {result.required:.3g} h of sun"
    return text


def measure(result: RuleResult) -> str:
    """Say what the rule's figure is a measure of, and what it takes to pass."""
    rule, day = result.rule, result.day
    if day is None:
        what = "the light from an overcast sky that reaches the window, of which about 40 % is the most"
    elif result.grid:
        hours = f"{rule.hours:g} {phrases.plural(rule.hours, 'hour')} of sun" if rule.hours else "sun"
        what = f"the share of the area that gets {hours} on {day.day} {MONTH_NAMES[day.month - 1]}"
    else:
        what = f"the time in the sun on {day.day} {MONTH_NAMES[day.month - 1]}"
    passes = f"{result.required:.3g}\N{NO-BREAK SPACE}{result.unit}"
    if rule.kept_share:
        passes += f", or with {rule.kept_share:g} of what it had before"
    return f"The figure is {what}. It passes with {passes}."


def value(result: RuleResult) -> str:
    if result.unit == "h":
        hours, minutes = divmod(round(result.value * 60), 60)
        return f"{hours} h {minutes:02d} min"
    # A miss must not be printed as the threshold itself.
    is_near_miss = result.value < result.required <= round(result.value, 1)
    return f"{result.value:.{3 if is_near_miss else 1}f} %"


def ratio(result: RuleResult) -> str:
    """Write the value after a change over that before. A near miss gets more decimals."""
    if result.ratio is None:
        return phrases.DASH
    is_near_miss = result.ratio < (result.rule.kept_share or 0) <= round(result.ratio, 2)
    return f"{result.ratio:.{4 if is_near_miss else 2}f}"


def outcome(result: RuleResult) -> str:
    """Say whether the rule is met, with the highest grade reached if it has grades."""
    if not result.met:
        return "Not met"
    grades = [name for least, name in result.rule.grades if result.value >= least]
    return f"Met ({grades[-1]})" if grades else "Met"


def paired(result: Assessment) -> list[tuple[RuleResult | None, RuleResult]]:
    """Pair each rule's results as (before, after), the worst first. With no change, there is no before."""
    before = {(one.rule, one.subject): one for one in result.rules if result.against}
    worst_first = sorted((result.against or result).rules, key=lambda one: (one.met, one.margin))
    return [(before.get((one.rule, one.subject)), one) for one in worst_first]


def summary(result: Assessment) -> str:
    """Say in one sentence how many of the rules are met, and name those that are not."""
    results = [after for _, after in paired(result)]
    if not results:
        return ""
    missed = [full_title(one, " at ") for one in results if not one.met]
    count = len(results)
    if count == 1:
        tests_are = "the sunlight test is"
    elif missed:
        verb = "is" if len(missed) == 1 else "are"
        tests_are = f"{len(missed)} of {count} sunlight tests {verb}"
    elif count == 2:
        tests_are = "both sunlight tests are"
    else:
        tests_are = f"all {count} sunlight tests are"
    opening = phrases.in_years(result) + ("after the change, " if result.against else "")
    ending = f"not met: {phrases.listed(missed, 3)}" if missed else "met"
    return phrases.capitalised(f"{opening}{tests_are} {ending}.")


def values(before: RuleResult | None, after: RuleResult) -> str:
    """Write a rule's value, after that from before any change, as in ``39.6 → 25.7 %``."""
    return f"{value(before).removesuffix(' %')} → {value(after)}" if before else value(after)


def sentence(before: RuleResult | None, after: RuleResult) -> str:
    """Give a rule's outcome, its figures and its test."""
    figures = value(after)
    if before:
        figures = f"{value(before)} before ({outcome(before).lower()}) and {figures} after"
    if after.ratio is not None:
        figures += f", a ratio of {ratio(after)}"
    return (
        f"{full_title(after, ', ')}: {outcome(after).lower()}, with {figures}. The test: {requirement(after)}"
    )


def passed_over(result: Assessment) -> list[str]:
    """Name the points that a rule for windows does not judge, so that silence is not taken for a pass."""
    rules = [one for one in result.site.rules if one.is_for_windows and not one.area]
    judged = {one.subject for one in result.rules if one.rule in rules}
    names = [one.name for one in result.places if not one.area_m2 and one.name not in judged]
    if not (rules and names):
        return []
    untested = "is not tested as a window" if len(names) == 1 else "are not tested as windows"
    return [f"{phrases.listed(names, 6)} {untested}. A window needs a tilt of 90°, and must face outward."]


def share(moment: "Moment") -> str:
    return phrases.DASH if moment.shaded_percent is None else f"{moment.shaded_percent:.0f} %"


def sun(moment: "Moment") -> str:
    """Say where the sun is, or why none of the plan has it."""
    if moment.altitude_deg <= 0:
        return "The sun is below the horizon"
    if moment.behind:
        return f"The sun is behind {phrases.listed(moment.behind, 2)}"
    if moment.is_behind_the_slope:
        return (
            "The sun is behind every area's slope"
            if len(moment.areas) > 1
            else "The sun is behind the area's slope"
        )
    return f"Sun {moment.altitude_deg:.0f}° high, from {phrases.facing(round(moment.azimuth_deg))}"


def shadow_notes(shadows: "Shadows") -> list[str]:
    """List what a reader of the shadow plans should know about how they were made."""
    site = shadows.site
    obstructions = list(site.obstructions)
    if shadows.against:
        obstructions += shadows.against.site.obstructions
    far = list(dict.fromkeys(obstruction.name for obstruction in obstructions if obstruction.shape.is_far))
    notes = []
    if far:
        notes.append(
            "With no distance, these cast no shadow on the plan, but take the sun from all of it when it is "
            f"behind them: {phrases.listed(far, 4)}."
        )
    if any(obstruction.transmittance for obstruction in obstructions):
        notes.append("See-through shadow counts as shade.")
    notes.append(_plane(site))
    if correction := phrases.correction(site):
        notes.append(correction)
    return notes


def _plane(site: Site) -> str:
    if site.surroundings:
        return " ".join(["Shadows fall on the surface of the surroundings.", *phrases.credits(site)])
    if not site.areas:
        return "The ground is taken to be level. Add an area to the site to have its share of shade."
    if not any(z for area in site.areas for _, _, z in area.corners_m):
        return "The ground is level."
    each = "each area" if len(site.areas) > 1 else "the area"
    return f"Shadows fall on {each} at its own height, on roofs, and elsewhere on level ground."


def _rows(moments: Sequence["Moment"], after: Sequence["Moment"] | None) -> list[list[str]]:
    """Make a row for each moment. In a comparison, the words about the sun are for after the change."""
    rows = []
    for index, moment in enumerate(moments):
        versions = [moment, after[index]] if after else [moment]
        shares = [phrases.percent(version.shaded_percent) for version in versions]
        rows.append([phrases.day(moment.date), moment.time, *shares, sun(versions[-1])])
    return rows


def shadows_text(shadows: "Shadows") -> str:
    after = shadows.against.moments if shadows.against else None
    header = ["Date", "Time", *(["Before", "After"] if after else ["In shade"]), ""]
    return blocks(
        paragraph(
            f"{shadows.site.name}:" if shadows.site.name else None,
            f"The share of {phrases.the_areas(shadows.site)} in shade, in "
            f"{phrases.time_basis(shadows.site, shadows.time)}.",
        ),
        table([header, *_rows(shadows.moments, after)], left=(0, len(header) - 1)),
        _by_area(shadows),
        bullets(shadow_notes(shadows)),
    )


def _by_area(shadows: "Shadows") -> str | None:
    """Tabulate each area's share of shade, if there are several. A comparison shows before and after."""
    if len(shadows.site.areas) < 2:
        return None
    versions = [shadows, shadows.against] if shadows.against else [shadows]
    rows = [["Date", "Time", *(area.name for area in shadows.site.areas)]]
    for moments in zip(*(version.moments for version in versions), strict=True):
        by_area = zip(*(moment.areas for moment in moments), strict=True)
        cells = [" to ".join(phrases.percent(shaded) for _, shaded in area) for area in by_area]
        rows.append([phrases.day(moments[0].date), moments[0].time, *cells])
    return table(rows)
