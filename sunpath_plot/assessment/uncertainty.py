"""How far the errors of a compass and a protractor could move the loss: a seeded Monte Carlo.

Errors are normal. Half of the compass's variance is shared by every reading, as from a wrong
declination or nearby steel; the other half, and all of the protractor's, is each reading's own.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from ..arrays import Floats, Ints
from ..obstruction.angular import Angular, Edge, Patch
from ..obstruction.obstruction import Obstruction
from ..obstruction.ranged import Ranged
from ..obstruction.silhouette import Silhouette
from .results import Assessment, WeakReading, YearFigures
from .study import Study

_MOST_TRIALS, _FEWEST_TRIALS, _SILHOUETTE_BUDGET = 400, 120, 2400
_SEED = 21
# Every 29th minute falls at a different time each day. Only differences are taken from this sample.
_EVERY = 29
_MOST_READINGS_RANKED = 100
# Past this many readings of one edge, the errors repeat along it.
_MOST_DRAWN = 400
_SHARED = _OWN = 0.5**0.5


def with_uncertainty(result: Assessment, study: Study) -> Assessment:
    """The same result with the range of the loss, and the reading most worth taking again."""
    site = result.site
    measured = [thing for thing in site.all_obstructions if thing.measured]
    samples = [_Sample(study.at(point)) for point in site.viewpoints]
    compass, protractor = site.accuracy.compass_deg, site.accuracy.protractor_deg
    random = np.random.default_rng(_SEED)
    silhouettes = sum(
        bool(seen.obstruction.measured) for point in site.viewpoints for seen in site.silhouettes(point)
    )
    trials = min(max(_SILHOUETTE_BUDGET // max(silhouettes, 1), _FEWEST_TRIALS), _MOST_TRIALS)
    changes = np.zeros((trials, len(samples)))
    shared = _SHARED * _normal_draws(random, trials, 1)[:, 0, 0]
    draws = {thing: _normal_draws(random, trials, _readings(thing).vertices_deg.size) for thing in measured}
    for trial in range(trials if measured and (compass or protractor) else 0):
        misread = {}
        for thing, drawn in draws.items():
            own = drawn[trial].take(np.arange(_readings(thing).vertices_deg.size), axis=1, mode="wrap")
            misread[thing] = _misread(thing, compass * (shared[trial] + _OWN * own[0]), protractor * own[1:])
        changes[trial] = [sample.change_percent(misread) for sample in samples]
    points = tuple(
        replace(point, year=_with_range(point.year, column))
        for point, column in zip(result.points, changes.T, strict=True)
    )
    effects = [found for thing in measured for found in _effects(thing, samples, compass, protractor)]
    weakest = max(effects, key=lambda found: found.effect_percent, default=None)
    return replace(
        result,
        year=_with_range(result.year, changes.mean(axis=1)),
        points=points,
        weakest_reading=weakest if weakest and weakest.effect_percent > 0 else None,
    )


def _normal_draws(random: np.random.Generator, trials: int, readings: int) -> Floats:
    """Trials × three angles × readings. Each angle meets every quantile once, which steadies the range."""
    quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / trials) for rank in range(trials)])
    return random.permuted(np.tile(quantiles[:, None, None], (1, 3, min(readings, _MOST_DRAWN))), axis=0)


def _with_range(year: YearFigures, changes: Floats) -> YearFigures:
    if year.beam_lost_percent is None:
        return year
    low, high = np.clip(year.beam_lost_percent + np.percentile(changes, [5, 95]), 0, 100).tolist()
    return replace(year, beam_lost_range_percent=(low, high))


class _Sample:
    """Some of the year's minutes at one point."""

    def __init__(self, study: Study) -> None:
        exposure = study.exposure
        lit = np.flatnonzero(exposure.beam > 0)[::_EVERY]
        self._track = exposure.track[lit]
        beam = exposure.beam[lit].astype(float)
        self._beam_percent = 100 * beam / (beam.sum() or 1)
        self._eye = study.point.position_m
        self._as_read = {seen.obstruction: self._dimming(seen.obstruction) for seen in study.silhouettes}
        self._received_percent = self._received({})

    def change_percent(self, misread: Mapping[Obstruction, Obstruction]) -> float:
        """How many points more of the beam are lost if some obstructions are really these others."""
        return self._received_percent - self._received(misread)

    def _received(self, misread: Mapping[Obstruction, Obstruction]) -> float:
        beam = self._beam_percent.copy()
        for thing, as_read in self._as_read.items():
            hits, through = self._dimming(misread[thing]) if thing in misread else as_read
            beam[hits] *= through
        return float(beam.sum())

    def _dimming(self, thing: Obstruction) -> tuple[Ints, Floats]:
        hits = Silhouette(thing, self._eye).hides(self._track.azimuth_deg, self._track.altitude_deg)
        return hits, thing.monthly_transmittance[self._track.month[hits]]


def _readings(thing: Obstruction) -> Angular:
    readings = thing.shape.readings if isinstance(thing.shape, Ranged) else thing.shape
    assert isinstance(readings, Angular)
    return readings


def _misread(thing: Obstruction, azimuth_errors: Floats, altitude_errors: Floats) -> Obstruction:
    """Altitude errors have a row for tops and a row for bases."""
    read = _readings(thing)
    vertices, tops = read.vertices_deg, read.tops_deg
    # The two ends of a vertical step are one compass reading.
    first_of_step = np.maximum.accumulate(np.arange(vertices.size) * (np.diff(vertices, prepend=np.inf) != 0))
    if "azimuth" in thing.measured:
        vertices = vertices + azimuth_errors[first_of_step]
    if "altitude" in thing.measured:
        tops = np.clip(tops + altitude_errors[0, : tops.size], -90, 90)
    moved = read.with_readings(vertices, tops)
    if isinstance(moved, Patch) and "base" in thing.measured:
        moved = replace(moved, base_deg=max(moved.base_deg + float(altitude_errors[1, 0]), 1e-9))
    return replace(
        thing, shape=replace(thing.shape, readings=moved) if isinstance(thing.shape, Ranged) else moved
    )


def _effects(
    thing: Obstruction, samples: list[_Sample], compass: float, protractor: float
) -> Iterator[WeakReading]:
    """Move each reading alone by one standard deviation either way."""
    read = _readings(thing)
    count = read.vertices_deg.size
    if isinstance(read, Edge):
        places = list(enumerate(read.vertices_deg[: count - read.closed] % 360))[:_MOST_READINGS_RANKED]
        candidates = [("azimuth", i, f"the bearing of the reading at true {at:.0f}°") for i, at in places]
        candidates += [("altitude", i, f"the altitude at true {at:.0f}°") for i, at in places]
    else:
        candidates = [
            ("azimuth", 0, "the bearing of its left edge"),
            ("azimuth", 1, "the bearing of its right edge"),
        ]
        candidates += [("altitude", 0, "the altitude of its top"), ("base", 0, "the altitude of its base")]
    for angle, index, words in candidates:
        if angle in thing.measured:
            errors = np.zeros((3, count))
            errors[("azimuth", "altitude", "base").index(angle), index] = (
                compass if angle == "azimuth" else protractor
            )
            moved = [_misread(thing, sign * errors[0], sign * errors[1:]) for sign in (1, -1)]
            changes = [np.mean([sample.change_percent({thing: one}) for sample in samples]) for one in moved]
            yield WeakReading(thing.name, words, float(np.abs(changes).mean()))
