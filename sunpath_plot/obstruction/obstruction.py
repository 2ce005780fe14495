"""An obstruction: a named shape, and how much light it lets through."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats
from ..base.choices import TREE_KINDS
from .shape import Shape

# The SOLWEIG model's defaults. Published values vary widely, so results say which were used.
IN_LEAF_TRANSMITTANCE, BARE_TRANSMITTANCE = 0.03, 0.50


@dataclass(frozen=True)
class Foliage:
    """How much light a tree lets through in each season.

    Args:
        in_leaf: The share that it lets through in leaf, from 0 to 1.
        bare: The share that it lets through for the rest of the year.
        first_month: The first month in leaf, from 1 to 12.
        last_month: The last month in leaf, which may be in the next year.

    Example:
        >>> Foliage(in_leaf=0.1, bare=0.6, first_month=5, last_month=10).by_month[:6]
        (0.6, 0.6, 0.6, 0.6, 0.1, 0.1)
    """

    in_leaf: float
    bare: float
    first_month: int
    last_month: int

    @property
    def by_month(self) -> tuple[float, ...]:
        length = (self.last_month - self.first_month) % 12
        return tuple(
            self.in_leaf if (month - self.first_month) % 12 <= length else self.bare for month in range(1, 13)
        )


@dataclass(frozen=True, eq=False)
class Obstruction:
    """A tree, a building or a skyline: a shape with a name, and how much light it lets through.

    Args:
        name: What results call it.
        shape: A :class:`Patch`, :class:`Edge`, :class:`Prism`, :class:`Crown` or :class:`Roofed`, or what
            :func:`at_distance` gives.
        kind: ``building``, ``tree``, ``evergreen``, ``deciduous``, ``terrain`` or ``other`` (the default).
        transmittance: The share of light that it lets through, from 0 (the default) to 1; or a
            :class:`Foliage`.
        growth_m: The height that it gains in a year. By default none.
        mature_height_m: The height at which it stops growing. By default it never does.
        measured: Which of its angles came from a compass and a protractor, and so carry their error: any of
            ``azimuth``, ``altitude`` and ``base``. By default none.
        typed: Its keys and values as they stood in a site file, for the report.
        becomes: What is proposed in its place: a tuple of its altered self, or an empty one if it is to be
            removed. By default it stays as it is.
        assumed_form: The shape that a tree in a site file was taken to have, if it was given none.

    Example:
        >>> oak = Obstruction("Oak", Patch(120, 30, 31), kind="tree", transmittance=0.2)
        >>> site = Site(latitude_deg=40, obstructions=(oak,))
    """

    name: str
    shape: Shape
    kind: str = "other"
    transmittance: float | Foliage = 0.0
    growth_m: float = 0.0
    mature_height_m: float | None = None
    measured: tuple[str, ...] = ()
    typed: tuple[tuple[str, str], ...] = ()
    becomes: tuple["Obstruction", ...] | None = None
    assumed_form: str | None = None

    @property
    def is_rest_of_a_photo(self) -> bool:
        """Whether it is all that a photo shows outside its named regions."""
        return ("part", "the rest") in self.typed

    @property
    def lacks_a_distance(self) -> bool:
        """Whether it counts as far away, though it is not terrain."""
        return self.shape.is_far and self.kind != "terrain"

    @property
    def is_tree(self) -> bool:
        return self.kind in TREE_KINDS

    @property
    def monthly_transmittance(self) -> Floats:
        if isinstance(self.transmittance, Foliage):
            return np.array(self.transmittance.by_month)
        return np.full(12, self.transmittance)

    def grown(self, years: float) -> Self:
        """Taller by its growth, up to its mature height. It gets no wider."""
        if self.becomes and years:
            alone = replace(self, becomes=None).grown(years)
            return replace(alone, becomes=tuple(one.grown(years) for one in self.becomes))
        if not self.growth_m or not years:
            return self
        limit = np.inf if self.mature_height_m is None else self.mature_height_m

        def grow(heights: Floats) -> Floats:
            tallest = float(heights.max())
            return heights * (max(min(tallest + self.growth_m * years, limit), tallest) / (tallest or 1))

        return replace(self, shape=self.shape.with_top(grow))

    def lowered(self, share: float) -> Self:
        """The same shape with its top lower by a share of its height."""
        return replace(self, shape=self.shape.with_top(lambda heights: heights * (1 - share)))
