"""Coordinate systems, and the way from each to the site's own east and north."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Geod, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError

from ...base.arrays import Floats, atan2d, cosd, sind
from ...base.errors import SunpathError

DEGREES = CRS.from_epsg(4326)
Box = tuple[float, float, float, float]
"""The least x and y, and then the most."""

_EARTH = Geod(ellps="WGS84")
_MOST_SUGGESTED = 4


def parsed_system(text: str) -> CRS:
    """A system from its code, its name, or its definition as WKT or for PROJ."""
    try:
        return CRS.from_user_input(re.sub(r"(?i)^(epsg)?[ :]*(?=\d+$)", "EPSG:", text.strip()))
    except CRSError:
        raise SunpathError(
            f"crs is {text[:60]}, which is no known system. Give its code, as in EPSG:28992."
        ) from None


def on_earth(wkt: str | None) -> CRS | None:
    """The system that a file defines, unless it is only a local plan or cannot be understood."""
    try:
        system = CRS.from_wkt(wkt or "")
    except CRSError:
        return None
    return system if system.is_projected or system.is_geographic else None


def level_part(system: CRS) -> CRS:
    """A system without its heights."""
    return system.sub_crs_list[0] if system.is_compound else system


def metres_a_unit(system: CRS) -> float:
    """The length of one unit of x. For degrees it is that of a degree of latitude."""
    return 111_200.0 if system.is_geographic else float(system.axis_info[0].unit_conversion_factor)


def vertical_unit_m(system: CRS | None) -> float | None:
    """The unit of a system's heights, if it has any."""
    axes = system.axis_info if system else []
    return next((float(axis.unit_conversion_factor) for axis in axes if axis.direction == "up"), None)


@lru_cache(maxsize=16)
def turn_of_the_earth(system: CRS) -> float:
    """How far apart in x the two sides of the 180th meridian are, if a system is cut there, and else 0."""
    (east, west), _ = _from_degrees(system).transform([180 - 1e-9, -180 + 1e-9], [0, 0])
    return float(east - west) if 1e7 < (east - west) * metres_a_unit(system) < np.inf else 0.0


@lru_cache(maxsize=16)
def _from_degrees(system: CRS) -> Transformer:
    try:
        return Transformer.from_crs(DEGREES, level_part(system), always_xy=True)
    except ProjError:
        raise SunpathError(
            f"its system, {system.name}, is not tied to the Earth. Give the real one as crs."
        ) from None


def degrees_of(system: CRS, x: float, y: float) -> tuple[float, float]:
    """The latitude and the longitude of a place that is given in a system."""
    longitude, latitude = _from_degrees(system).transform(x, y, direction="INVERSE")
    return latitude, longitude


@dataclass(frozen=True)
class Origin:
    """The survey point. Its east and north keep each place's true bearing and distance from it."""

    latitude_deg: float
    longitude_deg: float

    @cached_property
    def own_system(self) -> CRS:
        """That east and north as a system, for a site that has only maps."""
        return CRS.from_dict(
            {"proj": "aeqd", "lat_0": self.latitude_deg, "lon_0": self.longitude_deg, "datum": "WGS84"}
        )

    def to_system(self, system: CRS, east: Floats, north: Floats) -> Floats:
        """The x and y in a system of some places, given in metres east and north."""
        here = np.full(east.shape, self.longitude_deg), np.full(east.shape, self.latitude_deg)
        longitude, latitude, _ = _EARTH.fwd(*here, atan2d(east, north), np.hypot(east, north))
        x, y = _from_degrees(system).transform(longitude, latitude)
        return np.array([x + self.turns_toward(system, x), y])

    def turns_toward(self, system: CRS, x: Floats | float) -> Floats | float:
        """What must be added to an x to bring it to the survey point's side of the 180th meridian."""
        turn = turn_of_the_earth(system)
        return turn * np.rint((self.place_in(system)[0] - x) / turn) if turn else 0.0

    def from_system(self, system: CRS, x: Floats, y: Floats) -> Floats:
        """The east and north of some places that are given in a system."""
        longitude, latitude = _from_degrees(system).transform(x, y, direction="INVERSE")
        here = np.full(x.shape, self.longitude_deg), np.full(x.shape, self.latitude_deg)
        azimuth, _, away_m = _EARTH.inv(*here, longitude, latitude)
        return np.array([away_m * sind(azimuth), away_m * cosd(azimuth)])

    def affine(self, system: CRS) -> Floats:
        """The matrix that turns east, north and 1 into a system's x and y, close to the survey point."""
        steps_m = np.array([[0.0, 50, -50, 0, 0], [0, 0, 0, 50, -50]])
        here, east, west, north, south = self.to_system(system, *steps_m).T
        return np.column_stack([(east - west) / 100, (north - south) / 100, here])

    def place_in(self, system: CRS) -> tuple[float, float]:
        x, y = _from_degrees(system).transform(self.longitude_deg, self.latitude_deg)
        return x, y

    def is_within(self, system: CRS, box: Box) -> bool:
        x, y = self.place_in(system)
        return box[0] <= x <= box[2] and box[1] <= y <= box[3]

    def distances_m(self, system: CRS, box: Box) -> tuple[float, float]:
        """How far away the nearest and the furthest parts of a box are."""
        across = np.linspace(0, 1, 33)
        x, y = np.meshgrid(box[0] + (box[2] - box[0]) * across, box[1] + (box[3] - box[1]) * across)
        nearest = np.clip(np.nan_to_num(self.place_in(system), posinf=0), box[:2], box[2:])
        away_m = np.hypot(*self.from_system(system, np.append(x, nearest[0]), np.append(y, nearest[1])))
        away_m = np.where(np.isfinite(away_m), away_m, 2e7)
        return 0.0 if self.is_within(system, box) else float(away_m.min()), float(away_m.max())

    def has_no_datum_shift(self, system: CRS) -> bool:
        """Whether a system is on an older figure of the Earth, with nothing to say how that lies on ours."""
        transformer, ellipsoid = _from_degrees(system), system.ellipsoid
        is_older = ellipsoid is not None and abs(ellipsoid.semi_major_metre - _EARTH.a) > 10
        return is_older and "allpark" in transformer.description

    def systems_that_fit(self, box: Box) -> list[str]:
        """The registered systems in which the survey point would be inside a box, the most local first."""
        found = [f"EPSG:4326 ({DEGREES.name})"] if self.is_within(DEGREES, box) else []
        here = AreaOfInterest(self.longitude_deg, self.latitude_deg, self.longitude_deg, self.latitude_deg)
        known = query_crs_info("EPSG", PJType.PROJECTED_CRS, here)
        for one in sorted(known, key=lambda one: (_size(one.area_of_use), -int(one.code))):
            system = CRS.from_epsg(one.code)
            try:
                # Its datum moves a place by a few hundred metres at most, and is slow to find. So it waits.
                projection = Transformer.from_crs(system.geodetic_crs, system, always_xy=True)
                x, y = projection.transform(self.longitude_deg, self.latitude_deg)
                is_near = box[0] - 2000 < x < box[2] + 2000 and box[1] - 2000 < y < box[3] + 2000
                if is_near and self.is_within(system, box):
                    found.append(f"EPSG:{one.code} ({one.name})")
            except (ProjError, SunpathError):
                continue
            if len(found) == _MOST_SUGGESTED:
                break
        return found


def _size(area: Any) -> float:
    return float((area.east - area.west) % 360.001 * (area.north - area.south)) if area else np.inf
