"""What a kWh of the panels' electricity is worth."""

from dataclasses import dataclass
from numbers import Real

from ..base.errors import KeyName, Message, plain_number, require_type

# In these currencies a kWh costs well under 2, so a larger price was probably given in hundredths.
_LARGE_UNITS = ("USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD", "€", "£")


@dataclass(frozen=True)
class Tariff:
    """The price of electricity, which turns a yield into money. There is no finance beyond this.

    Args:
        price: What a kWh costs to buy, and so what each one that is used at home saves.
        currency: A code such as ``USD``, or a sign such as ``€``. By default amounts have none.
        export_price: What a kWh earns if it is sold. By default nothing.
        self_use: The share of the yield that is used at home, from 0 to 1. By default all of it.

    Example:
        >>> round(Tariff(0.16, "USD", export_price=0.05, self_use=0.4).value_of_a_kwh, 3)
        0.094
    """

    price: float
    currency: str = ""
    export_price: float = 0.0
    self_use: float = 1.0

    def __post_init__(self) -> None:
        require_type("currency", self.currency, str, "text")
        for name, most in (("price", 1e6), ("export_price", 1e6), ("self_use", 1)):
            require_type(name, getattr(self, name), Real, "a number")
            object.__setattr__(self, name, plain_number(name, getattr(self, name), 0, most))

    @property
    def value_of_a_kwh(self) -> float:
        """What a kWh saves or earns, on average."""
        return self.self_use * self.price + (1 - self.self_use) * self.export_price

    def warnings(self) -> list[str]:
        """What is too unlikely about it to take on trust."""
        found = []
        dearest = max(self.price, self.export_price)
        if dearest >= 2 and self.currency.upper() in (*_LARGE_UNITS, ""):
            price = f"{dearest:g} {self.currency}".strip()
            found.append(
                f"The tariff has a price of {price} for each kWh. If that is cents or pence, write "
                f"{dearest / 100:g}.{'' if self.currency else ' If it is right, name its currency.'}"
            )
        if self.export_price and self.self_use == 1:
            found.append(
                Message(
                    KeyName("export_price"),
                    " is not used, as all of the yield is taken to be used at home. Add the share that is, "
                    "such as ",
                    KeyName("self_use"),
                    ": 0.4.",
                )
            )
        return found
