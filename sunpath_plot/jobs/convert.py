"""A horizon file or a site file, in another tool's format."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from ..assessment.study import Study
from ..assessment.tables.series import SHARE_COLUMNS, require_longitude, shares
from ..assessment.tables.skyline import loss_by_direction, sky_diffuse_loss_percent
from ..assessment.tables.skyline import skyline as skyline_of
from ..base.choices import ANGLE_UNITS, COLUMN_ORDERS, EXPORTS, FILE_BEARINGS
from ..base.errors import SunpathError, require_choice, require_range, require_type
from ..base.saving import PathLike
from ..formats import limits
from ..formats.archives import TableText, read_table_text
from ..formats.horizon.profile import HorizonOptions
from ..formats.horizon.writer import skyline_text, table_text
from ..geometry.zones import moment_at
from ..results import phrases
from ..site import Site
from ..site.arguments import checked
from ..sitefile import keys
from ..sitefile.guard import is_site_file
from ..sitefile.horizon_files import horizon_in
from ..sitefile.load_site import load_site


@dataclass(frozen=True)
class Converted:
    """An export's text, what was read and what was simplified, and the files that it came from."""

    text: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]


@checked("source")
def convert(
    source: PathLike | Site | Study,
    to: str,
    *,
    bearings: str | None = None,
    declination_deg: float | None = None,
    angle_unit: str | None = None,
    columns: str | Mapping[str, str] | None = None,
    skyline: str | None = None,
    sheet: str | None = None,
    point: str | None = None,
    step_min: float | None = None,
    **overrides: Any,
) -> Converted:
    """Read a horizon in any known format, or a site file, and write it for another tool.

    Args:
        source: A site, or a file, which is recognised by its content.
        to: ``csv``, ``yaml``, ``pvgis``, ``forecast-solar``, ``pvsyst``, ``pvsol``, ``home-assistant``,
            ``sam-azimuth-altitude``, ``sam-month-hour`` or ``series``.
        bearings: How a horizon file counts azimuth: ``true``, ``magnetic``, ``east-of-south``,
            ``west-of-south``, ``west-of-north`` or ``north-of-east``. By default it is told from the file.
        declination_deg: Degrees from true north to magnetic north, east positive. There is no default, and
            ``magnetic`` bearings need it.
        angle_unit: ``degrees``, ``radians`` or ``percent``, where the file does not say. By default degrees.
        columns: The layout of bare numbers: ``azimuth-altitude``, ``altitude-azimuth``,
            ``azimuth-zenith``, ``altitude`` or ``count-altitude``. Or the table's own names for any of
            ``azimuth``, ``altitude``, ``zenith``, ``height`` and ``distance``. By default they are told
            from the file.
        skyline: One of a SunEye file's skylines, or ``average`` or ``maximum``. By default the average.
        sheet: One of a workbook's sheets. By default the first visible one with numbers in it.
        point: Which of a site file's points to stand at. By default the first.
        step_min: Minutes between the rows of a ``series``. By default 15.
        overrides: The keywords of :func:`load_site`.

    Returns:
        The export's ``text``, with ``notes`` on how the source was read, ``warnings``, and the ``files``
        that were read. Nothing is written.

    Raises:
        SunpathError: If the file cannot be read, or is ambiguous without one of these options.

    Example:
        >>> convert("obstructions/garden.yaml", "csv").text.splitlines()[:2]
        ['azimuth,altitude', '0,0']
    """
    require_choice("to", to, EXPORTS)
    if bearings:
        require_choice("bearings", bearings, FILE_BEARINGS)
    if angle_unit:
        require_choice("angle_unit", angle_unit, ANGLE_UNITS)
    if isinstance(columns, Mapping):
        for role in filter(None, columns):
            require_choice("columns", role, keys.HORIZON_COLUMNS)
    elif columns:
        require_choice("columns", columns, COLUMN_ORDERS)
    if step_min is not None and to != "series":
        raise SunpathError("The step is for a series. Leave it out.")
    options = HorizonOptions(bearings, angle_unit, columns, skyline, sheet)
    if isinstance(source, Site | Study):
        if options != HorizonOptions() or declination_deg is not None or overrides:
            raise SunpathError("A Site is exported as it is. Give the other keywords to load_site.")
        study = Study.of(source, point)
        knows_latitude = True
        notes: list[str] = []
    else:
        require_type("source", source, str | os.PathLike, "a file's name or a Site")
        site, knows_latitude, notes = _read(source, options, declination_deg, point, overrides)
        study = Study(site, point)
    site = study.site
    if to == "series":
        text = _series_text(study, 15 if step_min is None else step_min)
        return Converted(text, tuple(notes), site.warnings, site.files)
    exported, simplified = _exported(study, to, knows_latitude)
    if to == "sam-month-hour":
        notes.append(f"Hours are {phrases.time_basis(site, 'standard')}.")
    if to.startswith("sam-"):
        notes.append(
            f"This table is for the beam alone. Enter {sky_diffuse_loss_percent(study):.1f} % as SAM's sky "
            "diffuse shading loss."
        )
    return Converted(exported, tuple(notes), (*site.warnings, *simplified), site.files)


def _read(
    source: PathLike,
    options: HorizonOptions,
    declination_deg: float | None,
    point: str | None,
    overrides: dict[str, Any],
) -> tuple[Site, bool, list[str]]:
    """A site or horizon file as a site, whether its latitude is known, and notes on how it was read."""
    file = os.fspath(source)
    read = read_table_text(source, "horizon or site file", limits.HORIZON_BYTES, options.sheet)
    # YAML's top-level keys are the words before a colon at the very start of a line, as in "horizon:".
    top_keys = {key.lower() for key in re.findall(r"^([A-Za-z_]+) *:", read.text, re.MULTILINE)}
    if not is_site_file(read.text) or top_keys == {"horizon"}:
        site, knows_latitude = _site_of_horizon(read, file, options, declination_deg, overrides)
        return site, knows_latitude, list(site.notes)
    if options != HorizonOptions() or declination_deg is not None:
        raise SunpathError(
            "this is a site file, which says for itself how to read its angles. Leave those options out.",
            file,
        )
    site = load_site(source, **overrides)
    count = len(site.silhouettes(site.point(point)))
    notes = [f"Read {Path(file).name} as a site file: {count} obstruction(s) from {site.point(point).name}."]
    notes += [*site.notes, *filter(None, [phrases.correction(site), phrases.first_point(site, point)])]
    return site, True, notes


def _series_text(study: Study, step_min: float) -> str:
    """A year of moments at even steps, each by the site's clock with its offset from UTC."""
    require_range("step", step_min, 1, 1440)
    require_longitude(study)
    sun = study.site.sun
    year, zone = sun.year_of("clock"), sun.zone or UTC
    start, end = (datetime(one, 1, 1, tzinfo=zone).timestamp() for one in (year, year + 1))
    seconds = np.arange(start, end, round(60 * step_min))
    rows = (
        f"{moment_at(second, zone).isoformat()},{azimuth:.3f},{altitude:z.3f},{beam:.4g},{sky:.4g}\n"
        for second, azimuth, altitude, beam, sky in np.vstack([seconds, shares(study, seconds)]).T.tolist()
    )
    return ",".join(("time", *SHARE_COLUMNS)) + "\n" + "".join(rows)


def _exported(study: Study, to: str, knows_latitude: bool) -> tuple[str, list[str]]:
    """The text of an export, and what a user should know about it."""
    if to == "sam-azimuth-altitude":
        rows = [[altitude, *row] for altitude, row in enumerate(loss_by_direction(study).tolist())]
        obstructions = [silhouette.obstruction for silhouette in study.silhouettes]
        seasonal = ", ".join(one.name for one in obstructions if np.ptp(one.monthly_transmittance))
        note = f"This table has no seasons, so it holds the year's mean for: {seasonal}."
        return table_text([[0, *range(361)], *rows]), [note] if seasonal else []
    if to == "sam-month-hour":
        if study.site.longitude_deg is None:
            raise SunpathError("sam-month-hour is in standard time, so it needs a latitude and a longitude.")
        lost_percent = study.timetable.month_hours("standard").beam_lost_percent
        return table_text(np.nan_to_num(lost_percent).tolist()), []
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
    """A site whose only obstruction is a horizon file's skyline, and whether its latitude is known."""

    def declination() -> float:
        if declination_deg is None:
            raise SunpathError(
                "magnetic bearings need a correction. Add one, such as --declination 7.6E.", file
            )
        return declination_deg

    horizon = horizon_in(read, file, options)
    place = {"latitude_deg": horizon.latitude_deg, "longitude_deg": horizon.longitude_deg}
    if overrides.get("place"):
        place = dict.fromkeys(place)
    given: dict[str, Any] = place | {key: value for key, value in overrides.items() if value is not None}
    knows_latitude = given["latitude_deg"] is not None or "weather" in given or "place" in given
    if not knows_latitude:
        # A site needs a latitude, so the equator stands in for it.
        given |= {"latitude_deg": 0.0, "longitude_deg": None}
    site = load_site(**given)
    found = horizon.interpret(options, site.latitude_deg if knows_latitude else None, declination)
    if len(found.skylines) > 1:
        raise SunpathError(
            f"an export holds one skyline. Choose one of: {', '.join(horizon.altitudes)}.", file
        )
    warnings = [*site.warnings, *found.warnings]
    if declination_deg is not None and options.bearings != "magnetic":
        warnings.append("The declination is not used without --bearings magnetic.")
    site = replace(
        site,
        obstructions=tuple(found.skylines.values()),
        files=(Path(file), *site.files),
        notes=(found.description,),
        warnings=tuple(warnings),
    )
    return site, knows_latitude
