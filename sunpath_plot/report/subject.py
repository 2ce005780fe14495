"""What a report's sections share: the assessment, the studies behind it, and the page."""

from dataclasses import dataclass, field
from typing import Any

from ..assessment.areas.area_map import AreaMap, map_area
from ..assessment.results import Assessment
from ..assessment.study import Study
from ..render.page import Chart
from ..results import garden_text
from .blocks import Block, figure
from .typeset import Document, Picture


@dataclass
class Subject:
    """What a report is about, and the paper that it is set on.

    Args:
        document: The paper.
        purpose: ``solar``, ``garden`` or ``planning``.
        result: The assessment that the report sets out.
        study: The site from its worst point, after any years of growth.
        today: The site before any growth.
        after: The changed site from its own worst point, if the report is a comparison.
        warnings: Those met while the sections are made. Sections add to it.
        in_front: What page 1 shows, so that no later page repeats it: ``change`` for the charts of before and
            after, ``hours`` for the table of hours, ``trims`` for every tree's trims, ``paths`` for the worst
            point's chart, and ``photo`` for the photo behind it.
    """

    document: Document
    purpose: str
    result: Assessment
    study: Study
    today: Study
    after: Study | None
    warnings: list[str] = field(default_factory=list)
    in_front: set[str] = field(default_factory=set)

    @property
    def before_the_change(self) -> str | None:
        """In a comparison, the sentence that says which of the two sites a section is about."""
        return "This is before the change." if self.result.against else None

    def study_of(self, result: Assessment) -> Study:
        """Find the study behind the assessment, or behind its ``against`` or ``today``."""
        if result is self.result.against and self.after:
            return self.after
        return self.today if result is self.result.today else self.study

    def season_map(self, study: Study, before: AreaMap | None = None) -> AreaMap | None:
        """Map the growing season's hours of sun, if the site has an area, and keep the map's warnings.

        What was in the open on the map from ``before`` a change, and is now built over, has no sun.
        """
        if not study.site.areas:
            return None
        area_map = map_area(study, metric="sun-hours", months=garden_text.growing_season(study.site))
        if before:
            area_map = area_map.after(before)
        # A site whose only buildings are proposed has an even map before the change, and rightly so.
        if self.after is None or study is self.after:
            self.warnings += area_map.warnings
        return area_map

    def page(self, height_in: float, width: float = 1.0) -> dict[str, Any]:
        """Return the keywords for a chart of this height. ``width`` is a share of the page's."""
        return {"size": (self.document.width_in * width, max(height_in, 2.1)), "heading": False}

    def figure(self, chart: Chart, description: str, width: float = 1.0) -> Block:
        """Make a chart into a block. ``description`` is for readers who cannot see it."""
        return figure(Picture.of(chart), description, width, 72 * float(chart.figure.get_figheight()))
