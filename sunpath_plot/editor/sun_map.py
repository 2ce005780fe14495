"""The map that the plan lays over the areas: hours of sun, or for solar panels the light."""

import base64
from collections.abc import Sequence

import numpy as np

from ..assessment.areas.area_map import map_area
from ..assessment.study import Study
from ..base.arrays import Floats
from ..results import garden_text, phrases
from ..results.palette import LIGHT_RAMP
from ..results.purposes import purpose_of
from .records import Lines, MapPatch, SunMap
from .sky_scene import rounded

_CELLS = 2500


def sun_map(study: Study, months: Sequence[int]) -> SunMap:
    """A small picture of each area, with its values and their scale."""
    from contourpy import contour_generator

    site = study.site
    boxes_m2 = sum(float(np.ptp(area.outline_m, axis=0).prod()) for area in site.areas)
    spacing = max(min((area.spacing_m for area in site.areas), default=0), (boxes_m2 / _CELLS) ** 0.5) or 1
    is_light = purpose_of(site).is_for_panels
    found = map_area(study, metric="light" if is_light else "sun-hours", months=months, spacing_m=spacing)
    most = float(np.ceil(np.nanmax(found.values, initial=1)))
    least = float(np.floor(np.nanmin(found.values, initial=0.8 * most))) if is_light else 0.0
    patches = []
    line: Lines = []
    for index in np.unique(found.area_index):
        is_on_it = found.area_index == index
        places, values = found.positions_m[:2, is_on_it], found.values[is_on_it]
        low = places.min(axis=1)
        column, row = np.rint((places - low[:, None]) / spacing).astype(int)
        grid = np.full((row.max() + 1, column.max() + 1), np.nan)
        grid[row, column] = values
        box = np.array([low - spacing / 2, places.max(axis=1) + spacing / 2])
        # A picture's rows count down from the top, and the plan's y counts up.
        patches.append(_patch(grid[::-1], box, least, most))
        if not is_light and min(grid.shape) > 1:
            contours = contour_generator(z=np.ma.masked_invalid(grid)).lines(garden_text.FULL_SUN_H)
            line += [rounded(low + spacing * np.asarray(contour)) for contour in contours]
    when = "the year" if len(months) == 12 else phrases.months(months)
    return {
        "patches": patches,
        "line": line,
        "ramp": LIGHT_RAMP,
        "least": least,
        "most": most,
        "unit": "kWh/m²" if is_light else "h",
        "title": f"{'Light' if is_light else 'Hours of sun a day'}, {when}",
    }


def _patch(grid: Floats, box: Floats, least: float, most: float) -> MapPatch:
    from ..formats.photo.picture import png_bytes

    ramp = np.array([list(bytes.fromhex(colour[1:])) for colour in LIGHT_RAMP])
    channels = [np.interp(np.nan_to_num(grid), np.linspace(least, most, len(ramp)), one) for one in ramp.T]
    rgba = np.stack([*channels, np.where(np.isnan(grid), 0, 255)], axis=-1).astype(np.uint8)
    return {
        "picture": "data:image/png;base64," + base64.b64encode(png_bytes(rgba)).decode(),
        "box": rounded(box, 4),
        "values": [[None if np.isnan(value) else round(value, 1) for value in row] for row in grid.tolist()],
    }
