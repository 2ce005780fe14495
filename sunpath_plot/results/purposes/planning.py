"""The answer for a planning study: the verdicts of its rules, or with none the hours of sun."""

from collections.abc import Sequence
from typing import ClassVar

from ...assessment.results import Assessment
from .. import conclusions, electricity_text, rule_text
from ..answer import Answer, Figure, compared
from ..garden_text import hours_a_day
from .hours import HoursOfSun


class Planning(HoursOfSun):
    name = "planning"
    report_title = "Sunlight and shadow study"
    report_sections = ("rules", "plans", "changes", "places", "skies as they stand", "panels")
    label, area_noun = "A neighbour's plans", "Garden"
    tools = ("House", "Building", "Fence", "Tree", "Garden", "Window", "Point")
    starting_keys: ClassVar = {"collector": {"tilt": 0}, "rules": ["bre-garden"]}
    expects_a_change = True

    def _led(self, result: Assessment, place: str | None, months: Sequence[int]) -> Answer:
        whole, result = result, result.only(place) if place else result
        if not (pairs := rule_text.paired(result)):
            return super()._led(whole, place, months)
        before, worst = pairs[0]
        met = sum(after.met for _, after in pairs)
        figures = [
            Figure(
                worst.subject,
                worst.value,
                worst.unit,
                rule_text.values(before, worst),
                rule_text.title(worst),
            )
        ]
        if worst.ratio is not None:
            figures.append(Figure("Ratio", worst.ratio, "", rule_text.ratio(worst), "of what it had"))
        when = "after the change" if result.against else "as the site stands"
        figures.append(Figure("Tests met", met, "", f"{met} of {len(pairs)}", when))
        if any(one.name == worst.subject for one in result.places):
            there = result.only(worst.subject)
            figures += compared(there, "Direct sun", lambda one: hours_a_day(one, months), "h", "a day there")
        details = (
            *conclusions.the_change(result),
            *conclusions.beam_lost(result),
            *conclusions.costliest_at_the_worst(result),
            *electricity_text.sentences(result),
        )
        return Answer(self.name, "rule", rule_text.summary(result), details, tuple(figures))
