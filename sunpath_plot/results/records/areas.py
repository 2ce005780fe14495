"""Maps, roofs and cast shadows as records."""

from typing import TYPE_CHECKING

from .. import rule_text
from .parts import FORMAT, site_record
from .writing import Record

if TYPE_CHECKING:
    from ...assessment.areas.area_map import AreaMap, Cell
    from ...assessment.areas.shadows import Shadows
    from ...assessment.around.find_roofs import RoofFace, Roofs


def _cell(cell: "Cell") -> Record:
    figures = dict(vars(cell))
    if cell.area is None:
        del figures["area"]
    return {"position": figures.pop("position_m"), **figures}


def map_record(area_map: "AreaMap") -> Record:
    best = area_map.best
    return {
        "format": FORMAT,
        "site": site_record(area_map.site),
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
        "site": site_record(roofs.site),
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
        "site": site_record(shadows.site),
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
