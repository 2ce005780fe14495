"""Skylines and tables of loss in the layouts that other tools read."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...assessment.skyline import Skyline, loss_by_direction, skyline
from ...assessment.timetable import Timetable
from ...errors import SunpathError
from ...site import Point, Site


def export(site: Site, point: Point, to: str, knows_latitude: bool) -> tuple[str, list[str]]:
    """The text of an export, and what a user should know about it."""
    if to == "sam-azimuth-altitude":
        rows = [[altitude, *row] for altitude, row in enumerate(loss_by_direction(site, point).tolist())]
        seasonal = [
            seen.obstruction.name
            for seen in site.silhouettes(point)
            if np.ptp(seen.obstruction.monthly_transmittance)
        ]
        notes = (
            [f"This table has no seasons, so it holds the year's mean for: {', '.join(seasonal)}."]
            if seasonal
            else []
        )
        return _lines([[0, *range(361)], *rows], ","), notes
    if to == "sam-month-hour":
        if site.longitude_deg is None:
            raise SunpathError("sam-month-hour is in standard time, so it needs a latitude and a longitude.")
        lost = Timetable(site, point).month_hours("standard").beam_lost_percent
        return _lines(np.nan_to_num(lost).tolist(), ","), []
    line = skyline(site, point)
    if to not in ("csv", "yaml", "home-assistant"):
        line = replace(line, altitudes_deg=np.maximum(line.altitudes_deg, 0))
    text, notes = _skyline_text(line, to, site, knows_latitude)
    return text, [*line.simplified, *notes]


def _skyline_text(line: Skyline, to: str, site: Site, knows_latitude: bool) -> tuple[str, list[str]]:
    pairs = list(zip(line.azimuths_deg.tolist(), line.altitudes_deg.tolist(), strict=True))
    southern = site.latitude_deg < 0
    if to == "csv":
        return "azimuth,altitude\n" + _lines(enumerate(line.whole_degrees), ","), []
    if to == "yaml":
        place = {"latitude": site.latitude_deg if knows_latitude else None, "longitude": site.longitude_deg}
        head = "".join(f"{key}: {value:.10g}\n" for key, value in place.items() if value is not None)
        return head + "horizon:\n" + "".join(f"  - [{row}]\n" for row in _lines(pairs, ", ").splitlines()), []
    if to == "pvgis":
        return _lines([line.whole_degrees], "\n"), []
    if to == "forecast-solar":
        return _lines([line.whole_degrees], ","), []
    if to == "home-assistant":
        return _lines([*pairs, (360, pairs[0][1])], "\t"), []
    if to == "pvsol":
        notes = [
            "Azimuth 0 is written as south. Check in PV*SOL that it counts so south of the equator."
        ] * southern
        return _lines(enumerate(line.whole_degrees, -180), " "), notes
    turned = sorted(
        ((180 - azimuth) % 360 - 180 if southern else azimuth - 180, altitude) for azimuth, altitude in pairs
    )
    comment = (
        f"Horizon for PVsyst: azimuth 0 = {'north' if southern else 'south'}, west positive; height in "
        "degrees\n"
    )
    notes = (
        [] if knows_latitude else ["Written for a site north of the equator. For one south of it, add --lat."]
    )
    return comment + _lines([*turned, (180, turned[0][1])], " "), notes


def _lines(rows: Iterable[Iterable[float]], separator: str) -> str:
    return "".join(separator.join(f"{round(value, 3) + 0:g}" for value in row) + "\n" for row in rows)
