"""What was read from a photo is held against nature, whichever way it came in."""

from datetime import datetime

import numpy as np
import pytest
from PIL import Image, ImageOps
from scenes import GROUND, SKY, draw, mark, photographed, typed
from support import EXAMPLES, SHARED, loss, needs_shared

from sunpath_plot import Study, SunpathError, load_site, mask_photo, sun_at
from sunpath_plot.render import photo as render

SITE = typed(48)
WHOLE = loss(load_site(SITE))


def two_circles(path, size, centres, radius, surround=0):
    y, x = np.indices(size[::-1])
    pixels = np.full((*x.shape, 3), surround, np.uint8)
    for middle_x, middle_y in centres:
        inside = np.hypot(x - middle_x, y - middle_y) < radius
        pixels[inside] = np.where((y < middle_y)[inside, None], SKY, GROUND)
    Image.fromarray(pixels).save(path)
    return {"file": str(path), "heading": 180}


@pytest.mark.parametrize("lens", ["sphere", "fisheye", "panorama", None])
@pytest.mark.parametrize(
    ("size", "centres", "radius", "surround"),
    [
        ((800, 400), [(200, 200), (600, 200)], 200, 0),
        ((800, 400), [(200, 200), (600, 200)], 208, 0),
        ((800, 400), [(200, 200), (600, 200)], 170, 255),
        ((640, 360), [(160, 160), (480, 160)], 155, 0),
        ((400, 800), [(200, 200), (200, 600)], 195, 0),
    ],
)
def test_two_circles_are_refused(tmp_path, lens, size, centres, radius, surround):
    entry = two_circles(tmp_path / "a.jpg", size, centres, radius, surround)
    with pytest.raises(SunpathError, match="two circles"):
        load_site(photographed(SITE, entry | ({"lens": lens} if lens else {})))


def test_two_circles_get_no_mask_unless_one_is_chosen(tmp_path):
    entry = two_circles(tmp_path / "a.jpg", (800, 400), [(200, 200), (600, 200)], 195)
    with pytest.raises(SunpathError, match=r"circle: \[60[01], 20[01], 19\d\]"):
        mask_photo(entry["file"], lens="sphere")
    assert (
        "circle: [600, 200, 195]" in mask_photo(entry["file"], lens="fisheye", circle=[600, 200, 195]).lines
    )


@pytest.mark.parametrize(("height", "waviness"), [(0.7, 0.05), (0.9, 0.02), (0.7, 0)])
def test_black_trees_round_a_fisheyes_rim_are_a_question(tmp_path, height, waviness):
    y, x = np.indices((600, 800)) - np.array([300, 400])[:, None, None]
    is_sky = np.hypot(x, y) < 290 * height * (1 + waviness * np.sin(9 * np.arctan2(y, x)))
    Image.fromarray(np.where(is_sky[..., None], SKY, 2).astype(np.uint8)).save(tmp_path / "a.jpg")
    entry = {"file": tmp_path / "a.jpg", "lens": "fisheye", "heading": 0}
    with pytest.raises(SunpathError, match=r"rim of the lens.*circle: \[400, 300, 300\]"):
        load_site(photographed(SITE, entry))
    guessed = load_site(photographed(SITE, entry | {"circle": [400, 300, 300]}))
    assert "hide the rim" in guessed.warnings[0]
    hedge = {"azimuth": [0, 360], "altitude": 90 * (1 - height)}
    assert loss(load_site(photographed(SITE, entry | {"circle": [400, 300, 290]}))) == pytest.approx(
        loss(load_site(SITE | {"obstructions": [hedge]})), abs=1
    )


@pytest.fixture
def sweep(tmp_path):
    """Its level is nine tenths of the way down."""
    return draw(tmp_path / "a.png", SITE, "panorama", heading=170, field_of_view=200)


def test_much_sky_below_an_assumed_level_is_refused_until_it_is_marked(sweep):
    with pytest.raises(SunpathError, match=r"below its level.*mark a pixel at eye level"):
        load_site(photographed(SITE, sweep))
    level = mark("panorama", (100, 405), (900, 450), heading=170, field_of_view=200)
    site = load_site(photographed(SITE, sweep | {"marks": [level]}))
    assert loss(site) == pytest.approx(WHOLE, abs=0.2) and site.warnings == ()


def test_a_typed_level_is_warned_of_and_never_refused(sweep):
    site = load_site(photographed(SITE, sweep | {"pitch": 0}))
    assert "below its level" in site.warnings[0] and Study(site).photos.plates[0].camera.pitch_deg == 0


def test_the_check_picture_gives_no_figure_until_it_is_level(sweep, monkeypatch):
    headlines, heading = [], render.Heading
    monkeypatch.setattr(render, "Heading", lambda *words: headlines.append(words[2]) or heading(*words))
    keys = {"lens": "panorama", "heading": 170, "field_of_view": 200, "latitude_deg": 48, "force": True}
    assert "below its level" in " ".join(mask_photo(sweep["file"], **keys).warnings)
    level = mark("panorama", (100, 405), (900, 450), heading=170, field_of_view=200)
    mask_photo(sweep["file"], marks=[level], **keys)
    assert headlines[0] == "Sky lies below the level" and "%" in headlines[1]


@pytest.mark.parametrize(("lean", "is_doubted"), [(2, False), (15, True), (180, True)])
def test_a_sphere_that_leant_or_hung_upside_down(tmp_path, lean, is_doubted):
    entry = draw(tmp_path / "a.png", SITE, "sphere", heading=180, roll=lean)
    del entry["roll"]
    assert ("below its level" in " ".join(load_site(photographed(SITE, entry)).warnings)) == is_doubted


@pytest.mark.parametrize(("lens", "pose"), [("fisheye", {}), ("flat", {"pitch": 30, "field_of_view": 90})])
def test_an_inverted_mask_is_named(tmp_path, lens, pose):
    entry = draw(tmp_path / "a.png", SITE, lens, (400, 400), heading=200, **pose)
    with Image.open(tmp_path / "a-sky.png") as mask:
        ImageOps.invert(mask.convert("L")).save(tmp_path / "a-sky.png")
    assert "inverted" in load_site(photographed(SITE, entry)).warnings[0]


def test_a_brick_wall_has_no_sky_and_says_so(tmp_path):
    rows, columns = np.indices((300, 400))
    is_mortar = (rows % 10 < 2) | (columns % 30 < 2)
    Image.fromarray(np.where(is_mortar[..., None], (200, 185, 160), (140, 70, 50)).astype(np.uint8)).save(
        tmp_path / "a.png"
    )
    assert "next to no sky" in mask_photo(tmp_path / "a.png", lens="flat").warnings[0]


def stamped(tmp_path, reading, true_offset, tagged_offset=None):
    """A sphere that faces south, with the sun where it was when its clock showed the reading."""
    site = SITE | {"timezone": "Europe/Berlin"}
    sun = sun_at(load_site(site), datetime.fromisoformat(reading + true_offset))
    exif = Image.Exif()
    exif.get_ifd(0x8769)[36867] = reading.replace("-", ":") + ":00"
    if tagged_offset:
        exif.get_ifd(0x8769)[36881] = tagged_offset
    pixel = [sun.azimuth_deg * 2.5, 225 - sun.altitude_deg * 2.5]
    entry = draw(tmp_path / "a.jpg", site, "sphere", exif=exif)
    return photographed(site, entry | {"marks": [{"pixel": pixel, "sun": "taken"}]})


@pytest.mark.parametrize(
    ("reading", "offset", "season"),
    [
        ("2025-07-10 12:50", "+01:00", "winter"),
        ("2025-07-10 09:00", "+01:00", "winter"),
        ("2025-12-10 12:40", "+02:00", "summer"),
    ],
)
def test_a_clock_on_the_other_seasons_time_is_named_with_its_cure(tmp_path, reading, offset, season):
    site = stamped(tmp_path, reading, offset)
    warning = load_site(site).warnings[-1]
    assert f"left on {season} time" in warning and f"sun: {reading}{offset}" in warning
    site["photos"][0]["marks"][0]["sun"] = reading + offset
    mended = load_site(site)
    assert Study(mended).photos.plates[0].camera.heading_deg == pytest.approx(180, abs=0.01)
    assert mended.warnings == ()


def test_a_clock_is_believed_if_the_suns_height_or_a_tag_bears_it_out(tmp_path):
    by_height = load_site(stamped(tmp_path, "2025-07-10 09:00", "+02:00"))
    assert by_height.warnings == () and "2025-07-10 09:00+02:00" in " ".join(by_height.notes)
    assert load_site(stamped(tmp_path, "2025-07-10 12:50", "+01:00", "+01:00")).warnings == ()


def test_the_example_draws_no_warning():
    assert load_site(EXAMPLES / "carport.yaml").warnings == ()


@needs_shared
@pytest.mark.parametrize("name", ["fisheye", "flat", "panorama", "sphere", "tilted"])
def test_the_reference_scene_draws_no_warning(name):
    assert load_site(SHARED / f"photos/drawn/{name}.yaml").warnings == ()


def test_a_fisheyes_picture_given_as_flat_is_read_so_with_a_warning(tmp_path):
    entry = draw(tmp_path / "a.png", SITE, "fisheye", (400, 400), heading=180)
    del entry["circle"]
    site = load_site(photographed(SITE, entry | {"lens": "flat", "pitch": 70, "field_of_view": 90}))
    assert "shows a circle" in site.warnings[0]
    assert Study(site).photos.plates[0].camera.lens.field_of_view_deg == 90
