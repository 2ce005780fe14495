"""How far the errors of a compass, a protractor and a photo's aim could move the loss: a seeded Monte Carlo.

Errors are normal. Half of the compass's variance is shared by every reading, as from a wrong
declination or nearby steel; the other half, and all of the protractor's, is each reading's own.

To redraw a trial is to move the obstructions by its errors and test the sun against them again. That is
slow, so each trial is first estimated, by adding up what each error does alone. Every change here is in
percentage points of the beam lost.
"""

from collections.abc import Callable, Sequence
from statistics import NormalDist

import numpy as np

from ...base.arrays import Floats, Ints
from ...obstruction.obstruction import Obstruction
from ...obstruction.silhouette import Silhouette, let_through
from ..results import WeakReading
from ..study import Study
from .misreading import Misread, Reading, Source, sources
from .spread import PERCENTILES, Spread

_TRIALS = 400
_SEED = 21
# Every 29th minute falls at a different time each day. Only differences are taken from this sample.
_EVERY = 29
# With at most this many measured silhouettes and no photo, the trials that decide the range are redrawn.
MOST_REDRAWN = 4
# The shared error is redrawn at these numbers of standard deviations, and interpolated between them.
_SHARED_STEPS = np.array([-2.0, -1, 0, 1, 2])
# An optical depth is -ln(transmittance). This one stands for opaque, whose own would be infinite.
_OPAQUE_DEPTH = 40.0


def spread_of(study: Study) -> Spread:
    """Run the trials at each of a site's points, and find the reading whose error matters most."""
    origins = sources(study.site)
    samples = [_Sample(study.at(point)) for point in study.site.assessed_points]
    readings = [reading for source in origins for reading in source.readings]
    own_sigma_deg = np.array([reading.own_deg for reading in readings])
    shared_sigma_deg = np.array([reading.shared_deg for reading in readings])
    whole_sigma_deg = np.array([reading.whole_deg for reading in readings])

    draws = _normal_draws(1 + len(readings))
    shared_draws = draws[0]
    own_errors_deg = draws[1:] * own_sigma_deg[:, None]

    # An own error's effect is taken to be in proportion to its size, with one slope for each sign.
    responses = _responses(origins, samples)
    when_high, when_low = responses[:, 0], responses[:, 1]
    sigmas = (own_errors_deg / np.maximum(whole_sigma_deg, 1e-9)[:, None]).T
    changes = np.maximum(sigmas, 0) @ when_high + np.maximum(-sigmas, 0) @ when_low
    at_steps = np.array([_redrawn(origins, samples, step * shared_sigma_deg) for step in _SHARED_STEPS])
    changes += np.transpose([np.interp(shared_draws, _SHARED_STEPS, at_point) for at_point in at_steps.T])

    def redrawn_trial(trial: int) -> list[float]:
        return _redrawn(origins, samples, own_errors_deg[:, trial] + shared_draws[trial] * shared_sigma_deg)

    measured = [silhouette for sample in samples for silhouette in sample.measured]
    if len(measured) <= MOST_REDRAWN and not any(silhouette.is_mask for silhouette in measured):
        changes = _with_ends_redrawn(changes, redrawn_trial)
    return Spread(changes, _weakest(readings, responses))


def _normal_draws(count: int) -> Floats:
    """Standard normal values for some errors (rows) in each trial.

    Each row has the same evenly spaced quantiles in another order, which steadies the range.
    """
    quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / _TRIALS) for rank in range(_TRIALS)])
    return np.random.default_rng(_SEED).permuted(np.tile(quantiles, (count, 1)), axis=1)


def _redrawn(origins: Sequence[Source], samples: Sequence["_Sample"], errors_deg: Floats) -> list[float]:
    """The change at each point, given an error for every reading of one source after another."""
    misread: Misread = {}
    start = 0
    for source in origins:
        stop = start + len(source.readings)
        if errors_deg[start:stop].any():
            misread |= source.misread(errors_deg[start:stop])
        start = stop
    return [sample.change_percent(misread) for sample in samples]


def _weakest(readings: Sequence[Reading], responses: Floats) -> WeakReading | None:
    """The reading that moves the mean loss over the points most, or ``None`` if none moves it."""
    effects = np.abs(responses.mean(axis=2)).mean(axis=1)
    if not effects.any():
        return None
    reading = readings[int(np.argmax(effects))]
    return WeakReading(reading.name, reading.words, float(effects.max()))


def _with_ends_redrawn(estimates: Floats, redrawn: Callable[[int], list[float]]) -> Floats:
    """Replace the estimates (trials × points) that could decide a range with redrawn values.

    The slack is the worst error yet found in an estimate. A trial is redrawn if that much error could put it
    past a percentile, at any point or in their mean. This repeats until no such trial is left.
    """
    changes = estimates.copy()
    is_redrawn = np.zeros(_TRIALS, dtype=bool)
    while True:
        slack = np.abs(changes - estimates).max()
        with_mean = np.column_stack([changes, changes.mean(axis=1)])
        low, high = np.percentile(with_mean, PERCENTILES, axis=0)
        is_due = ((with_mean <= low + slack) | (with_mean >= high - slack)).any(axis=1) & ~is_redrawn
        if not is_due.any():
            return changes
        changes[is_due] = [redrawn(trial) for trial in np.flatnonzero(is_due).tolist()]
        is_redrawn |= is_due


def _responses(origins: Sequence[Source], samples: Sequence["_Sample"]) -> Floats:
    """The change when one reading alone is a standard deviation high, or low: readings × 2 × points."""
    found = []
    for source in origins:
        # Each row of this diagonal matrix has an error for one reading, and zero for the others.
        for errors in np.diag([reading.whole_deg for reading in source.readings]):
            moved = [source.misread(sign * errors) if errors.any() else {} for sign in (1, -1)]
            found.append([[sample.change_percent(one) for sample in samples] for one in moved])
    return np.array(found).reshape(-1, 2, len(samples))


class _Sample:
    """Some of the year's sunlit minutes at one point, with the optical depth of the shade in each.

    Optical depths add, so one obstruction can be taken out and put back elsewhere without testing the rest.
    """

    def __init__(self, study: Study) -> None:
        exposure = study.exposure
        lit = np.flatnonzero(exposure.beam > 0)[::_EVERY]
        self._track = exposure.track[lit]
        self._point_m = study.site.position_of(study.point)
        beam = exposure.beam[lit].astype(float)
        self._beam_percent = 100 * beam / (beam.sum() or 1)
        self._as_read = {one.obstruction: self._depths(one.obstruction) for one in study.silhouettes}
        self._depth = np.zeros(lit.size)
        for hits, depths in self._as_read.values():
            self._depth[hits] += depths
        self._through = np.exp(-self._depth)
        self.measured = [silhouette for silhouette in study.silhouettes if silhouette.obstruction.measured]

    def change_percent(self, misread: Misread) -> float:
        """The percentage points more of the beam that are lost if each obstruction is moved as given."""
        deeper = np.zeros(self._depth.size)
        for obstruction, moved in misread.items():
            if obstruction in self._as_read:
                hits, depths = self._as_read[obstruction]
                deeper[hits] -= depths
                hits, depths = self._depths(moved)
                deeper[hits] += depths
        at = np.flatnonzero(deeper != 0)
        return float(self._beam_percent[at] @ (self._through[at] - np.exp(-self._depth[at] - deeper[at])))

    def _depths(self, obstruction: Obstruction) -> tuple[Ints, Floats]:
        """The indices of the minutes that an obstruction shades, and its optical depth in each."""
        track = self._track
        hits, cover = Silhouette(obstruction, self._point_m).covers(track.azimuth_deg, track.altitude_deg)
        through = let_through(obstruction.monthly_transmittance[track.month[hits]], cover)
        return hits, -np.log(np.maximum(through, np.exp(-_OPAQUE_DEPTH)))
