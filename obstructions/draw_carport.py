"""Draw carport.jpg: a made-up view from a carport's roof, as a 360° camera would save it."""

from datetime import datetime
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import sunpath_plot

WIDTH, HEIGHT, HEADING, EYE = 6000, 3000, 165, 3.0
PLACE, TAKEN = (47.4, 8.5), datetime(2026, 5, 4, 10, 20)
random = np.random.default_rng(4)
sun = sunpath_plot.sun_at(sunpath_plot.Site(*PLACE), TAKEN)


def toward(azimuth, altitude):
    azimuth, altitude = np.radians(np.broadcast_arrays(azimuth, altitude))
    return np.stack(
        [np.sin(azimuth) * np.cos(altitude), np.cos(azimuth) * np.cos(altitude), np.sin(altitude)], -1
    )


SUN = toward(sun.azimuth_deg, sun.altitude_deg)


def noise(shape, cells, octaves):
    layers = (random.random((cells[0] << n, cells[1] << n), np.float32) for n in range(octaves))
    smooth = (
        np.asarray(Image.fromarray(one).resize(shape[::-1], Image.Resampling.BICUBIC)) for one in layers
    )
    return sum((layer - 0.5) * 0.55**n for n, layer in enumerate(smooth))


def mixed(one, other, share):
    return np.asarray(one) + (np.asarray(other) - np.asarray(one)) * np.clip(share, 0, 1)[..., None]


def sky_and_lawn():
    azimuth, altitude = np.meshgrid(np.linspace(-180, 180, 3000) + HEADING, np.linspace(90, -90, 1500))
    colour = mixed((196, 218, 238), (58, 118, 200), np.abs(altitude / 62) ** 0.6)
    cloud = (
        noise(altitude.shape, (26, 14), 6)
        - 0.16
        - np.abs(altitude - 17) / 75
        - ((azimuth - HEADING) / 180) ** 12
    )
    colour = mixed(colour, (240, 243, 247), np.clip(cloud * 3.2, 0, 0.92))
    away = np.degrees(np.arccos(np.clip(toward(azimuth, altitude) @ SUN, -1, 1)))
    colour = mixed(colour, (255, 255, 255), 0.4 * np.exp(-away / 14) + 1.6 * np.exp(-((away / 3) ** 2)))
    hills = 2.4 + 3 * noise((1, 3000), (1, 9), 5) * np.cos(np.radians(azimuth[0] - HEADING) / 2)
    colour = mixed(colour, (104, 132, 134), (hills - altitude) * 9)
    lawn = mixed((78, 116, 54), (122, 152, 72), 0.5 + noise(altitude.shape, (60, 30), 5))
    return Image.fromarray(mixed(colour, lawn, -altitude * 9).astype(np.uint8)).resize((WIDTH, HEIGHT))


def pixels(points):
    x, y, z = (np.asarray(points, float) - (0, 0, EYE)).T
    across = (np.degrees(np.arctan2(x, y)) - HEADING + 180) % 360
    return np.stack([across, 90 - np.degrees(np.arctan2(z, np.hypot(x, y)))], 1) * WIDTH / 360


def face(corners, colour):
    corners = np.array(corners, float)
    ring = np.linspace(corners, np.roll(corners, -1, 0), 24, axis=1).reshape(-1, 3)
    pen.polygon(pixels(ring).ravel().tolist(), fill=tuple(colour))


def house(left, right, eaves, top, wall, roof):
    """Its front runs from left to right, as seen from here."""
    left, along = np.array([*left, 0.0]), np.array([*right, 0.0]) - [*left, 0]
    back = np.array([-along[1], along[0], 0]) / np.linalg.norm(along) * 4

    def at(share, height, depth=0.0):
        return left + along * share + back * depth + (0, 0, height)

    face([at(0, 0), at(1, 0), at(1, eaves), at(0, eaves)], wall)
    for row in np.arange(0, 1, 1 / 14):
        rise = [(eaves + (top - eaves) * up, up - 0.1) for up in (row, row + 1 / 13)]
        ends = [0.22 * depth - 0.01 for _, depth in rise]
        tiles = [
            at(ends[0], *rise[0]),
            at(1 - ends[0], *rise[0]),
            at(1 - ends[1], *rise[1]),
            at(ends[1], *rise[1]),
        ]
        face(tiles, (np.array(roof) * random.uniform(0.88, 1.05)).astype(int).tolist())
    for share in np.arange(0.1, 0.9, 0.22):
        for sill in np.arange(1, eaves - 1.5, 2.7):
            for rim, colour in ((0.012, (236, 232, 222)), (0, (52, 66, 80))):
                a, b, low, high = share - rim, share + 0.12 + rim, sill - 10 * rim, sill + 1.3 + 10 * rim
                face([at(a, low), at(b, low), at(b, high), at(a, high)], colour)


def tree(azimuth, distance, radius, base, top, green, is_conifer=False):
    foot = toward(azimuth, 0.0) * distance
    side = toward(azimuth + 90, 0.0) * radius * 0.06
    face(
        [foot - side, foot + side, foot + side / 3 + (0, 0, top * 0.7), foot - side / 3 + (0, 0, top * 0.7)],
        (58, 46, 36),
    )
    count = int(30_000 * radius / distance) + 300
    if is_conifer:
        level, turn = 1 - random.random(count) ** 0.5, random.uniform(0, 360, count)
        outward = toward(turn, 0.0)
        reach = (1 - level) * (1 - 0.3 * (level * 11 % 1)) * random.uniform(0.5, 1, count)
        offsets = outward * reach[:, None] + np.outer(2 * level - 1, (0, 0, 1))
    else:
        boughs, outward = (
            one / np.linalg.norm(one, axis=1, keepdims=True)
            for one in (random.normal(size=(n, 3)) for n in (46, count))
        )
        offsets = (boughs * random.uniform(0.45, 0.8, (46, 1)))[
            random.integers(46, size=count)
        ] + 0.24 * outward
    leaves = foot + (0, 0, (base + top) / 2) + offsets * (radius, radius, (top - base) / 2)
    light = 0.8 + 0.24 * (outward @ SUN) + 0.2 * offsets[:, 2] + random.normal(0, 0.07, count)
    order = np.argsort(-np.linalg.norm(leaves - (0, 0, EYE), axis=1))
    for (x, y), lit in zip(pixels(leaves)[order].tolist(), light[order].tolist(), strict=True):
        size = random.uniform(2.5, 6)
        pen.ellipse(
            (x - size, y - size * 0.7, x + size, y + size * 0.7), tuple(int(part * lit) for part in green)
        )


picture = sky_and_lawn()
pen = ImageDraw.Draw(picture)
for bearing in np.arange(-9, 340, 4.5):
    tree(bearing + random.uniform(-1, 1), 70, random.uniform(3, 5), 0, random.uniform(4.5, 9), (74, 112, 70))
house((27, 12), (29, -1), 5.5, 8.5, (214, 196, 160), (128, 72, 54))
house((-3, -21), (-15, -15), 6, 9.6, (222, 204, 172), (150, 78, 54))
house((-24, 8), (-15, 20), 5.5, 8, (196, 160, 130), (84, 76, 74))
tree(252, 24, 3.4, 1, 16, (44, 86, 58), is_conifer=True)
tree(266, 28, 3, 1, 13, (50, 92, 60), is_conifer=True)
tree(143, 19, 5.2, 3.6, 14, (96, 138, 52))
tree(40, 22, 4, 2, 10, (84, 126, 56))

exif = Image.Exif()
exif.get_ifd(0x8769)[36867] = f"{TAKEN:%Y:%m:%d %H:%M:%S}"
exif.get_ifd(0x8825).update({1: "N", 2: (PLACE[0], 0.0, 0.0), 3: "E", 4: (PLACE[1], 0.0, 0.0)})
picture.resize((3000, 1500), Image.Resampling.LANCZOS).save(
    Path(__file__).with_name("carport.jpg"), quality=84, exif=exif
)
