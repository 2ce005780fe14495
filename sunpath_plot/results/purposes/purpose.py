"""What every purpose can answer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from ...assessment.results import AreaResult, Assessment, ObstructionResult
from ...site import Site
from .. import conclusions, electricity_text, verdicts
from ..answer import Answer
from ..electricity_text import Gain
from ..layout import Table

YEAR = tuple(range(1, 13))
GainColumns = dict[str, Callable[[ObstructionResult], str]]
"""The measures of what a removal regains, by their headings, with the most telling first."""


class Purpose(ABC):
    """Why a site is assessed, which decides what its answer leads with and how that is set out."""

    name: ClassVar[str]
    is_for_panels: ClassVar[bool] = False
    """Whether what counts is the light on a collector, and not the hours of sun."""
    report_title: ClassVar[str]
    report_sections: ClassVar[tuple[str, ...]]
    """The names of the sections between a report's first page and its method, in order."""
    label: ClassVar[str]
    """What the editor calls it."""
    area_noun: ClassVar[str]
    """What the editor calls a new area."""
    tools: ClassVar[tuple[str, ...]]
    """What the editor offers to draw."""
    starting_keys: ClassVar[Mapping[str, object]] = {}
    """What the editor writes in a new site file."""
    expects_a_change: ClassVar[bool] = False
    """Whether its question is about something that is to be built."""

    def usual_months(self, site: Site) -> tuple[int, ...]:
        """The months, from 1 to 12, that hours of sun and maps are for."""
        return YEAR

    def months_of(self, result: Assessment) -> tuple[int, ...]:
        """The months that an assessment was asked for, or else the usual ones."""
        return result.period.months if result.period else self.usual_months(result.site)

    def answer(self, result: Assessment, place: str | None = None, months: Sequence[int] = ()) -> Answer:
        """The answer for the whole site, or for one ``place``. ``months`` stand in for the usual ones."""
        if reason := (result.why_no_figure or (result.against and result.against.why_no_figure)):
            return Answer(self.name, "none", reason)
        found = self._led(result, place, months or self.months_of(result))
        result = result.only(place) if place else result
        of_panels = [
            text for one in (result, result.against) if one for text in electricity_text.caveats(one)
        ]
        caveats = (*dict.fromkeys(of_panels), *conclusions.caveats(result))
        return replace(found, verdicts=verdicts.worst_first(result), caveats=caveats)

    @abstractmethod
    def _led(self, result: Assessment, place: str | None, months: Sequence[int]) -> Answer:
        """The lead, the sentences that follow it, and the figures."""

    @abstractmethod
    def places_table(self, result: Assessment) -> Table | None:
        """A row of figures for each point and area, if that says more than the site's own figures."""

    @abstractmethod
    def own_figure(self, site: Site, versions: Sequence[AreaResult], months: Sequence[int]) -> str:
        """A few words on what one place gets, before any change and after it."""

    @abstractmethod
    def ranked(self, result: Assessment) -> list[ObstructionResult]:
        """The obstructions, the costliest first."""

    def gain_columns(self, result: Assessment) -> GainColumns:
        """How to tabulate what a removal would regain, besides the beam and the hours."""
        return {}

    @abstractmethod
    def gain(self, result: Assessment) -> tuple[str, Callable[[Gain], str]]:
        """The most telling measure of what a removal or a trim regains, and how to write it with its unit."""

    @abstractmethod
    def brief_costs(self, found: Sequence[ObstructionResult]) -> tuple[str, list[str]]:
        """The name of one measure of what obstructions take, and each one's figure in it."""
