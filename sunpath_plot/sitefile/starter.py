"""The commented site file that ``sunpath init`` writes."""

import json
from collections.abc import Mapping, Sequence
from datetime import date

from ..base.choices import EXAMPLE_NAMES, METRES_A_FOOT, MOST_LIKELY_KWP
from ..base.errors import KeyName, SunpathError
from ..base.stated import Stated
from ..geometry.magnetic import magnetic_declination
from ..light.collector import equator_azimuth_deg
from ..site import Site
from .yaml_text import flow


def starter_text(
    site: Site,
    *,
    name: str,
    surveyed: date,
    keeps_zone: bool,
    magnetic: bool,
    declination_deg: float | None,
    height_m: float | None = None,
    in_feet: bool = False,
    surroundings: Sequence[Mapping[str, str]] = (),
) -> str:
    """The site's place and collector, with example obstructions and a hint for each key left out.

    With ``surroundings``, those files take the place of the examples.
    """
    latitude, collector = float(site.latitude_deg), site.collector
    facing = collector.azimuth_deg
    if magnetic and declination_deg is None and site.longitude_deg is None:
        raise SunpathError("Magnetic bearings need a correction. Add --lon, or your own --declination.")
    if magnetic and facing is not None:
        # The file's bearings cover the collector too, and this azimuth was given as true.
        error = declination_deg
        if error is None:
            error = magnetic_declination(latitude, site.longitude_deg or 0, surveyed).east_deg
        facing = round(facing - error, 2) % 360
    elevation = round(site.elevation_m / METRES_A_FOOT, 2) if in_feet else site.elevation_m
    equator = equator_azimuth_deg(latitude)
    # The examples stand on the sunny side in either hemisphere.
    tree = [(equator + turn) % 360 for turn in (-60, -35)]
    house = [(equator + turn) % 360 for turn in (30, 65)]
    zone, day = str(site.timezone) if keeps_zone else None, surveyed.isoformat()
    bearings, unit_name = "magnetic" if magnetic else "true", "feet" if in_feet else "metres"
    town_line = _line("place", flow(site.place), "", "the next two lines are its centre; put your own there")
    if surroundings:
        height_line = _line("survey_height", 1.5 if in_feet else 0.5, "", "above the surface at that place")
    else:
        height = None if height_m is None else round(height_m / (METRES_A_FOOT if in_feet else 1), 2)
        remark = "how high the panels are, or your eye was; by default on the ground"
        height_line = _line("survey_height", height, 10 if in_feet else 3, remark)
    facing_remark = "the way it faces, in the same bearings; by default the equator"
    if facing != collector.azimuth_deg:
        facing_remark = f"as the compass shows {collector.azimuth_deg:g}° true"
    if facing == 0 and isinstance(facing, Stated):
        # A bare 0 would be doubted, as many programs mean south by it.
        facing = 360.0
    power = f"{kwp:g} kW" if (kwp := collector.kwp) and kwp > MOST_LIKELY_KWP else kwp
    usual_tilt = round(abs(latitude))
    distance, growth = (50, 1) if in_feet else (15, 0.3)
    lines = [
        "# A site for sunpath-plot. Change the examples to your own readings, then run",
        "#   sunpath assess THIS_FILE",
        "#   sunpath report THIS_FILE -o report.pdf",
        "",
        f"name: {json.dumps(name, ensure_ascii=False)}",
        *([town_line] if site.place else []),
        _line("latitude", latitude, "", "south is negative"),
        _line("longitude", site.longitude_deg, -105.0, "west is negative; needed for clock times and clouds"),
        _line("elevation", elevation or None, 5250 if in_feet else 1600, f"{unit_name} above the sea"),
        _line("timezone", zone, "America/Denver", "looked up when left out"),
        _line("surveyed", None if surroundings else day, day, "the day the readings were taken"),
        _line("bearings", bearings, "", "magnetic if read off a plain compass, else true"),
        _line("declination", declination_deg, "7.6 E", "for magnetic bearings; else from the place and date"),
        _line("units", "ft" if in_feet else None, "ft", "for every length; by default metres"),
        height_line,
        _line("sky", None, "ashrae", "a cloudless sky, in place of the usual clouds there"),
        _line("weather", None, "typical-year.epw", "a year of real light; sunpath fetch downloads one"),
        _line("tariff", None, "{price: 0.16}", "what a kWh costs, to give money as well as kWh"),
        _line("consumption", None, 3500, "the kWh that the home uses in a year, or a meter's file"),
        _line("inverter", None, "800 W", "its limit, if it is small for the panels"),
        "",
        "collector:",
        _line("  mount", collector.mount, "", "or polar, single-axis, two-axis"),
        _line("  tilt", collector.tilt_deg, usual_tilt, "0 is level, 90 upright; by default the latitude"),
        _line("  azimuth", facing, f"{equator:g}", facing_remark),
        _line("  " + KeyName("kwp"), power, 4.8, "the panels' peak power, for kWh a year"),
        "",
    ]
    if surroundings:
        return "\n".join([*lines, "surroundings:", *(f"  - {flow(dict(item))}" for item in surroundings), ""])
    lines += [
        "obstructions:",
        f"  - name: {EXAMPLE_NAMES[0]}",
        _line("    kind", "deciduous", "", "or evergreen, tree, building, terrain, other"),
        _line("    azimuth", f"[{tree[0]:g}, {tree[1]:g}]", "", "its left and right edge, as you face it"),
        _line("    altitude", 30.0, "", "its top, in degrees above level"),
        _line("    shape", "round", "", "or cone, box"),
        _line("    distance", None, distance, "to the trunk; lets other spots be assessed"),
        _line("    growth", None, growth, "height gained a year, for --years; needs a distance"),
        f"  - name: {EXAMPLE_NAMES[1]}",
        "    kind: building",
        f"    corners: [[{house[0]:g}, 18], [{house[1]:g}, 15]]   # [azimuth, altitude] of each corner of "
        "the roofline",
        "",
        "# Distant hills, all the way round:",
        "# horizon: [[0, 2], [90, 6], [180, 1], [270, 8]]",
    ]
    return "\n".join(lines) + "\n"


def _line(indented_key: str, value: float | str | None, example: object, remark: str) -> str:
    """A key with its value and a remark. With no value, it is a comment that shows the example."""
    key = indented_key.lstrip()
    indent = indented_key.removesuffix(key)
    typed = f"{value:.10g}" if isinstance(value, float) else value
    entry = f"{indent}# {key}: {example}" if typed is None else f"{indented_key}: {typed}"
    return f"{entry:<31} # {remark}"
