"""An assessment for some chosen months, as someone off the grid needs for the darkest."""

from collections.abc import Sequence
from dataclasses import replace

from ..base.errors import SunpathError
from ..base.stated import Stated
from ..electrical.conversion import SNOW_SLIDES_DEG
from .engine.orientation import LightField
from .results import AreaResult, Assessment, Orientation, Period, days_in, summed
from .study import Study


def checked_months(months: Sequence[int]) -> tuple[int, ...]:
    """Some months from 1 to 12, each once."""
    if isinstance(months, str) or any(month not in range(1, 13) for month in months):
        raise SunpathError(f"months must be a list of numbers from 1 to 12, such as [12, 1], not {months!r}.")
    return tuple(dict.fromkeys(map(int, months)))


def with_period(study: Study, result: Assessment, months: tuple[int, ...]) -> Assessment:
    """Give each place of one version of a site the best way to face in some months."""
    return replace(
        result, places=tuple(_with_period(study.at(one.name), one, months) for one in result.places)
    )


def _with_period(study: Study, place: AreaResult, months: tuple[int, ...]) -> AreaResult:
    best = LightField(study.site, study.shade if study.silhouettes else None, months).best()
    if place.area_m2 or place.year.yield_kwh is None or place.collector.mount != "fixed":
        return replace(place, period=Period(months, best))

    def tilted(tilt_deg: float) -> AreaResult:
        collector = replace(place.collector, tilt_deg=tilt_deg, azimuth_deg=Stated(best.azimuth_deg))
        points = (replace(study.point, collector=collector, ground_m=None),)
        return study.changed(replace(study.site, points=points)).place(with_costs=False)

    # The most light is not always the most electricity. It may glance off the glass, or fall on snow.
    ways = [place, tilted(best.tilt_deg)]
    if summed(ways[-1], months, "snow_lost_kwh"):
        ways.append(tilted(SNOW_SLIDES_DEG))
    won = max(ways, key=lambda one: summed(one, months, "yield_kwh"))
    best = Orientation(
        float(won.tilt_deg), float(won.azimuth_deg), summed(won, months, "shaded_total_kwh_m2")
    )
    return replace(place, period=Period(months, best, summed(won, months, "yield_kwh") / days_in(months)))
