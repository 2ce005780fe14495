"""The keys that say what light a site gets: a sky's model, twelve months or a weather file."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.choices import SKIES
from ..base.errors import Advice, KeyName, Message, SunpathError, require_choice
from ..formats import values
from ..geometry.year import DAYS_IN_MONTH
from ..light.clear_sky import ClearSky
from ..light.sky import Sky
from ..light.typical import TypicalSky, usual_sky
from .keys import OWN_MONTHS, SITE, WEATHER, WEATHER_COLUMNS
from .overrides import Overrides
from .place import Place
from .survey import Fields, Survey
from .tree import Node

if TYPE_CHECKING:
    from ..formats.weather.table import Table
    from ..light.weather import Weather

_TWELVE_MONTHS = Message(
    "twelve numbers from January", Advice(", such as [30, 50, 90, 130, 165, 175, 175, 150, 105, 65, 35, 25]")
)
_TOTALS, _MEAN_DAYS = KeyName("monthly_kwh_m2"), KeyName("monthly_kwh_m2_day")


@dataclass(frozen=True, eq=False)
class WeatherSource:
    """A weather file's rows, which may give the place or need it."""

    table: "Table"
    shift_min: float | None = None

    def at(self, place: Place, survey: Survey) -> "Weather":
        """The rows as a year of weather, which is checked against the sun."""
        from ..formats.weather.read_weather import checked_year

        weather = checked_year(
            self.table, place.latitude_deg, place.longitude_deg, place.timezone, self.shift_min
        )
        survey.notes += [f"{weather.name}: {text}" for text in weather.corrections]
        return weather


def read_weather(survey: Survey, fields: Fields, overrides: Overrides) -> WeatherSource | None:
    """The rows of the weather file, if one is to be used. They become a sky once the place is known."""
    if overrides.sky and overrides.weather:
        raise SunpathError("A weather file replaces the clear sky. Choose one of the two.")
    if overrides.weather:
        from ..formats.weather.read_weather import open_weather

        survey.files.append(Path(overrides.weather))
        return WeatherSource(open_weather(survey.files[-1]))
    if "weather" not in fields or overrides.sky:
        return None
    if "sky" in fields and fields["sky"].as_typed().lower() != "typical":
        survey.warn(fields["sky"], "sky is not used, as the weather file replaces it.")
    node = fields["weather"]
    return survey.remembered(partial(_named_weather, survey, node), "weather", node)


def _named_weather(survey: Survey, node: Node) -> WeatherSource:
    from ..formats.weather.read_weather import open_weather

    fields = WEATHER.fields_or_file(node)
    shift_min, sheet, unit = (WEATHER.read(survey, fields, key) for key in ("shift_minutes", "sheet", "unit"))
    path = WEATHER.read_required(survey, node, fields, "file")
    columns = survey.column_names(fields, WEATHER_COLUMNS)
    return WeatherSource(open_weather(path, columns, sheet, unit), shift_min)


def chosen_model(survey: Survey, fields: Fields, overrides: Overrides) -> str | TypicalSky | None:
    """The name of the sky that was asked for, or a sky of the site's own months, or ``None``."""
    node = fields.get("sky")
    if node and node.is_list:
        raise node.error(
            "sky must say what its numbers are. Write sky: {",
            _TOTALS,
            ": [...]} for each month's total, or sky: {",
            _MEAN_DAYS,
            ": [...]} for its mean day.",
        )
    typed = _own_months(node) if node and node.is_mapping else SITE.read(survey, fields, "sky")
    if overrides.sky:
        require_choice("sky", overrides.sky, SKIES)
    return overrides.sky or typed


def _own_months(node: Node) -> TypicalSky:
    fields = OWN_MONTHS.fields(node)
    if len(fields) != 1:
        raise node.error("sky needs one of ", _TOTALS, " and ", _MEAN_DAYS, ", with ", _TWELVE_MONTHS, ".")
    ((key, listed),) = fields.items()
    months = [item.read(values.number, key) for item in listed.items(_TWELVE_MONTHS, [12])]
    with listed.blamed():
        return TypicalSky(tuple(months * DAYS_IN_MONTH if key.endswith("day") else months))


def modelled_sky(
    survey: Survey, fields: Fields, overrides: Overrides, model: str | TypicalSky | None, place: Place
) -> Sky:
    """The sky of a site that has no weather file, given :func:`chosen_model`."""
    if (
        model is None
        and not usual_sky(place.latitude_deg, place.longitude_deg, overrides.textbook).is_cloudless
    ):
        return TypicalSky()
    if model == "typical":
        model = TypicalSky()
    if model is None or isinstance(model, str):
        air_mass = overrides.air_mass or ("flat" if overrides.textbook else "spherical")
        return ClearSky(model) if model == "ineichen" else ClearSky(model or "ashrae", air_mass)
    try:
        model.require_usable_at(place.latitude_deg, place.longitude_deg)
    except SunpathError as error:
        raise (error if overrides.sky else fields["sky"].error(error.message)) from None
    return model
