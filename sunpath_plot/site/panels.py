"""A string of solar panels, as it is asked for."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from ..base.choices import CELL_KINDS, ORIENTATIONS, WIRINGS
from ..base.errors import (
    Advice,
    KeyName,
    Message,
    SunpathError,
    plain_number,
    require_choice,
    require_range,
    require_type,
)

# A panel's corners from its lower left, as shares of its width and its length from its middle.
PANEL_CORNERS = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])
MOST_PANELS = 1000
USUAL_SIZE_M = (1.134, 1.722)
_USUAL_W_M2, _LEAST_W_M2, _MOST_W_M2 = 220, 100, 265
_COLUMNS = 6
_RANGES = {
    "watts": (1, 2000),
    "margin_m": (0, 100),
    "gap_m": (0, 10),
    "tilt_deg": (0, 90),
    "azimuth_deg": (0, 360),
    "row_spacing_m": (0.01, 1000),
    "performance_ratio": (0, 1),
    "inverter_kw": (0, 1e4),
}


@dataclass(frozen=True)
class Panels:
    """One string of like panels on one of a site's ``areas``.

    Args:
        area: The name of the area.
        count: How many there are. They take the best places. By default all that fit.
        watts: Each one's rating. By default 220 W for each square metre, which is 430 W at the usual size.
        size_m: Each one's width and length. By default 1.134 by 1.722 m.
        cells: ``half-cut`` (the default) or ``full``.
        wiring: ``string`` (the default), or ``per-panel`` for optimisers or micro-inverters.
        orientation: ``portrait``, ``landscape``, or by default the ``best`` of the two.
        margin_m: How far they keep from the area's edges and from whatever stands on it. By default 0.3 m.
        gap_m: The space between two panels. By default 0.02 m.
        positions_m: Their centres on the plan, as x and y. By default they are laid out for you.
        tilt_deg: Their slope, if they stand on racks. By default they lie in the area's plane.
        azimuth_deg: The way that racks face, clockwise from true north. By default toward the equator.
        row_spacing_m: The level distance from the front of one rack to the front of the next. By default
            enough to clear the noon sun of midwinter, or a sun 15° high if that is higher.
        performance_ratio: The share of their rating that they deliver, in place of the models of reflection,
            heat, snow, the inverter's efficiency and other losses. By default those models are used.
        inverter_kw: The most alternating power that they may deliver together. By default they share the
            site's inverter, or else have one of the usual size.

    Example:
        >>> Panels("South roof", count=12).rating_w
        430.0
    """

    area: str
    count: int | None = None
    watts: float | None = None
    size_m: tuple[float, float] = USUAL_SIZE_M
    cells: str = "half-cut"
    wiring: str = "string"
    orientation: str = "best"
    margin_m: float = 0.3
    gap_m: float = 0.02
    positions_m: tuple[tuple[float, float], ...] = ()
    tilt_deg: float | None = None
    azimuth_deg: float | None = None
    row_spacing_m: float | None = None
    performance_ratio: float | None = None
    inverter_kw: float | None = None

    def __post_init__(self) -> None:
        require_type("area", self.area, str, "an area's name")
        for name, known in (("cells", CELL_KINDS), ("wiring", WIRINGS), ("orientation", ORIENTATIONS)):
            require_choice(name, getattr(self, name), known)
        for name, (low, high) in _RANGES.items():
            label = name.removesuffix("_m").removesuffix("_deg")
            object.__setattr__(self, name, plain_number(label, getattr(self, name), low, high))
        for name in ("margin_m", "gap_m"):
            require_type(name, getattr(self, name), Real, "a number")
        object.__setattr__(self, "size_m", _checked_size(self.size_m))
        object.__setattr__(self, "positions_m", _pairs("positions", self.positions_m))
        require_type("count", self.count, Integral | None, "a whole number")
        require_range("count", self.count, 1, MOST_PANELS)
        if self.positions_m and self.count not in (None, len(self.positions_m)):
            raise SunpathError(
                f"count is {self.count}, but there are {len(self.positions_m)} positions. Leave count out."
            )
        if self.tilt_deg is None and (self.azimuth_deg, self.row_spacing_m) != (None, None):
            raise SunpathError(
                Message(
                    "azimuth and ",
                    KeyName("row_spacing"),
                    " are for racks, which need a tilt too. Without all three, panels lie in their "
                    "area's plane.",
                )
            )

    @property
    def fewest(self) -> int:
        """How many there are at the least. Those that fill an area may be as few as one."""
        return len(self.positions_m) or self.count or 1

    @property
    def rating_w(self) -> float:
        """Each panel's power in full sun."""
        usual = max(round(_USUAL_W_M2 * self.size_m[0] * self.size_m[1], -1), 10.0)
        return usual if self.watts is None else self.watts

    def kwp_on(self, area_m2: float) -> float:
        """Their size together. For those that fill an area, it is only an estimate from the area's size."""
        count = self.count or len(self.positions_m) or 0.7 * area_m2 / (self.size_m[0] * self.size_m[1])
        return count * self.rating_w / 1000

    @property
    def is_half_cut(self) -> bool:
        return self.cells == "half-cut"

    @property
    def rows_of_cells(self) -> int:
        """How many cells there are along a panel, which is six cells wide."""
        rows = round(_COLUMNS * self.size_m[1] / self.size_m[0])
        return 2 * rows if self.is_half_cut else rows

    def warnings(self) -> list[str]:
        """What is too unlikely about them to take on trust."""
        width, length = self.size_m
        density = self.rating_w / (width * length)
        if _LEAST_W_M2 <= density <= _MOST_W_M2:
            return []
        return [
            f"Panels of {self.rating_w:g} W and {width:.3g} by {length:.3g} m on {self.area} would be "
            f"{density / 10:.0f} % efficient, where real ones are 15 to 25 %. Check their watts and their "
            "size."
        ]


def _pairs(name: str, given: object) -> tuple[tuple[float, float], ...]:
    try:
        pairs = tuple((float(first), float(second)) for first, second in given)  # type: ignore[attr-defined]
    except (TypeError, ValueError):
        raise SunpathError(f"{name} must be pairs of numbers, in metres.") from None
    if not np.isfinite(pairs).all():
        raise SunpathError(f"{name} has a number missing.")
    return pairs


def _checked_size(size_m: object) -> tuple[float, float]:
    """The width and then the length, in whichever order they were given."""
    width, length = sorted(_pairs("size", [size_m])[0])
    if width < 0.2 or length > 3.5:
        raise SunpathError(
            Message(
                f"a panel cannot be {width:g} by {length:g} m. Give its size with a unit",
                Advice(", as in size: [1134 mm, 1722 mm]"),
                ".",
            )
        )
    return width, length


USUAL_PANEL_W = Panels("").rating_w
