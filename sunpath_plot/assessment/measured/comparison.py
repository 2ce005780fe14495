"""Where a log and a site agree on sun and shade, and where they do not."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...base.arrays import Flags, Floats, atan2d, cosd, sind, wrap180, wrap360
from ...geometry.sun import SunTrack
from ...geometry.zones import moment_at
from ...obstruction.silhouette import Silhouette, let_through
from ...site import Site
from ..study import Study
from .seen import LOWEST_DEG, SUNNY_SHARE, Seen
from .warnings import log_warnings

# A bare tree lets about half through, so two shares this close agree even if they lie either side of a half.
_NEAR_ENOUGH = 0.2
_MOST_PATCHES = 3


@dataclass(frozen=True)
class Mismatch:
    """A patch of the sky in which a log and a site disagree.

    Args:
        positions: How many positions of the sun it has.
        azimuths_deg: Its left and right edge.
        altitudes_deg: Its bottom and top.
        months: The months, from 1, in which the log has the sun there.
        minutes: The first and last time of day, by the site's clock, as minutes from midnight.
        behind: The name of what the site has there, if the log shows sun.
    """

    positions: int
    azimuths_deg: tuple[float, float]
    altitudes_deg: tuple[float, float]
    months: tuple[int, ...]
    minutes: tuple[int, int]
    behind: str | None


@dataclass(frozen=True, eq=False)
class Comparison:
    """A measured log beside a site, as :func:`compare` gives it.

    With no obstructions in the site there is nothing to hold the log against, so ``agreement_percent`` and
    ``best_turn_deg`` are ``None``, and there are no mismatches. ``files`` are those that the log came from.
    """

    study: Study
    seen: Seen
    files: tuple[Any, ...] = ()

    @property
    def site(self) -> Site:
        return self.study.site

    @property
    def log_warnings(self) -> list[str]:
        """The warnings that are about the log, and not the site."""
        return log_warnings(self.seen, self.study)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a user should know before trusting the comparison."""
        site_warnings = self.study.warnings if self.study.silhouettes else self.site.warnings
        return (*self.log_warnings, *site_warnings)

    def shares_at(self, azimuth_deg: Floats, altitude_deg: Floats) -> Floats:
        """The share of the sun that arrived from some directions, or NaN where the log does not say."""
        shares = self.seen.shares_at(*self.site.sun.equatorial(azimuth_deg, altitude_deg))
        return np.where(altitude_deg > LOWEST_DEG, shares, np.nan)

    @property
    def positions(self) -> int:
        """How many positions of the sun the log covers."""
        return self.seen.cells.size

    @property
    def shift_minutes(self) -> float:
        """The minutes that were added to the log's times to fit the sun."""
        return round(self.seen.shift_min, 1)

    @property
    def always_sun_percent(self) -> float:
        """The agreement that a site with no shade at all would have."""
        return 100 * float(np.mean(self.seen.shares >= SUNNY_SHARE))

    @cached_property
    def agreement_percent(self) -> float | None:
        """The percentage of the positions at which the log and the site agree on sun or shade."""
        return self.agreement_if_turned(0) if self.study.silhouettes else None

    def agreement_if_turned(self, turn_deg: float) -> float:
        """The agreement with the site's skyline turned clockwise."""
        return 100 * float(np.mean(self._agrees(self._site_shares(turn_deg))))

    @cached_property
    def best_turn_deg(self) -> float | None:
        """The clockwise turn of the skyline that fits the log best. Of those that fit alike, the least."""
        if not self.study.silhouettes:
            return None
        # Shares near a half are neither sun nor shade, and those far from it are plainly one of them.
        in_sun = np.clip((self.seen.shares - 0.25) / 0.5, 0, 1)

        def misfit(turn_deg: float) -> float:
            site_in_sun = np.clip((self._site_shares(turn_deg) - 0.25) / 0.5, 0, 1)
            return float(np.abs(site_in_sun - in_sun).mean()) + abs(turn_deg) * 1e-4

        rough_deg = min(range(-177, 181, 3), key=misfit)
        return float(min(rough_deg + np.arange(-3, 3.1, 0.5), key=misfit))

    @cached_property
    def shade_only_in_log(self) -> tuple[Mismatch, ...]:
        """The largest patches where the log has shade and the site has none."""
        return self._mismatches(log_has_sun=False)

    @cached_property
    def shade_only_in_site(self) -> tuple[Mismatch, ...]:
        """The largest patches where the site has shade and the log has sun."""
        return self._mismatches(log_has_sun=True)

    @cached_property
    def _track(self) -> SunTrack:
        """The sun about every five minutes through each position's reading, one position after another."""
        count = max(round(float(np.median(self.seen.lengths_s)) / 300), 1)
        within = (np.arange(count) + 0.5) / count - 0.5
        seconds = self.seen.seconds[:, None] + self.seen.lengths_s[:, None] * within
        return self.site.sun.track(seconds.ravel())

    def _let_through(self, silhouette: Silhouette, turn_deg: float) -> Floats:
        track = self._track
        hits, cover = silhouette.covers(wrap360(track.azimuth_deg - turn_deg), track.altitude_deg)
        through = np.ones(track.month.size)
        through[hits] = let_through(silhouette.obstruction.monthly_transmittance[track.month[hits]], cover)
        return through.reshape(self.positions, -1)

    def _site_shares(self, turn_deg: float) -> Floats:
        """The share of the beam that the site lets through during each position's reading."""
        each = [self._let_through(one, turn_deg) for one in self.study.silhouettes]
        return np.prod(each, axis=0).mean(axis=1)

    def _agrees(self, site_shares: Floats) -> Flags:
        shares = self.seen.shares
        same_side = (shares >= SUNNY_SHARE) == (site_shares >= SUNNY_SHARE)
        return same_side | (np.abs(shares - site_shares) < _NEAR_ENOUGH)

    def _mismatches(self, log_has_sun: bool) -> tuple[Mismatch, ...]:
        from scipy.ndimage import binary_opening, grey_dilation, label

        seen = self.seen
        if not self.study.silhouettes:
            return ()
        differs = ~self._agrees(self._site_shares(0)) & ((seen.shares >= SUNNY_SHARE) == log_has_sun)
        grid = seen.grid(differs, 0).astype(bool)
        # A fringe of single cells along an edge is no more than the log's own blur.
        bands = min(2, np.unique(seen.cells // seen.columns).size)
        cores = label(binary_opening(grid, np.ones((bands, 2 if seen.columns > 48 else 1))))[0]
        # Each patch then gets back its own tips, such as the top of a tree.
        patch = np.where(grid & (cores == 0), grey_dilation(cores, (3, 3)), cores).flat[seen.cells]
        least = max(0.004 * self.positions, 3)
        largest = [number for number, size in Counter(cores[cores > 0]).most_common() if size >= least]
        return tuple(self._mismatch(patch == number, log_has_sun) for number in largest[:_MOST_PATCHES])

    def _mismatch(self, inside: Flags, log_has_sun: bool) -> Mismatch:
        seen, zone = self.seen, self.site.timezone
        assert zone is not None
        azimuth = self._track.azimuth_deg.reshape(self.positions, -1)[inside]
        altitude = self._track.altitude_deg.reshape(self.positions, -1)[inside]
        middle_deg = atan2d(sind(azimuth).mean(), cosd(azimuth).mean())
        left, right = wrap360(middle_deg + np.quantile(wrap180(azimuth - middle_deg), [0, 1]))
        moments = [moment_at(second, zone) for second in seen.seconds[inside].tolist()]
        minutes = [60 * moment.hour + moment.minute for moment in moments]
        half_min = round(float(np.median(seen.lengths_s)) / 120)
        darkest = min(self.study.silhouettes, key=lambda one: self._let_through(one, 0)[inside].mean())
        return Mismatch(
            positions=int(inside.sum()),
            azimuths_deg=(float(left), float(right)),
            altitudes_deg=(float(altitude.min()), float(altitude.max())),
            months=tuple((np.flatnonzero(seen.months[inside].any(axis=0)) + 1).tolist()),
            minutes=(max(min(minutes) - half_min, 0), min(max(minutes) + half_min, 1440)),
            behind=darkest.obstruction.name if log_has_sun else None,
        )
