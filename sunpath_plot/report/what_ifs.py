"""The report's sections on before and after."""

from typing import Any

from ..assessment.results import Assessment
from ..render.sunpath.chart import SunPathChart, shared_limits
from ..results import conclusions, phrases
from .blocks import Block, heading, shared_table
from .subject import Subject

Compared = tuple[str, Assessment, str, Assessment]
"""The title and the result before, and then those after."""


def what_ifs(subject: Subject) -> list[Block]:
    """Compare the site before and after its trees grow, and before and after a change."""
    blocks = []
    comparisons = conclusions.comparisons(subject.result)
    for compared in comparisons:
        _, before, _, after = compared
        has_charts = not ("change" in subject.in_front and compared is comparisons[-1])
        is_growth = before is subject.result.today
        blocks += [
            heading("Before and after the trees grow" if is_growth else "Before and after", 1),
            *shared_table(
                conclusions.comparison_table(compared, subject.purpose.is_for_panels),
                "Both are assessed under the same sky.",
                "The charts are for the place that does worst afterwards."
                if has_charts and len(after.averaged) > 1
                else None,
            ),
        ]
        for title, chart in charts_of(subject, compared, 3.2) if has_charts else ():
            blocks += [heading(title), subject.figure(chart, f"The sun-path chart: {title}")]
    return blocks


def charts_of(subject: Subject, compared: Compared, height_in: float) -> list[tuple[str, SunPathChart]]:
    """Draw the sun's paths before and after, on the same axes, and give each chart with its title.

    Neither is drawn on a photo, which would still show whatever the change takes away.
    """
    old, before, new, after = compared
    point = after.worst_point
    names = [point if point in [one.name for one in before.points] else before.worst_point, point]
    studies = [subject.study_of(one).at(name) for one, name in zip((before, after), names, strict=True)]
    limits: dict[str, Any] = shared_limits(studies)
    return [
        (
            title + phrases.at_the_point(study.site, study.point.name),
            SunPathChart(study, **limits, **subject.page(height_in)),
        )
        for title, study in zip((old, new), studies, strict=True)
    ]


def is_charted_with_a_change(result: Assessment, point: str) -> bool:
    """Whether a point's chart is one of those of before and after."""
    return any(after.worst_point == point for *_, after in conclusions.comparisons(result))
