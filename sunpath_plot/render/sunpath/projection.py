"""From the sky to the page."""

from dataclasses import dataclass

import numpy as np

from ...assessment.engine.curves import Curve
from ...base.arrays import Flags, Floats, atan2d, cosd, runs, sind, tand, wrap180

# On a flat chart the zenith is the whole top edge, so a line through it would run along that edge.
_ZENITH_DEG = 89.6


@dataclass(frozen=True)
class Projection:
    """``cartesian`` is azimuth across and altitude up, unwrapped round ``centre_deg``.

    The others fill a circle of radius 1, with north up and east right, or left if ``looking_up``.
    """

    name: str
    centre_deg: float
    looking_up: bool = False

    @property
    def is_round(self) -> bool:
        return self.name != "cartesian"

    def unwrapped(self, azimuth_deg: Floats) -> Floats:
        """Shift azimuths by whole turns, to lie within 180° of the centre."""
        return self.centre_deg + wrap180(azimuth_deg - self.centre_deg)

    def radius(self, altitude_deg: Floats) -> Floats:
        """Find the distance from a round chart's middle: 0 at the zenith, and 1 at the horizon."""
        if self.name == "stereographic":
            return tand((90 - altitude_deg) / 2)
        if self.name == "orthographic":
            return cosd(altitude_deg)
        return 1 - altitude_deg / 90

    def xy(self, azimuth_deg: Floats, altitude_deg: Floats, unwrap: bool = True) -> Floats:
        """Page coordinates along the last axis."""
        if not self.is_round:
            x = self.unwrapped(azimuth_deg) if unwrap else azimuth_deg
            y = altitude_deg
        else:
            radius = self.radius(altitude_deg)
            x, y = radius * sind(azimuth_deg), radius * cosd(azimuth_deg)
            if self.looking_up:
                x = -x
        return np.stack(np.broadcast_arrays(x, y), axis=-1)

    def to_sky(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The azimuth and altitude of page coordinates. Outside a round chart they are underfoot."""
        if not self.is_round:
            return x, y
        altitudes = np.linspace(90, 0, 901)
        altitude = np.interp(np.hypot(x, y), self.radius(altitudes), altitudes, right=-90)
        return atan2d(-x if self.looking_up else x, y), altitude

    def lines(self, curve: Curve, chosen: Flags | None = None) -> list[Floats]:
        """A curve's stretches above the horizon, cut at the chart's seam and at the zenith.

        With ``chosen``, only those points' stretches, each reaching on to the next point.
        """
        altitude = curve.altitude_deg
        azimuth = np.unwrap(self.unwrapped(curve.azimuth_deg), period=360)
        drawn = (altitude[:-1] > 0) | (altitude[1:] > 0)
        if chosen is not None:
            drawn &= chosen[:-1]
        if not self.is_round:
            drawn &= (np.maximum(altitude[:-1], altitude[1:]) < _ZENITH_DEG) & (np.abs(np.diff(azimuth)) < 20)
        found = []
        for start, stop in runs(drawn):
            points = np.stack([azimuth[start : stop + 1], altitude[start : stop + 1]], axis=1)
            # An end that is below the horizon is drawn back along its segment to meet it.
            for end, inner in ((0, 1), (-1, -2)):
                if points[end, 1] < 0:
                    outside, inside = points[end], points[inner]
                    points[end] += (inside - outside) * outside[1] / (outside[1] - inside[1])
            found += [self.xy(*points.T)] if self.is_round else self._cut_at_seam(points)
        return found

    def _cut_at_seam(self, points: Floats) -> list[Floats]:
        """Cut a line where it leaves one side of a flat chart and comes in at the other.

        Each piece keeps one point past the edge, where the Axes clip it. A line that runs along the seam
        itself is drawn on both sides.
        """
        left = self.centre_deg - 180
        if np.ptp(points[:, 0]) < 1e-6 and abs(wrap180(points[0, 0] - left)) < 1e-6:
            return [np.stack([np.full(len(points), left + side), points[:, 1]], axis=1) for side in (0, 360)]
        turn = np.floor((points[:, 0] - left) / 360).astype(int)
        return [
            points[max(start - 1, 0) : stop + 1] - [360 * whole, 0]
            for whole in range(turn.min(), turn.max() + 1)
            for start, stop in runs(turn == whole)
        ]

    def mesh(self, step_deg: float = 1.0) -> tuple[Floats, Floats, Floats]:
        """Azimuths, altitudes and page coordinates over the whole sky."""
        across = np.linspace(-180, 180, round(360 / step_deg) + 1) + self.centre_deg
        azimuth, altitude = np.meshgrid(across, np.linspace(0, 90, round(90 / step_deg) + 1))
        return azimuth, altitude, self.xy(azimuth, altitude, unwrap=False)
