"""From the sky to a photo's own pixels."""

from dataclasses import dataclass

import numpy as np

from ...assessment.engine.curves import Curve
from ...base.arrays import Flags, Floats, runs
from ...photo.lenses import Camera, Fisheye, Lens, Sphere
from .projection import Projection

_MESH_ACROSS = 800
_SPHERE_SHOWN_DEG = 112


def frame_of(lens: Lens) -> tuple[float, float, float, float]:
    """The left, right, bottom and top of the part worth showing, in pixels."""
    if isinstance(lens, Fisheye):
        x, y, radius = lens.circle
        left, right = max(x - radius, 0), min(x + radius, lens.width)
        return left, right, min(y + radius, lens.height), max(y - radius, 0)
    if isinstance(lens, Sphere):
        lowest = max(lens.full_width * _SPHERE_SHOWN_DEG / 360 - lens.top, lens.height / 2)
        return 0, lens.width, min(lowest, lens.height), 0
    return 0, lens.width, lens.height, 0


def pixel_mesh(lens: Lens) -> Floats:
    """Pixels over that part, with x and y along the last axis."""
    left, right, bottom, top = frame_of(lens)
    step = max(right - left, bottom - top) / _MESH_ACROSS
    x, y = (
        np.linspace(low, high, int((high - low) / step) + 2) for low, high in ((left, right), (top, bottom))
    )
    return np.stack(np.meshgrid(x, y), axis=-1)


@dataclass(frozen=True, kw_only=True)
class LensProjection(Projection):
    """A projection whose page coordinates are the pixels of one photo."""

    camera: Camera

    def xy(self, azimuth_deg: Floats, altitude_deg: Floats, unwrap: bool = True) -> Floats:
        """What is out of the picture lies far off the page, where no label is put."""
        x, y, is_seen = self.camera.to_pixels(azimuth_deg, altitude_deg)
        return np.where(is_seen[..., None], np.stack([x, y], axis=-1), -1e6)

    def lines(self, curve: Curve, chosen: Flags | None = None) -> list[Floats]:
        x, y, is_seen = self.camera.to_pixels(curve.azimuth_deg, curve.altitude_deg)
        shown = is_seen & (curve.altitude_deg >= 0)
        # A long jump across the picture is a panorama's seam, and is not drawn.
        drawn = shown[:-1] & shown[1:] & (np.abs(np.diff(x)) < self.camera.lens.width / 16)
        points = np.stack([x, y], axis=1)
        return [
            points[start : stop + 1] for start, stop in runs(drawn if chosen is None else drawn & chosen[:-1])
        ]

    def mesh(self, step_deg: float = 1.0) -> tuple[Floats, Floats, Floats]:
        """What the lens does not cover counts as underfoot."""
        xy = pixel_mesh(self.camera.lens)
        azimuth, altitude = self.camera.to_sky(xy[..., 0], xy[..., 1])
        return azimuth, np.where(self.camera.lens.shows(xy[..., 0], xy[..., 1]), altitude, -90), xy
