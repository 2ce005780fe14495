"""The report's sections on sunlight rules and shadows."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from ..assessment.results import Assessment, RuleResult
from ..render.page import Chart
from ..results import phrases, rule_text
from .blocks import Block, heading, lead, table
from .subject import Subject

_DATES_A_SHEET = 3


def rules_table(result: Assessment) -> Block:
    """Tabulate each rule's test, figures and outcome."""
    rows = []
    for before, one in rule_text.paired(result):
        figures = [rule_text.value(one)]
        if result.against:
            figures = [rule_text.value(before) if before else phrases.DASH, *figures, rule_text.ratio(one)]
        name = rule_text.full_title(one)
        rows.append([f"{name}\n{rule_text.requirement(one)}", *figures, rule_text.outcome(one)])
    columns = ["Before", "After", "Ratio"] if result.against else ["Value"]
    widths = [5.6, 1, 1, 0.6, 1.05] if result.against else [5.6, 1, 1.05]
    return table(["Test", *columns, "Result"], rows, widths) | {
        "verdicts": [one.met for _, one in rule_text.paired(result)]
    }


def rule_chart(result: Assessment, after: RuleResult, page: dict[str, Any]) -> Chart:
    """Draw where on the area a rule is met, beside the plan from before the change if there is one."""
    # Plans need shapely, which most reports can do without loading.
    from ..render.rule_plan import rule_plans

    before = next(earlier for earlier, one in rule_text.paired(result) if one is after)
    if before and result.against:
        return rule_plans([("Before", result.site, before), ("After", result.against.site, after)], **page)
    return rule_plans([("As it stands", result.site, after)], **page)


def rules_section(subject: Subject) -> list[Block]:
    """Give the rules' table and their plans, but for what is on page 1."""
    result, shown = subject.result, int("rule plan" in subject.in_front)
    blocks = []
    if result.rules and "rules" not in subject.in_front:
        blocks += [lead(rule_text.summary(result), rule_text.NO_COMPLIANCE), rules_table(result)]
    for one in [one for _, one in rule_text.paired(result) if one.grid][shown:]:
        title = rule_text.full_title(one)
        blocks += [heading(title), subject.figure(rule_chart(result, one, subject.page(3.6)), title)]
    return [heading("Sunlight rules", 1), *blocks] if blocks else []


def shadows_section(subject: Subject, dates: Sequence[date], height_in: float) -> list[Block]:
    """Draw sheets of shadow plans, unless no obstruction has a distance from which to cast a shadow."""
    from ..assessment.areas.shadows import cast_shadows
    from ..render.shadows import ShadowSheet

    study = subject.study
    other = subject.after.site if subject.after else None
    if all(
        obstruction.shape.is_far
        for site in (study.site, other or study.site)
        for obstruction in site.obstructions
    ):
        return []
    blocks = []
    # With no dates there is still one sheet, of the default dates.
    for start in range(0, len(dates) or 1, _DATES_A_SHEET):
        shadows = cast_shadows(
            study, dates=dates[start : start + _DATES_A_SHEET], time=subject.result.time, against=other
        )
        rows = len({moment.date for moment in shadows.moments})
        sheet = ShadowSheet(shadows, **subject.page(height_in * (rows + 0.2) / (_DATES_A_SHEET + 0.2)))
        blocks.append(subject.figure(sheet, "Plans of the shadows at 9:00, 12:00 and 15:00"))
    times = f"Times are {phrases.time_basis(study.site, shadows.time)}."
    shares = f"Each plan gives the share of {phrases.the_areas(study.site)} in shade" + (
        ", before and after." if other else "."
    )
    notes = rule_text.shadow_notes(shadows)
    return [
        heading("Where the shadows fall", 1),
        lead(times, shares if study.site.areas else None, *notes),
        *blocks,
    ]
