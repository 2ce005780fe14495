"""The whole answer for the page: the headline, the report's sentences, and a figure for each entry."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..assessment.assess import assessed
from ..assessment.electricity.shorthand import has_anything_near
from ..assessment.results import AreaResult, Assessment
from ..assessment.study import Study
from ..results import phrases, rule_text
from ..results.palette import light_colour
from ..results.purposes import purpose_of
from ..results.purposes.purpose import YEAR
from ..site import Site
from ..site.rules import Rule
from .draft import Draft
from .entries import id_of, ids, without
from .headline import headline, not_ready
from .records import Answer, PanelString, Verdict
from .requests import Asked
from .wording import in_plain_words


def months_asked(site: Site, asked: Asked) -> Sequence[int]:
    """The month or the year that was chosen. By default a garden's growing season, or else the year."""
    if not asked.period:
        return purpose_of(site).usual_months(site)
    return YEAR if asked.period == "year" else (int(asked.period),)


def month_chosen(site: Site, asked: Asked) -> tuple[int, ...]:
    """The one month that panels' days and their best tilt are wanted for, if any."""
    return (int(asked.period),) if asked.period.isdigit() and purpose_of(site).is_for_panels else ()


def is_slow(site: Site) -> bool:
    """Whether its answer needs rays from many places: all over an area, or from every cell of some panels."""
    has_a_yield = site.has_kwp and not site.sky.is_cloudless
    return bool(site.areas) or (has_a_yield and has_anything_near(site.all_obstructions))


def _lack(site: Site, rule: Rule) -> str | None:
    """What a site lacks for a rule to judge."""
    if rule.area_percent:
        return None if site.areas or rule.area else "an area"
    has_window = any(site.collector_at(point).is_upright for point in site.assessed_points)
    return "a window" if rule.is_for_windows and not has_window else None


def with_rules_that_apply(site: Site) -> Site:
    """The site without the rules that have nothing to judge yet."""
    rules = tuple(rule for rule in site.rules if not _lack(site, rule))
    return site if rules == site.rules else replace(site.with_purpose(site.purpose), rules=rules)


class Assessor:
    """A draft without what is switched ``off``, and its assessment. It reuses an ``earlier`` one's work."""

    def __init__(self, draft: Draft, off: list[str], earlier: "Assessor | None") -> None:
        site = with_rules_that_apply(without(draft, off))
        self.draft = draft
        self.study: Study = earlier.study.changed(site) if earlier else Study(site)
        self._result: Assessment | None = None
        self._months: tuple[int, ...] = ()
        self.has_costs = False

    def result(self, with_costs: bool, months: tuple[int, ...] = ()) -> Assessment:
        """The assessment, which is made again only for other months, or for costs that it lacks."""
        if self._result is None or (with_costs and not self.has_costs) or months != self._months:
            self._result = assessed(self.study, months=months, is_quick=not with_costs)
            self._months, self.has_costs = months, with_costs
        return self._result


def answer(assessor: Assessor, asked: Asked, with_costs: bool) -> Answer:
    """The answer for what the page ``asked`` about. Costs are put off only if they are slow."""
    draft, site, purpose = assessor.draft, assessor.study.site, purpose_of(assessor.study.site)
    result = assessor.result(with_costs or not is_slow(site), month_chosen(site, asked))
    months = months_asked(site, asked)
    names = {id_of(path): place.name for path, place in (draft.areas | draft.points).items()}
    place = names.get(asked.subject or "")
    top, whole = not_ready(draft) or headline(result, place, months), purpose.answer(result)
    title, costs = _costs(draft, result, place) if top["figures"] else ("", {})
    for entry_id, name in names.items() if top["figures"] else ():
        if found := _before_and_after(result, name):
            costs[entry_id] = purpose.own_figure(site, found, months)
    # The lead is given here if the headline has another, as it does for one place or for other months.
    sentences = [whole.lead] * (whole.lead != top["lead"]) + [*whole.details, *whole.caveats]
    verdicts: list[Verdict] = [
        {"title": one.title, "test": one.sentence, "value": one.text, "outcome": one.outcome, "met": one.met}
        for one in whole.verdicts
    ]
    return {
        "headline": top,
        "sentences": [] if draft.survey.unaimed or draft.is_indoors else sentences,
        "costs": costs,
        "costs_title": title,
        "rules": verdicts + _unjudged(draft.site),
        "panels": _panels(draft, result),
        "warnings": [in_plain_words(text) for text in result.warnings if text != result.why_no_figure],
        "is_partial": not assessor.has_costs,
    }


def _before_and_after(result: Assessment, name: str) -> list[AreaResult]:
    """One place's results, in each version of the site that has it."""
    versions = filter(None, (result, result.against))
    return [version.point(name) for version in versions if any(one.name == name for one in version.places)]


def _costs(draft: Draft, result: Assessment, place: str | None) -> tuple[str, dict[str, str]]:
    """What each obstruction takes, in the measure that suits the purpose, and the name of that measure."""
    sources = _before_and_after(result, place) if place else list(filter(None, (result, result.against)))
    # Something that is only proposed has its cost from after the change.
    found = {one.obstruction: one for source in reversed(sources) for one in source.obstructions}
    title, figures = purpose_of(result.site).brief_costs(list(found.values()))
    by_obstruction = dict(zip(found, figures, strict=True))
    costs = {entry_id: by_obstruction[one] for one, entry_id in ids(draft).items() if one in found}
    is_a_mean = len(result.averaged) > 1 and not result.panels
    return title + (f" from {place}" if place else ", on average" * is_a_mean), costs


def _unjudged(site: Site) -> list[Verdict]:
    """Each rule that has nothing to judge yet, with what the site lacks for it."""
    lacks = [(rule_text.TITLES.get(rule.name, rule.name), _lack(site, rule)) for rule in site.rules]
    return [
        Verdict(title=title, test=f"Add {lack} on the plan.", value="", outcome="Nothing to judge", met=False)
        for title, lack in lacks
        if lack
    ]


def _panels(draft: Draft, result: Assessment) -> list[PanelString]:
    """Each string as it would be after any change.

    Colours run from the poorest panel's yield to the best's.
    """
    strings = list((result.against or result).panels)
    yields = [panel.yield_kwh or panel.yield_percent for string in strings for panel in string.each]
    most = max(yields, default=1) or 1
    least = min(min(yields, default=0), 0.75 * most)
    area_ids = {area.name: id_of(path) for path, area in draft.areas.items()}
    found: list[PanelString] = []
    for path, panels in draft.panels.items():
        string = next((one for one in strings if one.area == panels.area), None)
        if string is None:
            continue
        strings.remove(string)
        found.append(
            {
                "path": path,
                "area": area_ids[string.area],
                "orientation": "portrait" if string.panels.orientation == "portrait" else "landscape",
                "each": [
                    {
                        "position": panel.position_m,
                        "line": np.round(panel.corners_m, 3)[:, :2].tolist(),
                        "words": phrases.number(panel.yield_kwh)
                        if panel.yield_kwh is not None
                        else f"{panel.yield_percent:.0f} %",
                        "colour": light_colour(
                            0.35 + 0.65 * ((panel.yield_kwh or panel.yield_percent) - least) / (most - least)
                        ),
                    }
                    for panel in string.each
                ],
            }
        )
    return found
