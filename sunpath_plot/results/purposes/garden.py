"""The answer for a garden: the hours of sun on each bed through the growing season."""

from ...site import Site
from .. import garden_text
from .hours import HoursOfSun


class Garden(HoursOfSun):
    name = "garden"
    report_title = "Sun in the garden"
    report_sections = ("places", "calendar", "obstructions", "skies", "panels", "rules", "changes")
    label, area_noun = "A garden", "Bed"
    tools = ("House", "Fence", "Tree", "Bed", "Building", "Point", "Window")

    def usual_months(self, site: Site) -> tuple[int, ...]:
        return garden_text.growing_season(site)

    def _grade(self, hours: float) -> str:
        return f": {garden_text.exposure(hours)}"
