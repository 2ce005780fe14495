"""The faces that were found on roofs, as lines for a site file, and a map of the surroundings in words."""

from typing import TYPE_CHECKING

import numpy as np

from . import phrases
from .area_text import size
from .layout import blocks, bullets, paragraph, table
from .phrases import number

if TYPE_CHECKING:
    from ..assessment.around.around_map import AroundMap
    from ..assessment.around.find_roofs import RoofFace, Roofs

_CORNERS_A_LINE = 4


def slope(face: "RoofFace") -> str:
    """Say how a face lies, as in ``tilted 38°, facing 160° (SSE)``."""
    if not face.tilt_deg:
        return "level"
    return f"tilted {face.tilt_deg:.0f}°, facing {phrases.facing(round(face.azimuth_deg) % 360)}"


def areas_yaml(roofs: "Roofs") -> str:
    """Write the faces as a site file's ``areas``, with each one's figures in a comment."""
    site, faces = roofs.site, roofs.faces
    per_metre = site.units_a_metre
    lines = [f"# The light is for the {phrases.sky(site)}, with the most first.", "areas:"]
    for face in faces:
        least, most = face.solar_access_range_percent
        corners = [
            f"[{', '.join(f'{round(part * per_metre, 2):z.10g}' for part in corner)}]"
            for corner in face.area.corners_m
        ]
        rows = (
            ", ".join(corners[start : start + _CORNERS_A_LINE])
            for start in range(0, len(corners), _CORNERS_A_LINE)
        )
        listed = (",\n" + " " * len("    corners: [")).join(rows)
        on = f", on {' '.join(face.building.split())}" if face.building else ""
        lines += [
            f"  # {number(face.shaded_total_kwh_m2)} kWh/m² a year; solar access "
            f"{face.solar_access_percent:.0f} % ({least:.0f} to {most:.0f}); {size(site, face.area_m2)}, "
            f"{slope(face)}{on}",
            f"  - name: {face.name}",
            f"    corners: [{listed}]",
        ]
    return "\n".join(["", *lines, ""])


def around_text(around: "AroundMap") -> str:
    """Set out the range of a neighbourhood's figures for the terminal."""
    site = around.site
    rows = [["", "Darkest tenth", "Median", "Brightest tenth"]]
    for label, values, sign in (
        ("Light, kWh/m²", around.light_kwh_m2, 1),
        ("Solar access, %", around.solar_access_percent, 1),
        ("Beam lost, %", around.beam_lost_percent, -1),
        ("Hours of direct sun a day", around.sun_hours_a_day, 1),
    ):
        if (known := values[~np.isnan(values)]).size:
            rows.append(
                [label, *(number(value, 1) for value in np.percentile(known, [10, 50, 90][::sign]).tolist())]
            )
    surface = (
        f"Each cell is {phrases.collector(site, around.collector)}."
        if around.collector
        else "Each cell has its own slope."
    )
    return blocks(
        paragraph(
            f"{site.name}:" if site.name else None,
            f"The map has {around.values.size:,} cells, {phrases.spacing(around.areas)} apart, within "
            f"{phrases.length(around.radius_m)} of the survey point. It is for "
            f"{phrases.months(around.months)}.",
        ),
        table(rows),
        "Assumptions\n"
        + bullets(
            [
                f"{surface} Under a tree, it is the ground or the roof beneath that is mapped.",
                *site.notes,
                *phrases.see_through(site),
                f"{phrases.capitalised(phrases.sky(site))}. {site.sky_assumption}",
                *phrases.credits(site),
            ]
        ),
    )
