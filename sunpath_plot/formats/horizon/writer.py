"""Skylines and tables of loss in the layouts that other tools read."""

from collections.abc import Iterable

import numpy as np

from ...base.arrays import Floats
from ...site import Site


def skyline_text(
    azimuths_deg: Floats, altitudes_deg: Floats, to: str, site: Site, knows_latitude: bool
) -> tuple[str, list[str]]:
    """The text, and what a user should know about it. The azimuths take in every whole degree."""
    if to not in ("csv", "yaml", "home-assistant"):
        altitudes_deg = np.maximum(altitudes_deg, 0)
    pairs = list(zip(azimuths_deg.tolist(), altitudes_deg.tolist(), strict=True))
    whole_degrees = altitudes_deg[azimuths_deg % 1 == 0]
    southern = site.latitude_deg < 0
    if to == "csv":
        return "azimuth,altitude\n" + table_text(enumerate(whole_degrees)), []
    if to == "yaml":
        place = {"latitude": site.latitude_deg if knows_latitude else None, "longitude": site.longitude_deg}
        head = "".join(f"{key}: {value:.10g}\n" for key, value in place.items() if value is not None)
        rows = table_text(pairs, ", ").splitlines()
        return head + "horizon:\n" + "".join(f"  - [{row}]\n" for row in rows), []
    if to == "pvgis":
        return table_text([whole_degrees], "\n"), []
    if to == "forecast-solar":
        return table_text([whole_degrees]), []
    if to == "home-assistant":
        return table_text([*pairs, (360, pairs[0][1])], "\t"), []
    if to == "pvsol":
        note = "Azimuth 0 is written as south. Check in PV*SOL that it counts so south of the equator."
        return table_text(enumerate(whole_degrees, -180), " "), [note] if southern else []
    turned = sorted(
        ((180 - azimuth) % 360 - 180 if southern else azimuth - 180, altitude) for azimuth, altitude in pairs
    )
    zero = "north" if southern else "south"
    comment = f"Horizon for PVsyst: azimuth 0 = {zero}, west positive; height in degrees\n"
    note = "Written for a site north of the equator. For one south of it, add --lat."
    return comment + table_text([*turned, (180, turned[0][1])], " "), [] if knows_latitude else [note]


def table_text(rows: Iterable[Iterable[float]], separator: str = ",") -> str:
    """Numbers with a separator between them, and no header."""
    # Adding 0 turns -0.0 into 0.0, so that no "-0" is written.
    return "".join(separator.join(f"{round(value, 3) + 0:g}" for value in row) + "\n" for row in rows)
