"""The report's section on a site's panels and their electricity."""

from ..assessment.results import Assessment
from ..render.panels import panels_chart
from ..results import bill_text, panel_text, period_text
from .blocks import Block, heading, shared_table
from .subject import Subject

_WIRINGS = (
    "Panels in a string share one current, so a small shadow can cost more electricity than light. "
    "Optimisers or micro-inverters let each panel work on its own."
)


def electricity(result: Assessment) -> list[Block]:
    """Give the days of any months that were asked for, and where the year's electricity goes."""
    found = [*shared_table(period_text.table(result)), *shared_table(bill_text.table(result))]
    return [heading("The electricity", 1), *found] if found else []


def wirings(result: Assessment) -> list[Block]:
    """Set both wirings side by side, for each string."""
    found = shared_table(panel_text.wiring_table(result), _WIRINGS)
    return [heading("The panels", 1), *found] if found else []


def panels_section(subject: Subject) -> list[Block]:
    """Give the wirings and each string's months, and the layout if page 1 does not show it."""
    result = subject.result
    blocks = [*electricity(result), *wirings(result), *shared_table(panel_text.month_table(result))]
    if result.panels and (result.against or not subject.purpose.is_for_panels):
        when = ", before the change" if result.against else ""
        chart = panels_chart(result, **subject.page(4.2))
        blocks += [heading(f"Each panel's yield{when}"), subject.figure(chart, "A plan of the panels")]
    return blocks
