"""Shade and shaded light at any moments, a stretch at a time so that memory stays in step with the answer."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, ratio
from ...base.errors import SunpathError
from ...geometry.sun import SunTrack
from ...light.daylight import extraterrestrial_w_m2, perez_daylight
from ...light.nature import findings, without_codes
from ...light.readings import Readings
from ...light.timing import timing_warnings
from ...site import Site
from ..engine.exposure import LEVEL, Exposure
from ..engine.shade import Shade
from ..engine.sky_view import distinct_normals
from ..study import Study

SHARE_COLUMNS = ("azimuth_deg", "altitude_deg", "beam_share", "sky_share")
_AT_ONCE = 60_000


def _stretches(count: int, length: int) -> Iterator[slice]:
    return (slice(start, start + length) for start in range(0, count, length))


def require_longitude(study: Study) -> None:
    if study.site.longitude_deg is None:
        raise SunpathError("A time series needs a longitude. Add one to the site.")


def _shade(study: Study, track: SunTrack) -> Shade:
    return Shade(study.silhouettes, track, sky_view=study.sky_view)


def shares(study: Study, seconds: Floats) -> Floats:
    """A row for each of ``SHARE_COLUMNS``, at UTC seconds from 1970."""
    found = np.empty((4, seconds.size))
    for stretch in _stretches(seconds.size, _AT_ONCE):
        track = study.site.sun.track(seconds[stretch])
        up = track.altitude_deg > 0
        beam = np.zeros(up.size)
        beam[up] = _shade(study, track[up]).transmittance
        found[:, stretch] = track.azimuth_deg, track.altitude_deg, beam, _sky_shares(study, track)
    return found


def _sky_shares(study: Study, track: SunTrack) -> Floats:
    """Of the even sky's light on the collector. A tracker lies level at night."""
    if not study.silhouettes:
        return np.ones(track.month.size)
    collector, latitude_deg = study.collector, study.site.latitude_deg
    if collector.mount == "fixed":
        normals = collector.normals(latitude_deg, track[:1])
    else:
        normals = np.where(track.altitude_deg > 0, collector.normals(latitude_deg, track), LEVEL)
    distinct, orientation = distinct_normals(normals)
    return study.sky_view.visible_shares(distinct)[0][track.month, orientation]


def believed_light(site: Site, starts: Floats, step_s: float, light: Floats) -> tuple[Floats, list[str]]:
    """Rows of GHI, DNI and DHI held against nature, as a weather file's are.

    Returns:
        The light with NaN in place of codes for missing values, and any warnings about it.
    """
    try:
        real = np.array([without_codes(row, step_s / 60) for row in light])
    except SunpathError as error:
        raise SunpathError(f"weather: {error.message} Convert it to mean W/m².") from None
    known = np.isfinite(real).all(axis=0)
    warnings = []
    if coded := np.count_nonzero(np.isfinite(light).all(axis=0) & ~known):
        warnings.append(
            f"{coded} of its rows hold values that no sun gives, such as 9999, and come out as NaN."
        )
    minutes = site.sun.mean_minutes(starts[known] + step_s / 2)
    level, beam, diffuse = real[:, known]
    readings = Readings(site.latitude_deg, minutes, step_s / 60, level, beam, diffuse, site.longitude_deg)
    return real, warnings + [finding.text for finding in findings(readings)] + timing_warnings(readings)


def shaded_light(study: Study, starts: Floats, step_s: float, beam: Floats, diffuse: Floats) -> Floats:
    """Mean direct and diffuse W/m² on the collector (rows) over steps, from their mean DNI and DHI.

    As with a weather file, each step's energy is spread over its sunlit minutes.
    """
    count = max(round(step_s / 60), 1)
    found = np.empty((2, starts.size))
    for stretch in _stretches(starts.size, _AT_ONCE // count):
        rows = starts[stretch].size
        seconds = starts[stretch, None] + (np.arange(count) + 0.5) * (step_s / count)
        track = study.site.sun.track(seconds.ravel())
        up = np.flatnonzero(track.altitude_deg > 0)
        row, track = up // count, track[up]
        if not up.size:
            found[:, stretch] = 0
            continue
        # A step's mean light is packed into those of its minutes that have the sun up.
        squeeze = ratio(np.array(float(count)), np.bincount(row, minlength=rows))
        normal = np.minimum((beam[stretch] * squeeze)[row], extraterrestrial_w_m2(track.day_of_year))
        daylight = perez_daylight(track, normal, (diffuse[stretch] * squeeze)[row])
        light = Exposure(study.site, study.collector, track, daylight).shaded(_shade(study, track))
        parts = (light.beam, np.maximum(light.diffuse + light.reflected, 0))
        found[:, stretch] = [np.bincount(row, part, rows) / count for part in parts]
    return found
