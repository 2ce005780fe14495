"""Tables of light on collectors."""

from ..assessment.tables.insolation import Column, DayLight, Insolation, NoonTilt, YearLight
from ..base.choices import MONTH_ABBREVIATIONS
from ..light.collector import Collector
from . import phrases
from .layout import blocks, paragraph, table
from .phrases import number


def insolation_text(result: Insolation) -> str:
    """Set out the light on one collector or several, by the hour for a date and otherwise by the month."""
    site = result.site
    several = len(result.columns) > 1
    when = (
        f"{phrases.day(result.date, year=True)}, {phrases.time_basis(site, result.time)}"
        if result.date
        else "month by month"
    )
    if several:
        collector = f"Fixed collectors face {phrases.facing(result.columns[0].collector.azimuth_deg or 0)}."
    else:
        collector = f"The collector is {phrases.collector(site, result.own.collector)}."
    albedo = f"{site.albedo[0]:g}" if len(set(site.albedo)) == 1 else "by month"
    noon = None
    if result.date:
        noon = (
            f"At noon, a tilt of {_tilt(result.noon_tilts[0])} faces the sun."
            if result.noon_tilts[0].tilt_deg is not None
            else "The sun does not rise."
        )
    return blocks(
        paragraph(f"{site.name}," if site.name else None, f"{phrases.place(site)}: {when}"),
        _title(result) + "\n" + table(_parts(result.own) if result.date and not several else _totals(result)),
        noon,
        _working(result) if site.textbook else None,
        paragraph(
            collector,
            f"Shade is at {result.point}." if site.points or site.areas else None,
            f"{phrases.capitalised(phrases.sky(site))}; albedo {albedo}.",
            None if result.date else phrases.overstatement(site),
            phrases.correction(site),
        ),
    )


def _working(result: Insolation) -> str | None:
    """Show the steps of the textbook's clear-sky sum for each hour, so that it can be checked by hand."""
    if not (steps := result.working) or not isinstance(day := result.own.unshaded, DayLight):
        return None
    rows = [
        [hour.time, f"{altitude:.1f}°", f"{mass:.3f}", number(hour.beam_normal_w_m2), f"{incidence:.1f}°"]
        for hour, altitude, mass, incidence in zip(
            day.hours, steps.altitude_deg, steps.air_mass, steps.incidence_deg, strict=True
        )
    ]
    words = paragraph(
        f"Working: n = {steps.day_of_year}, A = {steps.a_w_m2:.0f} W/m², k = {steps.k:.3f}, C = "
        f"{steps.c:.3f}.",
        f"Incidence is on {phrases.a_collector(result.site, result.own.collector)}.",
    )
    return f"{words}\n{table([['', 'Altitude', 'Air mass', 'Beam normal', 'Incidence'], *rows])}"


def _title(result: Insolation) -> str:
    title = "Light on the collector, W/m²" if result.date else "Mean kWh/m² a day (peak sun hours)"
    return title + (", with the shaded value in brackets" if result.own.shaded else "")


def _tilt(noon: NoonTilt) -> str:
    if noon.tilt_deg is None:
        return phrases.DASH
    towards = "S" if noon.azimuth_deg else "N"  # The azimuth is 180 or 0.
    return f"{noon.tilt_deg:.1f}° {towards}"


def _label(collector: Collector) -> str:
    return (
        phrases.degrees(collector.tilt_deg or 0)
        if collector.mount == "fixed"
        else collector.mount.capitalize()
    )


def _series(light: DayLight | YearLight, part: str) -> list[str]:
    """Write one column's figures, totals last. For a day, ``part`` names the field of each hour to show."""
    if isinstance(light, YearLight):
        return [number(value, 2) for value in (*light.months_kwh_m2_day, light.year_kwh_m2_day)]
    sums = (
        [number(light.hourly_sum_kwh_m2, 2), number(light.day_kwh_m2, 2)]
        if part == "total_w_m2"
        else ["", ""]
    )
    return [number(getattr(hour, part)) for hour in light.hours] + sums


def _cells(column: Column, part: str = "total_w_m2") -> list[str]:
    """Write one column's figures, each followed by its shaded value in brackets if there is shade."""
    unshaded = _series(column.unshaded, part)
    if column.shaded is None:
        return unshaded
    shaded = _series(column.shaded, part)
    width = max(map(len, shaded)) + 2
    return [
        f"{value} {f'({in_shade})':>{width}}" if value else ""
        for value, in_shade in zip(unshaded, shaded, strict=True)
    ]


def _row_labels(light: DayLight | YearLight) -> list[str]:
    if isinstance(light, YearLight):
        return ["", *MONTH_ABBREVIATIONS, "Year"]
    return ["", *(hour.time for hour in light.hours), "Sum of hours, kWh/m²", "By the minute, kWh/m²"]


def _parts(column: Column) -> list[tuple[str, ...]]:
    """Make the rows of a table with a column for each part of the light on one collector."""
    parts = {
        "Beam normal": "beam_normal_w_m2",
        "Beam": "beam_w_m2",
        "Diffuse": "diffuse_w_m2",
        "Reflected": "reflected_w_m2",
        "Total": "total_w_m2",
    }
    return list(
        zip(
            _row_labels(column.unshaded),
            *([title, *_cells(column, part)] for title, part in parts.items()),
            strict=True,
        )
    )


def _totals(result: Insolation) -> list[tuple[str, ...]]:
    """Make the rows of a table with a column for all the light on each collector."""
    columns = [[_label(column.collector), *_cells(column)] for column in result.columns]
    if not result.date:
        columns.append(["Noon tilt, 21st", *map(_tilt, result.noon_tilts), ""])
    return list(zip(_row_labels(result.own.unshaded), *columns, strict=True))
