"""An answer laid out for the page: its figures in large type, and a bar for each month."""

from collections.abc import Sequence

from ..assessment.results import Assessment
from ..base.choices import MONTH_NAMES
from ..geometry.year import DAYS_IN_MONTH
from ..results import phrases, rule_text
from ..results.answer import Answer
from ..results.phrases import number
from ..results.purposes import purpose_of
from .draft import Draft
from .records import Figure, Headline, MonthBar


def prompt(words: str) -> Headline:
    """No figure, and words on what must be done to get one."""
    return {"kind": "none", "lead": words, "figures": [], "bars_title": "", "bars": []}


def not_ready(draft: Draft) -> Headline | None:
    """What to do first, if the site is too unfinished for any figure to be true."""
    site, purpose = draft.site, purpose_of(draft.site)
    if draft.survey.unaimed:
        return prompt("There is no figure until the photo is aimed. Open the Photo tab, and follow its hint.")
    if draft.is_indoors and purpose.is_for_panels:
        return prompt("Click a face of the roof.")
    if draft.is_indoors:
        return prompt("Draw the bed or the garden that matters.")
    if site.points or site.areas:
        return None
    has_roofs = purpose.is_for_panels and site.surface_cell_m
    if has_roofs and not (site.collector.kwp or draft.paths):
        # Until the user has said where to stand, the survey point may be anywhere in the tile.
        return prompt("Click your house, and then a face of its roof.")
    if purpose.expects_a_change and any(rule.area_percent or rule.is_for_windows for rule in site.rules):
        return prompt("Draw the garden that the plans may shade, or put in a window.")
    return None


def headline(result: Assessment, place: str | None, months: Sequence[int]) -> Headline:
    """The answer for the whole site, or for a selected ``place``. ``months`` are for hours of sun."""
    if place and all(one.name != place for one in result.places) and result.against:
        # It is on something that is only proposed.
        result = result.against
    answer = purpose_of(result.site).answer(result, place, months)
    if answer.measure == "none":
        return prompt(answer.lead)
    result = result.only(place) if place else result
    figures = [Figure(name=one.name, value=one.text, words=one.remark) for one in answer.figures]
    title, bars = _bars(result.against or result, answer)
    title += ", after the change" * bool(result.against)
    found = Headline(kind=answer.measure, lead=answer.lead, figures=figures, bars_title=title, bars=bars)
    if answer.measure == "rule":
        worst = rule_text.paired(result)[0][1]
        title, outcome = rule_text.title(worst), rule_text.outcome(worst)
        figures.insert(0, {"name": title, "value": outcome, "words": "", "is_met": worst.met})
        found["note"] = rule_text.measure(worst)
    return found


def _bars(result: Assessment, answer: Answer) -> tuple[str, list[MonthBar]]:
    """What each month gets and what shade takes, in the answer's own measure, and a title for that."""
    if answer.measure == "electricity":
        title, unit = "Electricity by month, and what shade takes", "kWh"
        decimals = int(min(month.yield_kwh or 0 for month in result.months) < 10)
        sizes = [(month.yield_kwh or 0, month.yield_lost_kwh or 0) for month in result.months]
    elif answer.measure == "loss":
        title, unit, decimals = "Direct sunlight by month, and what shade takes", "kWh/m²", 0
        sizes = [(one.beam_kwh_m2 - one.beam_lost_kwh_m2, one.beam_lost_kwh_m2) for one in result.months]
    else:
        title, unit, decimals = f"Hours of sun and of shade by month{phrases.over_the_places(result)}", "h", 1
        sizes = [
            ((month.sun_hours - month.sun_hours_lost) / days, month.sun_hours_lost / days)
            for month, days in zip(result.months, DAYS_IN_MONTH.tolist(), strict=True)
        ]
    bars = []
    for name, (got, lost) in zip(MONTH_NAMES, sizes, strict=True):
        words = f"{name}: {number(got, decimals)} {unit}, and shade takes {number(lost, decimals)}"
        bars.append(MonthBar(name=name, got=round(got, 2), lost=round(lost, 2), words=words))
    return title, bars
