"""Saving a map of the surroundings for a GIS, and choosing a face for panels."""

import shapely

from ..assessment.around.around_map import AroundMap
from ..assessment.around.find_roofs import RoofFace, Roofs, with_only
from ..base.errors import SunpathError
from ..base.saving import PathLike, write_whole
from ..results import phrases, roof_text
from ..site import Panels

_BRIGHT_ENOUGH = 0.85
# From anywhere on a house, the far side of its roof begins within about this distance.
_SAME_HOUSE_M = 6
_UNITS = {"solar-access": "%", "beam-lost": "%", "sun-hours": "hours a day", "light": "kWh/m2"}


def write_geotiff(around: AroundMap, path: PathLike) -> None:
    """Write a map's metric on the finest file's own grid, in that file's system."""
    from ..formats.surroundings.geotiff import geotiff_bytes

    site = around.site
    description = f"{around.metric} over {phrases.months(around.months)}, {phrases.sky(site)}"
    tags = {"TIFFTAG_IMAGEDESCRIPTION": description}
    if around.surroundings.credits:
        tags["TIFFTAG_COPYRIGHT"] = "; ".join(around.surroundings.credits)
    grid, band = around.on_the_grid(around.values), (around.metric, _UNITS[around.metric])
    data = geotiff_bytes(grid, around.surroundings.system, around.to_system, band, tags)
    write_whole(path, data, site.files)


def face_for_panels(roofs: Roofs, count: int) -> RoofFace:
    """The face with the most light, of those that have room for some panels of the usual size.

    The faces of the house at the survey point are tried before any of the neighbours'.
    """
    from ..site.fitting import possible_layouts

    site, most = roofs.site, 0
    for face in sorted(roofs.faces, key=lambda face: not _is_own(roofs, face)):
        alone = with_only(site, face.area, site.required_surroundings())
        try:
            most = max(most, *map(len, possible_layouts(alone, Panels(face.name, count=1))))
        except SunpathError:
            continue
        if most >= count:
            return face
    raise SunpathError(
        f"No face has room for {count} {phrases.plural(count, 'panel')}. The most that one holds is {most}."
    )


def _away_m(face: RoofFace) -> float:
    """How far a face is from the survey point, on the plan."""
    return float(shapely.Polygon(face.area.outline_m).distance(shapely.Point(0, 0)))


def _is_own(roofs: Roofs, face: RoofFace) -> bool:
    """Whether a face seems to be on the house at the survey point: by its outline, or else by being near."""
    nearest = min(roofs.faces, key=_away_m)
    if nearest.building is not None:
        return face.building == nearest.building
    return _away_m(face) <= _away_m(nearest) + _SAME_HOUSE_M


def choice_warnings(roofs: Roofs, face: RoofFace) -> list[str]:
    """Say so if the face that has room for the panels is on another house, or gets much less light."""
    opening = f"{face.name} is the best face that has room for them all, but"
    cure = "Try fewer panels, or leave out --panels to see every face."
    if not _is_own(roofs, face):
        away = phrases.length(_away_m(face), roofs.site.units, 1)
        return [f"{opening} it is {away} from the survey point, and may be a neighbour's. {cure}"]
    best = next(one for one in roofs.faces if _is_own(roofs, one))
    if face.shaded_total_kwh_m2 >= _BRIGHT_ENOUGH * best.shaded_total_kwh_m2:
        return []
    less = 100 * (1 - face.shaded_total_kwh_m2 / best.shaded_total_kwh_m2)
    return [
        f"{opening} it is {roof_text.slope(face)}, and gets {less:.0f} % less light than {best.name}. {cure}"
    ]
