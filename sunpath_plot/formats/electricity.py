"""The sizes of an inverter, a battery and a home's use, as people type them."""

import re
from typing import Literal

from ..base.errors import SunpathError, WhichOne
from ..geometry.year import DAYS
from .values import plain, power_kw, price, shown, try_number, with_decimals

# A bare number over this is more often in watts or watt-hours.
_MOST_LIKELY = 100
_KILO = {"": 0.001, "k": 1.0, "m": 1000.0}
_A_YEAR = {
    "year": 1,
    "yr": 1,
    "y": 1,
    "a": 1,
    "annum": 1,
    "jahr": 1,
    "month": 12,
    "mo": 12,
    "day": DAYS,
    "d": DAYS,
}
# A number, perhaps a unit of energy, and perhaps a time: "2,500", "2.5 mwh" or "8 kwh a day".
_AMOUNT = re.compile(r"([+-]?[0-9][0-9.,' ]*?) ?(?:([km]?)wh)?(?: ?(?:/|per|a|p\.?) ?([a-z]+)\.?)?")
_A_FILE = re.compile(r".*\.[a-z][a-z0-9]{1,4}")


def inverter_kw(text: str, label: str) -> float:
    """An inverter's limit: kilowatts, or watts or volt-amperes with their unit."""
    typed = re.sub(r"va$", "w", re.sub(r" ?\(?ac\)?$", "", plain(text).lower()))
    if re.search(r"(wh|ah|[0-9 ][av])$", typed):
        raise SunpathError(f"{label} is {shown(text)}, but must be a power, such as 800 W or 5 kW.")
    if typed.startswith("-"):
        raise SunpathError(f"{label} is {shown(text)}, but cannot be negative.")
    kilowatts = power_kw(typed, label)
    if "w" not in typed and (kilowatts > _MOST_LIKELY or _may_be_thousands(typed)):
        watts = re.sub("[.,' ]", "", typed) if _may_be_thousands(typed) else typed
        choices = f"{watts}W", f"{kilowatts:g}kW"
        raise WhichOne(
            f"{label} is {text}. Is that watts or kilowatts? Write {' or '.join(choices)}.", choices
        )
    return float(kilowatts)


def _may_be_thousands(digits: str) -> bool:
    return re.fullmatch("[1-9][0-9]{0,2}(?:[.,' ][0-9]{3})+", digits) is not None


def _number(digits: str, is_large: bool) -> float | None:
    """Nobody gives a large amount to three decimals, so there the mark in 2.500 or 2,500 is for thousands."""
    return try_number(re.sub("[.,' ]", "", digits) if is_large and _may_be_thousands(digits) else digits)


def battery_kwh(text: str, label: str) -> float:
    """A battery's usable size: kilowatt-hours, or watt-hours with their unit."""
    typed = with_decimals(text).lower()
    if typed in ("none", "no", "false"):
        return 0.0
    if re.search(r"[0-9] ?m?ah\b", typed):
        raise SunpathError(
            f"{label} is {shown(text)}, but must be its usable energy. Multiply the amp-hours by its volts "
            "and by the share that may be used: half of 100 Ah at 12 V is 600 Wh."
        )
    parts = _AMOUNT.fullmatch(typed)
    if not parts or parts[3] or (value := _number(parts[1], is_large=parts[2] == "")) is None:
        raise SunpathError(
            f"{label} is {shown(text)}, but must be its usable energy, such as 5 kWh or 1600 Wh."
        )
    if value < 0:
        raise SunpathError(f"{label} is {shown(text)}, but cannot be negative.")
    if parts[2] is None and value > _MOST_LIKELY:
        choices = f"{value:g}Wh", f"{value:g}kWh"
        raise WhichOne(f"{label} is {text}. Is that Wh or kWh? Write {' or '.join(choices)}.", choices)
    return value * _KILO["k" if parts[2] is None else parts[2]]


def names_a_file(text: str) -> bool:
    """Whether what is given as a consumption is a file's name, and not an amount."""
    return _A_FILE.fullmatch(text.strip().lower()) is not None or not re.match(r"[+-]?[0-9.]", plain(text))


def consumption_kwh(text: str, label: str) -> float:
    """A year's kWh, from an amount for a year, a month or a day."""
    parts = _AMOUNT.fullmatch(plain(text).lower())
    times = _A_YEAR.get(parts[3] or "year") if parts else None
    if (
        not parts
        or not times
        or (value := _number(parts[1], parts[2] == "" or (times < DAYS and parts[2] != "m"))) is None
    ):
        raise SunpathError(
            f"{label} is {shown(text)}, but must be the kWh used in a year, such as 3500; an amount such as "
            "10 kWh a day; or a meter's file."
        )
    if value < 0:
        raise SunpathError(f"{label} is {shown(text)}, but cannot be negative. Give the kWh used in a year.")
    kwh = value * _KILO["k" if parts[2] is None else parts[2]] * times
    if 0 < kwh < _MOST_LIKELY and not parts[3]:
        raise SunpathError(
            f"{label} is {shown(text)}, which is very little for a year. Say what it is for, as in "
            f"{parts[1]} {'' if parts[2] == '' else 'k'}Wh a day or {kwh:g} kWh a year."
        )
    return kwh


def consumption_or_file(text: str, label: str) -> float | str:
    """A year's kWh, or the name of a meter's file as it was typed."""
    return text if names_a_file(text) else consumption_kwh(text, label)


def export_price(text: str, label: str) -> tuple[float | Literal["same"], str]:
    """What an exported kWh earns, and its currency. Net metering pays the ``same`` as a kWh costs."""
    if re.fullmatch("same|net.?meter(ing|ed)", plain(text).lower()):
        return "same", ""
    if not re.search("[0-9]", text):
        raise SunpathError(f"{label} is {shown(text)}, but must be a price such as 0.08, or 0, or same.")
    return price(text, label)
