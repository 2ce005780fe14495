"""A change to a site that leaves no room for some of its panels."""

from dataclasses import replace
from typing import TYPE_CHECKING

from .results import Assessment
from .study import Study

if TYPE_CHECKING:
    from .panels.array import Array


def with_the_panels_that_fit(study: Study, like: "Array | None") -> tuple[Study, list[str]]:
    """A changed site without the strings that it leaves no room for, and a warning for each of those."""
    site = study.site
    if like is None or not site.panels:
        return study, []
    from .panels.array import Array

    gone = Array(site, study.open_field.panels, like).crowded_out()
    if not gone:
        return study, []
    kept = tuple(one for index, one in enumerate(site.panels) if index not in gone)
    areas = dict.fromkeys(site.panels[index].area for index in gone)
    warnings = [
        f"After the change there is no room for the panels on {area}: none fit, so they make nothing."
        for area in areas
    ]
    return study.changed(replace(site, panels=kept) if kept else site.without_electricity()), warnings


def making_nothing(after: Assessment, before: Assessment) -> Assessment:
    """A site that has lost all of its panels has a yield of 0, and not an unknown one."""
    if before.year.yield_kwh is None:
        return after
    value = None if before.year.value is None else 0.0
    months = tuple(
        replace(month, yield_kwh=0.0, yield_kwh_a_day=0.0, dull_day_kwh=0.0) for month in after.months
    )
    return replace(after, year=replace(after.year, yield_kwh=0.0, value=value), months=months)
