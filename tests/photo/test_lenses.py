from datetime import datetime

import numpy as np
import pytest
from scenes import FISHEYE_ZENITHS, directions, draw, mark, photographed, typed
from support import SHARED, loss, needs_shared

from sunpath_plot import Study, SunpathError, load_site, sun_at
from sunpath_plot.base.arrays import wrap180
from sunpath_plot.photo.lenses import Camera, Cylinder, Fisheye, Flat, Sphere

SIZE = (800, 400)
LENSES = {
    "sphere": Sphere(*SIZE, 800),
    "panorama": Cylinder(*SIZE, 150, 360),
    "flat": Flat(*SIZE, 150),
    **{law: Fisheye(*SIZE, law, (400, 200, 192), 150) for law in FISHEYE_ZENITHS},
}


def camera_of(site):
    return Study(site).photos.plates[0].camera


@pytest.mark.parametrize("name", LENSES)
def test_each_lens_follows_its_formula_there_and_back(name):
    x, y = np.random.default_rng(1).uniform((270, 70), (530, 330), (200, 2)).T
    camera = Camera(LENSES[name], 130, 16, -9)
    azimuth, altitude = camera.to_sky(x, y)
    expected = directions(name, x, y, SIZE, 130, 16, -9, 150)
    assert np.abs([wrap180(azimuth - expected[0]), altitude - expected[1]]).max() < 1e-6
    back_x, back_y, is_seen = camera.to_pixels(azimuth, altitude)
    assert is_seen.all() and np.abs([back_x - x, back_y - y]).max() < 1e-5


@pytest.mark.parametrize("latitude", [48, -34])
@pytest.mark.parametrize("lens", LENSES)
def test_a_photo_of_a_scene_loses_what_its_readings_do(tmp_path, lens, latitude):
    site, heading = typed(latitude), 170 if latitude > 0 else 350
    pose = {
        "sphere": {"heading": 40, "pitch": 7, "roll": -5},
        "flat": {"heading": heading, "pitch": 20, "field_of_view": 150},
        "panorama": {"heading": heading, "field_of_view": 200},
        "orthographic": {"heading": 75},
    }.get(lens, {"heading": 75, "pitch": 4, "field_of_view": 200})
    size = (900, 450) if lens in ("sphere", "panorama") else (800, 800)
    entry = draw(tmp_path / "a.png", site, lens, size, **pose)
    if lens == "panorama":
        entry = {
            "file": entry["file"],
            "lens": lens,
            "marks": [mark(lens, at, size, **pose) for at in ((90, 300), (800, 200))],
        }
    found = load_site(photographed(site, entry))
    assert loss(found) == pytest.approx(loss(load_site(site)), abs=0.2)
    assert loss(found) > 5 and found.warnings == ()


@pytest.fixture
def leaning(tmp_path):
    pose, size = {"heading": 250, "pitch": 8, "roll": -6}, (400, 400)
    entry = draw(tmp_path / "a.png", typed(48), "fisheye", size, **pose)
    marks = [mark("fisheye", at, size, **pose) for at in ((90, 120), (320, 150), (210, 340))]
    return {key: value for key, value in entry.items() if key not in pose}, marks


def test_marks_give_the_heading_and_the_level(leaning):
    entry, marks = leaning
    camera = camera_of(load_site(photographed(typed(48), entry | {"marks": marks})))
    assert (camera.heading_deg, camera.pitch_deg, camera.roll_deg) == pytest.approx((250, 8, -6), abs=0.01)


def test_marks_that_disagree_warn_and_a_mirror_image_is_named(leaning):
    entry, marks = leaning
    off = [marks[0] | {"altitude": marks[0]["altitude"] + 9}, *marks[1:]]
    (warning,) = load_site(photographed(typed(48), entry | {"marks": off})).warnings
    assert "disagree" in warning and "mirror" not in warning
    flipped = [one | {"pixel": [400 - one["pixel"][0], one["pixel"][1]]} for one in marks]
    assert (
        "mirror image would fit" in load_site(photographed(typed(48), entry | {"marks": flipped})).warnings[0]
    )


def test_the_sun_gives_true_north_whatever_the_bearings(tmp_path):
    site = typed(48) | {"bearings": "magnetic", "declination": "10 E"}
    sun = sun_at(load_site(site), datetime(2026, 5, 4, 14, 32))
    pixel = [450 + (sun.azimuth_deg - 200) * 2.5, 225 - sun.altitude_deg * 2.5]
    entry = draw(tmp_path / "a.png", site, "sphere")
    by_sun = load_site(photographed(site, entry | {"marks": [{"pixel": pixel, "sun": "2026-05-04 14:32"}]}))
    assert camera_of(by_sun).heading_deg == pytest.approx(200, abs=0.01)
    assert camera_of(load_site(photographed(site, entry | {"heading": 190}))).heading_deg == 200


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "no way to find north"),
        ({"marks": [{"pixel": [901, 5], "azimuth": 1, "altitude": 1}]}, "outside the picture"),
        ({"marks": [{"pixel": [9, 5], "sun": "2026-05-04 23:30"}]}, "night"),
        ({"marks": [{"pixel": [9, 5], "sun": "taken"}]}, "does not say when"),
        ({"lens": "panorama", "heading": 9}, "two marks"),
        ({"lens": "flat", "heading": 9}, "field_of_view"),
        ({"lens": "fisheye", "heading": 9}, "circle"),
    ],
)
def test_nothing_is_guessed(tmp_path, keys, message):
    with pytest.raises(SunpathError, match=message):
        load_site(photographed(typed(48), draw(tmp_path / "a.png", typed(48), "sphere") | keys))


@needs_shared
@pytest.mark.parametrize("name", ["fisheye", "flat", "panorama", "sphere", "tilted"])
def test_the_reference_scene(name):
    assert loss(load_site(SHARED / f"photos/drawn/{name}.yaml")) == pytest.approx(18.15, abs=0.3)


@needs_shared
@pytest.mark.parametrize(("name", "pixel", "centre"), [("a", [638, 304], 160), ("b", [1611, 301], 349)])
def test_real_spheres_aimed_by_their_suns(name, pixel, centre):
    photo = {
        "file": SHARED / f"photos/equi_theta_sun_{name}.jpg",
        "marks": [{"pixel": pixel, "sun": "taken"}],
    }
    site = load_site({"latitude": 26.1819, "longitude": -81.76774, "timezone": -4, "photos": [photo]})
    assert camera_of(site).heading_deg == pytest.approx(centre, abs=2)
