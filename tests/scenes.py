"""Made-up photos of a typed site, drawn with the lens formulas written out afresh."""

import numpy as np
from PIL import Image

from sunpath_plot import load_site

SKY, GROUND = (110, 160, 230), (50, 70, 40)
FISHEYE_ZENITHS = {
    "fisheye": lambda out, half: out * half,
    "equisolid": lambda out, half: 2 * np.arcsin(np.minimum(out * np.sin(half / 2), 1)),
    "stereographic": lambda out, half: 2 * np.arctan(out * np.tan(half / 2)),
    "orthographic": lambda out, half: np.arcsin(np.minimum(out * np.sin(half), 1)),
}


def typed(latitude):
    turn = 0 if latitude > 0 else 180
    things = [
        {"corners": [[(at + turn) % 360, top] for at, top in ((110, 20), (130, 33), (150, 25))]},
        {"azimuth": [(195 + turn) % 360, (225 + turn) % 360], "altitude": 42, "base": 14, "shape": "round"},
    ]
    return {"latitude": latitude, "longitude": 11, "timezone": "UTC", "obstructions": things}


def directions(lens, x, y, size, heading=0, pitch=0, roll=0, field_of_view=180):
    """Azimuth and altitude of pixels, and whether the lens covers them."""
    right, up, wide, inside = x - size[0] / 2, size[1] / 2 - y, np.radians(field_of_view), True
    if lens == "flat":
        ray = np.array([right, np.full_like(right, size[0] / 2 / np.tan(wide / 2)), up])
    else:
        if lens == "sphere":
            turn, rise = right / size[0] * 2 * np.pi, up / size[1] * np.pi
        elif lens == "panorama":
            turn, rise = right / size[0] * wide, np.arctan((up + 0.4 * size[1]) / size[0] * wide)
        else:
            out = np.hypot(right, up) / (0.48 * size[1])
            turn, rise, inside = (
                np.arctan2(-right, up),
                np.pi / 2 - FISHEYE_ZENITHS[lens](out, wide / 2),
                out <= 1,
            )
        ray = np.array([np.sin(turn) * np.cos(rise), np.cos(turn) * np.cos(rise), np.sin(rise)])
    for first, second, angle in ((2, 0, roll), (1, 2, pitch), (0, 1, -heading)):
        cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        ray[first], ray[second] = cos * ray[first] - sin * ray[second], sin * ray[first] + cos * ray[second]
    azimuth, altitude = np.degrees([np.arctan2(ray[0], ray[1]), np.arctan2(ray[2], np.hypot(*ray[:2]))])
    return azimuth % 360, altitude, inside


def draw(path, site, lens, size=(900, 450), mask=True, sun=None, exif=None, **pose):
    """Write the photo and its mask, and give its entry for a site file."""
    site = load_site(site)
    y, x = np.indices(size[::-1]) + 0.5
    azimuth, altitude, inside = directions(lens, x, y, size, **pose)
    sky = (altitude > 0) & inside
    for seen in site.silhouettes(site.point()):
        sky &= seen.cover(azimuth, altitude) == 0
    colours = np.where(sky[..., None], SKY, GROUND) * np.asarray(inside)[..., None]
    if sun:
        colours[np.hypot(x - sun[0], y - sun[1]) < 7] = 255
    Image.fromarray(colours.astype(np.uint8)).save(path, **{"exif": exif} if exif is not None else {})
    if mask:
        Image.fromarray(sky).save(path.with_name(f"{path.stem}-sky.png"))
    circle = {"circle": [size[0] / 2, size[1] / 2, 0.48 * size[1]]} if lens in FISHEYE_ZENITHS else {}
    return {"file": str(path), "lens": lens, **circle, **pose}


def mark(lens, pixel, size, **pose):
    azimuth, altitude, _ = directions(lens, *np.array(pixel, float), size, **pose)
    return {"pixel": list(pixel), "azimuth": float(azimuth), "altitude": float(altitude)}


def photographed(site, *photos):
    return {**site, "obstructions": [], "photos": list(photos)}
