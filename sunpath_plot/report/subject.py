"""What a report's sections share: the assessment, the studies behind it, and the page."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..assessment.results import Assessment
from ..assessment.study import Study
from ..render.page import Chart
from ..results.answer import Answer
from ..results.purposes import purpose_of
from ..results.purposes.purpose import Purpose
from .blocks import Block, figure
from .typeset import Document, Picture


@dataclass
class Subject:
    """What a report is about, and the paper that it is set on.

    Args:
        document: The paper.
        result: The assessment that the report sets out.
        study: The site from its worst point, after any years of growth.
        today: The site before any growth.
        after: The changed site from its own worst point, if the report is a comparison.
        warnings: Those met while the sections are made. Sections add to it.
        in_front: What page 1 shows, so that no later page repeats it: ``change`` for the charts of before and
            after, ``places`` for the table of places, ``rules`` for that of the rules, ``rule plan`` for the
            first of their plans, ``trims`` for every tree's trims, ``paths`` for the worst point's chart, and
            ``photo`` for the photo behind it.
    """

    document: Document
    result: Assessment
    study: Study
    today: Study
    after: Study | None
    warnings: list[str] = field(default_factory=list)
    in_front: set[str] = field(default_factory=set)

    @property
    def purpose(self) -> Purpose:
        return purpose_of(self.result.site)

    @cached_property
    def answer(self) -> Answer:
        return self.purpose.answer(self.result)

    @property
    def before_the_change(self) -> str | None:
        """In a comparison, the sentence that says which of the two sites a section is about."""
        return "This is before the change." if self.result.against else None

    def study_of(self, result: Assessment) -> Study:
        """Find the study behind the assessment, or behind its ``against`` or ``today``."""
        if result is self.result.against and self.after:
            return self.after
        return self.today if result is self.result.today else self.study

    def page(self, height_in: float, width: float = 1.0) -> dict[str, Any]:
        """Return the keywords for a chart of this height. ``width`` is a share of the page's."""
        return {"size": (self.document.width_in * width, max(height_in, 2.1)), "heading": False}

    def figure(self, chart: Chart, description: str, width: float = 1.0) -> Block:
        """Make a chart into a block. ``description`` is for readers who cannot see it."""
        return figure(Picture.of(chart), description, width, 72 * float(chart.figure.get_figheight()))
