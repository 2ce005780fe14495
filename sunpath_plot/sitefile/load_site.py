"""From a site file, options or both to a :class:`Site`."""

import os
from collections.abc import Mapping
from datetime import tzinfo
from numbers import Real
from pathlib import Path
from typing import Any

from ..base.errors import printable, require_type
from ..base.saving import PathLike
from ..site import Site
from ..site.arguments import checked
from .mapping import mapping_tree
from .opening import opened
from .overrides import Overrides
from .site_reader import SiteReader
from .survey import Survey


@checked("path")
def load_site(
    path: PathLike | Mapping[str, Any] | None = None,
    *,
    latitude_deg: float | None = None,
    longitude_deg: float | None = None,
    elevation_m: float | None = None,
    timezone: tzinfo | str | float | None = None,
    tilt_deg: float | None = None,
    azimuth_deg: float | None = None,
    mount: str | None = None,
    albedo: float | None = None,
    sky: str | None = None,
    weather: PathLike | None = None,
    air_mass: str | None = None,
    textbook: bool = False,
    place: str | None = None,
    kwp: float | None = None,
    inverter_kw: float | None = None,
    consumption: float | PathLike | None = None,
    battery_kwh: float | None = None,
    snow: bool | None = None,
    price: float | str | None = None,
    export_price: float | str | None = None,
) -> Site:
    """Read a YAML site file, with the horizon, weather and photos that it names.

    Each keyword overrides the file, or stands in for it. By default each leaves the file's own value as it
    is.

    Args:
        path: The site file; or a mapping with the same keys, whose paths are from the current folder. Leave
            it out for an open field.
        latitude_deg: North is positive.
        longitude_deg: East is positive.
        elevation_m: Above the sea.
        timezone: A ``tzinfo``, a name such as ``America/Denver``, or hours from UTC.
        tilt_deg: The collector's, from 0 for level to 90 for upright.
        azimuth_deg: The way that the collector faces. It is always clockwise from true north.
        mount: ``fixed``, ``polar``, ``single-axis`` or ``two-axis``.
        albedo: The share of light that the ground reflects, from 0 to 1.
        sky: ``typical``, or a clear sky: ``ashrae``, ``ashrae-table`` or ``ineichen``.
        weather: A weather file, in place of the sky's model.
        air_mass: ``spherical`` or ``flat``, for the ASHRAE skies.
        textbook: Whether to use the textbook's method: its sun, its clear sky with the flat air mass, and no
            light from the ground. By default not.
        place: A town, such as ``Naples, Florida``.
        kwp: The panels' kilowatts peak, for a yield of electricity.
        inverter_kw: The most alternating power that they may deliver.
        consumption: The kWh that the home uses in a year, or a meter's file.
        battery_kwh: The usable size of a battery.
        snow: ``False`` for panels that are kept clear of snow.
        price: What a kWh costs, such as ``0.35`` or ``"0.35 EUR"``.
        export_price: What a kWh earns if it is sold, or ``same`` for net metering.

    Returns:
        The site. Its ``notes`` say how its files were read, and its ``warnings`` what may be wrong with them.

    Raises:
        SunpathError: With the file, the line, the cause and the cure.

    Example:
        >>> load_site("obstructions/garden.yaml", tilt_deg=45).collector.tilt_deg
        45
        >>> open_field = load_site(latitude_deg=40)
    """
    overrides = Overrides(
        latitude_deg,
        longitude_deg,
        elevation_m,
        timezone,
        tilt_deg,
        azimuth_deg,
        mount,
        albedo,
        sky,
        weather,
        air_mass,
        place,
        kwp,
        textbook,
        inverter_kw,
        consumption,
        battery_kwh,
        snow,
        price,
        export_price,
    )
    require_type("consumption", consumption, Real | str | os.PathLike | None, "kWh a year, or a file's name")
    if isinstance(path, Mapping):
        return SiteReader(Survey(Path(), []), mapping_tree(path), overrides).site("")
    require_type("path", path, str | os.PathLike | None, "a file's name or a mapping")
    return SiteReader(*opened(path), overrides).site(printable(Path(path or "").stem))
