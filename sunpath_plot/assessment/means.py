"""A site's figures, as means of those of its points or its areas."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from ..obstruction.obstruction import Obstruction
from .results import Figures, ObstructionResult, Trim

_AnyFigures = TypeVar("_AnyFigures", bound=Figures)
_Gain = TypeVar("_Gain", ObstructionResult, Trim)


def weighted_mean(values: Sequence[float | None], weights: Sequence[float]) -> float | None:
    """The weighted mean of those values that are known, if any is."""
    known = [(value, weight) for value, weight in zip(values, weights, strict=True) if value is not None]
    total = sum(weight for _, weight in known)
    return sum(value * weight for value, weight in known) / total if known else None


def mean_figures(figures: Sequence[_AnyFigures], weights: Sequence[float]) -> _AnyFigures:
    """The weighted mean of each figure, over those that have it."""
    means: dict[str, Any] = {
        field.name: weighted_mean([getattr(one, field.name) for one in figures], weights)
        for field in fields(figures[0])
    }
    return replace(figures[0], **means)


def mean_costs(
    costs: Sequence[Sequence[ObstructionResult]], weights: Sequence[float]
) -> tuple[ObstructionResult, ...]:
    """Each obstruction's weighted mean cost, the costliest first. It costs nothing where it is not listed."""
    shares: dict[Obstruction, list[tuple[ObstructionResult, float]]] = {}
    for listed, weight in zip(costs, weights, strict=True):
        for found in listed:
            shares.setdefault(found.obstruction, []).append((found, weight / sum(weights)))
    means = []
    for parts in shares.values():
        trims = tuple(
            _summed([(found.trims[index], share) for found, share in parts])
            for index in range(len(parts[0][0].trims))
        )
        means.append(replace(_summed(parts), trims=trims))
    return tuple(sorted(means, key=lambda found: -found.light_regained_kwh_m2))


def _summed(parts: Sequence[tuple[_Gain, float]]) -> _Gain:
    """Add up a share of each of several gains. What names the gain is taken from the first."""
    first = parts[0][0]
    sums: dict[str, Any] = {}
    for name in {field.name for field in fields(first)} - {"obstruction", "trims", "lowered_percent"}:
        known = [value * share for gain, share in parts if (value := getattr(gain, name)) is not None]
        sums[name] = sum(known) if known else None
    return replace(first, **sums)
