import struct
import zlib

import numpy as np
import pytest
from PIL import Image
from scenes import draw, photographed, typed
from support import SHARED, loss, needs_shared

from sunpath_plot import Study, SunpathError, load_site
from sunpath_plot.formats.photo.picture import Picture, png_bytes

SITE = typed(48)
CORNER = np.zeros((40, 60), np.uint8)
CORNER[:20, :20] = 200


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize(("orientation", "quarters"), [(1, 0), (3, 2), (6, 1), (8, 3)])
def test_a_picture_is_read_as_it_is_displayed(tmp_path, suffix, orientation, quarters):
    exif = Image.Exif()
    exif[274] = orientation
    Image.fromarray(np.rot90(CORNER, quarters)).save(tmp_path / f"a.{suffix}", exif=exif)
    picture = Picture(tmp_path / f"a.{suffix}")
    assert (picture.width, picture.height) == (60, 40)
    assert np.abs(picture.rgba(100)[..., 0] - CORNER.astype(int)).mean() < 3


def test_sixteen_bits_and_transparency(tmp_path):
    Image.fromarray(CORNER.astype(np.uint16) * 257).save(tmp_path / "deep.png")
    Image.fromarray(np.dstack([CORNER * 0, 255 - CORNER])).save(tmp_path / "clear.png")
    for name in ("deep", "clear"):
        assert (Picture(tmp_path / f"{name}.png").grey(100) == CORNER).all()


def test_a_cropped_sphere_whose_tags_are_stale(tmp_path):
    entry = draw(tmp_path / "a.png", SITE, "sphere", heading=180)
    tags = {
        "FullPanoWidth": 1800,
        "CroppedAreaImageWidth": 1400,
        "CroppedAreaImageHeight": 500,
        "CroppedAreaTop": 100,
    }
    xmp = " ".join(f'GPano:{key}Pixels="{value}"' for key, value in tags.items()).encode()
    for source, target in (("a.png", "b.jpg"), ("a-sky.png", "b-sky.png")):
        with Image.open(tmp_path / source) as image:
            image.crop((100, 50, 800, 300)).save(tmp_path / target, xmp=xmp)
    cropped = load_site(photographed(SITE, entry | {"file": tmp_path / "b.jpg"}))
    assert loss(cropped) == pytest.approx(loss(load_site(SITE)), abs=0.2)


def test_tags_give_the_place_and_last_of_all_north(tmp_path):
    exif = Image.Exif()
    exif.get_ifd(0x8825).update(
        {1: "S", 2: (33.0, 30.0, 0.0), 3: "W", 4: (70.0, 0.0, 0.0), 16: "T", 17: 12.5}
    )
    entry = draw(tmp_path / "a.jpg", SITE, "sphere", exif=exif)
    site = load_site({"photos": [entry]})
    assert (site.latitude_deg, site.longitude_deg, Study(site).photos.plates[0].camera.heading_deg) == (
        -33.5,
        -70,
        12.5,
    )
    assert "heading tag" in site.warnings[0]
    assert load_site({"photos": [entry | {"heading": 3}]}).warnings == ()


def header_of(width, height):
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0), b"IDAT")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(one) - 4) + one + struct.pack(">I", zlib.crc32(one)) for one in chunks
    )


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("a.jpg", lambda data: b"hello", "not a picture"),
        ("a.jpg", lambda data: data[: len(data) // 2], "cut short"),
        ("a.jpg", lambda data: header_of(30_000, 15_000), "450 megapixels"),
        ("a.jpg", lambda data: png_bytes(np.zeros((700, 900), np.uint8)), "twice as wide"),
        ("a-sky.png", lambda data: header_of(400, 400), "not the shape of a.jpg"),
        ("a-sky.png", lambda data: data[:-200], "cut short"),
    ],
)
def test_bad_files_are_refused(tmp_path, name, damage, message):
    entry = draw(tmp_path / "a.jpg", SITE, "sphere", heading=0)
    (tmp_path / name).write_bytes(damage((tmp_path / name).read_bytes()))
    with pytest.raises(SunpathError, match=message):
        load_site(photographed(SITE, entry))


@needs_shared
def test_an_iphones_heic_gives_its_place_width_and_level():
    site = load_site({"photos": [{"file": SHARED / "photos/flat_iphone7_sunset.heic", "lens": "flat"}]})
    camera = Study(site).photos.plates[0].camera
    assert 50 < camera.lens.field_of_view_deg < 70 and abs(camera.roll_deg) < 3 and camera.pitch_deg
    turned_by_exif_alone = Picture(SHARED / "photos/flat_iphone7_castle.heic")
    assert (turned_by_exif_alone.width, turned_by_exif_alone.height) == (3024, 4032)
