"""The times of sun and shade on chosen days."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from ...base.arrays import runs
from ...base.choices import TimeBasis
from ...geometry.clock import hours_and_minutes, minutes_into
from ...geometry.sun import Sun
from ...light.collector import Collector
from ...obstruction.silhouette import Silhouette
from ..results import Day, Spell
from .shade import Shade


class Days:
    """The sun at the middle of each minute of some days."""

    def __init__(self, sun: Sun, dates: Sequence[date], basis: TimeBasis) -> None:
        self._sun, self._dates, self._basis = sun, dates, basis
        self._moments = [sun.day_moments(day, basis, 1, first_min=0.5) for day in dates]
        self._track = sun.track(np.concatenate(self._moments))

    def under(self, silhouettes: Sequence[Silhouette], collector: Collector) -> tuple[Day, ...]:
        """Each day's times of sun and shade, at a point that has these silhouettes and this collector."""
        shade = Shade(silhouettes, self._track)
        up = self._track.altitude_deg > 0
        in_front = collector.incidence_deg(self._sun.latitude_deg, self._track) < 90
        casts = [(cast.silhouette.obstruction.name, np.flatnonzero(cast.flags)) for cast in shade.casts]

        def names(start: int, stop: int) -> tuple[str, ...]:
            """What casts shade between two indices of the track, in the order that each begins to."""
            firsts = []
            for name, hits in casts:
                first, last = np.searchsorted(hits, [start, stop])
                if last > first:
                    firsts.append((hits[first], name))
            return tuple(dict.fromkeys(name for _, name in sorted(firsts)))

        found, offset = [], 0
        for index, moments in enumerate(self._moments):
            today = slice(offset, offset + moments.size)
            shaded, daylight = shade.is_shaded[today], up[today]
            sunny = runs(daylight & ~shaded)
            first, last = self._times(index, sunny[0][0], sunny[-1][1]) if sunny else (None, None)
            spells = tuple(
                Spell(*self._times(index, start, stop), names(offset + start, offset + stop))
                for start, stop in runs(shaded)
            )
            facing = daylight & in_front[today]
            lit = runs(facing & ~shaded)
            found.append(
                Day(
                    date=self._dates[index],
                    first_sun=first,
                    last_sun=last,
                    shaded=spells,
                    sun_hours=float(facing.sum() / 60),
                    sun_hours_lost=float((facing & shaded).sum() / 60),
                    on_collector=tuple(self._times(index, *run) for run in lit),
                    is_ever_behind=lit != sunny,
                    hours_over_skyline=float((daylight & ~shaded).sum() / 60),
                )
            )
            offset += moments.size
        return tuple(found)

    def _times(self, index: int, start: int, stop: int) -> tuple[str, str]:
        """The start and the end, as ``HH:MM``, of a run of minutes in the day that has this index."""
        middles = self._moments[index][[start, stop - 1]]
        first, last = minutes_into(self._sun, self._dates[index], middles, self._basis)
        return hours_and_minutes(first - 0.5), hours_and_minutes(last + 0.5)
