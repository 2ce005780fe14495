"""Where the names of days and hours may stand."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, Ints
from ...geometry.paths import Curve
from ...geometry.sun import Sun
from ..labels import Places
from .projection import Projection

PATH_WEIGHT, SHADE_WEIGHT, HOUR_WEIGHT, EDGE_WEIGHT = 1.0, 1.5, 0.12, 0.5


def _nudged(
    sun: Sun,
    projection: Projection,
    azimuth: Floats,
    altitude: Floats,
    declination_deg: float,
    hour_angle_deg: float,
) -> Floats:
    """Page positions a little way along the hour line or the day's path."""
    declination, hour_angle = sun.equatorial(azimuth, altitude)
    before = np.stack(sun.position(declination, hour_angle)[:2])
    step = np.stack(sun.position(declination + declination_deg, hour_angle + hour_angle_deg)[:2]) - before
    return projection.xy(
        projection.unwrapped(azimuth) + (step[0] + 180) % 360 - 180, altitude + step[1], unwrap=False
    )


def _spaced(curve: Curve, most: int) -> Ints:
    """Some of a curve's points above the horizon, its highest among them."""
    up = np.flatnonzero((curve.altitude_deg > 0.3) & (curve.altitude_deg < 89))
    if not up.size:
        return up
    every = max(up.size // most, 1)
    return up[int(np.argmax(curve.altitude_deg[up])) % every :: every]


def day_places(
    sun: Sun, projection: Projection, path: Curve, outward: float = 0, best_hour_angle_deg: float = 0
) -> list[Places]:
    """Beside the path near its best hour: on the summer side, or ``outward`` (1 north, -1 south). Else across it."""
    chosen = _spaced(path, 120)
    azimuth, altitude = path.azimuth_deg[chosen], path.altitude_deg[chosen]
    anchors = projection.xy(azimuth, altitude)
    costs = np.abs(sun.equatorial(azimuth, altitude)[1] - best_hour_angle_deg) / 3
    along = _nudged(sun, projection, azimuth, altitude, 0, 0.05)
    across = Places(anchors, costs + 10, along=along, own_weight=PATH_WEIGHT)
    toward = _nudged(sun, projection, azimuth, altitude, 0.05 * (outward or summer_sign(sun)), 0)
    away = Places(
        anchors[::4], costs[::4] + 70, toward[::4], (0, 45, -45, 90, -90, 180), (10, 20, 34, 50), leader=True
    )
    if projection.is_round and not outward:
        return [across, away]
    # Beside a steep path, a level label could belong to its neighbour.
    run = np.abs(along - anchors)
    steepness = run[:, 1] / (run.sum(axis=1) + 1e-12)
    return [
        Places(anchors, costs + (6 if outward else 30) * steepness, toward=toward, gaps_pt=(-0.2,)),
        across,
        away,
    ]


def hour_places(
    sun: Sun, projection: Projection, curves: Sequence[Curve], ends: Sequence[float]
) -> list[Places]:
    """Past an end of the hour's line (1 is the June end, -1 the December one), the first for choice. Else across it."""
    azimuth = np.concatenate([curve.azimuth_deg[curve.altitude_deg > 0] for curve in curves])
    altitude = np.concatenate([curve.altitude_deg[curve.altitude_deg > 0] for curve in curves])
    if not azimuth.size:
        return []
    declination = sun.equatorial(azimuth, altitude)[0]
    found = []
    for order, end in enumerate(ends):
        tip = np.argmax(declination * end, keepdims=True)
        if declination[tip] * end > 22.5:
            toward = _nudged(sun, projection, azimuth[tip], altitude[tip], 0.05 * end, 0)
            anchor = projection.xy(azimuth[tip], altitude[tip])
            found.append(
                Places(
                    anchor,
                    14.0 * order,
                    toward=toward,
                    turns_deg=(0, 25, -25, 50, -50, 80, -80),
                    gaps_pt=(2, 7, 14),
                )
            )
    every = max(azimuth.size // 40, 1)
    azimuth, altitude, declination = azimuth[::every], altitude[::every], declination[::every]
    costs = 22 + (23.5 - declination * ends[0]) / 6
    along = _nudged(sun, projection, azimuth, altitude, 0.05, 0)
    return [*found, Places(projection.xy(azimuth, altitude), costs, along=along, own_weight=HOUR_WEIGHT)]


def summer_sign(sun: Sun) -> float:
    return 1.0 if sun.latitude_deg >= 0 else -1.0
