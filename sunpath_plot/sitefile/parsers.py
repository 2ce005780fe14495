"""The parsers that only one key of the site file uses. The table in ``keys.py`` says which."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ..base.choices import METRES_A_FOOT, WIRINGS
from ..base.errors import SunpathError
from ..base.stated import Stated
from ..formats import values
from .survey import Survey
from .tree import Node

_UNITS = {"m": "m", "metres": "m", "meters": "m", "ft": "ft", "feet": "ft"}


def whole(parse: Callable[[str, str], Any]) -> Callable[[Survey, Node], Any]:
    """A parser that is given a list or a mapping too, as the text that it was typed as."""
    return lambda survey, node: node.saying(node.as_typed()).read(parse)


def length_unit(text: str, label: str) -> str:
    """``m`` or ``ft``."""
    return _UNITS[values.choice(text, label, _UNITS)]


def height_unit_m(text: str, label: str) -> float:
    """The length of the unit that a file's heights are in."""
    sizes_m = {name: METRES_A_FOOT if unit == "ft" else 1.0 for name, unit in _UNITS.items()}
    sizes_m |= {"dm": 0.1, "cm": 0.01, "mm": 0.001}
    return sizes_m[values.choice(text, label, sizes_m)]


def light_unit(text: str, label: str) -> str:
    """A unit of light. The weather readers are slow to load, so they wait until a file needs them."""
    from ..formats.weather import amounts

    return amounts.light_unit(text, label)


def hours(text: str, label: str) -> float:
    """A number of hours, with or without its unit."""
    return values.number(text.lower().removesuffix("hours").removesuffix("h").strip(), label)


def percentage_not_share(text: str, label: str) -> float:
    """A percentage. A value under 1 was surely meant as a share, and is refused."""
    value = values.percentage(text, label)
    if 0 < value < 1:
        raise SunpathError(f"{label} is a percentage. For {value * 100:g} %, write {value * 100:g}.")
    return value


def kwp_warning(text: str, label: str) -> str | None:
    """``7,200`` may be 7.2 or 7200 kilowatts, but with ``W`` after it there is only one reading."""
    is_in_watts = re.search("[0-9] ?wp?$", text.lower())
    return None if is_in_watts else values.thousands_warning(text, label)


def facing(survey: Survey, node: Node) -> float:
    """A collector's true azimuth. Only a bare 0 could be meant as south, so all else counts as stated."""
    azimuth = survey.azimuth(node) % 360
    may_mean_south = values.try_angle(node.as_typed()) == 0 and survey.bearings.name in ("true", "magnetic")
    return azimuth if may_mean_south else Stated(azimuth)


def plan_heading(survey: Survey, node: Node) -> float:
    """A true bearing. A drawing turned a little to the west is often written with a minus sign."""
    typed = values.try_angle(node.as_typed())
    if typed and -360 < typed < 0:
        node = node.saying(f"{typed + 360}")
    return survey.azimuth(node) % 360


def albedo(survey: Survey, node: Node) -> tuple[float, ...]:
    """A share for each month, from twelve or from one."""
    months = node.items("0.2, or one for each month", (12,)) if node.is_list else [node] * 12
    return tuple(month.read(values.share, "albedo") for month in months)


def ignored_kinds(survey: Survey, node: Node) -> tuple[str, ...]:
    """One kind of obstruction, or a list of them."""
    items = node.items("[tree, deciduous]") if node.is_list else [node]
    return tuple(item.read(values.kind, "ignore") for item in items)


def count(text: str, label: str) -> int:
    """A whole number of things."""
    value = values.number(text, label)
    if value != int(value):
        raise SunpathError(f"{label} is {value:g}, but must be a whole number.")
    return int(value)


def watts(text: str, label: str) -> float:
    """Watts, with or without their unit; or kilowatts with theirs."""
    has_unit = re.search("[a-z]", text.lower())
    return round(1000 * values.power_kw(text, label), 6) if has_unit else values.number(text, label)


def wiring(text: str, label: str) -> str:
    """``string`` or ``per-panel``. The names of the devices that make the second will do for it."""
    if re.fullmatch("(?i)optimi[sz]ers?|micro.?inverters?|per.module", text.strip()):
        return "per-panel"
    return values.choice(text, label, WIRINGS)


def panel_size(survey: Survey, node: Node) -> tuple[float, ...]:
    """Two lengths. Datasheets give them to the millimetre, so 1.134 is not doubted as a thousand."""
    sides = node.items("[1.134, 1.722]", (2,))
    return tuple(side.read(partial(values.length_m, units=survey.units), "size") for side in sides)


def positions(survey: Survey, node: Node) -> tuple[tuple[float, ...], ...]:
    """Places on the plan."""
    listed = node.items("[[-1, -2], [0.2, -2]]")
    if not listed:
        raise node.error("positions is empty. Give each panel's [x, y], or leave it out for a layout.")
    return tuple(tuple(survey.coordinates(item, (2,), "a panel's position")) for item in listed)


def load_unit(text: str, label: str) -> str:
    """``W``, ``kW``, ``Wh`` or ``kWh``, in any letter case."""
    return values.choice(text, label, ("w", "kw", "wh", "kwh"))
