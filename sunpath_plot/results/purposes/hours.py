"""What the purposes that count hours of sun share."""

from collections.abc import Callable, Sequence

from ...assessment.results import AreaResult, Assessment, ObstructionResult
from ...assessment.results import percent as percent_of
from ...site import Site
from .. import area_text, conclusions, electricity_text, phrases
from ..answer import Answer, Figure, compared
from ..electricity_text import Gain
from ..garden_text import hours_a_day, summer_and_winter
from ..layout import Table
from ..phrases import name_of, number, percent
from .purpose import Purpose

_MOST_PLACES = 5


class HoursOfSun(Purpose):
    """An answer in hours of direct sun a day. Each place has its own, and they are never averaged."""

    def _grade(self, hours: float) -> str:
        """What follows a number of hours to say what it is good for, as in ``: full sun``."""
        return ""

    def _led(self, result: Assessment, place: str | None, months: Sequence[int]) -> Answer:
        later = (
            {one.name: hours_a_day(one, months) for one in result.against.places} if result.against else {}
        )

        def gain(one: AreaResult) -> float:
            """The difference of the hours as they are shown, so that a reader's own subtraction agrees."""
            before = hours_a_day(one, months)
            return round(later.get(one.name, before), 1) - round(before, 1)

        def rank(one: AreaResult) -> tuple[bool, float, bool, float]:
            return one.name != place, -abs(round(gain(one), 1)), not one.area_m2, -hours_a_day(one, months)

        def told(one: AreaResult, what: str = "") -> str:
            before = hours_a_day(one, months)
            after = later.get(one.name, before)
            if not gain(one):
                verb = "keeps its" if one.name in later else "gets"
                return f"{name_of(one)} {verb} {after:.1f} h{what}{self._grade(after)}."
            deed = (
                f"gives {gain(one):.1f} h{what} to"
                if gain(one) > 0
                else f"takes {-gain(one):.1f} h{what} from"
            )
            return f"the change {deed} {name_of(one)}, which then gets {after:.1f} h{self._grade(after)}."

        first, *rest = sorted(result.places, key=rank)
        when = f"{phrases.in_years(result)}{phrases.during(months)}{phrases.if_cloudless(result.site, ' ')}"
        lead = f"{when}, {told(first, ' of direct sun a day')}"
        if later and not gain(first):
            lead = f"after the change, {lead}"
        details = [
            *(
                phrases.capitalised(told(one)) if gain(one) or name_of(one) != one.name else told(one)
                for one in rest[:_MOST_PLACES]
            ),
            *conclusions.the_change(result),
            *conclusions.hides_longest(result),
            *electricity_text.sentences(result),
        ]
        spans = [(one, months) for one in (first, *rest)][: _MOST_PLACES - bool(later)]
        if not rest:
            spans += [
                (first, (month,)) for month in summer_and_winter(result.site) if (month,) != tuple(months)
            ]
        figures = [
            figure
            for one, span in spans
            for figure in self._figure(
                result.only(one.name), one.name if rest else phrases.capitalised(phrases.months(span)), span
            )
        ]
        return Answer(self.name, "hours", phrases.capitalised(lead), tuple(details), tuple(figures))

    def _figure(self, result: Assessment, name: str, months: Sequence[int]) -> list[Figure]:
        remark = f"a day{self._grade(hours_a_day(result.against or result, months))}"
        return compared(result, name, lambda one: hours_a_day(one, months), "h", remark)

    def places_table(self, result: Assessment) -> Table:
        return area_text.hours_table(result)

    def own_figure(self, site: Site, versions: Sequence[AreaResult], months: Sequence[int]) -> str:
        return f"gets {phrases.changing(f'{hours_a_day(one, months):.1f}' for one in versions)} h a day"

    def ranked(self, result: Assessment) -> list[ObstructionResult]:
        return sorted(result.ranked_obstructions, key=lambda found: -found.sun_hours_hidden)

    def gain(self, result: Assessment) -> tuple[str, Callable[[Gain], str]]:
        beam = result.year.beam_kwh_m2
        return "Direct sunlight", lambda one: percent(percent_of(one.beam_regained_kwh_m2, beam))

    def brief_costs(self, found: Sequence[ObstructionResult]) -> tuple[str, list[str]]:
        return "Hours a year that each hides the sun", [f"{number(one.sun_hours_hidden)} h" for one in found]
