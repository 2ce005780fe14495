"""Results as JSON and CSV."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from datetime import date, datetime, timedelta, timezone
from typing import TYPE_CHECKING, Any

import numpy as np

from ..assessment.results import (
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
from ..base.errors import require_type
from ..light.collector import Collector
from ..site import Site
from . import electricity_text, period_text, phrases, rule_text
from .answer import Answer
from .garden_text import hours_a_day
from .purposes import answer_of

if TYPE_CHECKING:
    from ..assessment.areas.area_map import AreaMap, Cell
    from ..assessment.areas.shadows import Shadows
    from ..assessment.around.find_roofs import RoofFace, Roofs
    from ..assessment.measured.comparison import Comparison
    from ..assessment.tables.insolation import Column, Insolation
    from ..assessment.tables.sun_tables import SunDay, SunPosition

FORMAT = 1
Record = dict[str, Any]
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


def to_json(result: "Assessment | AreaMap | Comparison | Insolation | Roofs | Shadows") -> str:
    """Turn a result into JSON, exactly as the command's ``--json`` prints it.

    Args:
        result: What ``assess``, ``map_area``, ``map_around``, ``find_roofs``, ``insolation``,
            ``cast_shadows`` or ``compare`` returned.

    Returns:
        One line of JSON. Numbers are rounded to six decimals, and dates are in ISO 8601.

    Example:
        >>> import json
        >>> record = json.loads(to_json(assess(Site(40))))
        >>> record["site"]["latitude_deg"], record["year"]["beam_lost_percent"]
        (40.0, 0.0)
    """
    if isinstance(result, Assessment):
        return json_line(assessment_record(result) | {"answer": _answer(answer_of(result))})
    if hasattr(result, "faces"):
        roofs: Any = result
        return json_line(roofs_record(roofs))
    if hasattr(result, "agreement_percent"):
        comparison: Any = result
        return json_line(comparison_record(comparison))
    # A sheet of shadow plans is accepted too: it has moments, and keeps its result in ``shadows``.
    if hasattr(result, "moments"):
        shadows: Any = getattr(result, "shadows", result)
        return json_line(shadows_record(shadows))
    from ..assessment.areas.area_map import AreaMap
    from ..assessment.tables.insolation import Insolation

    require_type("result", result, AreaMap | Insolation, "the result of assess, map_area or insolation")
    return json_line(map_record(result) if isinstance(result, AreaMap) else insolation_record(result))


def json_line(record: Record) -> str:
    return json.dumps(_plain(record), allow_nan=False)


def _plain(value: Any) -> Any:
    """Convert a value, and all that it holds, to the types that JSON has."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return round(value, 6) + 0.0  # Adding zero turns -0.0 into 0.0.
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value


def csv_text(rows: Sequence[Mapping[str, Any]], header: bool = True) -> str:
    """Write rows that all have the same keys as CSV."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    if header and rows:
        writer.writerow(rows[0])
    writer.writerows([_csv_cell(value) for value in row.values()] for row in rows)
    return out.getvalue()


def _csv_cell(value: Any) -> Any:
    """Flatten a value into one cell. Text that a spreadsheet would run as a formula gets an apostrophe."""
    if isinstance(value, list | tuple):
        value = "; ".join("-".join(item.values()) if isinstance(item, dict) else item for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@") else _plain(value)


def _site(site: Site) -> Record:
    return {
        "name": site.name,
        "latitude_deg": float(site.latitude_deg),
        "longitude_deg": site.longitude_deg,
        "timezone": str(site.timezone) if site.timezone else None,
        "magnetic_declination_deg": site.declination.east_deg if site.declination else None,
        "magnetic_declination_source": site.declination.source if site.declination else None,
        "elevation_m": float(site.elevation_m),
        "survey_height_m": site.survey_height_m,
        "sky": phrases.sky(site),
        "plan_heading_deg": float(site.plan_heading_deg),
        "place": site.place or None,
        **({"credits": site.surroundings.credits} if site.surroundings else {}),
        "currency": (site.tariff and site.tariff.currency) or None,
    }


def _collector(collector: Collector) -> Record:
    fixed = collector.mount == "fixed"
    return {
        "mount": collector.mount,
        "tilt_deg": collector.tilt_deg if fixed else None,
        "azimuth_deg": collector.azimuth_deg if fixed else None,
        "max_rotation_deg": None if fixed else collector.max_rotation_deg,
    }


def _known(figures: Figures | Trim) -> Record:
    """Record some figures, leaving out the optional ones that were not worked out."""
    return {key: value for key, value in vars(figures).items() if value is not None or key not in _OPTIONAL}


def _months(months: Iterable[Figures]) -> list[Record]:
    return [{"month": number, **_known(month)} for number, month in enumerate(months, 1)]


def _spans(spans: Iterable[tuple[str, str]]) -> list[Record]:
    return [{"from": start, "to": end} for start, end in spans]


def _day(day: Day) -> Record:
    record = {
        key: value for key, value in vars(day).items() if key not in ("is_ever_behind", "hours_over_skyline")
    }
    shaded = [{"from": spell.start, "to": spell.end, "by": spell.by} for spell in day.shaded]
    return record | {"shaded": shaded, "on_collector": _spans(day.on_collector)}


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
        "collector": _collector(point.collector),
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
        "collector": _collector(area.collector),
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


def _answer(answer: Answer) -> Record:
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
        "site": _site(site),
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


def _cell(cell: "Cell") -> Record:
    figures = dict(vars(cell))
    if cell.area is None:
        del figures["area"]
    return {"position": figures.pop("position_m"), **figures}


def map_record(area_map: "AreaMap") -> Record:
    best = area_map.best
    return {
        "format": FORMAT,
        "site": _site(area_map.site),
        "metric": area_map.metric,
        "months": area_map.months,
        "areas": [{"name": area.name, "spacing_m": area.spacing_m} for area in area_map.areas],
        "cells": [_cell(cell) for cell in area_map.cells],
        "best": _cell(best) if best else None,
        "warnings": area_map.warnings,
    }


def map_rows(area_map: "AreaMap") -> list[Record]:
    cells = [_cell(cell) for cell in area_map.cells]
    return [dict(zip(("x_m", "y_m", "z_m"), cell.pop("position"), strict=True)) | cell for cell in cells]


def _face(face: "RoofFace") -> Record:
    keys = (
        "tilt_deg",
        "azimuth_deg",
        "area_m2",
        "total_kwh_m2",
        "solar_access_percent",
        "shaded_total_kwh_m2",
        "building",
    )
    place = {"latitude": face.latitude_deg, "longitude": face.longitude_deg}
    return {"name": face.name, **place, **{key: getattr(face, key) for key in keys}}


def roofs_record(roofs: "Roofs") -> Record:
    faces = [
        _face(face)
        | {"corners": face.area.corners_m, "solar_access_range_percent": face.solar_access_range_percent}
        for face in roofs.faces
    ]
    return {
        "format": FORMAT,
        "site": _site(roofs.site),
        "faces": faces,
        "notes": roofs.site.notes,
        "warnings": roofs.warnings,
    }


def face_rows(roofs: "Roofs") -> list[Record]:
    return [_face(face) for face in roofs.faces]


def _moments(shadows: "Shadows") -> list[Record]:
    keys = ("date", "time", "azimuth_deg", "altitude_deg", "shaded_percent")
    return [{key: getattr(moment, key) for key in keys} for moment in shadows.moments]


def shadows_record(shadows: "Shadows") -> Record:
    record = {
        "format": FORMAT,
        "site": _site(shadows.site),
        "time": shadows.time,
        "moments": [
            row
            | (
                {"areas": [{"name": name, "shaded_percent": share} for name, share in moment.areas]}
                if moment.areas
                else {}
            )
            for row, moment in zip(_moments(shadows), shadows.moments, strict=True)
        ],
    }
    if shadows.against:
        record["against"] = shadows_record(shadows.against)
    return record | {"notes": rule_text.shadow_notes(shadows), "warnings": shadows.warnings}


def shadow_rows(shadows: "Shadows") -> list[Record]:
    if not shadows.against:
        return _moments(shadows)
    pairs = zip(_moments(shadows), shadows.against.moments, strict=True)
    return [row | {"shaded_after_percent": after.shaded_percent} for row, after in pairs]


def _column(column: "Column") -> Record:
    shaded = asdict(column.shaded) if column.shaded else None
    return {"collector": _collector(column.collector), **asdict(column.unshaded), "shaded": shaded}


def insolation_record(result: "Insolation") -> Record:
    return {
        "format": FORMAT,
        "site": _site(result.site),
        "point": result.point,
        "date": result.date,
        "time": result.time,
        **_column(result.own),
        "columns": [_column(column) for column in result.columns],
        "working": vars(result.working) if result.working else None,
        "noon_tilts": [vars(tilt) for tilt in result.noon_tilts],
        "warnings": result.warnings,
    }


def insolation_rows(result: "Insolation") -> list[Record]:
    """Make a CSV row for each collector and hour, or for each collector and month."""
    rows = []
    for column in map(_column, result.columns):
        # Where nothing casts shade, the shaded columns repeat the unshaded ones.
        shaded = column["shaded"] or column
        if result.date:
            for hour, shaded_hour in zip(column["hours"], shaded["hours"], strict=True):
                in_shade = {f"shaded_{key}": value for key, value in shaded_hour.items() if key != "time"}
                rows.append({"date": result.date, **hour, **in_shade, **column["collector"]})
        else:
            pairs = zip(column["months_kwh_m2_day"], shaded["months_kwh_m2_day"], strict=True)
            for month, (unshaded_kwh_m2, shaded_kwh_m2) in enumerate(pairs, 1):
                light = {"kwh_m2_day": unshaded_kwh_m2, "shaded_kwh_m2_day": shaded_kwh_m2}
                rows.append({"month": month, **light, **column["collector"]})
    return rows


def _iso(site: Site, moment: datetime | None) -> str | None:
    """Write a time in ISO 8601, whose offsets are whole minutes. With no longitude there is no offset."""
    if moment is None:
        return None
    minutes = round((moment.utcoffset() or timedelta()).total_seconds() / 60)
    return moment.replace(
        tzinfo=None if site.longitude_deg is None else timezone(timedelta(minutes=minutes))
    ).isoformat()


def position_record(site: Site, position: "SunPosition") -> Record:
    fields = {key: value for key, value in vars(position).items() if key not in ("time", "note")}
    return {key: _iso(site, value) if isinstance(value, datetime) else value for key, value in fields.items()}


def almanac_record(site: Site, day: "SunDay") -> Record:
    record = {
        key: _iso(site, value) if isinstance(value, datetime) else value for key, value in vars(day).items()
    }
    del record["twilights"], record["skyline"], record["on_collector"], record["is_ever_behind"]
    for name, (dawn, dusk) in day.twilights.items():
        record |= {f"{name}_dawn": _iso(site, dawn), f"{name}_dusk": _iso(site, dusk)}
    if day.skyline:
        record |= {
            "first_sun": day.skyline.first_sun,
            "last_sun": day.skyline.last_sun,
            "direct_sun_hours": day.skyline.hours_over_skyline,
        }
    return record | {"on_collector": _spans(day.on_collector)}


def moment_record(site: Site, position: "SunPosition", day: "SunDay") -> Record:
    """Record the sun at one moment, with that day's almanac."""
    return position_record(site, position) | almanac_record(site, day)


def sun_record(site: Site, time: str, warnings: Sequence[str], fields: Record) -> Record:
    return {"format": FORMAT, "site": _site(site), **fields, "time": time, "warnings": warnings}


def comparison_record(comparison: "Comparison") -> Record:
    first, last = comparison.seen.dates
    return {
        "format": FORMAT,
        "site": _site(comparison.site),
        "point": comparison.study.point.name,
        "collector": _collector(comparison.seen.collector),
        "log": {"from": first, "to": last, "days": comparison.seen.days.size},
        "agreement_percent": comparison.agreement_percent,
        "always_sun_percent": comparison.always_sun_percent,
        "positions": comparison.positions,
        "shift_minutes": comparison.shift_minutes,
        "best_turn_deg": comparison.best_turn_deg,
        "shade_only_in_log": [asdict(one) for one in comparison.shade_only_in_log],
        "shade_only_in_site": [asdict(one) for one in comparison.shade_only_in_site],
        "warnings": comparison.warnings,
    }
