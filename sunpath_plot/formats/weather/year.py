"""Putting a weather file's rows into one whole year at even steps."""

from datetime import date, datetime, timedelta, tzinfo
from itertools import chain

import numpy as np

from ...base.arrays import Flags, Floats, Ints, ratio, runs
from ...base.choices import MONTH_NAMES
from ...base.errors import SunpathError
from ...geometry.year import DAYS, DAYS_IN_MONTH, MINUTES, MINUTES_A_DAY, MONTH_START_DAY, YEAR
from ...light.nature import without_codes
from ...light.readings import RowSun
from .amounts import light_numbers, watts_per_unit
from .table import SAY_THE_UNIT, Fault, Table

LONGEST_GAP_H = 48
MOST_MISSING_SHARE = 0.03
_STEPS_MIN = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
_DUSK_RISE = 0.1


class Year:
    """Each row's slot in a 365-day year. Months may come from different years, and years are averaged."""

    def __init__(self, table: Table, latitude_deg: float, zone: tzinfo | None) -> None:
        """``zone`` is that of the clocks at the place, which a table with no stated zone may have kept."""
        self._table, self._latitude_deg = table, latitude_deg
        self.corrections: list[str] = []
        stamps = np.fromiter(chain.from_iterable(table.stamps), float).reshape(-1, 4)
        self._lines, month, day = stamps[:, :3].astype(np.int64).T
        longest = np.where(month == 2, 29, DAYS_IN_MONTH[np.clip(month - 1, 0, 11)])
        self._refuse_rows(
            (month < 1) | (month > 12) | (day < 1) | (day > longest) | (np.abs(stamps[:, 3] - 720) > 780),
            "this row's date or time does not exist.",
        )
        self._kept = np.flatnonzero((month != 2) | (day != 29))
        minutes = (MONTH_START_DAY[month - 1] + day - 1) * MINUTES_A_DAY + stamps[:, 3]
        if table.zone_offsets_min is not None:
            minutes -= table.zone_offsets_min
        minutes = minutes[self._kept]
        self._years = np.array(table.years or [0] * len(stamps))[self._kept]
        self._row_step, self.step = self._steps(minutes)
        self.size = MINUTES // self.step
        self._rows = [self._numbers(index) for index in range(len(table.light) // len(stamps))]
        as_written = minutes
        if table.is_series and not table.is_firm and table.zone_offsets_min is None and zone is not None:
            minutes = minutes - self._saving_min(minutes, zone)
        middles = minutes + table.offset_min + table.offset_steps * self._row_step
        # Where the rows fall within a step is averaged round a circle, so that 59 and 1 minutes past give 0.
        turns = np.exp(2j * np.pi * middles / self.step).mean()
        self.first_middle = round(float(np.angle(turns)) / (2 * np.pi) * self.step, 3) % self.step
        self._slots: Ints = np.rint((middles - self.first_middle) / self.step).astype(np.int64) % self.size
        self.year_count = 1
        # A row's layer says which of the file's years it is from, counted from 0.
        self._layers = np.zeros_like(self._slots)
        if self._slots.size * self._row_step > 1.02 * MINUTES and np.ptp(self._years):
            self._layers = np.unique(self._years, return_inverse=True)[1]
            self.year_count = int(self._layers.max()) + 1
            years = self._slots.size * self._row_step / MINUTES
            self.corrections.append(f"its {years:.2g} years were averaged into one.")
        if self.year_count * self.size > 20 * MINUTES:
            raise Fault("its rows are spread over too many years. Is its column of years right?")
        if table.is_series:
            self._refuse_second_series(as_written)
        else:
            self._check_coverage()

    def _refuse_second_series(self, minutes: Floats) -> None:
        """The same moments with other light are another place or sensor, and are not to be averaged in."""
        moments = self._years * float(MINUTES) + minutes
        order = np.argsort(moments, kind="stable")
        light = np.nansum(self._rows, axis=0)[order]
        differs = (np.diff(moments[order]) == 0) & (np.diff(light) != 0)
        # Clocks that go back repeat an hour, and downloads that are joined may overlap a little.
        if differs.sum() > 0.05 * np.count_nonzero(light):
            raise Fault(
                "this row repeats an earlier date and time with other light, as do many more. If the file "
                "holds several places or sensors, keep one. If it holds several years, add a column of "
                "years.",
                int(self._lines[self._kept[order[1:][differs].min()]]),
            )

    def _steps(self, minutes: Floats) -> tuple[float, int]:
        """The time between rows, and the step of the year: longer if a logger's does not divide an hour."""
        apart = np.abs(np.diff(minutes)) if self._table.is_series else np.diff(np.unique(minutes))
        if self._table.is_series and apart.size and np.median(apart) > 60:
            apart = np.diff(np.unique(minutes))
        between = float(np.median(apart[apart > 0])) if apart.any() else 0
        step = next((step for step in _STEPS_MIN if step >= round(between)), None)
        if not between or step is None or (step != round(between) and not self._table.is_series):
            raise Fault("its rows must be an hour apart, or a whole fraction of an hour.")
        return (step if step == round(between) else between), step

    def _saving_min(self, minutes: Floats, zone: tzinfo) -> Floats:
        """Daylight saving at each row, if the light comes that much later in summer than in winter."""
        # A key holds a year and a day of it. Days are counted from 03:00, about when the clocks change.
        keys = self._years * 1000 + np.clip((minutes - 180) // MINUTES_A_DAY, 0, DAYS - 1).astype(np.int64)
        days, day_of_row = np.unique(keys, return_inverse=True)
        savings = []
        for year, day in (divmod(key, 1000) for key in days.tolist()):
            noon = datetime(YEAR, 1, 1, 12) + timedelta(days=day)
            noon = noon.replace(year=year if 1970 <= year <= 2100 else YEAR, tzinfo=zone)
            savings.append((noon.utcoffset() or timedelta()).total_seconds() / 60)
        saving = (np.array(savings) - min(savings))[day_of_row]
        light = np.nansum(self._rows, axis=0)
        summer = saving > 0
        if not light[summer].any() or not light[~summer].any():
            return np.zeros_like(minutes)
        early, late = (
            RowSun(self._latitude_deg, minutes[rows]).centring_shift_min(light[rows])
            for rows in (summer, ~summer)
        )
        if abs((late - early) % MINUTES_A_DAY - 60) > 28:
            return np.zeros_like(minutes)
        self.corrections.append(f"its times follow daylight saving in {zone}, which was taken out.")
        return saving

    def _refuse_rows(self, faulty: Flags, message: str) -> None:
        if faulty.any():
            raise Fault(message, int(self._lines[np.argmax(faulty)]))

    def _check_coverage(self) -> None:
        """Refuse a file in a fixed format that repeats a moment, or covers only part of a year."""
        repeated = np.zeros(self._lines.size, dtype=bool)
        firsts = np.unique(self._layers * self.size + self._slots, return_index=True)[1]
        repeated[np.delete(self._kept, firsts)] = True
        self._refuse_rows(
            repeated, "this row repeats an earlier date and time. Give each once, in standard time."
        )
        # A whole year ends one step before it began, whatever date that was.
        first, last = self._slots[0], self._slots[-1]
        if self._slots.size < self.size and (last + 1) % self.size != first:
            raise Fault(
                f"it runs from {self._date(first)} to {self._date(last)}, with {self._slots.size:,} of a "
                f"year's {self.size:,} rows. It is truncated or covers part of a year. Use a whole year."
            )

    def _date(self, slot: int) -> str:
        day = date(YEAR, 1, 1) + timedelta(minutes=int(slot) * self.step)
        return f"{day.day} {MONTH_NAMES[day.month - 1]}"

    def _numbers(self, index: int) -> Floats:
        """One quantity in W/m² for each row that is kept, NaN where it is missing."""
        texts = self._table.light[index :: len(self._table.light) // self._lines.size]
        numbers = light_numbers(texts, self._lines, self._table.is_series)
        numbers *= watts_per_unit(self._table.units[index], self._row_step)
        try:
            return without_codes(numbers, self._row_step)[self._kept]
        except SunpathError as error:
            raise Fault(f"{error.message} {SAY_THE_UNIT}") from None

    def each_year(self, index: int) -> Floats:
        """One quantity in every slot, with a row for each year and NaN where it is missing."""
        rows = self._rows[index] if index < len(self._rows) else np.full(self._slots.size, np.nan)
        known = ~np.isnan(rows)
        cells, size = (self._layers * self.size + self._slots)[known], self.year_count * self.size
        sums, counts = np.bincount(cells, rows[known], size), np.bincount(cells, minlength=size)
        return ratio(sums.astype(float), counts, np.nan).reshape(self.year_count, self.size)

    def columns(self) -> tuple[list[Floats | None], tuple[str, ...]]:
        """Each quantity in every slot, or ``None`` if it is never given; and a note on any gaps."""
        found: list[Floats | None] = [None] * 4
        for index, rows in enumerate(self._rows):
            if (rows > 0).any():
                years = self.each_year(index)
                found[index] = ratio(np.nansum(years, axis=0), (~np.isnan(years)).sum(axis=0), np.nan)
        given = [column for column in found if column is not None]
        if (level := found[0]) is not None:
            for column in given:
                column[np.isnan(column) & (level == 0)] = 0
        return found, self._fill(given) if given else ()

    def _fill(self, columns: list[Floats]) -> tuple[str, ...]:
        """Fill small gaps from the same time on the days before and after, and refuse large ones."""
        missing = unrecorded = np.isnan(np.sum(columns, axis=0))
        if self._table.is_series:
            light = np.nansum(columns, axis=0)
            sun = RowSun(self._latitude_deg, self.first_middle + np.arange(self.size) * float(self.step))
            rise = sun.rise(sun.centring_shift_min(light))
            # A day with no light at all is a dead sensor, and a logger may leave out the night.
            dead = (light.reshape(DAYS, -1).max(axis=1) == 0) & (rise.reshape(DAYS, -1).max(axis=1) > 0.2)
            unrecorded = unrecorded | dead.repeat(self.size // DAYS)
            missing = unrecorded & (rise > _DUSK_RISE)
            for column in columns:
                column[unrecorded] = np.where(missing, np.nan, np.nan_to_num(column))[unrecorded]
        if not missing.any():
            return ()
        gaps = [gap for gap in runs(unrecorded) if missing[gap[0] : gap[1]].any()]
        start, stop = max(gaps, key=lambda gap: gap[1] - gap[0])
        hours, longest_h = missing.sum() * self.step / 60, (stop - start) * self.step / 60
        if longest_h > LONGEST_GAP_H or missing.mean() > MOST_MISSING_SHARE:
            raise Fault(
                f"{max(hours, longest_h):,.0f} hours are missing, {longest_h:,.0f} of them in one gap from "
                f"{self._date(start)}. Gaps are filled only up to {LONGEST_GAP_H} hours each and "
                f"{MOST_MISSING_SHARE * 100:g} % of the year. Use a whole year."
            )
        days = np.arange(DAYS)
        for column in columns:
            for same_time in column.reshape(DAYS, -1).T:
                if (gap := np.isnan(same_time)).any():
                    known = same_time[~gap]
                    same_time[gap] = np.interp(days[gap], days[~gap], known, period=DAYS) if known.size else 0
        return (f"{hours:.4g} missing hour(s) were filled from the same time on the days before and after.",)
