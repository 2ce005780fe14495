"""The report's sections on the months, the obstructions and the sky from each place."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..assessment.results import Assessment, Day, ObstructionResult
from ..assessment.results import percent as percent_of
from ..base.choices import MONTH_ABBREVIATIONS
from ..render.calendar import calendar_chart
from ..render.months import draw_month_bars
from ..render.page import Chart
from ..render.sunpath.chart import SunPathChart
from ..render.sunpath.obstructions import are_numbered
from ..render.surround import Heading
from ..results import conclusions, phrases, tables
from .blocks import Block, Section, heading, heat_table, lead, shared_table, table
from .places import places_section, sky_of_a_place
from .subject import Subject
from .what_ifs import is_charted_with_a_change

_MOST_IN_BRIEF = 6


class Findings:
    """The sections that set out an assessment.

    Each method returns blocks, or sections that make blocks when called. It returns an empty list if it does
    not apply to this site.
    """

    def __init__(self, subject: Subject) -> None:
        result, study = subject.result, subject.study
        self._subject = subject
        self._result = result
        self._site = result.site
        self._study = study
        self._page = subject.page
        self._figure = subject.figure
        self._is_solar = subject.purpose.is_for_panels
        self._point = point = result.point(study.point.name)
        self._several = len(result.points) > 1
        self._where = phrases.at_the_point(result.site, point.name)
        self._numbered = are_numbered(study.silhouettes)

    def _label(self, found: ObstructionResult) -> str:
        """Name an obstruction, after the number by which the charts know it if they use one."""
        charted = [one.obstruction for one in self._point.obstructions]
        is_numbered = self._numbered and found.obstruction in charted
        return f"{charted.index(found.obstruction) + 1}: {found.name}" if is_numbered else found.name

    def _spells(self, day: Day) -> str:
        """List a day's spells of shade, with what casts each if there is more than one obstruction."""
        obstructions = self._point.obstructions
        if not day.shaded:
            return "Never" if day.first_sun else "The sun does not rise"
        parts = []
        for spell, is_broken in phrases.joined_spells(day.shaded):
            numbers = [str(number) for number, found in enumerate(obstructions, 1) if found.name in spell.by]
            casts = f"no. {phrases.listed(numbers, 6)}" if self._numbered else phrases.listed(spell.by, 3)
            words = f"{spell.start}–{spell.end}" + (f" {casts}" if len(obstructions) > 1 else "")
            parts.append(f"{words}, on and off" if is_broken else words)
        return ";  ".join(parts)

    def _bars(self) -> list[Block]:
        result = self._result
        bars = Chart(self._site, **self._page(2.5))
        draw_month_bars(bars, result.months, Heading("", ""))
        return [
            heading("Month by month", 1),
            lead(
                f"Light{phrases.over_the_places(result) or ' on the collector'}, and what the shade takes.",
                "Over each bar is the share of its beam lost." if result.year.beam_lost_kwh_m2 else None,
                self._subject.before_the_change,
            ),
            self._figure(bars, "Bars of the light received and lost in each month"),
        ]

    def _calendar(self, level: int = 2) -> list[Block]:
        time = self._result.time
        return [
            heading("Calendar of sun and shade", level),
            lead(
                f"Every minute of the year{self._where}, in {phrases.time_basis(self._site, time)}.",
                self._subject.before_the_change,
            ),
            self._figure(
                calendar_chart(self._study, time=time, **self._page(2.9 if self._is_solar else 3.4)),
                "Night, sun and shade by date and time of day",
            ),
        ]

    def in_brief(self) -> list[Block]:
        """Give as much as fits on the second page of a brief report."""
        costs, places = self._ranking(_MOST_IN_BRIEF), places_section(self._subject, _MOST_IN_BRIEF)
        if self._result.areas:
            paths = self._paths(3.0)
            has_room = not (paths and self._result.panels)
            return [*places, *costs, *paths, *(self._calendar() if has_room else [])]
        if not self._is_solar:
            return [*self._calendar(1), *costs, *(places or self._paths(3.0))]
        return [*self._bars(), *costs, *(places or self._calendar())]

    def sun_through_the_year(self) -> list[Block]:
        """Give a garden's calendar, after the sun-path chart if that has no other place in the report."""
        paths = [] if self._several or conclusions.comparisons(self._result) else self._paths()
        self._subject.in_front |= {"paths", "photo"} if paths else set()
        return [*paths, *self._calendar(2 if paths else 1)]

    def _paths(self, height_in: float = 4.3) -> list[Block]:
        """Draw the sun-path chart, on any photos, unless page 1 has it."""
        if self._subject.in_front & {"paths", "change"} and not self._lacks_its_photo:
            return []
        chart = SunPathChart(self._study, photo=bool(self._study.photos.plates), **self._page(height_in))
        return [
            heading("The sun through the year", 1),
            lead(
                f"Its paths{self._where or ' from the survey point'} on the 21st of each month.",
                self._subject.before_the_change,
            ),
            self._figure(chart, "The sun's paths and what blocks them"),
        ]

    @property
    def _lacks_its_photo(self) -> bool:
        return bool(self._study.photos.plates) and "photo" not in self._subject.in_front

    def months(self) -> list[Section]:
        return [self._month_by_month, lambda: self._calendar() + self._month_hours()]

    def _month_by_month(self) -> list[Block]:
        note = _mean_of_shares(self._result)
        figures = [block for one in tables.months(self._result) for block in shared_table(one, note)]
        return [*self._bars(), heading("Each month in figures"), *figures]

    def _month_hours(self) -> list[Block]:
        """Tabulate the beam lost by month and hour, from the first hour that ever has beam to the last."""
        result = self._result
        lost = self._study.timetable.month_hours(result.time).beam_lost_percent
        if not self._point.obstructions or np.isnan(lost).all():
            return []
        lit = np.flatnonzero(~np.isnan(lost).all(axis=0))
        hours = range(lit[0], lit[-1] + 1)
        rows = [
            (name, [None if math.isnan(row[hour]) else round(row[hour]) for hour in hours])
            for name, row in zip(MONTH_ABBREVIATIONS, lost.tolist(), strict=True)
        ]
        return [
            heading("Shade by month and hour"),
            lead(
                f"Percent of the beam lost{self._where} in the hour that begins at each {result.time} time.",
                "Cells are blank where no beam would reach the collector.",
            ),
            heat_table([f"{hour}" for hour in hours], rows),
        ]

    def _ranking(self, most: int | None = None) -> list[Block]:
        """Tabulate the obstructions, the costliest first: all of them, or the first ``most``."""
        if (found := tables.obstructions(self._result, self._label)) is None:
            return []
        count, rows = len(found.rows), found.rows[:most]
        return [
            heading("What casts the shade", 1),
            *shared_table(
                replace(found, rows=rows),
                "All light counts the sky that it hides, as well as the sun." if self._is_solar else None,
                "Where two overlap, removing either regains less, so the figures need not add up to the loss."
                * (count > 1),
                f"These are the costliest {len(rows)} of {count}." if len(rows) < count else None,
            ),
        ]

    def obstructions(self) -> list[Block]:
        """Say what casts the shade, what trimming would regain, and when the shade falls."""
        if not self._point.obstructions:
            return []
        blocks = [*self._ranking(), *self._trimming(), *self._times_in_shade()]
        if self._is_solar:
            blocks += self._dome()
        return blocks

    def _trimming(self) -> list[Block]:
        """Tabulate what each trim of each tree regains, unless page 1 has them all."""
        found = None if "trims" in self._subject.in_front else tables.trims(self._result, self._label)
        is_any_far = any(one.trims and one.obstruction.shape.is_far for one in self._result.obstructions)
        note = "For a tree with no distance, its height is counted from eye level." * is_any_far
        return [heading("Trimming"), *shared_table(found, note)] if found else []

    def _times_in_shade(self) -> list[Block]:
        days = self._point.days
        sun_goes_behind = self._is_solar and any(day.is_ever_behind for day in days)
        time_basis = phrases.time_basis(self._site, self._result.time)
        sentences = [f"First and last direct sun over the skyline{self._where}, in {time_basis}."]
        header = ["Date", "First sun", "Last sun"]
        widths = [0.5, 0.56, 0.56]
        if sun_goes_behind:
            sentences.append("The sun is on the collector between the times given, but for the shade.")
            header.append("On the collector")
            widths.append(1.02)
        rows = []
        for day in days:
            row = [phrases.day(day.date), day.first_sun or phrases.DASH, day.last_sun or phrases.DASH]
            if sun_goes_behind:
                row.append(phrases.first_to_last(day.on_collector))
            rows.append([*row, self._spells(day)])
        return [
            heading("Times in shade"),
            lead(*sentences),
            table([*header, "In shade"], rows, [*widths, 4.6], left=range(5)),
        ]

    def _dome(self) -> list[Block]:
        dome = SunPathChart(self._study, projection="equidistant", **self._page(4.5, 0.75))
        return [
            heading(f"The whole sky{self._where}"),
            lead(
                "As on a map: north is up, the rim is the horizon, and the middle is straight overhead. "
                "Hours are solar."
            ),
            self._figure(dome, "The sun's paths and the obstructions on a round chart", 0.75),
        ]

    def skies(self) -> list[Section]:
        """Draw the sun's paths from each place, unless another page has them."""
        result = self._result
        if not self._several:
            is_wanted = self._study.photos.plates or not conclusions.comparisons(result)
            return [self._paths] if is_wanted else []
        shown = {result.worst_point} if "paths" in self._subject.in_front else set()
        charts: list[Section] = [
            partial(sky_of_a_place, self._subject, place)
            for place in result.points
            if place.name not in shown and not is_charted_with_a_change(result, place.name)
        ]
        noun = result.points[0].noun
        which = f"each {noun}" if len(charts) == len(result.points) else f"the other {noun}s"
        return [lambda: [heading(f"The sun's paths from {which}", 1)], *charts] if charts else []


def _mean_of_shares(result: Assessment) -> str | None:
    """Explain the percentages if they do not follow from the kWh, as when two roofs face different ways."""
    gaps = (
        abs((one.beam_lost_percent or 0) - (percent_of(one.beam_lost_kwh_m2, one.beam_kwh_m2) or 0))
        for one in (*result.months, result.year)
    )
    if max(gaps) < 0.05:
        return None
    return "The percentages are averaged too, so they cannot be worked out from the kWh in this table."
