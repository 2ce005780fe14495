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


def _weighted_sum(parts: Sequence[tuple[Any, float]]) -> Any:
    """The sum of a share of each of some numbers, or of ranges end by end. With none, it is ``None``."""
    if parts and isinstance(parts[0][0], tuple):
        return tuple(sum(ends[end] * share for ends, share in parts) for end in (0, 1))
    return sum(value * share for value, share in parts) if parts else None


def mean_figures(figures: Sequence[_AnyFigures], weights: Sequence[float]) -> _AnyFigures:
    """The weighted mean of each figure, over those that have it."""
    if len(figures) == 1:
        return figures[0]
    means = {}
    for name in vars(figures[0]):
        pairs = ((getattr(one, name), weight) for one, weight in zip(figures, weights, strict=True))
        known = [(value, weight) for value, weight in pairs if value is not None]
        total = sum(weight for _, weight in known)
        means[name] = _weighted_sum([(value, weight / total) for value, weight in known])
    if means.get("self_use_percent") is not None:
        # This share is of the yield, which may differ much from place to place.
        made = [(vars(one)["yield_kwh"] or 0) * weight for one, weight in zip(figures, weights, strict=True)]
        means["self_use_percent"] = weighted_mean([vars(one)["self_use_percent"] for one in figures], made)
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
    return tuple(sorted(means, key=lambda one: (-(one.yield_regained_kwh or 0), -one.light_regained_kwh_m2)))


def _summed(parts: Sequence[tuple[_Gain, float]]) -> _Gain:
    """Add up a share of each of several gains. What names the gain is taken from the first."""
    first = parts[0][0]
    sums: dict[str, Any] = {}
    for name in {field.name for field in fields(first)} - {"obstruction", "trims", "lowered_percent"}:
        known = [(value, share) for gain, share in parts if (value := getattr(gain, name)) is not None]
        sums[name] = _weighted_sum(known)
    return replace(first, **sums)
