"""The whole answer for the page: the headline, the report's sentences, and a figure for each entry."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..assessment.assess import assessed
from ..assessment.results import Assessment, ObstructionResult
from ..assessment.study import Study
from ..results import area_text, conclusions, garden_text, phrases, rule_text
from ..results.electricity_text import rounded
from ..results.palette import light_colour
from ..results.phrases import number, percent
from ..site import Site
from ..site.rules import Rule
from .draft import Draft
from .entries import id_of, ids, without
from .headline import YEAR, Part, headline, not_ready, part_named
from .records import Answer, PanelString, Verdict
from .requests import Asked
from .wording import in_plain_words


def months_asked(site: Site, asked: Asked) -> Sequence[int]:
    """The month or the year that was chosen. By default a garden's growing season, or else the year."""
    period = asked.period
    if period and period != "year":
        return (int(period),)
    return garden_text.growing_season(site) if site.report.purpose == "garden" and not period else YEAR


def _lack(site: Site, rule: Rule) -> str | None:
    """What a site lacks for a rule to judge."""
    if rule.area_percent:
        return None if site.areas or rule.area else "an area"
    has_window = any((site.collector_at(point).tilt_deg or 0) >= 89.5 for point in site.assessed_points)
    return "a window" if rule.is_for_windows and not has_window else None


def with_rules_that_apply(site: Site) -> Site:
    """The site without the rules that have nothing to judge yet."""
    rules = tuple(rule for rule in site.rules if not _lack(site, rule))
    return site if rules == site.rules else replace(site, rules=rules)


class Assessor:
    """A draft without what is switched ``off``, and its assessment. It reuses an ``earlier`` one's work."""

    def __init__(self, draft: Draft, off: list[str], earlier: "Assessor | None") -> None:
        site = with_rules_that_apply(without(draft, off))
        self.draft = draft
        self.study: Study = earlier.study.changed(site) if earlier else Study(site)
        self._result: Assessment | None = None
        self.has_costs = False

    def result(self, with_costs: bool) -> Assessment:
        """The assessment, which is made again only if it lacks costs that are now wanted."""
        if self._result is None or (with_costs and not self.has_costs):
            self._result, self.has_costs = assessed(self.study, is_quick=not with_costs), with_costs
        return self._result


def answer(assessor: Assessor, asked: Asked, with_costs: bool) -> Answer:
    """The answer for what the page ``asked`` about. Costs are put off only if they are slow."""
    draft, site, version = assessor.draft, assessor.study.site, assessor.study
    result, months = assessor.result(with_costs or not site.areas), months_asked(site, asked)
    names = {id_of(path): area.name for path, area in draft.areas.items() if area.name}
    names |= {
        id_of(path): point.name for path, point in zip(draft.entries(("points",)), site.points, strict=False)
    }
    subject = names.get(asked.subject or "")
    top = not_ready(draft) or headline(result, subject, months)
    has_figures = top["kind"] != "none"
    part = part_named(result, subject) or result
    title, costs = _costs(draft, result, part) if has_figures else ("", {})
    for entry_id, name in names.items() if has_figures else ():
        if versions := list(filter(None, (part_named(one, name) for one in (result, result.against)))):
            costs[entry_id] = _own_figure(site, versions, months)
    return {
        "headline": top,
        "sentences": _sentences(version, result) if has_figures else [],
        "costs": costs,
        "costs_title": title,
        "rules": _verdicts(draft.site, result),
        "panels": _panels(draft, result),
        "warnings": [in_plain_words(text) for text in result.warnings],
        "is_partial": not assessor.has_costs,
    }


def _sentences(version: Study, result: Assessment) -> list[str]:
    """What the first page of the report says."""
    site = result.site
    if site.report.purpose == "solar":
        return [*conclusions.solar_verdict(result), *area_text.sunniest(result)]
    if site.report.purpose == "planning":
        return list(filter(None, [rule_text.summary(result), *conclusions.planning_verdict(result)]))
    return garden_text.verdict(result, None, None)


def _costs(draft: Draft, result: Assessment, part: Part) -> tuple[str, dict[str, str]]:
    """What each obstruction takes, in the measure that suits the purpose, and the name of that measure."""
    site = result.site
    after = part_named(result.against, None if isinstance(part, Assessment) else part.name)
    found = {one.obstruction: one for source in (after, part) if source for one in source.obstructions}
    is_solar = site.report.purpose == "solar"
    has_kwh = any(one.yield_regained_kwh is not None for one in found.values())

    def cost(one: ObstructionResult) -> str:
        if not is_solar:
            return f"{number(one.sun_hours_hidden)} h"
        return f"{rounded(one.yield_regained_kwh)} kWh" if has_kwh else percent(one.beam_regained_percent)

    title = "Electricity that each takes a year" if has_kwh else "Direct sunlight that each takes"
    costs = {entry_id: cost(found[one]) for one, entry_id in ids(draft).items() if one in found}
    title = title if is_solar else "Hours a year that each hides the sun"
    if not isinstance(part, Assessment):
        return f"{title} from {part.name}", costs
    return title + (", on average" if len(result.points) > 1 and not has_kwh else ""), costs


def _own_figure(site: Site, versions: Sequence[Part], months: Sequence[int]) -> str:
    """An area's or a point's figure, before any change and after it."""

    def each(figure: Callable[[Part], str]) -> str:
        return " → ".join(dict.fromkeys(map(figure, versions)))

    if site.report.purpose != "solar":
        return f"gets {each(lambda part: f'{garden_text.hours_a_day(part, months):.1f}')} h a day"
    if all(part.year.yield_kwh is not None for part in versions):
        return f"makes {each(lambda part: rounded(part.year.yield_kwh))} kWh"
    return f"gets {each(lambda part: number(part.year.shaded_total_kwh_m2))} kWh/m²"


def _verdicts(site: Site, result: Assessment) -> list[Verdict]:
    """Each rule's verdict after any change, or what the site lacks for the rule to be judged."""
    found: list[Verdict] = [
        {
            "title": rule_text.full_title(after) if site.points or after.grid else rule_text.title(after),
            "test": rule_text.requirement(after),
            "value": " → ".join(rule_text.value(one) for one in (before, after) if one),
            "outcome": rule_text.outcome(after),
            "met": after.met,
        }
        for before, after in rule_text.paired(result)
    ]
    for rule in site.rules:
        if lack := _lack(site, rule):
            title = rule_text.TITLES.get(rule.name, rule.name)
            test = f"Add {lack} on the plan."
            found.append(
                {"title": title, "test": test, "value": "", "outcome": "Nothing to judge", "met": False}
            )
    return found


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
