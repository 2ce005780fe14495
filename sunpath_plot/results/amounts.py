"""Amounts of electricity and of money, rounded to what is known of them."""

import math

from ..site import Site
from .phrases import number

Range = tuple[float, float] | None


def rounded(amount: float | None, signed: bool = False, most_decimals: int = 0) -> str:
    """Write kWh or money to two figures, since a year's light is never known to better than a few percent."""
    if not amount:
        return number(amount, signed=signed)
    decimals = min(1 - math.floor(math.log10(abs(amount))), most_decimals)
    return number(round(amount, decimals), max(decimals, 0), signed)


def monthly_kwh(kwh: float | None) -> str:
    """Write a month's kWh, which for a small system in winter may be under one."""
    return rounded(kwh, most_decimals=1)


def daily_unit(kwh: float) -> tuple[float, str]:
    """How many of the unit that suits a day's electricity are in a kWh, and that unit."""
    return (1000, "Wh") if kwh < 0.995 else (1, "kWh")


def daily(kwh: float) -> str:
    """Write a day's electricity, as in ``35 Wh`` or ``4.2 kWh``."""
    times, unit = daily_unit(kwh)
    return f"{rounded(kwh * times, most_decimals=int(times == 1))} {unit}"


def power(kw: float, unit: str = "kW") -> str:
    """Write a rating as it was given, as in ``800 W`` or ``4.3 kW``."""
    return f"{kw * 1000:g} W" if kw < 1 else f"{kw:g} {unit}"


def currency(site: Site) -> str:
    """The currency. With none, an amount must still not pass for kWh."""
    return (site.tariff and site.tariff.currency) or "in money"


def bare_money(amount: float | None, ends: Range = None, joiner: str = "–") -> str:
    """Write an amount, or the two ends of its range if they differ as they are shown."""
    return joiner.join(dict.fromkeys(map(rounded, ends or (amount,))))


def money(site: Site, amount: float | None, ends: Range = None, joiner: str = " to ") -> str:
    """Write an amount as ``$710`` or ``710 USD``, or else its range, as in ``260 to 710 USD``."""
    sign = currency(site)
    if sign[-1].isalpha():
        return f"{bare_money(amount, ends, joiner)} {sign}"
    return sign + bare_money(amount, ends, joiner + sign * joiner.endswith(" "))


def kwh_and_money(site: Site, kwh: float | None, value: float | None, joiner: str = " to ") -> str:
    """Write a yield, and then what it is worth if that is known, as in ``140 kWh (8 to 22 USD)``."""
    if kwh is None or value is None or site.tariff is None:
        return f"{rounded(kwh)} kWh"
    return f"{rounded(kwh)} kWh ({money(site, value, site.tariff.value_range(kwh, value), joiner)})"
