"""The faces of the roofs round a site, ranked by their light."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ...base.cores import in_threads
from ...base.errors import SunpathError, require_range
from ...geometry.distance import moved
from ...obstruction.relief_edits import smoothed
from ...site import Area, Site
from ...site.arguments import checked
from ...site.surroundings import ROOFS_NEED_M, Surroundings
from ..areas.figures import solar_access
from ..study import Study
from ..warnings import site_warnings

USUAL_RADIUS_M, _MOST_RADIUS_M = 20.0, 300


@dataclass(frozen=True)
class RoofFace:
    """One face of a roof.

    Attributes:
        area: Its name and its corners on the plan, ready for a site's ``areas``.
        building: The name that a map gives to its building, or else a number. It is ``None`` with no
            outlines.
        latitude_deg: Of its centre.
        longitude_deg: Of its centre.
        tilt_deg: Its slope.
        azimuth_deg: The way that it faces, clockwise from true north.
        total_kwh_m2: A year's light on it with nothing in the way.
        solar_access_percent: The share of that which reaches it, as a mean over the face.
        solar_access_range_percent: The least and the most over the face.
    """

    area: Area
    building: str | None
    latitude_deg: float
    longitude_deg: float
    tilt_deg: float
    azimuth_deg: float
    total_kwh_m2: float
    solar_access_percent: float
    solar_access_range_percent: tuple[float, float]

    @property
    def name(self) -> str:
        return self.area.name

    @property
    def area_m2(self) -> float:
        return self.area.size_m2

    @property
    def shaded_total_kwh_m2(self) -> float:
        """A year's light on it as it stands, by which faces are ranked."""
        return self.total_kwh_m2 * self.solar_access_percent / 100


@dataclass(frozen=True)
class Roofs:
    """The result of :func:`find_roofs`. The face with the most light on each square metre comes first."""

    site: Site
    radius_m: float
    faces: tuple[RoofFace, ...]
    warnings: tuple[str, ...]


@checked("site")
def find_roofs(
    site: Site | Study,
    radius_m: float = USUAL_RADIUS_M,
    *,
    progress: Callable[[float], None] | None = None,
) -> Roofs:
    """Find the faces of the roofs round a site's survey point, in its lidar or its grid of heights.

    Where a map or a drawn footprint gives buildings' outlines, a face that runs along a terrace is cut at
    them.

    Args:
        site: A site with ``surroundings``.
        radius_m: Faces are listed if their centres are this near to the survey point. By default 20 m.
        progress: Called with the share of the work that is done, from 0 to 1. By default nothing is.

    Returns:
        The faces of 5 m² or more, each with its tilt, direction, size and light.

    Raises:
        SunpathError: If the site has no surroundings, or they are too coarse to show roofs.

    Example:
        >>> best = find_roofs(load_site("obstructions/street.yaml"), 6).faces[0]
        >>> round(best.tilt_deg), round(best.azimuth_deg, -1)
        (38, 160.0)
    """
    require_range("radius", radius_m, 1, _MOST_RADIUS_M)
    return roofs_near(Study.of(site).site, np.zeros(2), radius_m, progress)


def roofs_near(
    site: Site, spot_m: Floats, radius_m: float, progress: Callable[[float], None] | None = None
) -> Roofs:
    """The faces round a spot, which is in metres east and north of the survey point."""
    if float(np.hypot(*spot_m)) + radius_m > _MOST_RADIUS_M:
        raise SunpathError(f"Roofs are found only within {_MOST_RADIUS_M} m of the survey point.")
    warnings = [*site_warnings(site), *_require_fine(site.required_surroundings())]
    # Outlines need shapely and scipy, which are slow to load.
    from .faces import Face, faces_near

    surroundings, faces = faces_near(site, spot_m, radius_m)
    study = Study(site)
    buildings = list(dict.fromkeys(face.building for face in faces if face.building))

    def lit(face: Face) -> RoofFace | None:
        name = None
        if face.building:
            name = face.building.name or f"Building {buildings.index(face.building) + 1}"
        area = Area.through(site.to_plan(face.corners_m.T).T.round(2), name="Face")
        return _with_its_light(study.changed(with_only(site, area, surroundings)), name)

    # The first face works out the sun's year, which the rest then share.
    found = list(filter(None, [*map(lit, faces[:1]), *in_threads(lit, faces[1:], progress)]))
    found.sort(key=lambda face: -face.shaded_total_kwh_m2)
    ranked = (
        replace(face, area=replace(face.area, name=f"Face {rank}")) for rank, face in enumerate(found, 1)
    )
    return Roofs(site, radius_m, tuple(ranked), tuple(warnings))


def _require_fine(surroundings: Surroundings) -> list[str]:
    """Refuse surroundings that cannot show a roof's faces, and give a warning for those that hardly can."""
    cell_m = surroundings.surface_cell_m
    if cell_m is None or cell_m >= ROOFS_NEED_M:
        has = f"has heights {cell_m:.2g} m apart" if cell_m else "has only terrain or a map"
        raise SunpathError(
            f"The data is too coarse for roofs: at the site it {has}. Faces need lidar with about 2 returns "
            "or more to the square metre, or a surface model with cells of 1 m or less. You can draw the "
            "house instead."
        )
    if cell_m < 0.8:
        return []
    return [
        f"The heights are {cell_m:.2g} m apart, which is coarse for roofs. Small faces are missed, tilts may "
        "be a few degrees out, and a tree can pass for a face."
    ]


def with_only(site: Site, face: Area, surroundings: Surroundings) -> Site:
    """The site as it would be read with this face as its one area, and so with the face's roughness gone."""
    relief = smoothed(surroundings.relief, [site.to_true(np.array(face.corners_m).T).T])
    obstructions = tuple(replace(one, shape=one.shape.on_relief(relief)) for one in site.obstructions)
    return replace(site, areas=(face,), points=(), panels=(), obstructions=obstructions)


def _with_its_light(study: Study, building: str | None) -> RoofFace | None:
    """The study's one area as a face, or ``None`` if all of it is inside something that was drawn."""
    site, area = study.site, study.site.areas[0]
    whole_kwh_m2, access = solar_access(study, area)
    if not access.size:
        return None
    assert site.longitude_deg is not None
    east, north, _ = site.to_true(area.centre_m()).tolist()
    latitude, longitude = moved(site.latitude_deg, site.longitude_deg, east, north)
    return RoofFace(
        area=area,
        building=building,
        latitude_deg=latitude,
        longitude_deg=longitude,
        tilt_deg=area.tilt_deg,
        azimuth_deg=float(area.azimuth_deg(site.plan_heading_deg, site.latitude_deg)),
        total_kwh_m2=whole_kwh_m2,
        solar_access_percent=float(access.mean()),
        solar_access_range_percent=(float(access.min()), float(access.max())),
    )
