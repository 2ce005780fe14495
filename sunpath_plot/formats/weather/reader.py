"""From a weather file's rows to one whole year at even steps."""

import os
import re
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from ...arrays import Flags, Floats, Ints, runs
from ...choices import MONTH_NAMES
from ...errors import SunpathError
from ...geometry.year import DAYS, DAYS_IN_MONTH, MINUTES, MINUTES_A_DAY, MONTH_START_DAY, YEAR
from ...light.weather import Weather
from .. import limits, values
from ..files import PathLike, read_text
from ..tables import split_lines
from .layouts import Table, read_table

LONGEST_GAP_H = 48
MOST_MISSING_SHARE = 0.03
# Outside this range a value is a code for "missing", such as 9999 or -9900.
_REAL_W_M2 = (-50, 1800)
_BLANKS = ("", "nan", "na", "n/a", "#n/a", "null", "none", "-")


def read_weather(path: PathLike) -> Weather:
    return parse_weather(read_text(path, "weather file", limits.WEATHER_BYTES), os.fspath(path))


def parse_weather(text: str, file: str) -> Weather:
    lines = [] if text.lstrip()[:1] == "{" else split_lines(text, file, limits.WEATHER_ROWS, "rows")
    table = read_table(text, lines, file)
    if len(table.stamps) < 2:
        raise SunpathError("it has no rows of weather. Is it cut short?", file)
    year = _Year(table, file)
    level, beam, diffuse = (year.column(index) for index in range(3))
    if level is None and (beam is None or diffuse is None):
        raise SunpathError("it has no sunlight in it. It needs GHI, or DNI and DHI.", file)
    level, beam, diffuse, notes = year.filled(level, beam, diffuse)
    to_mean_time = (table.longitude_deg * 4 - table.stamp_zone_h * 60 + 720) % MINUTES_A_DAY - 720
    return Weather(
        name=Path(file).name,
        format=table.format,
        latitude_deg=table.latitude_deg,
        longitude_deg=table.longitude_deg,
        elevation_m=table.elevation_m,
        utc_offset_h=table.site_zone_h,
        first_minute=year.first_middle - year.step / 2 + to_mean_time,
        global_w_m2=np.full(year.size, np.nan) if level is None else level,
        beam_w_m2=beam,
        diffuse_w_m2=diffuse,
        includes_terrain=table.includes_terrain,
        notes=notes,
    )


class _Year:
    """Puts each row in its slot of a 365-day year. Months may come from different years."""

    def __init__(self, table: Table, file: str) -> None:
        self._table, self._file = table, file
        stamps = np.array(table.stamps)
        self._lines, month, day = stamps[:, :3].astype(np.int64).T
        longest = DAYS_IN_MONTH[np.clip(month - 1, 0, 11)] + (month == 2)
        self._refuse_rows(
            (month < 1) | (month > 12) | (day < 1) | (day > longest) | (np.abs(stamps[:, 3] - 720) > 780),
            "this row's date or time does not exist.",
        )
        self._kept = np.flatnonzero((month != 2) | (day != 29))
        minutes = ((MONTH_START_DAY[month - 1] + day - 1) * MINUTES_A_DAY + stamps[:, 3])[self._kept]
        apart = np.diff(np.unique(minutes))
        self.step = round(float(np.median(apart))) if apart.size else 0
        if not 0 < self.step <= 60 or 60 % self.step:
            raise SunpathError("its rows must be an hour apart, or a whole fraction of an hour.", file)
        self.size = MINUTES // self.step
        middles = minutes + table.offset_min + table.offset_steps * self.step
        self.first_middle = float(np.median(middles % self.step))
        self._slots: Ints = np.rint((middles - self.first_middle) / self.step).astype(np.int64) % self.size
        self._check_coverage()

    def _refuse_rows(self, faulty: Flags, message: str) -> None:
        if faulty.any():
            raise SunpathError(message, self._file, int(self._lines[np.argmax(faulty)]))

    def _check_coverage(self) -> None:
        repeated = np.zeros(self._lines.size, dtype=bool)
        repeated[np.delete(self._kept, np.unique(self._slots, return_index=True)[1])] = True
        self._refuse_rows(
            repeated, "this row repeats an earlier date and time. Give one year, in standard time."
        )
        # A whole year ends one step before it began, whatever date that was.
        first, last = self._slots[0], self._slots[-1]
        if self._slots.size < self.size and (last + 1) % self.size != first:
            raise SunpathError(
                f"it runs from {self._date(first)} to {self._date(last)}, with {self._slots.size:,} of "
                "a year's "
                f"{self.size:,} rows. It is truncated or covers part of a year; a whole year is needed.",
                self._file,
            )

    def _date(self, slot: int) -> str:
        day = date(YEAR, 1, 1) + timedelta(minutes=int(slot) * self.step)
        return f"{day.day} {MONTH_NAMES[day.month - 1]}"

    def column(self, index: int) -> Floats | None:
        """One quantity in every slot, NaN where it is missing; or ``None`` if it is never given."""
        texts = [row[index] for row in self._table.light]
        try:
            numbers = np.array(texts, dtype=float)
        except ValueError:
            numbers = np.array([self._number(text, row) for row, text in enumerate(texts)])
        fractional = np.isfinite(numbers) & (numbers != np.round(numbers))
        if all(re.fullmatch("1[.,][0-9]{3}", texts[row].strip()) for row in np.flatnonzero(fractional)):
            self._refuse_rows(
                fractional, "a value here seems to have a thousands separator. Save the file without them."
            )
        year = np.full(self.size, np.nan)
        real = (numbers >= _REAL_W_M2[0]) & (numbers <= _REAL_W_M2[1])
        year[self._slots] = np.where(real, np.maximum(numbers, 0), np.nan)[self._kept]
        return year if (year > 0).any() else None

    def _number(self, text: str, row: int) -> float:
        clean = values.plain(text)
        if (number := values.try_number(clean.replace(" ", ""))) is None and clean.lower() not in _BLANKS:
            raise SunpathError(
                f"{values.shown(text)} stands where sunlight in W/m² should.",
                self._file,
                int(self._lines[row]),
            )
        return np.nan if number is None else number

    def filled(
        self, level: Floats | None, beam: Floats | None, diffuse: Floats | None
    ) -> tuple[Floats | None, Floats | None, Floats | None, tuple[str, ...]]:
        """Fill small gaps from the same time on the days before and after, and refuse large ones."""
        columns = [column for column in (level, beam, diffuse) if column is not None]
        if level is not None:
            for column in columns:
                column[np.isnan(column) & (level == 0)] = 0
        missing = np.isnan(np.sum(columns, axis=0))
        if not missing.any():
            return level, beam, diffuse, ()
        start, stop = max(runs(missing), key=lambda gap: gap[1] - gap[0])
        hours, longest_h = missing.sum() * self.step / 60, (stop - start) * self.step / 60
        if longest_h > LONGEST_GAP_H or missing.mean() > MOST_MISSING_SHARE:
            raise SunpathError(
                f"{hours:,.0f} hours are missing, {longest_h:,.0f} of them in one gap from "
                f"{self._date(start)}. Gaps are "
                f"filled only up to {LONGEST_GAP_H} hours each and {MOST_MISSING_SHARE * 100:g} % of the "
                "year. Use a whole year.",
                self._file,
            )
        days = np.arange(DAYS)
        for column in columns:
            for same_time in column.reshape(DAYS, -1).T:
                if (gaps := np.isnan(same_time)).any():
                    same_time[gaps] = np.interp(days[gaps], days[~gaps], same_time[~gaps], period=DAYS)
        note = f"{hours:g} missing hour(s) were filled from the same time on the days before and after."
        return level, beam, diffuse, (note,)
