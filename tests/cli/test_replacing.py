"""What an output may take the place of, with and without --force."""

import io
from pathlib import Path

import pytest
from PIL import Image, PngImagePlugin
from support import GREENSBORO

PLAN = """latitude: 40
obstructions: [{name: Shed, footprint: [[2, 2], [5, 2], [5, 4], [2, 4]], height: 3}]
area: {corners: [[-2, -2], [0, -2], [0, 0]], spacing: 1}
"""
SURVEY = "Name,Left,Right,Top\nOak,118,141,30\n"
TEXT_COMMANDS = [
    "assess site.yaml --csv",
    "sun site.yaml --date 2026-03-21 --csv",
    "insolation site.yaml --csv",
    "convert site.yaml",
    "map site.yaml --csv",
    "shadows site.yaml --times 12 --csv",
    "schema",
]
SVG = b'<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>'


def picture(format="PNG", **options):
    out, image = io.BytesIO(), Image.new("RGB", (128, 64), (150, 190, 250))
    image.paste((40, 50, 30), (0, 30, 128, 64))
    image.save(out, format, **options)
    return out.getvalue()


@pytest.fixture
def assert_needs_force(run):
    def check(command, name):
        before = Path(name).read_bytes()
        ran = run(*command.split(), "-o", name)
        assert ran.status == 2 and "--force" in ran.err and Path(name).read_bytes() == before
        assert run(*command.split(), "-o", name, "--force").status == 0 and Path(name).read_bytes() != before

    return check


@pytest.mark.parametrize("command", TEXT_COMMANDS)
def test_a_survey_is_kept_and_an_earlier_result_is_replaced(run, write, assert_needs_force, command):
    write(PLAN)
    write(SURVEY, "out.csv")
    assert_needs_force(command, "out.csv")
    assert run(*command.split(), "-o", "out.csv").status == 0


@pytest.mark.parametrize(
    "content",
    [
        SURVEY.encode("utf-16"),
        "Bezeichnung;Links;Rechts;Höhenwinkel\nEiche;118,5;141;30\n".encode("cp1252"),
        b"My garden\n\nName\tAzimuth\tWidth\tHeight (m)\tDistance (m)\nOak\t120\t20\t9\t12\n",
        b"Name,Azimuth,Top\nOak,118-141,30\n",
        b"Name,Left,Right,Top\nOak,118,,oops\n",
        *(picture(format) for format in ("JPEG", "TIFF", "WEBP", "BMP", "AVIF")),
    ],
    ids=lambda content: ascii(content[:12]),
)
def test_surveys_and_photos_are_kept(write, assert_needs_force, content):
    write(content, "work.dat")
    assert_needs_force("schema", "work.dat")


@pytest.mark.parametrize("content", ["My notes\n", "azimuth,altitude\n0,1\n120,2\n240,3\n", b"LASF\0\0"])
def test_so_is_anything_else_that_we_did_not_write(write, assert_needs_force, content):
    write(content, "old.csv")
    assert_needs_force("schema", "old.csv")


def test_an_earlier_table_is_replaced_until_somebody_has_changed_it(run, write, assert_needs_force):
    table = write("", "out.csv")
    for latitude in (40, 50):
        assert run("assess", "--lat", latitude, "--csv", "-o", table).status == 0
    table.write_text(table.read_text(encoding="utf-8") + "My own sums\n", encoding="utf-8")
    assert_needs_force("assess --lat 50 --csv", "out.csv")


@pytest.mark.parametrize(
    ("command", "name", "content"),
    [
        ("chart site.yaml", "pano.png", picture()),
        ("chart site.yaml --kind months", "logo.svg", SVG),
        ("map site.yaml", "pano.png", picture()),
        ("shadows site.yaml --times 12", "pano.png", picture()),
        ("shadows site.yaml --times 11,12", "cat.gif", picture("GIF")),
        ("chart site.yaml", "deeds.pdf", picture("PDF")),
        ("sheet site.yaml", "deeds.pdf", picture("PDF")),
        ("report site.yaml", "deeds.pdf", picture("PDF")),
    ],
    ids=["chart", "svg", "map", "shadows", "gif", "pdf", "typeset", "report"],
)
def test_only_our_own_pictures_are_replaced(run, write, assert_needs_force, command, name, content):
    write(PLAN)
    write(content, name)
    assert_needs_force(command, name)
    assert run(*command.split(), "-o", name).status == 0
    if name.endswith(".gif"):
        with Image.open(name) as animation:
            assert animation.n_frames == 2


def test_an_unsigned_chart_is_kept_whatever_its_name(write, assert_needs_force):
    info = PngImagePlugin.PngInfo()
    info.add_text("Software", "Matplotlib version3.10.0, https://matplotlib.org/")
    write(picture(pnginfo=info), "sunpath-chart.png")
    assert_needs_force("chart --lat 40", "sunpath-chart.png")


@pytest.mark.parametrize("command", ["assess site.yaml", "insolation site.yaml", "convert site.yaml"])
@pytest.mark.parametrize("named", ["logger.csv", "{file: ./logger.csv}"])
def test_a_file_that_an_option_overrides_is_kept(write, assert_needs_force, command, named):
    write(f"latitude: 36.1\nweather: {named}")
    write("time,ghi\n", "logger.csv")
    write(GREENSBORO.read_bytes(), "other.csv")
    assert_needs_force(f"{command} --weather other.csv", "logger.csv")


@pytest.mark.parametrize(
    "mistaken",
    [
        "latitude: 95\nweather: log.csv",
        "latitude: 40\nwether: log.csv",
        "latitude: 95\npoints: [{name: A, horizon: {file: .\\log.csv}}]",
        "latitude: [\nweather: log.csv",
        "latitude: \x01\nweather: log.csv",
    ],
)
def test_a_file_that_a_mistaken_site_names_is_kept(run, write, mistaken):
    log, sites = write("time,ghi\n", "log.csv"), (write("latitude: 40"), write(mistaken, "bad.yaml"))
    assert "bad.yaml names" in run("assess", *sites, "-o", log).err and log.read_text() == "time,ghi\n"


def test_force_never_replaces_what_was_read_or_a_site(run, write):
    survey, other = write(SURVEY, "survey.csv"), write(PLAN, "other.yaml")
    site = write("latitude: 40\nobstructions: survey.csv")
    for kept in (survey, site, other):
        assert "never written over" in run("assess", site, "-o", kept, "--force").err
    assert survey.read_text() == SURVEY and other.read_text() == PLAN


def test_a_blank_survey_replaces_a_filled_one_only_by_force(write, assert_needs_force):
    write(SURVEY, "survey.csv")
    assert_needs_force("sheet", "survey.csv")


def test_force_replaces_a_photos_own_mask_but_not_anothers(run, write):
    for name in ("a.jpg", "b.jpg"):
        write(picture("JPEG"), name)
    own, others = write(picture(), "a-sky.png"), write(picture(), "b-sky.png")
    assert "another photo, b.jpg" in run("photo", "a.jpg", "--lens", "sphere", "-o", others, "--force").err
    assert run("photo", "a.jpg", "--lens", "sphere", "--force").status == 0
    assert others.read_bytes() == picture() != own.read_bytes()
    assert run("photo", "a.jpg", "--lens", "sphere", "--check").status == 0
    write(picture(), "a-sky-check.png")
    assert "--force" in run("photo", "a.jpg", "--lens", "sphere", "--check").err
