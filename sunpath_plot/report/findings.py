"""The report's sections on months, obstructions and points."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..assessment.areas.area_map import map_area
from ..assessment.results import Assessment, Day, ObstructionResult
from ..assessment.results import percent as percent_of
from ..base.choices import MONTH_ABBREVIATIONS
from ..render.calendar import calendar_chart
from ..render.months import draw_month_bars
from ..render.page import Chart
from ..render.plan import map_chart
from ..render.sunpath.chart import SunPathChart
from ..render.sunpath.obstructions import are_numbered
from ..render.surround import Heading
from ..results import conclusions, electricity_text, phrases
from ..results.assessment_text import month_columns, month_rows
from ..results.phrases import number, percent
from .blocks import Block, Section, heading, heat_table, lead, table
from .points import one_point, points_compared, points_table, points_together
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
        self._is_solar = subject.purpose == "solar"
        self._point = point = result.point(study.point.name)
        self._several = len(result.points) > 1
        self._where = phrases.at_the_point(result.site, point.name)
        self._costed, self._costed_where = electricity_text.costed(result)
        if subject.purpose == "garden" and self._several and not result.site.assessed_points[0].is_centre:
            self._costed, self._costed_where = result, phrases.over_the_places(result) + ","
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

    @property
    def _monthly(self) -> tuple[Assessment, str | None]:
        """The result whose months are shown, and a sentence on what they are for."""
        result = self._result
        if area := electricity_text.only_area_with_panels(result):
            return replace(result, year=area.year, months=area.months), f"These are for {area.name}."
        parts = f"{len(result.points)} {'areas' if self._site.assessed_points[0].is_centre else 'points'}"
        return result, f"The light is a mean over the {parts}." if self._several else None

    def _bars(self) -> list[Block]:
        result, scope = self._monthly
        bars = Chart(self._site, **self._page(2.5))
        draw_month_bars(bars, result.months, Heading("", ""))
        return [
            heading("Month by month", 1),
            lead(
                "Light on the collector, and what the shade takes.",
                "Over each bar is the share of its beam lost." if result.year.beam_lost_kwh_m2 else None,
                scope,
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
        costs, points = self._ranking(_MOST_IN_BRIEF), points_table(self._subject, _MOST_IN_BRIEF)
        if not self._is_solar:
            return [*self._calendar(1), *costs, *(points or self._paths(3.0))]
        return [*self._bars(), *costs, *(points or self._calendar())]

    def areas_in_brief(self) -> list[Block]:
        """Give the costliest obstructions, and the sun's paths or else the calendar."""
        paths = self._paths(3.0)
        has_room = not (paths and self._result.panels)
        return [*self._ranking(_MOST_IN_BRIEF), *paths, *(self._calendar() if has_room else [])]

    def sun_through_the_year(self) -> list[Section]:
        """Give a garden's calendar, after the sun-path chart if that has no other place in the report."""

        def section() -> list[Block]:
            paths = [] if self._several or conclusions.comparisons(self._result) else self._paths()
            return [*paths, *self._calendar(2 if paths else 1)]

        return [section]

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
        header = ["\n".join(lines).strip() for lines in month_columns(self._result)]
        widths = [0.6] + [1] * (len(header) - 1)
        result, scope = self._monthly
        figures = table(header, month_rows(result), widths, totals=1)
        leads = [lead(scope, _mean_of_shares(result))] if scope else []
        return [*self._bars(), heading("Each month in figures"), *leads, figures]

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
        ranked = self._costed.ranked_by_light
        if not self._is_solar:
            ranked.sort(key=lambda found: -found.sun_hours_hidden)
        if not ranked:
            return []
        gains = electricity_text.gain_columns(self._site, self._costed) if self._is_solar else {}
        rows = [
            [
                self._label(found),
                found.obstruction.kind,
                *(show(found) for show in gains.values()),
                number(found.beam_regained_kwh_m2, 1),
                percent(found.beam_regained_percent),
                number(found.sun_hours_hidden),
            ]
            for found in ranked[:most]
        ]
        return [
            heading("What casts the shade", 1),
            lead(
                f"What would be regained in a year{self._costed_where} if one obstruction alone went.",
                "All light counts the sky that it hides, as well as the sun." if gains else None,
                "Where two overlap, removing either regains less, so the figures need not add up to the loss."
                if len(ranked) > 1
                else None,
                f"These are the costliest {len(rows)} of {len(ranked)}." if len(rows) < len(ranked) else None,
                self._subject.before_the_change,
            ),
            table(
                [
                    "Obstruction",
                    "Kind",
                    *("\n".join(lines).strip() for lines in gains),
                    "Beam\nkWh/m²",
                    "Share of\nthe beam",
                    "Hours a year\nit hides the sun",
                ],
                rows,
                [2.8 - 0.45 * len(gains), 0.9, *[0.8] * len(gains), 0.8, 0.8, 1.1],
                left=(0, 1),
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
        if "trims" in self._subject.in_front:
            return []
        if self._is_solar:
            measure, trees = electricity_text.trim_rows(self._site, self._costed)
        else:
            measure = "The share of the year's direct sunlight that would be regained"
            beam = self._costed.year.beam_kwh_m2 or 1
            trees = [
                (
                    tree,
                    [
                        percent(100 * one.beam_regained_kwh_m2 / beam)
                        for one in electricity_text.trims_and_felling(tree)
                    ],
                )
                for tree in self._costed.ranked_obstructions
                if tree.trims
            ]
        if not trees:
            return []
        sentences = [f"{measure} by lowering each tree's top."]
        if any(tree.obstruction.shape.is_far for tree, _ in trees):
            sentences.append("For a tree with no distance, its height is counted from eye level.")
        header = ["Tree", "By a tenth", "By a quarter", "By a half", "Felled"]
        rows = [[self._label(tree), *cells] for tree, cells in trees]
        return [heading("Trimming"), lead(*sentences), table(header, rows, [1.8, 1.3, 1.3, 1.3, 1.3])]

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

    def points(self) -> list[Section]:
        """Compare the points, if there are several."""
        result = self._result
        if not self._several:
            is_wanted = self._study.photos.plates or not conclusions.comparisons(result)
            return [self._paths] if self._is_solar and is_wanted else []
        if result.against and self._subject.purpose == "planning":
            return [partial(points_compared, self._subject, result.against)]
        shown = {result.worst_point} if "paths" in self._subject.in_front else set()
        charts: list[Section] = [
            partial(one_point, self._subject, point)
            for point in result.points
            if point.name not in shown and not is_charted_with_a_change(result, point.name)
        ]
        if self._site.assessed_points[0].is_centre:
            which = "each area" if len(charts) == len(result.points) else "the other areas"
            return [lambda: [heading(f"The sun's paths from {which}", 1)], *charts] if charts else []
        return [partial(points_together, self._subject), *charts]

    def area(self) -> list[Block]:
        """Map the solar access over the site's area, if it has one."""
        if not self._site.areas:
            return []
        has_one_slope = len({self._site.collector_on(area) for area in self._site.areas}) < 2
        area_map = map_area(self._study, metric="solar-access" if has_one_slope else "light")
        self._subject.warnings += area_map.warnings
        best, is_of_light = area_map.best, area_map.metric == "light"
        spot = None
        if best and not area_map.is_even:
            place = phrases.position(self._site, best.position_m)
            has = f"{number(best.light_kwh_m2)} kWh/m²" if is_of_light else percent(best.solar_access_percent)
            spot = f"The best spot has {has}, and is {place}."
        return [
            heading(f"Across {phrases.the_areas(self._site)}", 2 if self._site.areas else 1),
            lead(
                f"{'Light' if is_of_light else 'Solar access'} over the year, in cells "
                f"{phrases.spacing(area_map.areas, self._site.units)} apart.",
                spot,
            ),
            self._figure(map_chart(area_map, **self._page(4.6)), "A plan of solar access"),
        ]


def _mean_of_shares(result: Assessment) -> str | None:
    """Explain the percentages if they do not follow from the kWh, as when two roofs face different ways."""
    gaps = (
        abs((one.beam_lost_percent or 0) - (percent_of(one.beam_lost_kwh_m2, one.beam_kwh_m2) or 0))
        for one in (*result.months, result.year)
    )
    if max(gaps) < 0.05:
        return None
    return "The percentages are averaged too, so they cannot be worked out from the kWh in this table."
