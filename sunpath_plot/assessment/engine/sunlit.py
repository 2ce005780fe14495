"""Count the minutes of direct sun in one day at many points.

For speed, a shape is tested only while the sun is in its direction, and then at every fifth minute. The
minutes between two tests are tested only if the two disagree. So a shadow or a gap that comes and goes
between two tests is missed.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...base.arrays import Flags, Floats, Ints, concatenated_ranges, wrap360
from ...geometry.sun import SunTrack
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Shape
from ...obstruction.silhouette import Silhouette
from .shade import Shade

_STRIDE_MIN = 5
# This bounds the memory that a large area takes.
_POINTS_AT_ONCE = 500


def sunlit_minutes(
    obstructions: Sequence[Obstruction], points_m: Floats, track: SunTrack, counted: Flags
) -> Ints:
    """Count each point's minutes of direct sun. Whatever dims the sun at all is shade.

    Args:
        obstructions: What may be in the way.
        points_m: The points (columns), as east, north and up.
        track: The sun in each minute of one day, in order.
        counted: Which of those minutes may count.
    """
    # What is far away shades every point alike, so it is tested once.
    far = [Silhouette(obstruction, (0, 0, 0)) for obstruction in obstructions if obstruction.shape.is_far]
    counted = counted & ~Shade(far, track).is_shaded
    if not counted.any():
        return np.zeros(points_m.shape[1], dtype=np.int64)
    first, last = np.flatnonzero(counted)[[0, -1]]
    track, counted = track[first : last + 1], counted[first : last + 1]
    dimming = [one for one in obstructions if one.monthly_transmittance[track.month[0]] < 1]
    near = [one.shape for one in dimming if not one.shape.is_far]
    found = []
    for start in range(0, points_m.shape[1], _POINTS_AT_ONCE):
        batch_m = points_m[:, start : start + _POINTS_AT_ONCE]
        shaded = np.zeros((batch_m.shape[1], counted.size), dtype=bool)
        for shape in near:
            shaded[_shaded(shape, batch_m, track)] = True
        found.append((counted & ~shaded).sum(axis=1))
    return np.concatenate(found)


def _shaded(shape: Shape, points_m: Floats, track: SunTrack) -> tuple[Ints, Ints]:
    """Find when a shape hides the sun, as matching arrays of indices into the points and the track."""

    def hides(point: Ints, minute: Ints) -> Flags:
        if not point.size:
            return np.zeros(0, dtype=bool)
        lower, upper = shape.bands(points_m[:, point], track.azimuth_deg[minute])
        altitude = track.altitude_deg[minute]
        return np.logical_or.reduce((lower < altitude) & (altitude <= upper))

    # Test every fifth minute of each stretch, and its last minute.
    stretch_point, first, last = _minutes_in_span(shape, points_m, track.azimuth_deg)
    tests = (last - first + _STRIDE_MIN - 1) // _STRIDE_MIN + 1
    point = np.repeat(stretch_point, tests)
    place_in_stretch = concatenated_ranges(np.zeros_like(tests), tests)
    minute = np.minimum(np.repeat(first, tests) + _STRIDE_MIN * place_in_stretch, np.repeat(last, tests))
    is_hidden = hides(point, minute)

    # A gap is the minutes between two tests of one stretch. With sun at both ends, it is taken as sunlit.
    in_same_stretch = place_in_stretch[1:] > 0
    before_gap = np.flatnonzero(in_same_stretch & (is_hidden[:-1] | is_hidden[1:]))
    lengths = minute[before_gap + 1] - minute[before_gap] - 1
    gap_point = np.repeat(point[before_gap], lengths)
    gap_minute = concatenated_ranges(minute[before_gap] + 1, lengths)

    # With shade at both ends it is taken as shaded. Otherwise each of its minutes is tested.
    gap_is_hidden = np.repeat(is_hidden[before_gap] & is_hidden[before_gap + 1], lengths)
    unsure = np.flatnonzero(~gap_is_hidden)
    gap_is_hidden[unsure] = hides(gap_point[unsure], gap_minute[unsure])
    return (
        np.append(point[is_hidden], gap_point[gap_is_hidden]),
        np.append(minute[is_hidden], gap_minute[gap_is_hidden]),
    )


def _minutes_in_span(shape: Shape, points_m: Floats, azimuth_deg: Floats) -> tuple[Ints, Ints, Ints]:
    """Find the stretches of the day in which the sun is in a shape's direction, from each point.

    Returns:
        For each stretch, the index of its point, and those of its first and its last minute.
    """
    left, width = shape.span(points_m)
    azimuth = np.unwrap(azimuth_deg, period=360)
    # In the tropics the sun's azimuth turns back, so the day is cut into runs that go one way.
    turns = np.flatnonzero(np.diff(np.diff(azimuth) > 0)) + 1
    found = []
    for start, stop in pairwise([0, *turns.tolist(), azimuth.size]):
        run = azimuth[start:stop]
        if run[-1] >= run[0]:
            rising, entry = run, left
        else:
            # A search needs rising values, so this run is mirrored. The sun enters at the right edge.
            rising, entry = -run, -left - width
        next_entry = rising[0] + wrap360(entry - rising[0])
        # The run may begin inside the span, as if the sun had entered it a turn earlier.
        for low in (next_entry - 360, next_entry):
            first = np.searchsorted(rising, low)
            after = np.searchsorted(rising, low + width, "right")
            point = np.flatnonzero(after > first)
            found.append(np.stack([point, start + first[point], start + after[point] - 1]))
    point, first, last = np.hstack(found)
    return point, first, last
