"""The sun's curves and time series as pandas DataFrames, under the names that pvlib uses."""

import warnings
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.choices import TimeBasis
from ...base.errors import SunpathError, SunpathWarning, require_choice, require_type
from ...geometry.clock import minutes_into
from ...site import Site
from ...site.arguments import checked
from ..study import Study
from .series import SHARE_COLUMNS, believed_light, require_longitude, shaded_light, shares

_STEPS_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}
_LIGHT = ("ghi", "dni", "dhi")
_LONGEST_STEP_H = 6


@checked("site")
def sun_paths(
    site: Site | Study,
    dates: Sequence[date] | None = None,
    time: TimeBasis = "solar",
    point: str | None = None,
) -> pd.DataFrame:
    """The sun in each minute of daylight on some days.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it.
        dates: The days. By default the 21st of each month.
        time: ``solar`` (the default), ``standard`` or ``clock``.
        point: The name of one of the site's points. By default the first.

    Returns:
        ``date``, ``hour`` (in that kind of ``time``), ``azimuth_deg``, ``altitude_deg`` and ``beam_share``,
        the part of the beam that gets through, from 0 to 1.

    Example:
        >>> paths = sun_paths(Site(latitude_deg=40))
        >>> round(float(paths["altitude_deg"].max()), 1)
        73.4
    """
    study = Study.of(site, point)
    sun, basis = study.site.sun, study.site.sun.time_basis(time)
    days, numbers = [], [np.empty((4, 0))]
    for day in sun.twenty_firsts(basis) if dates is None else dates:
        seconds = sun.day_moments(day, basis, 1)
        rows = np.vstack([np.round(minutes_into(sun, day, seconds, basis)) / 60, shares(study, seconds)[:3]])
        numbers.append(rows[:, rows[2] > 0])
        days += [day] * numbers[-1].shape[1]
    columns = dict(zip(("hour", *SHARE_COLUMNS), np.hstack(numbers), strict=False))
    return pd.DataFrame({"date": days, **columns})


@checked("site")
def shade_series(site: Site | Study, times: Any, point: str | None = None) -> pd.DataFrame:
    """The sun and the shade at any moments.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it. It needs a longitude.
        times: A DatetimeIndex, a Series or a list, with a time zone, in any years from 1900 to 2100.
        point: The name of one of the site's points. By default the first.

    Returns:
        ``azimuth_deg``, ``altitude_deg``, ``beam_share`` and ``sky_share`` on that index. A share is the part
        that gets through, from 0 to 1: of the beam, which is 0 at night, and of the even sky's light on the
        collector. A missing time gives a row of NaN.

    Example:
        >>> times = pd.date_range("2025-06-21", periods=2, freq="12h", tz="America/Denver")
        >>> shade_series(load_site("obstructions/garden.yaml"), times)["beam_share"].tolist()
        [0.0, 1.0]
    """
    study, index = Study.of(site, point), _aware_index(times, "times")
    require_longitude(study)
    seconds = _seconds(index)
    known = ~np.isnan(seconds)
    if known.all():
        found = shares(study, seconds)
    else:
        found = np.full((4, seconds.size), np.nan)
        found[:, known] = shares(study, seconds[known])
    return pd.DataFrame(found.T, index, list(SHARE_COLUMNS), copy=False)


@checked("site", "weather")
def shaded_irradiance(
    site: Site | Study, weather: Any, label: str | None = None, point: str | None = None
) -> pd.DataFrame:
    """Light on the collector, shaded by the minute within each step, for pvlib's ``run_model_from_poa``.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it. It needs a longitude.
        weather: Mean ``ghi``, ``dni`` and ``dhi`` in W/m², on a zone-aware index at even steps.
        label: Whether a stamp is the ``start``, ``middle`` or ``end`` of its step. It must be given.
        point: The name of one of the site's points. By default the first.

    Returns:
        ``poa_global``, ``poa_direct`` and ``poa_diffuse`` in W/m², on that index. A NaN, or a code such
        as 9999, gives a row of NaN.

    Warns:
        SunpathWarning: If the light falls at night, is early or late against the sun, or is too weak.

    Example:
        >>> times = pd.date_range("2025-06-21 11:00", periods=3, freq="h", tz="America/Denver")
        >>> weather = pd.DataFrame({"ghi": 900.0, "dni": 850.0, "dhi": 110.0}, index=times)
        >>> light = shaded_irradiance(load_site("obstructions/garden.yaml"), weather, label="start")
        >>> list(light.columns)
        ['poa_global', 'poa_direct', 'poa_diffuse']
    """
    study = Study.of(site, point)
    require_longitude(study)
    if label is None:
        raise SunpathError(
            'Say whether each stamp is the start, middle or end of its step, as in label="end". Half an '
            "hour's error moves much light between morning and afternoon."
        )
    require_choice("label", label, _STEPS_BEFORE)
    require_type("weather", weather, pd.DataFrame | Mapping, "a DataFrame of ghi, dni and dhi")
    try:
        frame = pd.DataFrame(weather).rename(columns=lambda name: str(name).lower())
        light = frame[list(_LIGHT)].astype(float).to_numpy().T
    except KeyError:
        missing = ", ".join(name for name in _LIGHT if name not in frame)
        raise SunpathError(
            f"weather has no column {missing}. It needs ghi, dni and dhi; pvlib's erbs splits GHI alone."
        ) from None
    except (TypeError, ValueError):
        raise SunpathError("weather's ghi, dni and dhi must be columns of numbers, in W/m².") from None
    if len(light) != len(_LIGHT):
        raise SunpathError("weather has two columns of one name. Keep one each of ghi, dni and dhi.")
    index = _aware_index(frame.index, "weather's index")
    seconds = _seconds(index)
    step_s = _step_s(index, seconds)
    starts = seconds - _STEPS_BEFORE[label] * step_s
    light, light_warnings = believed_light(study.site, starts, step_s, light)
    for warning in light_warnings:
        warnings.warn(f"weather: {warning}", SunpathWarning, stacklevel=3)
    known = np.isfinite(light).all(axis=0)
    found = np.full((2, seconds.size), np.nan)
    found[:, known] = shaded_light(study, starts[known], step_s, *light[1:, known])
    columns = {"poa_global": found.sum(axis=0), "poa_direct": found[0], "poa_diffuse": found[1]}
    return pd.DataFrame(columns, index)


def _aware_index(times: Any, name: str) -> pd.DatetimeIndex:
    times = [times] if isinstance(times, datetime | np.datetime64 | str) else times
    if isinstance(times, pd.DataFrame | pd.Series) and isinstance(times.index, pd.DatetimeIndex):
        times = times if isinstance(times, pd.Series) and times.dtype.kind == "M" else times.index
    try:
        given = pd.Index(times)
        if given.size and given.dtype.kind in "iufb":
            raise TypeError
        if not isinstance(given, pd.DatetimeIndex) and all(
            pd.isna(one) or pd.Timestamp(one).tz for one in given
        ):
            given = pd.to_datetime(given, utc=True)
        index = pd.DatetimeIndex(given)
    except (TypeError, ValueError):
        raise SunpathError(f"{name} must be dates and times, each with a time zone.") from None
    if index.tz is None:
        raise SunpathError(
            f'{name} has no time zone, and none is guessed. Use .tz_localize("America/Denver") or the like.'
        )
    if index.notna().any() and not 1900 <= index.min().year <= index.max().year <= 2100:
        raise SunpathError("The sun's position is known here for 1900 to 2100 only.")
    return index


def _seconds(index: pd.DatetimeIndex) -> Floats:
    return (index.tz_convert(None).to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def _step_s(index: pd.DatetimeIndex, seconds: Floats) -> float:
    if index.hasnans:
        raise SunpathError("weather's index has a missing time (NaT). Drop that row, or fill it in.")
    if index.size == 1 and index.freq is None:
        raise SunpathError('One row does not show how long its step is. Give its index a freq, such as "h".')
    steps = np.diff(seconds)
    if index.size == 1:
        steps = np.array([((index + index.freq)[0] - index[0]).total_seconds()])
    step_s = float(np.median(steps)) if steps.size else 60.0
    if (uneven := np.flatnonzero((np.abs(steps - step_s) > 1e-3) | (steps <= 0))).size:
        raise SunpathError(
            f"weather's steps are uneven: {index[uneven[0]]} is followed by {index[uneven[0] + 1]}. Sort it "
            "and use asfreq; read a typical year with coerce_year, in a year with no leap day."
        )
    if step_s > 3600 * _LONGEST_STEP_H:
        raise SunpathError(
            f"weather's steps are over {_LONGEST_STEP_H} hours, too long to tell where the sun was."
        )
    return step_s
