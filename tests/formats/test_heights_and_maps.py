"""Grids, clouds and maps give the right skyline, whatever system, unit and wrapping they come in."""

import zipfile

import landscapes as made
import numpy as np
import pyproj
import pytest
from landscapes import PLACE, altitudes, site_text
from PIL import Image
from support import loss

from sunpath_plot import SunpathError
from sunpath_plot.formats.surroundings import entry

FOOT = 0.3048
# The tower is as high as it is far away.
TOWER_DEG = 45
OREGON, CAMBRIDGE = (44.05, -123.07), (52.18, 0.1)


def assert_tower(site, within_deg=1.0):
    assert altitudes(site, 180) == pytest.approx([TOWER_DEG], abs=within_deg)
    # Its sides are at 180° ± 26.6°.
    assert altitudes(site, 148, 212, 0) == pytest.approx([0, 0, 0], abs=0.1)
    assert min(altitudes(site, 158, 202)) > 35


@pytest.mark.parametrize(
    ("place", "system", "cell", "unit"),
    [
        pytest.param(PLACE, made.SYSTEM, 1, 1, id="plain"),
        pytest.param(OREGON, 2992, 3, FOOT, id="feet"),
        pytest.param(OREGON, "EPSG:26910+8228", 1, FOOT, id="heights in feet over a plan in metres"),
        pytest.param((37.4, -119.2), 5070, 1, 1, id="grid north 14 degrees from true"),
        pytest.param(CAMBRIDGE, 27700, 1, 1, id="a datum 120 m away"),
        pytest.param((60, 10), 3857, 2, 1, id="stretched twofold"),
        pytest.param((-33.9, 151.2), 4326, 1e-5, 1, id="degrees"),
    ],
)
def test_a_tower_stands_in_its_true_place(load, tmp_path, place, system, cell, unit):
    made.grid(tmp_path / "a.tif", place=place, system=system, cell=cell, unit=unit)
    assert_tower(load(site_text("a.tif", place=place)))


def test_the_datum_is_shifted_as_the_ordnance_survey_has_it(load, tmp_path):
    # The old observatory at Greenwich is on the meridian of this grid's datum, and 102 m west of WGS84's.
    made.grid(tmp_path / "a.tif", made.level, (51.4778, -0.0015), 27700)
    site = load("grid_position: [538882, 177331]\nsurroundings: a.tif")
    assert (site.latitude_deg, site.longitude_deg) == pytest.approx((51.4779, -0.0015), abs=1.5e-4)


def test_the_earth_curves_away_under_a_distant_peak(load, tmp_path):
    def peak(east, north):
        return 1000.0 * (np.hypot(east, north + 62_000) < 2000)

    made.grid(tmp_path / "a.tif", peak, cell=250, cells=561)
    drop = (1 - 0.13) * 60_200**2 / (2 * 6_371_000)
    expected = np.degrees(np.arctan2(1000 - drop, 60_200))
    assert altitudes(load(site_text("a.tif")), 180) == pytest.approx([expected], abs=0.02)


@pytest.mark.parametrize(
    ("code", "declared"), [(-9999, -9999), (-3.4e38, None), (32767, None), (np.nan, None)]
)
def test_holes_neither_cast_shade_nor_hide_what_is_beyond(load, tmp_path, code, declared):
    def holed(east, north):
        return np.where(made.box(east, north, (-4, 4), (-12, -6)), code, made.tower(east, north))

    made.grid(tmp_path / "a.tif", holed, nodata=declared)
    assert_tower(load(site_text("a.tif")))


def test_land_below_the_sea_is_no_hole(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda *at: made.tower(*at) - 500)
    assert_tower(load(site_text("a.tif")))


def test_tiles_join_by_pattern_and_in_a_zip(load, tmp_path):
    for name, columns in (("west", slice(0, 118)), ("east", slice(118, None))):
        made.grid(tmp_path / f"{name}.asc", part=(slice(None), columns), driver="AAIGrid")
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        for name in ("west.asc", "east.asc"):
            archive.write(tmp_path / name, f"folder/{name}")
    assert_tower(load(site_text("'*.asc'")))
    assert_tower(load(site_text("{file: both.zip, crs: EPSG:25832}")))


def test_a_list_of_x_y_and_z_is_a_grid(load, tmp_path):
    x, y, east, north = made.places(PLACE, made.SYSTEM, 1, 100)
    rows = np.column_stack([part.ravel() for part in (x, y, made.tower(east, north))])
    np.savetxt(tmp_path / "a.xyz", rows, "%.2f")
    assert_tower(load(site_text("{file: a.xyz, crs: 25832}")), 1.5)


def test_an_srtm_tile_is_placed_by_its_name(load, write):
    heights = np.full((1201, 1201), 500, ">i2")
    heights[624:] = 1500
    write(heights.tobytes(), "N48E009.hgt")
    expected = np.degrees(np.arctan2(1000, 24 / 1200 * 111_200))
    site = load(site_text("N48E009.hgt", place=(48.5, 9.5)))
    assert altitudes(site, 180, 0) == pytest.approx([expected, 0], abs=0.2)


def test_the_finest_file_is_used_where_it_reaches_and_the_coarse_one_beyond(load, tmp_path):
    made.grid(tmp_path / "near.tif")
    made.grid(tmp_path / "far.tif", lambda east, _: 100 + 500.0 * (east > 2000), system=3035, cell=30)
    site = load(site_text("[far.tif, near.tif]"))
    assert altitudes(site, 180, 90) == pytest.approx([TOWER_DEG, 14], abs=0.3)
    assert site.warnings == ()


def test_a_canopy_stands_on_the_ground_and_borrows_a_system(load, tmp_path):
    made.grid(tmp_path / "ground.tif", made.level)
    made.grid(tmp_path / "trees.asc", lambda *at: made.tower(*at) - 100, driver="AAIGrid", crs=None)
    site = load(
        site_text("[{file: ground.tif, holds: terrain}, {file: trees.asc, holds: canopy, kind: deciduous}]")
    )
    assert [(one.name, one.kind) for one in site.obstructions] == [("Trees", "deciduous")]
    assert "taken to be in that of ground.tif" in " ".join(site.notes)
    assert_tower(site)


def tower_of_returns(east, north):
    heights = made.tower(east, north)
    return heights, np.where(heights > 100, made.BUILDING, made.GROUND)


@pytest.mark.parametrize(("place", "system", "unit"), [(PLACE, made.SYSTEM, 1), (OREGON, 2992, FOOT)])
def test_lidar_in_metres_or_feet(load, tmp_path, place, system, unit):
    made.cloud(tmp_path / "a.laz", tower_of_returns, place, system, unit=unit)
    assert_tower(load(site_text("a.laz", place=place)), 1.5)


def test_noise_and_birds_cast_no_shade(load, tmp_path):
    def noisy(east, north):
        heights, classes = tower_of_returns(east, north)
        is_noise, bird = made.box(east, north, (-20, -15), (-5, 5)), np.hypot(east - 10, north).argmin()
        heights[is_noise], classes[is_noise], heights[bird], classes[bird] = 150, 18, 160, 1
        return heights, classes

    made.cloud(tmp_path / "a.las", noisy)
    assert max(altitudes(load(site_text("a.las")), 270, *np.arange(85, 95, 0.5))) < 0.1


@pytest.mark.parametrize(
    ("tags", "height"),
    [
        ({"height": "20"}, 20),
        ({"height": "20.0 m"}, 20),
        ({"height": "66'"}, 20.1),
        ({"building:levels": "5"}, 15),
        ({}, 6),
    ],
)
@pytest.mark.parametrize(("name", "text"), [("a.osm", made.osm_text), ("a.geojson", made.geojson_text)])
def test_a_maps_building_has_its_height_or_its_storeys_or_a_guess(load, write, name, text, tags, height):
    write(text(((-10, 10), (-30, -20), tags)), name)
    site = load(site_text(name))
    south, east = altitudes(site, 180, 90)
    assert height / np.tan(np.radians(south)) == pytest.approx(20, abs=0.1) and east == 0
    assert ("6 m was guessed" in " ".join(site.warnings)) == (not tags)


def test_a_pbf_gives_what_its_xml_does(load, write, tmp_path):
    import osmium

    xml = write(made.osm_text(((-10, 10), (-30, -20), {"height": "20"})), "a.osm")
    with osmium.SimpleWriter(str(tmp_path / "a.osm.pbf")) as writer:
        for item in osmium.FileProcessor(str(xml)):
            writer.add(item)
    from_pbf = load(site_text("a.osm.pbf"))
    assert loss(from_pbf) == pytest.approx(loss(load(site_text("a.osm"))), abs=0.01)
    assert from_pbf.surroundings.credits == ("© OpenStreetMap contributors, ODbL",)


def test_data_that_ends_nearby_draws_a_warning(load, tmp_path):
    made.grid(tmp_path / "a.tif", cells=80)
    assert "ends 40 m away" in " ".join(load(site_text("a.tif")).warnings)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (PLACE[::-1], "look swapped"),
        ((48, -9), "west is negative"),
        ((48.005, 9), r"the site is 43\d m outside this data"),
    ],
)
def test_a_site_outside_the_data_is_told_how_far_and_why(load, tmp_path, place, words):
    made.grid(tmp_path / "a.tif")
    with pytest.raises(SunpathError, match=words):
        load(site_text("a.tif", place=place))


def test_a_site_on_a_hole_is_refused(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda east, north: np.where(np.hypot(east, north) < 30, np.nan, 5))
    with pytest.raises(SunpathError, match="on a hole"):
        load(site_text("a.tif"))


def test_a_file_with_no_system_is_offered_those_that_fit(load, write, tmp_path):
    made.cloud(tmp_path / "a.laz", tower_of_returns, CAMBRIDGE, 27700, step=1, count=80, is_named=False)
    with pytest.raises(SunpathError, match="crs: EPSG:27700"):
        load(site_text("a.laz", place=CAMBRIDGE))
    write(pyproj.CRS(27700).to_wkt("WKT1_ESRI"), "a.prj")
    assert altitudes(load(site_text("a.laz", place=CAMBRIDGE)), 180)[0] > 40


def test_a_towns_centre_places_no_surroundings(load, tmp_path):
    made.grid(tmp_path / "a.tif")
    with pytest.raises(SunpathError, match="centre"):
        load("place: Stuttgart, Germany\nsurroundings: a.tif")


@pytest.mark.parametrize("layout", [{"count": 3, "dtype": "uint8"}, {"dtype": "uint8"}])
def test_a_picture_is_not_heights(load, tmp_path, layout):
    made.grid(tmp_path / "a.tif", **layout)
    with pytest.raises(SunpathError, match="this is a picture"):
        load(site_text("a.tif"))


def test_heights_with_no_place_are_refused(load, tmp_path):
    Image.new("F", (50, 50), 100).save(tmp_path / "a.tif")
    with pytest.raises(SunpathError, match="does not say where it is"):
        load(site_text("a.tif"))


@pytest.mark.parametrize("name", ["a.tif", "a.asc", "a.las", "a.laz", "a.osm", "a.geojson", "a.zip"])
def test_a_download_that_was_cut_off_is_refused(load, write, tmp_path, name):
    path, building = tmp_path / name, ((-10, 10), (-30, -20), {})
    if name in ("a.tif", "a.asc"):
        made.grid(path)
    elif name in ("a.las", "a.laz"):
        made.cloud(path, made.street, count=100)
    elif name == "a.zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.write(made.grid(tmp_path / "in.tif"), "in.tif")
    else:
        write((made.osm_text if name == "a.osm" else made.geojson_text)(building), name)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(SunpathError, match="cut off"):
        load(site_text(name))


def test_a_login_page_is_not_the_data(load, write):
    write("<!DOCTYPE html><html>Please sign in</html>", "a.laz")
    with pytest.raises(SunpathError, match="web page"):
        load(site_text("a.laz"))


def test_without_the_extra_one_line_says_what_to_install(run, write, monkeypatch):
    monkeypatch.setattr(entry, "find_spec", lambda name: None)
    ran = run("assess", write(site_text("a.tif")))
    assert ran.status == 2 and "[gis]" in ran.err and "Traceback" not in ran.err
