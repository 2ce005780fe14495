"""Panels and their electricity, in words and tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..assessment.results import Assessment, StringResult
from ..base.choices import METRES_A_FOOT, MONTH_ABBREVIATIONS
from ..site import Site
from . import electricity_text, phrases
from .electricity_text import kwh_and_money, money, rounded
from .layout import blocks, bullets, paragraph, table
from .phrases import percent

_POSITIONS_A_LINE = 4
# Optimisers that would win less than this share of the yield are said to win next to nothing.
_WORTH_TELLING_PERCENT = 0.1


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


def light_lost_percent(result: Assessment) -> float:
    return 100 - float(
        np.average(
            [one.solar_access_percent for one in result.panels], weights=[one.kwp for one in result.panels]
        )
    )


def whole_kwh(result: Assessment, wiring: str) -> int:
    """Add up the strings' yields with one wiring. Each is rounded first, so that tables add up as shown."""
    return sum(round(one.yield_with(wiring) or 0) for one in result.panels)


def optimisers_win_kwh(result: Assessment) -> int | None:
    """Find how much more all the panels would make on their own than in strings."""
    if result.year.yield_kwh is None:
        return None
    return whole_kwh(result, "per-panel") - whole_kwh(result, "string")


def verdict(result: Assessment) -> list[str]:
    """Give an installer's answer: the yield, what shade takes of it, and what optimisers would win."""
    site, year = result.site, result.year
    when = f"In {result.years:g} years, " if result.years else ""
    light, electricity = percent(light_lost_percent(result)), percent(electricity_lost_percent(result))
    is_shaded = electricity_lost_percent(result, "string") >= 0.05
    if year.yield_kwh is None:
        lead = f"{when}shade takes {electricity} of the electricity from {counted(result.panels)}"
        sentences = [f"{phrases.capitalised(lead)}, and {light} of their light."]
    else:
        worth = "" if year.value is None else f", worth about {money(site, year.value)}"
        lost = kwh_and_money(site, year.yield_lost_kwh, year.value_lost)
        sentences = [
            f"{when}{counted(result.panels)} would make about {rounded(year.yield_kwh)} kWh a year{worth}.",
            f"That is usually good to about {electricity_text.accuracy(site)}.",
            f"Shade takes {light} of their light and {electricity} of their electricity, or about {lost}."
            if is_shaded
            else "Nothing shades them.",
        ]
    if (by_rows := _mean(result, lambda one: one.rows_take_percent)) >= 0.05:
        sentences.append(f"Rows that shade each other take {percent(by_rows)} of the electricity.")
    if is_shaded:
        sentences.append(_optimisers(result))
    return sentences + _changes(result)


def _optimisers(result: Assessment) -> str:
    in_strings, alone = (electricity_lost_percent(result, wiring) for wiring in ("string", "per-panel"))
    wirings = {one.wiring for one in result.panels}
    verb = "would win" if wirings == {"string"} else "win"
    subject = "Optimisers or micro-inverters" + (" on every panel" if len(wirings) > 1 else "")
    if in_strings - alone < _WORTH_TELLING_PERCENT:
        return f"{subject} {verb} next to nothing."
    if (kwh := optimisers_win_kwh(result)) is None:
        return f"The loss is {percent(in_strings)} in a string, and {percent(alone)} with optimisers."
    value = kwh * result.site.tariff.value_of_a_kwh if result.site.tariff else None
    return f"{subject} {verb} about {kwh_and_money(result.site, kwh, value)} a year over plain strings."


def _changes(result: Assessment) -> list[str]:
    """Say what the panels make today, if the trees have grown, and what they would make after a change."""
    sentences = []
    if today := result.today:
        made = f"shade takes {percent(electricity_lost_percent(today))}"
        if today.year.yield_kwh is not None:
            made = f"they would make about {rounded(today.year.yield_kwh)} kWh"
        sentences.append(f"As things stand today, {made}.")
    if result.against and result.against.panels:
        lost = percent(electricity_lost_percent(result.against))
        sentences += electricity_text.after_the_change(result) or [f"After the change, shade takes {lost}."]
    return sentences


def labels(strings: Sequence[StringResult]) -> list[str]:
    """Name each string by its area, with a number if that area has several."""
    areas = [one.area for one in strings]
    return [
        f"{area}, string {areas[: index + 1].count(area)}" if areas.count(area) > 1 else area
        for index, area in enumerate(areas)
    ]


def wiring_table(result: Assessment) -> tuple[list[tuple[str, str]], list[list[str]]]:
    """Set both wirings side by side. Each heading has two lines. Several strings get a row for all."""
    has_kwh = result.year.yield_kwh is not None
    header = [
        ("", ""),
        ("", "Panels"),
        ("", "kWp"),
        ("Light", "lost"),
        ("Lost in", "a string"),
        ("Lost with", "optimisers"),
    ]
    if has_kwh:
        header += [("kWh in", "a string"), ("kWh with", "optimisers"), ("Optimisers", "win, kWh")]

    def row(label: str, part: Assessment) -> list[str]:
        strings = part.panels
        cells = [label, str(sum(one.count for one in strings)), f"{sum(one.kwp for one in strings):.2f}"]
        cells.append(percent(light_lost_percent(part)))
        cells += [percent(electricity_lost_percent(part, wiring)) for wiring in ("string", "per-panel")]
        if has_kwh:
            made = [whole_kwh(part, wiring) for wiring in ("string", "per-panel")]
            cells += [phrases.number(kwh) for kwh in (*made, made[1] - made[0])]
        return cells

    rows = [
        row(label, replace(result, panels=(one,)))
        for label, one in zip(labels(result.panels), result.panels, strict=True)
    ]
    return header, [*rows, row("All", result)] if len(rows) > 1 else rows


def month_table(result: Assessment) -> list[list[str]]:
    """Give each string's kWh in each month, under the months' names. It is empty under a clear sky."""
    if result.year.yield_kwh is None:
        return []
    # Each is rounded first, so that the last row is the sum of those above it as they are shown.
    whole = [[round(kwh) for kwh in one.months_kwh or ()] for one in result.panels]
    rows = [
        [label, *map(phrases.number, row)] for label, row in zip(labels(result.panels), whole, strict=True)
    ]
    if len(rows) > 1:
        rows.append(["All", *(phrases.number(sum(month)) for month in zip(*whole, strict=True))])
    return [["", *MONTH_ABBREVIATIONS], *rows]


def description(site: Site, string: StringResult) -> str:
    """Say what one string's panels are, and how they are mounted and wired."""
    panels = string.panels
    width, length = (phrases.length(side, site.units, 3) for side in panels.size_m)
    wiring = "in one string" if panels.wiring == "string" else "with optimisers or micro-inverters"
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
    """State what the panels are, and how their light was turned into electricity."""
    site = result.site
    found = [
        f"{label}: {description(site, one)}"
        for label, one in zip(labels(result.panels), result.panels, strict=True)
    ]
    found.append("Shade is found for every cell, with a bypass diode for each two columns of cells.")
    if result.year.yield_kwh is None:
        return found
    ratios = {one.panels.performance_ratio for one in result.panels}
    if None in ratios:
        found.append(
            "Reflection, heat and a 96 % inverter are modelled, with the place's usual air temperature. "
            "Dirt, wiring and other losses take 11.4 %."
        )
    found += [
        f"With a performance ratio of {ratio:g}, panels deliver that share of their rating before shade."
        for ratio in sorted(filter(None, ratios))
    ]
    return found + electricity_text.tariff(site)


def strings_text(result: Assessment) -> str | None:
    """Tabulate both wirings for the terminal."""
    if not result.panels:
        return None
    header, rows = wiring_table(result)
    return "Panels\n" + table([*map(list, zip(*header, strict=True)), *rows])


def positions_text(result: Assessment) -> str:
    """Give the lines that fix each string's layout in the site file, in the site's own units."""
    per_metre = 1 / METRES_A_FOOT if result.site.units == "ft" else 1.0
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


def layout_text(result: Assessment) -> str:
    """Set out the panels alone for the terminal, ending with their positions."""
    site = result.site
    lead, *rest = verdict(result)
    sky = f"{phrases.capitalised(phrases.sky(site))}. {site.sky.assumption}"
    return blocks(
        paragraph(f"{site.name}:" if site.name else None, lead)
        + "\n"
        + paragraph(*rest, *electricity_text.costliest(result)),
        strings_text(result),
        "Assumptions\n"
        + bullets(
            [*assumptions(result), phrases.correction(site), *site.notes, sky, phrases.not_modelled(site)]
        ),
        positions_text(result),
    )
