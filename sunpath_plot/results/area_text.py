"""A site's points and areas, in words and tables."""

from ..assessment.results import AreaResult, Assessment, YearFigures
from ..base.choices import COMPASS_POINTS, METRES_A_FOOT, MONTH_ABBREVIATIONS
from ..site import Site
from . import garden_text, phrases
from .layout import Table
from .phrases import number, percent


def size(site: Site, area_m2: float) -> str:
    """Write a size in square metres or square feet."""
    return f"{area_m2 / METRES_A_FOOT**2:,.0f} ft²" if site.units == "ft" else f"{area_m2:,.1f} m²"


def slope(place: AreaResult) -> str:
    """Write a tilt and the way that it faces, as in ``35° SE``."""
    if not place.area_m2 and place.collector.mount != "fixed":
        return "tracker"
    if not round(place.tilt_deg):
        return "level"
    return f"{place.tilt_deg:.0f}° {COMPASS_POINTS[round(place.azimuth_deg / 22.5) % 16]}"


def sunniest(result: Assessment) -> list[str]:
    """Name the area with the most light on each square metre, if there are several."""
    if len(result.areas) < 2:
        return []
    best, second, *_ = sorted(result.areas, key=lambda area: -area.year.shaded_total_kwh_m2)
    return [
        f"{best.name} gets the most light: {number(best.year.shaded_total_kwh_m2)} kWh/m² a year, against "
        f"{number(second.year.shaded_total_kwh_m2)} on {second.name}."
    ]


def light_table(result: Assessment) -> Table:
    """Tabulate each place's slope and light, and each area's size. Several get a row for their mean."""

    def of_the_year(year: YearFigures) -> list[str]:
        shares = (year.solar_access_percent, year.tof_percent, year.tsrf_percent, year.beam_lost_percent)
        return [number(year.shaded_total_kwh_m2), *map(percent, shares)]

    def of_an_area(place: AreaResult) -> list[str]:
        spread = place.solar_access_range_percent
        if spread is None:
            return [phrases.DASH] * 2
        return [size(result.site, place.area_m2), "{:.0f}–{:.0f} %".format(*spread)]

    has_areas = bool(result.areas)
    header = ["", "Slope", "Light\nkWh/m²", "Solar\naccess", "TOF", "TSRF", "Beam\nlost"]
    header += ["Size", "Access, least\nto most"] * has_areas
    rows = [
        [one.name, slope(one), *of_the_year(one.year), *of_an_area(one) * has_areas] for one in result.places
    ]
    has_mean = len(result.averaged) > 1 and not result.panels
    if has_mean:
        rows.append(
            [
                f"Mean of {phrases.counted(result.averaged)}",
                "",
                *of_the_year(result.year),
                *[""] * 2 * has_areas,
            ]
        )
    return Table(
        f"A year's light, with the shade{', before the change' * bool(result.against)}",
        header,
        rows,
        has_mean,
    )


def hours_table(result: Assessment) -> Table:
    """Tabulate the hours of direct sun a day at each place in each month, before any change and after it."""
    later = {place.name: place for place in result.against.places} if result.against else {}
    rows = []
    for place in result.places:
        after = later.pop(place.name, None)
        rows += [(place, ", before"), (after, ", after")] if after else [(place, "")]
    rows += [(place, ", after") for place in later.values()]
    return Table(
        "Hours of direct sun a day",
        ["", *MONTH_ABBREVIATIONS],
        [
            [
                place.name + ending,
                *(f"{garden_text.hours_a_day(place, (month,)):.1f}" for month in range(1, 13)),
            ]
            for place, ending in rows
        ],
    )
