"""What the first pages of all three kinds of report share."""

from collections.abc import Callable
from typing import Any

from ...assessment.results import Assessment
from ...render.page import Chart
from ...render.sunpath.chart import SunPathChart
from ...results import conclusions, phrases, rule_text
from ..subject import Subject
from ..typeset import Picture
from ..what_ifs import charts_of

Page = dict[str, Any]
# A tile is one of the large figures under the headline: its name, the figure, and a remark.
Tile = tuple[str, str, str]
_TITLE_IN = 0.4
# A sun-path chart looks stretched if it is taller than this share of its width.
_TALLEST_SKY = 0.64


def tile(result: Assessment, name: str, figure: Callable[[Assessment], str], remark: str) -> Tile:
    """Make a tile. In a comparison it shows before and after, with the unit once, as in ``4 → 9 %``."""
    if not result.against:
        return name, figure(result), remark
    before, after = figure(result), figure(result.against)
    unit = after.rpartition(" ")[2] if " " in after else ""
    return name, f"{before.removesuffix(f' {unit}')} → {after}", "before → after"


def month_rows(result: Assessment, label: str, figures: Callable[[Assessment], list[str]]) -> list[list[str]]:
    """Make a row of the table of months, or two rows in a comparison."""
    if not result.against:
        return [[label, *figures(result)]]
    return [[f"{label}, before", *figures(result)], [f"{label}, after", *figures(result.against)]]


def rule_lines(result: Assessment) -> list[tuple[str, bool]]:
    """Give the summary of the rules, if there are any, with whether all are met."""
    summary = rule_text.summary(result)
    return [(summary, all(one.met for _, one in rule_text.paired(result)))] if summary else []


def room_in(subject: Subject, less_in: float) -> float:
    """Find the height that the rest of page 1 is likely to leave for its pictures.

    ``less_in`` is the height in inches of anything else that the caller puts on the page.
    """
    notes = subject.result.site.report.notes
    lines_of_notes = min(len(notes) // 110 + 1, 5) if notes else 0
    less_in += 0.2 * len(conclusions.criteria(subject.result)) + 0.16 * lines_of_notes
    return subject.document.height_in - 4.75 - less_in


def picture(subject: Subject, title: str, draw: Callable[[Page], Chart], less_in: float = 0) -> Page:
    """Draw a plan as page 1's picture, as tall as there is room for."""
    return {"pictures": [(title, Picture.of(draw(subject.page(room_in(subject, less_in)))))]}


def sky_picture(subject: Subject, less_in: float = 0) -> Page:
    """Draw the sun-path chart as page 1's picture, or in a comparison those of before and after."""
    study, height_in = subject.study, room_in(subject, less_in)
    if comparisons := conclusions.comparisons(subject.result):
        subject.in_front.add("change")
        charts = charts_of(subject, comparisons[-1], (height_in - _TITLE_IN) / 2)
        return {"pictures": [(title, Picture.of(chart)) for title, chart in charts]}
    subject.in_front |= {"paths", "photo"}
    title = "The sun's paths"
    if study.silhouettes:
        title += " and what blocks them"
    if study.site.points:
        title += phrases.at_the_point(study.site, study.point.name)
    height_in = min(height_in, _TALLEST_SKY * subject.document.width_in)
    chart = SunPathChart(study, photo=bool(study.photos.plates), **subject.page(height_in))
    return {"pictures": [(title, Picture.of(chart))]}
