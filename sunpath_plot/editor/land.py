"""The surroundings in the editor: their relief, the roofs in them, and placing a site in a new file."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ..base.errors import SunpathError
from ..results import roof_text
from ..results.area_text import size
from ..results.palette import light_colour
from ..results.phrases import number
from ..site import Site
from .records import XY, FoundFaces

_FACES_WITHIN_M = 9
_WIDEST_M = 50_000
_PIXELS_ACROSS = 1100


def relief_png(site: Site, box_m: tuple[XY, XY]) -> bytes:
    """Shaded relief that fills a box on the plan, which is given by two opposite corners."""
    from ..formats.photo.picture import png_bytes
    from ..render.relief import relief_picture
    from ..render.theme import theme_named

    low, high = np.sort(np.clip(box_m, -_WIDEST_M, _WIDEST_M), axis=0)
    relief = site.required_surroundings().relief
    colours = relief_picture(
        site, relief, low, np.maximum(high, low + 1), theme_named("colour"), _PIXELS_ACROSS
    )
    return png_bytes((255 * colours[::-1]).astype(np.uint8))


def faces_near(site: Site, at_m: XY, progress: Callable[[float], None]) -> FoundFaces:
    """The faces of the roofs round a place on the plan."""
    from ..assessment.around.find_roofs import roofs_near

    roofs = roofs_near(site, site.to_true(np.array(at_m, dtype=float)), _FACES_WITHIN_M, progress)
    if not roofs.faces:
        raise SunpathError("No roof was found there. Click the middle of a building.")
    most = roofs.faces[0].shaded_total_kwh_m2
    return {
        "faces": [
            {
                "corners": list(face.area.corners_m),
                "light": number(face.shaded_total_kwh_m2),
                "words": f"{number(face.shaded_total_kwh_m2)} kWh/m² a year on {size(site, face.area_m2)}, "
                f"{roof_text.slope(face)}",
                "colour": light_colour(face.shaded_total_kwh_m2 / (most or 1)),
            }
            for face in roofs.faces
        ],
        "warnings": [text for text in roofs.warnings if "coarse" in text],
    }


def placed(path: Path, typed_system: str) -> tuple[str | None, list[tuple[float, float]]]:
    """A file's system if one was typed as a code or a town, and some latitudes and longitudes within it."""
    from ..formats.surroundings.entry import Entry, require_gis

    require_gis()
    from ..formats.surroundings.placing import likely_places, system_code
    from ..formats.surroundings.read_surroundings import Files
    from ..formats.surroundings.systems import parsed_system

    file = Files([Entry(path)]).first
    code = system_code(typed_system, file.box) if typed_system.strip() else None
    system = parsed_system(code) if code else file.system
    if system is None:
        raise SunpathError("Type the nearest town, or the code of the file's coordinate system.")
    return code, likely_places(system, file.box)
