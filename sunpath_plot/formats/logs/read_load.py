"""From a meter's file to a home's load through one year."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, tzinfo
from pathlib import Path

import numpy as np

from ...base.arrays import Floats, ratio
from ...base.errors import Advice, Message, SunpathError, WhichOne
from ...geometry.year import DAYS, MINUTES_A_DAY, MONTH_START_DAY, SECONDS_A_DAY
from ...geometry.zones import moment_at
from ...light.meter import Log, Meter
from ...site.consumption import MeteredLoad
from .channels import WHAT_WAS_USED
from .choosing import SUM
from .read_meter import read_meter

UNITS = ("W", "kW", "Wh", "kWh")
# With fewer days than this, a whole season might be missing.
_FEWEST_DAYS = 300
# These are under a thousand times apart, so only one prefix can put a year between them.
_LIKELY_KWH = (200, 150_000)
_LEAST_KWH = 20
_STEPS_MIN = np.array([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60])
_LONGEST_HELD_MIN = 75
# These name the rates or the phases of a meter that has a register for each, as in "Import T1 kWh".
_A_RATE = re.compile(
    r"(?i)(?<![a-z])((t|tarif+|tarief|rate|l|phase)[ _]?[1-4]|[hn]t|h[pc]|1\.8\.[12]|day|night|high|low|dal|"
    r"normaal|(o(n|ff).?)?peak|shoulder)(?![a-z])"
)
_OR_A_NUMBER = "Or give the kWh used in a year, in place of the file."


@dataclass(frozen=True)
class ReadLoad:
    """A load, with sentences on how it was read and on what may be wrong with it."""

    load: MeteredLoad
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_load(
    path: Path,
    zone: tzinfo | None,
    columns: Mapping[str, str],
    sheet: str | None = None,
    unit: str | None = None,
) -> ReadLoad:
    """Read what a home used. ``zone`` is the site's, and ``unit`` replaces whatever the header says."""
    meter = _in_unit(read_use(path, columns, sheet), unit)
    if meter.has_zone:
        meter = replace(meter, seconds=_on_the_clock(meter, zone))
    _refuse_negatives(meter)
    log, holds, step_s = Log.as_written(meter, "when in the day electricity is used")
    step_min = int(_STEPS_MIN[np.abs(np.log(_STEPS_MIN * 60 / step_s)).argmin()])
    if holds == "power" and meter.is_stamped_at_end:
        log = replace(log, middles_s=log.middles_s - step_s / 2)
    by_day = _one_year(log, step_min)
    days = int(np.isfinite(by_day).any(axis=1).sum())
    year, filled_share = _without_gaps(by_day, step_min)
    days = min(days, round(DAYS * (1 - filled_share)) + 1)
    if days < _FEWEST_DAYS:
        raise SunpathError(
            f"it is too short: it covers {days} {'day' if days == 1 else 'days'} of the year, and at least "
            f"{_FEWEST_DAYS} are needed, since use changes with the seasons. Export a whole year. "
            f"{_OR_A_NUMBER}",
            meter.name,
        )
    kw_in_each, how = _unit_size_kw(meter, holds, step_s, float(year.mean()) * 24 * DAYS)
    load = MeteredLoad(year.ravel() * kw_in_each, path.name)
    if load.kwh_a_year < _LEAST_KWH:
        raise SunpathError(
            f"it adds up to only {load.kwh_a_year:.2g} kWh a year. Is its unit right?", meter.name
        )
    notes = [*log.notes, *how]
    if filled_share >= 0.01:
        notes.append(f"Gaps in {100 * filled_share:.0f} % of its year are filled from the nearest weeks.")
    return ReadLoad(
        load, (" ".join([f"{path.name}:", *notes]),), tuple(f"{path.name} {one}" for one in _doubts(load))
    )


def read_use(path: Path, columns: Mapping[str, str], sheet: str | None = None) -> Meter:
    """A file's rows of what a home used. A meter with a register for each rate gives their sum."""
    try:
        return read_meter([path], columns, sheet, WHAT_WAS_USED)
    except WhichOne as doubt:
        if len(doubt.choices) >= 24:
            raise SunpathError(
                f"it seems to have a column for each time. Export it with a row for each reading. "
                f"{_OR_A_NUMBER}",
                str(path),
            ) from None
        without_rates = {" ".join(_A_RATE.sub(" ", name).split()) for name in doubt.choices}
        if len(doubt.choices) < 2 or len(without_rates) > 1:
            raise
    return read_meter([path], {**columns, "value": SUM}, sheet, WHAT_WAS_USED)


def _in_unit(meter: Meter, unit: str | None) -> Meter:
    if unit is not None:
        holds = "power" if not unit.endswith("h") else "energy" if meter.holds == "power" else meter.holds
        meter = replace(meter, holds=holds, is_named=True, unit_size=1000.0 if unit.startswith("k") else 1.0)
    # What is in watts is no running total, even if it only ever rises.
    return replace(meter, is_stated=True) if meter.holds == "power" and meter.unit_size else meter


def _on_the_clock(meter: Meter, zone: tzinfo | None) -> Floats:
    """Times in UTC, as the site's clocks show them."""
    if zone is None:
        raise SunpathError("its times have a time zone, so the site needs a longitude. Add one.", meter.name)
    hours, hour_of_row = np.unique(np.nan_to_num(meter.seconds) // 3600, return_inverse=True)
    ahead_s = [
        moment_at(hour * 3600, zone).replace(tzinfo=UTC).timestamp() - hour * 3600 for hour in hours.tolist()
    ]
    return meter.seconds + np.array(ahead_s)[hour_of_row]


def _refuse_negatives(meter: Meter) -> None:
    """A few negative rows are a logger's codes for no reading, but many are electricity that was sent out."""
    values = meter.values[np.isfinite(meter.values)]
    is_negative = values < 0
    if (
        is_negative.any()
        and not re.fullmatch("-(1|9+)", f"{np.median(values[is_negative]):g}")
        and is_negative.mean() > 0.002
    ):
        raise SunpathError(
            f"{100 * is_negative.mean():.2g} % of its readings are negative, which a load cannot be. It "
            f"may count what panels send out. Export all that the home used. {_OR_A_NUMBER}",
            meter.name,
        )
    if not (values > 0).any():
        raise SunpathError("nothing is used in it. Is this the right column?", meter.name)


def _one_year(log: Log, step_min: int) -> Floats:
    """The mean of each step (columns) of each day of the calendar, in the latest year with it, or NaN."""
    means = log.means
    # Loggers write codes, such as 65535 or -9999, for a missing value.
    is_real = (
        (means >= 0) & (means <= 20 * np.quantile(means[means > 0], 0.99))
        if (means > 0).any()
        else means == 0
    )
    steps, step_of_row = np.unique(log.middles_s[is_real] // (60 * step_min), return_inverse=True)
    lengths_s = log.lengths_s[is_real]
    in_steps = ratio(
        np.bincount(step_of_row, means[is_real] * lengths_s), np.bincount(step_of_row, lengths_s)
    )
    days, step = np.divmod(steps.astype(np.int64), SECONDS_A_DAY // (60 * step_min))
    dates = days.astype("datetime64[D]")
    month = dates.astype("datetime64[M]").astype(np.int64) % 12
    day = MONTH_START_DAY[month] + (dates - dates.astype("datetime64[M]")).astype(np.int64)
    is_kept = day < MONTH_START_DAY[month + 1]
    year = np.full((DAYS, MINUTES_A_DAY // step_min), np.nan)
    # Years are not averaged, since a smoother load would use more of the panels' power than a real one does.
    year[day[is_kept], step[is_kept]] = in_steps[is_kept]
    return year


def _without_gaps(by_day: Floats, step_min: int) -> tuple[Floats, float]:
    """Hold the last reading through a short gap, and fill a long one from the same time in the nearest week.

    Returns:
        The year, and the share of it that was in long gaps.
    """
    flat, index = by_day.ravel(), np.arange(by_day.size)
    last = np.maximum.accumulate(np.where(np.isfinite(flat), index, 0))
    known = np.where((index - last) * step_min <= _LONGEST_HELD_MIN, flat[last], np.nan).reshape(by_day.shape)
    year, share = known.copy(), float(np.isnan(known).mean())
    for days in (sign * 7 * weeks for weeks in range(1, 27) for sign in (1, -1)):
        if not (is_missing := np.isnan(year)).any():
            break
        year[is_missing] = np.roll(known, days, axis=0)[is_missing]
    return np.nan_to_num(year), share


def _unit_size_kw(meter: Meter, holds: str, step_s: float, yearly: float) -> tuple[float, list[str]]:
    """The kW in each of a log's units, and a note if it did not say. ``yearly`` is the year's sum in them."""
    if meter.unit_size:
        return meter.unit_size / 1000, []
    # In steps of an hour, power and energy are the same numbers.
    is_clear = meter.is_named or holds == "total" or abs(step_s - 3600) < 60
    likely = [size for size in (0.001, 1.0) if _LIKELY_KWH[0] <= yearly * size <= _LIKELY_KWH[1]]
    if not (is_clear and likely):
        raise SunpathError(
            Message(
                "it does not say its unit. Put that in its header, as in Consumption (kWh)",
                Advice("; or write consumption: {file: meter.csv, unit: kWh}"),
                f". It may be {', '.join(UNITS[:-1])} or {UNITS[-1]}.",
            ),
            meter.name,
        )
    unit = "k" * (likely[0] == 1) + ("W" if holds == "power" else "Wh")
    return likely[0], [f"It does not say its unit, and only {unit} gives a likely year."]


def _doubts(load: MeteredLoad) -> list[str]:
    """What is too unlikely about a load to take on trust, each as the rest of a sentence."""
    found = []
    if load.kwh_a_year > _LIKELY_KWH[1]:
        found.append(f"adds up to {load.kwh_a_year:,.0f} kWh a year, which no home uses. Check its unit.")
    hours = load.kw.reshape(DAYS, 24, -1).mean(axis=2)
    at_night, at_midday = hours[:, 1:4].mean(axis=1), hours[:, 11:15].min(axis=1)
    if np.mean(at_midday < 0.1 * at_night) > 0.2:
        found.append(
            "often has next to nothing at midday, as a meter behind panels does. If it counts only what was "
            "bought, the home uses more, and the money here is too low."
        )
    if at_night.mean() < 0.01 * at_midday.mean():
        found.append("has next to nothing at night. Is it what the home used, and not what panels made?")
    return found
