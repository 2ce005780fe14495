"""What works for a drawn thing works for surroundings, and their roofs are found and mapped."""

from dataclasses import replace
from pathlib import Path

import landscapes as made
import numpy as np
import pytest
import rasterio
import shapely
import yaml
from landscapes import altitudes, site_text
from support import EXAMPLES, loss

from sunpath_plot import Collector, Study, SunpathError, assess, find_roofs, load_site, map_around
from sunpath_plot.assessment.around import faces
from sunpath_plot.assessment.assess import assessed
from sunpath_plot.base.arrays import turned
from sunpath_plot.jobs.around import choice_warnings, face_for_panels
from sunpath_plot.obstruction.height_field import HeightField

DRAWN_TOWER = "{name: Tower, footprint: [[-10, -30], [10, -30], [10, -20], [-10, -20]], height: 20}"
BED = "areas: [{name: Bed, corners: [[-3, -3], [3, -3], [3, 3], [-3, 3]]}]\n"
ROUND_THE_TREE = "[[[-3, -20], [9, -20], [9, -8], [-3, -8]]]"


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    return made.cloud(tmp_path_factory.mktemp("street") / "street.laz", made.street).as_posix()


def test_a_grid_shades_a_point_and_a_bed_as_the_drawn_thing_does(load, tmp_path):
    made.grid(tmp_path / "a.tif", cell=0.25, cells=280)
    drawn = f"latitude: 48\nlongitude: 9\nsurvey_height: 0\nobstructions: [{DRAWN_TOWER}]\n"
    for more in ("", BED):
        from_grid, from_drawing = (assess(load(text + more)).year for text in (site_text("a.tif"), drawn))
        assert from_grid.beam_lost_percent == pytest.approx(from_drawing.beam_lost_percent, abs=0.6)
        assert from_grid.solar_access_percent == pytest.approx(from_drawing.solar_access_percent, abs=0.6)


def test_scattered_far_trees_shade_a_bed_as_they_do_its_corners(load, tmp_path):
    def copse(east, north):
        return 12.0 * ((np.hypot(east - 20, north + 60) < 4) | (np.hypot(east + 90, north + 70) < 4))

    made.grid(tmp_path / "ground.tif", made.level, cells=400)
    made.grid(tmp_path / "trees.tif", copse, cells=400)
    files = "[{file: ground.tif, holds: terrain}, {file: trees.tif, holds: canopy}]"
    corners = "points: [{name: A, position: [-3, -3]}, {name: B, position: [3, 3]}]\ncollector: {tilt: 0}"
    bed, at_corners = (assess(load(site_text(files, more))).year for more in (BED, corners))
    assert bed.solar_access_percent == pytest.approx(at_corners.solar_access_percent, abs=0.1)


def test_terrain_buildings_and_trees_are_ranked_apart(load, street):
    site = load(site_text(street, "points: [{name: Lawn, position: [0, -5]}]", height=1))
    assert [one.name for one in site.obstructions] == ["Buildings", "Trees"]
    assert assess(site).obstructions[0].name == "Trees"


def test_trees_are_opaque_unless_their_kind_says_otherwise(load, street):
    opaque, bare_in_winter = (
        loss(load(site_text(f"{{file: {street}{more}}}", height=0.5))) for more in ("", ", kind: deciduous")
    )
    assert 0 < bare_in_winter < 0.7 * opaque


def test_heights_are_from_the_surface_under_the_survey_point(load, street):
    points = "points: [{name: Lawn, position: [20, -5]}, {name: Ridge, position: [0, 3]}]"
    lawn, ridge = (point.position_m[2] for point in load(site_text(street, points, height=1)).points)
    roof_here = 5 + 2 * np.tan(np.radians(40))
    assert (lawn, ridge) == pytest.approx((1 - roof_here, 1 + 3 * np.tan(np.radians(40))), abs=0.3)


def test_a_drawn_thing_stands_on_the_ground_under_it(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda _, north: 100.0 - 5 * (north < -10))
    site = load(site_text("a.tif", f"obstructions: [{DRAWN_TOWER}]"))
    assert altitudes(site, 180) == pytest.approx([np.degrees(np.arctan2(15, 20))], abs=0.05)


def test_a_clearing_takes_a_tree_down_now_or_as_a_proposal(run, write, load, street):
    standing = loss(load(site_text(street, height=0.5)))
    cleared = loss(load(site_text(f"{{file: {street}, clear: {ROUND_THE_TREE}}}", height=0.5)))
    proposal = write(site_text(f"{{file: {street}, clear: {ROUND_THE_TREE}, proposed: true}}", height=0.5))
    result = run("assess", proposal, "--json").json
    assert cleared < 0.1 * standing
    assert result["year"]["beam_lost_percent"] == pytest.approx(standing, abs=0.01)
    assert result["against"]["year"]["beam_lost_percent"] == pytest.approx(cleared, abs=0.01)


def test_both_faces_are_found_and_neither_shades_itself(load, street):
    site = load(site_text(f"{{file: {street}, clear: {ROUND_THE_TREE}}}"))
    south, north = find_roofs(site).faces
    assert (south.tilt_deg, south.azimuth_deg, north.tilt_deg) == pytest.approx((40, 180, 40), abs=0.3)
    assert south.area_m2 == pytest.approx(24 * 5 / np.cos(np.radians(40)), rel=0.08)
    assert south.solar_access_percent > 99.5
    assert (south.longitude_deg, south.latitude_deg) == pytest.approx(made.degrees(0, 0.5), abs=3e-6)


def test_a_grids_faces_have_true_bearings(load, tmp_path):
    place = (37.4, -119.2)
    made.grid(tmp_path / "a.tif", lambda *at: made.street(*at)[0], place, 5070, cell=0.5, cells=120)
    best = find_roofs(load(site_text("a.tif", place=place)), 8).faces[0]
    assert (best.tilt_deg, best.azimuth_deg) == pytest.approx((40, 180), abs=1)


def test_outlines_cut_a_terrace_into_houses(load, write, street):
    houses = [((x, x + 12), (-2, 8), {"name": name}) for x, name in ((-12, "West"), (0, "East"))]
    write(made.osm_text(*houses), "a.osm")
    faces = find_roofs(load(site_text(f"[{street}, a.osm]"))).faces
    assert sorted(face.building for face in faces) == ["East", "East", "West", "West"]
    assert [face.area_m2 for face in faces] == pytest.approx([60 / np.cos(np.radians(40))] * 4, rel=0.1)


def test_coarse_data_shows_no_roofs(load, tmp_path):
    made.grid(tmp_path / "a.tif", cell=3)
    with pytest.raises(SunpathError, match="too coarse for roofs"):
        find_roofs(load(site_text("a.tif")))


def test_the_printed_face_takes_panels_and_keeps_its_light(run, write, street):
    text = site_text(street, "sky: typical\n")
    face = run("roofs", write(text), "--json").json["faces"][0]
    result = run("assess", write(text + run("roofs", "site.yaml", "--panels", 10).out), "--json").json
    assert result["areas"][0]["year"]["solar_access_percent"] == pytest.approx(
        face["solar_access_percent"], abs=0.01
    )
    assert result["panels"][0]["count"] == 10 and 3000 < result["year"]["yield_kwh"] < 5000
    assert "has areas already" in run("roofs", "site.yaml", "--radius", 2).err
    assert "The most that one holds" in run("roofs", write(text), "--panels", 900).err


def test_a_face_has_one_light_in_the_list_of_roofs_in_an_assessment_and_on_the_map(monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    keys = yaml.safe_load(Path("street.yaml").read_text(encoding="utf-8"))
    site = load_site(keys)
    faces, around = find_roofs(site, 16).faces, map_around(site, 30, metric="light")
    for face in faces:
        is_on_it = shapely.contains_xy(shapely.Polygon(face.area.outline_m), *around.positions_m[:2])
        assert around.light_kwh_m2[is_on_it].mean() == pytest.approx(face.shaded_total_kwh_m2, rel=0.02)
    own = min(faces, key=lambda face: np.hypot(*face.area.centre_m()[:2]))
    # The example's house is 12 m long, and each slope is 4.5 m deep on the plan.
    assert own.area_m2 == pytest.approx(12 * 4.5 / np.cos(np.radians(38)), rel=0.02)
    result = assess(load_site(keys | {"areas": [{"corners": own.area.corners_m}]}))
    assert result.year.shaded_total_kwh_m2 == pytest.approx(own.shaded_total_kwh_m2, abs=0.1)


def test_panels_go_on_ones_own_roof_and_any_other_choice_is_told():
    roofs = find_roofs(load_site(EXAMPLES / "street.yaml"))
    own = face_for_panels(roofs, 10)
    assert own is not roofs.faces[0] and np.hypot(*own.area.centre_m()[:2]) < 3
    assert choice_warnings(roofs, own) == []
    assert "may be a neighbour's" in choice_warnings(roofs, roofs.faces[0])[0]
    north = min(roofs.faces, key=lambda face: np.hypot(*(face.area.centre_m()[:2] - [-1.5, 4.5])))
    assert f"% less light than {own.name}" in choice_warnings(roofs, north)[0]


def test_the_map_of_the_surface_agrees_with_points_on_it(load, street):
    site = load(site_text(street, "collector: {tilt: 0}\n"))
    around = map_around(site, 25, collector=Collector(tilt_deg=0))
    picked = np.flatnonzero(~around.is_under_trees)[::401]
    points = [
        {"name": str(at), "position": (around.positions_m[:, at] + [0, 0, 0.01]).tolist()} for at in picked
    ]
    alone = load_site(
        {
            "latitude": made.PLACE[0],
            "longitude": 9,
            "collector": {"tilt": 0},
            "surroundings": street,
            "points": points,
        }
    )
    for name in ("beam_lost_percent", "solar_access_percent"):
        exact = [getattr(point.year, name) for point in assess(alone).points]
        assert np.median(np.abs(getattr(around, name)[picked] - exact)) < 0.5


def test_each_cell_is_on_its_own_slope(load, street):
    site = load(site_text(f"{{file: {street}, clear: {ROUND_THE_TREE}}}"))
    around, (south, north) = map_around(site, 8, metric="light"), find_roofs(site).faces
    y = around.positions_m[1]
    for face, is_on in ((south, np.abs(y - 0.5) < 1.5), (north, np.abs(y - 5.5) < 1.5)):
        assert np.median(around.light_kwh_m2[is_on]) == pytest.approx(face.shaded_total_kwh_m2, rel=0.04)


def test_a_geotiff_lies_on_the_files_own_grid(run, write, tmp_path):
    place = (37.4, -119.2)
    made.grid(tmp_path / "a.tif", place=place, system=5070)
    ran = run("map", write(site_text("a.tif", place=place)), "--around", 50, "--tilt", 0, "-o", "out.tif")
    assert ran.status == 0, ran.err
    with rasterio.open(tmp_path / "out.tif") as out, rasterio.open(tmp_path / "a.tif") as given:
        window = given.window(*out.bounds)
        assert out.crs == given.crs and np.array(window.flatten()) == pytest.approx(np.rint(window.flatten()))
        heights, access = given.read(1, window=window), out.read(1, masked=True)
    assert access[heights > 110].min() > 99 and access[heights < 110].min() < 30


def test_a_geotiff_from_lidar_has_north_at_the_top(run, write, tmp_path, street):
    run("map", write(site_text(street)), "--around", 12, "--metric", "light", "-o", "out.tif")
    x, y = (part[0, 0] for part in made.places(made.PLACE, made.SYSTEM, 1, 1)[:2])
    with rasterio.open(tmp_path / "out.tif") as out:
        south, north = (
            out.read(1)[int((out.bounds.top - y - up) / 0.5), int((x - out.bounds.left) / 0.5)]
            for up in (1, 6)
        )
        assert out.transform.e < 0 and south > 1.5 * north


@pytest.mark.parametrize(
    "command",
    [
        "chart -o a.png",
        "shadows --date 21Dec --times 12:00 -o a.png",
        "map -o a.png",
        "map --around 15 -o a.png",
        "roofs -o a.png",
        "convert -o a.csv",
        "report -o a.pdf",
    ],
)
def test_every_command_takes_surroundings(run, write, tmp_path, street, command):
    name, *options = command.split()
    bed = "areas: [{name: Bed, corners: [[14, -8], [18, -8], [18, -5], [14, -5]]}]\n"
    ran = run(name, write(site_text(f"{{file: {street}, credit: Made-up survey}}", bed)), *options)
    assert ran.status == 0, ran.err
    assert (tmp_path / options[-1]).stat().st_size > 1000


def test_changing_a_drawn_thing_does_not_trace_the_surroundings_again(load, street, monkeypatch):
    site = load(site_text(street, f"{BED}obstructions: [{DRAWN_TOWER}]\n"))
    first = Study(site)
    assessed(first, is_quick=True)
    rays, bands = [], HeightField.bands
    monkeypatch.setattr(HeightField, "bands", lambda *given: rays.append(given[2].size) or bands(*given))
    lower = replace(site, obstructions=tuple(one for one in site.obstructions if one.name != "Tower"))
    again = assessed(first.changed(lower), is_quick=True)
    assert sum(rays) < 5000 and again.year == assess(lower).year


def test_a_face_is_outlined_however_its_grid_is_turned():
    cells = np.indices((20, 8)).reshape(2, -1) + 17.5
    for turn_deg in np.linspace(-3, 3, 200):
        outline = faces._outline(turned(cells, turn_deg).T, np.array([0, 0, 1.0]), 1.0)
        assert outline.area == pytest.approx(19 * 7, rel=0.05)


def test_a_striped_survey_gives_a_roof_one_light_all_over(load, tmp_path):
    def roof(east, north):
        # The highest return in a cell is up to 0.3 m further up the slope, by turns.
        return 100 + made.box(east, north, (-12, 12), (-2, 8)) * (
            5 + 0.8 * (north + 0.1 * (np.floor(2 * north) % 4))
        )

    made.grid(tmp_path / "a.tif", roof, cell=0.5, cells=80)
    around = map_around(load(site_text("a.tif")), 10, metric="light")
    light = around.light_kwh_m2[made.box(*around.positions_m[:2], (-8, 8), (-1, 7))]
    assert np.ptp(light) < 0.015 * light.mean()


def test_a_bed_under_a_crown_has_one_light_in_an_assessment_and_on_the_map(load, tmp_path):
    made.grid(tmp_path / "ground.tif", made.level, cell=0.5, cells=100)
    made.grid(tmp_path / "trees.tif", lambda *at: 16.0 * (np.hypot(*at) < 6), cell=0.5, cells=100)
    site = load(site_text("[{file: ground.tif, holds: terrain}, {file: trees.tif, holds: canopy}]", BED))
    around = map_around(site, 5)
    on_the_map = around.solar_access_percent[made.box(*around.positions_m[:2], (-3, 3), (-3, 3))].mean()
    assert 20 < on_the_map == pytest.approx(assess(site).year.solar_access_percent, abs=2.5)


def test_a_house_that_is_both_mapped_and_drawn_has_its_faces_once(load, write, street):
    write(made.osm_text(((-12, 12), (-2, 8), {})), "a.osm")
    drawn = "obstructions: [{name: House, footprint: [[-12, -2], [12, -2], [12, 8], [-12, 8]], height: 4}]"
    faces = find_roofs(load(site_text(f"[{street}, a.osm]", drawn))).faces
    assert [face.building for face in faces] == ["House", "House"]
