"""An assessment and its panels as records."""

from collections.abc import Iterable
from dataclasses import fields

from ...assessment.results import (
    AreaResult,
    Assessment,
    Day,
    Figures,
    MonthFigures,
    ObstructionResult,
    Period,
    RuleResult,
    StringResult,
    Trim,
    YearFigures,
)
from .. import electricity_text, period_text, phrases, rule_text
from ..answer import Answer
from ..garden_text import hours_a_day
from .parts import FORMAT, collector_record, site_record, span_records
from .writing import Record

_GAINS = (
    "light_regained_kwh_m2",
    "yield_regained_kwh",
    "value_regained",
    "value_regained_range",
    "yield_regained_percent",
)
_PANEL_FIGURES = ("solar_access_percent", "yield_kwh", "yield_percent")
# These figures are left out where they were not worked out, and the others are then null.
_OPTIONAL = {
    field.name
    for kind in (MonthFigures, YearFigures, Trim)
    for field in fields(kind)
    if field.default is None
}


def _known(figures: Figures | Trim) -> Record:
    """Record some figures, leaving out the optional ones that were not worked out."""
    return {key: value for key, value in vars(figures).items() if value is not None or key not in _OPTIONAL}


def _months(months: Iterable[Figures]) -> list[Record]:
    return [{"month": number, **_known(month)} for number, month in enumerate(months, 1)]


def _day(day: Day) -> Record:
    record = {
        key: value for key, value in vars(day).items() if key not in ("is_ever_behind", "hours_over_skyline")
    }
    shaded = [{"from": spell.start, "to": spell.end, "by": spell.by} for spell in day.shaded]
    return record | {"shaded": shaded, "on_collector": span_records(day.on_collector)}


def _obstruction(found: ObstructionResult) -> Record:
    return {
        "name": found.name,
        "beam_regained_kwh_m2": found.beam_regained_kwh_m2,
        "beam_regained_percent": found.beam_regained_percent,
        "sun_hours_hidden": found.sun_hours_hidden,
        "beam_hidden_kwh_m2": found.beam_hidden_kwh_m2,
        "kind": found.obstruction.kind,
        "monthly_transmittance": found.obstruction.monthly_transmittance.tolist(),
        "trims": [_known(trim) for trim in found.trims],
        **{key: getattr(found, key) for key in _GAINS if getattr(found, key) is not None},
    }


def _point(point: AreaResult) -> Record:
    return {
        "name": point.name,
        "position": point.position_m,
        "collector": collector_record(point.collector),
        "year": _known(point.year),
        "months": _months(point.months),
        "days": [_day(day) for day in point.days],
        "obstructions": [_obstruction(found) for found in point.obstructions],
        "best_shaded": point.best_shaded and vars(point.best_shaded),
    }


def _area(area: AreaResult) -> Record:
    months = [
        month | {"sun_hours_a_day": hours_a_day(area, [month["month"]])} for month in _months(area.months)
    ]
    return {
        **{key: getattr(area, key) for key in ("name", "tilt_deg", "azimuth_deg", "area_m2")},
        "collector": collector_record(area.collector),
        "year": _known(area.year) | {"sun_hours_a_day": hours_a_day(area, range(1, 13))},
        "months": months,
        "solar_access_range_percent": area.solar_access_range_percent,
        "obstructions": [_obstruction(found) for found in area.obstructions],
    }


def _string(string: StringResult) -> Record:
    months = zip(string.months_kwh or [None] * 12, string.unshaded_months_kwh or [None] * 12, strict=True)
    keys = ("area", "count", "kwp", "wiring", "yield_kwh", "unshaded_yield_kwh", "light_lost_percent")
    return {
        **{
            key: getattr(string, key)
            for key in (*keys, "solar_access_percent", "tof_percent", "tsrf_percent")
        },
        "electricity_lost_percent": vars(string.electricity_lost_percent),
        "months": [
            {"month": month, "yield_kwh": kwh, "unshaded_yield_kwh": unshaded}
            for month, (kwh, unshaded) in enumerate(months, 1)
        ],
        "each": [
            {"position": panel.position_m, **{key: getattr(panel, key) for key in _PANEL_FIGURES}}
            for panel in string.each
        ],
        "watts": string.panels.rating_w,
        "inverter_kw": string.panels.inverter_kw,
        "cells": string.panels.cells,
        "orientation": string.panels.orientation,
        "tilt_deg": string.collector.tilt_deg,
        "azimuth_deg": string.collector.azimuth_deg,
        "row_spacing_m": string.row_spacing_m,
        "rows_take_percent": string.rows_take_percent,
    }


def panel_rows(result: Assessment) -> list[Record]:
    """Make a CSV row for each panel. Strings and their panels are numbered from 1."""
    return [
        {
            "area": string.area,
            "string": string_number,
            "panel": panel_number,
            "x_m": panel.position_m[0],
            "y_m": panel.position_m[1],
            "orientation": string.panels.orientation,
            "tilt_deg": string.collector.tilt_deg,
            "azimuth_deg": string.collector.azimuth_deg,
            "watts": string.panels.rating_w,
            "wiring": string.wiring,
            **{key: getattr(panel, key) for key in _PANEL_FIGURES},
        }
        for string_number, string in enumerate(result.panels, 1)
        for panel_number, panel in enumerate(string.each, 1)
    ]


def _rule(result: RuleResult, is_after: bool) -> Record:
    record = {key: getattr(result, key) for key in ("name", "subject", "value", "unit", "required", "met")}
    record["test"] = rule_text.requirement(result)
    if is_after:
        record["ratio"] = result.ratio
    return record


def _period(result: Assessment, period: Period) -> Record:
    record: Record = {"months": period.months, "best": vars(period.best)}
    if result.year.yield_kwh is None:
        return record
    days, clear = (period_text.days_of(result, period.months, is_clear) for is_clear in (False, True))
    return record | {
        "yield_kwh_a_day": days.usual_kwh,
        "dull_day_kwh": days.dull_kwh,
        "kept_clear": {"yield_kwh_a_day": clear.usual_kwh, "dull_day_kwh": clear.dull_kwh},
        "best_kwh_a_day": period.best_kwh_a_day,
    }


def answer_record(answer: Answer) -> Record:
    return {
        "purpose": answer.purpose,
        "lead": answer.lead,
        "details": answer.details,
        "figures": [{"name": one.name, "value": one.value, "unit": one.unit} for one in answer.figures],
        "verdicts": [{"name": one.name, "where": one.where, "met": one.met} for one in answer.verdicts],
        "caveats": answer.caveats,
    }


def assessment_record(result: Assessment, is_after: bool = False) -> Record:
    """Record an assessment. ``is_after`` marks the changed site of a comparison, whose rules have a ratio."""
    site = result.site
    record = {
        "format": FORMAT,
        "site": site_record(site),
        "year": _known(result.year),
        "months": _months(result.months),
        "points": [_point(point) for point in result.points],
        "worst_point": result.worst_point,
        "best_unshaded": vars(result.best_unshaded),
        "time": result.time,
        "notes": [
            *site.notes,
            *electricity_text.caveats(result),
            *filter(None, (phrases.overstatement(site), phrases.not_modelled(site))),
        ],
        "warnings": result.warnings,
        "rules": [_rule(one, is_after) for one in result.rules],
        "obstructions": [_obstruction(found) for found in result.obstructions],
    }
    if result.period:
        record["period"] = _period(result, result.period)
    if site.areas:
        record["areas"] = [_area(area) for area in result.areas]
    if site.panels:
        record["panels"] = [_string(string) for string in result.panels]
    if result.year.beam_lost_range_percent:
        record["weakest_reading"] = vars(result.weakest_reading) if result.weakest_reading else None
    if result.today:
        record |= {"years": result.years, "today": assessment_record(result.today, is_after)}
    if result.against:
        before, after = _known(result.year), _known(result.against.year)
        difference = {
            key: after[key] - value
            for key, value in before.items()
            if isinstance(value, float) and after.get(key) is not None
        }
        record |= {"against": assessment_record(result.against, is_after=True), "difference": difference}
    return record


def assessment_rows(result: Assessment, with_range: bool) -> list[Record]:
    """Make a CSV row for each point, or else each area, with the same columns whatever the site."""
    rows = []
    for point in result.points:
        year = dict(vars(point.year))
        low, high = year.pop("beam_lost_range_percent") or (None, None)
        for name in ("value", "value_lost"):
            year[f"{name}_at_full_price"] = (year.pop(f"{name}_range") or (None, None))[1]
        spread = {"beam_lost_p5_percent": low, "beam_lost_p95_percent": high} if with_range else {}
        source = {
            "years_grown": result.years,
            "file": str(result.site.files[0]) if result.site.files else None,
        }
        rows.append({"site": result.site.name, "point": point.name, **year, **spread, **source})
    return rows + (assessment_rows(result.against, with_range) if result.against else [])
