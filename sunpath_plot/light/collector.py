"""The surface that catches the light, and which way it faces."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats, atan2d, cosd, direction, sind
from ..base.choices import MOUNTS
from ..base.errors import KeyName, Message, plain_number, require_choice
from ..base.stated import Stated
from ..geometry.sun import SunTrack

_SOLAR_FARM_KWP = 1000
_TROPIC_DEG = 23.44
_LIMITS = {"tilt_deg": 90, "azimuth_deg": 360, "max_rotation_deg": 180, "kwp": 1e7, "performance_ratio": 1}


@dataclass(frozen=True)
class Collector:
    """The surface that catches the light: a panel, a window or a flower bed.

    Args:
        tilt_deg: Degrees from level, from 0 to 90. By default the latitude. Trackers ignore it.
        azimuth_deg: The way it faces, in degrees clockwise from true north. By default toward the equator.
            Trackers ignore it.
        mount: ``fixed`` (the default), or a tracker. ``polar`` turns on an axis parallel to the Earth's,
            ``single-axis`` turns on a level north-south one, and ``two-axis`` faces the sun.
        max_rotation_deg: How far a tracker with one axis turns from its noon position. By default freely.
        kwp: The panels' kilowatts peak, for a yield of electricity. By default no yield is given.
        performance_ratio: The share of their rating that the panels deliver, in place of the models of
            reflection, heat, snow and other losses. By default those models are used.

    Example:
        >>> Collector(tilt_deg=30).angles_deg(latitude_deg=-34)
        (30..., 0.0)
    """

    tilt_deg: float | None = None
    azimuth_deg: float | None = None
    mount: str = "fixed"
    max_rotation_deg: float | None = None
    kwp: float | None = None
    performance_ratio: float | None = None

    def __post_init__(self) -> None:
        require_choice("mount", self.mount, MOUNTS)
        for name, most in _LIMITS.items():
            number = plain_number(name.removesuffix("_deg"), getattr(self, name), 0, most)
            object.__setattr__(self, name, number)

    @property
    def is_chosen(self) -> bool:
        """Whether anything was said about which way it faces."""
        return self.mount != "fixed" or self.tilt_deg is not None or self.azimuth_deg is not None

    @property
    def is_upright(self) -> bool:
        """Whether it stands as a window does."""
        return self.mount == "fixed" and (self.tilt_deg or 0) >= 89.5

    def angles_deg(self, latitude_deg: float) -> tuple[float, float]:
        """A fixed collector's tilt and azimuth, with the defaults filled in."""
        tilt = abs(latitude_deg) if self.tilt_deg is None else self.tilt_deg
        return tilt, equator_azimuth_deg(latitude_deg) if self.azimuth_deg is None else self.azimuth_deg

    def at(self, latitude_deg: float) -> Self:
        """The same collector, with the defaults filled in if it is fixed."""
        if self.mount != "fixed":
            return self
        tilt, azimuth = self.angles_deg(latitude_deg)
        return replace(self, tilt_deg=tilt, azimuth_deg=azimuth)

    def warnings(self, latitude_deg: float, compass_error_deg: float = 0.0) -> list[str]:
        """What is too unlikely about it to take on trust. A value that was spelt out draws no warning.

        Args:
            latitude_deg: Where it stands.
            compass_error_deg: What was added to its azimuth, as typed, to make it true.
        """
        found: list[str] = []
        if self.kwp is not None and self.kwp > _SOLAR_FARM_KWP and not isinstance(self.kwp, Stated):
            found.append(
                Message(
                    KeyName("kwp"),
                    f" is {self.kwp:g}, which is a solar farm of {self.kwp / 1000:g} MW. If it is watts, "
                    f"write {self.kwp:g} W; if not, write {self.kwp:g} kW.",
                )
            )
        tilt, azimuth = self.angles_deg(latitude_deg)
        is_bare_zero = abs(azimuth - compass_error_deg % 360) < 1e-6 and not isinstance(azimuth, Stated)
        if is_bare_zero and self.mount == "fixed" and 0 < tilt < 90 and latitude_deg > _TROPIC_DEG:
            found.append(
                "The collector's azimuth is 0, so it faces north, away from the sun. PVGIS and PVsyst count "
                "from south: for that, write 180 or S. If it does face north, write N or 360."
            )
        return found

    def normal(self, latitude_deg: float) -> Floats:
        """The unit vector out of a fixed collector's face, as east, north and up."""
        tilt, azimuth = self.angles_deg(latitude_deg)
        return direction(azimuth, 90 - tilt)

    def normals(self, latitude_deg: float, track: SunTrack) -> Floats:
        """Unit vectors out of its face: one column if it is fixed, else one for each moment."""
        sun = track.vectors
        if self.mount == "two-axis":
            return sun
        if self.mount == "fixed":
            return self.normal(latitude_deg).astype(sun.dtype)[:, None]
        axis_tilt = latitude_deg if self.mount == "polar" else 0.0
        noon_north, noon_up = -float(sind(axis_tilt)), float(cosd(axis_tilt))
        limit = 180.0 if self.max_rotation_deg is None else self.max_rotation_deg
        rotation = np.clip(atan2d(sun[0], noon_north * sun[1] + noon_up * sun[2]), -limit, limit)
        return np.stack([sind(rotation), noon_north * cosd(rotation), noon_up * cosd(rotation)])

    def incidence_deg(self, latitude_deg: float, track: SunTrack) -> Floats:
        """The angle between the sun and the way it faces. Over 90, the sun is behind it."""
        facing = (self.normals(latitude_deg, track) * track.vectors).sum(axis=0)
        return np.degrees(np.arccos(np.clip(facing, -1, 1)))


def equator_azimuth_deg(latitude_deg: float) -> float:
    return 180.0 if latitude_deg >= 0 else 0.0
