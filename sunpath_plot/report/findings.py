"""The report's sections on months, obstructions, points and what-ifs."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..assessment.results import Assessment, Day, ObstructionResult
from ..assessment.study import Study
from ..choices import MONTH_ABBREVIATIONS
from ..render.calendar import calendar_chart
from ..render.months import draw_month_bars
from ..render.page import Chart
from ..render.plan import map_chart
from ..render.sunpath.chart import SunPathChart
from ..render.sunpath.obstructions import are_numbered
from ..render.surround import Heading
from ..results import phrases
from ..results.assessment_text import month_rows
from ..results.phrases import number, percent
from .blocks import Block, figure, heading, heat_table, lead, table
from .typeset import Document


class Findings:
    """Each method gives a section's blocks, or none if it does not apply."""

    def __init__(self, document: Document, result: Assessment, study: Study) -> None:
        self._document, self._result, self._site, self._study = document, result, result.site, study
        self._point = point = result.point(study.point.name)
        self._several = len(result.points) > 1
        self._where = f" at {point.name}" if result.site.points else ""
        self._numbered = are_numbered(study.silhouettes)
        self.warnings: list[str] = []

    def _label(self, found: ObstructionResult) -> str:
        """Its name, after the number by which the charts know it if they use one."""
        return f"{self._point.obstructions.index(found) + 1}: {found.name}" if self._numbered else found.name

    def _spells(self, day: Day) -> str:
        things = self._point.obstructions
        if not day.shaded:
            return "Never" if day.sun_hours else "The sun does not rise"
        if len(things) == 1:
            return ",  ".join(f"{spell.start}–{spell.end}" for spell in day.shaded)
        lines = []
        for spell in day.shaded:
            numbers = [str(number) for number, found in enumerate(things, 1) if found.name in spell.by]
            casts = f"no. {phrases.listed(numbers, 16)}" if self._numbered else phrases.listed(spell.by, 4)
            lines.append(f"{spell.start}–{spell.end}  {casts}")
        return "\n".join(lines)

    def _page(self, height_in: float, width: float = 1.0) -> dict[str, Any]:
        return {"size": (self._document.width_in * width, height_in), "heading": False}

    def _figure(self, chart: Chart, description: str, width: float = 1.0) -> Block:
        return figure(self._document.chart(chart), description, width)

    def months(self) -> list[Block]:
        result, site = self._result, self._site
        bars = Chart(site, **self._page(2.5))
        draw_month_bars(bars, result.months, Heading("", ""))
        header = [
            "",
            "Beam\nkWh/m²",
            "Beam lost\nkWh/m²",
            "Beam\nlost",
            "All light\nkWh/m²",
            "Solar\naccess",
            "Hours\nof sun",
            "Hours\nshaded",
        ]
        times = phrases.time_basis(site, result.time)
        calendar = calendar_chart(self._study, time=result.time, **self._page(2.9))
        blocks = [
            heading("Month by month", 1),
            lead(
                "Light on the collector, and what the shade takes.",
                "Over each bar is the share of its beam lost." * bool(result.year.beam_lost_kwh_m2),
                f"Means over the {len(result.points)} points." * self._several,
            ),
            self._figure(bars, "Bars of the light received and lost in each month"),
            table(header, month_rows(result), [0.6] + [1] * 7, totals=1),
            heading("Calendar of sun and shade"),
            lead(f"Every minute of the year{self._where}, in {times}."),
            self._figure(calendar, "Night, sun and shade by date and time of day"),
        ]
        lost = self._study.timetable.month_hours(result.time).beam_lost_percent
        if not self._point.obstructions or np.isnan(lost).all():
            return blocks
        lit = np.flatnonzero(~np.isnan(lost).all(axis=0))
        hours = range(lit[0], lit[-1] + 1)
        rows = [
            (name, [None if math.isnan(row[hour]) else round(row[hour]) for hour in hours])
            for name, row in zip(MONTH_ABBREVIATIONS, lost.tolist(), strict=True)
        ]
        return [
            *blocks,
            heading("Shade by month and hour"),
            lead(
                f"Percent of the beam lost{self._where} in the hour that begins at each {result.time} time.",
                "Cells are blank where no beam would reach the collector.",
            ),
            heat_table([f"{hour}" for hour in hours], rows),
        ]

    def obstructions(self) -> list[Block]:
        site, point = self._site, self._point
        if not point.obstructions:
            return []
        ranked = point.ranked_obstructions
        rows = [
            [
                self._label(found),
                found.obstruction.kind,
                number(found.beam_regained_kwh_m2, 1),
                percent(found.beam_regained_percent),
                number(found.sun_hours_hidden),
            ]
            for found in ranked
        ]
        blocks = [
            heading("What casts the shade", 1),
            lead(
                f"What would be regained{self._where} if one obstruction alone went.",
                "Where two overlap, removing either regains less, so the figures need not add up to the loss."
                * (len(ranked) > 1),
            ),
            table(
                [
                    "Obstruction",
                    "Kind",
                    "Beam regained\nkWh/m² a year",
                    "Share of\nthe beam",
                    "Hours a year\nit hides the sun",
                ],
                rows,
                [2.8, 0.9, 1.1, 0.8, 1.1],
                left=(0, 1),
            ),
        ]
        if trees := [found for found in ranked if found.trims]:
            trims = [
                [
                    self._label(found),
                    *(number(trim.beam_regained_kwh_m2, 1) for trim in found.trims),
                    number(found.beam_regained_kwh_m2, 1),
                ]
                for found in trees
            ]
            far = "For a tree with no distance, its height is counted from eye level." * any(
                found.obstruction.shape.is_far for found in trees
            )
            blocks += [
                heading("Trimming"),
                lead("Beam regained, in kWh/m² a year, by lowering each tree's top.", far),
                table(
                    ["Tree", "By a tenth", "By a quarter", "By a half", "Felled"],
                    trims,
                    [2.8, 0.9, 1.1, 0.8, 1.1],
                ),
            ]
        dome = SunPathChart(self._study, point=point.name, projection="equidistant", **self._page(4.7, 0.75))
        is_cut = any(day.is_ever_behind for day in point.days)
        days = [
            [
                phrases.day(day.date),
                day.first_sun or phrases.DASH,
                day.last_sun or phrases.DASH,
                *["\n".join(phrases.spans(day.on_collector, "–"))] * is_cut,
                self._spells(day),
            ]
            for day in point.days
        ]
        return [
            *blocks,
            heading("Times in shade"),
            lead(
                f"First and last direct sun over the skyline{self._where}, in "
                f"{phrases.time_basis(site, self._result.time)}."
            ),
            table(
                ["Date", "First sun", "Last sun", *["On the collector"] * is_cut, "In shade"],
                days,
                [0.7, 0.7, 0.7, *[1.2] * is_cut, 3.6],
                left=range(5),
            ),
            heading(f"The whole sky{self._where}"),
            lead(
                "As on a map: north is up, the rim is the horizon, and the middle is straight overhead. "
                "Hours are solar."
            ),
            self._figure(dome, "The sun's paths and the obstructions on a round chart", 0.75),
        ]

    def points(self) -> list[Block]:
        result, site = self._result, self._site
        if not self._several:
            return []
        named = [(point.name, point.year) for point in result.points]
        rows = [
            [
                name,
                *map(
                    percent,
                    (year.beam_lost_percent, year.solar_access_percent, year.tof_percent, year.tsrf_percent),
                ),
                number(year.sun_hours_lost),
            ]
            for name, year in [
                *named,
                ("Mean", result.year),
                (f"Worst: {result.worst_point}", result.point().year),
            ]
        ]
        blocks = [
            heading("Point by point", 1),
            table(
                ["Point", "Beam lost", "Solar access", "TOF", "TSRF", "Hours shaded"],
                rows,
                [2.4, 1, 1, 0.8, 0.8, 1.1],
                totals=2,
            ),
        ]
        access = [
            [point.name, *(number(month.solar_access_percent) for month in point.months)]
            for point in result.points
        ]
        blocks += [
            heading("Solar access by month, %"),
            table(["Point", *MONTH_ABBREVIATIONS], access, [3.5] + [1] * 12),
        ]
        for point in result.points:
            moved = point.position_m != (0, 0, site.survey_height_m)
            blocks += [
                heading(f"{point.name}: {percent(point.year.beam_lost_percent)} of the beam lost"),
                lead(
                    f"{phrases.capitalised(phrases.position(site, point.position_m))}." if moved else None,
                    f"The collector is {phrases.collector(site, point.collector)}.",
                ),
                self._figure(
                    SunPathChart(self._study, point=point.name, **self._page(2.65)),
                    f"The skyline at {point.name}",
                ),
            ]
        return blocks

    def area(self) -> list[Block]:
        if self._site.area is None:
            return []
        area_map = self._study.area_map
        self.warnings += area_map.warnings
        best = area_map.best
        spot = None
        if best and not area_map.is_even:
            place = phrases.position(self._site, best.position_m)
            spot = f"The best spot has {percent(best.solar_access_percent)}, and is {place}."
        return [
            heading("Across the area", 1),
            lead(
                "Solar access over the year, in cells "
                f"{phrases.length(area_map.area.spacing_m, self._site.units, decimals=3)} apart.",
                spot,
            ),
            self._figure(map_chart(area_map, **self._page(4.6)), "A plan of solar access"),
        ]

    def what_ifs(self, studies: Mapping[int, Study]) -> list[Block]:
        """``studies`` has the study behind each assessment, by its ``id``."""
        blocks = []
        for old, before, new, after in phrases.comparisons(self._result):
            blocks += [
                heading("Before and after" + " the trees grow" * (before is self._result.today), 1),
                lead(
                    "Both are assessed under the same sky.",
                    "Figures are means over the points, and the charts are for the worst point afterwards."
                    * (len(after.points) > 1),
                ),
                table(
                    ["", old, new, "Difference"], phrases.comparison_rows(before, after), [1.3, 1.5, 1.5, 1]
                ),
            ]
            limits: dict[str, Any] = {}
            pictures: list[Block] = []
            for title, result in ((new, after), (old, before)):
                shared = after.worst_point in [point.name for point in result.points]
                chart = SunPathChart(
                    studies[id(result)],
                    point=after.worst_point if shared else result.worst_point,
                    **limits,
                    **self._page(3.1),
                )
                limits = {"azimuth_limits": chart.ax.get_xlim(), "altitude_limits": chart.ax.get_ylim()}
                pictures = [heading(title), self._figure(chart, f"The sun-path chart: {title}"), *pictures]
            blocks += pictures
        return blocks
