"""Where the names of days and hours may stand."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...assessment.engine.curves import Curve, SunCurves
from ...base.arrays import Flags, Floats, Ints
from ..labels import Places, around
from .canvas import HOUR_WEIGHT, PATH_WEIGHT, SHADE_WEIGHT, Canvas
from .projection import Projection


def _nudged(
    sun: SunCurves,
    projection: Projection,
    azimuth: Floats,
    altitude: Floats,
    declination_deg: float,
    hour_angle_deg: float,
) -> Floats:
    """Page positions a little way along the hour line or the day's path."""
    step = sun.step(azimuth, altitude, declination_deg, hour_angle_deg)
    across = projection.unwrapped(azimuth) + (step[0] + 180) % 360 - 180
    return projection.xy(across, altitude + step[1], unwrap=False)


def _spaced(curve: Curve, most: int) -> Ints:
    """Some of a curve's points above the horizon, its highest among them."""
    up = np.flatnonzero((curve.altitude_deg > 0) & (curve.altitude_deg < 89))
    if not up.size:
        return up
    every = max(up.size // most, 1)
    return up[int(np.argmax(curve.altitude_deg[up])) % every :: every]


def day_places(
    canvas: Canvas,
    path: Curve,
    shaded: Flags,
    outward: float,
    best_hour_angle_deg: float,
    others: Floats | None = None,
) -> list[Places]:
    """Offer places for a day's name: beside its path, across it, or as a last resort with a leader.

    Args:
        canvas: What the path is drawn on.
        path: The sun's path on that day.
        shaded: Which of the path's points are in shade. A name keeps off those stretches.
        outward: For a solstice, the side away from the other paths: 1 north or -1 south. Otherwise 0.
        best_hour_angle_deg: Where along the path the name would best stand.
        others: The other paths' points, which it keeps off so as not to seem to name one of them.
    """
    sun, projection = canvas.curves, canvas.projection
    chosen = _spaced(path, 120)
    if not chosen.size:
        return []
    azimuth, altitude = path.azimuth_deg[chosen], path.altitude_deg[chosen]
    anchors = projection.xy(azimuth, altitude)
    along = _nudged(sun, projection, azimuth, altitude, 0, 0.05)
    run = np.abs(along - anchors)
    # By a steep path, a level label could belong to its neighbour.
    steepness = np.zeros(len(run)) if projection.is_round else run[:, 1] / (run.sum(axis=1) + 1e-12)
    costs = np.abs(sun.equatorial(azimuth, altitude)[1] - best_hour_angle_deg) / 2
    own_weights = np.where(shaded[chosen], SHADE_WEIGHT, PATH_WEIGHT)
    across_costs = costs + 10 + np.where(shaded[chosen], 50, 0) + 20 * steepness
    found = [Places(anchors, across_costs, along=along, own_weight=own_weights)]
    sides = []
    if not projection.is_round:
        # Any name may stand on its path's summer side, but a solstice's would rather stand outward.
        reluctance = 8.0 if outward else 0.0
        sides.append((summer_sign(sun), reluctance + 30 * steepness))
    if outward:
        sides.append((outward, 6 * steepness))
    for side, extra in sides:
        toward = _nudged(sun, projection, azimuth, altitude, 0.05 * side, 0)
        found.insert(0, Places(anchors, costs + extra, toward, gaps_pt=(0.2, 2), shuns=others))
    found = [replace(places, fill_weight=2) for places in found]
    return [*found, around(anchors[::4], (14, 24, 36, 50), leader=True, cost=costs[::4] + 150)]


def hour_places(
    sun: SunCurves, projection: Projection, curves: Sequence[Curve], ends: Sequence[float]
) -> list[Places]:
    """Offer places for an hour's name: past one of its ``ends``, the first for choice, or else across it.

    An end is 1 for June's and -1 for December's.
    """
    azimuth = np.concatenate([curve.azimuth_deg[curve.altitude_deg > 0] for curve in curves])
    altitude = np.concatenate([curve.altitude_deg[curve.altitude_deg > 0] for curve in curves])
    if not azimuth.size:
        return []
    declination = sun.equatorial(azimuth, altitude)[0]
    found = []
    for order, end in enumerate(ends):
        tip = np.argmax(declination * end, keepdims=True)
        # A line that stops at the horizon, short of the solstice, has no room past that end.
        if declination[tip] * end > 22.5:
            toward = _nudged(sun, projection, azimuth[tip], altitude[tip], 0.05 * end, 0)
            anchor = projection.xy(azimuth[tip], altitude[tip])
            turns = (0, 25, -25, 50, -50, 80, -80)
            found.append(Places(anchor, 14.0 * order, toward, turns, gaps_pt=(2, 4, 7, 10, 14, 16)))
    every = max(azimuth.size // 40, 1)
    azimuth, altitude, declination = azimuth[::every], altitude[::every], declination[::every]
    costs = 22 + (23.5 - declination * ends[0]) / 6
    along = _nudged(sun, projection, azimuth, altitude, 0.05, 0)
    return [*found, Places(projection.xy(azimuth, altitude), costs, along=along, own_weight=HOUR_WEIGHT)]


def summer_sign(sun: SunCurves) -> float:
    """Return the sign of the sun's declination in summer: 1 north of the equator, and -1 south of it."""
    return 1.0 if sun.equator_azimuth_deg else -1.0
