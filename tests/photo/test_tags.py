"""What a photo's tags say of its lens and its place, in each form that they are written."""

import math

import pytest
from PIL import Image
from scenes import draw, mark, photographed, typed
from support import loss

from sunpath_plot import Study, load_site
from sunpath_plot.formats.photo.tags import read_tags

SITE = typed(48)
WHOLE = loss(load_site(SITE))
NAMESPACE = "http://ns.google.com/photos/1.0/panorama/"
SPELLINGS = {
    "attributes": lambda tags: " ".join(f'GPano:{key}="{value}"' for key, value in tags.items()),
    "elements": lambda tags: "".join(f"<GPano:{key}> {value} </GPano:{key}>" for key, value in tags.items()),
    "prefix": lambda tags: (
        f"xmlns:ns1='{NAMESPACE}' " + " ".join(f"ns1:{key}='{value}'" for key, value in tags.items())
    ),
}
# The drawn sweep at twice its size: 200° wide, with its level nine tenths of the way down.
CYLINDER = {
    "ProjectionType": "Cylindrical",
    "CroppedAreaImageWidthPixels": 1800,
    "CroppedAreaImageHeightPixels": 900,
    "FullPanoWidthPixels": 3240,
    "CroppedAreaTopPixels": -810,
}


def tagged_sweep(tmp_path, tags, spelling="attributes"):
    draw(tmp_path / "a.png", SITE, "panorama", heading=170, field_of_view=200)
    with Image.open(tmp_path / "a.png") as image:
        image.save(tmp_path / "a.jpg", xmp=SPELLINGS[spelling](tags).encode())
    return {"file": tmp_path / "a.jpg", "heading": 170}


def lens_of(entry):
    return Study(load_site(photographed(SITE, entry))).photos.plates[0].camera.lens


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(
    "changes", [{}, {"ProjectionType": ""}, {"CroppedAreaTopPixels": 190, "FullPanoHeightPixels": 2000}]
)
def test_a_cylinders_tags_give_its_scale_and_level(tmp_path, spelling, changes):
    site = load_site(photographed(SITE, tagged_sweep(tmp_path, CYLINDER | changes, spelling)))
    assert loss(site) == pytest.approx(WHOLE, abs=0.2) and site.warnings == ()


def test_a_cylinders_pose_gives_north(tmp_path):
    entry = tagged_sweep(tmp_path, CYLINDER | {"PoseHeadingDegrees": "+1.7e2"})
    site = load_site(photographed(SITE, {"file": entry["file"]}))
    assert loss(site) == pytest.approx(WHOLE, abs=0.2) and "heading tag" in site.warnings[0]


def test_what_is_typed_beats_the_tags_and_the_marks(tmp_path):
    entry = tagged_sweep(tmp_path, CYLINDER)
    marks = [mark("panorama", at, (900, 450), heading=170, field_of_view=200) for at in ((90, 9), (800, 9))]
    assert lens_of(entry | {"field_of_view": 190}).field_of_view_deg == 190
    assert lens_of(entry | {"field_of_view": 190, "marks": marks}).field_of_view_deg == 190
    as_sphere = load_site(photographed(SITE, entry | {"lens": "sphere"}))
    assert "its tags say lens: panorama" in as_sphere.warnings[0]
    assert Study(as_sphere).photos.plates[0].camera.lens.full_width == 1620


def test_a_part_of_a_sphere_takes_a_typed_field_of_view(tmp_path):
    entry = draw(tmp_path / "a.png", SITE, "sphere", heading=180)
    for name in ("a.png", "a-sky.png"):
        with Image.open(tmp_path / name) as image:
            image.crop((200, 100, 700, 350)).save(tmp_path / name)
    site = load_site(photographed(SITE, entry | {"field_of_view": 200}))
    assert loss(site) == pytest.approx(WHOLE, abs=0.2)


def across_deg(width_mm, focal_mm):
    return 2 * math.degrees(math.atan(width_mm / 2 / focal_mm))


@pytest.mark.parametrize(
    ("size", "make", "tags", "expected_deg", "cause"),
    [
        ((400, 300), "", {41989: 26, 41988: 0.0}, across_deg(34.62, 26), None),
        ((450, 300), "", {41989: 26, 41988: 1.0}, across_deg(36, 26), None),
        ((400, 300), "Apple", {41989: 52, 41988: 2.0}, across_deg(34.62, 52), None),
        ((400, 300), "Google", {41989: 26, 41988: 2.0}, across_deg(34.62, 52), "zoomed"),
        ((400, 300), "Google", {41989: 78, 41988: 3.0}, across_deg(34.62, 78), "zoomed"),
        ((400, 225), "", {41989: 26}, across_deg(34.62, 26), "cropped"),
        ((225, 400), "", {41989: 26}, across_deg(34.62 * 9 / 16, 26), "cropped"),
        ((300, 300), "", {41989: 26}, across_deg(25.96, 26), "cropped"),
        ((450, 300), "", {41989: 26, 40962: 4000, 40963: 3000}, across_deg(36, 26), "cropped after"),
    ],
)
def test_zooms_and_crops(tmp_path, size, make, tags, expected_deg, cause):
    exif = Image.Exif()
    exif[271] = make
    exif.get_ifd(0x8769).update(tags)
    entry = draw(tmp_path / "a.jpg", SITE, "flat", size, exif=exif, heading=180, pitch=40, field_of_view=60)
    assert load_site(photographed(SITE, entry)).warnings == ()
    del entry["field_of_view"]
    warnings = load_site(photographed(SITE, entry)).warnings
    assert lens_of(entry).field_of_view_deg == pytest.approx(expected_deg, abs=0.05)
    assert [cause in text for text in warnings] == ([True] if cause else [])


def tags_with(gps=(), exif=()):
    tags = Image.Exif()
    tags.get_ifd(0x8825).update(gps)
    tags.get_ifd(0x8769).update(exif)
    return read_tags(tags, "")


@pytest.mark.parametrize(
    ("side", "latitude", "expected"),
    [
        *((side, (33.0, 30.0, 0.0), -33.5) for side in ("s", b"S", b"s\0", " S", "South")),
        ("n", (33.0, 30.0, 0.0), 33.5),
        ("S", 33.5, -33.5),
        ("S", (-33.0, 30.0, 0.0), -33.5),
        ("S", (33.0, 30.0, math.nan), -33.5),
        ("", (33.0, 30.0, 0.0), None),
        ("?", (33.0, 30.0, 0.0), None),
    ],
)
def test_a_place_in_any_form(side, latitude, expected):
    place = tags_with({1: side, 2: latitude, 3: "w", 4: (70.0, 0.0, 0.0)}).place_deg
    assert place == (None if expected is None else (expected, -70))


@pytest.mark.parametrize(("north", "is_magnetic"), [("m", True), (b"M\0", True), ("t", False)])
def test_a_magnetic_heading_in_any_form(north, is_magnetic):
    assert tags_with({16: north, 17: 12.0}).heading_is_magnetic == is_magnetic


@pytest.mark.parametrize("written", [b"2025:07:10 13:05:00\0", "2025-07-10T13:05:00", "2025/07/10 13:05:00"])
def test_a_time_in_any_form(written):
    assert tags_with(exif={36867: written, 36881: b"+02:00"}).taken.isoformat() == "2025-07-10T13:05:00+02:00"


def test_a_blank_time_leaves_the_gps_stamp_known_for_what_it_is():
    tags = tags_with({29: "2025:07:10", 7: (11.0, 5.0, 0.0)}, {36867: "0000:00:00 00:00:00"})
    assert tags.is_gps_time and tags.taken.isoformat() == "2025-07-10T11:05:00+00:00"
