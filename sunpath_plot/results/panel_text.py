"""Panels and their electricity, in words and tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..assessment.results import Assessment, StringResult
from ..base.choices import MONTH_ABBREVIATIONS
from ..site import Site
from . import phrases
from .amounts import power
from .layout import Table
from .phrases import percent

_POSITIONS_A_LINE = 4


def counted(strings: Sequence[StringResult]) -> str:
    """Say how many panels there are, as in ``12 panels (5.16 kWp)``."""
    count = sum(one.count for one in strings)
    return f"{count} {phrases.plural(count, 'panel')} ({round(sum(one.kwp for one in strings), 2):g} kWp)"


def _mean(result: Assessment, figure: Callable[[StringResult], float]) -> float:
    """Average a percentage over the strings, by what each would make unshaded or else by its rating."""
    weights = [one.unshaded_yield_kwh or one.kwp for one in result.panels]
    return float(np.average(list(map(figure, result.panels)), weights=weights))


def electricity_lost_percent(result: Assessment, wiring: str | None = None) -> float:
    """Find the share of all the electricity that shade takes: as the panels are wired, or with one wiring."""
    return _mean(result, lambda one: one.electricity_lost_percent.of(wiring or one.wiring))


def _by_kwp(result: Assessment, figure: str) -> float:
    """Average one of the strings' shares of light by their ratings, as the site's own are."""
    figures = [getattr(one, figure) for one in result.panels]
    return float(np.average(figures, weights=[one.kwp for one in result.panels]))


def light_lost_percent(result: Assessment) -> float:
    return _by_kwp(result, "light_lost_percent")


def whole_kwh(result: Assessment, wiring: str) -> int:
    """Add up the strings' yields with one wiring. Each is rounded first, so that tables add up as shown."""
    return sum(round(one.yield_with(wiring) or 0) for one in result.panels)


def rows_take_percent(result: Assessment) -> float:
    """Find the share of all the electricity that is lost because racks shade each other."""
    return _mean(result, lambda one: one.rows_take_percent)


def has_panels_throughout(result: Assessment) -> bool:
    """Whether there are panels both before any change and after it."""
    return bool(result.panels and (result.against or result).panels)


def labels(strings: Sequence[StringResult]) -> list[str]:
    """Name each string by its area, with a number if that area has several."""
    areas = [one.area for one in strings]
    return [
        f"{area}, string {areas[: index + 1].count(area)}" if areas.count(area) > 1 else area
        for index, area in enumerate(areas)
    ]


def wiring_table(result: Assessment) -> Table | None:
    """Set both wirings side by side, if there are panels. Several strings get a row for all."""
    if not result.panels:
        return None
    has_kwh = result.year.yield_kwh is not None
    header = ["", "Panels", "kWp", "Solar\naccess", "TSRF", "Lost in\na string", "Lost with\noptimisers"]
    if has_kwh:
        header += ["kWh in\na string", "kWh with\noptimisers"]

    def row(label: str, part: Assessment) -> list[str]:
        strings = part.panels
        cells = [label, str(sum(one.count for one in strings)), f"{sum(one.kwp for one in strings):.2f}"]
        cells += [percent(_by_kwp(part, key)) for key in ("solar_access_percent", "tsrf_percent")]
        cells += [percent(electricity_lost_percent(part, wiring)) for wiring in ("string", "per-panel")]
        if has_kwh:
            cells += [phrases.number(whole_kwh(part, wiring)) for wiring in ("string", "per-panel")]
        return cells

    rows = [
        row(label, replace(result, panels=(one,)))
        for label, one in zip(labels(result.panels), result.panels, strict=True)
    ]
    totals = [row("All", result)] if len(rows) > 1 else []
    return Table(
        f"Each string with either wiring{', before the change' * bool(result.against)}",
        header,
        rows + totals,
        len(totals),
    )


def month_table(result: Assessment) -> Table | None:
    """Give each string's kWh in each month, unless there are no panels or the sky is clear."""
    if not result.panels or result.year.yield_kwh is None:
        return None
    # Each is rounded first, so that the last row is the sum of those above it as they are shown.
    whole = [[round(kwh) for kwh in one.months_kwh or ()] for one in result.panels]
    rows = [
        [label, *map(phrases.number, row)] for label, row in zip(labels(result.panels), whole, strict=True)
    ]
    if len(rows) > 1:
        rows.append(["All", *(phrases.number(sum(month)) for month in zip(*whole, strict=True))])
    return Table("Electricity by month, kWh", ["", *MONTH_ABBREVIATIONS], rows, len(whole) > 1)


def description(site: Site, string: StringResult) -> str:
    """Say what one string's panels are, and how they are mounted and wired."""
    panels = string.panels
    width, length = (phrases.length(side, site.units, 3) for side in panels.size_m)
    wiring = "in one string" if panels.wiring == "string" else "with optimisers or micro-inverters"
    if panels.inverter_kw:
        wiring += f", limited to {power(panels.inverter_kw)}"
    mounting = phrases.collector(site, string.collector)
    if panels.tilt_deg is not None:
        apart = f" {phrases.length(string.row_spacing_m, site.units)} apart" if string.row_spacing_m else ""
        mounting = f"on racks{apart}, {mounting}"
    return (
        f"{string.count} {phrases.plural(string.count, 'panel')} of {panels.rating_w:g} W, "
        f"{width.split()[0]} by {length}, with {panels.cells} cells, in {panels.orientation}, {mounting}, "
        f"{wiring}."
    )


def assumptions(result: Assessment) -> list[str]:
    """State what the panels are, and how they are shaded."""
    described = zip(labels(result.panels), result.panels, strict=True)
    return [
        *(f"{label}: {description(result.site, one)}" for label, one in described),
        "Shade is found for every cell, with a bypass diode for each two columns of cells.",
    ]


def positions_text(result: Assessment) -> str:
    """Give the lines that fix each string's layout in the site file, in the site's own units."""
    per_metre = result.site.units_a_metre
    lines = ["To keep this layout, or to move a panel by hand, add these lines to each item of panels:"]
    for label, string in zip(labels(result.panels), result.panels, strict=True):
        pairs = [
            f"[{round(x * per_metre, 3):z.10g}, {round(y * per_metre, 3):z.10g}]"
            for x, y in string.panels.positions_m
        ]
        rows = [
            ", ".join(pairs[start : start + _POSITIONS_A_LINE])
            for start in range(0, len(pairs), _POSITIONS_A_LINE)
        ]
        listed = (",\n" + " " * len("    positions: [")).join(rows)
        lines += [
            "",
            f"    # {label}",
            f"    orientation: {string.panels.orientation}",
            f"    positions: [{listed}]",
        ]
    return "\n".join(lines)
