"""Read a meter's log, and hold a site against it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..assessment.engine.shade import Shade
from ..assessment.measured.comparison import Comparison
from ..assessment.measured.seen import seen_by
from ..assessment.study import Study
from ..base.arrays import Flags
from ..base.errors import SunpathError, require_choice, require_type
from ..base.saving import PathLike
from ..formats.logs.read_meter import read_meter
from ..geometry.sun import SunTrack
from ..light.collector import Collector
from ..light.meter import HOLDINGS, Log, Meter
from ..site import Site
from ..site.arguments import checked

if TYPE_CHECKING:
    import pandas as pd


@checked("site", "columns")
def compare(
    site: Site | Study,
    log: "PathLike | Sequence[PathLike] | pd.Series",
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    holds: str | None = None,
    point: str | None = None,
) -> Comparison:
    """Find where a meter saw the sun, and how well that agrees with a site's obstructions.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it. It needs a longitude, and its
            collector must face as the panels or the sensor do.
        log: A file, several files from one meter, or a pandas Series with times as its index. Times that
            have no zone are taken to be by the site's clock.
        columns: For files, the names of a table's columns by role: ``time``, ``date``, ``entity``, and one of
            ``power``, ``energy``, ``total`` and ``irradiance``. By default they are recognised.
        sheet: For a workbook, the name of the sheet. By default the first that has a table.
        holds: For a Series, whether it is ``power``, the ``energy`` of the step after each time, a running
            ``total`` or ``irradiance``. By default it is power, or a total if it only rises.
        point: The name of the point or area where the meter is. By default the area that has the most
            panels, or else the first point.

    Returns:
        The ``agreement_percent`` on sun or shade among the log's ``positions`` of the sun, the
        ``always_sun_percent`` that a site with no shade would score, the ``shift_minutes`` that were added to
        the log's times, and the clockwise ``best_turn_deg`` of the skyline. ``shade_only_in_log`` and
        ``shade_only_in_site`` are the patches of sky where they differ, and ``warnings`` is a list of
        sentences. With no obstructions in the site, the agreement and the turn are ``None``.

    Example:
        >>> site = load_site("obstructions/metered.yaml")
        >>> watts = pd.read_csv("obstructions/metered.csv", index_col=0, parse_dates=True)["Power (W)"]
        >>> comparison = compare(site, watts)
        >>> comparison.agreement_percent > 90, len(comparison.shade_only_in_log)
        (True, 1)
    """
    require_type("site", site, Site | Study, "a Site, as from load_site")
    study = Study.of(site.standing if isinstance(site, Site) else site, point)
    if point is None and isinstance(site, Site):
        study = _where_the_panels_are(study)
    if hasattr(log, "to_numpy"):
        if columns or sheet:
            raise SunpathError('columns and sheet are for files. For a Series, give holds="energy" or so on.')
        return compared(study, Log.of(_meter_of(log, holds)))
    if holds:
        raise SunpathError('holds is for a Series. For a file, give columns={"energy": "Its name"} or so on.')
    require_type("columns", columns, Mapping | None, 'a mapping, such as {"power": "Watts"}')
    paths = _paths(log)
    return compared(study, read_log(paths, columns or {}, sheet), tuple(map(Path, paths)))


def read_log(paths: Sequence[PathLike], columns: Mapping[str, str], sheet: str | None = None) -> Log:
    """The rows of some files from one meter, in order."""
    return Log.of(read_meter(paths, columns, sheet))


def compared(study: Study, log: Log, files: tuple[Path, ...] = ()) -> Comparison:
    """Hold a study against a log. The meter faces as the collector does, unless it is known to be level."""
    if study.site.longitude_deg is None:
        raise SunpathError("A log can be placed on the chart only with a longitude. Add one to the site.")
    collector = Collector(0, 180) if log.meter.is_level else study.collector

    def is_open(track: SunTrack) -> Flags:
        return Shade(study.silhouettes, track).transmittance > 0.9

    return Comparison(study, seen_by(log, study.site.sun, collector, is_open), files)


def _where_the_panels_are(study: Study) -> Study:
    site = study.site
    if not site.panels or site.points:
        return study
    most = max(site.panels, key=lambda string: len(string.positions_m) or string.count or 0)
    return study.at(most.area)


def _paths(log: Any) -> list[PathLike]:
    paths = list(log) if isinstance(log, Iterable) and not isinstance(log, str | bytes | Mapping) else [log]
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise SunpathError("log must be a file's name, a list of them, or a pandas Series.")
    return paths


def _meter_of(series: Any, holds: str | None) -> Meter:
    import pandas as pd

    if isinstance(series, pd.DataFrame) and series.shape[1] == 1:
        series = series.iloc[:, 0]
    if not (isinstance(series, pd.Series) and isinstance(series.index, pd.DatetimeIndex)):
        raise SunpathError('log must be one Series with times as its index, such as frame["power"].')
    if holds is not None:
        require_choice("holds", holds, HOLDINGS)
    index = series.index
    plain_times = index.tz_convert(None) if index.tz else index
    if index.notna().any() and not 1950 <= index.min().year <= index.max().year <= 2100:
        raise SunpathError("A log's times must be in the years from 1950 to 2100.")
    return Meter(
        name="The log",
        seconds=((plain_times - pd.Timestamp(0)) / pd.Timedelta(seconds=1)).to_numpy(float),
        values=pd.to_numeric(series, errors="coerce").to_numpy(float, na_value=float("nan")),
        has_zone=index.tz is not None,
        holds=holds or "power",
        is_stated=holds is not None,
        is_per_area=holds == "irradiance",
    )
