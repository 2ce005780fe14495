"""From light on a collector to electricity and money."""

from dataclasses import dataclass
from typing import Self

from ...light.collector import Collector
from ...site import Site


@dataclass(frozen=True)
class Earnings:
    """The kWh that each kWh/m² on a collector yields, and what a kWh is worth. Either may be unknown."""

    kwh_from_each_kwh_m2: float | None
    value_of_a_kwh: float | None

    @classmethod
    def of(cls, site: Site, collector: Collector) -> Self:
        """A clear sky would overstate a yield, so it has none. Laid-out panels have their own sums."""
        if collector.kwp is None or site.sky.is_cloudless or site.panels:
            return cls(None, None)
        value_of_a_kwh = site.tariff.value_of_a_kwh if site.tariff else None
        return cls(collector.kwp * collector.performance_ratio, value_of_a_kwh)

    def kwh(self, light_kwh_m2: float) -> float | None:
        return None if self.kwh_from_each_kwh_m2 is None else self.kwh_from_each_kwh_m2 * light_kwh_m2

    def value(self, light_kwh_m2: float) -> float | None:
        kwh = self.kwh(light_kwh_m2)
        return None if kwh is None or self.value_of_a_kwh is None else kwh * self.value_of_a_kwh
