"""A horizon file or a site file, in another tool's format."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .arguments import checked
from .assessment.skyline import loss_by_direction, sky_diffuse_loss_percent
from .assessment.skyline import skyline as skyline_of
from .assessment.study import Study
from .choices import ANGLE_UNITS, COLUMN_ORDERS, EXPORTS, FILE_BEARINGS
from .errors import SunpathError, require_choice
from .formats import limits
from .formats.archives import TableText, read_table_text
from .formats.horizon.profile import HorizonOptions
from .formats.horizon.reader import horizon_from
from .formats.horizon.writer import skyline_text, table_text
from .formats.site import keys
from .formats.site.guard import is_site_file
from .formats.site.reader import load_site
from .results import phrases
from .saving import PathLike
from .site import Site


@dataclass(frozen=True)
class Converted:
    """An export's text, what was read and what was simplified, and the files that it came from."""

    text: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]


@checked()
def convert(
    source: PathLike,
    to: str,
    *,
    bearings: str | None = None,
    declination_deg: float | None = None,
    angle_unit: str | None = None,
    columns: str | Mapping[str, str] | None = None,
    skyline: str | None = None,
    sheet: str | None = None,
    point: str | None = None,
    **overrides: Any,
) -> Converted:
    """Read a horizon in any known format, or a site file, and write it for another tool.

    Args:
        source: The file, which is recognised by its content.
        to: ``csv``, ``yaml``, ``pvgis``, ``forecast-solar``, ``pvsyst``, ``pvsol``, ``home-assistant``,
            ``sam-azimuth-altitude`` or ``sam-month-hour``.
        bearings: How a horizon file counts azimuth, where it does not say.
        declination_deg: East positive, for ``magnetic`` bearings.
        angle_unit: ``degrees``, ``radians`` or ``percent``.
        columns: ``azimuth-altitude`` or ``altitude-azimuth``; or the table's own names for any of
            ``azimuth``, ``altitude``, ``height`` and ``distance``.
        sheet: One of a workbook's sheets.
        skyline: One of a SunEye file's skylines, or ``average`` or ``maximum``.
        point: Which of a site file's points to stand at. By default the first.
        overrides: The keywords of :func:`load_site`.

    Raises:
        SunpathError: If the file cannot be read, or is ambiguous without one of these options.
    """
    require_choice("to", to, EXPORTS)
    for name, value, known in (
        ("bearings", bearings, FILE_BEARINGS),
        ("angle_unit", angle_unit, ANGLE_UNITS),
        *(
            [("columns", role, keys.HORIZON_COLUMNS) for role in columns]
            if isinstance(columns, Mapping)
            else [("columns", columns, COLUMN_ORDERS)]
        ),
    ):
        require_choice(name, value or known[0], known)
    options, file = HorizonOptions(bearings, angle_unit, columns, skyline, sheet), os.fspath(source)
    read = read_table_text(source, "horizon or site file", limits.HORIZON_BYTES, sheet)
    text = read.text
    if is_site_file(text) and {
        key.lower() for key in re.findall(r"^([A-Za-z_]+) *:", text, re.MULTILINE)
    } != {"horizon"}:
        if options != HorizonOptions() or declination_deg is not None:
            raise SunpathError(
                "this is a site file, which says for itself how to read its angles. Leave those options out.",
                file,
            )
        site, knows_latitude = load_site(source, **overrides), True
        seen = len(site.silhouettes(site.point(point)))
        notes = [
            f"Read {Path(file).name} as a site file: {seen} obstruction(s) from {site.point(point).name}.",
            *site.notes,
        ]
        notes += filter(None, [phrases.correction(site), phrases.first_point(site, point)])
    else:
        site, knows_latitude = _site_of_horizon(read, file, options, declination_deg, overrides)
        notes = list(site.notes)
    study = Study(site, point)
    exported, simplified = _exported(study, to, knows_latitude)
    notes += [f"Hours are {phrases.time_basis(site, 'standard')}."] * (to == "sam-month-hour")
    if to.startswith("sam-"):
        notes.append(
            f"This table is for the beam alone. Enter {sky_diffuse_loss_percent(study):.1f} % as SAM's sky "
            "diffuse shading loss."
        )
    return Converted(exported, tuple(notes), (*site.warnings, *simplified), site.files)


def _exported(study: Study, to: str, knows_latitude: bool) -> tuple[str, list[str]]:
    """The text of an export, and what a user should know about it."""
    if to == "sam-azimuth-altitude":
        rows = [[altitude, *row] for altitude, row in enumerate(loss_by_direction(study).tolist())]
        things = [seen.obstruction for seen in study.silhouettes]
        seasonal = ", ".join(thing.name for thing in things if np.ptp(thing.monthly_transmittance))
        notes = [f"This table has no seasons, so it holds the year's mean for: {seasonal}."] * bool(seasonal)
        return table_text([[0, *range(361)], *rows]), notes
    if to == "sam-month-hour":
        if study.site.longitude_deg is None:
            raise SunpathError("sam-month-hour is in standard time, so it needs a latitude and a longitude.")
        return table_text(
            np.nan_to_num(study.timetable.month_hours("standard").beam_lost_percent).tolist()
        ), []
    line = skyline_of(study)
    text, notes = skyline_text(line.azimuths_deg, line.altitudes_deg, to, study.site, knows_latitude)
    return text, [*line.simplified, *notes]


def _site_of_horizon(
    read: TableText,
    file: str,
    options: HorizonOptions,
    declination_deg: float | None,
    overrides: dict[str, Any],
) -> tuple[Site, bool]:
    def declination() -> float:
        if declination_deg is None:
            raise SunpathError(
                "magnetic bearings need a correction. Add one, such as --declination 7.6E.", file
            )
        return declination_deg

    horizon = horizon_from(read, file, options)
    place = {"latitude_deg": horizon.latitude_deg, "longitude_deg": horizon.longitude_deg}
    given: dict[str, Any] = place | {key: value for key, value in overrides.items() if value is not None}
    knows_latitude = given["latitude_deg"] is not None or "weather" in given
    site = load_site(**given if knows_latitude else given | {"latitude_deg": 0.0, "longitude_deg": None})
    found = horizon.interpret(options, site.latitude_deg if knows_latitude else None, declination)
    if len(found.skylines) > 1:
        raise SunpathError(
            f"an export holds one skyline. Choose one of: {', '.join(horizon.altitudes)}.", file
        )
    unused = ["The declination is not used without --bearings magnetic."] * (
        declination_deg is not None and options.bearings != "magnetic"
    )
    site = replace(
        site,
        obstructions=tuple(found.skylines.values()),
        files=(Path(file), *site.files),
        notes=(found.description,),
        warnings=(*site.warnings, *found.warnings, *unused),
    )
    return site, knows_latitude
