"""What the sky view draws, in degrees.

Azimuths run on past 0° or 360°, so that they rise steadily across a picture that is centred on the equator.
"""

from datetime import date, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from ..assessment.engine.curves import Curve
from ..assessment.engine.timetable import BEHIND, NIGHT, SUN, OneDay
from ..assessment.study import Study
from ..base.arrays import Floats, runs, wrap180, wrap360
from ..base.choices import MONTH_ABBREVIATIONS, MONTH_NAMES
from ..geometry.year import TWENTY_FIRSTS
from ..obstruction.obstruction import Obstruction
from ..obstruction.shape import Position
from ..obstruction.silhouette import Silhouette
from ..render.sunpath.projection import Projection
from ..results import phrases
from ..results.palette import Palette
from .draft import Draft
from .forms import MOST_CORNERS
from .records import Box, Handles, HourLine, Lines, Moment, MonthLine, SkyFrame, SkyOutline, Steps, SunLines

# Months, with January as 0, in which the sun takes nearly the same path on the 21st.
_MONTH_PAIRS = ((11,), (0, 10), (1, 9), (2, 8), (3, 7), (4, 6), (5,))
# A curve is sent as one in this many of its points.
_THINNING = 6
_MOST_SPELLS = 3
_JUNE, _DECEMBER = 5, 11


def rounded(points: Floats, decimals: int = 2) -> Any:
    """An array as nested lists, with few enough decimals to keep the JSON short."""
    return np.round(np.asarray(points, dtype=float), decimals).tolist()


def _thinned(lines: list[Floats]) -> Lines:
    """Lines with fewer points, but with the same ends."""
    return [rounded(np.vstack([line[:-1:_THINNING], line[-1:]])) for line in lines]


@lru_cache(maxsize=128)
def _whole_curve(projection: Projection, curve: Curve) -> Lines:
    """A curve's lines. They are cached, as they stay the same while an obstruction is dragged."""
    return _thinned(projection.lines(curve))


@lru_cache(maxsize=64)
def _stretches(projection: Projection, curve: Curve, chosen: bytes) -> Lines:
    """The chosen parts of a curve. They are cached, as a drag changes only a few of the curves."""
    flags = np.frombuffer(chosen, dtype=bool)
    return _thinned(projection.lines(curve, flags)) if flags.any() else []


def _corners_of(ring: Floats) -> Floats:
    """A ring without the points that lie along a straight side."""
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    return ring[np.abs(np.arctan2(*before.T) - np.arctan2(*after.T)) > 1e-4]


def _rings(across: Floats, lower: Floats, upper: Floats) -> list[Floats]:
    """The outlines of a silhouette's bands. That of a hole runs the other way round."""
    count = (upper > lower).sum(axis=0)
    if count.max() < 2:
        tops, bottoms = (np.stack([across, side[0]], 1) for side in (upper, lower))
        return [np.vstack([tops[start:stop], bottoms[start:stop][::-1]]) for start, stop in runs(count > 0)]
    import shapely

    # Crowns are seen above each other, so a band is joined to any that it overlaps at the next azimuth.
    low, high = np.maximum(lower[:, None, :-1], lower[:, 1:]), np.minimum(upper[:, None, :-1], upper[:, 1:])
    band, other, at = np.nonzero((high > low) & (np.diff(across) > 0))
    x = np.stack([across[at], across[at], across[at + 1], across[at + 1]], 1)
    y = np.stack([lower[band, at], upper[band, at], upper[other, at + 1], lower[other, at + 1]], 1)
    whole = shapely.union_all(shapely.polygons(np.stack([x, y], -1)))
    parts = map(shapely.geometry.polygon.orient, shapely.get_parts(whole))
    return [np.array(line.coords)[:-1] for part in parts for line in (part.exterior, *part.interiors)]


def sun_lines(study: Study, projection: Projection) -> SunLines:
    """The month curves with their shade, and the solar hours."""
    curves = study.curves
    months: list[MonthLine] = []
    hours: list[HourLine] = []
    days = [[TWENTY_FIRSTS[month] for month in pair] for pair in _MONTH_PAIRS]
    for pair, (path, through) in zip(_MONTH_PAIRS, curves.on_days(days), strict=True):
        # ``through`` is the share of the beam that arrives, with a row for each month of the pair.
        full = through.max(axis=0) < 0.1
        partial = (through.min(axis=0) < 1) & ~full
        noon = np.argmax(path.altitude_deg)
        name_at = None
        if path.altitude_deg[noon] > 0:
            name_at = rounded(projection.xy(path.azimuth_deg[noon], path.altitude_deg[noon]))
        months.append(
            {
                "name": " · ".join(MONTH_ABBREVIATIONS[month] for month in pair),
                "at": name_at,
                "sun": _whole_curve(projection, path),
                "shade": _stretches(projection, path, full.tobytes()),
                "partial": _stretches(projection, path, partial.tobytes()),
            }
        )
    for line in curves.hour_lines("solar"):
        top = np.argmax(line.curve.altitude_deg)
        if (altitude := line.curve.altitude_deg[top]) > 0:
            tip = rounded(projection.xy(line.curve.azimuth_deg[top], altitude))
            hours.append({"name": str(line.hour), "at": tip, "lines": _whole_curve(projection, line.curve)})
    return {"months": months, "hours": hours}


def frame(study: Study, projection: Projection) -> SkyFrame:
    """The part of the sky that the sun crosses, with room to drag in."""
    centre = study.curves.equator_azimuth_deg
    paths = [study.curves.path(TWENTY_FIRSTS[month]) for month in (_JUNE, _DECEMBER)]
    sunlit = [path.azimuth_deg[path.altitude_deg > 0] for path in paths]
    reach = np.abs(wrap180(np.concatenate(sunlit) - centre)).max(initial=0)
    top = max(float(path.altitude_deg.max()) for path in paths)
    return {
        "centre": centre,
        "reach": min(15 * np.ceil(reach / 15 + 0.6), 180),
        "top": min(10 * np.ceil(top / 10 + 0.7), 90),
        **sun_lines(study, projection),
    }


@lru_cache(maxsize=256)
def outline(obstruction: Obstruction, point_m: Position, centre_deg: float) -> SkyOutline:
    """An obstruction's silhouette as rings to fill, a trunk, and a place for its name.

    One that comes from a photo gets no rings, since the photo itself is drawn behind.
    """
    silhouette = Silhouette(obstruction, point_m)
    left, width = silhouette.span_deg
    middle = centre_deg + float(wrap180(left + width / 2 - centre_deg))
    left = centre_deg - 180 if width >= 360 else middle - width / 2
    azimuths = np.arange(0.5, 360) if silhouette.is_mask else silhouette.outline_azimuths(1.5)
    across = left + np.sort(wrap360(azimuths - left))
    lower, upper = silhouette.bands(wrap360(across))
    depth = (upper - lower).sum(axis=0)
    if not depth.any():
        return {"rings": [], "at": None, "trunk": None}
    # The name goes in the middle of the part that hides the most altitude, on its thickest band.
    deep = np.flatnonzero(depth > 0.7 * depth.max())
    at = deep[np.argmin(np.abs(across[deep] - (across[deep[0]] + across[deep[-1]]) / 2))]
    band = np.argmax(upper[:, at] - lower[:, at])
    trunk = silhouette.trunk_deg
    return {
        "rings": []
        if silhouette.is_mask
        else [rounded(_corners_of(one)) for one in _rings(across, lower, upper)],
        "at": rounded(np.array([across[at], (lower[band, at] + upper[band, at]) / 2])),
        "trunk": rounded(np.array([left + width / 2, *trunk[1:]])) if trunk else None,
    }


def handles(
    draft: Draft, obstruction: Obstruction, path: Steps, point_m: Position, centre_deg: float
) -> Handles | None:
    """The typed angles that can be dragged in the sky view.

    There are none unless the obstruction is typed as angles that hold from this point.
    """
    shape = obstruction.shape.seen_from(point_m)
    if not shape.is_far or (angles := shape.angles) is None:
        return None
    left, width = angles.extent_deg
    # This is a whole number of turns, which brings the obstruction within 180° of the centre.
    turn = float(wrap180(left + width / 2 - centre_deg)) + centre_deg - (left + width / 2)
    if draft.typed_at((*path, "azimuth")) is not None:
        if width >= 360:
            return None
        top, base = float(angles.tops_deg.max()), max(angles.base_deg, 0)
        return {"box": Box(left=left + turn, right=left + width + turn, top=top, base=base)}
    if path[-1] != "horizon":
        key = "corners" if draft.typed_at((*path, "corners")) else "outline"
        path = (*path, key)
        corners = np.stack([angles.vertices_deg + turn, angles.tops_deg], 1)
    elif node := draft.node_at(path):
        azimuths, altitudes = draft.survey.readings(node, 1)
        corners = np.stack([centre_deg + wrap180(azimuths - centre_deg), altitudes], 1)
    return {"path": path, "corners": rounded(corners, 6)} if len(corners) <= MOST_CORNERS else None


def chosen_day(study: Study, number: int) -> date:
    """The date that the slider is at, where 0 is 1 January."""
    year = study.site.sun.year_of(study.site.sun.time_basis(None))
    return date(year, 1, 1) + timedelta(days=min(max(number, 0), 364))


def _sun_that_day(spells: list[tuple[float, float]]) -> str:
    """Say how much direct sun a day has, and when. Each spell is its first and last minute."""
    if not spells:
        return "This day has no direct sun."
    hours = sum(end - start for start, end in spells) / 60
    times = [f"{phrases.clock(start)}–{phrases.clock(end)}" for start, end in spells]
    if len(times) > _MOST_SPELLS:
        times = [f"on and off from {phrases.clock(spells[0][0])} to {phrases.clock(spells[-1][1])}"]
    return f"This day has {hours:.1f} h of sun: {phrases.listed(times)}."


def moment(study: Study, day: date, minute: int, palette: Palette, projection: Projection) -> Moment:
    """The day as a strip of night, sun and shade, and the sun at one minute of it."""
    basis = study.site.sun.time_basis(None)
    found = OneDay(study.site.sun, study.silhouettes, study.collector, day, basis)
    index = int(np.argmin(np.abs(found.minutes - minute)))
    changes = np.flatnonzero(np.diff(found.causes)) + 1
    starts = [0, *changes.tolist()]
    strip: list[tuple[float, float, str]] = []
    sunny: list[tuple[float, float]] = []
    words = ""
    for start, stop in zip(starts, [*starts[1:], found.causes.size], strict=True):
        cause = int(found.causes[start])
        begins, ends = float(found.minutes[start]), float(found.minutes[stop - 1]) + 1
        span = f"from {phrases.clock(begins)} to {phrases.clock(ends)}"
        if cause == SUN:
            colour, sentence = "sun", "In the sun."
            sunny.append((begins, ends))
        elif cause == BEHIND:
            colour, sentence = "behind", f"The sun is behind this surface {span}."
        elif cause == NIGHT:
            colour, sentence = "night", "The sun is down."
        else:
            obstruction = study.silhouettes[cause].obstruction
            colour = palette.fill_and_edge(obstruction)[0]
            sentence = f"In the shade of {obstruction.name} {span}."
        strip.append((begins, ends, colour))
        if start <= index < stop:
            words = sentence
    azimuth, altitude = found.path.azimuth_deg[index], found.path.altitude_deg[index]
    where = f"{study.point.name}: " if len(study.site.assessed_points) > 1 else ""
    return {
        "day": f"{day.day} {MONTH_NAMES[day.month - 1]}",
        "time": f"{phrases.clock(minute)} solar" if basis == "solar" else phrases.clock(minute),
        "strip": strip,
        "words": f"{where}{words} {_sun_that_day(sunny)}",
        "path": _thinned(projection.lines(found.path)),
        "sun": rounded(projection.xy(azimuth, altitude)) if altitude > 0 else None,
    }
