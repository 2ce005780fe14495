"""The tables of an assessment's months and of its obstructions, which the terminal and the report share."""

from collections.abc import Callable

from ..assessment.results import Assessment, MonthFigures, ObstructionResult, YearFigures
from ..base.choices import MONTH_ABBREVIATIONS
from . import phrases
from .amounts import monthly_kwh
from .layout import Table
from .phrases import number, percent
from .purposes import purpose_of

Label = Callable[[ObstructionResult], str]


def months(result: Assessment) -> list[Table]:
    """A table of the months and the year. A comparison has one for before, and one for after."""
    if not result.against:
        return [_months(result, "")]
    return [_months(result, ", before the change"), _months(result.against, ", after the change")]


def _months(result: Assessment, when: str) -> Table:
    def row(label: str, figures: MonthFigures | YearFigures) -> list[str]:
        return [
            label,
            *([] if figures.yield_kwh is None else [monthly_kwh(figures.yield_kwh)]),
            number(figures.beam_kwh_m2, 1),
            number(figures.beam_lost_kwh_m2, 1),
            percent(figures.beam_lost_percent),
            number(figures.total_kwh_m2, 1),
            percent(figures.solar_access_percent),
            number(figures.sun_hours),
            number(figures.sun_hours_lost),
        ]

    header = [
        "",
        *([] if result.year.yield_kwh is None else ["Electricity\nkWh"]),
        *("Beam\nkWh/m²", "Beam lost\nkWh/m²", "Beam\nlost", "All light\nkWh/m²"),
        "Panels'\naccess" if result.panels else "Solar\naccess",
        *("Hours\nin front", "Hours\nshaded"),
    ]
    rows = [*map(row, MONTH_ABBREVIATIONS, result.months), row("Year", result.year)]
    return Table(f"Month by month{phrases.over_the_places(result)}{when}", header, rows, totals=1)


def _as_it_stands(result: Assessment) -> str:
    return phrases.over_the_places(result) * (not result.panels) + ", before the change" * bool(
        result.against
    )


def obstructions(result: Assessment, label: Label = lambda found: found.name) -> Table | None:
    """What removing each obstruction would regain, the costliest first."""
    purpose = purpose_of(result.site)
    if not (ranked := purpose.ranked(result)):
        return None
    columns = purpose.gain_columns(result)
    columns["Beam\nkWh/m²"] = lambda one: number(one.beam_regained_kwh_m2, 1)
    columns["Of the\nbeam"] = lambda one: percent(one.beam_regained_percent)
    rows = [
        [label(found), *(show(found) for show in columns.values()), number(found.sun_hours_hidden)]
        for found in ranked
    ]
    title = f"Regained in a year if one obstruction alone went{_as_it_stands(result)}"
    return Table(title, ["", *columns, "Hours that it\nhides the sun"], rows)


def trims(result: Assessment, label: Label = lambda found: found.name) -> Table | None:
    """What lowering each tree's top would regain, in the most telling measure."""
    purpose = purpose_of(result.site)
    if not (trees := [found for found in purpose.ranked(result) if found.trims]):
        return None
    measure, show = purpose.gain(result)
    rows = [[label(tree), *map(show, tree.trims), show(tree)] for tree in trees]
    title = f"{measure} regained in a year by lowering a tree's top"
    return Table(title, ["", "By a tenth", "By a quarter", "By a half", "Felled"], rows)
