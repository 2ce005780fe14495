"""Choosing among a log's channels: by what the user said, by what their values do, and by their names."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.errors import Message, SunpathError, WhichOne
from ...light.meter import only_rises
from ..values import shown
from .channels import Channel, Sought, typed_channels

SUM = "sum"
"""The name that stands for all of the likeliest channels, added together."""

_MOST_OFFERED = 30
# With fewer hours of the day than this in a sample, it says nothing of a channel's day.
_FEWEST_HOURS = 7
# Two channels whose readings are this well correlated differ by no more than an inverter's losses.
_ALIKE = 0.998
# These say on which side of an inverter its power was measured, as in "Ppv1(W)" and "Pac(W)".
_A_SIDE = re.compile(r"(?i)pv[0-9]?|[ad]c|input|output|[^a-z0-9]")


class Sample(NamedTuple):
    """Some of a channel's readings, in the order of its rows, and the minute of the day of each."""

    minutes: Floats
    values: Floats


class NoneIsLikely(WhichOne):
    """Every channel of a log is named as something other than what is sought."""


def chosen_channels(
    channels: Sequence[Channel],
    columns: Mapping[str, str],
    file: str,
    sought: Sought,
    sample_of: Callable[[Channel], Sample],
) -> list[Channel]:
    """The channel that is sought, or the several that the user wants added together."""
    if sum(bool(re.match("[0-9]{1,2}:[0-9]{2}", one.title)) for one in channels) >= 12 and sought.is_sunlight:
        raise SunpathError(
            "it has a column for each time of day. Export it with a row for each reading.", file
        )
    typed, groups = typed_channels(columns), [list(channels)]
    for name in typed:
        groups = [part for group in groups for part in _named(group, name, file)]
    found: list[Channel] = []
    for group in groups:
        likeliest = _likeliest(group, sought, sample_of)
        best = sought.rank(likeliest[0])
        if any(name.casefold() == SUM for name in typed):
            # Each inverter may give the same power several times over, and then counts once.
            entities = [
                [one for one in likeliest if one.entity == entity]
                for entity in dict.fromkeys(one.entity for one in likeliest)
            ]
            is_of_entities = len(entities) > 1
            found += (
                [_one_of(same, group, best, sought, file, sample_of) for same in entities]
                if is_of_entities
                else likeliest
            )
        elif best or (typed and len(likeliest) == 1):
            found.append(_one_of(likeliest, group, best, sought, file, sample_of))
        else:
            raise _question(group, best, sought, file)
    return found


def _named(channels: Sequence[Channel], typed: str, file: str) -> list[list[Channel]]:
    """The channels that have a name. A name such as ``East+West`` gives those of each of its parts."""
    named = [one for one in channels if one.is_called(typed)]
    named = named or [one for one in channels if Channel(one.column, one.titles).is_called(typed)]
    named = named or [one for one in channels if one.letter == typed.strip()]
    if named or typed.casefold() == SUM:
        return [named or list(channels)]
    if "+" in typed:
        return [group for part in typed.split("+") for group in _named(channels, part.strip(), file)]
    raise SunpathError(f"it has no numbers under {shown(typed)}. It has {_listed(channels)}.", file)


def _likeliest(
    channels: list[Channel], sought: Sought, sample_of: Callable[[Channel], Sample]
) -> list[Channel]:
    possible = [one for one in channels if sought.rank(one)]
    if sought.is_sunlight and 1 < len(possible) <= 4 * _MOST_OFFERED:
        # A name is only a hint. What does not rise and set is not the sun's work, whatever it is called.
        channels = [one for one in possible if may_be_sunlight(sample_of(one))] or channels
    best = max(map(sought.rank, channels))
    return [one for one in channels if sought.rank(one) == best]


def _one_of(
    likeliest: list[Channel],
    channels: Sequence[Channel],
    rank: int,
    sought: Sought,
    file: str,
    sample_of: Callable[[Channel], Sample],
) -> Channel:
    """The one that is likeliest, or any of one device's that all tell the same."""
    first, *others = likeliest
    devices = {(one.entity, _A_SIDE.sub("", one.title)) for one in likeliest}
    is_one_device = sought.is_sunlight and rank and len(devices) == 1
    if not others or (is_one_device and all(_are_alike(sample_of(first), sample_of(one)) for one in others)):
        return max(likeliest, key=lambda one: np.nansum(sample_of(one).values)) if others else first
    raise _question(likeliest if rank > 1 else channels, rank, sought, file)


def may_be_sunlight(sample: Sample) -> bool:
    """Whether some readings are dark for part of each day, and rise and fall through the rest of it."""
    minutes, values = (part[np.isfinite(sample.values)] for part in sample)
    if not values.size or not np.ptp(values):
        return False
    # A running total is judged by its rises. Some files have the latest row first.
    for order in (slice(None), slice(None, None, -1)):
        if only_rises(values[order]):
            rises = np.diff(values[order])
            minutes, values = minutes[order][1:], np.clip(rises, 0, np.quantile(rises[rises > 0], 0.95))
            break
    hour, values = (minutes // 60 % 24).astype(np.int64), np.abs(values)
    counts = np.bincount(hour)
    by_hour = np.bincount(hour, values)[counts > 0] / counts[counts > 0]
    if by_hour.size < _FEWEST_HOURS:
        return True
    # A voltage or an efficiency is near its top whenever the inverter is awake.
    lit = values[values > 0]
    is_rounded = np.mean(lit < 0.6 * np.quantile(lit, 0.95)) > 0.15 or np.unique(lit).size < 4
    return bool(is_rounded and by_hour.min() < (0.1 if by_hour.size > 20 else 0.4) * by_hour.max())


def _are_alike(one: Sample, other: Sample) -> bool:
    known = np.isfinite(one.values) & np.isfinite(other.values)
    a, b = one.values[known], other.values[known]
    # Any two running totals rise together, so it is their steps that are compared.
    a, b = (np.diff(a), np.diff(b)) if only_rises(a) else (a, b)
    return known.sum() > 20 and bool(np.ptp(a) and np.ptp(b)) and bool(np.corrcoef(a, b)[0, 1] > _ALIKE)


def _question(offered: Sequence[Channel], rank: int, sought: Sought, file: str) -> WhichOne:
    """Ask for an entity where the rows are of several, and otherwise for a column."""
    entities = list(dict.fromkeys(one.name for one in offered))
    is_of_entities = offered[0].entity is not None and len(entities) > 1
    names = entities if is_of_entities else [one.title for one in offered]
    listed = ", ".join(map(shown, names[:_MOST_OFFERED])) if is_of_entities else _listed(offered)
    if len(set(names)) < len(names):
        names = [one.letter for one in offered]
    role = "entity" if is_of_entities and len(offered) > len(entities) else offered[0].holds
    cause = "several things in it could be" if rank > 1 else "nothing in it is recognised as"
    may_add = rank > 2 and sought.is_sunlight
    ending = f", or give {SUM} as the name to add them up." if may_add else "."
    if not rank and sought.is_sunlight:
        ending += " What was exported or stored is only part of that, and would show shade that is not there."
    return (WhichOne if rank else NoneIsLikely)(
        Message(
            f"{cause} {sought.words}. It has {listed}. Say which",
            sought.example({role: names[0]}),
            ending,
        ),
        names[:_MOST_OFFERED] + [SUM] * may_add,
        file,
    )


def _listed(channels: Sequence[Channel]) -> str:
    entities = list(dict.fromkeys(one.entity for one in channels if one.entity))
    columns = list({one.letter: one for one in channels}.values())
    if len(columns) == 1 and entities:
        return ", ".join(map(shown, entities[:_MOST_OFFERED]))
    titles = [one.title for one in columns]
    listed = ", ".join(
        shown(one.title) + (f" in column {one.letter}" if titles.count(one.title) > 1 else "")
        for one in columns[:_MOST_OFFERED]
    )
    return (
        f"{listed}, for each of {', '.join(map(shown, entities[:_MOST_OFFERED]))}" if entities[1:] else listed
    )
