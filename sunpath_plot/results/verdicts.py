"""The verdicts of a site's rules and of its report's thresholds."""

from ..assessment.results import Assessment
from . import panel_text, rule_text
from .answer import Verdict
from .phrases import name_of, percent

# Each has its key in the site file, its name in words, and the figure that it judges.
_THRESHOLDS = (
    ("min_tsrf", "TSRF", "tsrf_percent"),
    ("min_solar_access", "Solar access", "solar_access_percent"),
)


def worst_first(result: Assessment) -> tuple[Verdict, ...]:
    """Every verdict after any change. Those that fail come first, and then those that only just pass."""
    of_rules = [
        Verdict(
            name=after.name,
            where=after.subject,
            met=after.met,
            margin=after.margin,
            title=rule_text.full_title(after),
            outcome=rule_text.outcome(after),
            text=rule_text.values(before, after),
            sentence=rule_text.sentence(before, after),
        )
        for before, after in rule_text.paired(result)
    ]
    return tuple(sorted([*of_rules, *of_thresholds(result)], key=lambda one: (one.met, one.margin)))


def of_thresholds(result: Assessment) -> list[Verdict]:
    """Judge what is built: each string of panels, or with no panels the place that does worst."""
    judged, found = result.against or result, []
    for name, label, key in _THRESHOLDS:
        if (least := getattr(result.site.report, f"{name}_percent")) is None:
            continue
        strings = zip(judged.panels, panel_text.labels(judged.panels), strict=True)
        subjects = [(getattr(string, key), where, f" for the panels on {where}") for string, where in strings]
        if not subjects:
            place = min(judged.averaged, key=lambda one: getattr(one.year, key) or 0)
            worst = f" {place.preposition} the worst {place.noun}, {name_of(place)}" * (
                len(judged.averaged) > 1
            )
            subjects = [(getattr(place.year, key) or 0, place.name, worst)]
        for value, where, words in sorted(subjects):
            is_met = value >= least
            # A miss must not be printed as the threshold itself.
            text = percent(value) if is_met or round(value, 1) < least else f"{value:.3f} %"
            test, outcome = f"{label} of at least {least:g} %", "Met" if is_met else "Not met"
            sentence = (
                f"{test}: {outcome.lower()} ({text}{words}{', after the change' * bool(result.against)})."
            )
            margin = value / least if least else 1.0
            found.append(Verdict(name, where, is_met, margin, f"{test}: {where}", outcome, text, sentence))
    return found
