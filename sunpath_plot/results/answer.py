"""The one answer to a site's question. The terminal, the report, the editor and the JSON only lay it out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..assessment.results import Assessment
from .phrases import number

Measure = Literal["electricity", "loss", "hours", "rule", "none"]


@dataclass(frozen=True)
class Figure:
    """One of the few figures of an :class:`Answer`.

    Attributes:
        name: What it is.
        value: Its value in full. In a comparison it is the one after the change.
        unit: Its unit, which is empty for a count or a ratio.
        text: The value and the unit as they are shown, as in ``4.1 → 9.0 %``.
        remark: A few words that follow it.
    """

    name: str
    value: float
    unit: str
    text: str
    remark: str = ""


@dataclass(frozen=True)
class Verdict:
    """Whether a rule or a threshold is met at one place, after any change.

    Attributes:
        name: The rule's name, or else ``min_tsrf`` or ``min_solar_access``.
        where: The point, the area or the string of panels that was judged.
        met: Whether it is met.
        margin: The value over the least that would meet it.
        title: What was judged and where, in words.
        outcome: ``Met``, with any grade, or ``Not met``.
        text: The value with its unit, after that from before any change.
        sentence: All of this, and the test as it was applied.
    """

    name: str
    where: str
    met: bool
    margin: float
    title: str
    outcome: str
    text: str
    sentence: str


@dataclass(frozen=True)
class Answer:
    """What :func:`answer_of` makes of an assessment.

    Attributes:
        purpose: ``solar``, ``garden`` or ``planning``.
        measure: What the lead is in terms of: ``electricity``, the ``loss`` of sunlight, ``hours`` of sun or
            a ``rule``. It is ``none`` if no figure can be given.
        lead: The answer in one sentence, or else the reason why there is none.
        details: The sentences that follow it.
        figures: A few figures, the most telling first.
        verdicts: Each rule and threshold, the worst first.
        caveats: What the answer leaves out, or cannot know.
    """

    purpose: str
    measure: Measure
    lead: str
    details: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    caveats: tuple[str, ...] = ()


def compared(
    result: Assessment,
    name: str,
    value_of: Callable[[Assessment], float | None],
    unit: str,
    remark: str,
    decimals: int = 1,
) -> list[Figure]:
    """A figure, which in a comparison shows before and after. There is none if its value is not known."""
    values = [value_of(version) for version in (result, result.against) if version]
    if (last := values[-1]) is None:
        return []
    text = " → ".join(number(value, decimals) for value in values)
    return [Figure(name, last, unit, f"{text} {unit}", remark)]
