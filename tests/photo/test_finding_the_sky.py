import numpy as np
import pytest
from PIL import Image
from scenes import draw, photographed, typed
from support import EXAMPLES, loss

from sunpath_plot import Study, load_site, mask_photo

SITE = typed(48)


def sky_in(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("L")) > 127


@pytest.mark.parametrize("options", [[], ["--canopy"]])
@pytest.mark.parametrize(("lens", "size"), [("sphere", (600, 300)), ("fisheye", (500, 400))])
def test_the_mask_needs_no_place_or_heading(run, tmp_path, lens, size, options):
    draw(tmp_path / "a.png", SITE, lens, size)
    before = (tmp_path / "a.png").read_bytes()
    ran = run("photo", "a.png", "--lens", lens, "-o", "found.png", *options)
    assert ran.status == 0 and "mask: found.png" in ran.out and "not drawn without" in ran.err
    assert (sky_in("found.png") != sky_in("a-sky.png")).mean() < 0.015
    assert (tmp_path / "found-check.png").exists() and (tmp_path / "a.png").read_bytes() == before


def test_a_fisheye_under_dense_trees_finds_its_specks_of_sky_unasked(run, tmp_path):
    rows, columns = np.indices((400, 400))
    inside = np.hypot(rows - 199.5, columns - 199.5) < 200
    specks = inside & (np.random.default_rng(1).random((200, 200)) < 0.06).repeat(2, 0).repeat(2, 1)
    colours = np.where(specks[..., None], (235, 240, 250), (40, 60, 30)) * inside[..., None]
    Image.fromarray(colours.astype(np.uint8)).save(tmp_path / "a.png")
    assert run("photo", "a.png", "--lens", "fisheye", "-o", "found.png").status == 0
    assert sky_in("found.png")[inside].mean() == pytest.approx(specks[inside].mean(), abs=0.01)


def test_the_sun_is_proposed_and_the_lines_make_a_site(tmp_path):
    (tmp_path / "a.jpg").write_bytes((EXAMPLES / "carport.jpg").read_bytes())
    (tmp_path / "site.yaml").write_text("latitude: 47.4\nlongitude: 8.5\n")
    found = mask_photo(tmp_path / "a.jpg", site=tmp_path / "site.yaml", lens="sphere")
    (tmp_path / "site.yaml").write_text(found.lines)
    site = load_site(tmp_path / "site.yaml")
    assert (
        Study(site).photos.plates[0].camera.heading_deg == pytest.approx(165, abs=0.3) and site.warnings == ()
    )


@pytest.mark.parametrize(("pixel", "is_off"), [("766,417", True), ("1080,410", False)])
def test_a_mark_far_from_a_plain_sun_draws_a_warning(run, pixel, is_off):
    ran = run("photo", EXAMPLES / "carport.jpg", "--lens", "sphere", "--sun", pixel, "-o", "sky.png")
    assert ("seems to be at 1076, 408" in ran.err) == is_off


def test_a_sun_with_no_time_is_only_offered(tmp_path):
    draw(tmp_path / "a.png", SITE, "sphere", mask=False, sun=(300, 100))
    found = mask_photo(tmp_path / "a.png", lens="sphere", latitude_deg=48, longitude_deg=11)
    assert found.sun_pixel == pytest.approx((300, 100), abs=1) and "# marks:" in found.lines


def test_without_a_mask_the_sky_is_found_afresh_the_same_each_time(tmp_path):
    site = photographed(SITE, draw(tmp_path / "a.png", SITE, "sphere", mask=False, heading=180))
    assert loss(load_site(site)) == loss(load_site(site)) == pytest.approx(loss(load_site(SITE)), abs=0.3)
    assert "nobody has checked it" in load_site(site).warnings[0]
    assert not (tmp_path / "a-sky.png").exists()


def test_a_stroke_mends_more_than_it_touches(run):
    picture = np.full((200, 300, 3), (120, 165, 230), np.uint8)
    picture[150:], picture[50:150, 100:200], picture[52:148, 102:198] = 40, 90, (126, 168, 228)
    Image.fromarray(picture).save("a.png")
    strokes = np.zeros((200, 300, 4), np.uint8)
    strokes[90:100, 130:170, 3] = 255
    Image.fromarray(strokes).save("strokes.png")
    for options, expected in (([], 1), (["--strokes", "strokes.png", "--force"], 0)):
        assert run("photo", "a.png", "--lens", "flat", *options).status == 0
        assert sky_in("a-sky.png")[55:145, 105:195].mean() == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "--force"),
        (["-o", "a.png", "--force"], "inputs"),
        (["-o", "a.jpg"], "must end in .png"),
        (["--force", "--sun", "5"], "X,Y"),
        (["--force", "--sun", "5,999"], "outside the picture"),
        (["--force", "--sun", "5,9"], "latitude and longitude"),
        (["--force", "--strokes", "a.png"], "clear layer"),
    ],
)
def test_a_refusal_changes_no_file(run, tmp_path, options, message):
    draw(tmp_path / "a.png", SITE, "sphere", (200, 100))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    ran = run("photo", "a.png", "--lens", "sphere", *options)
    assert ran.status == 2 and message in ran.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def found_in(tmp_path, pixels):
    Image.fromarray(pixels.astype(np.uint8)).save(tmp_path / "a.png")
    return sky_in(mask_photo(tmp_path / "a.png", lens="flat").mask)


def test_a_flat_photo_of_a_bare_wood_finds_the_gaps_between_its_trunks(tmp_path):
    random, (rows, columns) = np.random.default_rng(2), np.indices((300, 400))
    gaps = (random.random(200) < 0.45).repeat(2)[columns] & ((rows + columns) % 9 > 2) & (rows < 170)
    found = found_in(tmp_path, np.where(gaps[..., None], (215, 222, 235), (70, 58, 45)))
    assert gaps.mean() > 0.15 and (found != gaps).mean() < 0.01


def test_the_warm_band_of_a_sunset_is_sky(tmp_path):
    rows = np.arange(300)
    colours = [
        np.interp(rows, (0, 70, 150), one) for one in ((130, 190, 250), (170, 200, 160), (225, 205, 70))
    ]
    pixels = np.transpose(colours)[:, None].repeat(500, axis=1)
    is_sky = np.ones((300, 500), bool)
    is_sky[160:] = is_sky[110:, 60:140] = False
    assert (found_in(tmp_path, np.where(is_sky[..., None], pixels, 35)) != is_sky).mean() < 0.01


def test_a_sunlit_dune_is_not_a_sunset(tmp_path):
    rows, columns = np.indices((300, 500))
    is_sky = rows < 150 + 30 * np.sin(columns / 90)
    found = found_in(tmp_path, np.where(is_sky[..., None], (150, 185, 230), (225, 190, 140)))
    assert (found != is_sky).mean() < 0.01


@pytest.mark.parametrize(("mode", "suffix"), [("CMYK", "jpg"), ("P", "png"), ("L", "jpg"), ("LAB", "tif")])
def test_the_sky_is_found_in_other_colour_modes(tmp_path, mode, suffix):
    draw(tmp_path / "a.png", SITE, "sphere", (400, 200))
    with Image.open(tmp_path / "a.png") as image:
        image.convert(mode).save(tmp_path / f"b.{suffix}")
    found = mask_photo(tmp_path / f"b.{suffix}", lens="sphere")
    assert (sky_in(found.mask) != sky_in(tmp_path / "a-sky.png")).mean() < 0.015


@pytest.mark.parametrize("bits", [10, 12, 16])
def test_the_sky_is_found_whatever_part_of_sixteen_bits_is_used(tmp_path, bits):
    draw(tmp_path / "a.png", SITE, "sphere", (400, 200))
    is_sky = sky_in(tmp_path / "a-sky.png")
    Image.fromarray((np.where(is_sky, 0.9, 0.2) * 2**bits).astype(np.uint16)).save(tmp_path / "b.tif")
    assert (sky_in(mask_photo(tmp_path / "b.tif", lens="sphere").mask) != is_sky).mean() < 0.015


@pytest.mark.parametrize(
    ("lens", "size", "pose"),
    [
        ("sphere", (600, 300), {"pitch": 15, "roll": -121}),
        ("flat", (400, 300), {"pitch": 20, "roll": 85, "field_of_view": 70}),
    ],
)
def test_the_sky_is_found_however_the_camera_was_held(run, tmp_path, lens, size, pose):
    draw(tmp_path / "a.png", SITE, lens, size, heading=150, **pose)
    options = [f"--{name.replace('_', '-')}={value}" for name, value in pose.items()]
    assert run("photo", "a.png", "--lens", lens, *options, "-o", "found.png").status == 0
    assert (sky_in("found.png") != sky_in("a-sky.png")).mean() < 0.015
