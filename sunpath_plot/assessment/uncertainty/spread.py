"""What the trials of the readings found, and the range that it gives a result."""

from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ..results import Assessment, WeakReading, YearFigures

PERCENTILES = (5, 95)


@dataclass(frozen=True, eq=False)
class Spread:
    """What each trial (rows) adds to each point's loss, and the reading most worth taking again."""

    changes: Floats
    weakest: WeakReading | None

    def about(self, result: Assessment) -> Assessment:
        """The result with a range around each loss, and with the weakest reading."""
        # An area's range is taken to be as wide as that at its centre.
        ranged = [
            replace(place, year=_with_range(place.year, column))
            for place, column in zip(result.points, self.changes.T, strict=True)
        ]
        weights = [place.weight * (place in result.averaged) for place in result.points]
        year = _with_range(result.year, np.average(self.changes, axis=1, weights=weights))
        places = (*ranged, *result.places[len(ranged) :])
        return replace(result, year=year, places=places, weakest_reading=self.weakest)


def _with_range(year: YearFigures, changes: Floats) -> YearFigures:
    if year.beam_lost_percent is None:
        return year
    low, high = np.clip(year.beam_lost_percent + np.percentile(changes, PERCENTILES), 0, 100).tolist()
    return replace(year, beam_lost_range_percent=(low, high))
