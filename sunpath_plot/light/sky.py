"""What every sky can answer. Nothing outside this package asks for a sky's class."""

from abc import ABC, abstractmethod

from ..base.arrays import Ints
from ..geometry.sun import Sun, SunTrack
from .daylight import Daylight


class Sky(ABC):
    """A source of daylight through the year: a clear-sky model, a typical year or a year of weather."""

    air_mass: str = "spherical"
    """How the path of sunlight through the air is worked out."""

    is_cloudless: bool = False
    """Whether it has no clouds, so that its kWh overstate a real year."""

    includes_terrain: bool = False
    """Whether the shade of hills has already been taken out of its light."""

    kinds_of_day: int = 1
    """How many equally likely kinds of day each date's light is the mean of.

    Electricity is not in proportion to light, so it is worked out for bright and dull days apart.
    """

    @property
    @abstractmethod
    def description(self) -> str:
        """Its name within a sentence, such as ``ASHRAE clear sky``."""

    @property
    @abstractmethod
    def short_name(self) -> str:
        """Its name in two or three words, for the corner of a chart."""

    @abstractmethod
    def assumption(self, latitude_deg: float, longitude_deg: float | None) -> str:
        """A sentence on what its light stands for at a place, which every result repeats."""

    @abstractmethod
    def daylight(self, sun: Sun, track: SunTrack) -> Daylight:
        """The light at each moment of a track of the sun."""

    def daylight_by_kind(self, sun: Sun, track: SunTrack, kind: Ints) -> Daylight:
        """The light at each moment, on the kind of day that is given for it. The dullest kind is 0."""
        return self.daylight(sun, track)

    def require_usable_at(self, latitude_deg: float, longitude_deg: float | None) -> None:  # noqa: B027
        """Raise a ``SunpathError`` that says why, if it has no light to give at a place."""

    def warnings(self, sun: Sun) -> list[str]:
        """What a user should know before trusting its light at the place that the sun is seen from."""
        return []

    def textbook_coefficients(
        self, day_of_year: int, latitude_deg: float
    ) -> tuple[float, float, float] | None:
        """ASHRAE's A in W/m², k and C on a day, if this is a sky that a student can work by hand."""
        return None
