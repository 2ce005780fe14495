"""What the panels' electricity is worth."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal

from ..base.errors import plain_number, require_type

# In these currencies a kWh costs well under 2, so a larger price was probably given in hundredths.
_LARGE_UNITS = ("USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD", "€", "£")


@dataclass(frozen=True)
class Tariff:
    """The price of electricity, which turns a yield into money. There is no finance beyond this.

    Args:
        price: What a kWh costs to buy, and so what each one that is used at home saves.
        currency: A code such as ``USD``, or a sign such as ``€``. By default amounts have none.
        export_price: What a kWh earns if it is sold, or ``same`` for net metering. By default it is not
            known, and money is given as a range.
        self_use: The share of the yield that is used at home, from 0 to 1. By default it is worked out from
            the site's consumption and battery.

    Example:
        >>> round(Tariff(0.16, "USD", export_price=0.05).value(used_kwh=400, exported_kwh=600))
        94
    """

    price: float
    currency: str = ""
    export_price: float | Literal["same"] | None = None
    self_use: float | None = None

    def __post_init__(self) -> None:
        require_type("currency", self.currency, str, "text")
        require_type("price", self.price, Real, "a number")
        for name, most in (("price", 1e6), ("export_price", 1e6), ("self_use", 1)):
            if (name, getattr(self, name)) != ("export_price", "same"):
                require_type(name, getattr(self, name), Real | None, "a number")
                object.__setattr__(self, name, plain_number(name, getattr(self, name), 0, most))

    @property
    def surplus_price(self) -> float:
        """What an exported kWh is counted as."""
        return self.price if self.export_price == "same" else self.export_price or 0.0

    @property
    def depends_on_the_load(self) -> bool:
        """Whether the money changes with how much the home uses, and when."""
        return self.self_use is None and self.surplus_price != self.price

    def value(self, used_kwh: float, exported_kwh: float) -> float:
        """What some electricity saves and earns. A surplus whose price is not known counts as nothing."""
        return used_kwh * self.price + exported_kwh * self.surplus_price

    def value_range(self, kwh: float, value: float) -> tuple[float, float] | None:
        """From a value up to that of all its kWh at the full price, if nobody knows what a surplus earns."""
        return (value, max(kwh * self.price, value)) if self.export_price is None else None

    def warnings(self) -> list[str]:
        """What is too unlikely about it to take on trust."""
        dearest = max(self.price, self.surplus_price)
        if dearest < 2 or self.currency.upper() not in (*_LARGE_UNITS, ""):
            return []
        price = f"{dearest:g} {self.currency}".strip()
        return [
            f"The tariff has a price of {price} for each kWh. If that is cents or pence, write "
            f"{dearest / 100:g}.{'' if self.currency else ' If it is right, name its currency.'}"
        ]
