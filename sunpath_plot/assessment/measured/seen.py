"""The share of the sun that a log saw at each of its positions.

The sun's band is cut into cells by declination and by hour angle. Cloud comes and goes while shade stays, so
one of each cell's brightest readings stands for it. A clear day is fitted to those, and what each lacks of it
is shade.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ...base.arrays import Flags, Floats, Ints, ratio, runs
from ...base.errors import SunpathError
from ...geometry.sun import Sun, SunTrack
from ...geometry.year import MINUTES_A_DAY, SECONDS_A_DAY
from ...light.collector import Collector
from ...light.meter import Log
from .clear_day import ClearDay, View, fitted_day
from .clock import Clock, check_clock, not_sunlight
from .fit import Fit, doubts
from .held_down import after_a_full_battery, soft_ceiling

FEWEST_DAYS = 14
SUNNY_SHARE = 0.5
"""A position is in the sun if at least this share of the beam arrives from it."""
DECLINATION_EDGES_DEG = np.linspace(-23.45, 23.45, 21)
"""At an equinox the sun takes six days to cross each of these bands."""
LOWEST_DEG = 4
"""Below this altitude, the beam is too weak to be told from the light of the sky."""

_BRIGHT_QUANTILE = 0.9
_FEWEST_POSITIONS = 8
_MOST_STREAKS = 0.06
# A cell with this many readings has had clear days, in any climate.
_PLENTY_OF_READINGS = 50
# An inverter is seldom smaller than this share of what its panels can give.
_LOWEST_INVERTER = 0.55


@dataclass(frozen=True, eq=False)
class Seen:
    """What a log shows. Each array has an item for each position that it covers.

    Args:
        log: The rows that it came from.
        collector: The way that the meter was taken to face.
        clock: How its times were read.
        shift_min: The minutes that were added to its times.
        columns: How many cells a day is cut into.
        cells: The position's band of declination, times ``columns``, plus its cell from midnight.
        shares: The share of the sun's beam that arrived, from 0 to 1.
        seconds: The middle of the reading that stands for it, in UTC.
        lengths_s: The length of that reading.
        months: Twelve flags for the months in which the log has readings there.
        days: The days on which the log has light, counted from 1970.
        dark_spells: The first and last day of each run of days with next to no output.
        is_clipped: Whether the readings stop at a ceiling, as an inverter's do.
        may_be_all_cloud: Whether it has too few clear spells to be sure that the sun was ever out.
        is_dim: Whether its brightest readings are far below what the site's panels should make.
        better_collector: A way of facing that fits much better than ``collector``, if there is one.
        held_down: ``battery`` or ``limit``, if a full one or a limit on exports seems to hold the output
            down.
    """

    log: Log
    collector: Collector
    clock: Clock
    shift_min: float
    columns: int
    cells: Ints
    shares: Floats
    seconds: Floats
    lengths_s: Floats
    months: Flags
    days: Ints
    dark_spells: tuple[tuple[date, date], ...]
    is_clipped: bool
    may_be_all_cloud: bool
    is_dim: bool
    better_collector: Collector | None
    held_down: str | None

    @property
    def dates(self) -> tuple[date, date]:
        """The first and the last day."""
        return _date(self.days[0]), _date(self.days[-1])

    def grid(self, values: Floats | Flags, blank: float = np.nan) -> Floats:
        """A value for each position, as a row for each band and a column for each cell from midnight."""
        table = np.full((DECLINATION_EDGES_DEG.size - 1) * self.columns, blank)
        table[self.cells] = values
        return table.reshape(-1, self.columns)

    def shares_at(self, declination_deg: Floats, hour_angle_deg: Floats) -> Floats:
        """The share in the cell of each direction. It is NaN off the sun's band, and in a blank cell."""
        band = np.searchsorted(DECLINATION_EDGES_DEG[1:-1], declination_deg)
        column = ((hour_angle_deg + 180) / 360 * self.columns).astype(int) % self.columns
        is_on_band = np.abs(declination_deg) <= DECLINATION_EDGES_DEG[-1]
        return np.where(is_on_band, self.grid(self.shares)[band, column], np.nan)


def _date(day: int) -> date:
    return date(1970, 1, 1) + timedelta(days=int(day))


@dataclass(frozen=True, eq=False)
class _Rows:
    """The rows that have the sun well up and in front of the collector."""

    seconds: Floats
    lengths_s: Floats
    readings: Floats
    track: SunTrack
    view: View
    cell: Ints
    day: Ints

    def brightest(self, brightness: Floats, is_used: Flags | None = None) -> Ints:
        """For each cell that has any rows in use, the one that is brighter than nine in ten of them."""
        used = np.arange(self.cell.size) if is_used is None else np.flatnonzero(is_used)
        order = used[np.lexsort((brightness[used], self.cell[used]))]
        starts = np.flatnonzero(np.diff(self.cell[order], prepend=-1))
        counts = np.diff(starts, append=order.size)
        return order[starts + np.ceil(_BRIGHT_QUANTILE * (counts - 1)).astype(int)]


def seen_by(log: Log, sun: Sun, collector: Collector, is_open: Callable[[SunTrack], Flags]) -> Seen:
    """Work out what a log shows, for a meter that faces as the collector does.

    ``is_open`` says where the site has no shade. It serves only to keep known shade from passing for cloud,
    for a limit on the output, or for a roof that faces another way.
    """
    clock = check_clock(log, sun)
    shift_min = clock.shift_min or 0.0
    kept, days, dark_spells = _working_days(log, sun, clock.seconds + 60 * shift_min, collector)
    columns = round(MINUTES_A_DAY / max(log.step_s / 60, 10))

    def rows_at(shift_min: float) -> _Rows:
        return _rows(log, kept, sun, collector, clock.seconds + 60 * shift_min, columns)

    rows = rows_at(shift_min)
    # The fit starts from a usual clear day, which is good enough to say which readings are the brightest.
    usual = np.add(*ClearDay().light(rows.view))
    bright = rows.brightest(rows.readings / usual)
    is_morning = rows.cell[bright] % columns < columns / 2
    ceiling, is_soft = _ceiling(
        log, rows.readings[bright], usual[bright], is_morning, is_open(rows.track[bright])
    )
    is_clipped = ceiling < np.inf
    bright = bright[(rows.readings[bright] > 0) & (rows.readings[bright] < 0.98 * ceiling)]
    if bright.size < _FEWEST_POSITIONS:
        raise _too_little(log, is_clipped)
    fit = Fit(sun, rows.seconds[bright], rows.readings[bright])
    shift_min += fit.further_shift_min(collector, has_dawns=clock.shift_min is not None)
    fit = replace(fit, seconds=fit.seconds + 60 * (shift_min - (clock.shift_min or 0)))
    clear = fitted_day(fit.view(collector), fit.readings)[0]

    rows = rows_at(shift_min)
    direct, skylight = clear.light(rows.view)
    expected = np.minimum(direct + skylight, ceiling)
    shares = ratio(rows.readings - skylight, np.maximum(expected - skylight, 0))
    is_held = np.zeros(shares.size, dtype=bool)
    if not log.meter.is_per_area:
        is_held = after_a_full_battery(rows.day, rows.cell, rows.readings, expected, shares)
    is_limited = is_soft or ceiling < _LOWEST_INVERTER * (direct + skylight).max()
    held_down = "battery" if is_held.any() else "limit" if is_limited else None
    better, may_be_all_cloud, is_dim = None, False, False
    if not held_down:
        brightness, is_kept = rows.readings / expected, is_open(sun.track(fit.seconds))
        views = [(fit, brightness)]
        if 4 * _FEWEST_POSITIONS <= is_kept.sum() < is_kept.size:
            in_the_open = Fit(sun, fit.seconds[is_kept], fit.readings[is_kept])
            views.insert(0, (in_the_open, brightness[is_open(rows.track)]))
        better, may_be_all_cloud, is_dim = doubts(log, collector, clear, views)
    chosen = _believed(rows, shares, columns)
    chosen = chosen[(expected - skylight)[chosen] > 0.75 * skylight[chosen]]
    # Where the output was held down, a dark position may as well have been in the sun.
    is_held |= is_soft & (direct + skylight > ceiling) & (ceiling < 4 * skylight)
    chosen = chosen[
        (shares[chosen] >= SUNNY_SHARE) | (np.bincount(rows.cell, is_held) == 0)[rows.cell[chosen]]
    ]
    is_streak = _streaks_of_cloud(rows, chosen, shares[chosen], columns)
    chosen = chosen[~is_streak]
    if chosen.size < _FEWEST_POSITIONS:
        raise _too_little(log, bool(held_down))
    months = np.zeros((DECLINATION_EDGES_DEG.size * columns, 12), dtype=bool)
    months[rows.cell, rows.track.month] = True
    return Seen(
        log=log,
        collector=collector,
        clock=clock,
        shift_min=shift_min,
        columns=columns,
        cells=rows.cell[chosen],
        shares=np.clip(shares[chosen], 0, 1),
        seconds=rows.seconds[chosen],
        lengths_s=rows.lengths_s[chosen],
        months=months[rows.cell[chosen]],
        days=days,
        dark_spells=dark_spells,
        is_clipped=is_clipped,
        may_be_all_cloud=may_be_all_cloud or bool(is_streak.mean() > _MOST_STREAKS),
        is_dim=is_dim,
        better_collector=better,
        held_down=held_down,
    )


def _ceiling(
    log: Log, brightest: Floats, usual: Floats, is_morning: Flags, is_open: Flags
) -> tuple[float, bool]:
    """The level at which the readings stop, or infinity, and whether it is too soft to be an inverter's."""
    highest = float(np.quantile(brightest, 0.99))
    hard = highest if np.mean(np.abs(brightest / highest - 1) < 0.01) > 0.06 else np.inf
    usual = np.where(is_open, usual, np.nan)
    soft = None if log.meter.is_per_area else soft_ceiling(brightest, usual, is_morning)
    return (soft, True) if soft and soft < 0.7 * hard else (hard, False)


def _too_little(log: Log, is_held_down: bool = False) -> SunpathError:
    if is_held_down:
        return SunpathError(
            "its output is held down nearly all day, as by a limit on exports or a full battery, so it "
            "cannot show shade. Give a log from a time when all that the panels could make was used.",
            log.meter.name,
        )
    return SunpathError(
        "it has too few readings with the sun up and in front of the collector. Check the site's place and "
        "collector, or give a longer log.",
        log.meter.name,
    )


def _working_days(
    log: Log, sun: Sun, seconds: Floats, collector: Collector
) -> tuple[Flags, Ints, tuple[tuple[date, date], ...]]:
    """Leave out the days with next to no output, as under snow or while the inverter was off.

    Returns:
        Which rows to keep, the days that are left, and the spells of three or more days that are not.
    """
    track = sun.track(seconds)
    days, day_of_row = np.unique((seconds + sun.mean_time_offset_s) // SECONDS_A_DAY, return_inverse=True)
    energy = np.maximum(log.means, 0) * log.lengths_s
    is_up = track.altitude_deg > LOWEST_DEG
    view = View.of(collector, sun.latitude_deg, track)
    made = np.bincount(day_of_row, energy * is_up)
    possible = np.bincount(day_of_row, sum(ClearDay().light(view)) * log.lengths_s * is_up)
    clearness = ratio(made, possible)
    # Even a day of deep shade or thick cloud has some skylight.
    is_working = clearness > 0.03 * np.quantile(clearness[clearness > 0], 0.9) if made.any() else made > 0
    if (count := np.count_nonzero(is_working)) < FEWEST_DAYS:
        raise SunpathError(
            f"it is too short, with light on only {count} {'day' if count == 1 else 'days'}. It takes at "
            f"least {FEWEST_DAYS} to tell shade from cloud, and half a year to see the sun's whole band.",
            log.meter.name,
        )
    if energy[track.altitude_deg < -6].sum() > 0.06 * energy.sum():
        raise not_sunlight(log)
    spells = tuple(
        (_date(days[start]), _date(days[stop - 1]))
        for start, stop in runs(~is_working & (possible > 0))
        if stop - start >= 3
    )
    return is_working[day_of_row] & is_up, days[is_working].astype(int), spells


def _rows(log: Log, kept: Flags, sun: Sun, collector: Collector, seconds: Floats, columns: int) -> _Rows:
    index = np.flatnonzero(kept)
    track = sun.track(seconds[index])
    # The sun must be up and in front for the whole of a long reading. It moves 15° in an hour.
    margin_deg = np.maximum(log.lengths_s[index] / 480 - 2, 0)
    facing = View.of(collector, sun.latitude_deg, track).facing
    is_lit = (track.altitude_deg > LOWEST_DEG + margin_deg / 2) & (facing > 0.1 + margin_deg / 100)
    index, track = index[is_lit], track[is_lit]
    if not index.size:
        raise _too_little(log)
    day, time_s = np.divmod(sun.to_solar(seconds[index]), SECONDS_A_DAY)
    band = np.searchsorted(DECLINATION_EDGES_DEG[1:-1], track.declination_deg)
    cell = band * columns + (time_s / SECONDS_A_DAY * columns).astype(int)
    view = View.of(collector, sun.latitude_deg, track)
    day = np.unique(day, return_inverse=True)[1]
    return _Rows(seconds[index], log.lengths_s[index], log.means[index], track, view, cell, day)


def _believed(rows: _Rows, shares: Floats, columns: int) -> Ints:
    """The row that stands for each cell, leaving out the cells that may only ever have had cloud."""
    first = rows.brightest(shares)
    is_open = np.zeros(rows.cell.max() + 1, dtype=bool)
    is_open[rows.cell[first]] = shares[first] > 0.75
    # A day's sunniness is how much of the time it had sun, from the positions where the sun can get through.
    in_the_open = is_open[rows.cell]
    tested = np.bincount(rows.day, in_the_open)
    sunny = np.bincount(rows.day, in_the_open & (shares > 0.75))
    # A day that hardly tests the sky is taken to be a little duller than usual.
    sunniness = ((sunny + 0.6 * sunny.sum() / max(tested.sum(), 1)) / (tested + 1))[rows.day]
    # Bright cloud lights a shaded panel well, so only the sunnier days of each band are used.
    band = rows.cell // columns
    sunniest = np.zeros(band.max() + 1)
    np.maximum.at(sunniest, band, sunniness)
    chosen = rows.brightest(shares, sunniness >= 0.55 * sunniest[band])
    # This is the chance that a cell had cloud on every one of its days.
    once_a_day = np.unique(rows.cell * (rows.day.max() + 1) + rows.day, return_index=True)[1]
    chance = np.exp(np.bincount(rows.cell[once_a_day], np.log1p(-0.9 * sunniness[once_a_day])))
    return chosen[(shares[chosen] > 0.75) | (chance[rows.cell[chosen]] < 0.1)]


def _streaks_of_cloud(rows: _Rows, chosen: Ints, shares: Floats, columns: int) -> Flags:
    """Which cells are dark, though the sun got through at that time of day a week or two before and after.

    A dull fortnight draws such a streak along the sun's path. Shade from something that stands does not.
    """
    band, column = np.divmod(rows.cell[chosen], columns)
    is_sunny = np.zeros((DECLINATION_EDGES_DEG.size + 3, columns), dtype=bool)
    is_sunny[band + 2, column] = shares >= SUNNY_SHARE
    two_below, below, _, above, two_above = (is_sunny[band + step, column] for step in range(5))
    is_between = (below & (above | two_above)) | (above & two_below)
    is_thinly_known = np.bincount(rows.cell)[rows.cell[chosen]] < _PLENTY_OF_READINGS
    return (shares < SUNNY_SHARE) & is_between & is_thinly_known
