"""The options that override a site file, or stand in for one."""

from dataclasses import dataclass
from datetime import tzinfo

from ..base.saving import PathLike


@dataclass(frozen=True)
class Overrides:
    """What :func:`load_site` was told beside the file."""

    latitude_deg: float | None = None
    longitude_deg: float | None = None
    elevation_m: float | None = None
    timezone: tzinfo | str | float | None = None
    tilt_deg: float | None = None
    azimuth_deg: float | None = None
    mount: str | None = None
    albedo: float | None = None
    sky: str | None = None
    weather: PathLike | None = None
    air_mass: str | None = None
    place: str | None = None
    kwp: float | None = None
    textbook: bool = False
    inverter_kw: float | None = None
    consumption: float | PathLike | None = None
    battery_kwh: float | None = None
    snow: bool | None = None
    price: float | str | None = None
    export_price: float | str | None = None
